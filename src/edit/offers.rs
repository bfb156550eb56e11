//! The primitives that fit between two amoebots.

use crate::grid::{Dir, Node};
use crate::model::{FaultKind, Id, Structure};
use crate::plan::{Builder, Call};

/// How many calls are run at most. Each costs a copy of the structure.
const TRIES: usize = 40;

/// A call that fits, with its rounds or the kind of its fault.
pub(crate) type Offer = (Call, Result<usize, FaultKind>);

/// With `from` and `to` as their ends. Those that have room come first, the shortest first.
pub(crate) fn offers(state: &Structure, from: Id, to: Id) -> Vec<Offer> {
    let tried = |call: Call| {
        let mut plan = Builder::new(state.clone());
        match plan.attempt(|plan| plan.call(call.clone()).map(|()| plan.rounds())) {
            Ok(0) => None,
            Err(fault) if fault.kind() == FaultKind::Illegal => None,
            outcome => Some((call, outcome.map_err(|fault| fault.kind()))),
        }
    };
    let candidates = candidates(state, from, to).into_iter().take(TRIES);
    let mut offers: Vec<Offer> = candidates.filter_map(tried).collect();
    offers.sort_by_key(|(_, outcome)| outcome.unwrap_or(usize::MAX));
    offers
}

/// The calls whose sides are occupied.
fn candidates(state: &Structure, from: Id, to: Id) -> Vec<Call> {
    let (a, b) = (state.body(from).tail, state.body(to).tail);
    let ray = |start: Node, dir: Dir| {
        let nodes = std::iter::successors(Some(start + dir), move |&node| Some(node + dir));
        nodes.map_while(|node| Some((state.id_at(node)?, node)))
    };
    let leads_to = |start: Node, end: Node| {
        let (dir, length) = (end - start).straight()?;
        ray(start, dir).nth(length as usize - 1).map(|_| dir)
    };
    let mut calls = Vec::new();
    if let Some(dir) = leads_to(a, b) {
        let ways = [1, -1].map(|turn| dir.turned(turn));
        calls.extend(ways.map(|onto| Call::shear(from, to, onto)));
        let ahead = ray(a, dir).take((b - a).length() as usize).map(|(id, _)| id);
        let mut path: Vec<Id> = std::iter::once(from).chain(ahead).collect();
        path.dedup();
        let free = [dir].into_iter().chain(ways).filter(|&way| state.id_at(b + way).is_none());
        calls.extend(free.map(|way| Call::tunnel(path.iter().copied(), way)));
    }
    for first in Dir::ALL {
        for (via, corner) in ray(a, first) {
            match leads_to(corner, b) {
                Some(second) if second.is_beside(first) => {
                    calls.push(Call::parallelogram(from, via, to));
                    calls.extend(block_shears([from, via, to], first, second));
                }
                Some(second) if second.is_beside(-first) => {
                    calls.push(Call::triangle(from, via, to).quick());
                    calls.extend(block_shears([from, via, to], first, second));
                }
                _ => {}
            }
            // The far leg of a trapezoid is as long as this one, and leans the other way.
            for down in [2, -2].map(|turn| first.turned(turn)) {
                let top = b + -down * (corner - a).length() as i32;
                if let (Some(_), Some(_), Some(last)) =
                    (leads_to(corner, top), leads_to(top, b), state.id_at(top))
                {
                    calls.push(Call::trapezoid(from, [via, last], to, 0).quick());
                }
            }
        }
    }
    calls
}

/// The second side turns, and the first keeps its direction.
fn block_shears([from, via, to]: [Id; 3], first: Dir, second: Dir) -> impl Iterator<Item = Call> {
    let ways = [1, -1].map(|turn| second.turned(turn)).into_iter();
    ways.filter(move |onto| onto.axis() != first.axis())
        .map(move |onto| Call::block_shear(from, via, to, onto))
}
