//! The parts of the rest, for a step in which the rest makes moves of its own.
//!
//! ```text
//!   a a             b b      Take the calls out, and the rest falls into parts. Within a part, bonds
//!    a F c c c T b b         form as in any round, and so they do with the connection points that
//!                            it hangs on. Two parts never stick to each other.
//! ```

use rustc_hash::FxHashSet;

use super::layout::{Layout, Role};
use crate::grid::DirSet;
use crate::model::{Id, Round, Slot, Structure};

/// A part goes by its first amoebot.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Part(Id);

pub(super) struct Parts {
    /// By id. An amoebot of a call is in none.
    of: Vec<Option<Part>>,
    /// Each connection point, with each part that hangs on it.
    hanging: FxHashSet<(Id, Part)>,
}

impl Parts {
    pub fn new(structure: &Structure, layout: &Layout) -> Parts {
        let mut parts = Parts { of: vec![None; structure.size()], hanging: FxHashSet::default() };
        for id in structure.ids() {
            if parts.of[id.index()].is_none() && !layout.roles.contains_key(&id) {
                parts.flood(structure, layout, id);
            }
        }
        parts
    }

    fn flood(&mut self, structure: &Structure, layout: &Layout, first: Id) {
        let (part, mut waiting) = (Part(first), vec![first]);
        self.of[first.index()] = Some(part);
        while let Some(id) = waiting.pop() {
            for slot in structure.named(id.into()) {
                for (_, far) in structure.bonds_at(slot) {
                    let other = far.id();
                    if layout.released.has(slot, far) || self.of[other.index()].is_some() {
                        continue;
                    }
                    match layout.roles.get(&other) {
                        Some(Role::Point) => _ = self.hanging.insert((other, part)),
                        Some(Role::Inner | Role::Tunnelling) => {}
                        None => {
                            self.of[other.index()] = Some(part);
                            waiting.push(other);
                        }
                    }
                }
            }
        }
    }

    /// The ports that a contracted connection point holds now, given those that it held at first.
    pub fn ports_of(&self, structure: &Structure, point: Id, at_first: DirSet) -> DirSet {
        let mut ports = DirSet::NONE;
        for (dir, other) in structure.bonds_at(Slot::tail(point)) {
            let is_held = match self.of[other.id().index()] {
                Some(part) => self.hanging.contains(&(point, part)),
                None => at_first.has(dir),
            };
            ports |= DirSet::when(is_held, dir);
        }
        ports
    }

    /// Releases the bonds between different parts.
    pub fn keep_apart(&self, structure: &Structure, round: &mut Round) {
        for slot in structure.slots() {
            let Some(own) = self.of[slot.id().index()] else { continue };
            let is_foreign =
                |other: Slot| self.of[other.id().index()].is_some_and(|part| part != own);
            let foreign = structure.bonds_at(slot).filter(|&(_, other)| is_foreign(other));
            round.let_go(slot, foreign.map(|(dir, _)| dir).collect());
        }
    }
}
