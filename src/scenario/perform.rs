//! Carries out each kind of step.

use crate::model::{Body, Id, Members, Round, Span};
use crate::plan::{Action, Algorithm, Builder, Call, Flow, Halt, OwnRound, Step, Strand};
use crate::{algorithms, primitives};

// These are public methods. They stand here since `plan` knows no primitive and no algorithm.
impl Builder {
    /// Runs one round.
    ///
    /// # Errors
    /// If it has a fault, or an earlier one had.
    pub fn round(&mut self, round: Round) -> Result<(), Halt> {
        take_step(self, Action::Round(round.into()).into())
    }

    /// Runs the round after which these amoebots have these bodies, and all others are where they
    /// were. It keeps every bond that it can. A pose of all amoebots holds up to translation.
    ///
    /// ```
    /// use amoebug::{Body, Builder, Dir, Structure};
    ///
    /// let mut plan = Builder::new(Structure::new([(0, 0), (1, 0), (2, 0)])?);
    /// assert!(plan.pose([(1, Body::expanded((1, 0), Dir::NW)), (2, Body::contracted((1, 1)))]).is_ok());
    /// assert!(plan.pose([(1, (0, 1)), (2, (0, 2))]).is_ok());
    /// # Ok::<(), amoebug::Error>(())
    /// ```
    ///
    /// # Errors
    /// If no round gives the pose. That is a fault which names the amoebots in the way.
    pub fn pose(
        &mut self,
        bodies: impl IntoIterator<Item = (impl Into<Id>, impl Into<Body>)>,
    ) -> Result<(), Halt> {
        let bodies = bodies.into_iter().map(|(id, body)| (id.into(), body.into()));
        take_step(self, Action::Pose(bodies.collect()).into())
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
        self.parallel_with(calls, [])
    }

    /// Starts primitives, and from the same round on runs some rounds of other amoebots.
    ///
    /// ```
    /// use amoebug::{Builder, Call, Dir, Round, Structure};
    ///
    /// let mut plan = Builder::new(Structure::new([(0, 0), (1, 0), (2, 0), (-1, 0)])?);
    /// let rounds = [Round::new().expand(3, Dir::W), Round::new().contract(3)];
    /// assert!(plan.parallel_with(&[Call::shear(0, 2, Dir::NE)], rounds).is_ok());
    /// assert_eq!(plan.rounds(), 2);
    /// # Ok::<(), amoebug::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Builder::call`] and [`Builder::round`]. While a call runs, a round may neither move
    /// its amoebots, nor release a bond between two of them, nor use [`Round::keep`].
    pub fn parallel_with(
        &mut self,
        calls: &[Call],
        rounds: impl IntoIterator<Item = Round>,
    ) -> Result<(), Halt> {
        let mut strands: Vec<Strand> = calls.iter().cloned().map(Strand::Call).collect();
        let rounds =
            Vec::from_iter(rounds.into_iter().map(|round| OwnRound { round, label: None }));
        if !rounds.is_empty() {
            strands.push(Strand::Rounds(rounds));
        }
        take_step(self, Action::Calls(strands).into())
    }

    /// Runs one of the built-in algorithms.
    ///
    /// # Errors
    /// If it does not apply to the structure, which is an illegal fault of the run.
    pub fn algorithm(&mut self, algorithm: Algorithm) -> Result<(), Halt> {
        take_step(self, Action::Algorithm(algorithm).into())
    }

    /// Ends the plan with an illegal fault that gives the reason: `return Err(plan.give_up(..))`.
    pub fn give_up(&mut self, reason: impl std::fmt::Display) -> Halt {
        let _ = self.round(Round::refusal(format!("the planner gives up: {reason}")));
        Halt
    }
}

/// Adds a step to the plan, and carries it out.
pub(crate) fn take_step(builder: &mut Builder, step: Step) -> Flow {
    builder.begin(step.clone())?;
    let Some(label) = step.label else { return act(builder, step.action) };
    let members = match &step.action {
        Action::Round(round) if round.movers().next().is_some() => builder.members(round.movers()),
        Action::Pose(pose) if !pose.is_empty() => builder.members(pose.iter().map(|&(id, _)| id)),
        _ => Members::Everyone,
    };
    builder.within(Span::new(label, members), |builder| {
        act(builder, step.action).inspect_err(|_| builder.own_the_fault())
    })
}

fn act(builder: &mut Builder, action: Action) -> Flow {
    match action {
        Action::Round(round) => builder.push(round),
        Action::Pose(pose) => builder.strike(&pose),
        Action::Calls(strands) => primitives::perform(builder, &strands),
        Action::Algorithm(algorithm) => algorithms::run(builder, algorithm),
        Action::Reach => algorithms::reach(builder),
    }
}
