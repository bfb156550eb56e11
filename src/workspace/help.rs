//! Help, made from the tables of commands and keys.

use super::keys::{self, KEYS};
use crate::algorithms::NAMES;
use crate::debugger::{GROUPS, Spec, find};
use crate::error::Result;
use crate::text::nearest;
use crate::view::{Theme, legend};

const CONDITIONS: &str = "COND compares round, size (the span's amoebots) or length (its rounds) with a number, \
    or is amoebot == ID; join several with and, or.";

fn key_names(bound: &[crossterm::event::KeyCode]) -> String {
    bound.iter().map(|&key| keys::name(key)).collect::<Vec<_>>().join(" ")
}

/// The keys that run a command, each with its whole line.
pub(crate) fn keys_of(spec: &Spec) -> impl Iterator<Item = (String, &'static str)> {
    let own = KEYS.iter().filter(|(_, line)| line.split(' ').next() == Some(spec.name));
    own.map(|&(bound, line)| (key_names(bound), line))
}

pub(crate) fn overview(theme: Theme) -> Vec<String> {
    let cells: Vec<String> =
        KEYS.iter().map(|&(bound, line)| format!("{:>6} {line:<17}", key_names(bound))).collect();
    let height = cells.len().div_ceil(3);
    let row = |row: usize| {
        cells.iter().skip(row).step_by(height).cloned().collect::<String>().trim_end().to_owned()
    };
    let mut lines = Vec::new();
    for (index, (heading, specs)) in GROUPS.iter().enumerate() {
        lines.push(format!("{heading}:"));
        lines.extend(specs.iter().map(|spec| format!("{:<25}{}", spec.synopsis(), spec.help)));
        if index == 0 {
            lines.push("Type a command after `:`. Tab completes it, and Up recalls one.".into());
            lines.extend(["", "Keys:"].map(String::from));
            lines.extend((0..height).map(row));
        }
        lines.push(String::new());
    }
    lines.extend([CONDITIONS, "", "The grid:"].map(String::from));
    lines.extend(legend(theme));
    lines.extend(["", "`help NAME` explains and draws each of these:"].map(String::from));
    lines.push(NAMES.iter().map(|entry| entry.name).collect::<Vec<_>>().join(" "));
    lines
}

pub(crate) fn command(word: &str) -> Result<Vec<String>> {
    let spec =
        find(word).map_err(|error| match nearest(word, NAMES.iter().map(|entry| entry.name)) {
            Some(name) => error.cure(format!("did you mean `{name}`?")),
            None => error,
        })?;
    let mut lines = vec![format!("{}: {}", spec.synopsis(), spec.help)];
    lines.extend(spec.usage.contains("COND").then(|| CONDITIONS.to_owned()));
    lines.extend(
        (!spec.aliases.is_empty()).then(|| format!("also written {}", spec.aliases.join(", "))),
    );
    lines.extend(keys_of(spec).map(|(keys, line)| format!("key {keys} runs `{line}`")));
    Ok(lines)
}

/// The keys of the edit mode, each with what it does.
pub(crate) fn edit_keys() -> impl Iterator<Item = (String, &'static str)> {
    let first = [
        ("arrows h j k l", "Point; M switches the mouse on"),
        ("w e a d z x", "Expand NW NE W E SW SE; on a free node, add an expanded one"),
    ];
    let last = [
        ("Home End ! >", "Go to the start, the end, or the fault; play"),
        ("Esc", "Leave the edit mode"),
    ];
    let named = |(keys, help): (&str, &'static str)| (keys.to_owned(), help);
    let bound = super::edit_keys::all().map(|bound| (bound.key_name(), bound.help));
    first.map(named).into_iter().chain(bound).chain(last.map(named))
}

pub(crate) fn editing() -> Vec<String> {
    let mut lines =
        vec!["Draw at position 0. Then give amoebots their moves, and press Enter.".to_owned()];
    lines.extend(edit_keys().map(|(keys, help)| format!("{keys:<15}{help}")));
    lines.push("Each stands for a command; `:help` lists them, and `:legend` the glyphs.".into());
    lines
}
