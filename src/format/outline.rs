//! Where the keys, the entries and the comments of a YAML or JSON text are.
//!
//! The parser says what comes next, and where a scalar ends. The text is followed along for all that
//! has no event: dashes, colons and comments.

use std::ops::Range;

use super::yaml::{Event, Kind, MAX_NESTING, Parser, Scalar};

/// A value in the text.
pub(super) struct Value {
    pub range: Range<usize>,
    pub style: Style,
    pub items: Vec<Item>,
    /// Whether it is an alias, or holds one.
    pub has_alias: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    /// A scalar or an alias; or something short in brackets, whose parts are not worth knowing.
    Whole,
    /// A list or a map in brackets.
    Flow,
    /// A list with dashes, or a map with a line to each key.
    Block,
}

/// An entry of a list, or a key with its value.
pub(super) struct Item {
    /// Of its dash, key or anchor.
    pub start: usize,
    /// In lower case, with the place after its colon.
    pub key: Option<(String, usize)>,
    pub value: Value,
}

pub(super) struct Outline {
    pub root: Value,
    /// Each from its `#` to the end of its line, in order.
    pub comments: Vec<Range<usize>>,
}

impl Outline {
    /// There is none for a text that the parser does not take.
    pub fn of(text: &str) -> Option<Outline> {
        let mut parser = Parser::new(text).ok()?;
        let first = parser.next().ok()?;
        if !matches!(first.kind, Kind::Map) {
            return None;
        }
        let mut walk = Walk { text, at: 0, parser, comments: Vec::new() };
        walk.skip_markers();
        let root = walk.value(first, 0, Style::Block)?;
        walk.skip_markers();
        Some(Outline { root, comments: walk.comments })
    }
}

struct Walk<'a> {
    text: &'a str,
    at: usize,
    parser: Parser<'a>,
    comments: Vec<Range<usize>>,
}

impl<'a> Walk<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn skip_until(&mut self, is_the_end: impl Fn(char) -> bool) {
        self.at += self.rest().find(is_the_end).unwrap_or(self.rest().len());
    }

    /// Goes past spaces, commas and comments.
    fn skip_gap(&mut self) {
        loop {
            self.skip_until(|c| !matches!(c, ' ' | '\t' | '\n' | ','));
            if !self.rest().starts_with('#') {
                return;
            }
            let start = self.at;
            self.skip_until(|c| c == '\n');
            self.comments.push(start..self.at);
        }
    }

    /// Goes past all that may stand before or after a document.
    fn skip_markers(&mut self) {
        loop {
            self.skip_gap();
            if self.rest().starts_with('%') {
                self.skip_until(|c| c == '\n');
            } else if self.rest().starts_with("---") || self.rest().starts_with("...") {
                self.at += 3;
            } else {
                return;
            }
        }
    }

    fn skip(&mut self, mark: char) -> Option<()> {
        self.skip_gap();
        self.rest().strip_prefix(mark)?;
        self.at += 1;
        Some(())
    }

    /// `around` is the style of what holds it.
    fn value(&mut self, event: Event, depth: usize, around: Style) -> Option<Value> {
        let has_alias = matches!(event.kind, Kind::Alias(_));
        let whole = |range| Value { range, style: Style::Whole, items: Vec::new(), has_alias };
        if event.place.is_empty() && matches!(event.kind, Kind::Scalar(Scalar::Omitted)) {
            return Some(whole(self.at..self.at));
        }
        self.skip_gap();
        while self.at < event.place.end && self.rest().starts_with(['&', '!']) {
            self.skip_anchor_or_tag(event.place.end);
        }
        let start = self.at;
        match event.kind {
            Kind::Alias(_) | Kind::Scalar(_) => self.skip_scalar(event.place.end),
            Kind::Map if depth < MAX_NESTING => return self.collection(['{', '}'], depth, around),
            Kind::List if depth < MAX_NESTING => return self.collection(['[', ']'], depth, around),
            _ => return None,
        }
        Some(whole(start..self.at))
    }

    /// Also goes past the gap that follows, unless the value that it belongs to has ended by then.
    fn skip_anchor_or_tag(&mut self, end: usize) {
        self.skip_until(char::is_whitespace);
        if self.at < end {
            self.skip_gap();
        } else {
            self.at = end;
        }
    }

    fn skip_scalar(&mut self, end: usize) {
        let start = self.at;
        let written = self.text[start..end.max(start)].trim_ascii_end();
        self.at += written.len();
        if !written.starts_with(['"', '\'']) {
            // The comment after a `|`, and the remarks in a picture.
            let inner = comments_by_look(written);
            self.comments.extend(inner.map(|range| start + range.start..start + range.end));
        }
    }

    fn collection(
        &mut self,
        [open, close]: [char; 2],
        depth: usize,
        around: Style,
    ) -> Option<Value> {
        let (start, is_a_map) = (self.at, open == '{');
        let style = if self.skip(open).is_some() { Style::Flow } else { Style::Block };
        let mut items = Vec::new();
        loop {
            let next = self.parser.next().ok()?;
            if matches!(next.kind, Kind::End) {
                break;
            }
            self.skip_gap();
            items.push(self.item(next, is_a_map, depth + 1, style)?);
        }
        if style == Style::Flow {
            self.skip(close)?;
        }
        let has_alias = items.iter().any(|item| item.value.has_alias);
        let is_short = style == Style::Flow && !self.text[start..self.at].contains('\n');
        // `[a: 1]` holds a map with neither brackets nor lines.
        let is_a_pair = style == Style::Block && around == Style::Flow;
        if is_short && depth >= 2 || is_a_pair {
            return Some(Value {
                range: start..self.at,
                style: Style::Whole,
                items: vec![],
                has_alias,
            });
        }
        Some(Value { range: start..self.at, style, items, has_alias })
    }

    fn item(&mut self, next: Event, is_keyed: bool, depth: usize, around: Style) -> Option<Item> {
        let start = self.at;
        if !is_keyed {
            if around == Style::Block {
                self.skip('-')?;
            }
            return Some(Item { start, key: None, value: self.value(next, depth, around)? });
        }
        let Kind::Scalar(name) = &next.kind else { return None };
        let name = name.text().trim().to_lowercase();
        self.value(next, depth, around)?;
        self.skip(':')?;
        let (key, next) = (Some((name, self.at)), self.parser.next().ok()?);
        Some(Item { start, key, value: self.value(next, depth, around)? })
    }
}

/// All that may be a comment in a text that has no outline: a `#` that begins a word.
pub(super) fn comments_by_look(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut line_start = 0;
    text.split('\n').filter_map(move |line| {
        let start = line_start;
        line_start += line.len() + 1;
        let begins_a_word = |&at: &usize| at == 0 || line[..at].ends_with(char::is_whitespace);
        let at = line.match_indices('#').map(|(at, _)| at).find(begins_a_word)?;
        Some(start + at..start + line.len())
    })
}
