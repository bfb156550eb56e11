//! `amoebug stress` for a planner written in Rust.

use std::num::NonZero;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::{Cases, MAX_EXHAUSTIVE, Shard, Trial};
use crate::model::{MAX_AMOEBOTS, Target};
use crate::plan::{Builder, Halt, Run};
use crate::scenario::Scenario;
use crate::shapes::Kind;

/// Runs a planner on many structures, and shrinks the first on which it fails.
///
/// ```
/// use amoebug::{Algorithm, Kind, Stress};
///
/// let stress = Stress::seeded(Kind::Maze, 40, 20, 0);
/// assert!(stress.run(|plan| plan.algorithm(Algorithm::Universal)).is_ok());
/// // A histogram is no line, and the smallest that shows it has three amoebots.
/// let failure = stress.run(|plan| plan.algorithm(Algorithm::Bounded2Monotone)).unwrap_err();
/// assert_eq!(failure.start().size(), 3);
/// ```
pub struct Stress {
    cases: Cases,
    target: Option<Target>,
}

impl Stress {
    /// `count` structures of a kind, of growing size. The same seed gives the same ones.
    ///
    /// # Panics
    /// If `max_size` is 0, or more than a structure may have.
    pub fn seeded(kind: Kind, max_size: usize, count: usize, seed: u64) -> Stress {
        assert!((1..=MAX_AMOEBOTS).contains(&max_size), "ask for 1 to {MAX_AMOEBOTS} amoebots");
        Stress { cases: Cases::Seeded { kind, count, max_size, seed }, target: Some(Target::Line) }
    }

    /// Every structure of up to `max_size` amoebots.
    ///
    /// # Panics
    /// If that is more than 11.
    pub fn all(max_size: usize) -> Stress {
        assert!(max_size <= MAX_EXHAUSTIVE, "ask for at most {MAX_EXHAUSTIVE} amoebots");
        Stress { cases: Cases::all(max_size), target: Some(Target::Line) }
    }

    /// Checks only for faults, and not that the end is a line.
    #[must_use]
    pub fn without_target(self) -> Stress {
        Stress { target: None, ..self }
    }

    /// Returns the most rounds that a case took.
    ///
    /// # Errors
    /// The run on the smallest start found that fails as the first failure does. A planner that
    /// panics gives up with the panic's message.
    pub fn run(
        &self,
        planner: impl Fn(&mut Builder) -> Result<(), Halt> + Sync,
    ) -> Result<usize, Box<Run>> {
        let plan = |scenario: Scenario, _| {
            let mut builder = Builder::new(scenario.start);
            let outcome = catch_unwind(AssertUnwindSafe(|| planner(&mut builder)));
            // After a fault of its own the plan keeps that.
            match outcome
                .as_ref()
                .map_err(|panic| (panic.downcast_ref::<String>(), panic.downcast_ref::<&str>()))
            {
                Ok(Ok(())) => {}
                Ok(Err(halt)) => _ = builder.give_up(halt),
                Err((text, literal)) => {
                    let message =
                        text.map(String::as_str).or(literal.copied()).unwrap_or("no message");
                    builder.give_up(format_args!("it panics: {message}"));
                }
            }
            Ok(builder.finish(scenario.target))
        };
        let threads = std::thread::available_parallelism().map_or(1, NonZero::get);
        let trial = Trial { plan: &plan, is_external: false, target: self.target.clone(), threads };
        match trial.sweep(&self.cases, Shard { index: 1, count: 1 }, |_| {}) {
            Ok(tally) => Ok(tally.rounds.into_values().flatten().max().unwrap_or(0)),
            Err(failure) => Err(Box::new(failure.run.expect("planning in Rust gives no error"))),
        }
    }
}
