//! What the debugger adds to the structure: colours, the selection, the latest moves, and evidence.

use ratatui::style::Style;
use rustc_hash::FxHashSet;

use crate::debugger::describe;
use crate::grid::{Node, Offset};
use crate::model::{Evidence, Half, Id, Slot, SpanId};
use crate::plan::Timeline;
use crate::view::camera::life;
use crate::view::scene::polygon::Polygon;
use crate::view::scene::running::Running;
use crate::view::theme::STRONG;

/// How an amoebot has come to where it is, in the round just done.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Arrival {
    #[default]
    Stayed,
    Carried,
    Moved,
}

/// What is singled out at one position. Making it costs O(n); asking it costs O(1).
#[derive(Clone, Default)]
pub(crate) struct Marks {
    pub(crate) running: Running,
    /// By id: whether it is in the selected span. Empty if that holds everyone.
    in_span: Vec<bool>,
    points: Option<[Id; 2]>,
    pub(crate) selected: Option<Id>,
    pub(crate) polygon: Option<Polygon>,
    /// The amoebots that hold the left and the right neighbour of the selected rule's column.
    pub(crate) joints: Option<[Id; 2]>,
    /// By id: its place on a spiral's path. Empty where no spiral is being worked on.
    pub(crate) path: Vec<u32>,
    /// By id. Empty in the middle of a round.
    arrivals: Vec<Arrival>,
    /// By id: the letter of a fault's victim. Empty without a fault.
    letters: Vec<Option<char>>,
    /// The nodes that stand between exclamation marks.
    alarms: FxHashSet<Node>,
    /// Where the victims are heading.
    pub headings: Vec<(Node, char)>,
    /// Whether to show the coming round's releases.
    pub released: bool,
}

impl Marks {
    pub fn new(timeline: &Timeline, span: Option<SpanId>, selected: Option<Id>) -> Marks {
        let (size, running) = (timeline.structure().size(), Running::new(timeline));
        let mut marks = Marks {
            running,
            selected,
            released: timeline.position().is_half(),
            ..Marks::default()
        };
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

    /// Notes who moves by itself in a round, and with `before` prepared for it, who is carried.
    pub(crate) fn note_arrivals(
        &mut self,
        timeline: &Timeline,
        before: Option<&Timeline>,
        held: Option<Id>,
    ) {
        let (record, done) = (&timeline.run().record, timeline.position().rounds_done());
        let Some(round) = done.checked_sub(1).and_then(|index| record.rounds.get(index)) else {
            return;
        };
        self.arrivals = vec![Arrival::Stayed; record.start.size()];
        if let Some(before) = before {
            let rest = life::rest(before, held);
            for id in before.structure().ids() {
                let way = before.engine().displacement(Slot::tail(id)).unwrap_or(rest) - rest;
                self.arrivals[id.index()] =
                    if way == Offset::ZERO { Arrival::Stayed } else { Arrival::Carried };
            }
        }
        round.movers().for_each(|id| self.arrivals[id.index()] = Arrival::Moved);
    }

    pub(crate) fn forget_evidence(&mut self) {
        (self.letters, self.headings) = Default::default();
    }

    pub(crate) fn arrival(&self, id: Id) -> Arrival {
        self.arrivals.get(id.index()).copied().unwrap_or_default()
    }

    pub(crate) fn has_arrivals(&self) -> bool {
        !self.arrivals.is_empty()
    }

    pub fn letter(&self, id: Id) -> Option<char> {
        self.letters.get(id.index()).copied().flatten()
    }

    pub fn is_alarming(&self, node: Node) -> bool {
        !self.alarms.is_empty() && self.alarms.contains(&node)
    }

    pub(crate) fn is_in_span(&self, id: Id) -> bool {
        self.in_span.get(id.index()) == Some(&true)
    }

    pub(crate) fn is_point(&self, id: Id) -> bool {
        self.polygon
            .map(|polygon| polygon.points)
            .or(self.points)
            .is_some_and(|points| points.contains(&id))
    }

    /// Whether a bond joins two windings of a spiral, and is no part of its path.
    pub(crate) fn is_off_the_path(&self, a: Id, b: Id) -> bool {
        !self.path.is_empty() && self.path[a.index()].abs_diff(self.path[b.index()]) > 1
    }

    /// Amoebots take the colour of their rule or primitive.
    pub(crate) fn style(&self, id: Id) -> Style {
        self.running.tint(id).map_or(STRONG, |(colour, _)| STRONG.fg(colour))
    }

    /// The two characters around a node, if it has any.
    pub(crate) fn brackets(&self, node: Node, id: Option<Id>) -> Option<[char; 2]> {
        match id {
            Some(_) if self.selected == id => Some(['[', ']']),
            _ if self.is_alarming(node) => Some(['!', '!']),
            Some(id) if self.is_point(id) => Some(['{', '}']),
            Some(id) if self.is_in_span(id) => Some(['(', ')']),
            _ => None,
        }
    }
}
