//! Where the keys, the entries and the comments of a YAML or JSON text are.
//!
//! The parser says what comes next, and the text is followed along to see where that is. The
//! parser's own places leave out dashes and anchors, and take in the comments after a quote.

use std::ops::Range;

use saphyr_parser::{Event, Parser, ScalarStyle, Span};

use super::yaml;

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
        // JSON writes a rare character as two escapes, which YAML has no meaning for.
        let mended = yaml::mend(text).ok()?.replace("\\ud", "\\u0").replace("\\uD", "\\u0");
        let mut events = Parser::new_from_str(&mended).map_while(Result::ok);
        let first = events.find(|(event, _)| matches!(event, Event::MappingStart(..)))?;
        let line_starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1));
        let mut walk =
            Walk { text, at: 0, events, line_starts: line_starts.collect(), comments: Vec::new() };
        walk.skip_markers();
        let root = walk.value(first, 0, Style::Block)?;
        walk.skip_markers();
        Some(Outline { root, comments: walk.comments })
    }
}

struct Walk<'a, E> {
    text: &'a str,
    at: usize,
    events: E,
    line_starts: Vec<usize>,
    comments: Vec<Range<usize>>,
}

impl<'a, 'e, E: Iterator<Item = (Event<'e>, Span)>> Walk<'a, E> {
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
    fn value(
        &mut self,
        (event, span): (Event, Span),
        depth: usize,
        around: Style,
    ) -> Option<Value> {
        let has_alias = matches!(event, Event::Alias(_));
        let whole = |range| Value { range, style: Style::Whole, items: Vec::new(), has_alias };
        if matches!(&event, Event::Scalar(text, ScalarStyle::Plain, ..) if text.is_empty()) {
            return Some(whole(self.at..self.at));
        }
        self.skip_gap();
        while self.rest().starts_with(['&', '!']) {
            self.skip_until(char::is_whitespace);
            self.skip_gap();
        }
        let start = self.at;
        match event {
            Event::Alias(_) => self.skip_until(|c| c.is_whitespace() || ",]}".contains(c)),
            Event::Scalar(text, style, ..) => self.skip_scalar(&text, style, span)?,
            Event::MappingStart(..) => return self.collection(['{', '}'], depth, around),
            Event::SequenceStart(..) => return self.collection(['[', ']'], depth, around),
            _ => return None,
        }
        Some(whole(start..self.at))
    }

    fn skip_scalar(&mut self, content: &str, style: ScalarStyle, span: Span) -> Option<()> {
        let start = self.at;
        match style {
            ScalarStyle::SingleQuoted | ScalarStyle::DoubleQuoted => {
                self.at += quoted_length(self.rest())?;
            }
            ScalarStyle::Plain if self.rest().starts_with(content) => self.at += content.len(),
            _ => {
                let line = self.line_starts.get(span.end.line() - 1).copied();
                let line = line.unwrap_or(self.text.len());
                let last = self.text[line..].chars().take(span.end.col());
                let end = line + last.map(char::len_utf8).sum::<usize>();
                self.at = self.text[..end].trim_end().len().max(start);
                // The comment after a `|`, and the remarks in a picture.
                let inner = comments_by_look(&self.text[start..self.at]);
                self.comments.extend(inner.map(|range| start + range.start..start + range.end));
            }
        }
        Some(())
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
            let next = self.events.next()?;
            if matches!(next.0, Event::MappingEnd | Event::SequenceEnd) {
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

    fn item(
        &mut self,
        next: (Event, Span),
        is_keyed: bool,
        depth: usize,
        around: Style,
    ) -> Option<Item> {
        let start = self.at;
        if !is_keyed {
            if around == Style::Block {
                self.skip('-')?;
            }
            return Some(Item { start, key: None, value: self.value(next, depth, around)? });
        }
        let Event::Scalar(name, ..) = &next.0 else { return None };
        let name = name.trim().to_lowercase();
        self.value(next, depth, around)?;
        self.skip(':')?;
        let (key, next) = (Some((name, self.at)), self.events.next()?);
        Some(Item { start, key, value: self.value(next, depth, around)? })
    }
}

/// The length of the quoted text that `text` begins with.
fn quoted_length(text: &str) -> Option<usize> {
    let (bytes, mut at) = (text.as_bytes(), 1);
    let quote = *bytes.first()?;
    loop {
        match (quote, *bytes.get(at)?) {
            (b'"', b'\\') => at += 2,
            (b'\'', b'\'') if bytes.get(at + 1) == Some(&b'\'') => at += 2,
            (_, byte) if byte == quote => return Some(at + 1),
            _ => at += 1,
        }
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
