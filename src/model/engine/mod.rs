//! Carries out rounds, and checks each in full. It trusts no planner.
//!
//! A round passes through three stages, none of which changes the structure if it finds a fault:
//! [`links`] applies the releases, [`moves`] and [`placement`] find where everything goes, and
//! [`commit`] puts it there. They only detect faults, quickly; [`evidence`] then explains them.

mod commit;
mod evidence;
mod links;
pub(crate) mod mending;
mod moves;
mod nearby;
mod offsets;
mod placement;
mod swept;

pub(crate) use moves::Move;
pub(crate) use offsets::Offsets;
pub(crate) use swept::Segment;

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::{
    Body, Causes, Checkpoint, End, Evidence, Fault, Half, Id, NodeName, Round, Slot, Structure,
};
use crate::grid::{Dir, DirSet, Offset};
use crate::text::some_of;
use commit::Journal;
use links::Links;
use moves::Moves;
use placement::Placement;

/// A structure, and the buffers that its rounds reuse.
#[derive(Clone)]
pub(crate) struct Engine {
    structure: Structure,
    links: Links,
    moves: Moves,
    placement: Placement,
    journal: Journal,
}

type Checked<T = ()> = Result<T, Box<Fault>>;

impl Engine {
    pub fn new(structure: Structure) -> Engine {
        let (links, moves, placement, journal) = Default::default();
        Engine { structure, links, moves, placement, journal }
    }

    /// Starts over from another state, and keeps the buffers.
    pub fn reset(&mut self, structure: Structure) {
        self.structure = structure;
    }

    /// Likewise from a checkpoint of the same amoebots.
    pub fn restore(&mut self, checkpoint: &Checkpoint) {
        checkpoint.restore(&mut self.structure);
    }

    pub fn structure(&self) -> &Structure {
        &self.structure
    }

    pub fn into_structure(self) -> Structure {
        self.structure
    }

    /// Runs a whole round. After a fault the structure is as it was.
    pub fn step(&mut self, round: &Round, swept: bool) -> Checked {
        self.prepare(round)?;
        if swept && let Some(pair) = swept::crossing(self) {
            // The way only counts where the end is sound.
            return Err(evidence::overlap(self).unwrap_or_else(|| evidence::crossing(self, pair)));
        }
        self.commit(round)
    }

    /// Releases the bonds and works out the moves, without making them. [`Engine::stays`] then
    /// answers even if this fails; what else does depends on how far it got.
    pub fn prepare(&mut self, round: &Round) -> Checked {
        self.read_releases(round)?;
        let legal = self.read_moves(round);
        // One search serves both halves, so the faults are put in their order afterwards.
        let outcome = self.placement.solve(&self.structure, &self.links, &self.moves);
        if !outcome.connected {
            return Err(evidence::disconnection(self));
        }
        let anchor = legal?;
        if !outcome.consistent {
            return Err(evidence::open_cycle(self));
        }
        self.placement.pin(self.structure.cell(anchor));
        Ok(())
    }

    /// The first part of [`Engine::prepare`]: which bonds stay, and who makes which move. Returns
    /// the anchor.
    pub fn read(&mut self, round: &Round) -> Checked<Slot> {
        self.read_releases(round)?;
        self.read_moves(round)
    }

    fn read_releases(&mut self, round: &Round) -> Checked {
        self.placement.forget();
        self.moves.clear(&self.structure);
        self.links.release(&self.structure, round)
    }

    fn read_moves(&mut self, round: &Round) -> Checked<Slot> {
        self.moves.read(&self.structure, &self.links, round)
    }

    /// Runs a round that has been read, and is known to be sound.
    pub fn carry_out(&mut self, round: &Round, anchor: Slot) -> Checked {
        self.placement.solve(&self.structure, &self.links, &self.moves);
        self.placement.pin(self.structure.cell(anchor));
        self.commit(round)
    }

    /// Makes the moves of the round that was prepared.
    pub fn commit(&mut self, round: &Round) -> Checked {
        if self.journal.apply(&mut self.structure, &self.placement, &self.moves, round) {
            return Ok(());
        }
        self.prepare(round)?;
        Err(evidence::overlap(self).expect("a node was taken twice"))
    }

    /// Adds the cure to a structural fault of the prepared round. This costs many times a round.
    pub fn prescribe(&self, round: &Round, fault: &mut Fault) {
        let Evidence::Cycle(cycle) = &fault.evidence else { return };
        fault.releases = mending::releases(self, round, cycle).unwrap_or_default();
        fault.message += &match fault.releases.len() {
            0 => "; no release would close it, so change a move or what it carries".into(),
            _ => format!("; releasing {} would close all cycles", bonds(&fault.releases, 6)),
        };
    }

    /// Whether the bond or body from a node in a direction stays in the prepared round.
    pub fn stays(&self, slot: Slot, dir: Dir) -> bool {
        self.links.joins(&self.structure, self.structure.cell(slot), dir)
    }

    /// The directions of a node's bonds and body that stay in the prepared round.
    pub fn staying(&self, slot: Slot) -> DirSet {
        Dir::ALL.into_iter().filter(|&dir| self.stays(slot, dir)).collect()
    }

    /// Roughly what the latest round has cost, in units of one node moved.
    pub fn effort(&self) -> usize {
        let handovers = self.moves.handovers.len();
        2 * self.structure.index.tiles.len()
            + self.placement.blocks()
            + self.journal.moved()
            + handovers
    }

    /// The amoebots whose tails the latest round has pushed or pulled, and how far.
    pub fn displaced(&self) -> impl Iterator<Item = (Id, Offset)> {
        self.journal.displaced()
    }

    /// The displacement of the larger part of the structure in the prepared round. The anchor's part
    /// stands unless another has most of the nodes, or is half as large again.
    pub fn rest(&self) -> Offset {
        let mut sizes: FxHashMap<Offset, usize> = FxHashMap::default();
        for (size, way) in self.placement.parts() {
            *sizes.entry(way).or_default() += size;
        }
        let (all, anchors) =
            (sizes.values().sum::<usize>(), sizes.get(&Offset::ZERO).copied().unwrap_or(0));
        let largest = sizes
            .into_iter()
            .max_by_key(|&(way, size)| (size, Reverse((way.length(), way.x, way.y))));
        largest
            .filter(|&(_, size)| 2 * size > all || 2 * size > 3 * anchors)
            .map_or(Offset::ZERO, |(way, _)| way)
    }

    /// The movers between the prepared round's anchor and a node, each with what it adds to that
    /// node's displacement.
    pub fn pushers(&self, round: &Round, slot: Slot) -> Vec<(Id, Offset)> {
        let anchor = self.structure.named(round.anchor.unwrap_or(Id(0).into())).next();
        anchor.map_or(Vec::new(), |anchor| evidence::pullers_between(self, [anchor, slot]))
    }

    /// How many bonds the prepared round releases.
    pub fn released(&self) -> usize {
        self.links.released(&self.structure)
    }

    /// An amoebot's own move in the prepared round.
    pub fn move_of(&self, id: Id) -> Option<Move> {
        self.moves.of(&self.structure, id)
    }

    /// How far a node is pushed or pulled in the prepared round, if its moves have a placement.
    pub fn displacement(&self, slot: Slot) -> Option<Offset> {
        self.placement.displacement(self.structure.cell(slot))
    }

    /// Where an amoebot ends in the prepared round, if its moves have a placement.
    pub fn heading(&self, id: Id) -> Option<Body> {
        let after = |end| {
            let slot = Slot::new(id, end);
            Some(self.structure.node(slot) + self.displacement(slot)?)
        };
        Some(match self.move_of(id) {
            None => Body { tail: after(End::Tail)?, dir: self.structure.body(id).dir },
            Some(Move::Expand { dir, .. } | Move::Take { dir }) => {
                Body::expanded(after(End::Tail)?, dir)
            }
            Some(Move::Contract) => Body::contracted(after(End::Tail)?),
            Some(Move::Give { end }) => Body::contracted(after(end.other())?),
        })
    }

    /// How far the bond or body at a port moves against the node that it starts from.
    fn pull(&self, slot: Slot, port: Dir) -> Offset {
        self.moves.pull(self.structure.cell(slot), port)
    }
}

/// The connected pieces of a would-be structure, largest first; none if it is in one piece.
pub(super) fn pieces_of(structure: &Structure) -> Vec<Vec<Id>> {
    let (mut links, mut moves, mut placement) = <(Links, Moves, Placement)>::default();
    links.release(structure, &Round::new()).expect("the empty round names no bond");
    moves.clear(structure);
    if placement.solve(structure, &links, &moves).connected {
        return Vec::new();
    }
    placement.pieces(structure)
}

/// Like `0-1t, 2-3 and 4 more`.
pub(crate) fn bonds(bonds: &[[NodeName; 2]], most: usize) -> String {
    some_of(bonds.iter().map(|[a, b]| format!("{a}-{b}")), most)
}

fn illegal(structure: &Structure, half: Half, message: String, named: &[Id]) -> Box<Fault> {
    let known: Vec<Id> = named.iter().copied().filter(|id| id.index() < structure.size()).collect();
    let (evidence, causes) = (Evidence::Named(known.clone()), Causes::Named(known.clone()));
    Fault::new(half, message, evidence, known, causes)
}
