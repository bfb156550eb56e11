//! `amoebug solve`.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use serde_json::json;

use super::Status;
use super::options::{Source, inputs, seconds};
use super::output::{note, print_json, print_lines};
use crate::error::Result;
use crate::format::step_text;
use crate::job::{Input, Job, Recipe};
use crate::model::Id;
use crate::plan::{Action, Progress};
use crate::solve::{Answer, DEFAULT_TIMEOUT, Limits, Problem, hull, solve};

/// A longer plan is not printed.
const SHOWN_ROUNDS: usize = 12;

/// Just early enough for `--timeout 1` to get the advice.
const FIRST_REMINDER: Duration = Duration::from_millis(900);
const LONGEST_SILENCE: Duration = Duration::from_secs(10);

#[derive(clap::Args)]
#[group(skip)]
#[command(
    after_help = "Examples:\n  amoebug solve start.yaml --to goal.yaml --save plan.yaml\n  amoebug solve triangle.yaml --pin 0 --pin 6 --within hull\n\nThe file's steps and algorithm are passed over. Without a target it is a line."
)]
pub(super) struct Args {
    #[command(flatten)]
    source: Source,
    /// Make the start of this file the target
    #[arg(long, value_name = "FILE")]
    to: Option<PathBuf>,
    /// Make the start of this built-in example the target
    #[arg(long, value_name = "NAME", conflicts_with = "to")]
    to_example: Option<String>,
    /// An amoebot that neither moves nor expands; may be repeated
    #[arg(long = "pin", value_name = "ID")]
    pins: Vec<u32>,
    /// Stay on the nodes of this structure, or in the start's convex hull
    #[arg(long, value_name = "FILE|hull", requires = "pins")]
    within: Option<PathBuf>,
    /// Look only for plans of at most so many rounds
    #[arg(long, value_name = "K")]
    max_rounds: Option<usize>,
    /// Keep the best plan so far after this time, as Ctrl-C does at once
    #[arg(long, value_name = "SECONDS", default_value = DEFAULT_TIMEOUT, value_parser = seconds)]
    timeout: Duration,
    /// Take only plans without collisions in motion
    #[arg(long)]
    swept: bool,
    /// Save the plan, as .yaml or .json
    #[arg(long, value_name = "PLAN")]
    save: Option<PathBuf>,
    /// Print the answer as one JSON object
    #[arg(long)]
    json: bool,
}

pub(super) fn main(args: Args) -> Result<Status> {
    args.save.iter().try_for_each(|path| crate::format::plan_syntax(path).map(drop))?;
    let to = inputs(args.to.as_slice(), args.to_example.as_slice())?.pop();
    let job = Job { input: args.source.input()?, recipe: Recipe { to, ..Recipe::default() } };
    let scenario = job.load()?;
    let mut problem = Problem::new(scenario.start, scenario.target, args.swept || scenario.swept);
    problem.pins = args.pins.into_iter().map(Id).collect();
    problem.within = match &args.within {
        Some(word) if word == Path::new("hull") => hull(&problem.start),
        Some(path) => Some(Input::new(path)?.load()?.start.scan().map(|(_, node)| node).collect()),
        None => None,
    };
    let progress = stopped_by_ctrl_c();
    let limits = Limits { max_rounds: args.max_rounds, timeout: args.timeout, progress };
    let mut commentary = Commentary::new(&problem, args.timeout);
    let mut answer = solve(&problem, limits, &mut |answer, used| commentary.hear(answer, used))
        .map_err(|error| error.in_file(job.input.name()))?;
    if let Some(run) = &mut answer.run {
        run.name = scenario.name;
        args.save.iter().try_for_each(|path| run.save(path))?;
    }
    if args.json {
        answer.why.iter().for_each(|why| note(format_args!("note: {why}")));
        print_json(&json!({
            "ok": answer.run.is_some(),
            "rounds": answer.run.as_ref().map(|run| run.rounds()),
            "at_least": answer.at_least,
            "optimal": answer.is_optimal(),
            "stopped": answer.why,
        }))?;
    } else {
        let shown = answer
            .run
            .iter()
            .filter(|run| run.rounds() <= SHOWN_ROUNDS && run.start().size() < 100);
        let rounds = shown.flat_map(|run| run.schedule());
        let rounds =
            rounds.map(|round| format!("  - {}", step_text(&Action::Round(round.into()).into())));
        let is_conditional = answer.is_optimal() && !problem.pins.is_empty();
        let terms = if problem.within.is_some() {
            " for these pins and this region"
        } else {
            " for these pins"
        };
        let verdict = format!("{answer}{}", if is_conditional { terms } else { "" });
        print_lines([verdict].into_iter().chain(rounds))?;
    }
    Ok(Status::of(answer.run.is_some()))
}

/// Says on standard error how the search is going.
struct Commentary {
    timeout: Duration,
    /// Those that have been said last.
    bounds: String,
    /// When to say them again, if they have not moved by then.
    next_reminder: Duration,
    /// It is given once, with the first reminder.
    advice: Option<String>,
}

impl Commentary {
    fn new(problem: &Problem, timeout: Duration) -> Commentary {
        let (next_reminder, advice) = (FIRST_REMINDER, problem.beyond_a_proof());
        Commentary { timeout, bounds: String::new(), next_reminder, advice }
    }

    fn hear(&mut self, answer: &Answer, used: Duration) {
        let (bounds, seconds) = (answer.bounds(), used.as_secs_f64());
        if bounds != self.bounds {
            let has_only_begun = self.bounds.is_empty() && answer.run.is_none();
            if !has_only_begun {
                note(format_args!("{seconds:6.1} s: {bounds}"));
            }
            self.bounds = bounds;
        } else if used >= self.next_reminder && used < self.timeout {
            let keeps = if answer.run.is_some() { "keeps the best plan" } else { "stops" };
            let limit = self.timeout.as_secs_f64();
            note(format_args!("{seconds:6.1} s of {limit}: {bounds}; Ctrl-C {keeps}"));
            if let Some(advice) = self.advice.take() {
                note(format_args!("note: {advice}"));
            }
            // They come ever more seldom.
            self.next_reminder = used + (2 * used).min(LONGEST_SILENCE);
        }
    }
}

fn stopped_by_ctrl_c() -> Arc<Progress> {
    let progress = Arc::<Progress>::default();
    #[cfg(unix)]
    if let Ok(mut signals) = crate::exit::catch([signal_hook::consts::SIGINT]) {
        let progress = progress.clone();
        std::thread::spawn(move || {
            // The second one ends the program, as it would any other.
            for signal in signals.forever() {
                if progress.stop.swap(true, std::sync::atomic::Ordering::Relaxed) {
                    crate::exit::terminate(signal);
                }
            }
        });
    }
    progress
}
