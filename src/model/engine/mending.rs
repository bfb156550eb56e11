//! The cure for a structural fault: releases after which every cycle closes.
//!
//! Take the edges one by one, and let each stay unless it contradicts those before it. What stays
//! is connected and consistent in any order, so the orders differ only in how much they release.

use super::offsets::{Offsets, Shift, pack_offset};
use super::{Engine, Move};
use crate::grid::{Dir, Node, Offset};
use crate::model::{NodeName, Round, Slot};

/// How many bonds of the cycle are each tried as the one to go.
const TRIES: usize = 8;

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
    let structure = &engine.structure;
    let mut edges = edges(engine);
    let slot = |k: usize| structure.slot_at(cycle[k % cycle.len()]);
    let on_the_cycle = (0..cycle.len()).filter_map(|k| Some([slot(k)?, slot(k + 1)?]));
    let mut options = Vec::new();
    for pulled_first in [true, false] {
        edges.sort_by_key(|edge| (!edge.is_needed, edge.strain, (edge.pull == 0) == pulled_first));
        options.push(contradictions(&edges, structure.size(), None)?);
    }
    let tries = on_the_cycle.take(TRIES);
    options.extend(tries.filter_map(|last| contradictions(&edges, structure.size(), Some(last))));
    options.sort_by_key(Vec::len);
    let named = |bonds: &Vec<[Slot; 2]>| -> Vec<[NodeName; 2]> {
        bonds.iter().map(|bond| bond.map(|slot| structure.name(slot))).collect()
    };
    let is_sound = |bonds: &Vec<[NodeName; 2]>| {
        let mut mended = round.clone();
        mended.release.extend(bonds);
        Engine::new(structure.clone()).step(&mended, false).is_ok()
    };
    options.iter().map(named).find(is_sound).or(options.first().map(named))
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

fn edges(engine: &Engine) -> Vec<Edge> {
    let structure = &engine.structure;
    // The far end of an edge that stays, and its pull.
    let follow = |slot: Slot, dir: Dir| {
        let other =
            structure.slot_at(structure.node(slot) + dir).filter(|_| engine.stays(slot, dir))?;
        Some((other, engine.pull(slot, dir) - engine.pull(other, -dir)))
    };
    let needs = |slot: Slot, port: Dir| match engine.move_of(slot.id()) {
        Some(Move::Expand { dir, carry }) => port != dir && carry.has(port),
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
