//! The second half of a round, as asked for: who makes which move, and whether they may.

use super::links::{Links, for_each_bond, unknown};
use super::{Checked, illegal};
use crate::grid::{Dir, DirSet, Offset};
use crate::model::tiles::{Board, Cell};
use crate::model::{End, Expansion, Half, Id, NodeName, Round, Slot, Structure};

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

/// The edges at `ports` move one step in `dir` against their node. That covers an expansion's
/// carried bonds, and the body of a contraction, seen from its tail. Handovers pull nothing.
#[derive(Clone, Copy)]
struct Pull {
    dir: Dir,
    ports: DirSet,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Movers {
    /// The tails of the amoebots that expand or contract.
    pub pulling: Board,
    /// The nodes that change hands.
    given: Board,
    /// The tails of all that move.
    claimed: Board,
}

#[derive(Clone, Default)]
pub(super) struct Moves {
    pub movers: Vec<Movers>,
    /// By tile and bit; meaningful at claimed nodes only, so it is never cleared.
    pulls: Vec<[Pull; 64]>,
    /// Each taker, the direction in which it takes, and the node that it gets.
    pub handovers: Vec<(Id, Dir, Slot)>,
}

impl Moves {
    pub fn clear(&mut self, structure: &Structure) {
        let tiles = structure.index.tiles.len();
        self.movers.clear();
        self.movers.resize(tiles, Movers::default());
        self.pulls.resize(tiles, [Pull { dir: Dir::E, ports: DirSet::NONE }; 64]);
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
            self.pulls[tail.tile()][tail.bit()] = Pull { dir, ports: DirSet::NONE };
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
    #[inline]
    fn claim(
        &mut self,
        structure: &Structure,
        id: Id,
        expanded: bool,
        verb: &str,
    ) -> Checked<Cell> {
        if id.index() < structure.size() && structure.is_expanded(id) == expanded {
            let tail = structure.cell(Slot::tail(id));
            let claimed = &mut self.movers[tail.tile()].claimed;
            if *claimed & tail.board() == 0 {
                *claimed |= tail.board();
                return Ok(tail);
            }
        }
        let why = match structure.get(id).map(|body| body.dir.is_some()) {
            None => unknown(structure, id.into()).unwrap_or_default(),
            Some(is) if is == expanded => "it already moves in this round".into(),
            Some(true) => "it is expanded".into(),
            Some(false) => "it is contracted".into(),
        };
        Err(illegal(structure, Half::Move, format!("amoebot {id} cannot {verb}: {why}"), &[id]))
    }

    fn set_pull(&mut self, tail: Cell, dir: Dir, ports: DirSet) {
        self.movers[tail.tile()].pulling |= tail.board();
        self.pulls[tail.tile()][tail.bit()] = Pull { dir, ports };
    }

    #[inline]
    pub fn pull(&self, cell: Cell, port: Dir) -> Offset {
        let pull = self.pulls[cell.tile()][cell.bit()];
        let pulling = self.movers[cell.tile()].pulling & cell.board() != 0;
        pull.dir * i32::from(pulling & pull.ports.has(port))
    }

    pub fn of(&self, structure: &Structure, id: Id) -> Option<Move> {
        let is = |slot, board: fn(&Movers) -> Board| {
            let cell = structure.cell(slot);
            self.movers.get(cell.tile()).is_some_and(|movers| board(movers) & cell.board() != 0)
        };
        let tail = structure.cell(Slot::tail(id));
        let pull = || self.pulls[tail.tile()][tail.bit()];
        match (is(Slot::tail(id), |m| m.pulling), structure.is_expanded(id)) {
            (true, false) => Some(Move::Expand { dir: pull().dir, carry: pull().ports }),
            (true, true) => Some(Move::Contract),
            (false, true) => [End::Tail, End::Head]
                .into_iter()
                .find(|&end| is(Slot::new(id, end), |m| m.given))
                .map(|end| Move::Give { end }),
            (false, false) => {
                // A claim alone may be that of the very move that was found illegal.
                let dir = is(Slot::tail(id), |m| m.claimed).then(|| pull().dir)?;
                let taken = structure.slot_at(structure.node(Slot::tail(id)) + dir)?;
                is(taken, |m| m.given).then_some(Move::Take { dir })
            }
        }
    }
}

/// The ports of the contracted `id` with a kept bond to `name`, and one such bond.
#[inline]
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
