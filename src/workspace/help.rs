//! Help, made from the tables of commands and keys.

use super::edit_keys;
use super::keys::KEYS;
use super::output::Output;
use crate::debugger::{GROUPS, Spec, find};
use crate::error::Result;
use crate::names::{NAMES, Name};
use crate::text::nearest;
use crate::view::{Theme, all_glyphs, illustrate, legend};

const CONDITIONS: &str = "COND compares round, size (the span's amoebots), length (its rounds), a NAME or \
    ID.NAME with a value, or is amoebot == ID; join several with and, or.";

const VALUES: &str = "NAME is a measure (rows, columns, gaps, holes, expanded, movers) or a variable. \
    `info variables` lists them. ID.NAME is one amoebot's value, and $NAME always the variable.";

/// About everything, or about a command, the edit mode, or an algorithm, rule or primitive.
pub(super) fn about(word: Option<&str>, theme: Theme) -> Result<Output> {
    let Some(word) = word else { return Ok(Output::table(overview(theme))) };
    if word == "edit" {
        return Ok(Output::table(editing()));
    }
    let Some(name) = Name::find(word) else { return Ok(command(word)?.into()) };
    let [words, drawing] = illustrate(name, theme)?;
    let mut lines: Vec<String> = words.iter().map(|line| theme.spell(line)).collect();
    lines.push(String::new());
    let rigid = drawing.len();
    lines.extend(drawing);
    Ok(Output { rigid, ..lines.into() })
}

/// The keys that run a command, each with its whole line.
pub(crate) fn keys_of(spec: &Spec) -> impl Iterator<Item = (&'static str, &'static str)> {
    KEYS.iter().copied().filter(|(_, line)| line.split(' ').next() == Some(spec.name))
}

fn overview(theme: Theme) -> Vec<String> {
    let cells: Vec<String> =
        KEYS.iter().map(|(keys, line)| format!("{keys:>6} {line:<17}")).collect();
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
    lines.extend([CONDITIONS, VALUES, "", "The grid:"].map(String::from));
    lines.extend(legend(&all_glyphs(), theme));
    lines.extend(["", "`help NAME` explains and draws each of these:"].map(String::from));
    lines.push(NAMES.iter().map(|entry| entry.name).collect::<Vec<_>>().join(" "));
    lines
}

fn command(word: &str) -> Result<Vec<String>> {
    let spec =
        find(word).map_err(|error| match nearest(word, NAMES.iter().map(|entry| entry.name)) {
            Some(name) => error.cure(format!("did you mean `{name}`?")),
            None => error,
        })?;
    let mut lines = vec![format!("{}: {}", spec.synopsis(), spec.help)];
    if spec.usage.contains("COND") {
        lines.push(CONDITIONS.into());
    }
    if spec.takes_a_value() {
        lines.push(VALUES.into());
    }
    if !spec.aliases.is_empty() {
        lines.push(format!("also written {}", spec.aliases.join(", ")));
    }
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
    let bound = edit_keys::all().map(|bound| (bound.key_name(), bound.help));
    first.map(named).into_iter().chain(bound).chain(last.map(named))
}

fn editing() -> Vec<String> {
    let mut lines =
        vec!["Draw at position 0. Then give amoebots their moves, and press Enter.".to_owned()];
    lines.extend(edit_keys().map(|(keys, help)| format!("{keys:<15}{help}")));
    lines.push("Each stands for a command; `:help` lists them, and `:legend` the glyphs.".into());
    lines
}
