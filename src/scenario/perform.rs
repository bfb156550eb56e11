//! Carries out each kind of step.

use crate::model::{Members, Round, Span};
use crate::plan::{Action, Algorithm, Builder, Call, Flow, Halt, Step};
use crate::primitives;

impl Builder {
    /// Runs one round.
    ///
    /// # Errors
    /// If it has a fault, or an earlier one had.
    pub fn round(&mut self, round: Round) -> Result<(), Halt> {
        self.take(Action::Round(round.into()).into())
    }

    /// Runs a primitive, with the rest of the structure hanging on its connection points.
    ///
    /// # Errors
    /// If it does not fit the structure or has no room. Both are faults of the run.
    pub fn call(&mut self, call: Call) -> Result<(), Halt> {
        self.parallel(&[call])
    }

    /// Starts several primitives in the same round. They may share connection points.
    ///
    /// # Errors
    /// As for [`Builder::call`].
    pub fn parallel(&mut self, calls: &[Call]) -> Result<(), Halt> {
        self.take(Action::Calls(calls.to_vec()).into())
    }

    /// Runs one of the built-in algorithms.
    ///
    /// # Errors
    /// If it does not apply to the structure, which is an illegal fault of the run.
    pub fn algorithm(&mut self, algorithm: Algorithm) -> Result<(), Halt> {
        self.take(Action::Algorithm(algorithm).into())
    }

    /// Ends the plan with an illegal fault that gives the reason: `return Err(plan.give_up(..))`.
    pub fn give_up(&mut self, reason: impl std::fmt::Display) -> Halt {
        let _ = self.round(Round::refusal(format!("the planner gives up: {reason}")));
        Halt
    }

    /// Adds a step to the plan, and carries it out.
    pub(super) fn take(&mut self, step: Step) -> Flow {
        self.begin(step.clone())?;
        let Some(label) = step.label else { return self.act(step.action) };
        let members = match &step.action {
            Action::Round(round) if round.movers().next().is_some() => self.members(round.movers()),
            _ => Members::Everyone,
        };
        self.within(Span::new(label, members), |builder| {
            builder.act(step.action).inspect_err(|_| builder.own_the_fault())
        })
    }

    fn act(&mut self, action: Action) -> Flow {
        match action {
            Action::Round(round) => self.push(round),
            Action::Calls(calls) => primitives::perform(self, &calls),
            Action::Algorithm(algorithm) => self.run(algorithm),
        }
    }
}
