//! What the debugger adds to the plain art: the selection, the span, and a fault's evidence.

use ratatui::style::Style;

use super::theme::{EVIDENCE, STRONG, span_colour};
use crate::debugger::describe;
use crate::format::snapshot::art::node_glyph;
use crate::grid::Node;
use crate::model::{Evidence, Half, Id, Slot, SpanId};
use crate::plan::Timeline;

/// Each glyph, and what it means.
pub(crate) const LEGEND: [(&str, &str); 18] = [
    ("o", "contracted amoebot"),
    ("O===@", "expanded: tail, head"),
    ("#", "expanded diagonally"),
    ("--- / \\", "bond"),
    ("x", "released bond"),
    ("> < ^ v", "expands, or takes over"),
    ("*", "contracts"),
    ("+", "about to be occupied"),
    ("(o)", "in the selected span"),
    ("{o}", "its connection point"),
    ("& %", "the same two, zoomed out"),
    ("[o]", "selected amoebot"),
    ("|o|", "cursor"),
    ("A B", "loose, or colliding"),
    ("a b", "where A and B are heading"),
    ("!o!", "place or cycle of a fault"),
    ("?", "named in an illegal step"),
    ("M m", "out of place; wanted there"),
];

/// What is singled out at one position. Making it costs O(n); asking it costs O(1).
#[derive(Default)]
pub(crate) struct Marks {
    /// By id: whether it is in the selected span. Empty if that holds everyone.
    in_span: Vec<bool>,
    points: Option<[Id; 2]>,
    selected: Option<Id>,
    /// By id: the letter of a fault's victim. Empty without a fault.
    letters: Vec<Option<char>>,
    /// The nodes that stand between exclamation marks.
    alarms: rustc_hash::FxHashSet<Node>,
    /// Where the victims are heading.
    pub headings: Vec<(Node, char)>,
    /// Whether to show the coming round's releases.
    pub released: bool,
}

impl Marks {
    pub fn new(timeline: &Timeline, span: Option<SpanId>, selected: Option<Id>) -> Marks {
        let size = timeline.structure().size();
        let mut marks =
            Marks { selected, released: timeline.position().is_half(), ..Marks::default() };
        if let Some(ids) = span.and_then(|span| timeline.spans().listed(span)) {
            marks.in_span = vec![false; size];
            ids.iter().for_each(|id| marks.in_span[id.index()] = true);
        }
        marks.points = span.and_then(|span| timeline.spans()[span].points);
        if let Some(misfit) = timeline.misfit() {
            marks.letters = vec![None; size];
            misfit.misplaced.iter().for_each(|id| marks.letters[id.index()] = Some('M'));
            marks
                .headings
                .extend(misfit.vacant.iter().flat_map(|body| body.nodes()).map(|node| (node, 'm')));
        }
        let Some(fault) = timeline.fault() else { return marks };
        marks.letters = vec![None; size];
        let mut letter = |ids: &[Id], letter: char| {
            ids.iter().for_each(|id| marks.letters[id.index()] = Some(letter))
        };
        match &fault.evidence {
            Evidence::Named(ids) => letter(ids, '?'),
            Evidence::Pieces { pieces, .. } => {
                pieces
                    .iter()
                    .enumerate()
                    .skip(1)
                    .for_each(|(k, piece)| letter(piece, describe::piece_letter(k)));
                marks.released = fault.half == Half::Release;
            }
            Evidence::Cycle(nodes) => marks.alarms.extend(nodes),
            Evidence::Shared { node, heading } => {
                for (&(id, body), name) in heading.iter().zip(['A', 'B']) {
                    letter(&[id], name);
                    marks.headings.extend(
                        body.nodes().map(|to| {
                            (to, if to == *node { 'X' } else { name.to_ascii_lowercase() })
                        }),
                    );
                }
                marks.alarms.insert(*node);
            }
            Evidence::Crossing(segments) => {
                for (segment, name) in segments.iter().zip(['A', 'B']) {
                    letter(&segment.slots.map(Slot::id), name);
                    marks.headings.extend(segment.after.map(|to| (to, name.to_ascii_lowercase())));
                }
            }
        }
        marks
    }

    pub fn letter(&self, id: Id) -> Option<char> {
        self.letters.get(id.index()).copied().flatten()
    }

    pub fn is_alarming(&self, node: Node) -> bool {
        !self.alarms.is_empty() && self.alarms.contains(&node)
    }

    pub(super) fn is_in_span(&self, id: Id) -> bool {
        self.in_span.get(id.index()) == Some(&true)
    }

    pub(super) fn is_selected(&self, id: Id) -> bool {
        self.selected == Some(id)
    }

    pub(super) fn is_point(&self, id: Id) -> bool {
        self.points.is_some_and(|points| points.contains(&id))
    }

    pub(super) fn glyph(&self, timeline: &Timeline, slot: Slot) -> (char, Style) {
        match self.letter(slot.id()) {
            Some(letter) => (letter, EVIDENCE),
            None => (node_glyph(timeline.structure(), slot), amoebot_style(timeline, slot.id())),
        }
    }

    /// The two characters around a node, if it has any.
    pub(super) fn brackets(
        &self,
        timeline: &Timeline,
        node: Node,
        id: Option<Id>,
    ) -> Option<([char; 2], Style)> {
        match id {
            Some(id) if self.is_selected(id) => Some((['[', ']'], STRONG.reversed())),
            _ if self.is_alarming(node) => Some((['!', '!'], EVIDENCE)),
            Some(id) if self.is_point(id) => Some((['{', '}'], amoebot_style(timeline, id))),
            Some(id) if self.is_in_span(id) => {
                Some((['(', ')'], amoebot_style(timeline, id).not_bold()))
            }
            _ => None,
        }
    }
}

/// Amoebots take the colour of their innermost rule or primitive.
pub(super) fn amoebot_style(timeline: &Timeline, id: Id) -> Style {
    timeline
        .active()
        .listing(id)
        .map_or(STRONG, |span| STRONG.fg(span_colour(&timeline.spans()[span].name)))
}
