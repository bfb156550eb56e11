//! The second half of a round, as asked for: who makes which move, and whether they may.

use super::links::{Links, for_each_bond, unknown};
use super::offsets::{Shift, pack, unpack};
use super::{Checked, illegal};
use crate::grid::{Dir, DirSet, Offset};
use crate::model::tiles::{Board, Cell, bits};
use crate::model::{End, Expansion, Fault, Half, Id, NodeName, Round, Slot, Structure};

/// An amoebot's own move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Move {
    /// `carry` holds the ports whose bonds go with the head.
    Expand {
        dir: Dir,
        carry: DirSet,
    },
    Contract,
    /// Takes the node in `dir` by handover.
    Take {
        dir: Dir,
    },
    /// Gives one end away by handover.
    Give {
        end: End,
    },
}

/// The moves in one tile.
#[derive(Clone, Copy)]
pub(super) struct Movers {
    /// By port: the nodes whose edge there moves one step against them. That covers an expansion's
    /// carried bonds, and the body of a contraction, seen from its tail. Handovers pull nothing.
    pub pulled: [Board; 6],
    /// The tails of all that move, and the nodes that change hands.
    claimed: Board,
    given: Board,
    /// By bit: the direction of the pull, or in which a node is taken.
    dirs: [Dir; 64],
}

impl Movers {
    const NONE: Movers = Movers { pulled: [0; 6], claimed: 0, given: 0, dirs: [Dir::E; 64] };

    #[inline]
    pub fn pull(&self, bit: usize, port: Dir) -> Shift {
        pack(self.dirs[bit % 64]) * (self.pulled[port as usize] >> (bit % 64) & 1) as Shift
    }

    /// The tails of those that expand or contract.
    pub fn pulling(&self) -> Board {
        self.pulled.iter().fold(0, |all, pulled| all | pulled)
    }

    pub fn dir(&self, bit: usize) -> Dir {
        self.dirs[bit]
    }

    fn ports(&self, bit: usize) -> DirSet {
        Dir::ALL.into_iter().filter(|&port| self.pull(bit, port) != 0).collect()
    }
}

#[derive(Clone, Default)]
pub(super) struct Moves {
    pub movers: Vec<Movers>,
    /// Each taker, the direction in which it takes, and the node that it gets.
    pub handovers: Vec<(Id, Dir, Slot)>,
}

impl Moves {
    pub fn clear(&mut self, structure: &Structure) {
        self.movers.truncate(structure.index.tiles.len());
        for movers in self.movers.iter_mut().filter(|movers| movers.claimed | movers.given != 0) {
            (movers.pulled, movers.claimed, movers.given) = ([0; 6], 0, 0);
        }
        self.movers.resize(structure.index.tiles.len(), Movers::NONE);
        self.handovers.clear();
    }

    /// Notes the round's moves, and returns its anchor.
    pub fn read(&mut self, structure: &Structure, links: &Links, round: &Round) -> Checked<Slot> {
        let mut carried = round.carry.iter().peekable();
        for (&Expansion { id, dir, mut carry }, index) in round.expand.iter().zip(0..) {
            let tail = self.claim(structure, id, false, "expand")?;
            while let Some(&(_, name)) = carried.next_if(|&&(owner, _)| owner == index) {
                carry |= kept_bonds(structure, links, id, name, "carry")?.0;
            }
            if carry.has(-dir) && links.joins(structure, tail, -dir) {
                let message =
                    format!("amoebot {id} expands {dir} and cannot carry the bond behind it");
                return Err(illegal(structure, Half::Move, message, &[id]));
            }
            self.set_pull(tail, dir, carry | dir);
        }
        for &id in &round.contract {
            let tail = self.claim(structure, id, true, "contract")?;
            if let Some(body) = structure.index.holder(tail).other_end() {
                self.set_pull(tail, -body, body.into());
            }
        }
        for &(taker, name) in &round.handover {
            let tail = self.claim(structure, taker, false, "take a node")?;
            self.claim(structure, name.id, true, "give a node away")?;
            let (ports, dir, given) = kept_bonds(structure, links, taker, name, "take")?;
            if ports != dir.into() {
                let message = format!(
                    "amoebot {taker} is bonded to both ends of {name}: write {name}t or {name}h"
                );
                return Err(illegal(structure, Half::Move, message, &[taker, name.id]));
            }
            let cell = structure.cell(given);
            self.movers[cell.tile()].given |= cell.board();
            self.set_pull(tail, dir, DirSet::NONE);
            self.handovers.push((taker, dir, given));
        }
        let anchor = round.anchor.unwrap_or(Id(0).into());
        structure.named(anchor).next().ok_or_else(|| {
            let why = unknown(structure, anchor).unwrap_or_default();
            illegal(
                structure,
                Half::Move,
                format!("{anchor} cannot be the anchor: {why}"),
                &[anchor.id],
            )
        })
    }

    /// Books an amoebot's one move of the round, and returns its tail.
    #[inline(always)]
    fn claim(
        &mut self,
        structure: &Structure,
        id: Id,
        expanded: bool,
        verb: &str,
    ) -> Checked<Cell> {
        if let Some([tail, head]) = structure.cells_of(id)
            && (head != Cell::NONE) == expanded
            && let claimed = &mut self.movers[tail.tile()].claimed
            && *claimed & tail.board() == 0
        {
            *claimed |= tail.board();
            return Ok(tail);
        }
        Err(unfit(structure, id, expanded, verb))
    }

    #[inline]
    fn set_pull(&mut self, tail: Cell, dir: Dir, ports: DirSet) {
        let movers = &mut self.movers[tail.tile()];
        movers.dirs[tail.bit()] = dir;
        bits(ports.bits().into()).for_each(|port| movers.pulled[port] |= tail.board());
    }

    pub fn pull(&self, cell: Cell, port: Dir) -> Offset {
        unpack(self.movers[cell.tile()].pull(cell.bit(), port))
    }

    pub fn of(&self, structure: &Structure, id: Id) -> Option<Move> {
        let is_given = |slot| {
            let cell = structure.cell(slot);
            self.movers[cell.tile()].given & cell.board() != 0
        };
        let tail = structure.cell(Slot::tail(id));
        let movers = Some(&self.movers[tail.tile()]).filter(|m| m.claimed & tail.board() != 0)?;
        let (dir, carry) = (movers.dirs[tail.bit()], movers.ports(tail.bit()));
        // A claim alone may be that of the very move that was found illegal.
        match (carry.is_empty(), structure.is_expanded(id)) {
            (false, false) => Some(Move::Expand { dir, carry }),
            (false, true) => Some(Move::Contract),
            (true, true) => [End::Tail, End::Head]
                .into_iter()
                .find(|&end| is_given(Slot::new(id, end)))
                .map(|end| Move::Give { end }),
            (true, false) => {
                let taken = structure.slot_at(structure.node(Slot::tail(id)) + dir)?;
                is_given(taken).then_some(Move::Take { dir })
            }
        }
    }
}

#[cold]
fn unfit(structure: &Structure, id: Id, expanded: bool, verb: &str) -> Box<Fault> {
    let why = match structure.get(id).map(|body| body.dir.is_some()) {
        None => unknown(structure, id.into()).unwrap_or_default(),
        Some(is) if is == expanded => "it already moves in this round".into(),
        Some(true) => "it is expanded".into(),
        Some(false) => "it is contracted".into(),
    };
    illegal(structure, Half::Move, format!("amoebot {id} cannot {verb}: {why}"), &[id])
}

/// The ports of the contracted `id` with a kept bond to `name`, and one such bond.
#[inline(always)]
fn kept_bonds(
    structure: &Structure,
    links: &Links,
    id: Id,
    name: NodeName,
    verb: &str,
) -> Checked<(DirSet, Dir, Slot)> {
    let (mut ports, mut kept, mut exists) = (DirSet::NONE, None, false);
    for_each_bond(structure, id.into(), name, |own, dir, other| {
        exists = true;
        if links.joins(structure, structure.cell(own), dir) {
            ports |= dir;
            kept = Some((dir, other));
        }
    });
    let (dir, other) = kept.ok_or_else(|| {
        let why = if exists { "their bond is released" } else { "they have no bond" };
        let why = unknown(structure, name).unwrap_or(why.into());
        illegal(
            structure,
            Half::Move,
            format!("amoebot {id} cannot {verb} {name}: {why}"),
            &[id, name.id],
        )
    })?;
    Ok((ports, dir, other))
}
