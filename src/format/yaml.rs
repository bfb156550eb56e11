//! The ways through a YAML text, and what it needs before a parser sees it.
//!
//! Every text is first offered to [`flow`], which is quick and knows the plain style. Any other,
//! and any with an error, goes to serde_yaml. That needs 40 bytes of memory for each one read, so
//! [`events`] stands in for it on very large ones. The tests hold all three to the same meaning.

use std::borrow::Cow;

use super::source::{Source, Syntax};
use super::{events, flow, picture};
use crate::error::{Error, Result};

/// How many values serde_yaml is trusted with.
const MAX_GENERAL_VALUES: usize = 4_000_000;

/// Programs fold a long line at about 80 columns, and mean one line by it.
const FOLDED_BY_A_PROGRAM: usize = 70;

/// A key at the start of a line, its indentation, and what follows the colon.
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

pub(super) fn is_json(text: &str) -> bool {
    text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'))
}

pub(super) fn read<T>(text: &str, read: impl Fn(&Source) -> Result<T>) -> Result<T> {
    // JSON is YAML too, except for some escapes, and it is what arrives on standard input.
    let json =
        if is_json(text) { Some(Cow::Borrowed(text)) } else { flow::to_json(text).map(Cow::Owned) };
    if let Some(Ok(value)) = json.map(|json| read(&Source::json(&json))) {
        return Ok(value);
    }
    // This counts too many, which only chooses the slower of two parsers.
    let marks = text.bytes().filter(|byte| b",\n[{:-".contains(byte)).count();
    if marks <= MAX_GENERAL_VALUES {
        read_in_general(text, read)
    } else {
        read_by_events(text, read)
    }
}

fn read_in_general<T>(text: &str, read: impl Fn(&Source) -> Result<T>) -> Result<T> {
    read(&Source { text: &events::for_serde_yaml(mend(text)?)?, syntax: Syntax::Yaml })
}

fn read_by_events<T>(text: &str, read: impl Fn(&Source) -> Result<T>) -> Result<T> {
    read(&Source::json(&events::to_json(&mend(text)?)?)).map_err(|error| error.at_column(None))
}

/// Makes every picture a literal block of known indentation, and drops a marker at the end.
///
/// YAML would take a picture's indentation from its first row, or fold its rows into one.
/// No line changes its number.
pub(super) fn mend(text: &str) -> Result<String> {
    let mut lines: Vec<Cow<str>> = text.lines().map(Cow::Borrowed).collect();
    let is_idle =
        |line: &str| matches!(line.trim_end(), "" | "---" | "...") || line.starts_with(['#', '%']);
    let idle = lines.iter().rev().take_while(|line| is_idle(line)).count();
    let marker =
        (lines.len() - idle..lines.len()).find(|&at| matches!(lines[at].trim_end(), "---" | "..."));
    lines.truncate(marker.unwrap_or(lines.len()));
    // What is indented further belongs to a value, and may be any text.
    let top =
        lines.iter().find(|line| !is_idle(line.trim_start())).map_or(0, |line| indentation(line));
    for index in 0..lines.len() {
        let key = key_of(&lines[index], &["start", "target"]);
        let Some((_, rest)) = key.filter(|&(indent, _)| indent == top) else { continue };
        let value = rest.split(" #").next().unwrap_or("").trim();
        let is_below = |line: &&Cow<str>| line.trim().is_empty() || indentation(line) > top;
        let below = || lines[index + 1..].iter().take_while(is_below);
        let next = below().find(|line| !line.trim().is_empty());
        if !next.is_some_and(|line| picture::is_row(line.trim_end_matches(['"', '\'']))) {
            continue;
        }
        let is_quoted = value.starts_with(['"', '\'']);
        let has_breaks = || {
            let inner =
                below().take_while(|line| !is_quoted || !line.trim_end().ends_with(['"', '\'']));
            let inner: Vec<&str> = inner.map(|line| line.trim()).collect();
            value.contains('\\')
                || inner.iter().any(|line| line.contains('\\') || is_quoted && line.is_empty())
        };
        if value.is_empty() || value.starts_with(['|', '>']) && value.len() <= 3 {
            lines[index] =
                format!("{} |1", &lines[index][..lines[index].len() - rest.len()]).into();
        } else if !value.starts_with(['&', '!'])
            && lines[index].len() < FOLDED_BY_A_PROGRAM
            && !has_breaks()
        {
            let cause = "YAML would fold the rows of this picture into one";
            return Err(Error::new(cause)
                .cure("put `|` after the colon, and the picture on the lines below")
                .on_line(index + 1));
        }
    }
    Ok(lines.join("\n") + "\n")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Scenario;
    use crate::format::document;
    use crate::shapes::Rng;

    fn scenario(source: &Source) -> Result<Scenario> {
        document::read(source, &Default::default())
    }

    /// A scenario with awkward values, in some style.
    fn generated(rng: &mut Rng) -> String {
        let mut text = || {
            rng.pick(&[
                "a",
                "two words",
                "12",
                "-0",
                "1.50",
                "0x1f",
                "true",
                "null",
                "Null",
                "NULL",
                "nuLL",
                "~",
                "",
                "'it''s ]'",
                "\"a \\\" #b [\"",
                "\"\\x41\\u00e9\"",
                "é",
                "a#b",
                "a # c",
                "a:b",
                "-a",
                "!!str 3",
                "&t a",
                "*t",
                "'start: |'",
                "rows [0, 1)",
                "\"a\tb\"",
            ])
        };
        let texts = [(); 3].map(|()| text());
        let [name, first, second] = texts.map(|text| if rng.one_in(2) { text } else { "plain" });
        let number = rng.pick(&[
            "1", "1.0", "+1", "01", "0x1", "1e0", "'1'", "1.", "0b1", "1_0", "null", "one",
        ]);
        let dir = rng.pick(&["", ", NE", ", null", ", ~", ", Null", ",", ", 'ne'"]);
        let keep = rng.pick(&[
            "keep:",
            "keep: []",
            "keep: null",
            "release:",
            "release: ~",
            "keep: # none",
            "carry: 1",
        ]);
        let tail = rng.pick(&[
            "",
            "  -\n",
            "  - {}\n",
            "swept: True\n",
            "target:\n",
            "target: |\n  o o\n",
            "...\n",
            "---\n",
        ]);
        format!(
            "name: {name}\nstart: [[0, 0], [{number}, 0{dir}]]\nsteps:\n  - label: {first}\n    {keep}\n  \
             - {{label: {second}, contract: [{number}]}}\n{tail}"
        )
    }

    #[test]
    fn a_variables_value_has_the_same_sort_on_every_way() {
        let words = "3|-0|+3|03|3.|.5|1.50|1e3|1e999|0x1f|-0b11|1_0|.inf|-.INF|.nan|inf|nan|true|True|\
            TRUE|tRUE|yes|null|Null|~||a|two words|é|-a|1a|...|'3'|\"true\"|\"\"|!!str 3|!!float 3|\
            0.1234567890123456789|9223372036854775807|18446744073709551616|2001-02-03";
        for word in words.split('|') {
            let entries = [
                format!("{{at: 0, name: 7, value: {word} }}"),
                format!("{{at: 0, name: a, values: {{0: {word} , \"1\": {word} }}}}"),
                format!("at: 0\n  name: 7\n  Value: {word}"),
                format!("at: 0\n  name: a\n  values:\n    0: {word}\n    1: {word}"),
            ];
            for entry in entries {
                let text = format!("start: [[0, 0], [1, 0]]\nvariables:\n- {entry}\n");
                let general = read_in_general(&text, scenario).unwrap();
                assert_eq!(read_by_events(&text, scenario).unwrap(), general, "{text}");
                assert_eq!(read(&text, scenario).unwrap(), general, "{text}");
            }
        }
    }

    #[test]
    fn a_text_means_the_same_on_every_way_and_is_refused_on_all_or_none() {
        let (rng, mut counts) = (&mut Rng::new(5), [0; 3]);
        for _ in 0..10_000 {
            let text = generated(rng);
            let general = read_in_general(&text, scenario).ok();
            assert_eq!(read_by_events(&text, scenario).ok(), general, "{text}");
            assert_eq!(read(&text, scenario).ok(), general, "{text}");
            let is_quick =
                flow::to_json(&text).is_some_and(|json| scenario(&Source::json(&json)).is_ok());
            counts[usize::from(general.is_some()) + usize::from(is_quick)] += 1;
        }
        assert!(counts.iter().all(|&count| count > 20), "{counts:?}");
    }
}
