//! The flags that several subcommands share.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValue, TypedValueParser};
use ratatui::layout::Size;

use crate::error::{Error, Result};
use crate::format::Fields;
use crate::job::{DEFAULT_TIMEOUT, External, Input, Job, LIST_FIELDS, Recipe, examples};
use crate::model::Position;
use crate::plan::{Algorithm, Run};
use crate::view::Theme;

/// A scenario, from a file or built in.
#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Source {
    /// A scenario, or - for standard input
    #[arg(required_unless_present = "example")]
    file: Option<PathBuf>,
    /// A built-in example, in place of the file
    #[arg(long, value_name = "NAME", conflicts_with = "file")]
    example: Option<String>,
}

impl Source {
    pub fn input(&self) -> Result<Input> {
        Ok(inputs(self.file.as_slice(), self.example.as_slice())?.remove(0))
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Node lists")]
pub(super) struct Lists {
    /// The columns that hold x, y and perhaps the direction, by name or from 1
    #[arg(long, global = true, value_name = "X,Y[,DIR]", value_parser = fields)]
    list_columns: Option<String>,
    /// The same for a list with a node in each column
    #[arg(long, global = true, value_name = "X,Y[,DIR]", value_parser = fields, conflicts_with = "list_columns")]
    list_rows: Option<String>,
}

fn fields(text: &str) -> Result<String, &'static str> {
    let is_usable = matches!(text.split(',').count(), 2 | 3);
    is_usable.then(|| text.into()).ok_or("write two or three, like 2,3 or x,y,heading")
}

impl Lists {
    pub fn apply(self) {
        let are_rows = self.list_rows.is_some();
        if let Some(text) = self.list_rows.or(self.list_columns) {
            LIST_FIELDS.get_or_init(|| Fields {
                are_rows,
                names: text.split(',').map(|name| name.trim().into()).collect(),
            });
        }
    }
}

/// The examples, and then the files.
pub(super) fn inputs(files: &[PathBuf], examples: &[String]) -> Result<Vec<Input>> {
    let examples = examples.iter().map(|name| examples::find(name));
    examples.chain(files.iter().map(|file| Input::new(file))).collect()
}

#[derive(clap::Args)]
#[command(next_help_heading = "Planning")]
pub(super) struct Planning {
    /// The algorithm that runs after any steps
    #[arg(short, long, value_name = "NAME", value_parser = AlgorithmParser)]
    algorithm: Vec<Algorithm>,
    /// Make the start of this file the target
    #[arg(long, value_name = "FILE")]
    to: Option<PathBuf>,
    /// Make the start of this built-in example the target
    #[arg(long, value_name = "NAME", conflicts_with = "to")]
    to_example: Option<String>,
    /// Your own algorithm: a shell command that reads a start and prints steps, in JSON
    #[arg(long, value_name = "COMMAND")]
    planner: Vec<String>,
    /// How long the planner may take
    #[arg(long, visible_alias = "timeout", value_name = "SECONDS", default_value = DEFAULT_TIMEOUT, value_parser = seconds)]
    planner_timeout: Duration,
    /// Also check for collisions in motion
    #[arg(long)]
    swept: bool,
    /// Pass over the file's own steps, with their spans and variables
    #[arg(long)]
    from_start: bool,
}

impl Planning {
    pub fn recipe(&self) -> Result<Recipe> {
        if self.algorithm.len() + self.planner.len() > 1 {
            return Err(Error::new("-a and --planner cannot be used with each other, or twice")
                .cure("name one; `stress` compares several, and `diff --against` two"));
        }
        Ok(self.recipes()?.remove(0))
    }

    /// One for each algorithm and each planner, and at least one.
    pub fn recipes(&self) -> Result<Vec<Recipe>> {
        let to = inputs(self.to.as_slice(), self.to_example.as_slice())?.pop();
        let plain =
            Recipe { to, swept: self.swept, from_start: self.from_start, ..Recipe::default() };
        let algorithms =
            self.algorithm.iter().map(|&own| Recipe { algorithm: Some(own), ..plain.clone() });
        let planners = self
            .planner
            .iter()
            .map(|own| Recipe { planner: Some(self.external(own)), ..plain.clone() });
        let all: Vec<Recipe> = algorithms.chain(planners).collect();
        Ok(if all.is_empty() { vec![plain] } else { all })
    }

    pub fn external(&self, command: &str) -> External {
        External::new(command.into(), self.planner_timeout)
    }

    pub fn job(&self, input: Input) -> Result<Job> {
        Ok(Job { input, recipe: self.recipe()? })
    }
}

/// Parses like `Algorithm::from_str`, and tells help and shell completion the names.
#[derive(Clone)]
pub(super) struct AlgorithmParser;

impl TypedValueParser for AlgorithmParser {
    type Value = Algorithm;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&clap::Arg>,
        value: &std::ffi::OsStr,
    ) -> Result<Algorithm, clap::Error> {
        str::parse::<Algorithm>.parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(Algorithm::all().map(|algorithm| algorithm.name().into())))
    }
}

pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("write a positive number of seconds")
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum When {
    Auto,
    Always,
    Never,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Look")]
pub(super) struct Look {
    /// Draw in pure ASCII, whatever the locale
    #[arg(long, overrides_with = "unicode")]
    ascii: bool,
    /// Draw lines and Braille in Unicode, whatever the locale
    #[arg(long)]
    unicode: bool,
    /// `auto` is on a terminal, unless NO_COLOR is set
    #[arg(long, alias = "colour", value_name = "WHEN", default_value = "auto")]
    color: When,
}

impl Look {
    /// `by_default` says whether there is colour if no flag decides.
    pub fn theme(&self, by_default: bool) -> Theme {
        let locale = ["LC_ALL", "LC_CTYPE", "LANG"]
            .into_iter()
            .find_map(|name| std::env::var(name).ok().filter(|value| !value.is_empty()));
        let is_utf8 = locale.map_or(cfg!(windows), |locale| {
            locale.to_lowercase().replace('-', "").contains("utf8")
        });
        Theme {
            unicode: self.unicode || is_utf8 && !self.ascii,
            colour: self.color == When::Always || self.color == When::Auto && by_default,
        }
    }

    /// For what goes to standard output.
    pub fn theme_for_output(&self) -> Theme {
        use std::io::IsTerminal;
        let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        let is_dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
        self.theme(std::io::stdout().is_terminal() && !is_refused && !is_dumb)
    }
}

pub(super) fn size(text: &str) -> Result<Size, &'static str> {
    match text.split_once(['x', 'X']).map(|(width, height)| (width.parse(), height.parse())) {
        Some((Ok(width @ 1..=2000), Ok(height @ 1..=1000))) => Ok(Size::new(width, height)),
        _ => Err("write columns and rows, like 80x24, up to 2000x1000"),
    }
}

/// A position on the command line.
#[derive(Clone, Copy, Debug)]
pub(super) enum At {
    Position(Position),
    End,
}

impl At {
    pub fn parse(text: &str) -> Result<At> {
        match text.trim().to_lowercase().as_str() {
            "start" => Ok(At::Position(Position::START)),
            "end" | "fault" => Ok(At::End),
            text => text.parse().map(At::Position),
        }
    }

    pub fn of(self, run: &Run) -> Result<Position> {
        let last = run.last_position();
        match self {
            At::Position(position) if position > last => {
                Err(Error::new(format!("there is no position {position}: the run ends at {last}"))
                    .cure("give an earlier one, or `end`"))
            }
            At::Position(position) => Ok(position),
            At::End => Ok(last),
        }
    }

    /// The debugger command that goes there.
    pub fn command(self) -> String {
        match self {
            At::Position(position) => format!("goto {position}"),
            At::End => "goto end".into(),
        }
    }
}
