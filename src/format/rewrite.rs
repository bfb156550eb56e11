//! Writes a scenario in the place of an older YAML text. Keys and steps that are the same keep
//! their lines, and the comments of the others stay where those were.

use std::ops::Range;

use similar::{Algorithm, DiffTag, capture_diff_slices_deadline};

use super::{Syntax, picture, step_text, write_scenario};
use crate::error::{Error, Result};
use crate::plan::Step;
use crate::scenario::Scenario;

const KEYS: [&str; 8] =
    ["version", "name", "start", "target", "swept", "algorithm", "steps", "spans"];

/// A larger text without comments is a machine's, and not worth reading again.
const WRITTEN_BY_HAND: usize = 1 << 18;

pub(crate) fn rewrite(old: &str, scenario: &Scenario) -> Result<String> {
    let fresh = plain(scenario)?;
    let has_care = old.len() < WRITTEN_BY_HAND || old.contains('#');
    let merged = has_care.then(|| merge(old, scenario, &fresh)).flatten();
    // Aliases and other styles can defeat the merge, so its result has to prove itself.
    let means_the_same = |text: &String| {
        Scenario::parse(text).and_then(|read| plain(&read)).is_ok_and(|read| read == fresh)
    };
    let lines: Vec<&str> = old.lines().collect();
    Ok(merged.filter(means_the_same).unwrap_or_else(|| comments(&lines, "") + &fresh))
}

fn plain(scenario: &Scenario) -> Result<String> {
    let mut text = Vec::new();
    write_scenario(&mut text, Syntax::Yaml, scenario).map_err(|why| Error::new(why.to_string()))?;
    Ok(String::from_utf8_lossy(&text).into())
}

fn merge(old: &str, scenario: &Scenario, fresh: &str) -> Option<String> {
    let before = Scenario::parse(old).ok()?;
    let stale = plain(&before).ok()?;
    let [old, stale, fresh] = [old, &stale, fresh].map(Page::new);
    let (mut text, mut done) = (String::new(), 0);
    for &(key, ref own) in &old.keys {
        text += &joined(&old.lines[done..own.start]);
        let (lines, wanted) = (&old.lines[own.clone()], fresh.of(key));
        let steps = || merge_steps(&old, own.clone(), steps_of(&before), steps_of(scenario));
        text += &match wanted {
            // `algorithm: auto` and `swept: false` say what holds anyway.
            _ if wanted == stale.of(key) => joined(lines),
            [] if key == "algorithm"
                && scenario.schedule.is_none()
                && lines[0].contains("auto") =>
            {
                joined(lines)
            }
            _ => (key == "steps")
                .then(steps)
                .flatten()
                .unwrap_or_else(|| comments(lines, "") + &joined(wanted)),
        };
        done = own.end;
    }
    let new = KEYS[1..].iter().filter(|key| old.of(key).is_empty());
    let new: String = new.map(|key| joined(fresh.of(key))).collect();
    Some(text + &new + &joined(&old.lines[done..]))
}

fn steps_of(scenario: &Scenario) -> &[Step] {
    scenario.schedule.as_ref().map_or(&[], |schedule| &schedule.steps)
}

/// Only for a list with a dash before each step.
fn merge_steps(page: &Page, own: Range<usize>, old: &[Step], new: &[Step]) -> Option<String> {
    let lines = &page.lines;
    let dash = lines[own.clone()].iter().find(|line| line.trim_start().starts_with('-'))?;
    let indent = &dash[..dash.len() - dash.trim_start().len()];
    let is_entry = |&at: &usize| lines[at].strip_prefix(indent).is_some_and(|l| l.starts_with('-'));
    // A step takes the comments above it along.
    let above = |at: usize| at - lines[..at].iter().rev().take_while(|line| is_idle(line)).count();
    let starts: Vec<usize> = own.clone().filter(is_entry).map(above).chain([own.end]).collect();
    if starts.len() != old.len() + 1 || new.is_empty() {
        return None;
    }
    let [old, new] = [old, new].map(|steps| steps.iter().map(step_text).collect::<Vec<_>>());
    let deadline = std::time::Instant::now() + std::time::Duration::from_secs(1);
    let mut text = joined(&lines[own.start..starts[0]]);
    for change in capture_diff_slices_deadline(Algorithm::Myers, &old, &new, Some(deadline)) {
        let (tag, gone, come) = change.as_tag_tuple();
        let gone = &lines[starts[gone.start]..starts[gone.end]];
        if tag == DiffTag::Equal {
            text += &joined(gone);
        } else {
            text += &comments(gone, indent);
            text.extend(new[come].iter().map(|step| format!("{indent}- {step}\n")));
        }
    }
    Some(text)
}

/// A text, and the lines of each top-level key without the comments and blank lines after it.
struct Page<'a> {
    lines: Vec<&'a str>,
    keys: Vec<(&'static str, Range<usize>)>,
}

impl<'a> Page<'a> {
    fn new(text: &'a str) -> Page<'a> {
        let (lines, mut keys): (Vec<&str>, Vec<(_, Range<usize>)>) =
            (text.lines().collect(), vec![]);
        for (at, line) in lines.iter().enumerate() {
            let word = line.split(':').next().unwrap_or("").trim_end().trim_matches(['"', '\'']);
            match (KEYS.iter().find(|key| key.eq_ignore_ascii_case(word)), keys.last_mut()) {
                (Some(&key), _) => keys.push((key, at..at + 1)),
                (None, Some((_, own))) if !is_idle(line) => own.end = at + 1,
                _ => {}
            }
        }
        Page { lines, keys }
    }

    fn of(&self, key: &str) -> &[&'a str] {
        let own = self.keys.iter().find(|(own, _)| *own == key);
        own.map_or(&[], |(_, lines)| &self.lines[lines.clone()])
    }
}

fn is_idle(line: &str) -> bool {
    matches!(line.trim(), "" | "..." | "---") || comment(line) == Some(line.trim_start())
}

fn joined(lines: &[&str]) -> String {
    lines.iter().flat_map(|line| [line, "\n"]).collect()
}

/// Each on a line of its own.
fn comments(lines: &[&str], indent: &str) -> String {
    lines.iter().filter_map(|line| comment(line)).map(|text| format!("{indent}{text}\n")).collect()
}

/// From a `#` that follows a space and is in no quotes. In doubt, it is a comment.
fn comment(line: &str) -> Option<&str> {
    let (mut rest, mut previous) = (line, ' ');
    while let Some(first) = rest.chars().next() {
        let is_at_a_value = previous.is_whitespace() || "[{,".contains(previous);
        let length = match first {
            '#' if previous.is_whitespace() => return Some(rest).filter(|_| !is_drawn(line)),
            '"' | '\'' if is_at_a_value => quoted_length(rest, first).unwrap_or(1),
            _ => first.len_utf8(),
        };
        (rest, previous) = (&rest[length..], first);
    }
    None
}

/// A picture in a block may draw its amoebots as `#`.
fn is_drawn(line: &str) -> bool {
    line.starts_with(' ') && picture::is_row(line)
}

fn quoted_length(text: &str, quote: char) -> Option<usize> {
    let mut chars = text.char_indices().skip(1);
    while let Some((at, c)) = chars.next() {
        if c == quote {
            return Some(at + 1);
        } else if c == '\\' && quote == '"' {
            chars.next();
        }
    }
    None
}
