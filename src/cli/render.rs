//! `amoebug render`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ratatui::layout::Size;

use super::Status;
use super::figure::{Figure, Labels, Medium};
use super::options::{self, At, Look, Planning, Source};
use super::output::{note_log, write_to};
use crate::debugger::Line;
use crate::error::{Error, Result};
use crate::format::extension;
use crate::job::{Job, is_read_by};
use crate::model::Position;
use crate::plan::{Run, Unfit};
use crate::view::{to_ansi, to_svg, to_text};
use crate::workspace::{Opened, Window, Workspace};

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
    /// A film of the grid
    Gif,
    /// A picture of the screen, in SVG
    Screenshot,
}

impl Format {
    fn of(output: Option<&Path>) -> Result<Format> {
        match output.map(extension).as_deref() {
            Some("svg") => Ok(Format::Svg),
            Some("tex" | "tikz") => Ok(Format::Tikz),
            Some("gif") => Ok(Format::Gif),
            Some(other @ ("png" | "jpg" | "jpeg" | "pdf" | "eps" | "mp4")) => {
                Err(Error::new(format!("there is no format for .{other} files"))
                    .cure("write .svg, .tex or .gif, and convert that"))
            }
            _ => Ok(Format::Text),
        }
    }
}

#[derive(clap::Args)]
#[group(skip)]
#[command(
    after_help = "Examples:\n  amoebug render plan.yaml --at 2.5 -x 'select 3'\n  amoebug render plan.yaml --at 0..end --format svg --columns 4 > strip.svg\n  amoebug render --example triangle --points -o talk.gif"
)]
pub(super) struct Args {
    #[command(flatten)]
    source: Source,
    /// A position (3, 2.5, end), a range of whole rounds (0..4), or several with commas
    /// [default: 0; all for a film; the span's for --span]
    #[arg(long, value_name = "POS", value_delimiter = ',', value_parser = range)]
    at: Vec<[At; 2]>,
    /// Go through ranges by half-rounds
    #[arg(long)]
    halves: bool,
    /// Write to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The size of the screen
    #[arg(long, value_name = "WxH", default_value = "80x24", value_parser = options::size)]
    size: Size,
    /// What to print [default: by the extension of --output, or else text]
    #[arg(long, ignore_case = true)]
    format: Option<Format>,
    #[command(flatten)]
    labels: Labels,
    /// Run a debugger command before drawing the screen; may be repeated
    #[arg(short = 'x', long = "execute", value_name = "COMMAND")]
    commands: Vec<String>,
    #[command(flatten)]
    figure: Figure,
    #[command(flatten)]
    planning: Planning,
    #[command(flatten)]
    look: Look,
}

fn range(text: &str) -> Result<[At; 2]> {
    let (from, to) = text.split_once("..").unwrap_or((text, text));
    Ok([At::parse(from)?, At::parse(to)?])
}

fn resolved(ranges: &[[At; 2]], run: &Run) -> Result<Vec<[Position; 2]>> {
    let of = |[from, to]: &[At; 2]| match (from.of(run)?, to.of(run)?) {
        (from, to) if to < from => {
            Err(Error::new(format!("the range {from}..{to} runs backwards"))
                .cure("put the earlier position first"))
        }
        (from, to) => Ok([from, to]),
    };
    ranges.iter().map(of).collect()
}

pub(super) fn main(args: Args) -> Result<Status> {
    let format = args.format.map_or_else(|| Format::of(args.output.as_deref()), Ok)?;
    let medium = match format {
        Format::Svg => Some(Medium::Svg),
        Format::Tikz => Some(Medium::Tikz),
        Format::Gif => Some(Medium::Gif),
        _ => None,
    };
    args.figure.require_fitting(medium)?;
    if medium.is_some() && !args.commands.is_empty() {
        return Err(Error::new("commands change the screen, not a figure")
            .cure("leave out -x, or use --format screenshot"));
    }
    let job = args.planning.job(args.source.input()?)?;
    if let Some(output) = &args.output
        && is_read_by(&job, output)
    {
        return Err(Error::new("the picture would replace a file that it is made from")
            .cure("give -o another name")
            .in_file(output.display()));
    }
    let opened = Opened::of_job(&job, Unfit::IsAnError)?;
    if let Some(error) = job.crash_of(&opened.run) {
        return Err(error);
    }
    let run = Arc::new(opened.run.clone());
    note_log(&run);
    let (title, mut ranges) = (job.title(run.name.as_deref()), resolved(&args.at, &run)?);
    if ranges.is_empty() {
        ranges.push(args.figure.usual_range(medium, &run)?);
    }
    let by = if args.halves { 1 } else { 2 };
    let each = |&[from, to]: &[Position; 2]| {
        (from.halves()..to.halves()).step_by(by).map(Position::from_halves).chain([to])
    };
    let positions: Vec<Position> = ranges.iter().flat_map(each).collect();
    let destination = args.output.as_deref();
    match medium {
        Some(medium) => {
            args.figure.write(medium, (&run, &title), &positions, &args.labels, destination)
        }
        None => {
            let screens = screens(&args, &job, &opened, &positions)?;
            write_to(destination, |out| out.write_all(screens.as_bytes()))
        }
    }?;
    Ok(Status::of(run.is_ok()))
}

fn screens(args: &Args, job: &Job, opened: &Opened, positions: &[Position]) -> Result<String> {
    if args.format == Some(Format::Screenshot) && positions.len() > 1 {
        return Err(
            Error::new("a screenshot shows one position").cure("use --format svg for a strip")
        );
    }
    let window = Window { theme: args.look.theme(true), size: args.size };
    let (labelling, mut screens) = (args.labels.commands(&opened.run)?, String::new());
    for &position in positions {
        let mut workspace = Workspace::new(opened.clone(), Some(job.clone()), window);
        let goto = (position > Position::START).then(|| At::Position(position).command());
        for line in labelling.iter().chain(&goto).chain(&args.commands) {
            workspace.execute(Line::typed(line), |_| Ok(()))?;
        }
        screens += &match args.format {
            Some(Format::Ansi) => to_ansi(&workspace.frame()),
            Some(Format::Screenshot) => to_svg(&workspace.frame()),
            _ => to_text(&workspace.frame()),
        };
    }
    Ok(screens)
}
