//! `settle`: contracts every amoebot, so that any state can be planned. It is not in the paper.

mod handovers;
mod joint;

use crate::model::{Id, Structure};
use crate::plan::{Builder, Flow};
use handovers::Tree;
use joint::joint_contraction;

pub(super) fn settle(builder: &mut Builder) -> Flow {
    let mut tree = None;
    for rounds in 0usize.. {
        let structure = builder.structure();
        let expanded = expanded(structure);
        if expanded.is_empty() {
            break;
        }
        // A try costs many rounds of the engine, so they grow rarer.
        let is_due = rounds == 0 || rounds.is_power_of_two();
        let joint = is_due.then(|| joint_contraction(structure, &expanded)).flatten();
        let round = joint.unwrap_or_else(|| {
            tree.get_or_insert_with(|| Tree::of(structure)).pass_down(structure, &expanded)
        });
        builder.push(round)?;
    }
    Ok(())
}

fn expanded(structure: &Structure) -> Vec<Id> {
    structure.ids().filter(|&id| structure.is_expanded(id)).collect()
}
