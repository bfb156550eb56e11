//! `amoebug snap`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::options::{Look, Planning, inputs};
use super::output::{print, print_lines};
use super::{Status, complain};
use crate::error::{Error, ErrorKind, Result};
use crate::format::snapshot::Snapshot;
use crate::format::{Format, decode, is_same_file, read_file, real, write_file};
use crate::job::{Input, Job};
use crate::plan::{Run, Settings};
use crate::regression::{Difference, Store, from_snapshot, summary_of};
use crate::text::count;
use crate::tui::{Choice, Reviewer};

/// How many changes are shown in full.
const DETAILED: usize = 3;

#[derive(clap::Args)]
#[group(skip)]
#[command(
    after_help = "Examples:\n  amoebug snap scenarios --planner 'python3 mine.py' --update\n  amoebug snap scenarios --planner 'python3 mine.py' --review"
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
    /// Look at each change on the screen, and accept, reject or skip it
    #[arg(long, conflicts_with = "update")]
    review: bool,
    /// Remove the snapshots whose scenario is gone from these paths
    #[arg(long)]
    prune: bool,
    #[command(flatten)]
    planning: Planning,
    #[command(flatten)]
    look: Look,
}

/// A scenario whose run is not the one stored.
struct Change {
    job: Job,
    snapshot: PathBuf,
    /// Held only while it is still to be shown, since runs are large.
    found: Option<(Arc<Run>, Difference)>,
    row: String,
}

pub(super) fn main(args: Args) -> Result<Status> {
    let store = Store::open(&args.dir);
    let jobs = jobs(&args, &store)?;
    let mut orphans = store.orphans_of(&args.paths);
    orphans.retain(|orphan| !jobs.iter().any(|(snapshot, _)| is_same_file(snapshot, orphan)));
    if jobs.is_empty() && orphans.is_empty() {
        return Err(Error::new("there is no scenario in these folders")
            .cure("name files, or folders with .yaml or .json files"));
    }
    args.review.then(Reviewer::require_a_terminal).transpose()?;
    let (total, mut changes, mut unusable) = (jobs.len(), Vec::<Change>::new(), 0);
    for (snapshot, job) in jobs {
        // One unusable file does not keep the others from being checked.
        match check(job, snapshot, args.update) {
            Ok(Some(change)) if args.review || changes.len() < DETAILED => changes.push(change),
            Ok(change) => changes.extend(change.map(|change| Change { found: None, ..change })),
            Err(error) => unusable += usize::from(complain(&error) == Status::Unusable),
        }
    }
    if args.review {
        changes = review(changes, &args.look)?;
    }
    print_lines(changes.iter().map(|change| &change.row))?;
    orphans.iter().try_for_each(|orphan| prune(orphan, args.prune))?;
    changes.iter_mut().try_for_each(details)?;
    let failed = changes.len() + unusable;
    let how = "\nto see and accept each: run again with --review; to accept all, with --update";
    print(if changes.is_empty() { String::new() } else { format!("{how}\n") })?;
    print_lines([format!("{}: {} ok, {failed} failed", count(total, "scenario"), total - failed)])?;
    Ok(if unusable > 0 { Status::Unusable } else { Status::of(failed == 0) })
}

/// Each with the path of its snapshot.
fn jobs(args: &Args, store: &Store) -> Result<Vec<(PathBuf, Job)>> {
    let (mut scenarios, mut files) = (Vec::new(), BTreeMap::<PathBuf, PathBuf>::new());
    args.paths.iter().try_for_each(|path| collect(path, &mut scenarios))?;
    for scenario in scenarios {
        let snapshot = store.of(&scenario);
        if args.prune && !scenario.exists() && snapshot.exists() {
            continue;
        }
        let other = files.insert(snapshot.clone(), scenario.clone());
        if let Some(other) = other.filter(|other| real(other) != real(&scenario)) {
            let [first, second, both] = [&other, &scenario, &snapshot].map(|path| path.display());
            return Err(Error::new(format!(
                "{first} and {second} would share the snapshot {both}"
            ))
            .cure("rename one, or give each its own --dir"));
        }
    }
    let (recipe, examples) =
        (args.planning.recipe()?.for_many(), inputs(&[], &args.example)?.into_iter());
    let examples = examples.map(|example| (store.of_example(&example.name()), example));
    let files = files.into_iter().map(|(snapshot, scenario)| (snapshot, Input::File(scenario)));
    Ok(files
        .chain(examples)
        .map(|(path, input)| (path, Job { input, recipe: recipe.clone() }))
        .collect())
}

fn check(job: Job, snapshot: PathBuf, update: bool) -> Result<Option<Change>> {
    let (run, name) = (Arc::new(job.run(Settings::default())?), job.input.name());
    let read = || read_file(&snapshot).and_then(decode).and_then(|text| Snapshot::parse(&text));
    let stored = match snapshot.exists().then(read).transpose() {
        // What a newer release has stored is not ours to replace.
        Err(error) if !update || error.kind() == ErrorKind::UnknownVersion => {
            return Err(error.in_file(snapshot.display()));
        }
        stored => stored.unwrap_or(None),
    };
    let is_missing = stored.is_none();
    let Some(difference) = from_snapshot(stored, &run) else { return Ok(None) };
    if update {
        return print_lines([store(&name, &snapshot, &run)?]).map(|()| None);
    }
    let ([old, new], at) = (&difference.summaries, difference.at);
    let row = match is_missing {
        true => format!("MISSING  {name}: there is no snapshot {}; new {new}", snapshot.display()),
        false => format!("CHANGED  {name}: old {old}; new {new}; first at {at}"),
    };
    Ok(Some(Change { job, snapshot, found: Some((run, difference)), row }))
}

/// Returns the row that says so.
fn store(name: &str, path: &Path, run: &Arc<Run>) -> Result<String> {
    let _ = path.parent().map(std::fs::create_dir_all);
    write_file(path, |out| write!(out, "{}", Snapshot::of(run)))?;
    let warning =
        if run.is_ok() { String::new() } else { format!("; this run FAILS: {}", summary_of(run)) };
    Ok(format!("written  {name}: {}{warning}", path.display()))
}

fn details(change: &mut Change) -> Result<()> {
    let Some((run, difference)) = change.found.as_mut().filter(|_| change.snapshot.exists()) else {
        return Ok(());
    };
    print_lines([String::new(), format!("== {}", change.job.input.name())])?;
    print(difference.report())?;
    let open = change.job.command_to_open(difference.at.min(run.last_position()));
    print_lines([format!("to look at it: {open}")])
}

fn prune(orphan: &Path, is_wanted: bool) -> Result<()> {
    if !is_wanted {
        return print_lines([format!(
            "ORPHAN   {}: its scenario is gone; --prune removes it",
            orphan.display()
        )]);
    }
    std::fs::remove_file(orphan).map_err(|error| {
        Error::of(ErrorKind::Io, format!("cannot be removed: {error}")).in_file(orphan.display())
    })?;
    print_lines([format!("removed  {}", orphan.display())])
}

/// Stores each change as it is accepted, and returns the others.
fn review(changes: Vec<Change>, look: &Look) -> Result<Vec<Change>> {
    let (total, mut left, mut written) = (changes.len(), Vec::new(), Vec::new());
    let mut reviewer = (total > 0).then(|| Reviewer::open(look.theme_for_output())).transpose()?;
    for (mut change, number) in changes.into_iter().zip(1..) {
        let name = change.job.input.name();
        if let (Some(screen), Some((run, mut difference))) = (&mut reviewer, change.found.take()) {
            match screen.ask(&format!("{name} ({number} of {total})"), &mut difference, true)? {
                Some(Choice::Accept) => {
                    written.push(store(&name, &change.snapshot, &run)?);
                    continue;
                }
                Some(Choice::Reject) => change.row += "; rejected",
                Some(Choice::Skip) => change.row += "; skipped",
                None => reviewer = None,
            }
        }
        left.push(Change { found: None, ..change });
    }
    drop(reviewer);
    print_lines(written).map(|()| left)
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
