//! A start, a target, and what is to happen in between.

mod perform;
mod schedule;

pub(crate) use perform::take_step;
pub(crate) use schedule::Schedule;

use crate::algorithms;
use crate::error::{Error, Result};
use crate::model::{Assignments, Round, Structure, Target};
use crate::plan::{Action, Algorithm, Builder, Keep, Length, Run, Script, Settings, Unfit};

/// What a scenario file holds: a start, and optionally steps, variables, an algorithm and a target.
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario {
    pub(crate) name: Option<String>,
    pub(crate) start: Structure,
    pub(crate) target: Option<Target>,
    pub(crate) algorithm: Option<Algorithm>,
    pub(crate) schedule: Option<Schedule>,
    pub(crate) variables: Assignments,
    pub(crate) swept: bool,
    pub(crate) notes: Notes,
}

/// About the file, so they make no two scenarios differ.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notes(pub Vec<String>);

impl PartialEq for Notes {
    fn eq(&self, _: &Notes) -> bool {
        true
    }
}

/// What a run is called and should end in. A planner may say, where the scenario does not.
pub(crate) struct Aim {
    pub name: Option<String>,
    pub target: Option<Target>,
}

impl Scenario {
    /// A scenario that [`Algorithm::Auto`] takes to a line.
    pub fn new(start: Structure) -> Scenario {
        let (name, target, algorithm, schedule, variables, swept, notes) = Default::default();
        Scenario { name, start, target, algorithm, schedule, variables, swept, notes }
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
        let planner = algorithm.map(|algorithm| {
            move |builder: &mut Builder, aim: &mut Aim| go_on(builder, algorithm, aim)
        });
        Scenario { algorithm, ..self }.run_then(settings, planner)
    }

    /// Runs the steps and then, unless they fail, `planner` in place of the algorithm.
    pub(crate) fn run_then(
        self,
        settings: Settings,
        planner: Option<impl FnOnce(&mut Builder, &mut Aim) -> Result<()>>,
    ) -> Result<Run> {
        self.check_sizes()?;
        let swept = settings.swept || self.swept;
        let script = (settings.keep == Keep::History)
            .then(|| Script { algorithm: self.algorithm, ..Script::default() });
        let mut builder = Builder::with(self.start, Settings { swept, ..settings });
        (builder.script, builder.target) =
            (script, self.target.clone().filter(|_| self.schedule.is_some()));
        builder.record.variables = self.variables;
        let mut aim = Aim { name: self.name, target: self.target };
        let halted = self.schedule.unwrap_or_default().perform(&mut builder).err();
        builder.length = if planner.is_some() { halted.map(Length::and_more) } else { halted };
        let (written, algorithms) = (builder.rounds_begun(), builder.record.algorithms.len());
        let mut was_finished = written > 0 && planner.is_some();
        if let (Some(planner), None) = (planner, halted) {
            let has_arrived = was_finished
                && aim.target.as_ref().is_some_and(|t| t.is_met_by(builder.structure()));
            planner(&mut builder, &mut aim)?;
            if was_finished && builder.rounds_begun() == written {
                builder.record.algorithms.truncate(algorithms);
            } else {
                was_finished = has_arrived;
            }
        }
        Ok(Run { name: aim.name, written, was_finished, ..builder.finish(aim.target) })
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

/// Lets an algorithm go on from the scenario's steps, as one more step.
fn go_on(builder: &mut Builder, algorithm: Algorithm, aim: &Aim) -> Result<()> {
    let steps = builder.record.steps.len();
    match algorithms::plan_to(builder, algorithm, aim.target.as_ref()) {
        Err(error) if builder.settings.unfit == Unfit::IsAFault => {
            // A halt is no error: the builder keeps the fault for the run.
            if builder.record.steps.len() == steps {
                let _ = builder.begin(Action::Algorithm(algorithm).into());
            }
            let _ = builder.push(Round::refusal(error.cause().into()));
            Ok(())
        }
        outcome => outcome,
    }
}
