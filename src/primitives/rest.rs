//! The rest of the structure during a call. It hangs on the connection points, keeps the bonds that
//! it has at the start, and makes no others: parts that slide past each other must not stick.
//!
//! All this costs only what the call moves, however large the rest is. That takes rigid parts, which
//! can be told apart by how far they have been carried. Beside own rounds, `parts.rs` tells them apart.

use rustc_hash::{FxHashMap, FxHashSet};

use super::fit::Fitted;
use super::layout::{Layout, Role};
use super::parts::Parts;
use crate::grid::{DirSet, Offset};
use crate::model::{Body, Engine, Id, Round, Slot, Structure};

pub(super) struct Rest<'a> {
    roles: &'a FxHashMap<Id, Role>,
    /// Only if the rest makes moves of its own.
    parts: Option<Parts>,
    /// Each connection point, and the ports at which the rest and other points hang on it.
    loads: Vec<(Id, DirSet)>,
    /// The far ends of odd shears, which expand in the first round, and the ports that they carry.
    carrying: FxHashMap<Id, DirSet>,
    /// By id: how far it has been carried, or `None` for one with a role. Empty until any has been.
    drift: Vec<Option<Offset>>,
    drifted: Vec<Id>,
}

impl<'a> Rest<'a> {
    pub fn new(structure: &Structure, calls: &[Fitted], layout: &'a Layout) -> Rest<'a> {
        let roles = &layout.roles;
        let is_outside = |id: Id| roles.get(&id).is_none_or(|&role| role == Role::Point);
        let pair = |a: Id, b: Id| (a.min(b), a.max(b));
        let points = || calls.iter().filter_map(|call| call.points);
        // The bond between the two ends of one primitive is that primitive's to keep or release.
        let loose: FxHashSet<_> = points().map(|[a, b]| pair(a, b)).collect();
        let load = |id: Id| {
            let holds = |other: Slot| {
                is_outside(other.id())
                    && !loose.contains(&pair(id, other.id()))
                    && !layout.released.has(Slot::tail(id), other)
            };
            let held = structure.bonds_at(Slot::tail(id)).filter(|&(_, other)| holds(other));
            (id, held.map(|(dir, _)| dir).collect())
        };
        let carried = |call: &Fitted| {
            let [_, to] = call.points?;
            let &(_, Body { dir, .. }) =
                call.film.beats.first()?.bodies.iter().rfind(|(id, _)| *id == to)?;
            let (growth, node) = (dir?, structure.body(to).tail);
            let line = (call.cast[call.cast.len() - 2].1.tail - node).dir()?;
            // The tail would be in the way of a load that reaches behind it, so such a load stays on
            // the tail, and catches up when that contracts.
            let is_behind = structure.id_at(node + -growth).is_some_and(is_outside);
            Some((to, if is_behind { growth.into() } else { !(DirSet::from(line) | -growth) }))
        };
        let (loads, carrying) =
            (points().flatten().map(load).collect(), calls.iter().filter_map(carried).collect());
        let parts = layout.has_own_rounds.then(|| Parts::new(structure, layout));
        Rest { roles, parts, loads, carrying, drift: Vec::new(), drifted: Vec::new() }
    }

    /// Takes round number `index` of the calls, which names the ports that they hold, and returns it
    /// with the rest hanging on. The engine has just run the round before.
    pub fn hang_on(&mut self, engine: &Engine, mut round: Round, index: usize) -> Round {
        let structure = engine.structure();
        for &(id, at_first) in &self.loads {
            let ports = match &self.parts {
                Some(parts) if !structure.is_expanded(id) => {
                    parts.ports_of(structure, id, at_first)
                }
                _ => at_first,
            };
            let on_head =
                self.carrying.get(&id).filter(|_| index == 1).copied().unwrap_or_default();
            round.hold(Slot::tail(id), ports & !on_head);
            round.hold(Slot::head(id), ports & on_head);
        }
        for expansion in round.expand.iter_mut().filter(|_| index == 0) {
            expansion.carry |= self.carrying.get(&expansion.id).copied().unwrap_or_default();
        }
        round.release_unless_held(
            structure,
            self.roles.keys().flat_map(|&id| structure.named(id.into())),
        );
        if let Some(parts) = &self.parts {
            parts.keep_apart(structure, &mut round);
            return round;
        }
        if index > 0 {
            self.follow(engine);
        }
        // Two of the rest that touch were bonded at the start just if they have been carried alike.
        for &id in &self.drifted {
            for slot in structure.named(id.into()) {
                let is_new = |other: Slot| {
                    self.drift[other.id().index()]
                        .is_some_and(|way| Some(way) != self.drift[id.index()])
                };
                let new = structure.bonds_at(slot).filter(|&(_, other)| is_new(other));
                round.let_go(slot, new.map(|(dir, _)| dir).collect());
            }
        }
        round
    }

    /// Adds the engine's latest round to the drift.
    fn follow(&mut self, engine: &Engine) {
        for (id, shift) in engine.displaced() {
            if self.drift.is_empty() {
                if self.roles.contains_key(&id) {
                    continue;
                }
                self.drift = vec![Some(Offset::ZERO); engine.structure().size()];
                self.roles.keys().for_each(|id| self.drift[id.index()] = None);
            }
            if let Some(drift) = &mut self.drift[id.index()] {
                self.drifted.extend((*drift == Offset::ZERO).then_some(id));
                *drift += shift;
            }
        }
        self.drifted.retain(|id| self.drift[id.index()] != Some(Offset::ZERO));
    }
}
