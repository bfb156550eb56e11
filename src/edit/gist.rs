//! Telling whether two rounds ask for the same.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::rounds::between;
use crate::model::{Id, NodeName, Round, Structure};

/// A digest of what a round asks for, whatever the order and the spelling of its lists.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Gist(u64);

impl Gist {
    pub fn of(round: &Round, state: &Structure) -> Gist {
        // `3` and `3t` are one node, unless amoebot 3 is expanded.
        let is_expanded = |id: Id| id.index() < state.size() && state.is_expanded(id);
        let node = |name: NodeName| (name.id, if is_expanded(name.id) { name.end } else { None });
        let mut gist = Gist(0);
        gist.add((round.keeps_only, &round.refused));
        for &[a, b] in round.keep.iter().chain(&round.release) {
            let mut meant = between(state, a, Some(b));
            if meant.is_empty() {
                meant.push([a, b]);
            }
            for [a, b] in meant {
                gist.add(("bond", node(a).min(node(b)), node(a).max(node(b))));
            }
        }
        for (id, dir, carried) in round.expansions() {
            gist.add(("expand", id, dir));
            for name in carried {
                gist.add(("carry", id, node(name)));
            }
        }
        for id in &round.contract {
            gist.add(("contract", id));
        }
        for &(id, name) in &round.handover {
            gist.add(("handover", id, node(name)));
        }
        gist
    }

    fn add(&mut self, request: impl Hash) {
        let mut hasher = DefaultHasher::new();
        request.hash(&mut hasher);
        self.0 = self.0.wrapping_add(hasher.finish());
    }
}
