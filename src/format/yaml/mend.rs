//! What a text needs before the parser sees it.
//!
//! | written | the parser sees | since it would |
//! | --- | --- | --- |
//! | `start:` or `start: >` above a picture | `start: \|1` | fold the rows, or take their indentation from the first |
//! | `\ud83d\ude00` | `\U0001F600` | refuse JSON's way to write a rare character |
//! | `!!str,` | `!!str ,` | panic |
//!
//! These are found by their looks alone. One that turns out to be part of some text is undone there.

use std::borrow::Cow;
use std::ops::Range;

use crate::error::{Error, Result};
use crate::format::picture;
use crate::format::splices::Splice;

/// Programs fold a long line at about 80 columns, and mean one line by it.
const FOLDED_BY_A_PROGRAM: usize = 70;

pub(super) struct Mended<'a> {
    original: &'a str,
    /// In order.
    mends: Vec<Mend>,
}

struct Mend {
    /// Its place in the original text.
    old: Range<usize>,
    /// Its place in the mended one.
    new: Range<usize>,
    text: String,
}

impl<'a> Mended<'a> {
    pub fn of(original: &'a str) -> Result<Mended<'a>> {
        let mut splices = pictures(original)?;
        splices.extend(surrogate_pairs(original));
        splices.extend(tags_before_commas(original));
        splices.sort_by_key(|(range, _)| range.start);
        let mut mends: Vec<Mend> = Vec::new();
        for (old, text) in splices {
            let start = match mends.last() {
                None => old.start,
                Some(last) if old.start < last.old.end => continue,
                Some(last) => last.new.end + (old.start - last.old.end),
            };
            mends.push(Mend { old, new: start..start + text.len(), text });
        }
        Ok(Mended { original, mends })
    }

    /// The mended text. It ends in a line break, without which the parser may panic.
    pub fn text(&self) -> Cow<'a, str> {
        if self.mends.is_empty() && self.original.ends_with('\n') {
            return self.original.into();
        }
        let (mut text, mut copied) = (String::with_capacity(self.original.len() + 64), 0);
        for mend in &self.mends {
            text += &self.original[copied..mend.old.start];
            text += &mend.text;
            copied = mend.old.end;
        }
        text += &self.original[copied..];
        if !text.ends_with('\n') {
            text.push('\n');
        }
        text.into()
    }

    /// Where a place of the mended text is in the original.
    pub fn original_place(&self, at: usize) -> usize {
        let begun = self.mends.partition_point(|mend| mend.new.start <= at);
        let place = match self.mends[..begun].last() {
            None => at,
            Some(mend) if at < mend.new.end => {
                mend.old.end.min(mend.old.start + (at - mend.new.start))
            }
            Some(mend) => mend.old.end + (at - mend.new.end),
        };
        place.min(self.original.len())
    }

    /// Undoes the mends in the value of a scalar, which has this place in the mended text.
    pub fn undo(&self, value: String, place: Range<usize>) -> String {
        let first = self.mends.partition_point(|mend| mend.new.start < place.start);
        let (mut undone, mut rest) = (String::new(), value.as_str());
        for mend in self.mends[first..].iter().take_while(|mend| mend.new.end <= place.end) {
            // A pair in double quotes is not found: it has become its character, as it should.
            let Some((before, after)) = rest.split_once(&mend.text) else { continue };
            undone += before;
            undone += &self.original[mend.old.clone()];
            rest = after;
        }
        if rest.len() == value.len() { value } else { undone + rest }
    }
}

/// What follows the colon, if the line begins with one of these keys.
pub(super) fn after_key<'a>(line: &'a str, keys: &[&str]) -> Option<&'a str> {
    let (key, rest) = line.split_once(':')?;
    let key = key.trim().trim_matches(['"', '\'']);
    keys.iter().any(|wanted| key.eq_ignore_ascii_case(wanted)).then_some(rest)
}

/// A blank line, a comment, a directive, or the marker of a document.
pub(super) fn holds_no_data(line: &str) -> bool {
    let words = line.split('#').next().unwrap_or("").trim();
    matches!(words, "" | "---" | "...") || words.starts_with('%')
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start_matches(' ').len()
}

/// Makes each picture a literal block of known indentation.
fn pictures(text: &str) -> Result<Vec<Splice>> {
    let top = text.lines().find(|line| !holds_no_data(line)).map_or(0, indentation);
    let (mut splices, mut next_line) = (Vec::new(), 0);
    for (number, line) in (1..).zip(text.split('\n')) {
        let line_end = next_line + line.len();
        next_line = text.len().min(line_end + 1);
        // What is indented further belongs to a value, and may be any text.
        if indentation(line) != top {
            continue;
        }
        let Some(rest) = after_key(line, &["start", "target"]) else { continue };
        let is_below = |line: &&str| line.trim().is_empty() || indentation(line) > top;
        let below = text[next_line..].lines().take_while(is_below);
        let first = below.clone().find(|line| !line.trim().is_empty());
        if !first.is_some_and(|line| picture::is_row(line.trim_end_matches(['"', '\'']))) {
            continue;
        }
        let written = rest.split(" #").next().unwrap_or("");
        let value = written.trim();
        let is_a_block = value.starts_with(['|', '>']) && value.len() <= 3;
        if value.is_empty() || is_a_block {
            let start = line_end - rest.len();
            splices.push((start..start + written.len(), " |1".into()));
        } else if line.len() < FOLDED_BY_A_PROGRAM && would_be_folded(value, below) {
            return Err(Error::new("YAML would fold the rows of this picture into one")
                .cure("put `|` after the colon, and the picture on the lines below")
                .on_line(number));
        }
    }
    Ok(splices)
}

/// Whether a value that begins so, and goes on in the lines `below`, has no line break left in it.
fn would_be_folded<'a>(value: &str, below: impl Iterator<Item = &'a str>) -> bool {
    if value.starts_with(['&', '!']) || value.contains('\\') {
        return false;
    }
    let is_quoted = value.starts_with(['"', '\'']);
    for line in below.map(str::trim) {
        if is_quoted && line.ends_with(['"', '\'']) {
            break;
        }
        if line.contains('\\') || is_quoted && line.is_empty() {
            return false;
        }
    }
    true
}

fn surrogate_pairs(text: &str) -> Vec<Splice> {
    const ESCAPE: usize = r"\u0000".len();
    let unit_at = |at: usize| {
        let digits = text.get(at..at + ESCAPE)?.strip_prefix("\\u")?;
        u16::from_str_radix(digits, 16).ok()
    };
    let mut splices = Vec::new();
    for (at, _) in text.match_indices('\\') {
        if let (Some(high), Some(low)) = (unit_at(at), unit_at(at + ESCAPE))
            && let Some(Ok(c)) = char::decode_utf16([high, low]).next()
            && c.len_utf16() == 2
        {
            splices.push((at..at + 2 * ESCAPE, format!("\\U{:08X}", u32::from(c))));
        }
    }
    splices
}

fn tags_before_commas(text: &str) -> Vec<Splice> {
    let is_in_a_tag = |c: char| c.is_ascii_alphanumeric() || "-_;/?:@&=+$.%~*'()".contains(c);
    let mut splices = Vec::new();
    for (at, _) in text.match_indices('!') {
        let rest = text[at + 1..].trim_start_matches(is_in_a_tag);
        if rest.starts_with(',') {
            let comma = text.len() - rest.len();
            splices.push((at..comma + 1, format!("{} ,", &text[at..comma])));
        }
    }
    // The long form of a tag, `!<...>`, may have commas within.
    for (at, _) in text.match_indices(">,") {
        splices.push((at..at + 2, "> ,".into()));
    }
    splices
}
