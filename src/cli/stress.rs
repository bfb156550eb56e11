//! `amoebug stress`.

use std::num::NonZero;
use std::path::PathBuf;
use std::sync::Arc;

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser};

use super::options::{Look, Planning};
use super::output::{note, print_json, print_lines};
use super::{Status, run, table};
use crate::error::{Error, Result};
use crate::format::{Format, plan_syntax, write_atomically};
use crate::job::{Input, Job, Recipe};
use crate::model::{MAX_AMOEBOTS, Target};
use crate::plan::{Algorithm, Settings};
use crate::regression::{Cases, Failure, MAX_EXHAUSTIVE, Shard, Trial};
use crate::scenario::Scenario;
use crate::shapes::Kind;
use crate::text::count;

#[derive(clap::Args)]
#[group(skip)]
#[command(
    after_help = "Examples:\n  amoebug stress --planner 'python3 mine.py' --kind monotone --max-n 60\n  \
    amoebug stress -a universal-fast --kind all --max-n 9\n  parallel amoebug stress --csv --shard {}/8 ::: $(seq 8)"
)]
pub(super) struct Args {
    /// The family of structures
    #[arg(long, default_value = "blob", ignore_case = true, value_parser = kinds())]
    kind: String,
    /// The most amoebots [default: 100, or 7 for all]
    #[arg(long, value_name = "N")]
    max_n: Option<NonZero<usize>>,
    /// How many seeded structures
    #[arg(long, value_name = "C", default_value = "200")]
    cases: NonZero<u32>,
    /// The same seed gives the same structures
    #[arg(long, value_name = "S", default_value = "0")]
    seed: u64,
    /// Where the smallest failure goes [default: failure.yaml, or a free name like it]
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// Run only every Nth case, from the Ith on; I may run from 0 or from 1
    #[arg(long, value_name = "I/N", default_value = "1/1", value_parser = shard)]
    shard: Shard,
    /// How many threads [default: all cores]
    #[arg(short = 'j', long, visible_alias = "jobs", value_name = "T")]
    threads: Option<NonZero<u16>>,
    /// Check only for faults, and not that the end is a line
    #[arg(long)]
    no_target: bool,
    /// Print the rounds as CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Print the outcome as one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    planning: Planning,
    #[command(flatten)]
    look: Look,
}

fn kinds() -> PossibleValuesParser {
    let all = PossibleValue::new("all").help("Every structure, whatever --cases and --seed say");
    Kind::value_variants().iter().filter_map(Kind::to_possible_value).chain([all]).into()
}

fn shard(text: &str) -> Result<Shard, &'static str> {
    match text.split_once('/').map(|(index, count)| (index.parse::<u32>(), count.parse::<u32>())) {
        Some((Ok(index), Ok(count @ 1..))) if index <= count => {
            Ok(Shard { index: index as usize, count: count as usize })
        }
        _ => Err("write this shard's number and the number of shards, like 2/8"),
    }
}

fn cases(args: &Args) -> Result<Cases> {
    let kind = Kind::from_str(&args.kind, true).ok();
    let (usual, limit) = if kind.is_some() { (100, MAX_AMOEBOTS) } else { (7, MAX_EXHAUSTIVE) };
    match (kind, args.max_n.map_or(usual, NonZero::get)) {
        (_, max_size) if max_size > limit => Err(Error::new(format!(
            "--max-n {max_size} is beyond the limit for --kind {}",
            args.kind
        ))
        .cure(format!("use at most {limit}"))),
        (Some(kind), max_size) => {
            Ok(Cases::Seeded { kind, count: args.cases.get() as usize, max_size, seed: args.seed })
        }
        (None, max_size) => Ok(Cases::all(max_size)),
    }
}

pub(super) fn main(args: Args) -> Result<Status> {
    let recipe = args.planning.recipe()?;
    if recipe.to.is_some() {
        return Err(Error::new("one target cannot fit structures of many sizes")
            .cure("leave out --to; the target is a line"));
    }
    args.save.iter().try_for_each(|path| plan_syntax(path).map(drop))?;
    let target = (!args.no_target && recipe.algorithm.is_none_or(Algorithm::ends_in_a_line))
        .then_some(Target::Line);
    let threads = args
        .threads
        .map(NonZero::from)
        .or(std::thread::available_parallelism().ok())
        .map_or(1, NonZero::get);
    let style = indicatif::ProgressStyle::with_template("[{bar:40}] {pos}/{len} cases, {eta} left")
        .map(|style| style.progress_chars("=> "));
    let bar = indicatif::ProgressBar::no_length()
        .with_style(style.unwrap_or_else(|_| indicatif::ProgressStyle::default_bar()));
    let plan = |scenario, keep| recipe.run(scenario, Settings { keep, ..Settings::default() });
    let stress = Trial {
        plan: &plan,
        is_external: recipe.planner.is_some(),
        target,
        threads: threads.min(256),
    };
    let outcome = stress.sweep(&cases(&args)?, args.shard, |total| {
        bar.set_length(total as u64);
        bar.inc(1);
    });
    bar.finish_and_clear();
    let tally = match outcome {
        Ok(tally) => tally,
        Err(failure) => return report(*failure, &args, stress),
    };
    if let Some((_, why)) = tally.first_skipped.clone() {
        if tally.rounds.is_empty() {
            if args.json {
                print_json(
                    &serde_json::json!({"ok": false, "failure": null, "error": why.one_line()}),
                )?;
            }
            return Err(why);
        }
        note(format_args!("note: {} skipped, since {}", count(tally.skipped, "case"), why.cause()));
    }
    match (args.json, args.csv) {
        (true, _) => print_json(&table::json(&tally)),
        (_, true) => print_lines(table::csv(&tally)),
        _ => print_lines(table::text(&tally)),
    }?;
    Ok(Status::Fine)
}

fn report(
    Failure { case, size, smallest, run }: Failure,
    args: &Args,
    stress: Trial,
) -> Result<Status> {
    let numbered = (1..).map(|k| {
        PathBuf::from(if k == 1 { "failure.yaml".into() } else { format!("failure-{k}.yaml") })
    });
    let path = args
        .save
        .iter()
        .cloned()
        .chain(numbered.filter(|path| !path.exists()))
        .next()
        .unwrap_or_default();
    let story = format!(
        "case {case} fails, with {}; shrunk to {} and saved as {}",
        count(size, "amoebot"),
        smallest.size(),
        path.display()
    );
    let failure = |key: &str, how: serde_json::Value| {
        let mut failure = serde_json::json!({"case": case, "amoebots": size, "saved": path.to_string_lossy(), "smallest": null});
        failure[key] = how;
        serde_json::json!({"ok": false, "failure": failure})
    };
    let run = match run {
        Ok(run) => Arc::new(run),
        Err(error) => {
            // There is no plan to save, only the start that the planner could not take.
            let scenario = Scenario { target: stress.target, ..Scenario::new(smallest) };
            write_atomically(&path, |out| {
                scenario.write(
                    Format::Scenario(plan_syntax(&path).map_err(std::io::Error::other)?),
                    out,
                )
            })?;
            if args.json {
                print_json(&failure("error", error.one_line().into()))?;
            }
            note(crate::text::printable(&story));
            return Err(error);
        }
    };
    run.save(&path)?;
    if args.json {
        print_json(&failure("smallest", run::verdict(&run)))?;
    } else if args.csv {
        note(format_args!("{}\n{run}", crate::text::printable(&story)));
    } else {
        print_lines([story])?;
        run::report(
            &run,
            &Job { input: Input::File(path), recipe: Recipe::default() },
            args.look.theme_for_output(),
        )?;
    }
    Ok(Status::Failed)
}
