//! The keys of the edit mode. Most stand for a command line, with blanks for what is pointed at.

use crate::grid::Dir;

/// They lie around `s` as the directions lie around a node.
pub(crate) const COMPASS: [(char, Dir); 6] =
    [('w', Dir::NW), ('e', Dir::NE), ('a', Dir::W), ('d', Dir::E), ('z', Dir::SW), ('x', Dir::SE)];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Deed {
    /// `ID` and `NAME` stand for the amoebot and the node under the cursor, `NODE` for its place,
    /// and `CORNERS` for the marked nodes and that. With `OTHER` it asks for a direction first.
    Line(&'static str),
    /// The same for a command that draws, on the start or the target.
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
}

pub(crate) struct Binding {
    pub key: char,
    pub label: &'static str,
    pub deed: Deed,
    pub help: &'static str,
}

const fn bind(key: char, label: &'static str, deed: Deed, help: &'static str) -> Binding {
    Binding { key, label, deed, help }
}

/// In the rows of the panel. Enter is a line feed here.
#[rustfmt::skip]
pub(crate) const BINDINGS: [&[Binding]; 3] = [
    &[
        bind('c', "contract", Deed::Line("contract ID"), "Contract it"),
        bind('m', "mend", Deed::Line("mend"), "Release the bonds that strain the round"),
        bind('r', "release", Deed::Bond, "Then a direction: release that bond, or let it stay"),
        bind('R', "all", Deed::Line("release NAME"), "Release all bonds of this node"),
        bind('y', "carry", Deed::Line("carry ID OTHER"), "Then a direction: its head carries that bond"),
        bind('t', "take", Deed::Line("handover ID OTHER"), "Then a direction: take that node by handover"),
        bind('i', "idle", Deed::Line("idle ID"), "Clear its move"),
        bind('g', "gen", Deed::Begin("gen "), "Begin from a generator"),
    ],
    &[
        bind(' ', "add", Deed::Toggle, "Add an amoebot here, or remove it"),
        bind('p', "paint", Deed::Paint, "Add amoebots wherever the cursor goes, or stop that"),
        bind('v', "mark", Deed::Corner, "Mark a corner for L, F or o"),
        bind('L', "line", Deed::Draw("line CORNERS"), "Draw lines from the marks to here"),
        bind('F', "fill", Deed::Draw("fill CORNERS"), "Fill the polygon of the marks and here"),
        bind('o', "shear, ...", Deed::Line("offer FIRST ID"), "Offer the primitives between the mark and here; a digit takes one"),
        bind('T', "target", Deed::Target, "Draw the target, or the start again"),
    ],
    &[
        bind('\n', "next", Deed::Line("next"), "Carry the round out; also n"),
        bind('b', "back", Deed::Line("prev"), "Go back a round"),
        bind('u', "undo", Deed::Line("undo"), "Undo"),
        bind('U', "redo", Deed::Line("redo"), "Redo; also Ctrl-R"),
        bind('S', "save", Deed::Line("save"), "Save"),
        bind('X', "cut", Deed::Line("cut"), "Drop the coming round and all after it"),
        bind('P', "plan", Deed::Line("plan"), "Let auto go on from here"),
        bind('*', "solve", Deed::Line("solve"), "Search for the fewest rounds from here"),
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
