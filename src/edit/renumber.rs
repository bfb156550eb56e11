//! When an amoebot is removed from the start, those after it move up, and the steps follow.

use super::Draft;
use super::entry::Entry;
use super::rounds::without;
use crate::error::{Error, Result};
use crate::model::{Id, NodeName, Round};
use crate::plan::{Action, Call, Step};

impl Draft {
    /// The rounds forget its bonds and its moves.
    pub(super) fn renumber_without(&mut self, gone: Id) -> Result<()> {
        let id = move |id: Id| (id != gone).then(|| Id(id.0 - u32::from(id > gone)));
        let renumbered = |(step, number): (Step, usize)| {
            let action = match &step.action {
                Action::Round(old) => Action::Round(round(without(old, gone), id).into()),
                Action::Pose(pose) => Action::Pose(
                    pose.iter().filter_map(|&(own, to)| Some((id(own)?, to))).collect(),
                ),
                Action::Calls(calls) => {
                    let calls: Option<Vec<Call>> =
                        calls.iter().map(|call| call.renamed(id)).collect();
                    Action::Calls(calls.ok_or_else(|| {
                        Error::new(format!("the call in step {number} names amoebot {gone}"))
                            .cure("`cut` the plan before it, or edit one of its rounds first")
                    })?)
                }
                Action::Algorithm(_) | Action::Reach => step.action.clone(),
            };
            Ok(Entry::new(Step { action, ..step }))
        };
        self.entries = self.steps(0).zip(1..).map(renumbered).collect::<Result<_>>()?;
        self.spans = self.spans.renamed(id).into();
        let name = |name: NodeName| Some(NodeName { id: id(name.id)?, ..name });
        let kept =
            self.kept.iter().filter_map(|&(done, [a, b])| Some((done, [name(a)?, name(b)?])));
        self.kept = kept.collect();
        Ok(())
    }
}

fn round(mut round: Round, id: impl Fn(Id) -> Option<Id>) -> Round {
    let name = |name: NodeName| Some(NodeName { id: id(name.id)?, ..name });
    for list in [&mut round.keep, &mut round.release] {
        *list = list.iter().filter_map(|&[a, b]| Some([name(a)?, name(b)?])).collect();
    }
    round.expand.iter_mut().for_each(|own| own.id = id(own.id).unwrap_or(own.id));
    round.carry = round.carry.iter().filter_map(|&(own, node)| Some((own, name(node)?))).collect();
    round.contract = round.contract.iter().filter_map(|&own| id(own)).collect();
    round.handover = round.handover.iter().filter_map(|&(c, x)| Some((id(c)?, name(x)?))).collect();
    round.anchor = round.anchor.and_then(name);
    round
}
