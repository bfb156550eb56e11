//! `settle`: contracts every amoebot, so that any state can be planned. It is not in the paper.
//!
//! One [`joint`] contraction does it where that is sound. Otherwise each round takes one axis, and
//! [squeezes](super::squeeze) out the amoebots along it that fit. [`handovers`] take over if none
//! fits. They also do all the work where that is as quick, as it is near the leaves.

mod handovers;
mod joint;

use super::squeeze::{Lanes, Squeeze};
use crate::grid::Axes;
use crate::model::{Id, Round, Structure};
use crate::plan::{Builder, Flow, MAX_ROUNDS};
use handovers::Tree;
use joint::joint_contraction;

pub(super) fn settle(builder: &mut Builder) -> Flow {
    settle_before(builder, |_| Ok(()))
}

/// Settles in the way that is quickest together with `rest`, which the caller runs afterwards.
pub(super) fn settle_before(builder: &mut Builder, rest: fn(&mut Builder) -> Flow) -> Flow {
    let expanded = expanded(builder.structure());
    if expanded.is_empty() {
        return Ok(());
    }
    if let Some(round) = joint_contraction(builder.structure(), &expanded) {
        return builder.push(round);
    }
    let rounds = |way: fn(&mut Builder) -> Flow, limit| {
        builder.trial(limit, |trial| way(trial).and_then(|()| rest(trial)))
    };
    // A trial that has a fault is run all the same, so that the fault shows.
    match rounds(by_squeezing, MAX_ROUNDS) {
        Some(squeezing) if rounds(by_handovers, squeezing).is_some() => by_handovers(builder),
        _ => by_squeezing(builder),
    }
}

fn by_squeezing(builder: &mut Builder) -> Flow {
    repeat(builder, |structure, _| best_squeeze(structure))?;
    // As a rule nobody is left.
    by_handovers(builder)
}

fn by_handovers(builder: &mut Builder) -> Flow {
    let mut tree = None;
    repeat(builder, |structure, expanded| {
        Some(tree.get_or_insert_with(|| Tree::of(structure)).pass_down(structure, expanded))
    })
}

/// Runs the rounds that `next` gives, until it has none or all amoebots are contracted.
fn repeat(builder: &mut Builder, mut next: impl FnMut(&Structure, &[Id]) -> Option<Round>) -> Flow {
    for rounds in 0usize.. {
        let structure = builder.structure();
        let expanded = expanded(structure);
        if expanded.is_empty() {
            break;
        }
        // A try costs many rounds of the engine, so they grow rarer.
        let joint =
            if rounds.is_power_of_two() { joint_contraction(structure, &expanded) } else { None };
        let Some(round) = joint.or_else(|| next(structure, &expanded)) else { break };
        builder.push(round)?;
    }
    Ok(())
}

/// The round on the axis on which the most contract, unless none does.
fn best_squeeze(structure: &Structure) -> Option<Round> {
    let on_each_axis = Axes::all().take(3).map(|axes| {
        let rows = Lanes::of_rows(structure.scan(), axes);
        rows.round(&Squeeze::of(&rows).shifts)
    });
    let best = on_each_axis.max_by_key(|round| round.contract.len())?;
    if best.contract.is_empty() { None } else { Some(best) }
}

fn expanded(structure: &Structure) -> Vec<Id> {
    structure.ids().filter(|&id| structure.is_expanded(id)).collect()
}
