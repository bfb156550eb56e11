//! The cure for a structural fault: releases after which every cycle closes.
//!
//! Take the edges one by one, and let each stay unless it contradicts those before it. What stays
//! is connected and consistent in any order, so the orders differ only in how much they release.

use rustc_hash::{FxHashMap, FxHashSet};

use super::offsets::{Offsets, Shift, pack_offset};
use super::{Engine, Move};
use crate::grid::{Dir, Node, Offset};
use crate::model::{End, Expansion, Id, NodeName, Round, Slot, lists_bond};

/// How many bonds of the cycle are each tried as the one to go.
const TRIES: usize = 8;

/// How many edges are looked at in all, in orders taken by chance.
const EFFORT: usize = 30_000;

#[derive(Clone, Copy)]
struct Edge {
    ends: [Slot; 2],
    /// How much further the second end is displaced than the first.
    pull: Shift,
    /// A body, or a bond that a move names. Releasing that would make the move illegal.
    is_needed: bool,
    /// The triangles beside it that cannot close, less those that can.
    strain: i8,
}

/// Few releases that close all cycles of the prepared round, and if possible leave it sound.
/// There are none if a cycle runs through bodies and needed bonds alone.
pub(crate) fn releases(
    engine: &Engine,
    round: &Round,
    cycle: &[Node],
) -> Option<Vec<[NodeName; 2]>> {
    let options = options(engine, round, cycle, |_| true);
    options.iter().find(|bonds| is_sound_without(engine, round, bonds)).or(options.first()).cloned()
}

/// Some ways to close all cycles of the prepared round, the shortest first. Each releases only
/// bonds between amoebots that `may_part`.
pub(crate) fn options(
    engine: &Engine,
    round: &Round,
    cycle: &[Node],
    may_part: impl Fn([Id; 2]) -> bool,
) -> Vec<Vec<[NodeName; 2]>> {
    let (structure, mut edges) = (&engine.structure, edges(engine, round));
    for edge in &mut edges {
        edge.is_needed |= !may_part(edge.ends.map(Slot::id));
    }
    let slot = |k: usize| structure.slot_at(cycle[k % cycle.len()]);
    let on_the_cycle = (0..cycle.len()).filter_map(|k| Some([slot(k)?, slot(k + 1)?]));
    let (mut options, rank) = (Vec::new(), ranking(engine, round));
    let mut gentle = edges.clone();
    gentle.sort_by_cached_key(|edge| rank(edge, End::Tail));
    options.extend(contradictions(&gentle, structure.size(), None));
    // The needed edges contradict each other, in any order.
    if options.is_empty() {
        return Vec::new();
    }
    for pulled_first in [true, false] {
        edges.sort_by_key(|edge| (!edge.is_needed, edge.strain, (edge.pull == 0) == pulled_first));
        options.extend(contradictions(&edges, structure.size(), None));
    }
    let tries = on_the_cycle.take(TRIES);
    options.extend(tries.filter_map(|last| contradictions(&edges, structure.size(), Some(last))));
    options.sort_by_key(Vec::len);
    let named = |bonds: Vec<[Slot; 2]>| -> Vec<[NodeName; 2]> {
        bonds.iter().map(|bond| bond.map(|slot| structure.name(slot))).collect()
    };
    options.into_iter().map(named).collect()
}

/// Whether the prepared round has no fault once some more bonds are released.
pub(crate) fn is_sound_without(engine: &Engine, round: &Round, bonds: &[[NodeName; 2]]) -> bool {
    let mut mended = round.clone();
    mended.release.extend(bonds);
    Engine::new(engine.structure.clone()).step(&mended, false).is_ok()
}

/// Releases that close all cycles of the prepared round and, if they can, leave it sound and few
/// amoebots displaced against the others. None of them is among the bonds that are `kept`.
/// `chance` gives numbers for trying further orders.
pub(crate) fn gentle_releases(
    engine: &Engine,
    round: &Round,
    kept: &[[NodeName; 2]],
    mut chance: impl FnMut() -> u64,
) -> Option<Vec<[NodeName; 2]>> {
    let (structure, mut edges) = (&engine.structure, edges(engine, round));
    let is_kept = |&bond: &[NodeName; 2]| lists_bond(kept, bond);
    for edge in &mut edges {
        edge.is_needed |= is_kept(&edge.ends.map(NodeName::from));
    }
    let rank = ranking(engine, round);
    let name = |bonds: Vec<[Slot; 2]>| -> Vec<[NodeName; 2]> {
        bonds.iter().map(|bond| bond.map(|slot| structure.name(slot))).collect()
    };
    let mut options = Vec::new();
    for leaving in [End::Tail, End::Head] {
        edges.sort_by_cached_key(|edge| rank(edge, leaving));
        options.push(name(contradictions(&edges, structure.size(), None)?));
    }
    options.extend(releases(engine, round, &[]).filter(|bonds| !bonds.iter().any(is_kept)));
    for ranks in (0..(EFFORT / edges.len().max(1)).min(600)).map(|k| k as u8 % 3) {
        edges.sort_by_cached_key(|edge| (rank(edge, End::Tail).min(ranks + 1), chance()));
        options.extend(contradictions(&edges, structure.size(), None).map(name));
    }
    let mut scratch = Engine::new(structure.clone());
    options.into_iter().min_by_key(|bonds| {
        let mut mended = round.clone();
        mended.release.extend(bonds);
        scratch.reset(structure.clone());
        let displaced = scratch.prepare(&mended).ok().map(|()| displaced(&scratch));
        (displaced.is_none() || scratch.commit(&mended).is_err(), displaced)
    })
}

/// An order of edges in which what need not move is tied together first, so that the movers must
/// come loose from it. They do so at the end that is `leaving`, if they can choose.
fn ranking(engine: &Engine, round: &Round) -> impl Fn(&Edge, End) -> u8 {
    let (structure, pushed) = (&engine.structure, pushed(engine, round));
    let movers: FxHashSet<Id> = round.movers().collect();
    move |edge, leaving| {
        let [a, b] = edge.ends;
        let is_leaving = |slot: Slot| movers.contains(&slot.id()) && slot.end() == leaving;
        let is_in_line = pushed.get(&a.id()).or(pushed.get(&b.id())).is_some_and(|dir| {
            let step = (structure.node(b) - structure.node(a)).dir();
            edge.ends.iter().all(|end| pushed.contains_key(&end.id()))
                && step.is_some_and(|step| step.axis() == dir.axis())
        });
        match edge.ends.map(|end| pushed.contains_key(&end.id()) || movers.contains(&end.id())) {
            _ if edge.is_needed => 0,
            _ if is_in_line => 1,
            [false, false] => 2,
            _ if edge.pull == 0 && !is_leaving(a) && !is_leaving(b) => 3,
            _ => 4,
        }
    }
}

/// The expanding amoebots and those in the line ahead of each, with the direction of the push.
fn pushed(engine: &Engine, round: &Round) -> FxHashMap<Id, Dir> {
    let (structure, mut pushed) = (&engine.structure, FxHashMap::default());
    for &Expansion { id, dir, .. } in &round.expand {
        let line = std::iter::successors(Some(structure.body(id).tail), |&node| Some(node + dir));
        let ids = line.map_while(|node| structure.id_at(node));
        let fresh: Vec<Id> = ids.take_while(|id| pushed.get(id) != Some(&dir)).collect();
        pushed.extend(fresh.into_iter().map(|id| (id, dir)));
    }
    pushed
}

/// How many amoebots of the prepared round have no end in the largest part that stays together.
fn displaced(engine: &Engine) -> usize {
    let mut parts: FxHashMap<Offset, usize> = FxHashMap::default();
    for id in engine.structure.ids() {
        let way = |slot| engine.structure.has_slot(slot).then(|| engine.displacement(slot))?;
        let [tail, head] = [Slot::tail(id), Slot::head(id)].map(way);
        let ways = tail.into_iter().chain(head.filter(|_| head != tail));
        ways.for_each(|way| *parts.entry(way).or_default() += 1);
    }
    engine.structure.size() - parts.into_values().max().unwrap_or(0)
}

/// The edges that contradict earlier ones, with `last` put off to the end.
fn contradictions(edges: &[Edge], size: usize, last: Option<[Slot; 2]>) -> Option<Vec<[Slot; 2]>> {
    let is_last =
        |edge: &&Edge| last.is_some_and(|[a, b]| edge.ends == [a, b] || edge.ends == [b, a]);
    let (mut offsets, mut released) = (Offsets::default(), Vec::new());
    offsets.reset(2 * size);
    for edge in edges.iter().filter(|edge| !is_last(edge)).chain(edges.iter().filter(is_last)) {
        let [a, b] = edge.ends;
        if offsets.contradicts(a.0, b.0, edge.pull) {
            released.push((!edge.is_needed).then_some([a.min(b), a.max(b)])?);
        } else {
            offsets.relate(a.0, b.0, edge.pull);
        }
    }
    released.sort_unstable();
    Some(released)
}

fn edges(engine: &Engine, round: &Round) -> Vec<Edge> {
    let structure = &engine.structure;
    // The far end of an edge that stays, and its pull.
    let follow = |slot: Slot, dir: Dir| {
        let other =
            structure.slot_at(structure.node(slot) + dir).filter(|_| engine.stays(slot, dir))?;
        Some((other, engine.pull(slot, dir) - engine.pull(other, -dir)))
    };
    // A call carries by ports: whatever bonds there are, and none if they are released.
    let naming: FxHashSet<Id> =
        round.carry.iter().map(|&(index, _)| round.expand[index as usize].id).collect();
    let needs = |slot: Slot, port: Dir| match engine.move_of(slot.id()) {
        Some(Move::Expand { dir, carry }) => {
            port != dir && carry.has(port) && naming.contains(&slot.id())
        }
        Some(Move::Take { dir }) => port == dir,
        _ => false,
    };
    let edge = |slot: Slot, dir: Dir| {
        let (other, pull) = follow(slot, dir)?;
        let strain = |turn: i32| {
            let ((_, direct), (_, onward)) =
                (follow(slot, dir.turned(turn))?, follow(other, dir.turned(2 * turn))?);
            Some(if pull + onward - direct == Offset::ZERO { -1 } else { 1 })
        };
        Some(Edge {
            ends: [slot, other],
            pull: pack_offset(pull),
            is_needed: slot.id() == other.id() || needs(slot, dir) || needs(other, -dir),
            strain: [1, -1].into_iter().filter_map(strain).sum(),
        })
    };
    structure.slots().flat_map(|slot| Dir::FORWARD.map(|dir| edge(slot, dir))).flatten().collect()
}
