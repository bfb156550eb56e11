//! The fixtures that are built into the program.

use super::input::Input;
use crate::error::{Error, Result};
use crate::names::{NAMES, Name};
use crate::text::{quoted, suggest};

macro_rules! examples {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!("../../fixtures/", $name, ".yaml")))),*] };
}

/// Under each heading, each one's path and text.
#[rustfmt::skip]
const GROUPS: &[(&str, &[(&str, &str)])] = &[
    ("Start here", examples! { "universal" "needle" }),
    ("Section 2: the model", examples! { "rounds" "expanded" "algorithms/any-to-any" }),
    ("Section 3: primitives", examples! {
        "primitives/tunnel" "primitives/shear" "primitives/block-shear" "primitives/parallelogram"
        "primitives/triangle" "primitives/trapezoid" "primitives/parallel"
    }),
    ("Section 4: monotone", examples! {
        "algorithms/monotone2line" "rules/rule0" "rules/rule1" "rules/rule2" "rules/rule3a"
        "rules/rule3b" "rules/rule3c" "rules/rule3d" "rules/rule3e" "algorithms/histogram2line"
        "rules/rule4" "algorithms/starconvex2monotone" "algorithms/starconvex2line"
    }),
    ("Section 5: any structure", examples! {
        "algorithms/arbitrary2bounded" "rules/merge" "algorithms/bounded2monotone" "rules/comb"
    }),
    ("Section 6: spirals", examples! {
        "algorithms/unroll" "algorithms/spiral2monotone" "algorithms/spiral2line"
    }),
    ("Not in the paper", examples! {
        "algorithms/fold" "algorithms/fold-maze" "algorithms/universal-fast"
        "algorithms/monotone2line-fast" "rules/turn" "primitives/triangle-quick" "algorithms/settle"
    }),
    ("Faults", examples! {
        "faults/illegal" "faults/connectivity" "faults/structural" "faults/overlap" "faults/swept"
        "faults/misfit" "faults/tunnel-no-room" "faults/shear-no-room"
        "faults/parallelogram-no-room" "faults/triangle-no-room" "faults/trapezoid-no-room"
    }),
];

#[derive(Clone, Copy)]
pub(crate) struct Example {
    pub group: &'static str,
    /// That of its file.
    pub name: &'static str,
    text: &'static str,
}

impl Example {
    pub fn title(self) -> &'static str {
        let title = self.text.lines().find_map(|line| line.strip_prefix("name: "));
        title.unwrap_or("").trim_matches('"')
    }

    pub fn input(self) -> Input {
        Input::Example(self.name, self.text)
    }
}

/// Group by group.
pub(crate) fn all() -> Vec<Example> {
    let mut all = Vec::new();
    for &(group, examples) in GROUPS {
        for &(path, text) in examples {
            all.push(Example { group, name: path.rsplit('/').next().unwrap_or(path), text });
        }
    }
    all
}

/// By its own name, or by that of an algorithm, rule, phase or primitive that it shows.
pub(crate) fn find(name: &str) -> Result<Input> {
    let file = Name::find(name).map_or(name, |entry| entry.example);
    if let Some(example) = all().iter().find(|example| example.name.eq_ignore_ascii_case(file)) {
        return Ok(example.input());
    }
    let mut names: Vec<&str> = all().iter().map(|example| example.name).collect();
    names.extend(NAMES.iter().map(|entry| entry.name));
    Err(Error::new(format!("there is no example {}", quoted(name))).cure(suggest(name, &names)))
}
