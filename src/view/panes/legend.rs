//! What the glyphs mean.

use crate::view::Theme;

/// Each glyph in Unicode, in ASCII, and its meaning.
const LEGEND: [(&str, &str, &str); 21] = [
    ("o  7", "o  7", "contracted amoebot; its id"),
    ("O===@", "O===@", "expanded: tail, head (7t 7h)"),
    ("#", "#", "expanded diagonally"),
    ("--- / \\", "--- / \\", "bond"),
    (":", ":", "released bond"),
    ("→ ↗ ↖", "> ^ v", "expands; with ~, takes over"),
    ("* →←", "*", "contracts"),
    ("\" '", "\" '", "below: just moved; was carried"),
    ("(o)", "(o)", "in the selected span"),
    ("{o}", "{o}", "connection point"),
    ("+ ·", "+ .", "a primitive's polygon"),
    ("l r", "l r", "above: holds the next column"),
    ("a b", "a b", "above: its rule, without colour"),
    ("& %", "& %", "span and point, zoomed out"),
    (",", ",", "bond across a spiral"),
    ("[o] |o|", "[o] |o|", "selected amoebot; cursor"),
    ("A B", "A B", "loose, or colliding"),
    ("a b X", "a b X", "where A, B and both are heading"),
    ("!o!", "!o!", "place or cycle of a fault"),
    ("?", "?", "named in an illegal step"),
    ("M m", "M m", "out of place; wanted there"),
];

pub(crate) fn legend(theme: Theme) -> Vec<String> {
    LEGEND
        .iter()
        .map(|(unicode, ascii, meaning)| format!("{:<9}{meaning}", theme.pick(unicode, ascii)))
        .collect()
}
