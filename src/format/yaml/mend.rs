//! What a text needs before the parser sees it.
//!
//! | written | the parser sees | since it would |
//! | --- | --- | --- |
//! | `start:` or `start: >` above a picture | `start: \|1` | fold the rows, or take their indentation from the first |
//! | `---` or `...` with no data before it, or none after | nothing | find several documents |
//! | `\ud83d\ude00` | `\U0001F600` | refuse JSON's way to write a rare character |
//! | `{keep:}` | `{keep }` | refuse it |
//! | `!!str,` | `!!str ,` | panic |
//!
//! These are found by their looks alone, and the parser drops those that turn out to be part of some
//! text. So a mend must not break a text that it lands in, as a space after a colon would.

use std::borrow::Cow;
use std::ops::Range;

use crate::error::{Error, Result};
use crate::format::lines::place_in;
use crate::format::picture;
use crate::format::splices::Splice;

/// Programs fold a long line at about 80 columns, and mean one line by it.
const FOLDED_BY_A_PROGRAM: usize = 70;

/// A mend takes some 100 bytes.
const MOST_MENDS: usize = 2_000_000;

pub(super) struct Mended<'a> {
    original: &'a str,
    /// In order.
    pub mends: Vec<Mend>,
}

pub(super) struct Mend {
    /// Its place in the original text.
    pub old: Range<usize>,
    /// Its place in the mended one.
    pub new: Range<usize>,
    pub text: String,
}

/// All that looks as if it needs mending.
pub(super) fn by_looks(text: &str) -> Result<Vec<Splice>> {
    let mut splices = pictures(text)?;
    splices.extend(idle_markers(text));
    splices.extend(surrogate_pairs(text).take(MOST_MENDS));
    splices.extend(cramped_keeps(text).take(MOST_MENDS));
    splices.extend(tags_before_commas(text).take(MOST_MENDS));
    if splices.len() >= MOST_MENDS {
        let cause =
            format!("there are more tags, markers and escapes than the limit of {MOST_MENDS}");
        return Err(Error::new(cause).cure("write the file as JSON"));
    }
    splices.sort_by_key(|(range, _)| range.start);
    Ok(splices)
}

impl<'a> Mended<'a> {
    /// The splices are in order. Of two that overlap, the first counts.
    pub fn new(original: &'a str, splices: Vec<Splice>) -> Mended<'a> {
        let mut mends: Vec<Mend> = Vec::new();
        for (old, text) in splices {
            let start = match mends.last() {
                None => old.start,
                Some(last) if old.start < last.old.end => continue,
                Some(last) => last.new.end + (old.start - last.old.end),
            };
            mends.push(Mend { old, new: start..start + text.len(), text });
        }
        Mended { original, mends }
    }

    /// The mended text. It ends in a line break, without which the parser may panic.
    pub fn bytes(&self) -> Cow<'a, [u8]> {
        let original = self.original.as_bytes();
        if self.mends.is_empty() && original.ends_with(b"\n") {
            return original.into();
        }
        let growth: usize = self.mends.iter().map(|mend| mend.text.len()).sum();
        let (mut bytes, mut copied) = (Vec::with_capacity(original.len() + growth + 1), 0);
        for mend in &self.mends {
            bytes.extend(&original[copied..mend.old.start]);
            bytes.extend(mend.text.as_bytes());
            copied = mend.old.end;
        }
        bytes.extend(&original[copied..]);
        if !bytes.ends_with(b"\n") {
            bytes.push(b'\n');
        }
        bytes.into()
    }

    /// Where a place of the mended text is in the original.
    pub fn original_place(&self, at: usize) -> usize {
        let begun = self.mends.partition_point(|mend| mend.new.start < at);
        let place = match self.mends[..begun].last() {
            None => at,
            Some(mend) if at < mend.new.end => mend.old.start,
            Some(mend) => mend.old.end + (at - mend.new.end),
        };
        place.min(self.original.len())
    }
}

/// What follows the colon, if the line begins with one of these keys.
pub(super) fn after_key<'a>(line: &'a str, keys: &[&str]) -> Option<&'a str> {
    let (key, rest) = line.split_once(':')?;
    let key = key.trim().trim_matches(['"', '\'']);
    keys.iter().any(|wanted| key.eq_ignore_ascii_case(wanted)).then_some(rest)
}

/// A blank line, a comment, a directive, or the marker of a document.
fn holds_no_data(line: &str) -> bool {
    let words = line.split('#').next().unwrap_or("").trim();
    matches!(words, "" | "---" | "...") || words.starts_with('%')
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start_matches(' ').len()
}

/// Takes out the markers above all data, and all from the first marker below it.
fn idle_markers(text: &str) -> Vec<Splice> {
    let is_a_marker = |line: &&str| line.starts_with("---") || line.starts_with("...");
    let above = text.lines().take_while(|line| holds_no_data(line));
    let mut splices = Vec::new();
    // A directive needs the marker after it.
    if !above.clone().any(|line| line.starts_with('%')) {
        let markers = above.filter(is_a_marker).take(MOST_MENDS);
        splices.extend(markers.map(|line| (place_in(text, line), String::new())));
    }
    let below = text.lines().rev().take_while(|line| holds_no_data(line));
    if let Some(line) = below.filter(is_a_marker).last() {
        splices.push((place_in(text, line).start..text.len(), String::new()));
    }
    splices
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
        let is_a_comment = |line: &&str| line.trim().starts_with('#');
        let rows = below.clone().filter(|line| !line.trim().is_empty() && !is_a_comment(line));
        if value.is_empty() && rows.count() == 1 && below.clone().any(|line| is_a_comment(&line)) {
            // One row is not folded, and YAML knows the comments around it.
            continue;
        }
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
    // After an anchor or a tag there may be a `|`, and a backslash may begin a `\n`.
    if value.starts_with(['&', '!']) || value.contains('\\') {
        return false;
    }
    let is_quoted = value.starts_with(['"', '\'']);
    for line in below.map(str::trim) {
        if is_quoted && line.ends_with(['"', '\'']) {
            break;
        }
        let is_a_break_in_quotes = is_quoted && line.is_empty();
        if is_a_break_in_quotes || line.contains('\\') {
            return false;
        }
    }
    true
}

fn surrogate_pairs(text: &str) -> impl Iterator<Item = Splice> {
    const ESCAPE: usize = r"\u0000".len();
    let unit_at = |at: usize| {
        let digits = text.get(at..at + ESCAPE)?.strip_prefix("\\u")?;
        u16::from_str_radix(digits, 16).ok()
    };
    text.match_indices('\\').filter_map(move |(at, _)| {
        let c = char::decode_utf16([unit_at(at)?, unit_at(at + ESCAPE)?]).next()?.ok()?;
        let backslashes_before = at - text[..at].trim_end_matches('\\').len();
        let is_a_pair = c.len_utf16() == 2 && backslashes_before.is_multiple_of(2);
        is_a_pair.then(|| (at..at + 2 * ESCAPE, format!("\\U{:08X}", u32::from(c))))
    })
}

fn cramped_keeps(text: &str) -> impl Iterator<Item = Splice> {
    text.match_indices(':').filter_map(|(colon, _)| {
        let next = text[colon + 1..].chars().next().filter(|next| ",}]".contains(*next))?;
        let before = text[..colon].trim_end_matches(' ');
        let (opening, key) = before.split_at_checked(before.len().checked_sub("keep".len())?)?;
        let is_a_whole_word = opening.ends_with([' ', '\t', '\n', '{', '[', ',']);
        // In `[keep:]` there are no braces, so only the colon makes it a key.
        let new = if next == ']' { ": " } else { " " };
        (is_a_whole_word && key.eq_ignore_ascii_case("keep"))
            .then(|| (colon..colon + 1, new.into()))
    })
}

fn tags_before_commas(text: &str) -> impl Iterator<Item = Splice> {
    let is_in_a_tag = |c: char| c.is_ascii_alphanumeric() || "-_;/?:@&=+$.%~*'()".contains(c);
    text.match_indices('!').filter_map(move |(at, _)| {
        let tag = &text[at + 1..];
        let rest = match tag.strip_prefix('<') {
            Some(long_form) => {
                let is_within = |c: char| is_in_a_tag(c) || "!,[]".contains(c);
                long_form.trim_start_matches(is_within).strip_prefix('>')?
            }
            None => tag.trim_start_matches(is_in_a_tag),
        };
        let comma = text.len() - rest.len();
        // Such a tag is none that we know, so it may as well be a character longer.
        let gap = if text[..comma].ends_with(':') { "_ " } else { " " };
        rest.starts_with(',').then(|| (comma..comma, gap.into()))
    })
}
