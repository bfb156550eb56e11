//! Where a scenario comes from and how it is planned, kept so that it can be done again.

use std::path::{Path, PathBuf};

use super::External;
use crate::error::Result;
use crate::plan::{Algorithm, Builder, Run, Settings};
use crate::scenario::Scenario;

#[derive(Clone, Debug)]
pub(crate) enum Input {
    File(PathBuf),
    /// What came on standard input.
    Piped(Vec<u8>),
    /// A built-in example: its name and its text.
    Example(&'static str, &'static str),
}

impl Input {
    /// `-` is standard input, which is read to its end here.
    pub fn new(path: &Path) -> Result<Input> {
        if path != Path::new("-") {
            return Ok(Input::File(path.to_owned()));
        }
        crate::format::read_all(std::io::stdin().lock())
            .map(Input::Piped)
            .map_err(|error| error.in_file("standard input"))
    }

    pub fn load(&self) -> Result<Scenario> {
        match self {
            Input::File(path) => Scenario::load(path),
            Input::Piped(bytes) => Scenario::from_bytes(bytes.clone(), Path::new(&self.name())),
            Input::Example(_, text) => Scenario::parse(text),
        }
    }

    pub fn name(&self) -> String {
        match self {
            Input::File(path) => path.display().to_string(),
            Input::Piped(_) => "standard input".into(),
            Input::Example(name, _) => (*name).into(),
        }
    }
}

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
    fn arguments(&self) -> Vec<String> {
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

#[derive(Clone, Debug)]
pub(crate) struct Job {
    pub input: Input,
    pub recipe: Recipe,
}

impl Job {
    pub fn load(&self) -> Result<Scenario> {
        let scenario = self.input.load()?;
        let Some(to) = &self.recipe.to else { return Ok(scenario) };
        let scenario = scenario.with_target(to.load()?.start);
        scenario.check_sizes().map(|()| scenario).map_err(|error| error.in_file(to.name()))
    }

    fn plan(&self, scenario: Scenario, settings: Settings) -> Result<Run> {
        self.recipe.run(scenario, settings).map_err(|error| error.in_file(self.input.name()))
    }

    pub fn run(&self, settings: Settings) -> Result<Run> {
        self.plan(self.load()?, settings)
    }

    /// For looking at. A start that no planner can take still opens if none was asked for by name,
    /// and the run then says why it has no rounds.
    pub fn plan_to_show(&self, scenario: Scenario, settings: Settings) -> Result<Run> {
        let is_bare = scenario.schedule.is_none()
            && scenario.algorithm.is_none()
            && self.recipe.algorithm.is_none()
            && self.recipe.planner.is_none();
        if !is_bare || scenario.start.first_expanded().is_none() {
            return self.plan(scenario, settings);
        }
        let run = Run {
            name: scenario.name.clone(),
            ..Builder::new(scenario.start.clone()).finish(None)
        };
        self.recipe
            .run(scenario, settings)
            .or_else(|why| Ok(Run { unplanned: Some(why.one_line()), ..run }))
    }

    pub fn show(&self) -> Result<Run> {
        self.plan_to_show(self.load()?, Settings::default())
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

    /// The files whose change may change the plan: also any that the planner's command names.
    pub fn files(&self) -> Vec<PathBuf> {
        let inputs = std::iter::once(&self.input).chain(&self.recipe.to);
        let inputs = inputs.filter_map(|input| {
            if let Input::File(path) = input { Some(path.clone()) } else { None }
        });
        let words = self
            .recipe
            .planner
            .iter()
            .flat_map(|planner| shlex::split(&planner.command).unwrap_or_default());
        inputs.chain(words.map(PathBuf::from).filter(|path| path.is_file())).collect()
    }

    /// The shell command that opens the debugger on this job at a position.
    pub fn command_to_open(&self, at: impl ToString) -> String {
        let input = match &self.input {
            Input::File(path) if path.to_string_lossy().starts_with('-') => {
                vec![format!("./{}", path.display())]
            }
            Input::File(_) => vec![self.input.name()],
            Input::Piped(_) => vec!["-".into()],
            Input::Example(name, _) => vec!["--example".into(), (*name).into()],
        };
        let words =
            input.into_iter().chain(self.recipe.arguments()).chain(["--at".into(), at.to_string()]);
        let words: Vec<String> =
            words.map(|word| shlex::try_quote(&word).map_or(word.clone(), Into::into)).collect();
        crate::text::printable(&format!("amoebug debug {}", words.join(" ")))
    }
}
