//! `amoebug diff`.

use std::path::PathBuf;
use std::sync::Arc;

use super::Status;
use super::options::{AlgorithmParser, Look, Planning, inputs};
use super::output::{print, print_lines};
use crate::error::{Error, Result};
use crate::job::{Job, Recipe};
use crate::plan::{Algorithm, Settings};
use crate::regression::between_runs;
use crate::tui::Reviewer;

#[derive(clap::Args)]
#[group(skip)]
#[command(
    after_help = "Examples:\n  amoebug diff old.yaml new.yaml\n  amoebug diff start.yaml -a universal --against universal-fast\n  amoebug diff plan.yaml --against universal --from-start"
)]
pub(super) struct Args {
    /// Two scenarios or saved plans; with --against, B is A again by default
    #[arg(value_names = ["A", "B"], num_args = 1..=2, required_unless_present = "example")]
    files: Vec<PathBuf>,
    /// A built-in example, in place of A; given twice, of B too
    #[arg(long, value_name = "NAME")]
    example: Vec<String>,
    /// Plan B by this algorithm, in place of what plans A
    #[arg(long, value_name = "NAME", value_parser = AlgorithmParser, hide_possible_values = true)]
    against: Option<Algorithm>,
    /// Plan B by this planner, in place of what plans A
    #[arg(long, value_name = "COMMAND", conflicts_with = "against")]
    against_planner: Option<String>,
    /// Show both on the screen, and step through them together
    #[arg(long)]
    review: bool,
    #[command(flatten)]
    planning: Planning,
    #[command(flatten)]
    look: Look,
}

pub(super) fn main(mut args: Args) -> Result<Status> {
    let count = args.files.len() + args.example.len();
    if count > 2 {
        return Err(Error::new(format!("there are {count} runs to compare")).cure("name two"));
    }
    args.review.then(Reviewer::require_a_terminal).transpose()?;
    // Standard input can be read only once.
    args.files.dedup();
    let inputs = inputs(&args.files, &args.example)?;
    let mut first = args.planning.job(inputs[0].clone())?;
    let planner = args.against_planner.as_deref().map(|command| args.planning.external(command));
    let recipe = match (args.against, planner, count) {
        (None, None, 1) => {
            return Err(Error::new("there is nothing to compare with")
                .cure("name a second file, or use --against NAME"));
        }
        (None, None, _) => first.recipe.clone(),
        (algorithm, planner, _) => Recipe { algorithm, planner, ..first.recipe.clone() },
    };
    let is_against = args.against.is_some() || args.against_planner.is_some();
    // The point of `diff plan.yaml --against X --from-start` is to hold the file's own steps against X.
    first.recipe.from_start &= !is_against || first.recipe.plans();
    let jobs = [first, Job { input: inputs[inputs.len() - 1].clone(), recipe }];
    let runs =
        [Arc::new(jobs[0].run(Settings::default())?), Arc::new(jobs[1].run(Settings::default())?)];
    if is_against
        && runs[1].was_finished
        && (runs[0].was_finished || runs[0].rounds_begun() == runs[0].written)
        && jobs[0].input.name() == jobs[1].input.name()
    {
        return Err(Error::new(
            "the file's own steps leave nothing to plan, so there is nothing to compare",
        )
        .cure("add --from-start, which plans B from the file's start")
        .in_file(jobs[1].input.name()));
    }
    let Some(mut difference) = between_runs(&runs) else {
        return print_lines([format!("no difference in any half-round; {}", runs[0])])
            .map(|()| Status::Fine);
    };
    if args.review {
        let title = format!("{} and {}", jobs[0].input.name(), jobs[1].input.name());
        Reviewer::open(args.look.theme_for_output())?.ask(&title, &mut difference, false)?;
    }
    print(difference.report())?;
    let open =
        |side: usize| jobs[side].command_to_open(difference.at.min(runs[side].last_position()));
    print_lines([format!("to look at A: {}", open(0)), format!("to look at B: {}", open(1))])?;
    Ok(Status::Failed)
}
