//! The command line: one file for each subcommand.

mod batch;
mod classify;
mod convert;
mod debug;
mod diff;
mod figure;
mod generate;
mod options;
mod output;
mod render;
mod run;
mod serve;
mod snap;
mod solve;
mod stress;
mod table;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::error::{Error, Result};
use crate::format::write_file;
use crate::job::python;
use crate::text::{nearest, quoted};
use output::{note, print};

const EXAMPLES: &str = "\
Examples:
  amoebug                                   pick a built-in example
  amoebug gen maze -n 200 > maze.yaml       make a scenario
  amoebug maze.yaml -a universal            step through the paper's algorithm
  amoebug run maze.yaml --save plan.yaml    check every round, and save the plan
  amoebug plan.yaml --batch -x 'break comb' -x continue -x where
  amoebug snap scenarios --update           store snapshots; without --update, compare

Exit status: 0 all is well; 1 a fault, a missed target or a difference; 2 unusable input.";

/// A step-through debugger for amoebots with joint movements
#[derive(Parser)]
#[command(name = "amoebug", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    debug: debug::Args,
    #[command(flatten)]
    lists: options::Lists,
}

#[derive(Subcommand)]
enum Command {
    /// Open the debugger (the default)
    Debug(debug::Args),
    /// Open the debugger in its edit mode; the file need not exist yet
    Edit(debug::Args),
    /// Plan, check every round, and print the verdict
    Run(run::Args),
    /// Search for the fewest rounds between two small structures
    Solve(solve::Args),
    /// Print one frame, or a figure
    Render(render::Args),
    /// Print a scenario with a generated structure
    Gen(generate::Args),
    /// Name the classes that the start belongs to
    Classify(classify::Args),
    /// Compare scenarios with their stored snapshots
    Snap(snap::Args),
    /// Show the first half-round at which two runs differ
    Diff(diff::Args),
    /// Run an algorithm on many structures, and save the smallest failure
    Stress(stress::Args),
    /// Give another program the engine: one JSON object a line in, and one out
    #[command(
        after_help = "Example:\n  printf '%s\\n' '{\"op\": \"start\", \"start\": [[0, 0]]}' '{\"op\": \"state\"}' | amoebug serve\n\nThe ops are start, step, try, undo, set, state, changes and plan."
    )]
    Serve,
    /// Write out the Python module, for tests, notebooks and editors
    #[command(after_help = "Example:\n  amoebug python amoebug.py")]
    Python {
        /// A file, or a folder for amoebug.py; without one it is printed
        path: Option<PathBuf>,
    },
    /// Convert between file formats, by extension
    Convert(convert::Args),
    /// Print a script that completes amoebug's arguments in a shell
    #[command(
        after_help = "Example:\n  amoebug completions bash > ~/.local/share/bash-completion/completions/amoebug"
    )]
    Completions { shell: clap_complete::Shell },
    /// Print the manual page
    #[command(after_help = "Example:\n  amoebug man | man -l -")]
    Man,
}

/// How a command ends. The order is that of the exit statuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Fine,
    Failed,
    Unusable,
}

impl Status {
    fn of(is_ok: bool) -> Status {
        if is_ok { Status::Fine } else { Status::Failed }
    }
}

/// The `amoebug` program: reads the process's arguments, and returns its exit status.
pub fn main() -> ExitCode {
    // gdb's spelling, which clap would read as `-e x`.
    let words = std::env::args_os().map(|word| if word == "-ex" { "-x".into() } else { word });
    let cli = match Cli::try_parse_from(words) {
        Ok(cli) => cli,
        Err(error) => {
            return unknown_subcommand(&error)
                .map_or_else(|| error.exit(), |error| ExitCode::from(complain(&error) as u8));
        }
    };
    cli.lists.apply();
    let status = execute(cli.command.unwrap_or(Command::Debug(cli.debug)));
    crate::exit::clean_up();
    ExitCode::from(status.unwrap_or_else(|error| complain(&error)) as u8)
}

/// clap takes an unknown first word for the debugger's file, and then stumbles over the next.
fn unknown_subcommand(error: &clap::Error) -> Option<Error> {
    let word = std::env::args_os().nth(1)?.into_string().ok()?;
    let command = Cli::command();
    let names = command.get_subcommands().map(clap::Command::get_name).chain(["help"]);
    let is_bare =
        !word.starts_with('-') && !word.contains('.') && !std::path::Path::new(&word).exists();
    let has_stumbled = error.get(clap::error::ContextKind::InvalidSubcommand).is_some();
    let cure = match nearest(&word, names) {
        Some(meant) if is_bare && meant != word => format!("did you mean `{meant}`?"),
        None if is_bare && has_stumbled => "`amoebug --help` lists them".into(),
        _ => return None,
    };
    Some(Error::new(format!("unknown subcommand {}", quoted(&word))).cure(cure))
}

fn complain(error: &Error) -> Status {
    note(format_args!("error: {error}"));
    Status::Unusable
}

fn execute(command: Command) -> Result<Status> {
    match command {
        Command::Debug(args) => debug::main(args, false),
        Command::Edit(args) => debug::main(args, true),
        Command::Run(args) => run::main(args),
        Command::Solve(args) => solve::main(args),
        Command::Render(args) => render::main(args),
        Command::Gen(args) => generate::main(args),
        Command::Classify(args) => classify::main(args),
        Command::Snap(args) => snap::main(args),
        Command::Diff(args) => diff::main(args),
        Command::Stress(args) => stress::main(args),
        Command::Serve => serve::main(),
        Command::Python { path: None } => print(python::module()).map(|()| Status::Fine),
        Command::Python { path: Some(path) } => {
            let path = if path.is_dir() { path.join("amoebug.py") } else { path };
            write_file(&path, |out| out.write_all(python::module().as_bytes()))
                .map(|()| Status::Fine)
        }
        Command::Convert(args) => convert::main(args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "amoebug", &mut script);
            print(String::from_utf8_lossy(&script)).map(|()| Status::Fine)
        }
        Command::Man => output::write(manual).map(|()| Status::Fine),
    }
}

/// One page, with a section for each subcommand.
fn manual(out: &mut dyn std::io::Write) -> std::io::Result<()> {
    let command = Cli::command().disable_help_subcommand(true);
    let page = clap_mangen::Man::new(command.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_options_section(out)?;
    for subcommand in command.get_subcommands() {
        let about = subcommand.get_about().map(ToString::to_string).unwrap_or_default();
        writeln!(out, ".SH \"AMOEBUG {}\"\n{about}", subcommand.get_name().to_uppercase())?;
        let mut options = Vec::new();
        clap_mangen::Man::new(subcommand.clone().disable_help_flag(true))
            .render_options_section(&mut options)?;
        String::from_utf8_lossy(&options)
            .lines()
            .filter(|line| !line.starts_with(".SH"))
            .try_for_each(|line| writeln!(out, "{line}"))?;
    }
    writeln!(
        out,
        ".SH EXAMPLES\n.nf\n{}\n.fi",
        EXAMPLES.trim_start_matches("Examples:\n").replace('-', "\\-").replace('\'', "\\(aq")
    )
}
