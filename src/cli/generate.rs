//! `amoebug gen`.

use clap::ValueEnum;

use super::{Status, output};
use crate::error::Result;
use crate::format::{Syntax, write_scenario};
use crate::scenario::Scenario;
use crate::shapes::Kind;

#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "Example:\n  amoebug gen sponge -n 300 --seed 7 | amoebug -")]
pub(super) struct Args {
    /// The family of structures
    #[arg(ignore_case = true)]
    kind: Kind,
    /// The number of amoebots
    #[arg(short = 'n', long = "amoebots", value_name = "N")]
    size: usize,
    /// The same seed gives the same structure
    #[arg(long, value_name = "S", default_value = "0")]
    seed: u64,
    /// Print JSON in place of YAML
    #[arg(long)]
    json: bool,
}

pub(super) fn main(args: Args) -> Result<Status> {
    let name = args
        .kind
        .to_possible_value()
        .map(|kind| format!("{}, seed {}", kind.get_name(), args.seed));
    let scenario = Scenario { name, ..Scenario::new(args.kind.generate(args.size, args.seed)?) };
    output::write(|out| {
        write_scenario(out, if args.json { Syntax::Json } else { Syntax::Yaml }, &scenario)
    })?;
    Ok(Status::Fine)
}
