//! How a scenario is planned.

use super::{External, Input};
use crate::error::Result;
use crate::plan::{Algorithm, Run, Settings};
use crate::scenario::Scenario;

/// What the command line says about planning.
#[derive(Clone, Debug, Default)]
pub(crate) struct Recipe {
    pub algorithm: Option<Algorithm>,
    pub planner: Option<External>,
    pub to: Option<Input>,
    pub swept: bool,
}

impl Recipe {
    pub fn run(&self, scenario: Scenario, settings: Settings) -> Result<Run> {
        let settings = Settings { swept: self.swept, ..settings };
        match &self.planner {
            None => Scenario { algorithm: self.algorithm.or(scenario.algorithm), ..scenario }
                .run_with(settings),
            Some(planner) => {
                let progress = settings.progress.clone();
                scenario.run_then(settings, |builder, target| {
                    let schedule = planner.plan(builder.structure(), target, &progress.stop)?;
                    // A halt is no error: the builder keeps the fault for the run.
                    let _ = schedule.perform(builder);
                    Ok(())
                })
            }
        }
    }

    /// The flags that say the same.
    pub(super) fn arguments(&self) -> Vec<String> {
        let algorithm = self.algorithm.map(|algorithm| ["-a".into(), algorithm.to_string()]);
        let planner =
            self.planner.as_ref().map(|planner| ["--planner".into(), planner.command.clone()]);
        let to = self.to.as_ref().map(|to| ["--to".into(), to.name()]);
        [algorithm, planner, to]
            .into_iter()
            .flatten()
            .flatten()
            .chain(self.swept.then(|| "--swept".into()))
            .collect()
    }
}
