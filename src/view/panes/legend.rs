//! What the glyphs mean. The grid notes each one that it draws, so a legend holds no others.

use std::collections::BTreeSet;

use ratatui::text::{Line, Span};

use crate::view::theme::{STRONG, Theme};
use crate::view::wrap::flow;

/// In the order in which they get room in a short legend: what is hardest to guess comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Glyph {
    Alarm,
    Victim,
    Heading,
    Released,
    Expansion,
    Handover,
    Contraction,
    Body,
    Head,
    Ends,
    CompactBody,
    InSpan,
    Point,
    Polygon,
    Joints,
    RuleLetter,
    ValueLetter,
    BondAcross,
    Selected,
    Cursor,
    Mover,
    PorousMover,
    Porous,
    CloseUp,
    Amoebot,
    Bond,
    Dots,
}

pub(crate) type Glyphs = BTreeSet<Glyph>;

/// Each glyph in Unicode, in ASCII, and its meaning.
const LEGEND: [(Glyph, &str, &str, &str); 27] = [
    (Glyph::Amoebot, "●", "o", "contracted"),
    (Glyph::Body, "███", "###", "expanded"),
    (Glyph::Head, "•", "@", "its head"),
    (Glyph::CompactBody, "=== / \\", "=== / \\", "expanded"),
    (Glyph::Ends, "t h", "t h", "tail and head"),
    (Glyph::Bond, "- / \\", "- / \\", "bond"),
    (Glyph::BondAcross, ",", ",", "bond across a spiral"),
    (Glyph::Released, ":", ":", "released"),
    (Glyph::Expansion, "→", "> ^ v", "expands"),
    (Glyph::Handover, "~→", "~>", "takes over"),
    (Glyph::Contraction, "*", "*", "contracts"),
    (Glyph::InSpan, "( )", "( )", "selected span"),
    (Glyph::Point, "{ }", "{ }", "connection point"),
    (Glyph::Polygon, "+", "+", "its polygon"),
    (Glyph::Joints, "l r", "l r", "holds the next column"),
    (Glyph::RuleLetter, "c d", "c d", "its rule, as in the key"),
    (Glyph::ValueLetter, "C..Z", "C..Z", "its value, as in the key"),
    (Glyph::Selected, "[ ]", "[ ]", "selected amoebot"),
    (Glyph::Cursor, "| |", "| |", "cursor"),
    (Glyph::Victim, "A M ?", "A M ?", "as the failure names it"),
    (Glyph::Heading, "a b X m", "a b X m", "goal of A, B or M"),
    (Glyph::Alarm, "!", "!", "is wrong, or differs"),
    (Glyph::Dots, "⣿", ":", "amoebots with no move"),
    (Glyph::Mover, "█", "#", "moves in this round"),
    (Glyph::Porous, "⢕", ".", "amoebots and gaps"),
    (Glyph::PorousMover, "▒", "%", "movers and gaps"),
    (Glyph::CloseUp, "┌ ┘ [ ]", "[ ]", "place of the close-up"),
];

fn entry(glyph: Glyph, theme: Theme) -> (&'static str, &'static str) {
    let &(_, unicode, ascii, meaning) =
        LEGEND.iter().find(|entry| entry.0 == glyph).expect("every glyph is in the legend");
    (theme.pick(unicode, ascii), meaning)
}

pub(crate) fn all_glyphs() -> Glyphs {
    LEGEND.iter().map(|entry| entry.0).collect()
}

/// A line for each.
pub(crate) fn legend(glyphs: &Glyphs, theme: Theme) -> Vec<String> {
    let mut lines = Vec::new();
    for &(glyph, ..) in LEGEND.iter().filter(|entry| glyphs.contains(&entry.0)) {
        let (look, meaning) = entry(glyph, theme);
        lines.push(format!("{look:<8}{meaning}"));
    }
    lines
}

/// Several to a line, the most needed first.
pub(super) fn flowing_legend(glyphs: &Glyphs, theme: Theme, width: usize) -> Vec<Line<'static>> {
    let item = |&glyph: &Glyph| {
        let (look, meaning) = entry(glyph, theme);
        Line::from(vec![
            Span::styled(format!(" {look}"), STRONG),
            Span::raw(format!(" {meaning} ")),
        ])
    };
    flow(glyphs.iter().map(item), width)
}
