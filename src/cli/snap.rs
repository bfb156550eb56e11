//! `amoebug snap`.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::options::{Planning, inputs};
use super::output::{print, print_lines};
use super::{Status, complain};
use crate::error::{Error, ErrorKind, Result};
use crate::format::snapshot::Snapshot;
use crate::format::{Format, decode, read_file, write_atomically};
use crate::job::{Input, Job};
use crate::plan::Settings;
use crate::regression::from_snapshot;
use crate::text::count;

#[derive(clap::Args)]
#[group(skip)]
#[command(
    after_help = "Examples:\n  amoebug snap scenarios --planner 'python3 mine.py' --update\n  amoebug snap scenarios --planner 'python3 mine.py'"
)]
pub(super) struct Args {
    /// Scenarios, or folders of them
    #[arg(required_unless_present = "example", value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// A built-in example, whose snapshot is examples/NAME.frames; may be repeated
    #[arg(long, value_name = "NAME")]
    example: Vec<String>,
    /// Where the snapshots are kept
    #[arg(long, default_value = "snapshots")]
    dir: PathBuf,
    /// Write the snapshots that are missing or differ
    #[arg(long)]
    update: bool,
    #[command(flatten)]
    planning: Planning,
}

pub(super) fn main(args: Args) -> Result<Status> {
    let mut scenarios = Vec::new();
    args.paths.iter().try_for_each(|path| collect(path, &mut scenarios))?;
    if scenarios.is_empty() && args.example.is_empty() {
        return Err(Error::new("there is no scenario in these folders")
            .cure("name files, or folders with .yaml or .json files"));
    }
    let mut stored: BTreeMap<PathBuf, PathBuf> = BTreeMap::new();
    for scenario in scenarios {
        let snapshot = snapshot_path(&scenario, &args.dir);
        if let Some(other) = stored
            .insert(snapshot.clone(), scenario.clone())
            .filter(|other| resolved(other) != resolved(&scenario))
        {
            let cause = format!(
                "{} and {} would share the snapshot {}",
                other.display(),
                scenario.display(),
                snapshot.display()
            );
            return Err(Error::new(cause).cure("rename one, or give each its own --dir"));
        }
    }
    let recipe = args.planning.recipe()?;
    let examples = inputs(&[], &args.example)?
        .into_iter()
        .map(|example| (args.dir.join("examples").join(example.name() + ".frames"), example));
    let files = stored.into_iter().map(|(snapshot, scenario)| (snapshot, Input::File(scenario)));
    // One unusable file does not keep the others from being checked.
    let checked = files.chain(examples).map(|(snapshot, input)| {
        let job = Job { input, recipe: recipe.clone() };
        check(&job, &snapshot, args.update).unwrap_or_else(|error| complain(&error))
    });
    let statuses: Vec<Status> = checked.collect();
    let failed = statuses.iter().filter(|&&status| status != Status::Fine).count();
    print_lines([format!(
        "{}: {} ok, {failed} failed",
        count(statuses.len(), "scenario"),
        statuses.len() - failed
    )])?;
    Ok(statuses.into_iter().max().unwrap_or(Status::Fine))
}

fn check(job: &Job, path: &Path, update: bool) -> Result<Status> {
    let (run, name) = (Arc::new(job.run(Settings::default())?), job.input.name());
    let stored = path
        .exists()
        .then(|| read_file(path).and_then(decode).and_then(|text| Snapshot::parse(&text)));
    // What a newer release has stored is not ours to replace.
    let is_newer = |error: &Error| error.kind() == ErrorKind::UnknownVersion;
    let difference = match stored {
        Some(Err(error)) if !update || is_newer(&error) => {
            return Err(error.in_file(path.display()));
        }
        Some(Ok(snapshot)) => match from_snapshot(&snapshot, &run) {
            None => return print_lines([format!("ok       {name}")]).map(|()| Status::Fine),
            difference => difference,
        },
        _ => None,
    };
    if update {
        let _ = path.parent().map(std::fs::create_dir_all);
        write_atomically(path, |out| write!(out, "{}", Snapshot::of(&run)))?;
        return print_lines([format!("written  {name}: {}", path.display())])
            .map(|()| Status::Fine);
    }
    let Some(difference) = difference else {
        print_lines([format!(
            "MISSING  {name}: there is no snapshot {}; run again with --update to make it",
            path.display()
        )])?;
        return Ok(Status::Failed);
    };
    print_lines([format!("CHANGED  {name}")])?;
    print(difference.report(["old", "new"]))?;
    let open = job.command_to_open(difference.at.min(run.last_position()));
    print_lines([
        format!("to look at it: {open}"),
        "to accept it: run again with --update".into(),
        String::new(),
    ])?;
    Ok(Status::Failed)
}

/// Hidden files and links to folders are passed over, so that the walk stays finite and ours.
fn collect(path: &Path, scenarios: &mut Vec<PathBuf>) -> Result<()> {
    if path == Path::new("-") {
        return Err(Error::new("a snapshot is named after its scenario's file")
            .cure("save the standard input in a file first"));
    }
    if !path.is_dir() {
        scenarios.push(path.to_owned());
        return Ok(());
    }
    let unreadable = |error: std::io::Error| {
        Error::of(ErrorKind::Io, format!("cannot be listed: {error}")).in_file(path.display())
    };
    for entry in path.read_dir().map_err(unreadable)? {
        let entry = entry.map_err(unreadable)?;
        let is_folder = entry.file_type().is_ok_and(|kind| kind.is_dir());
        if !entry.file_name().to_string_lossy().starts_with('.')
            && (is_folder || entry.path().is_file() && Format::is_readable(&entry.path()))
        {
            collect(&entry.path(), scenarios)?;
        }
    }
    Ok(())
}

/// Absolute, and without `.` and `..`. The file need not exist.
fn resolved(path: &Path) -> PathBuf {
    let mut resolved = PathBuf::new();
    for component in std::path::absolute(path).unwrap_or_else(|_| path.to_owned()).components() {
        match component {
            Component::ParentDir => drop(resolved.pop()),
            component => resolved.push(component),
        }
    }
    resolved
}

/// The scenario's path below the folder that it shares with `dir`, so that the snapshot is the
/// same file from any working directory, in any checkout, and whether a file or its folder is named.
fn snapshot_path(scenario: &Path, dir: &Path) -> PathBuf {
    let (scenario, base) = (resolved(scenario), resolved(dir));
    let shared = scenario.components().zip(base.components()).take_while(|(a, b)| a == b).count();
    let below =
        scenario.components().skip(shared).filter(|part| matches!(part, Component::Normal(_)));
    let mut name = below.collect::<PathBuf>().into_os_string();
    name.push(".frames");
    dir.join(name)
}
