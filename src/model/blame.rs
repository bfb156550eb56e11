//! The span at fault: the one that asked for a release or a move that caused the fault.

use rustc_hash::FxHashMap;

use super::{Causes, Fault, Id, Members, Owners, SpanId, Spans};
use crate::grid::Offset;

pub(crate) fn blame(spans: &Spans, fault: &Fault) -> Option<SpanId> {
    let owners = Owners::new(spans, fault.round, fault.causes());
    let suspects: Vec<SpanId> = match &fault.causes {
        Causes::Refusal => return refuser(spans, fault.round),
        Causes::Named(ids) if ids.is_empty() => return owners.of_nobody(),
        Causes::Named(ids) => ids.iter().filter_map(|&id| owners.of_release(id)).collect(),
        Causes::Releases(bonds) => {
            // Spans let go of each other all the time. One that cuts its own amoebots apart does not.
            let bonds = bonds.iter().map(|bond| bond.map(|id| owners.of_release(id)));
            let (inner, outer): (Vec<_>, Vec<_>) = bonds.partition(|[a, b]| a == b);
            inner.into_iter().chain(outer).flatten().flatten().collect()
        }
        Causes::Moves(moves) => pushers(spans, &owners, moves),
    };
    let has_a_list = |&span: &SpanId| spans[span].members != Members::Everyone;
    suspects.iter().copied().find(has_a_list).or(suspects.first().copied())
}

/// A call that does not fit is a span of one round, made just before that round.
fn refuser(spans: &Spans, round: usize) -> Option<SpanId> {
    let running = spans.iter().filter(|(_, span)| span.runs_in(round));
    running.max_by_key(|&(id, span)| (span.begin as usize + 1 == round, id)).map(|(id, _)| id)
}

/// The owners of some moves, but none whose moves cancel out: a parallelogram that lies between two
/// amoebots has not brought them together. The spans around such a one stand in for it.
fn pushers(spans: &Spans, owners: &Owners, moves: &[(Id, Offset)]) -> Vec<SpanId> {
    let mut net: FxHashMap<SpanId, Offset> = FxHashMap::default();
    for &(id, shift) in moves {
        for span in spans.stack(owners.of_move(id)) {
            *net.entry(span).or_default() += shift;
        }
    }
    let (mut owning, mut around) = (Vec::new(), Vec::new());
    for stack in moves.iter().map(|&(id, _)| spans.stack(owners.of_move(id))) {
        match stack.iter().position(|span| net[span] == Offset::ZERO) {
            None => owning.extend(stack.last()),
            Some(idle) => around.extend(stack[..idle].last()),
        }
    }
    // Edges can meet half-way although the moves between them add up to nothing.
    let adds_up = moves.iter().fold(Offset::ZERO, |sum, &(_, shift)| sum + shift) != Offset::ZERO;
    let all = moves.iter().filter(|_| !adds_up).filter_map(|&(id, _)| owners.of_move(id));
    owning.into_iter().chain(all).chain(around).collect()
}
