//! Shrinks a failing structure to a smallest one that fails in the same way.

use std::collections::BTreeSet;

use super::Cases;
use super::trial::{Outcome, Trial};
use crate::error::ErrorKind;
use crate::grid::{Axes, Dir, Node};
use crate::model::Structure;

/// Up to this size every structure is tried. A user's planner costs a process each time.
const EXHAUSTIVE: usize = 7;
const EXHAUSTIVE_FOR_A_PROCESS: usize = 6;

pub(super) fn shrink(trial: &Trial, start: Structure, original: &Outcome) -> Structure {
    // The first line of a crash says how the planner ended. The rest may hold ids and coordinates.
    let how = |error: &crate::Error| error.cause().lines().next().map(str::to_owned);
    // Every smaller start that failed in that way would cost the whole time limit again.
    if matches!(original, Outcome::Crashes(error) if error.kind() == ErrorKind::PlannerTimedOut) {
        return start;
    }
    let still_fails = |candidate: Structure| {
        let is_same = match (trial.outcome(candidate.clone()), original) {
            (Outcome::Fails(now), Outcome::Fails(before)) => now == *before,
            (Outcome::Crashes(now), Outcome::Crashes(before)) => how(&now) == how(before),
            _ => false,
        };
        is_same.then_some(candidate)
    };
    let mut smallest = start;
    let mut chunk = smallest.size() / 2;
    // Delta debugging: take out ever smaller parts, until no single amoebot can go.
    while smallest.size() > 1 {
        let found = if chunk > 0 {
            let cuts = cuts(&smallest, chunk);
            trial.first(cuts.len(), |k| {
                without(&smallest, &cuts[k]).into_iter().find_map(still_fails)
            })
        } else {
            // What only connects the parts that matter cannot be taken out, but it can be shortened.
            let sections = sections(&smallest);
            trial.first(sections.len(), |k| still_fails(shortened(&smallest, sections[k])?))
        };
        match found {
            Some((_, smaller)) => (chunk, smallest) = (chunk.clamp(1, smaller.size()), smaller),
            None if chunk == 0 => break,
            None => chunk /= 2,
        }
    }
    // A smaller failure need not be a part of the one that we began with.
    let limit = if trial.is_external { EXHAUSTIVE_FOR_A_PROCESS } else { EXHAUSTIVE };
    let all = Cases::all(limit.min(smallest.size() - 1));
    trial
        .first(all.len(), |index| still_fails(all.get(index)))
        .map_or(smallest, |(_, smaller)| smaller)
}

/// Sets of about `size` nodes to take out: neighbours by columns, and neighbours by rows.
fn cuts(structure: &Structure, size: usize) -> Vec<Vec<Node>> {
    let in_order = |&by_rows: &bool| {
        let mut nodes: Vec<Node> = structure.tails().collect();
        nodes
            .sort_unstable_by_key(|node| if by_rows { (node.y, node.x) } else { (node.x, node.y) });
        nodes.chunks(size).map(<[Node]>::to_vec).collect::<Vec<_>>()
    };
    [false, true][..size.min(2)].iter().flat_map(in_order).collect()
}

/// Every occupied row, in each of the axes in which a gap can be closed.
fn sections(structure: &Structure) -> Vec<(Axes, i32)> {
    let in_axes = |axes: Axes| {
        let rows: BTreeSet<i32> = structure.tails().map(|node| axes.local(node).y).collect();
        rows.into_iter().map(move |row| (axes, row))
    };
    Axes::all().take(6).flat_map(in_axes).collect()
}

/// The structure without one section and with the gap closed, if that leaves it connected.
fn shortened(structure: &Structure, (axes, gone): (Axes, i32)) -> Option<Structure> {
    let row = |node: Node| axes.local(node).y;
    let closed = |node| if row(node) > gone { node + axes.dir(Dir::SW) } else { node };
    Structure::new(structure.tails().filter(|&node| row(node) != gone).map(closed)).ok()
}

/// The two largest pieces that remain, the smaller first. Ids keep their order.
fn without(structure: &Structure, cut: &[Node]) -> Vec<Structure> {
    let mut is_taken = vec![false; structure.size()];
    cut.iter().filter_map(|&node| structure.id_at(node)).for_each(|id| is_taken[id.index()] = true);
    let mut pieces = Vec::new();
    for first in structure.ids() {
        let (mut piece, mut waiting) = (Vec::new(), vec![first]);
        while let Some(id) = waiting.pop() {
            if !std::mem::replace(&mut is_taken[id.index()], true) {
                piece.push(id);
                waiting.extend(
                    structure
                        .body(id)
                        .tail()
                        .neighbours()
                        .into_iter()
                        .filter_map(|node| structure.id_at(node)),
                );
            }
        }
        piece.sort_unstable();
        pieces.extend(Some(piece).filter(|piece| !piece.is_empty()));
    }
    pieces.sort_by_key(Vec::len);
    let largest = &pieces[pieces.len().saturating_sub(2)..];
    largest
        .iter()
        .filter_map(|piece| Structure::new(piece.iter().map(|&id| structure.body(id))).ok())
        .collect()
}
