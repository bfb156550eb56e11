//! Runs users' calls. Nothing here looks for room: whether there is any, the engine decides.

use rustc_hash::{FxHashMap, FxHashSet};

use super::fit::Fitted;
use super::rest::{Rest, Role, Roles};
use crate::grid::DirSet;
use crate::model::{Body, End, Engine, Id, Round, Slot, Span, Spans, Structure};
use crate::plan::{Builder, Call, Cast, Flow, Pose};

pub(crate) fn perform(builder: &mut Builder, calls: &[Call]) -> Flow {
    let (fitted, roles) = match fit_all(builder.structure(), calls) {
        Ok(fit) => fit,
        Err((call, why)) => {
            let members = builder.members(call.named().into_iter());
            return builder.refuse(
                Span::new(call.name(), members),
                format!("{} does not fit: {why}", call.name()),
            );
        }
    };
    let rounds = fitted.iter().map(|call| call.film.beats.len()).max().unwrap_or(0);
    // Tunnels move nothing but themselves, so among them all bonds can stay.
    let moves_the_rest = rounds > 0 && fitted.iter().any(|call| call.points.is_some());
    let mut rest = moves_the_rest.then(|| Rest::new(builder.structure(), &fitted, roles));
    let mut spans = Spans::default();
    let mut parts: Vec<(Part, Vec<Pose>)> = Vec::new();
    for Fitted { cast, points, film } in fitted {
        spans.graft(film.spans, None, 0);
        let part = match points {
            Some(_) => Part::Polygon(Cast::new(cast, points)),
            None => Part::Chain(cast.into_iter().collect()),
        };
        parts.push((part, film.beats));
    }
    let mut round = |engine: &Engine, index: usize| {
        let mut round = Round::new();
        for (part, poses) in &mut parts {
            let pose = poses.get_mut(index).map(std::mem::take).unwrap_or_default();
            round.join(match part {
                Part::Polygon(cast) => cast.round_to(&pose),
                Part::Chain(bodies) => crawl(bodies, &pose, moves_the_rest),
            });
        }
        match &mut rest {
            Some(rest) => rest.hang_on(engine, round, index),
            None => round,
        }
    };
    builder.under(spans, |builder| {
        (0..rounds).try_for_each(|index| builder.push(round(builder.engine(), index)))
    })
}

enum Part {
    Polygon(Cast),
    Chain(FxHashMap<Id, Body>),
}

fn fit_all<'a>(
    structure: &Structure,
    calls: &'a [Call],
) -> Result<(Vec<Fitted>, Roles), (&'a Call, String)> {
    let mut uses: FxHashMap<Id, usize> = FxHashMap::default();
    calls.iter().flat_map(Call::corners).for_each(|&id| *uses.entry(id).or_default() += 1);
    let (mut all, mut roles) = (Vec::new(), Roles::default());
    for call in calls {
        let is_shared = call.corners().last().is_some_and(|to| uses[to] > 1);
        let fitted = call.fit(structure, is_shared).map_err(|why| (call, why))?;
        for &(id, _) in &fitted.cast {
            let role = match fitted.points {
                Some(points) if points.contains(&id) => Role::Point,
                Some(_) => Role::Inner,
                None => Role::Tunnelling,
            };
            if roles
                .insert(id, role)
                .is_some_and(|other| (other, role) != (Role::Point, Role::Point))
            {
                return Err((
                    call,
                    format!(
                        "it shares amoebot {id} with another call, and not as a connection point"
                    ),
                ));
            }
        }
        all.push(fitted);
    }
    Ok((all, roles))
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
