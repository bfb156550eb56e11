//! The line that an error is about, with a mark under the place.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use crate::text::printable;

/// How many characters are shown on either side of the place, and of the place itself.
const AROUND: usize = 40;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Excerpt([String; 3]);

impl Excerpt {
    /// The place is the word that the cause quotes, or what begins at the column, or else all of it.
    pub fn of(line: &str, column: Option<usize>, cause: &str) -> Option<Excerpt> {
        let at =
            column.map(|column| line.char_indices().nth(column).map_or(line.len(), |own| own.0));
        let is_in_a_word = |c: char| c.is_alphanumeric();
        let found = cause.split('`').nth(1).filter(|word| !word.is_empty()).and_then(|word| {
            let whole_words = line.match_indices(word).map(|own| own.0).filter(|&start| {
                !line[..start].ends_with(is_in_a_word)
                    && !line[start + word.len()..].starts_with(is_in_a_word)
            });
            let start = whole_words.min_by_key(|start| start.abs_diff(at.unwrap_or(0)))?;
            Some(start..start + word.len())
        });
        let token = at.map(|at| {
            let length = line[at..].find(|c: char| c.is_whitespace() || ",:[]{}".contains(c));
            at..at + length.unwrap_or(line.len() - at)
        });
        let all = (!line.trim().is_empty())
            .then(|| line.len() - line.trim_start().len()..line.trim_end().len());
        let place = found.or(token).or(all)?;
        let (before, after) = (&line[..place.start], &line[place.end..]);
        let from = before.char_indices().nth_back(AROUND).map_or(0, |own| own.0);
        let start_of = |text: &str, most: usize| match text.char_indices().nth(most) {
            Some((end, _)) => format!("{}...", &text[..end]),
            None => text.to_owned(),
        };
        let marked = start_of(&line[place.clone()], 2 * AROUND);
        let after =
            if marked.len() == place.len() { start_of(after, AROUND) } else { String::new() };
        let parts =
            [format!("{}{}", if from > 0 { "..." } else { "" }, &before[from..]), marked, after];
        Some(Excerpt(parts.map(|part| printable(&part.replace('\t', "    ")))))
    }

    pub fn write(&self, f: &mut fmt::Formatter, number: usize) -> fmt::Result {
        let ([before, marked, after], margin) = (&self.0, " ".repeat(number.to_string().len()));
        let (gap, mark) = (" ".repeat(before.width()), "^".repeat(marked.width().max(1)));
        write!(f, "\n  {margin} |\n  {number} | {before}{marked}{after}\n  {margin} | {gap}{mark}")
    }
}
