//! The fixtures that are built into the program.

use super::input::Input;
use crate::error::{Error, Result};
use crate::names::{NAMES, Name};
use crate::text::{quoted, suggest};

macro_rules! examples {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!("../../fixtures/", $name, ".yaml")))),*] };
}

/// Each one's path and text, in the order of the list.
const EXAMPLES: &[(&str, &str)] = examples! {
    "universal" "needle" "rounds" "expanded" "primitives/tunnel" "primitives/shear"
    "primitives/block-shear"
    "primitives/parallelogram" "primitives/triangle" "primitives/triangle-quick"
    "primitives/trapezoid" "primitives/parallel" "rules/rule0" "rules/rule1" "rules/rule2"
    "rules/rule3a" "rules/rule3b" "rules/rule3c" "rules/rule3d" "rules/rule3e" "rules/rule4"
    "rules/merge" "rules/comb" "algorithms/monotone2line" "algorithms/histogram2line"
    "algorithms/starconvex2monotone" "algorithms/starconvex2line" "algorithms/arbitrary2bounded"
    "algorithms/bounded2monotone" "algorithms/universal-fast" "algorithms/unroll"
    "algorithms/spiral2monotone" "algorithms/spiral2line" "algorithms/any-to-any"
    "algorithms/settle" "algorithms/monotone2line-fast" "rules/turn" "algorithms/fold"
    "algorithms/fold-maze"
    "faults/illegal" "faults/connectivity" "faults/structural" "faults/overlap" "faults/swept"
    "faults/misfit" "faults/tunnel-no-room" "faults/shear-no-room"
    "faults/parallelogram-no-room" "faults/triangle-no-room" "faults/trapezoid-no-room"
};

/// Each one's name, which is that of its file, and its text.
pub(crate) fn all() -> impl Iterator<Item = (&'static str, &'static str)> {
    EXAMPLES.iter().map(|&(path, text)| (path.rsplit('/').next().unwrap_or(path), text))
}

/// Each one's name and title.
pub(crate) fn described() -> Vec<(&'static str, &'static str)> {
    let title = |text: &'static str| text.lines().find_map(|line| line.strip_prefix("name: "));
    all().map(|(name, text)| (name, title(text).unwrap_or("").trim_matches('"'))).collect()
}

/// By its own name, or by that of an algorithm, rule, phase or primitive that it shows.
pub(crate) fn find(name: &str) -> Result<Input> {
    let file = Name::find(name).map_or(name, |entry| entry.example);
    let found = all().find(|(known, _)| known.eq_ignore_ascii_case(file));
    found.map(|(name, text)| Input::Example(name, text)).ok_or_else(|| {
        let names: Vec<&str> =
            all().map(|(name, _)| name).chain(NAMES.iter().map(|entry| entry.name)).collect();
        Error::new(format!("there is no example {}", quoted(name))).cure(suggest(name, &names))
    })
}
