//! YAML as a stream of events, which tell what is structure and what is text.

use rustc_hash::FxHashMap;
use saphyr_parser::{Event, Parser, ScalarStyle, ScanError, Span};

use super::variables::{is_the_key_of_a_value, plain_as_json};
use crate::error::{Error, Result};

/// serde_yaml takes time quadratic in the depth.
const MAX_NESTING: usize = 32;

/// How many bytes aliases may add.
const MAX_ALIASED_BYTES: usize = 64 << 20;

fn too_deep(line: usize) -> Error {
    Error::new(format!("the nesting of brackets is deeper than the limit of {MAX_NESTING}"))
        .cure("look for brackets that are never closed")
        .on_line(line)
}

/// The parser has a limit of its own, which it may reach while it looks ahead.
fn is_too_deep(error: &ScanError) -> bool {
    error.info().contains("recursion limit")
}

/// `keep:` with nothing after it keeps no bond, while `keep: null` is no `keep` at all.
fn is_keep(event: &Event) -> bool {
    matches!(event, Event::Scalar(key, ..) if key.trim().eq_ignore_ascii_case("keep"))
}

fn is_empty(event: &Event) -> bool {
    matches!(event, Event::Scalar(text, ScalarStyle::Plain, ..) if text.is_empty())
}

/// Checks the depth, and writes `keep: []` out, since serde_yaml takes nothing for null. Any other
/// error is left for it to find.
pub(super) fn for_serde_yaml(text: String) -> Result<String> {
    let (mut depth, mut key, mut bare_keys) = (0, None::<Span>, Vec::new());
    for outcome in Parser::new_from_str(&text) {
        let (event, span) = match outcome {
            Err(error) if is_too_deep(&error) => return Err(too_deep(error.marker().line())),
            Err(_) => break,
            Ok(parsed) => parsed,
        };
        match event {
            Event::MappingStart(..) | Event::SequenceStart(..) if depth == MAX_NESTING => {
                return Err(too_deep(span.start.line()));
            }
            Event::MappingStart(..) | Event::SequenceStart(..) => depth += 1,
            Event::MappingEnd | Event::SequenceEnd => depth -= 1,
            _ => bare_keys.extend(key.filter(|_| is_empty(&event))),
        }
        key = is_keep(&event).then_some(span);
    }
    if bare_keys.is_empty() {
        return Ok(text);
    }
    let mut lines: Vec<String> = text.lines().map(String::from).collect();
    for key in bare_keys.into_iter().rev() {
        let Some(line) = lines.get_mut(key.end.line() - 1) else { continue };
        let next = line.char_indices().skip(key.end.col()).find(|&(_, c)| c != ' ');
        next.filter(|&(_, c)| c == ':')
            .into_iter()
            .for_each(|(at, _)| line.insert_str(at + 1, " []"));
    }
    Ok(lines.join("\n") + "\n")
}

/// A map or a list that is open.
struct Open {
    is_a_map: bool,
    items: usize,
    /// Its anchor, or 0, and where it begins in the JSON.
    anchor: (usize, usize),
}

/// Rewrites any YAML as JSON, line for line. A scalar becomes a string, unless it is null or a
/// variable's value.
pub(super) fn to_json(text: &str) -> Result<String> {
    let (mut out, mut open, mut line) = (String::new(), Vec::<Open>::new(), 1);
    let (mut anchors, mut aliased, mut is_after_keep) = (FxHashMap::default(), 0, false);
    let mut is_a_variables_value = false;
    for outcome in Parser::new_from_str(text) {
        let (event, span) = outcome.map_err(|error| invalid(&error))?;
        let here =
            |cause: &str, cure: &str| Error::new(cause).cure(cure).on_line(span.start.line());
        match event {
            Event::DocumentStart(_) if !out.trim().is_empty() => {
                return Err(here(
                    "the file holds more than one YAML document",
                    "keep one scenario to a file",
                ));
            }
            Event::MappingEnd | Event::SequenceEnd => {
                let Some(Open { is_a_map, anchor: (anchor, from), .. }) = open.pop() else {
                    continue;
                };
                out.push(if is_a_map { '}' } else { ']' });
                anchors.extend((anchor > 0).then_some((anchor, from..out.len())));
                continue;
            }
            Event::MappingStart(..)
            | Event::SequenceStart(..)
            | Event::Scalar(..)
            | Event::Alias(_) => {}
            _ => continue,
        }
        if let Some(Open { is_a_map, items, .. }) = open.last_mut() {
            out.extend((*items > 0).then_some(if *is_a_map && *items % 2 == 1 {
                ':'
            } else {
                ','
            }));
            *items += 1;
        }
        out.extend(std::iter::repeat_n('\n', span.start.line().saturating_sub(line)));
        line = line.max(span.start.line());
        let (from, is_in_a_list) = (out.len(), open.last().is_some_and(|own| !own.is_a_map));
        match &event {
            Event::MappingStart(..) | Event::SequenceStart(..) if open.len() == MAX_NESTING => {
                return Err(too_deep(line));
            }
            &Event::MappingStart(anchor, _) | &Event::SequenceStart(anchor, _) => {
                let is_a_map = matches!(event, Event::MappingStart(..));
                out.push(if is_a_map { '{' } else { '[' });
                open.push(Open { is_a_map, items: 0, anchor: (anchor, from) });
            }
            Event::Scalar(text, style, anchor, tag) => {
                let is_null = matches!(&**text, "" | "~" | "null" | "Null" | "NULL");
                let may_be_no_text = is_a_variables_value
                    && *style == ScalarStyle::Plain
                    && tag.as_ref().is_none_or(|tag| tag.suffix != "str");
                out += &match is_null && *style == ScalarStyle::Plain && tag.is_none() {
                    true if text.is_empty() && is_in_a_list => "{}".into(),
                    true if text.is_empty() && is_after_keep => "[]".into(),
                    true => "null".into(),
                    false if may_be_no_text => plain_as_json(text),
                    false => serde_json::Value::from(&**text).to_string(),
                };
                anchors.extend((*anchor > 0).then_some((*anchor, from..out.len())));
            }
            Event::Alias(anchor) => {
                let own = anchors.get(anchor).ok_or_else(|| {
                    here("the alias is inside its own anchor", "write the data out")
                })?;
                aliased += own.len();
                if aliased > MAX_ALIASED_BYTES {
                    return Err(here(
                        "the aliases expand to more than the limit",
                        "write the data out",
                    ));
                }
                out += &out[own.clone()].replace('\n', "");
            }
            _ => {}
        }
        is_after_keep = is_keep(&event);
        let is_a_key = open.last().is_some_and(|own| own.is_a_map && own.items % 2 == 1);
        is_a_variables_value =
            is_a_key && matches!(&event, Event::Scalar(key, ..) if is_the_key_of_a_value(key));
    }
    Ok(out)
}

fn invalid(error: &ScanError) -> Error {
    if is_too_deep(error) {
        return too_deep(error.marker().line());
    }
    Error::new(format!("not valid YAML: {}", error.info()))
        .cure(
            "look for a missing bracket, comma or quote, or wrong indentation, here or just before",
        )
        .on_line(error.marker().line())
        .at_column(Some(error.marker().col() + 1))
}
