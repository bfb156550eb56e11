//! A user's pose: it says where amoebots are after one round, and leaves the round to be found.

use rustc_hash::FxHashMap;

use super::{Builder, Cast, Flow, Pose, handovers};
use crate::grid::Node;
use crate::model::{Body, FaultKind, Id, MAX_COORDINATE, Round, Structure};

/// Why no round gives a pose, and the amoebots in the way.
type Obstacle = (String, Vec<Id>);

impl Builder {
    /// Runs the round that gives a pose, as a part of the current step.
    pub(crate) fn strike(&mut self, pose: &[(Id, Body)]) -> Flow {
        let (round, named) = match round_to(self.structure(), pose) {
            Ok(round) => (round, None),
            Err((why, named)) => (Round::refusal(format!("{NO_ROUND}{why}")), Some(named)),
        };
        self.push(round).inspect_err(|_| match (&mut self.fault, named) {
            (Some(fault), Some(named)) => fault.name(named),
            (Some(fault), None) if fault.kind() == FaultKind::Connectivity => {
                fault.message.insert_str(0, NO_ROUND);
            }
            _ => {}
        })
    }
}

const NO_ROUND: &str = "no round gives this pose: ";

/// The round that keeps every bond that it can. If those do not hold together, the engine says so.
fn round_to(structure: &Structure, pose: &[(Id, Body)]) -> Result<Round, Obstacle> {
    let after = read(structure, pose)?;
    let handovers = handovers::choose(structure, &after).ok_or_else(|| {
        let why = "there are too many ways to hand over for all to be tried; write the round out";
        (why.to_owned(), Vec::new())
    })?;
    // The neighbours are all that the rest can tell of the round.
    let slots = || pose.iter().flat_map(|&(id, _)| structure.named(id.into()));
    let neighbours = slots().flat_map(|slot| structure.bonds_at(slot).map(|(_, other)| other.id()));
    let mut ids: Vec<Id> = after.keys().copied().chain(neighbours).collect();
    ids.sort_unstable();
    ids.dedup();
    let mut cast = Cast::new(ids.into_iter().map(|id| (id, structure.body(id))).collect(), None);
    let bodies = pose.iter().map(|(id, _)| (*id, after[id])).collect();
    let mut round = cast.round_to(&Pose { bodies, handovers });
    round.release_unless_held(structure, slots());
    Ok(round)
}

/// The bodies by id, with head and tail as they are for those that stay expanded.
fn read(structure: &Structure, pose: &[(Id, Body)]) -> Result<FxHashMap<Id, Body>, Obstacle> {
    let mut after = FxHashMap::default();
    for &(id, mut body) in pose {
        let before = structure.get(id).ok_or((format!("there is no amoebot {id}"), Vec::new()))?;
        let obstacle = |why: &str| Err((format!("amoebot {id} {why}"), vec![id]));
        if body.tail.x.unsigned_abs().max(body.tail.y.unsigned_abs()) > 2 * MAX_COORDINATE as u32 {
            return obstacle("lies beyond the limit");
        }
        match (before.dir, body.dir) {
            (Some(old), Some(new)) if old == -new => body = Body::expanded(body.tail + new, old),
            (Some(old), Some(new)) if old != new => {
                return obstacle(&format!("is expanded {old}, and cannot turn {new} in one round"));
            }
            _ => {}
        }
        if after.insert(id, body).is_some() {
            return obstacle("is placed twice");
        }
    }
    let mut taken: FxHashMap<Node, Id> = FxHashMap::default();
    for (id, node) in pose.iter().flat_map(|&(id, body)| body.nodes().map(move |node| (id, node))) {
        let stays = structure.id_at(node).filter(|other| !after.contains_key(other));
        if let Some(other) = taken.insert(node, id).or(stays) {
            return Err((
                format!("amoebots {id} and {other} would both be on {node}"),
                vec![id, other],
            ));
        }
    }
    Ok(after)
}
