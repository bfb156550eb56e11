//! What is singled out because it is wrong: the evidence of a fault, how a target is missed, or
//! what differs in a review.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::debugger::describe;
use crate::grid::Node;
use crate::model::{Evidence, Fault, Id, Misfit, Slot};
use crate::plan::Timeline;

#[derive(Clone, Default)]
pub(crate) struct Alarms {
    /// The letters that the words give to the victims.
    letters: FxHashMap<Id, char>,
    /// Where the victims are heading, or are wanted.
    pub headings: Vec<(Node, char)>,
    pub nodes: FxHashSet<Node>,
    /// Each bond by its two nodes, the lesser first.
    bonds: FxHashSet<[Node; 2]>,
}

impl Alarms {
    pub fn of(timeline: &Timeline) -> Alarms {
        let mut alarms = Alarms::default();
        if let Some(misfit) = timeline.misfit() {
            alarms.add_misfit(misfit);
        }
        if let Some(fault) = timeline.fault() {
            alarms.add_fault(fault);
        }
        alarms
    }

    /// For what one side of a review has and the other has not.
    pub fn of_differences(nodes: &[Node], bonds: &[[Node; 2]]) -> Alarms {
        let mut alarms = Alarms { nodes: nodes.iter().copied().collect(), ..Alarms::default() };
        for &[a, b] in bonds {
            alarms.add_bond(a, b);
        }
        alarms
    }

    fn add_misfit(&mut self, misfit: &Misfit) {
        self.add_letter(&misfit.misplaced, 'M');
        for body in &misfit.vacant {
            self.headings.extend(body.nodes().map(|node| (node, 'm')));
        }
    }

    fn add_fault(&mut self, fault: &Fault) {
        match &fault.evidence {
            Evidence::Named(ids) => self.add_letter(ids, '?'),
            Evidence::Pieces { pieces, .. } => {
                for (index, piece) in pieces.iter().enumerate().skip(1) {
                    self.add_letter(piece, describe::piece_letter(index));
                }
            }
            Evidence::Cycle(nodes) => {
                self.nodes.extend(nodes);
                for (&node, &next) in nodes.iter().zip(nodes.iter().cycle().skip(1)) {
                    self.add_bond(node, next);
                }
            }
            Evidence::Shared { node: shared, heading } => {
                for (&(id, body), letter) in heading.iter().zip(['A', 'B']) {
                    self.add_letter(&[id], letter);
                    for node in body.nodes() {
                        let letter =
                            if node == *shared { 'X' } else { letter.to_ascii_lowercase() };
                        self.headings.push((node, letter));
                    }
                }
                self.nodes.insert(*shared);
            }
            Evidence::Crossing(segments) => {
                for (segment, letter) in segments.iter().zip(['A', 'B']) {
                    self.add_letter(&segment.slots.map(Slot::id), letter);
                    self.headings.extend(segment.after.map(|to| (to, letter.to_ascii_lowercase())));
                }
            }
        }
    }

    fn add_letter(&mut self, ids: &[Id], letter: char) {
        self.letters.extend(ids.iter().map(|&id| (id, letter)));
    }

    fn add_bond(&mut self, a: Node, b: Node) {
        self.bonds.insert([a.min(b), a.max(b)]);
    }

    pub fn is_empty(&self) -> bool {
        self.letters.is_empty() && self.nodes.is_empty()
    }

    pub fn letter(&self, id: Id) -> Option<char> {
        self.letters.get(&id).copied()
    }

    pub fn has_bond(&self, a: Node, b: Node) -> bool {
        self.bonds.contains(&[a.min(b), a.max(b)])
    }

    /// Whether an amoebot on one of its nodes is singled out.
    pub fn has(&self, id: Id, node: Node) -> bool {
        self.letters.contains_key(&id) || self.nodes.contains(&node)
    }
}
