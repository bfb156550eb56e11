//! `amoebug convert`.

use std::path::PathBuf;

use super::Status;
use super::output::note;
use crate::error::Result;
use crate::format::{Format, write_atomically};
use crate::job::Input;

#[derive(clap::Args)]
#[group(skip)]
#[command(
    after_help = "Examples:\n  amoebug convert recorded.amalgo recorded.yaml\n  amoebug convert nodes.csv start.aminit"
)]
pub(super) struct Args {
    /// Any file that amoebug reads, or - for standard input
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// .yaml or .json for the whole scenario; .csv, .aminit or .txt (a picture) for its start
    #[arg(value_name = "OUT")]
    output: PathBuf,
}

pub(super) fn main(args: Args) -> Result<Status> {
    let format = Format::for_writing(&args.output)?;
    let scenario = Input::new(&args.input)?.load()?;
    write_atomically(&args.output, |out| scenario.write(format, out))?;
    let extras = [
        (scenario.schedule.is_some(), "steps"),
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
