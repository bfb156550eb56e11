//! `amoebug render`.

use std::sync::Arc;

use ratatui::layout::Size;

use super::Status;
use super::options::Source;
use super::options::{self, At, Look, Planning};
use super::output::print;
use crate::debugger::{Line, expand};
use crate::error::{Error, Result};
use crate::figure::Figure;
use crate::model::Position;
use crate::plan::Run;
use crate::tui::App;
use crate::view::{to_ansi, to_svg, to_text};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// The debugger's screen as plain text
    Text,
    /// The screen with colours
    Ansi,
    /// A figure of the grid
    Svg,
    /// The figure as a tikzpicture
    Tikz,
    /// A picture of the screen, in SVG
    Screenshot,
}

#[derive(clap::Args)]
#[group(skip)]
#[command(
    after_help = "Examples:\n  amoebug render plan.yaml --at 2.5 -x 'select 3'\n  amoebug render plan.yaml --at 0..end --format svg --columns 4 > strip.svg"
)]
pub(super) struct Args {
    #[command(flatten)]
    source: Source,
    /// A position (3, 2.5, end), a range of whole rounds (0..4), or several with commas
    #[arg(long, value_name = "POS", value_delimiter = ',', value_parser = range, default_value = "0")]
    at: Vec<[At; 2]>,
    /// The size of the screen
    #[arg(long, value_name = "WxH", default_value = "80x24", value_parser = options::size)]
    size: Size,
    /// What to print
    #[arg(long, default_value = "text", ignore_case = true)]
    format: Format,
    /// The panels in each row of a figure
    #[arg(long, value_name = "N", default_value = "6")]
    columns: std::num::NonZero<usize>,
    /// Show ids
    #[arg(long)]
    ids: bool,
    /// Run a debugger command before drawing the screen; may be repeated
    #[arg(short = 'x', long = "execute", value_name = "COMMAND")]
    commands: Vec<String>,
    #[command(flatten)]
    planning: Planning,
    #[command(flatten)]
    look: Look,
}

fn range(text: &str) -> Result<[At; 2]> {
    let (from, to) = text.split_once("..").unwrap_or((text, text));
    Ok([At::parse(from)?, At::parse(to)?])
}

fn positions(ranges: &[[At; 2]], run: &Run) -> Result<Vec<Position>> {
    let mut positions = Vec::new();
    for [from, to] in ranges {
        let (from, to) = (from.of(run)?, to.of(run)?);
        if to < from {
            return Err(Error::new(format!("the range {from}..{to} runs backwards"))
                .cure("put the earlier position first"));
        }
        positions
            .extend((from.halves()..to.halves()).step_by(2).map(Position::from_halves).chain([to]));
    }
    Ok(positions)
}

pub(super) fn main(args: Args) -> Result<Status> {
    let job = args.planning.job(args.source.input()?)?;
    let run = job.show()?;
    let status = Status::of(run.is_ok());
    let (positions, title) = (positions(&args.at, &run)?, job.title(run.name.as_deref()));
    if matches!(args.format, Format::Svg | Format::Tikz) {
        if !args.commands.is_empty() {
            return Err(Error::new("commands change the screen, not a figure")
                .cure("leave out -x, or use --format screenshot"));
        }
        let figure = Figure::new(&Arc::new(run), &title, &positions, args.columns.get(), args.ids);
        return print(if args.format == Format::Svg { figure.to_svg() } else { figure.to_tikz() })
            .map(|()| status);
    }
    if args.format == Format::Screenshot && positions.len() > 1 {
        return Err(
            Error::new("a screenshot shows one position").cure("use --format svg for a strip")
        );
    }
    for position in positions {
        let mut app = App::new(run.clone(), title.clone(), args.look.theme(true), args.size);
        let goto = (position > Position::START).then(|| At::Position(position).command());
        for line in args.ids.then(|| "ids on".into()).iter().chain(&goto).chain(&args.commands) {
            for line in expand(Line::typed(line))? {
                app.execute(&line.text).map_err(|error| line.blame(error))?;
            }
        }
        print(match args.format {
            Format::Ansi => to_ansi(&app.frame()),
            Format::Screenshot => to_svg(&app.frame()),
            _ => to_text(&app.frame()),
        })?;
    }
    Ok(status)
}
