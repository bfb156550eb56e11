//! From a command line to a plan, kept so that it can be made again.

pub(crate) mod examples;
mod group;
mod input;
mod planner;
mod process;
pub(crate) mod python;
mod recipe;
mod watched;

use std::path::Path;

pub(crate) use input::{Input, LIST_FIELDS};
pub(crate) use planner::{DEFAULT_TIMEOUT, External};
pub(crate) use recipe::Recipe;
pub(crate) use watched::Watched;

use crate::error::Result;
use crate::format::Fields;
use crate::plan::{Run, Settings};
use crate::scenario::Scenario;

#[derive(Clone, Debug)]
pub(crate) struct Job {
    pub input: Input,
    pub recipe: Recipe,
}

impl Job {
    pub fn load(&self) -> Result<Scenario> {
        let mut scenario = self.input.load()?;
        scenario.schedule.take_if(|_| self.recipe.from_start);
        let Some(to) = &self.recipe.to else { return Ok(scenario) };
        let scenario = scenario.with_target(to.load()?.start);
        scenario.check_sizes().map(|()| scenario).map_err(|error| error.in_file(to.name()))
    }

    pub fn plan(&self, scenario: Scenario, settings: Settings) -> Result<Run> {
        self.recipe.run(scenario, settings).map_err(|error| error.in_file(self.input.name()))
    }

    pub fn run(&self, settings: Settings) -> Result<Run> {
        self.plan(self.load()?, settings)
    }

    pub fn show(&self) -> Result<Run> {
        self.run(Settings::default())
    }

    /// The scenario's own name, or else its file's.
    pub fn title(&self, name: Option<&str>) -> String {
        let file = || {
            Path::new(&self.input.name())
                .file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .into_owned()
        };
        name.map_or_else(file, str::to_owned)
    }

    /// Whether standard input has been used up for a scenario.
    pub fn reads_input(&self) -> bool {
        std::iter::once(&self.input)
            .chain(&self.recipe.to)
            .any(|input| matches!(input, Input::Piped(_)))
    }

    /// The shell command that opens the debugger on this job at a position.
    pub fn command_to_open(&self, at: impl ToString) -> String {
        let flag = matches!(self.input, Input::Example(..)).then(|| "--example".into());
        let words = flag.into_iter().chain([self.input.argument()]).chain(self.recipe.arguments());
        let fields = LIST_FIELDS.get().into_iter().flat_map(|Fields { are_rows, names }| {
            [if *are_rows { "--list-rows" } else { "--list-columns" }.into(), names.join(",")]
        });
        let words = words.chain(fields).chain(["--at".into(), at.to_string()]);
        let words: Vec<String> =
            words.map(|word| shlex::try_quote(&word).map_or(word.clone(), Into::into)).collect();
        crate::text::printable(&format!("amoebug debug {}", words.join(" ")))
    }
}
