//! Moves the amoebots to their new nodes. What stays where it is costs nothing here.

use super::moves::Moves;
use super::placement::Placement;
use crate::grid::{Dir, Node, Offset};
use crate::model::tiles::{Board, Cell, Holder, bits};
use crate::model::{Body, End, Round, Slot, Structure};

/// What a round takes off the grid, kept to put it down again or to undo the round.
#[derive(Clone, Default)]
pub(super) struct Journal {
    /// Who was displaced, from where, and how far.
    lifted: Vec<(Holder, Node, Offset)>,
    /// By tile: the heads of those that contract.
    heads: Vec<Board>,
}

impl Journal {
    pub fn moved(&self) -> usize {
        self.lifted.len()
    }

    /// Says whether every amoebot found its nodes free. If not, the structure is as it was.
    pub fn apply(
        &mut self,
        structure: &mut Structure,
        placement: &Placement,
        moves: &Moves,
        round: &Round,
    ) -> bool {
        self.lift(structure, placement, round);
        let mut displaced = self.lifted.iter();
        let fits = displaced.all(|&(holder, node, shift)| structure.put(node + shift, holder))
            && round.expand.iter().all(|expansion| {
                let head = structure.node(Slot::tail(expansion.id)) + expansion.dir;
                structure.put(head, Holder::new(Slot::head(expansion.id), Some(-expansion.dir)))
            });
        if fits {
            rename(structure, moves, round);
            structure.index.tidy();
        } else {
            self.undo(structure);
        }
        fits
    }

    fn lift(&mut self, structure: &mut Structure, placement: &Placement, round: &Round) {
        self.lifted.clear();
        self.heads.clear();
        self.heads.resize(structure.index.tiles.len(), 0);
        // A contraction's two ends are displaced onto one node, so the tail alone stands for it.
        for &id in &round.contract {
            let head = structure.cell(Slot::head(id));
            self.heads[head.tile()] |= head.board();
        }
        let index = &mut structure.index;
        for (number, &heads) in self.heads.iter().enumerate() {
            let (tile, mut gone) = (index.tiles[number], heads);
            for (block, shift) in placement.displaced(number) {
                for bit in bits(block & !heads) {
                    self.lifted.push((index.holder(Cell::new(number, bit)), tile.node(bit), shift));
                }
                gone |= block;
            }
            index.vacate(number, gone);
        }
    }

    /// Until `rename`, each tail's holder still tells the old body.
    fn undo(&self, structure: &mut Structure) {
        let tail_as_it_stands = |id| {
            let cell = structure.cell(Slot::tail(id));
            Body { tail: structure.index.node(cell), dir: structure.index.holder(cell).other_end() }
        };
        let mut bodies: Vec<Body> = structure.ids().map(tail_as_it_stands).collect();
        for &(holder, tail, _) in &self.lifted {
            if holder.slot().end() == End::Tail {
                bodies[holder.slot().id().index()] = Body { tail, dir: holder.other_end() };
            }
        }
        *structure = Structure::restore(&bodies);
    }
}

/// Gives the nodes of the amoebots that moved their new owners and ends.
fn rename(structure: &mut Structure, moves: &Moves, round: &Round) {
    let seat = |structure: &mut Structure, cell: Cell, slot: Slot, other_end: Option<Dir>| {
        structure.index.set(cell, Holder::new(slot, other_end));
        structure.cells[slot.index()] = cell;
    };
    for expansion in &round.expand {
        let tail = Slot::tail(expansion.id);
        seat(structure, structure.cell(tail), tail, Some(expansion.dir));
    }
    for &id in &round.contract {
        seat(structure, structure.cell(Slot::tail(id)), Slot::tail(id), None);
        structure.cells[Slot::head(id).index()] = Cell::NONE;
    }
    for &(taker, dir, given) in &moves.handovers {
        let giver = given.id();
        let left = structure.cell(Slot::new(giver, given.end().other()));
        seat(structure, structure.cell(Slot::tail(taker)), Slot::tail(taker), Some(dir));
        seat(structure, structure.cell(given), Slot::head(taker), Some(-dir));
        seat(structure, left, Slot::tail(giver), None);
        structure.cells[Slot::head(giver).index()] = Cell::NONE;
    }
}
