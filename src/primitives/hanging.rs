//! Runs users' calls. Nothing here looks for room: whether there is any, the engine decides.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cure::Failure;
use super::fit::Fitted;
use super::layout::Layout;
use super::rest::Rest;
use crate::grid::DirSet;
use crate::model::{Body, End, Id, Members, Round, Slot, Span, Spans};
use crate::plan::{Builder, Cast, Flow, Pose, Strand, own_length, own_round};

pub(crate) fn perform(builder: &mut Builder, strands: &[Strand]) -> Flow {
    let (layout, fitted) = match Layout::new(builder.structure(), strands) {
        Ok(fit) => fit,
        Err((call, why)) => {
            let members = builder.members(call.named().into_iter());
            return builder.refuse(
                Span::new(call.name(), members),
                format!("{} does not fit: {why}", call.name()),
            );
        }
    };
    let before = builder.rounds();
    let flow = play(builder, strands, &layout, fitted);
    let index = builder.rounds() - before;
    if flow.is_err() {
        let failure = Failure { builder, strands, layout: &layout, index };
        if let Some(fault) = failure.diagnosis() {
            builder.fault = Some(fault);
        }
    }
    flow
}

enum Performer {
    Polygon(Cast),
    Chain(FxHashMap<Id, Body>),
}

fn play(builder: &mut Builder, strands: &[Strand], layout: &Layout, calls: Vec<Fitted>) -> Flow {
    // Tunnels move nothing but themselves, so among them all bonds can stay.
    let moves_the_rest = layout.rounds > 0 && calls.iter().any(|call| call.points.is_some());
    let mut rest = moves_the_rest.then(|| Rest::new(builder.structure(), &calls, layout));
    let (mut released, mut spans) = (layout.released.clone(), Spans::default());
    let mut performers: Vec<(Performer, Vec<Pose>)> = Vec::new();
    for Fitted { cast, points, film } in calls {
        spans.graft(film.spans, None, 0);
        let performer = match points {
            Some(_) => Performer::Polygon(Cast::new(cast, points)),
            None => Performer::Chain(cast.into_iter().collect()),
        };
        performers.push((performer, film.beats));
    }
    add_labels(&mut spans, strands, builder.structure().size());
    builder.under(spans, |builder| {
        for index in 0..layout.rounds {
            let mut called = Round::new();
            for (performer, poses) in &mut performers {
                let pose = poses.get_mut(index).map(std::mem::take).unwrap_or_default();
                called.join(match performer {
                    Performer::Polygon(cast) => cast.round_to(&pose),
                    Performer::Chain(bodies) => crawl(bodies, &pose, moves_the_rest),
                });
            }
            if let Some(rest) = &mut rest {
                called = rest.hang_on(builder.engine(), called, index);
            }
            released.let_go(&mut called, builder.structure());
            // The user's round comes first, so that its anchor counts.
            let mut round = own_round(strands, index).round;
            round.join(called);
            builder.push(round)?;
        }
        for index in layout.rounds..own_length(strands) {
            builder.push(own_round(strands, index).round)?;
        }
        Ok(())
    })
}

/// A label is a span of those that move in its round, in a structure of some size.
fn add_labels(spans: &mut Spans, strands: &[Strand], size: usize) {
    for (index, own) in strands.iter().flat_map(|strand| strand.own_rounds().iter().enumerate()) {
        let Some(label) = &own.label else { continue };
        let movers = BTreeSet::from_iter(own.round.movers().filter(|id| id.index() < size));
        let members = if movers.is_empty() { Members::Everyone } else { spans.list(movers) };
        spans.push(Span::new(label.clone(), members).during(index, 1));
    }
}

/// One round of a tunnel, which keeps every bond but those that would pull or push.
fn crawl(bodies: &mut FxHashMap<Id, Body>, pose: &Pose, names_its_bonds: bool) -> Round {
    let mut round = Round::new();
    if names_its_bonds {
        let slots = bodies
            .iter()
            .flat_map(|(&id, body)| body.ends().map(move |(end, _)| Slot::new(id, end)));
        slots.for_each(|slot| round.hold(slot, DirSet::ALL));
    }
    let takers: FxHashSet<Id> = pose.handovers.iter().map(|&(taker, _)| taker).collect();
    let givers: FxHashMap<Id, Id> =
        pose.handovers.iter().map(|&(taker, given)| (given.id(), taker)).collect();
    for &(id, after) in &pose.bodies {
        let before = bodies.insert(id, after).unwrap_or(after);
        let left = Slot::new(id, if before.tail == after.tail { End::Head } else { End::Tail });
        match (after.dir, givers.get(&id)) {
            _ if takers.contains(&id) => {}
            (_, Some(&taker)) => round.handover.push((taker, left.into())),
            (Some(dir), None) => {
                round.let_go(Slot::tail(id), dir.into());
                round.expand_carrying(id, dir, DirSet::NONE);
            }
            (None, None) => {
                round.let_go(left, DirSet::ALL);
                round.contract.push(id);
                round.anchor = Some(Slot::new(id, left.end().other()).into());
            }
        }
    }
    round
}
