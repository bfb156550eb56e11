//! How a scenario is planned.

use super::{DEFAULT_TIMEOUT, External, Input};
use crate::error::Result;
use crate::plan::{Algorithm, Builder, Run, Settings};
use crate::scenario::{Aim, Scenario};

/// What the command line says about planning.
#[derive(Clone, Debug, Default)]
pub(crate) struct Recipe {
    pub algorithm: Option<Algorithm>,
    pub planner: Option<External>,
    pub to: Option<Input>,
    pub swept: bool,
    pub from_start: bool,
}

impl Recipe {
    pub fn run(&self, scenario: Scenario, settings: Settings) -> Result<Run> {
        let settings = Settings { swept: self.swept, ..settings };
        let algorithm = self.algorithm.or(scenario.algorithm);
        match &self.planner {
            None => Scenario { algorithm, ..scenario }.run_with(settings),
            Some(planner) => {
                let plan = |builder: &mut Builder, aim: &mut Aim| planner.plan(builder, aim);
                Scenario { algorithm: None, ..scenario }.run_then(settings, Some(plan))
            }
        }
    }

    /// The algorithm's name, or the planner's command.
    pub fn name(&self) -> String {
        let algorithm = || self.algorithm.unwrap_or(Algorithm::Auto).to_string();
        self.planner.as_ref().map_or_else(algorithm, |planner| planner.command.clone())
    }

    /// Whether the command line names an algorithm or a planner.
    pub fn plans(&self) -> bool {
        self.algorithm.is_some() || self.planner.is_some()
    }

    /// The flags that say the same.
    pub(super) fn arguments(&self) -> Vec<String> {
        // Taken apart, so that a new field cannot be forgotten here.
        let Recipe { algorithm, planner, to, swept, from_start } = self;
        let timeout = planner.as_ref().map(|planner| planner.timeout.as_secs_f64().to_string());
        let valued = [
            ("-a", algorithm.map(|algorithm| algorithm.to_string())),
            ("--planner", planner.as_ref().map(|planner| planner.command.clone())),
            ("--planner-timeout", timeout.filter(|timeout| timeout != DEFAULT_TIMEOUT)),
            (
                if matches!(to, Some(Input::Example(..))) { "--to-example" } else { "--to" },
                to.as_ref().map(Input::argument),
            ),
        ];
        let valued = valued.into_iter().filter_map(|(flag, value)| Some([flag.into(), value?]));
        let switches = [(swept, "--swept"), (from_start, "--from-start")];
        valued
            .flatten()
            .chain(switches.into_iter().filter(|on| *on.0).map(|on| on.1.into()))
            .collect()
    }
}
