//! Moves the amoebots to their new nodes. What stays as it is costs nothing here.

use super::moves::Moves;
use super::placement::Placement;
use crate::grid::{Dir, Node, Offset};
use crate::model::tiles::{Board, Cell, Holder, bits};
use crate::model::{Body, End, Id, Round, Slot, Structure};

/// A node that is off the grid, because it is displaced or its amoebot expands or contracts.
#[derive(Clone, Copy)]
struct Lifted {
    before: Holder,
    after: Holder,
    from: Node,
    shift: Offset,
}

impl Lifted {
    /// The direction in which its amoebot expands.
    fn growth(&self) -> Option<Dir> {
        self.after.other_end().filter(|_| self.before.other_end().is_none())
    }
}

/// What a round takes off the grid, kept to put it down again or to undo the round.
#[derive(Clone, Default)]
pub(super) struct Journal {
    lifted: Vec<Lifted>,
    /// By tile: the heads of those that contract.
    heads: Vec<Board>,
}

impl Journal {
    pub fn moved(&self) -> usize {
        self.lifted.len()
    }

    pub fn displaced(&self) -> impl Iterator<Item = (Id, Offset)> {
        let tails = self.lifted.iter().filter(|lifted| lifted.before.slot().end() == End::Tail);
        tails
            .map(|tail| (tail.before.slot().id(), tail.shift))
            .filter(|&(_, way)| way != Offset::ZERO)
    }

    /// Says whether every amoebot found its nodes free. If not, the structure is as it was.
    pub fn apply(
        &mut self,
        structure: &mut Structure,
        placement: &Placement,
        moves: &Moves,
        round: &Round,
    ) -> bool {
        self.lift(structure, placement, moves, round);
        let fits = self.lifted.iter().all(|lifted| {
            let (node, head) = (lifted.from + lifted.shift, Slot::head(lifted.after.slot().id()));
            structure.put(node, lifted.after)
                && lifted
                    .growth()
                    .is_none_or(|dir| structure.put(node + dir, Holder::new(head, Some(-dir))))
        });
        if fits {
            structure.index.tidy();
            hand_over(structure, moves);
        } else {
            self.undo(structure);
        }
        fits
    }

    fn lift(
        &mut self,
        structure: &mut Structure,
        placement: &Placement,
        moves: &Moves,
        round: &Round,
    ) {
        let Structure { index, cells } = structure;
        self.lifted.clear();
        self.heads.clear();
        self.heads.resize(index.tiles.len(), 0);
        // A contraction's two ends are displaced onto one node, so the tail alone stands for it.
        for &id in &round.contract {
            let head = std::mem::replace(&mut cells[Slot::head(id).index()], Cell::NONE);
            self.heads[head.tile()] |= head.board();
        }
        for (number, (&heads, movers)) in self.heads.iter().zip(&moves.movers).enumerate() {
            let (tile, holders, pulling) =
                (index.tiles[number], index.holders_of(number), movers.pulling());
            let mut gone = heads;
            for (block, shift) in placement.blocks_of(number) {
                let leaving = if shift == Offset::ZERO { block & pulling } else { block & !heads };
                for bit in bits(leaving) {
                    let before = holders[bit];
                    let after = match (pulling >> bit & 1, before.other_end()) {
                        (0, _) => before,
                        (_, None) => Holder::new(before.slot(), Some(movers.dir(bit))),
                        (_, Some(_)) => Holder::new(before.slot(), None),
                    };
                    self.lifted.push(Lifted { before, after, from: tile.node(bit), shift });
                }
                gone |= leaving;
            }
            index.vacate(number, gone);
        }
    }

    /// A tail that was not lifted still tells its old body.
    fn undo(&self, structure: &mut Structure) {
        let as_it_stands = |id| {
            let cell = structure.cell(Slot::tail(id));
            Body { tail: structure.index.node(cell), dir: structure.index.holder(cell).other_end() }
        };
        let mut bodies: Vec<Body> = structure.ids().map(as_it_stands).collect();
        for &Lifted { before, from, .. } in &self.lifted {
            if before.slot().end() == End::Tail {
                bodies[before.slot().id().index()] = Body { tail: from, dir: before.other_end() };
            }
        }
        *structure = Structure::restore(&bodies);
    }
}

/// Gives the nodes of each handover their new owners and ends.
fn hand_over(structure: &mut Structure, moves: &Moves) {
    for &(taker, dir, given) in &moves.handovers {
        let giver = given.id();
        let seats = [
            (Slot::tail(taker), Holder::new(Slot::tail(taker), Some(dir))),
            (given, Holder::new(Slot::head(taker), Some(-dir))),
            (Slot::new(giver, given.end().other()), Holder::new(Slot::tail(giver), None)),
        ];
        for (cell, holder) in seats.map(|(slot, holder)| (structure.cell(slot), holder)) {
            structure.index.set(cell, holder);
            structure.cells[holder.slot().index()] = cell;
        }
        structure.cells[Slot::head(giver).index()] = Cell::NONE;
    }
}
