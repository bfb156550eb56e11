//! `amoebug classify`.

use super::Status;
use super::options::Source;
use super::output::{print_json, print_lines};
use crate::algorithms;
use crate::error::Result;
use crate::plan::Algorithm;
use crate::shapes::{Class, fewest_sections};

#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "Example:\n  amoebug gen spiral -n 50 | amoebug classify - --json")]
pub(super) struct Args {
    #[command(flatten)]
    source: Source,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub(super) fn main(args: Args) -> Result<Status> {
    let start = args.source.input()?.load()?.start;
    let classes: Vec<&str> =
        Class::ALL.into_iter().filter(|class| class.holds(&start)).map(Class::name).collect();
    let algorithms: Vec<&str> =
        algorithms::applying_to(&start).into_iter().map(Algorithm::name).collect();
    let (amoebots, (bounded, _)) = (start.size(), fewest_sections(&start));
    if args.json {
        print_json(
            &serde_json::json!({"classes": classes, "bounded": bounded, "amoebots": amoebots, "algorithms": algorithms}),
        )?;
    } else {
        let none = start
            .first_expanded()
            .map_or("none".into(), |id| format!("none, since amoebot {id} is expanded"));
        let list = |names: &[&str]| if names.is_empty() { none.clone() } else { names.join(", ") };
        print_lines([
            format!("amoebots:   {amoebots}"),
            format!("classes:    {}", list(&classes)),
            format!("bounded:    {bounded}"),
            format!("algorithms: {}", list(&algorithms)),
        ])?;
    }
    Ok(Status::Fine)
}
