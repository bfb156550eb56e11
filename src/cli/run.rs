//! `amoebug run`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, mpsc};
use std::time::Duration;

use super::Status;
use super::options::Source;
use super::options::{Look, Planning};
use super::output::{note, note_log, print, print_json, print_lines};
use crate::debugger::describe;
use crate::error::{Error, Result};
use crate::format::{is_same_file, verdict_json, write_file};
use crate::job::{Input, Job, Recipe, is_read_by};
use crate::model::Measure;
use crate::plan::{Keep, Run, Settings, Timeline};
use crate::text::{count, some_of};
use crate::view::{Theme, excerpt};

#[derive(clap::Args)]
#[group(skip)]
#[command(
    after_help = "Examples:\n  amoebug run start.yaml --to goal.yaml --save plan.yaml\n  amoebug gen blob -n 10000 | amoebug run - -a universal --json"
)]
pub(super) struct Args {
    #[command(flatten)]
    source: Source,
    /// Print the verdict as one JSON object
    #[arg(long)]
    json: bool,
    /// Save the plan, as .yaml or .json
    #[arg(long, value_name = "PLAN")]
    save: Option<PathBuf>,
    /// Write rows, columns, gaps, holes, expanded and movers after each round, as CSV
    #[arg(long, value_name = "FILE")]
    measures: Option<PathBuf>,
    #[command(flatten)]
    planning: Planning,
    #[command(flatten)]
    look: Look,
}

pub(super) fn main(args: Args) -> Result<Status> {
    args.save.iter().try_for_each(|path| crate::format::plan_syntax(path).map(drop))?;
    let mut job = args.planning.job(args.source.input()?)?;
    let keep = if args.save.is_some() { Keep::Rounds } else { Keep::Verdict };
    if let Some(path) = &args.measures {
        require_a_free_name(path, &job, args.save.as_deref())?;
    }
    let settings = Settings { keep, is_measured: args.measures.is_some(), ..Settings::default() };
    let run = Arc::new(with_progress(&job, settings)?);
    note_log(&run);
    if let Some(path) = args.save {
        run.save(&path)?;
        if matches!(job.input, Input::Piped(_)) {
            job = Job { input: Input::File(path), recipe: Recipe::default() };
        }
    }
    if let Some(path) = &args.measures {
        write_file(path, |out| write_measures(out, &run))?;
    }
    if args.json {
        run.was_finished.then(|| note(format_args!("note: {}", describe::FINISHED)));
        print_json(&verdict_json(&run))
    } else {
        report(&run, &job, args.look.theme_for_output())
    }?;
    Ok(Status::of(run.is_ok()))
}

/// The measures must replace neither what the run is made from, nor its saved plan.
fn require_a_free_name(path: &Path, job: &Job, plan: Option<&Path>) -> Result<()> {
    let cause = if is_read_by(job, path) {
        "the measures would replace a file that the run is made from"
    } else if plan.is_some_and(|plan| is_same_file(plan, path)) {
        "the measures would replace the saved plan"
    } else {
        return Ok(());
    };
    Err(Error::new(cause).cure("give --measures another name").in_file(path.display()))
}

fn write_measures(out: &mut dyn Write, run: &Run) -> std::io::Result<()> {
    writeln!(out, "round,{}", Measure::ALL.map(Measure::name).join(","))?;
    for (round, measures) in run.measures().iter().enumerate() {
        let values = Measure::ALL.map(|measure| measures.get(measure).to_string());
        writeln!(out, "{round},{}", values.join(","))?;
    }
    Ok(())
}

/// Counts the rounds on standard error, if that is a terminal and planning takes a while.
fn with_progress(job: &Job, settings: Settings) -> Result<Run> {
    let (progress, (done, wait)) = (settings.progress.clone(), mpsc::channel::<()>());
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let style = indicatif::ProgressStyle::default_spinner().tick_chars("|/-\\ ");
            let spinner = indicatif::ProgressBar::new_spinner().with_style(style);
            while wait.recv_timeout(Duration::from_millis(500))
                == Err(mpsc::RecvTimeoutError::Timeout)
            {
                spinner.set_message(format!(
                    "planning: {} so far",
                    count(progress.rounds.load(Relaxed), "round")
                ));
                spinner.tick();
            }
            spinner.finish_and_clear();
        });
        let _until_done = done;
        job.run(settings)
    })
}

/// The verdict; and for a failure the stack, a drawing of the place, and how to get there.
pub(super) fn report(run: &Arc<Run>, job: &Job, theme: Theme) -> Result<()> {
    print_lines([describe::summary(run)])?;
    if run.has_failed() {
        let timeline = Timeline::new(run.clone(), run.last_position());
        print_lines(run.fault().iter().flat_map(|fault| describe::fault_stack(run, fault)))?;
        let (drawing, legend) = excerpt(&timeline, theme).unwrap_or_default();
        print(format_args!("\n{}\n\n", drawing.trim_matches('\n')))?;
        print_lines(describe::evidence(&timeline).iter().map(|line| format!("  {line}")))?;
        print_lines(legend.iter().map(|line| format!(" {}", line.trim_end())))?;
    } else if run.record.spans.len() > 0 {
        let counts = run.span_counts();
        print_lines([format!(
            "spans: {}",
            some_of(counts.iter().map(|(name, n)| format!("{name} {n}")), 40)
        )])?;
    }
    if run.is_ok() {
        Ok(())
    } else {
        print(format_args!("\nto look at it: {}\n", job.command_to_open(run.last_position())))
    }
}
