//! `amoebug debug`, on a screen or as a batch.

use std::path::{Path, PathBuf};

use ratatui::layout::Size;

use super::Status;
use super::batch::{self, Script};
use super::options::{self, At, Look, Planning};
use super::output::{note, print_lines};
use crate::debugger;
use crate::error::{Error, Result};
use crate::job::{Input, Job, examples};
use crate::tui::{self, Launch};
use crate::view::Theme;
use crate::workspace::Window;

#[derive(clap::Args)]
#[group(skip)]
#[command(
    after_help = "Examples:\n  amoebug debug plan.yaml --at 12.5\n  amoebug debug plan.yaml --batch -x 'break failing' -x continue -x where"
)]
pub(super) struct Args {
    /// A scenario, or - for standard input; without one, a list of examples
    file: Option<PathBuf>,
    /// Open a built-in example
    #[arg(long, value_name = "NAME", conflicts_with = "file")]
    example: Option<String>,
    /// Start at this position: 3, 2.5 or end
    #[arg(long, value_name = "POS", value_parser = At::parse)]
    at: Option<At>,
    /// Run a debugger command first; may be repeated, and written -ex
    #[arg(short = 'x', long = "execute", value_name = "COMMAND")]
    commands: Vec<String>,
    /// No screen: run the commands, or without -x those on standard input, print, and exit
    #[arg(long)]
    batch: bool,
    /// The size of the frames that a batch prints
    #[arg(long, value_name = "WxH", default_value = "80x24", value_parser = options::size)]
    size: Size,
    /// Plan again whenever the scenario, the target or the planner's script changes
    #[arg(long, conflicts_with = "batch")]
    watch: bool,
    /// Watch this file or folder too; may be repeated
    #[arg(long, value_name = "PATH", conflicts_with = "batch")]
    watch_path: Vec<PathBuf>,
    /// Click to select; this takes over the terminal's own selection
    #[arg(long)]
    mouse: bool,
    #[command(flatten)]
    planning: Planning,
    #[command(flatten)]
    look: Look,
}

/// With `edit`, it opens in the edit mode, and needs no file.
pub(super) fn main(args: Args, edit: bool) -> Result<Status> {
    // A slip in a command should not have to wait for a long plan.
    args.commands.iter().try_for_each(|line| debugger::parse(line).map(drop))?;
    if let Some(path) = args.watch_path.iter().find(|path| !path.exists()) {
        return Err(Error::new("cannot be watched: it does not exist")
            .cure("check the path")
            .in_file(path.display()));
    }
    let has_screen = !args.batch && tui::is_available();
    let commands =
        args.at.map(At::command).into_iter().chain(args.commands.iter().cloned()).collect();
    let launch = Launch {
        theme: args.look.theme_for_output(),
        commands,
        watch: (args.watch || !args.watch_path.is_empty()).then_some(args.watch_path),
        mouse: args.mouse,
        edit,
    };
    let recipe = args.planning.recipe()?;
    let input = match (&args.file, &args.example) {
        (None, None) if edit => Input::Blank(None),
        (Some(file), _) if edit && file != Path::new("-") && !file.exists() => {
            Input::Blank(Some(file.clone()))
        }
        (Some(file), _) => Input::new(file)?,
        (None, Some(name)) => examples::find(name)?,
        (None, None) if has_screen => return tui::pick(recipe, launch).map(|()| Status::Fine),
        (None, None) if args.batch || !args.commands.is_empty() => {
            return Err(Error::new("there is no scenario to run the commands on")
                .cure("name a FILE, or use --example NAME"));
        }
        (None, None) => return print_lines(list_of_examples()).map(|()| Status::Fine),
    };
    let job = Job { input, recipe };
    if has_screen {
        return tui::debug(&job, launch).map(|()| Status::Fine);
    }
    if !args.batch {
        note("note: there is no terminal to draw on; scripts can use --batch with -x COMMAND");
    }
    let script = Script {
        commands: args.commands,
        at: args.at,
        edit,
        reads_input: args.batch && !job.reads_input(),
    };
    batch::main(
        &job,
        script,
        Window { theme: Theme { colour: false, ..launch.theme }, size: args.size },
    )
}

fn list_of_examples() -> Vec<String> {
    let head = "Built-in examples, for `amoebug --example NAME` (see also `amoebug --help`):";
    let mut lines = vec![head.to_owned()];
    for group in examples::all().chunk_by(|a, b| a.group == b.group) {
        lines.push(group[0].group.into());
        lines.extend(
            group.iter().map(|example| format!("  {:<23}{}", example.name, example.title())),
        );
    }
    lines
}
