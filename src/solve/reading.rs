//! From a model of the clauses to a round for the engine.

use super::formula::{Formula, Lit};
use super::round::{Moves, edge};
use crate::grid::{Dir, DirSet, Node, Offset};
use crate::model::{Round, Slot, Structure};

/// One round of a model, on the engine's state before it.
pub(super) struct Reading<'a> {
    pub formula: &'a Formula,
    pub moves: &'a Moves,
    pub state: &'a Structure,
    pub ways: &'a [Offset],
    /// Two that expand side by side can keep their bond at either end. In motion, that may matter.
    pub prefers_heads: &'a dyn Fn(Node, Dir) -> Lit,
}

impl Reading<'_> {
    fn image(&self, slot: Slot) -> Node {
        let node = self.state.node(slot);
        let mut images = self.ways.iter().map(|&way| node + way);
        images
            .find(|&image| self.formula.holds(self.moves.to.get((node, image))))
            .expect("it has one")
    }

    fn growth(&self, node: Node) -> Option<Dir> {
        Dir::FORWARD
            .into_iter()
            .find(|&dir| self.formula.holds(self.moves.expands.get((node, dir))))
    }

    /// The bonds of a node that stay.
    fn kept(&self, slot: Slot) -> impl Iterator<Item = (Dir, Slot)> {
        let is_rigid = move |&(dir, _): &(Dir, Slot)| {
            self.formula.holds(self.moves.rigid.get(edge(self.state.node(slot), dir)))
        };
        self.state.bonds_at(slot).filter(is_rigid)
    }

    /// The ports of an expanding node whose bonds end on the node beyond its image.
    fn beyond(&self, slot: Slot, growth: Dir) -> DirSet {
        let (node, image) = (self.state.node(slot), self.image(slot));
        let is_beyond = |&dir: &Dir| {
            let fits =
                |place: Node| self.formula.holds(self.moves.covers.get((node + dir, place + dir)));
            let (low, forward) = edge(node, dir);
            fits(image + growth)
                && (!fits(image) || self.formula.holds((self.prefers_heads)(low, forward)))
        };
        self.kept(slot).map(|(dir, _)| dir).filter(is_beyond).collect()
    }

    pub fn round(&self) -> Round {
        let (state, holds) = (self.state, |lit| self.formula.holds(lit));
        let mut round = Round::new();
        for slot in state.slots() {
            let (id, node) = (slot.id(), self.state.node(slot));
            let kept: DirSet = self.kept(slot).map(|(dir, _)| dir).collect();
            let bonds = state.bonds_at(slot).map(|(dir, _)| dir);
            round.let_go(slot, bonds.filter(|&dir| !kept.has(dir)).collect());
            if let Some(growth) = self.growth(node) {
                // Either node can be the tail. It looks best as the one that stays in its place.
                let (beyond, image) = (self.beyond(slot, growth), self.image(slot));
                let load = beyond.iter().count();
                if image != node && (image + growth == node || 2 * load > kept.iter().count()) {
                    round.expand_carrying(id, -growth, kept & !beyond);
                } else {
                    round.expand_carrying(id, growth, beyond);
                }
            }
            if Dir::FORWARD.into_iter().any(|dir| holds(self.moves.contracts.get((node, dir)))) {
                round.contract.push(id);
            }
            let taken =
                state.bonds_at(slot).find(|&(dir, _)| holds(self.moves.takes.get((node, dir))));
            round.handover.extend(taken.map(|(_, other)| (id, other.into())));
        }
        round
    }

    /// All that decides how the bond or body between two nodes moves, as it is in the model.
    pub fn motion(&self, ends: [Slot; 2]) -> Vec<Lit> {
        let mut lits = Vec::new();
        for (slot, node) in ends.map(|slot| (slot, self.state.node(slot))) {
            lits.push(self.moves.to.get((node, self.image(slot))));
            lits.extend(Dir::FORWARD.map(|dir| self.moves.expands.get((node, dir))));
        }
        if let Some(dir) = (self.state.node(ends[1]) - self.state.node(ends[0])).dir() {
            let (node, dir) = edge(self.state.node(ends[0]), dir);
            lits.extend([self.moves.links.get((node, dir)), (self.prefers_heads)(node, dir)]);
        }
        lits.into_iter().map(|lit| if self.formula.holds(lit) { lit } else { !lit }).collect()
    }
}
