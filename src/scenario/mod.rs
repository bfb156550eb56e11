//! A start, a target, and what is to happen in between.

mod perform;
mod schedule;

pub(crate) use schedule::Schedule;

use crate::algorithms;
use crate::error::{Error, Result};
use crate::model::{Structure, Target};
use crate::plan::{Action, Algorithm, Builder, Run, Settings};

/// What a scenario file holds: a start, and optionally steps, an algorithm and a target.
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario {
    pub(crate) name: Option<String>,
    pub(crate) start: Structure,
    pub(crate) target: Option<Target>,
    pub(crate) algorithm: Option<Algorithm>,
    pub(crate) schedule: Option<Schedule>,
    pub(crate) swept: bool,
}

impl Run {
    /// Its target, or else the line that its last step, an algorithm, is to end in.
    pub(crate) fn promised_target(&self) -> Option<&Target> {
        let last = self.record.steps.last().map(|taken| &taken.step.action);
        let ends_in_a_line = matches!(last, Some(Action::Algorithm(last)) if last.ends_in_a_line());
        self.target.as_ref().or((ends_in_a_line && self.fault().is_none()).then_some(&Target::Line))
    }
}

impl Scenario {
    /// A scenario that [`Algorithm::Auto`] takes to a line.
    pub fn new(start: Structure) -> Scenario {
        Scenario { name: None, start, target: None, algorithm: None, schedule: None, swept: false }
    }

    /// The structure that it starts from.
    pub fn start(&self) -> &Structure {
        &self.start
    }

    /// Sets the algorithm that runs after any steps.
    #[must_use]
    pub fn with_algorithm(self, algorithm: Algorithm) -> Scenario {
        Scenario { algorithm: Some(algorithm), ..self }
    }

    /// Sets what the run should end in.
    #[must_use]
    pub fn with_target(self, target: impl Into<Target>) -> Scenario {
        Scenario { target: Some(target.into()), ..self }
    }

    /// Also checks for collisions in motion.
    #[must_use]
    pub fn swept(self) -> Scenario {
        Scenario { swept: true, ..self }
    }

    /// Plans, and checks every round. A plan that fails is a run with a fault, not an error.
    ///
    /// # Errors
    /// If the algorithm does not apply, or the target has another size than the start.
    pub fn run(self) -> Result<Run, Error> {
        self.run_with(Settings::default())
    }

    pub(crate) fn run_with(self, settings: Settings) -> Result<Run> {
        let algorithm = self.algorithm.or(self.schedule.is_none().then_some(Algorithm::Auto));
        self.run_then(settings, |builder, target| match algorithm {
            Some(algorithm) => algorithms::plan_to(builder, algorithm, target),
            None => Ok(()),
        })
    }

    /// Runs the steps and then, unless they fail, `planner` in place of the algorithm.
    pub(crate) fn run_then(
        self,
        settings: Settings,
        planner: impl FnOnce(&mut Builder, Option<&Target>) -> Result<()>,
    ) -> Result<Run> {
        self.check_sizes()?;
        let swept = settings.swept || self.swept;
        let mut builder = Builder::with(self.start, Settings { swept, ..settings });
        if self.schedule.unwrap_or_default().perform(&mut builder).is_ok() {
            planner(&mut builder, self.target.as_ref())?;
        }
        Ok(Run { name: self.name, ..builder.finish(self.target) })
    }

    pub(crate) fn check_sizes(&self) -> Result<()> {
        match &self.target {
            Some(Target::Shape(shape)) if shape.size() != self.start.size() => {
                let (start, target) = (self.start.size(), shape.size());
                let cause = format!("the start has {start} amoebots but the target has {target}");
                Err(Error::new(cause)
                    .cure("give both the same number: amoebots neither appear nor vanish"))
            }
            _ => Ok(()),
        }
    }
}
