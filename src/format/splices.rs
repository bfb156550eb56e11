//! Changing a YAML or JSON text by the fewest splices, with every comment kept.
//!
//! A comment stays where it is if its line does. Otherwise it gets a line of its own, as near as
//! can be.

use std::ops::Range;

use super::outline::{Item, Style, Value};

/// A stretch of the old text, and what takes its place.
pub(super) type Splice = (Range<usize>, String);

/// New entries in brackets go on in another line after this many characters.
const LINE_LENGTH: usize = 72;

/// What a list or a map is to hold, in order.
pub(super) enum Wanted {
    /// One of its items, by index.
    Old(usize),
    /// An entry without its dash, or a key with its value.
    New(String),
}

pub(super) struct Splicer<'a> {
    pub text: &'a str,
    pub comments: &'a [Range<usize>],
    pub splices: Vec<Splice>,
}

impl<'a> Splicer<'a> {
    fn line_start(&self, at: usize) -> usize {
        self.text[..at].rfind('\n').map_or(0, |end| end + 1)
    }

    fn line_end(&self, at: usize) -> usize {
        self.text[at..].find('\n').map_or(self.text.len(), |length| at + length)
    }

    fn begins_its_line(&self, at: usize) -> bool {
        let before = self.text[..at].trim_end_matches([' ', '\t']);
        before.is_empty() || before.ends_with('\n')
    }

    /// Whether no more than a comma and a comment follow.
    fn ends_its_line(&self, at: usize) -> bool {
        self.text[at..].trim_start_matches([' ', '\t', ',']).starts_with(['\n', '#'])
    }

    /// The blanks that would bring the start of a line to this column.
    pub fn indentation(&self, at: usize) -> String {
        let before = self.text[self.line_start(at)..at].chars();
        before.map(|c| if c == '\t' { c } else { ' ' }).collect()
    }

    fn comments_in(&self, range: Range<usize>) -> &'a [Range<usize>] {
        let [first, end] = [range.start, range.end]
            .map(|at| self.comments.partition_point(|comment| comment.start < at));
        &self.comments[first..end]
    }

    fn insert(&mut self, at: usize, text: impl Into<String>) {
        self.splices.push((at..at, text.into()));
    }

    /// Gives each of the comments in a range a line above the one that holds `at`.
    fn lift_comments(&mut self, range: Range<usize>, at: usize) {
        for comment in self.comments_in(range) {
            let line = self.line_start(at);
            let indentation = self.text[line..].chars().take_while(|&c| c == ' ');
            let comment = &self.text[comment.clone()];
            self.insert(line, format!("{}{comment}\n", String::from_iter(indentation)));
        }
    }

    /// `new` has one line.
    pub fn replace(&mut self, old: &Value, new: &str) {
        self.lift_comments(old.range.clone(), old.range.start);
        // An empty value follows its dash or colon without a space.
        let gap = if old.range.is_empty() { " " } else { "" };
        self.splices.push((old.range.clone(), format!("{gap}{new}")));
    }

    /// Replaces all that follows a colon in a block. The comment beside the key stays beside it.
    pub fn replace_after(&mut self, colon: usize, old: &Value, new: &str) {
        let (first_end, end) = (self.line_end(colon), self.line_end(old.range.end));
        let mut new = new.to_owned();
        if let [beside] = self.comments_in(colon..first_end) {
            let with_its_gap = self.text[..beside.start].trim_end().len();
            new.insert_str(
                new.find('\n').unwrap_or(new.len()),
                &self.text[with_its_gap..first_end],
            );
        }
        self.lift_comments(first_end..end, colon);
        self.splices.push((colon..end, new));
    }

    /// Takes items out of a list or a map that has some, and puts others in. One is left at least.
    pub fn rearrange(&mut self, old: &Value, wanted: &[Wanted]) {
        let (mut new, mut next_old) = (Vec::new(), 0);
        // Each run of new items goes in just before the next old one that stays.
        for item in wanted.iter().chain([&Wanted::Old(old.items.len())]) {
            match item {
                Wanted::New(text) => new.push(text.as_str()),
                &Wanted::Old(index) => {
                    match old.style {
                        _ if next_old == index && new.is_empty() => {}
                        Style::Block => self.change_lines(old, next_old..index, &new),
                        _ => self.change_brackets(old, next_old..index, &new),
                    }
                    (new, next_old) = (Vec::new(), index + 1);
                }
            }
        }
    }

    /// Puts new items in the place of some old ones, in a block.
    fn change_lines(&mut self, old: &Value, gone: Range<usize>, new: &[&str]) {
        let first = &old.items[0];
        let indentation = self.indentation(first.start);
        let dash = if first.key.is_some() { "" } else { "- " };
        let lines: String = new.iter().map(|text| format!("\n{indentation}{dash}{text}")).collect();
        if gone.start == 0 && !self.begins_its_line(first.start) {
            // The first item shares its line with a dash, so the next one moves up there.
            let Some(next) = old.items.get(gone.end) else { return };
            self.lift_comments(first.start..next.start, first.start);
            let lines = new.iter().map(|text| format!("{dash}{text}\n{indentation}"));
            self.splices.push((first.start..next.start, lines.collect()));
            return;
        }
        for item in &old.items[gone.clone()] {
            self.remove_lines(item, &indentation);
        }
        // The comments above an item are about that item, so new ones go in above those.
        let after = match gone.end.checked_sub(1) {
            Some(last) => old.items[last].value.range.end,
            None => self.end_of_what_precedes(first.start),
        };
        if !new.is_empty() {
            self.insert(self.line_end(after), lines);
        }
    }

    fn end_of_what_precedes(&self, mut at: usize) -> usize {
        loop {
            at = self.text[..at].trim_end().len();
            match self.comments_in(self.line_start(at)..at) {
                [comment] => at = comment.start,
                _ => return at,
            }
        }
    }

    /// Takes out an item that has its lines to itself, and leaves its comments.
    fn remove_lines(&mut self, item: &Item, indentation: &str) {
        let (start, end) = (self.line_start(item.start), self.line_end(item.value.range.end));
        let comments = self.comments_in(start..end).iter();
        let lines =
            comments.map(|comment| format!("\n{indentation}{}", &self.text[comment.clone()]));
        let lines: String = lines.collect();
        self.splices.push(match start.checked_sub(1) {
            Some(line_break) => (line_break..end, lines),
            None if lines.is_empty() => (0..self.text.len().min(end + 1), lines),
            None => (0..end, lines[1..].into()),
        });
    }

    /// The comma that follows an item in brackets.
    fn comma_after(&self, item: &Item) -> Option<usize> {
        let mut at = item.value.range.end;
        loop {
            at = self.text.len() - self.text[at..].trim_start().len();
            match self.text.as_bytes().get(at)? {
                b'#' => at = self.line_end(at),
                b',' => return Some(at),
                _ => return None,
            }
        }
    }

    /// Puts new items in the place of some old ones, in brackets.
    fn change_brackets(&mut self, old: &Value, gone: Range<usize>, new: &[&str]) {
        let (last, next) = (&old.items[old.items.len() - 1], old.items.get(gone.end));
        let ends_in_a_comma = next.is_some() || self.comma_after(last).is_some();
        let previous = old.items[..gone.start].last();
        if let Some(previous) = previous {
            match (self.comma_after(previous), ends_in_a_comma || !new.is_empty()) {
                (None, true) => self.insert(previous.value.range.end, ","),
                (Some(comma), false) => self.splices.push((comma..comma + 1, String::new())),
                _ => {}
            }
        }
        for item in &old.items[gone.clone()] {
            self.remove_in_brackets(item);
        }
        if new.is_empty() {
            return;
        }
        let comma = if ends_in_a_comma { "," } else { "" };
        let after = match gone.end.checked_sub(1) {
            Some(last) => old.items[last].value.range.end,
            None => old.range.start + 1,
        };
        let line_break = format!("\n{}", self.indentation_within(old));
        if self.ends_its_line(after) {
            let lines = new.join(&format!(",{line_break}"));
            self.insert(self.line_end(after), format!("{line_break}{lines}{comma}"));
        } else if let Some(next) = next {
            self.insert(next.start, format!("{}, ", wrapped(new, &line_break)));
        } else {
            let gap = if previous.is_some() { " " } else { "" };
            let at = self.comma_after(last).map_or(after, |comma| comma + 1);
            self.insert(at, format!("{gap}{}{comma}", wrapped(new, &line_break)));
        }
    }

    fn indentation_within(&self, brackets: &Value) -> String {
        match brackets.items.iter().find(|item| self.begins_its_line(item.start)) {
            Some(item) => self.indentation(item.start),
            None => self.indentation(brackets.range.start + 1),
        }
    }

    fn remove_in_brackets(&mut self, item: &Item) {
        let (mut start, mut end) = (item.start, item.value.range.end);
        let comma = self.comma_after(item);
        if let Some(comma) = comma {
            self.splices.push((comma..comma + 1, String::new()));
        }
        if self.begins_its_line(start) && self.ends_its_line(end) {
            return self.remove_lines(item, &self.indentation(start));
        }
        // One of the two gaps beside it goes too.
        if comma.is_some() && !self.ends_its_line(end) {
            end = self.text.len() - self.text[end..].trim_start_matches([' ', ',']).len();
        } else if !self.begins_its_line(start) {
            start = self.text[..start].trim_end_matches(' ').len();
        }
        self.lift_comments(start..end, start);
        self.splices.push((start..end, String::new()));
    }
}

/// Entries with commas between them, in lines that are not too long.
pub(super) fn wrapped(entries: &[impl AsRef<str>], line_break: &str) -> String {
    let (mut text, mut line_start) = (String::new(), 0);
    for entry in entries {
        if text.len() - line_start > LINE_LENGTH {
            text += &format!(",{line_break}");
            line_start = text.len();
        } else if !text.is_empty() {
            text += ", ";
        }
        text += entry.as_ref();
    }
    text
}
