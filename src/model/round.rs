//! What the scheduler asks for in one round.

use super::{Id, NodeName, Slot, Structure};
use rustc_hash::FxHashMap;

use crate::grid::{Dir, DirSet};

/// The releases and moves of one round. Names refer to the state before it.
///
/// ```
/// use amoebug::{Dir, Id, Round};
///
/// let first = Round::new().expand(1, Dir::NW).carry(2);
/// let second = Round::new().keep(0, Id(1).head()).keep(Id(1).tail(), 2).contract(1);
/// ```
//
// People name a bond by its two ends, and it is a fault if it does not exist. Our planners name
// it as the paper's amoebots do, by a port of one end, and need not know who is there.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Round {
    /// Whether only the bonds that are kept stay, rather than all. Releases come on top.
    pub(crate) keeps_only: bool,
    pub(crate) keep: Vec<[NodeName; 2]>,
    pub(crate) keep_ports: Vec<Ports>,
    pub(crate) release: Vec<[NodeName; 2]>,
    pub(crate) release_ports: Vec<Ports>,
    pub(crate) expand: Vec<Expansion>,
    /// Bonds carried by name, each with the index of its expansion, in that order.
    pub(crate) carry: Vec<(u32, NodeName)>,
    pub(crate) contract: Vec<Id>,
    pub(crate) handover: Vec<(Id, NodeName)>,
    pub(crate) anchor: Option<NodeName>,
    /// Why the call that this round stands for does not fit. The round is then illegal.
    pub(crate) refused: Option<String>,
}

/// Some ports of one node, in four bytes: plans hold millions of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Ports(u32);

impl Ports {
    pub fn new(slot: Slot, dirs: DirSet) -> Ports {
        Ports(slot.0 << 6 | u32::from(dirs.bits()))
    }

    pub fn slot(self) -> Slot {
        Slot(self.0 >> 6)
    }

    pub fn dirs(self) -> DirSet {
        DirSet::from_bits(self.0 as u8)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Expansion {
    pub id: Id,
    pub dir: Dir,
    /// The ports whose bonds, where there are any, go with the head.
    pub carry: DirSet,
}

/// Whether a list names a bond, from either end.
pub(crate) fn lists_bond(list: &[[NodeName; 2]], [a, b]: [NodeName; 2]) -> bool {
    list.iter().any(|&[c, d]| a.fits(c) && b.fits(d) || a.fits(d) && b.fits(c))
}

impl Round {
    /// A round in which all bonds stay and nothing moves.
    pub fn new() -> Round {
        Round::default()
    }

    /// Releases the bond between two nodes.
    #[must_use]
    pub fn release(mut self, a: impl Into<NodeName>, b: impl Into<NodeName>) -> Round {
        self.release.push([a.into(), b.into()]);
        self
    }

    /// Keeps the bond between two nodes. Once a round keeps any, it releases all others.
    #[must_use]
    pub fn keep(mut self, a: impl Into<NodeName>, b: impl Into<NodeName>) -> Round {
        self.keeps_only = true;
        self.keep.push([a.into(), b.into()]);
        self
    }

    /// Expands a contracted amoebot. A bond in direction `dir` goes with the new head.
    #[must_use]
    pub fn expand(mut self, id: impl Into<Id>, dir: Dir) -> Round {
        self.expand_carrying(id.into(), dir, DirSet::NONE);
        self
    }

    /// Makes the latest expansion take its bond to `node` along with its head.
    /// Without an expansion before it, the round is illegal.
    #[must_use]
    pub fn carry(mut self, node: impl Into<NodeName>) -> Round {
        match self.expand.len().checked_sub(1) {
            Some(latest) => self.carry.push((latest as u32, node.into())),
            None => self.refused = Some("`carry` comes before any `expand`".into()),
        }
        self
    }

    /// Contracts an expanded amoebot. Both ends keep their bonds.
    #[must_use]
    pub fn contract(mut self, id: impl Into<Id>) -> Round {
        self.contract.push(id.into());
        self
    }

    /// Lets the contracted amoebot `taker` take a node of an expanded one, as its head.
    #[must_use]
    pub fn handover(mut self, taker: impl Into<Id>, node: impl Into<NodeName>) -> Round {
        self.handover.push((taker.into(), node.into()));
        self
    }

    /// Sets the node that keeps its place on the grid. The default is the tail of amoebot 0.
    #[must_use]
    pub fn anchor(mut self, node: impl Into<NodeName>) -> Round {
        self.anchor = Some(node.into());
        self
    }

    /// Whether it releases the bond between two nodes, if there is one.
    pub fn releases(&self, a: impl Into<NodeName>, b: impl Into<NodeName>) -> bool {
        let bond = [a.into(), b.into()];
        lists_bond(&self.release, bond) || self.keeps_only && !lists_bond(&self.keep, bond)
    }

    /// Who expands, in which direction, and whose bonds it carries besides the one ahead.
    pub fn expansions(&self) -> impl Iterator<Item = (Id, Dir, Vec<NodeName>)> {
        let mut carried = self.carry.iter().peekable();
        self.expand.iter().zip(0..).map(move |(expansion, index)| {
            let own = std::iter::from_fn(|| carried.next_if(|(owner, _)| *owner == index));
            (expansion.id, expansion.dir, own.map(|&(_, name)| name).collect())
        })
    }

    /// Who contracts.
    pub fn contractions(&self) -> &[Id] {
        &self.contract
    }

    /// Each taker, and the node that it takes.
    pub fn handovers(&self) -> &[(Id, NodeName)] {
        &self.handover
    }

    pub(crate) fn refusal(why: String) -> Round {
        Round { refused: Some(why), ..Round::new() }
    }

    pub(crate) fn expand_carrying(&mut self, id: Id, dir: Dir, carry: DirSet) {
        self.expand.push(Expansion { id, dir, carry });
    }

    /// Keeps the bonds at these ports, in a round that `keeps_only`.
    pub(crate) fn hold(&mut self, slot: Slot, dirs: DirSet) {
        if !dirs.is_empty() {
            self.keep_ports.push(Ports::new(slot, dirs));
        }
    }

    /// Releases the bonds at these ports.
    pub(crate) fn let_go(&mut self, slot: Slot, dirs: DirSet) {
        if !dirs.is_empty() {
            self.release_ports.push(Ports::new(slot, dirs));
        }
    }

    /// Turns a round that names the ports to hold into one that leaves all other nodes alone: a bond
    /// of one of `slots` goes unless either of its ends holds it.
    pub(crate) fn release_unless_held(
        &mut self,
        structure: &Structure,
        slots: impl Iterator<Item = Slot>,
    ) {
        let mut held: FxHashMap<Slot, DirSet> = FxHashMap::default();
        for ports in std::mem::take(&mut self.keep_ports) {
            *held.entry(ports.slot()).or_default() |= ports.dirs();
        }
        let holds = |slot: Slot, dir: Dir| held.get(&slot).is_some_and(|ports| ports.has(dir));
        self.keeps_only = false;
        for slot in slots {
            let loose = structure
                .bonds_at(slot)
                .filter(|&(dir, other)| !holds(slot, dir) && !holds(other, -dir));
            self.let_go(slot, loose.map(|(dir, _)| dir).collect());
        }
    }

    /// Every amoebot that makes a move of its own.
    pub(crate) fn movers(&self) -> impl Iterator<Item = Id> {
        let expanding = self.expand.iter().map(|expansion| expansion.id);
        let handing = self.handover.iter().flat_map(|&(taker, node)| [taker, node.id]);
        expanding.chain(self.contract.iter().copied()).chain(handing)
    }

    /// Adds what another part of the structure does in the same round. The first anchor wins.
    pub(crate) fn join(&mut self, other: Round) {
        let before = self.expand.len() as u32;
        self.keeps_only |= other.keeps_only;
        self.keep.extend(other.keep);
        self.keep_ports.extend(other.keep_ports);
        self.release.extend(other.release);
        self.release_ports.extend(other.release_ports);
        self.expand.extend(other.expand);
        self.carry.extend(other.carry.into_iter().map(|(index, node)| (before + index, node)));
        self.contract.extend(other.contract);
        self.handover.extend(other.handover);
        self.anchor = self.anchor.or(other.anchor);
        self.refused = self.refused.take().or(other.refused);
    }

    /// Gives back spare capacity, before the round is stored for long.
    pub(crate) fn shrink(&mut self) {
        self.keep_ports.shrink_to_fit();
        self.release_ports.shrink_to_fit();
        self.expand.shrink_to_fit();
        self.contract.shrink_to_fit();
        self.handover.shrink_to_fit();
    }
}
