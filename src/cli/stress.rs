//! `amoebug stress`.

use std::collections::BTreeSet;
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::Arc;

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser};

use super::options::{Look, Planning};
use super::output::{note, note_log, print_json, print_lines};
use super::{Status, run, table};
use crate::error::{Error, Result};
use crate::figure::{Plot, write_svg};
use crate::format::{Format, plan_syntax, verdict_json, write_file};
use crate::job::{Input, Job, Recipe};
use crate::model::{MAX_AMOEBOTS, Target};
use crate::plan::{Algorithm, Settings};
use crate::regression::{Cases, Failure, MAX_EXHAUSTIVE, Shard, Tally, Trial};
use crate::scenario::Scenario;
use crate::shapes::Kind;
use crate::text::count;

#[derive(clap::Args)]
#[group(skip)]
#[command(
    after_help = "Examples:\n  amoebug stress --planner 'python3 mine.py' --kind monotone --max-n 60\n  \
    amoebug stress -a universal -a universal-fast --sizes 100,1000,10000 --plot rounds.svg\n  parallel amoebug stress --csv --shard {}/8 ::: $(seq 8)"
)]
pub(super) struct Args {
    /// The family of structures
    #[arg(long, default_value = "blob", ignore_case = true, value_parser = kinds())]
    kind: String,
    /// The most amoebots [default: 100, or 7 for all]
    #[arg(long, value_name = "N")]
    max_n: Option<NonZero<usize>>,
    /// Only these numbers of amoebots
    #[arg(long, value_name = "N,N", value_delimiter = ',', conflicts_with = "max_n")]
    sizes: Vec<NonZero<usize>>,
    /// How many seeded structures [default: 200, or 10 of each of --sizes]
    #[arg(long, value_name = "C")]
    cases: Option<NonZero<u32>>,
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
    /// Also write a plot of the rounds against n, as SVG
    #[arg(long, visible_alias = "svg", value_name = "FILE")]
    plot: Option<PathBuf>,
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
    let (kind, seed) = (Kind::from_str(&args.kind, true).ok(), args.seed);
    let (usual, limit) = if kind.is_some() { (100, MAX_AMOEBOTS) } else { (7, MAX_EXHAUSTIVE) };
    let sizes = Vec::from_iter(BTreeSet::from_iter(args.sizes.iter().map(|size| size.get())));
    let max_size = sizes.last().copied().unwrap_or(args.max_n.map_or(usual, NonZero::get));
    let count = |usual: usize| args.cases.map_or(usual, |count| count.get() as usize);
    if max_size > limit {
        let flag = if sizes.is_empty() { "--max-n" } else { "--sizes" };
        return Err(Error::new(format!(
            "{flag} {max_size} is beyond the limit for --kind {}",
            args.kind
        ))
        .cure(format!("use at most {limit}")));
    }
    Ok(match (kind, sizes.is_empty()) {
        (Some(kind), true) => Cases::Seeded { kind, count: count(200), max_size, seed },
        (Some(kind), false) => Cases::Sized { kind, count: count(10), sizes, seed },
        (None, true) => Cases::all(max_size),
        (None, false) => Cases::all_of(&sizes),
    })
}

pub(super) fn main(args: Args) -> Result<Status> {
    let (recipes, cases) = (args.planning.recipes()?, cases(&args)?);
    if recipes[0].to.is_some() {
        return Err(Error::new("one target cannot fit structures of many sizes")
            .cure("leave out --to; the target is a line"));
    }
    args.save.iter().try_for_each(|path| plan_syntax(path).map(drop))?;
    let threads = args.threads.map(NonZero::from).or(std::thread::available_parallelism().ok());
    let mut entrants = Vec::new();
    for recipe in &recipes {
        let recipe = &recipe.clone().for_many();
        let plan = |scenario, keep| recipe.run(scenario, Settings { keep, ..Settings::default() });
        let wants_a_line =
            !args.no_target && recipe.algorithm.is_none_or(Algorithm::ends_in_a_line);
        let trial = Trial {
            plan: &plan,
            is_external: recipe.planner.is_some(),
            target: wants_a_line.then_some(Target::Line),
            threads: threads.map_or(1, NonZero::get).min(256),
        };
        match sweep(&trial, &cases, args.shard) {
            Ok(tally) => entrants.push((recipe.name(), tally)),
            Err(failure) => {
                let name = (recipes.len() > 1).then(|| recipe.name());
                return report(*failure, &args, trial.target, recipe, name);
            }
        }
    }
    let skipped = || {
        entrants.iter().filter_map(|(_, own)| Some((own.skipped, &own.first_skipped.as_ref()?.1)))
    };
    if let Some((_, why)) =
        skipped().next().filter(|_| entrants.iter().all(|own| own.1.rounds.is_empty()))
    {
        if args.json {
            print_json(
                &serde_json::json!({"ok": false, "failure": null, "error": why.one_line()}),
            )?;
        }
        return Err(why.clone());
    }
    skipped().for_each(|(n, why)| {
        note(format_args!("note: {} skipped, since {}", count(n, "case"), why.cause()))
    });
    if let Some(path) = &args.plot {
        let plot = Plot::new(&table::series(&entrants));
        write_file(path, |out| write_svg(out, &plot.sheet, plot.shapes))?;
    }
    match (args.json, args.csv, &entrants[..]) {
        (true, ..) => print_json(&table::json(&entrants)),
        (_, true, _) => print_lines(table::csv(&entrants)),
        (.., [(_, only)]) => print_lines(table::text(only)),
        _ => print_lines(table::comparison(&entrants)),
    }?;
    Ok(Status::Fine)
}

/// With a bar on standard error, if that is a terminal.
fn sweep(trial: &Trial, cases: &Cases, shard: Shard) -> Result<Tally, Box<Failure>> {
    let style = indicatif::ProgressStyle::with_template("[{bar:40}] {pos}/{len} cases, {eta} left")
        .map(|style| style.progress_chars("=> "));
    let bar = indicatif::ProgressBar::no_length()
        .with_style(style.unwrap_or_else(|_| indicatif::ProgressStyle::default_bar()));
    let outcome = trial.sweep(cases, shard, |total| {
        bar.set_length(total as u64);
        bar.inc(1);
    });
    bar.finish_and_clear();
    outcome
}

/// `name` says which of several has failed.
fn report(
    Failure { case, size, smallest, run }: Failure,
    args: &Args,
    target: Option<Target>,
    recipe: &Recipe,
    name: Option<String>,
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
        "{}case {case} fails, with {}; shrunk to {} and saved as {}",
        name.as_ref().map_or(String::new(), |name| format!("{name}: ")),
        count(size, "amoebot"),
        smallest.size(),
        path.display()
    );
    let failure = |key: &str, how: serde_json::Value| {
        let mut failure = serde_json::json!({"case": case, "amoebots": size, "saved": path.to_string_lossy(), "smallest": null});
        failure[key] = how;
        name.iter().for_each(|name| failure["algorithm"] = name.as_str().into());
        serde_json::json!({"ok": false, "failure": failure})
    };
    let report_crash = |error: Error| {
        if args.json {
            print_json(&failure("error", error.one_line().into()))?;
        }
        note(crate::text::printable(&story));
        Err(error)
    };
    let run = match run {
        Ok(run) => Arc::new(run),
        Err(error) => {
            // There is no plan to save, only the start that the planner could not take.
            let scenario = Scenario { target, ..Scenario::new(smallest) };
            let format = Format::Scenario(plan_syntax(&path)?);
            write_file(&path, |out| scenario.write(format, out))?;
            return report_crash(error);
        }
    };
    run.save(&path)?;
    // The file holds the failing steps. Whoever mends the planner wants to see its new ones.
    let recipe = Recipe { from_start: true, ..recipe.clone() };
    let job = Job { input: Input::File(path.clone()), recipe };
    if let Some(error) = job.crash_of(&run) {
        return report_crash(error);
    }
    note_log(&run);
    if args.json {
        print_json(&failure("smallest", verdict_json(&run)))?;
    } else if args.csv {
        note(format_args!("{}\n{run}", crate::text::printable(&story)));
    } else {
        print_lines([story])?;
        run::report(&run, &job, args.look.theme_for_output())?;
    }
    Ok(Status::Failed)
}
