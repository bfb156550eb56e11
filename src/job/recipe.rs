//! Which scenario is planned, and how.

use std::path::Path;

use super::input::{Input, LIST_FIELDS};
use super::planner::{DEFAULT_TIMEOUT, External};
use crate::error::{Error, Result};
use crate::format::{Fields, file_name};
use crate::model::Assignments;
use crate::plan::{Algorithm, Run, Settings};
use crate::scenario::Scenario;
use crate::text::count;

/// What the command line says about planning.
#[derive(Clone, Default)]
pub(crate) struct Recipe {
    pub algorithm: Option<Algorithm>,
    pub planner: Option<External>,
    pub to: Option<Input>,
    pub swept: bool,
    pub from_start: bool,
}

impl Recipe {
    /// A planner that crashes may still give a run: see [`Run::unless_crashed`].
    pub fn run(&self, scenario: Scenario, settings: Settings) -> Result<Run> {
        let settings = Settings { swept: self.swept, ..settings };
        let algorithm = self.algorithm.or(scenario.algorithm);
        match &self.planner {
            None => Scenario { algorithm, ..scenario }.run_with(settings),
            Some(planner) => planner.run(scenario, settings),
        }
    }

    /// For many scenarios: a planner need not be started anew for each.
    pub fn for_many(mut self) -> Recipe {
        if let Some(planner) = &mut self.planner {
            planner.keep_running();
        }
        self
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
    fn arguments(&self) -> Vec<String> {
        // Taken apart, so that a new field cannot be forgotten here.
        let Recipe { algorithm, planner, to, swept, from_start } = self;
        let mut words: Vec<String> = Vec::new();
        if let Some(algorithm) = algorithm {
            words.extend(["-a".into(), algorithm.to_string()]);
        }
        if let Some(External { command, timeout, .. }) = planner {
            words.extend(["--planner".into(), command.clone()]);
            let seconds = timeout.as_secs_f64().to_string();
            if seconds != DEFAULT_TIMEOUT {
                words.extend(["--planner-timeout".into(), seconds]);
            }
        }
        if let Some(to) = to {
            let flag = if matches!(to, Input::Example(..)) { "--to-example" } else { "--to" };
            words.extend([flag.into(), to.argument()]);
        }
        words.extend(swept.then(|| "--swept".into()));
        words.extend(from_start.then(|| "--from-start".into()));
        words
    }
}

/// A scenario, and the flags that lie over it.
#[derive(Clone)]
pub(crate) struct Job {
    pub input: Input,
    pub recipe: Recipe,
}

impl Job {
    pub fn load(&self) -> Result<Scenario> {
        self.with_its_flags(self.input.load()?)
    }

    /// A file's scenario after `--from-start` and `--to`. The other flags act when it is planned.
    pub fn with_its_flags(&self, mut scenario: Scenario) -> Result<Scenario> {
        if self.recipe.from_start {
            // The variables were about the steps. Without any, they are about the start.
            if scenario.schedule.take().is_some_and(|schedule| !schedule.steps.is_empty()) {
                scenario.variables = Assignments::default();
            }
        }
        let Some(to) = &self.recipe.to else { return Ok(scenario) };
        let scenario = scenario.with_target(to.load()?.start);
        scenario.check_sizes().map_err(|error| error.in_file(to.name()))?;
        Ok(scenario)
    }

    /// A planner that crashes may still give a run.
    pub fn plan(&self, scenario: Scenario, settings: Settings) -> Result<Run> {
        self.recipe.run(scenario, settings).map_err(|error| error.in_file(self.input.name()))
    }

    /// The error for a run whose planner has crashed.
    pub fn crash_of(&self, run: &Run) -> Option<Error> {
        let error = run.crash.as_ref()?.error.clone().in_file(self.input.name());
        let (rounds, command) =
            (count(run.rounds(), "round"), self.command_to_open(run.last_position()));
        Some(error.cure(format!("to look at its {rounds} so far: {command}")))
    }

    /// A planner's crash is an error.
    pub fn run(&self, settings: Settings) -> Result<Run> {
        let run = self.plan(self.load()?, settings)?;
        self.crash_of(&run).map_or(Ok(run), Err)
    }

    pub fn show(&self) -> Result<Run> {
        self.run(Settings::default())
    }

    /// The scenario and the target, as far as they are named.
    pub fn inputs(&self) -> impl Iterator<Item = &Input> {
        std::iter::once(&self.input).chain(&self.recipe.to)
    }

    /// The scenario's own name, or else its file's.
    pub fn title(&self, name: Option<&str>) -> String {
        name.map_or_else(|| file_name(Path::new(&self.input.name())), str::to_owned)
    }

    /// Whether standard input has been used up for a scenario.
    pub fn reads_input(&self) -> bool {
        self.inputs().any(|input| matches!(input, Input::Piped(_)))
    }

    /// The shell command that opens the debugger on this job at a position.
    pub fn command_to_open(&self, at: impl ToString) -> String {
        let mut words = vec![self.input.argument()];
        if let Input::Example(..) = self.input {
            words.insert(0, "--example".into());
        }
        words.extend(self.recipe.arguments());
        if let Some(Fields { are_rows, names }) = LIST_FIELDS.get() {
            let flag = if *are_rows { "--list-rows" } else { "--list-columns" };
            words.extend([flag.into(), names.join(",")]);
        }
        words.extend(["--at".into(), at.to_string()]);
        let words: Vec<String> = words
            .iter()
            .map(|word| shlex::try_quote(word).map_or(word.clone(), Into::into))
            .collect();
        crate::text::printable(&format!("amoebug debug {}", words.join(" ")))
    }
}
