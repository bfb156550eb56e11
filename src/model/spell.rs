//! Spells out a round that is given by ports, with the names that a file uses.

use std::borrow::Cow;

use super::{Engine, FaultKind, Half, Id, NodeName, Round, Slot};
use crate::grid::{Dir, Offset};

/// Runs the round, and returns it by names, with whichever of `keep` and `release` is shorter.
pub(crate) fn spell_and_run<'a>(engine: &mut Engine, round: &'a Round) -> Cow<'a, Round> {
    let prepared = engine.prepare(round);
    let by_ports = !round.keep_ports.is_empty()
        || !round.release_ports.is_empty()
        || round.expand.iter().any(|expansion| !expansion.carry.is_empty());
    let spelled = match &prepared {
        _ if !by_ports && (!round.keeps_only || round.release.is_empty()) => Cow::Borrowed(round),
        Err(fault) if (fault.kind(), fault.half) == (FaultKind::Illegal, Half::Release) => {
            Cow::Owned(Round::refusal(fault.message.clone()))
        }
        _ => Cow::Owned(spell(engine, round)),
    };
    // A round that fails is the last, and replaying the file will find the fault again.
    let _ = prepared.and_then(|()| engine.commit(round));
    spelled
}

fn spell(engine: &Engine, round: &Round) -> Round {
    let structure = engine.structure();
    let neighbour = |slot: Slot, dir: Dir| {
        structure.slot_at(structure.node(slot) + dir).filter(|other| other.id() != slot.id())
    };
    let (mut keep, mut release) = (Vec::new(), Vec::new());
    for slot in structure.slots() {
        for (dir, other) in
            Dir::FORWARD.into_iter().filter_map(|dir| Some((dir, neighbour(slot, dir)?)))
        {
            let list = if engine.stays(slot, dir) { &mut keep } else { &mut release };
            list.push([slot.min(other), slot.max(other)].map(|end| structure.name(end)));
        }
    }
    let mut spelled = if keep.len() < release.len() {
        Round { keeps_only: true, keep, ..Round::new() }
    } else {
        Round { release, ..Round::new() }
    };
    for (expansion, (id, dir, by_name)) in round.expand.iter().zip(round.expansions()) {
        let tail = Slot::tail(id);
        let carried =
            expansion.carry.iter().filter(|&port| port != dir && engine.stays(tail, port));
        let carried = carried.filter_map(|port| Some(structure.name(neighbour(tail, port)?)));
        spelled = carried.chain(by_name).fold(spelled.expand(id, dir), Round::carry);
    }
    let shortened =
        |name: NodeName| structure.named(name).next().map_or(name, |slot| structure.name(slot));
    let is_default = engine.displacement(Slot::tail(Id(0))) == Some(Offset::ZERO);
    let anchor = round.anchor.filter(|_| !is_default).map(shortened);
    Round { contract: round.contract.clone(), handover: round.handover.clone(), anchor, ..spelled }
}
