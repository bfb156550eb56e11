//! The one round in which all expanded amoebots contract, whatever their directions.

use crate::grid::Dir;
use crate::model::{Engine, Id, Offsets, Round, Slot, Structure, mending};

/// A round in which all contract, if one is found that is sound in motion too.
pub(super) fn joint_contraction(structure: &Structure, expanded: &[Id]) -> Option<Round> {
    let all = Round { contract: expanded.to_vec(), ..Round::new() };
    let is_sound = |round: &Round| Engine::new(structure.clone()).step(round, true).is_ok();
    let mended = || {
        let mut engine = Engine::new(structure.clone());
        let _ = engine.prepare(&all);
        Some(Round { release: mending::releases(&engine, &all, &[])?, ..all.clone() })
    };
    mended().filter(is_sound).or_else(|| Some(in_sections(structure, &all)).filter(is_sound))
}

/// Keeps a spanning tree that holds the sections along most bodies together. Those then shrink
/// side by side, and cannot meet.
fn in_sections(structure: &Structure, all: &Round) -> Round {
    let mut bodies = [0usize; 3];
    structure.bodies().filter_map(|body| body.dir).for_each(|dir| bodies[dir.axis()] += 1);
    let mut axes = Dir::FORWARD;
    axes.sort_by_key(|dir| std::cmp::Reverse(bodies[dir.axis()]));
    let (mut joined, mut round) = (Offsets::default(), all.clone());
    joined.reset(2 * structure.size());
    let mut join = |a: Slot, b: Slot| {
        let pieces = joined.sets();
        joined.relate(a.index() as u32, b.index() as u32, 0);
        joined.sets() < pieces
    };
    all.contract.iter().for_each(|&id| _ = join(Slot::tail(id), Slot::head(id)));
    for (dir, slot) in axes.into_iter().flat_map(|dir| structure.slots().map(move |s| (dir, s))) {
        let other = structure.slot_at(structure.node(slot) + dir);
        if other.is_some_and(|other| other.id() != slot.id() && !join(slot, other)) {
            round.let_go(slot, dir.into());
        }
    }
    round
}
