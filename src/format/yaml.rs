//! What YAML needs before serde_yaml sees it: pictures made safe, and limits checked.

use std::borrow::Cow;

use super::source::{Source, Syntax};
use super::{flow, picture};
use crate::error::{Error, Result};

/// From this size on, [`flow`] is tried first. serde_yaml needs 40 bytes of memory for each one read.
const LARGE_BYTES: usize = 1 << 18;

/// How many values serde_yaml is trusted with.
const MAX_GENERAL_VALUES: usize = 4_000_000;

/// The YAML scanner takes time quadratic in the depth of brackets.
const MAX_NESTING: usize = 32;

/// A top-level key at the start of a line, its indentation, and what follows the colon.
fn key_of<'a>(line: &'a str, keys: &[&str]) -> Option<(usize, &'a str)> {
    let (key, rest) = line.split_once(':')?;
    let is_wanted =
        keys.iter().any(|wanted| key.trim().trim_matches(['"', '\'']).eq_ignore_ascii_case(wanted));
    is_wanted.then_some((indentation(key), rest))
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start_matches(' ').len()
}

pub(super) fn is_recognised(text: &str) -> bool {
    text.lines()
        .any(|line| key_of(line, &["start", "steps", "version", "target", "algorithm"]).is_some())
}

pub(super) fn read<T>(text: &str, read: impl Fn(&Source) -> Result<T>) -> Result<T> {
    let is_affordable =
        || text.bytes().filter(|byte| b",\n[{:-".contains(byte)).count() <= MAX_GENERAL_VALUES;
    // JSON is YAML too, except for some escapes, and it is what arrives on standard input.
    let json = match text.trim_start().starts_with("{\"") || text.trim_start().starts_with("{\n") {
        true => Some(Cow::Borrowed(text)),
        false => (text.len() >= LARGE_BYTES).then(|| flow::to_json(text).map(Cow::Owned)).flatten(),
    };
    match json.map(|json| read(&Source::json(&json))) {
        Some(Err(error)) if !is_affordable() => return Err(error),
        Some(Ok(value)) => return Ok(value),
        _ => {}
    }
    if !is_affordable() {
        let cause = format!(
            "the file has more than {MAX_GENERAL_VALUES} values, which is the limit for YAML with aliases, pictures or unusual quoting"
        );
        return Err(
            Error::new(cause).cure("write it as JSON, or in the plain style that amoebug saves")
        );
    }
    check_nesting(text)?;
    read(&Source { text: &mend(text)?, syntax: Syntax::Yaml })
}

fn check_nesting(text: &str) -> Result<()> {
    let mut depth = 0usize;
    for (number, line) in (1..).zip(text.lines()) {
        let (mut quote, mut previous) = (None, ' ');
        for c in line.chars() {
            match (quote, c) {
                (Some('"'), _) if previous == '\\' => {
                    previous = ' ';
                    continue;
                }
                (Some(open), _) => quote = quote.filter(|_| c != open),
                (None, '"' | '\'') if " [{,:'".contains(previous) => quote = Some(c),
                (None, '#') if previous.is_whitespace() => break,
                (None, '[' | '{') => depth += 1,
                (None, ']' | '}') => depth = depth.saturating_sub(1),
                _ => {}
            }
            if depth > MAX_NESTING {
                let cause =
                    format!("the nesting of brackets is deeper than the limit of {MAX_NESTING}");
                return Err(Error::new(cause)
                    .cure("look for brackets that are never closed")
                    .on_line(number));
            }
            previous = c;
        }
    }
    Ok(())
}

/// Makes every picture a literal block of known indentation, and drops markers at the end.
///
/// YAML would take a picture's indentation from its first row, or fold its rows into one.
/// No line changes its number.
fn mend(text: &str) -> Result<String> {
    let mut lines: Vec<Cow<str>> = text.lines().map(Cow::Borrowed).collect();
    while lines
        .pop_if(|line| matches!(line.trim_end(), "" | "---" | "...") || line.starts_with('#'))
        .is_some()
    {}
    for index in 0..lines.len() {
        let Some((indent, rest)) = key_of(&lines[index], &["start", "target"]) else { continue };
        let value = rest.split(" #").next().unwrap_or("").trim();
        let below = lines[index + 1..].iter().find(|line| !line.trim().is_empty());
        if !below.is_some_and(|line| {
            indentation(line) > indent && picture::is_row(line.trim_end_matches(['"', '\'']))
        }) {
            continue;
        }
        if value.is_empty() || value.starts_with(['|', '>']) && value.len() <= 3 {
            lines[index] =
                format!("{} |1", &lines[index][..lines[index].len() - rest.len()]).into();
        } else if !value.starts_with(['&', '!']) && !value.contains("\\n") {
            let cause = "YAML would fold the rows of this picture into one";
            return Err(Error::new(cause)
                .cure("put `|` after the colon, and the picture on the lines below")
                .on_line(index + 1));
        }
    }
    Ok(lines.join("\n") + "\n")
}
