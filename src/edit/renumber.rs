//! When an amoebot is removed from the start, those after it move up, and the steps follow.

use super::draft::Draft;
use super::edits::Renumbering;
use super::entry::Speller;
use super::rounds::{Bond, without};
use crate::error::{Error, Result};
use crate::model::{Id, NodeName, Round};
use crate::plan::{Action, Step, Strand};

impl Draft {
    /// The rounds forget its bonds and its moves.
    pub(super) fn renumber_without(&mut self, gone: Id) -> Result<()> {
        let (ids, mut speller) = (Renumbering::Removed(gone), Speller::default());
        for (entry, number) in self.entries.iter_mut().zip(1..) {
            let step = speller.step(entry);
            let action = match &step.action {
                Action::Round(old) => Action::Round(round(without(old, gone), ids).into()),
                Action::Pose(pose) => {
                    let bodies = pose.iter().filter_map(|&(id, body)| Some((ids.of(id)?, body)));
                    Action::Pose(bodies.collect())
                }
                Action::Calls(strands) => {
                    let strands: Option<Vec<Strand>> =
                        strands.iter().map(|old| strand_without(old, gone)).collect();
                    Action::Calls(strands.ok_or_else(|| {
                        Error::new(format!("the call in step {number} names amoebot {gone}"))
                            .cure("`cut` the plan before it, or edit one of its rounds first")
                    })?)
                }
                Action::Algorithm(_) | Action::Reach => continue,
            };
            if action != step.action {
                *entry = entry.renumbered(Step { action, ..step });
            }
        }
        self.spans = self.spans.renamed(|id| ids.of(id)).into();
        self.variables = self.variables.renamed(|id| ids.of(id));
        let kept = self.kept.iter().filter_map(|(done, own)| Some((*done, bond(own, ids)?)));
        self.kept = kept.collect();
        Ok(())
    }
}

/// None for a call that cannot do without the amoebot.
fn strand_without(strand: &Strand, gone: Id) -> Option<Strand> {
    let ids = Renumbering::Removed(gone);
    match strand {
        Strand::Call(call) => call.renamed(|id| ids.of(id)).map(Strand::Call),
        Strand::Rounds(rounds) => {
            let mut rounds = rounds.clone();
            for own in &mut rounds {
                own.round = round(without(&own.round, gone), ids);
            }
            Some(Strand::Rounds(rounds))
        }
    }
}

fn node(name: NodeName, ids: Renumbering) -> Option<NodeName> {
    Some(NodeName { id: ids.of(name.id)?, ..name })
}

fn bond(&[a, b]: &Bond, ids: Renumbering) -> Option<Bond> {
    Some([node(a, ids)?, node(b, ids)?])
}

fn round(mut round: Round, ids: Renumbering) -> Round {
    for list in [&mut round.keep, &mut round.release] {
        *list = list.iter().filter_map(|own| bond(own, ids)).collect();
    }
    for expansion in &mut round.expand {
        expansion.id = ids.of(expansion.id).expect("its move has been taken out");
    }
    let carried = round.carry.iter().filter_map(|&(owner, name)| Some((owner, node(name, ids)?)));
    round.carry = carried.collect();
    round.contract = round.contract.iter().filter_map(|&id| ids.of(id)).collect();
    let handovers = round.handover.iter().filter_map(|&(c, x)| Some((ids.of(c)?, node(x, ids)?)));
    round.handover = handovers.collect();
    round.anchor = round.anchor.and_then(|name| node(name, ids));
    round
}
