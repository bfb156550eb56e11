//! Runs users' calls with the rest of the structure hanging on their connection points.
//!
//! The rest keeps the bonds that it has at the start, and no others: parts that slide past each
//! other must not stick. Nothing here looks for room. Whether there is any, the engine decides.

use rustc_hash::{FxHashMap, FxHashSet};

use super::fit::Fitted;
use crate::grid::DirSet;
use crate::model::{Body, End, Id, Round, Slot, Span, Spans, Structure};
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
    let rest = moves_the_rest.then(|| Rest::new(builder.structure(), &fitted, &roles));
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
    let round = |index: usize| {
        let mut round = Round::new();
        for (part, poses) in &mut parts {
            let pose = poses.get_mut(index).map(std::mem::take).unwrap_or_default();
            round.join(match part {
                Part::Polygon(cast) => cast.round_to(&pose),
                Part::Chain(bodies) => crawl(bodies, &pose, moves_the_rest),
            });
        }
        if let Some(rest) = &rest {
            rest.hang_on(&mut round, index);
        }
        round
    };
    builder.play_lazily(spans, (0..rounds).map(round))
}

enum Part {
    Polygon(Cast),
    Chain(FxHashMap<Id, Body>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Point,
    Inner,
    Tunnelling,
}

/// By id; the rest has none.
type Roles = Vec<Option<Role>>;

fn fit_all<'a>(
    structure: &Structure,
    calls: &'a [Call],
) -> Result<(Vec<Fitted>, Roles), (&'a Call, String)> {
    let mut uses: FxHashMap<Id, usize> = FxHashMap::default();
    calls.iter().flat_map(Call::corners).for_each(|&id| *uses.entry(id).or_default() += 1);
    let (mut all, mut roles) = (Vec::new(), vec![None; structure.size()]);
    for call in calls {
        let is_shared = call.corners().last().is_some_and(|to| uses[to] > 1);
        let fitted = call.fit(structure, is_shared).map_err(|why| (call, why))?;
        for &(id, _) in &fitted.cast {
            let role = match fitted.points {
                Some(points) if points.contains(&id) => Role::Point,
                Some(_) => Role::Inner,
                None => Role::Tunnelling,
            };
            if roles[id.index()]
                .replace(role)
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

/// The bonds outside the primitives.
struct Rest {
    /// By slot: the ports that it holds.
    held: Vec<(Slot, DirSet)>,
    /// The far ends of odd shears, which expand in the first round, and the ports that they carry.
    carrying: FxHashMap<Id, DirSet>,
}

impl Rest {
    fn new(structure: &Structure, calls: &[Fitted], roles: &Roles) -> Rest {
        let is_outside = |id: Id| roles[id.index()].is_none_or(|role| role == Role::Point);
        let pair = |a: Id, b: Id| (a.min(b), a.max(b));
        // The bond between the two ends of one primitive is that primitive's to keep or release.
        let loose: FxHashSet<_> =
            calls.iter().filter_map(|call| call.points).map(|[a, b]| pair(a, b)).collect();
        let mut carrying = FxHashMap::default();
        for call in calls {
            let (Some([_, to]), Some(first)) = (call.points, call.film.beats.first()) else {
                continue;
            };
            let Some(&(_, Body { dir: Some(growth), .. })) =
                first.bodies.iter().find(|&&(id, _)| id == to)
            else {
                continue;
            };
            let node = structure.body(to).tail;
            let line: DirSet =
                (call.cast[call.cast.len() - 2].1.tail - node).dir().into_iter().collect();
            // The tail would be in the way of a load that reaches behind it, so such a load stays on
            // the tail, and catches up when that contracts.
            let is_behind = structure.id_at(node + -growth).is_some_and(is_outside);
            carrying.insert(to, if is_behind { growth.into() } else { !(line | -growth) });
        }
        let ports = |slot: Slot| {
            let holds = |other: Id| is_outside(other) && !loose.contains(&pair(slot.id(), other));
            structure
                .bonds_at(slot)
                .filter(|(_, other)| holds(other.id()))
                .map(|(dir, _)| dir)
                .collect()
        };
        let held =
            structure.slots().filter(|slot| is_outside(slot.id())).map(|slot| (slot, ports(slot)));
        Rest { held: held.collect(), carrying }
    }

    fn hang_on(&self, round: &mut Round, index: usize) {
        for &(slot, ports) in &self.held {
            match self.carrying.get(&slot.id()) {
                Some(&carried) if index == 1 => {
                    round.hold(slot, ports & !carried);
                    round.hold(Slot::head(slot.id()), ports & carried);
                }
                _ => round.hold(slot, ports),
            }
        }
        for expansion in round.expand.iter_mut().filter(|_| index == 0) {
            expansion.carry |= self.carrying.get(&expansion.id).copied().unwrap_or_default();
        }
    }
}
