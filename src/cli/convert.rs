//! `amoebug convert`.

use std::path::PathBuf;

use super::Status;
use super::options::{At, Planning, inputs};
use super::output::note;
use crate::error::{Error, Result};
use crate::format::{Format, write_file};
use crate::job::Job;
use crate::model::Position;
use crate::scenario::Scenario;

#[derive(clap::Args)]
#[group(skip)]
#[command(
    after_help = "Examples:\n  amoebug convert recorded.amalgo recorded.yaml\n  amoebug convert nodes.csv start.aminit\n  amoebug convert plan.yaml middle.yaml --at 12"
)]
pub(super) struct Args {
    /// IN: any file that amoebug reads, or - for standard input. OUT: .yaml or .json for the whole
    /// scenario; .csv, .aminit or .txt (a picture) for its start
    #[arg(value_names = ["IN", "OUT"], num_args = 1..=2, required = true)]
    files: Vec<PathBuf>,
    /// A built-in example, in place of IN
    #[arg(long, value_name = "NAME")]
    example: Option<String>,
    /// Write the state at this whole position as the start, with no steps
    #[arg(long, value_name = "POS", value_parser = At::parse)]
    at: Option<At>,
    #[command(flatten)]
    planning: Planning,
}

pub(super) fn main(args: Args) -> Result<Status> {
    let Some((output, input)) =
        args.files.split_last().filter(|(_, input)| input.len() + args.example.iter().len() == 1)
    else {
        return Err(Error::new("there must be one thing to read and one file to write")
            .cure("write `convert IN OUT`, or `convert --example NAME OUT`"));
    };
    let format = Format::for_writing(output)?;
    let job = args.planning.job(inputs(input, args.example.as_slice())?.remove(0))?;
    let scenario = match args.at {
        Some(at) => state_at(&job, at)?,
        None if job.recipe.planner.is_some() => {
            return Err(Error::new("a file cannot name a planner")
                .cure("add --at, or save its plan with `amoebug run --save`"));
        }
        None => {
            let scenario = job.load()?;
            let algorithm = job.recipe.algorithm.or(scenario.algorithm);
            Scenario { algorithm, swept: scenario.swept || job.recipe.swept, ..scenario }
        }
    };
    write_file(output, |out| scenario.write(format, out))?;
    let extras = [
        (scenario.schedule.is_some(), "steps"),
        (!scenario.variables.is_empty(), "variables"),
        (scenario.target.is_some(), "target"),
        (scenario.algorithm.is_some(), "algorithm"),
    ];
    let left_out: Vec<&str> =
        extras.into_iter().filter_map(|(has, key)| has.then_some(key)).collect();
    if !matches!(format, Format::Scenario(_)) && !left_out.is_empty() {
        note(format_args!(
            "note: this format holds only the start, not the {}",
            left_out.join(" or ")
        ));
    }
    if format == Format::Picture
        && !scenario.start.tails().is_sorted_by_key(|node| (-node.y, node.x))
    {
        note("note: a picture numbers the amoebots in reading order, so their ids change");
    }
    Ok(Status::Fine)
}

/// The scenario that goes on from a position, to the same target.
fn state_at(job: &Job, at: At) -> Result<Scenario> {
    let run = job.show()?;
    let position = match at {
        At::End => Position::after(run.rounds()),
        _ => at.of(&run)?,
    };
    if position.is_half() {
        return Err(Error::new(format!(
            "at {position} bonds are released, which a start cannot hold"
        ))
        .cure(format!("give a whole position, like {}", position.rounds_done())));
    }
    let start = Scenario::new(run.structure_at(position));
    Ok(Scenario { name: run.name, target: run.target, swept: run.swept, ..start })
}
