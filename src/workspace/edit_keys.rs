//! The keys of the edit mode. Most stand for a command line, with blanks for what is pointed at.

use crate::grid::Dir;
use crate::view::Panel;
use KeyAction::*;

/// They lie around `s` as the directions lie around a node.
pub(crate) const COMPASS: [(char, Dir); 6] =
    [('w', Dir::NW), ('e', Dir::NE), ('a', Dir::W), ('d', Dir::E), ('z', Dir::SW), ('x', Dir::SE)];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum KeyAction {
    /// A line as it stands.
    Run(&'static str),
    /// A line in which `ID` and `NAME` stand for the amoebot and the node under the cursor, and
    /// `FIRST` for the marked amoebot. With `OTHER`, a neighbour, it asks for a direction first.
    Line(&'static str),
    /// A command that draws, on the start or the target, from the marked corners to the cursor.
    Draw(&'static str),
    /// The start of a line for the prompt.
    Begin(&'static str),
    /// Adds or removes an amoebot.
    Toggle,
    /// Releases a bond, or lets it stay.
    Bond,
    Paint,
    Corner,
    Target,
    Save,
}

pub(crate) struct Binding {
    pub key: char,
    pub label: &'static str,
    pub action: KeyAction,
    pub help: &'static str,
}

const fn bind(key: char, label: &'static str, action: KeyAction, help: &'static str) -> Binding {
    Binding { key, label, action, help }
}

/// In the rows of the panel. Enter is a line feed here.
#[rustfmt::skip]
const BINDINGS: [&[Binding]; 3] = [
    &[
        bind('c', "contract", Line("contract ID"), "Contract it"),
        bind('m', "mend", Run("mend"), "Release the bonds that strain the round"),
        bind('r', "release", Bond, "Then a direction: release that bond, or let it stay"),
        bind('R', "all", Line("release NAME"), "Release all bonds of this node"),
        bind('y', "carry", Line("carry ID OTHER"), "Then a direction: its head carries that bond"),
        bind('t', "take", Line("handover ID OTHER"), "Then a direction: take that node by handover"),
        bind('i', "idle", Line("idle ID"), "Clear its move"),
        bind('g', "gen", Begin("gen "), "Begin from a generator"),
    ],
    &[
        bind(' ', "add", Toggle, "Add an amoebot here, or remove it"),
        bind('p', "paint", Paint, "Add amoebots wherever the cursor goes, or stop that"),
        bind('v', "mark", Corner, "Mark a corner for L, F or o"),
        bind('L', "line", Draw("line"), "Draw lines from the marks to here"),
        bind('F', "fill", Draw("fill"), "Fill the polygon of the marks and here"),
        bind('o', "shear, ...", Line("offer FIRST ID"), "Offer the primitives between the mark and here; a digit takes one"),
        bind('T', "target", Target, "Draw the target, or the start again"),
    ],
    &[
        bind('\n', "next", Run("next"), "Carry the round out; also n"),
        bind('b', "back", Run("prev"), "Go back a round"),
        bind('u', "undo", Run("undo"), "Undo"),
        bind('U', "redo", Run("redo"), "Redo; also Ctrl-R"),
        bind('S', "save", Save, "Save"),
        bind('X', "cut", Run("cut"), "Drop the coming round and all after it"),
        bind('P', "plan", Run("plan"), "Let auto go on from here"),
        bind('*', "solve", Run("solve"), "Search for the fewest rounds from here"),
    ],
];

/// Keys that do here what they do outside, or nearly.
pub(crate) const OTHERS: [(char, &str); 10] = [
    ('>', "play"),
    ('n', "next"),
    ('+', "zoom in"),
    ('=', "zoom in"),
    ('-', "zoom out"),
    ('G', "goto end"),
    ('!', "goto fault"),
    ('M', "mouse"),
    ('?', "help edit"),
    ('q', "quit"),
];

impl Binding {
    pub fn key_name(&self) -> String {
        match self.key {
            ' ' => "Space".into(),
            '\n' => "Enter".into(),
            key => key.into(),
        }
    }
}

pub(crate) fn all() -> impl Iterator<Item = &'static Binding> {
    BINDINGS.into_iter().flatten()
}

pub(super) fn panel() -> Panel {
    BINDINGS.map(|row| row.iter().map(|binding| (binding.key_name(), binding.label)).collect())
}

/// For the keys that are not in the panel.
#[rustfmt::skip]
pub(super) const HINTS: [(&str, &str); 7] = [
    ("arrows", "point"), (":", "command"), ("Home >", "replay"), ("+-", "zoom"), ("Esc", "leave"),
    ("?", "help"), ("q", "quit"),
];
