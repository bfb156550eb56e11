//! The flags of `amoebug render` for figures and films, and their limits.

use std::io::IsTerminal;
use std::num::NonZero;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use super::options::seconds;
use super::output::{note, write_to};
use crate::debugger::{Reference, reference_or_none};
use crate::error::{Error, Result};
use crate::figure::{self, Captions, Film, Options, Strip};
use crate::model::{Position, SpanId};
use crate::plan::Run;
use crate::text::{count, quoted, suggest};

/// The most nodes of all panels together, and of all scenes of a film. Each makes some 250 bytes
/// of a figure, and up to ten times as many of an animated SVG.
const MOST_NODES: usize = 2_000_000;
const MOST_FILMED: usize = 400_000;
const MOST_ROUNDS_FILMED: usize = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Medium {
    Svg,
    Tikz,
    Gif,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Figures and films")]
pub(super) struct Figure {
    /// The panels in each row
    #[arg(long, value_name = "N", default_value = "6")]
    columns: NonZero<usize>,
    /// Give all panels the same size
    #[arg(long)]
    equal: bool,
    /// Draw the primitives' connection points and polygons
    #[arg(long)]
    points: bool,
    /// Crop to the first span of this name, or with NAME:K to the Kth
    #[arg(long, value_name = "NAME")]
    span: Option<String>,
    /// What stands under each panel [default: position; round for a film]
    #[arg(long, value_name = "WHAT", ignore_case = true)]
    captions: Option<Captions>,
    /// Leave out the key to the colours
    #[arg(long)]
    no_legend: bool,
    /// Make the SVG a film
    #[arg(long)]
    animate: bool,
    /// How long a round of a film takes [default: 1]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    round_time: Option<Duration>,
}

/// The flags that screens and figures share.
#[derive(clap::Args)]
pub(super) struct Labels {
    /// Show ids
    #[arg(long)]
    ids: bool,
    /// Colour and label the amoebots by a variable
    #[arg(long, value_name = "NAME")]
    show: Option<String>,
}

impl Labels {
    /// The shell has taken the quotes off, so the very name of a variable needs none.
    fn reference(&self, run: &Run) -> Result<Option<Reference>> {
        match &self.show {
            Some(name) if run.variables().get(name).is_some() => {
                Ok(Some(Reference::to_variable(name)))
            }
            Some(text) => reference_or_none(text),
            None => Ok(None),
        }
    }

    fn variable(&self, run: &Run) -> Result<Option<String>> {
        let Some(reference) = self.reference(run)? else { return Ok(None) };
        Ok(Some(reference.resolve_by_amoebot(run)?.name.to_string()))
    }

    /// Those that do the same on a screen.
    pub fn commands(&self, run: &Run) -> Result<Vec<String>> {
        let mut commands = Vec::from_iter(self.ids.then(|| "ids on".to_owned()));
        commands.extend(self.reference(run)?.map(|reference| format!("show {reference}")));
        Ok(commands)
    }
}

impl Figure {
    fn is_a_film(&self, medium: Option<Medium>) -> bool {
        self.animate || medium == Some(Medium::Gif)
    }

    /// No flag is passed over in silence.
    pub fn require_fitting(&self, medium: Option<Medium>) -> Result<()> {
        let (is_a_film, is_drawn) = (self.is_a_film(medium), medium.is_some());
        let flags = [
            (
                self.animate && !matches!(medium, Some(Medium::Svg | Medium::Gif)),
                "--animate",
                "--format svg",
            ),
            (self.round_time.is_some() && !is_a_film, "--round-time", "--format gif, or --animate"),
            (self.equal && (is_a_film || !is_drawn), "--equal", "a strip in --format svg or tikz"),
            (self.points && !is_drawn, "--points", "--format svg, tikz or gif"),
            (self.span.is_some() && !is_drawn, "--span", "--format svg, tikz or gif"),
            (self.captions.is_some() && !is_drawn, "--captions", "--format svg, tikz or gif"),
            (self.no_legend && !is_drawn, "--no-legend", "--format svg, tikz or gif"),
        ];
        flags.into_iter().find(|flag| flag.0).map_or(Ok(()), |(_, flag, needs)| {
            Err(Error::new(format!("{flag} does not apply to this format"))
                .cure(format!("it goes with {needs}")))
        })
    }

    fn crop(&self, run: &Run) -> Result<Option<SpanId>> {
        let Some(wanted) = &self.span else { return Ok(None) };
        let numbered = wanted.rsplit_once(':').and_then(|(name, k)| Some((name, k.parse().ok()?)));
        let (name, number): (&str, usize) = numbered.unwrap_or((wanted, 1));
        let named =
            run.record.spans.iter().filter(|(_, span)| span.name.eq_ignore_ascii_case(name));
        let mut all: Vec<_> = named.map(|(id, span)| (span.begin, id)).collect();
        all.sort_unstable();
        all.get(number.wrapping_sub(1)).map(|own| Some(own.1)).ok_or_else(|| {
            let cure = match all.len() {
                0 => suggest(name, &Vec::from_iter(run.span_counts().into_keys())),
                n => format!("the run has {} of that name", count(n, "span")),
            };
            Error::new(format!("there is no span {}", quoted(wanted))).cure(cure)
        })
    }

    /// For want of `--at`.
    pub fn usual_range(&self, medium: Option<Medium>, run: &Run) -> Result<[Position; 2]> {
        Ok(match self.crop(run)?.map(|span| &run.record.spans[span]) {
            Some(span) => [span.start(), Position::after(span.end as usize)]
                .map(|at| at.min(run.last_position())),
            None if self.is_a_film(medium) => [Position::START, run.last_position()],
            None => [Position::START; 2],
        })
    }

    pub fn write(
        &self,
        medium: Medium,
        (run, title): (&Arc<Run>, &str),
        positions: &[Position],
        labels: &Labels,
        path: Option<&Path>,
    ) -> Result<()> {
        let is_a_film = self.is_a_film(Some(medium));
        let captions =
            self.captions.unwrap_or(if is_a_film { Captions::Round } else { Captions::Position });
        let options = Options {
            ids: labels.ids,
            shown: labels.variable(run)?,
            points: self.points,
            crop: self.crop(run)?,
            captions,
            legend: !self.no_legend,
        };
        let shown = options
            .crop
            .map_or(run.start().size(), |span| run.record.spans.size(span, run.start().size()));
        if is_a_film {
            let range = [positions.iter().min(), positions.iter().max()]
                .map(|at| *at.expect("there is one"));
            let rounds = range[1].rounds_done() - range[0].rounds_done();
            require_at_most(rounds, MOST_ROUNDS_FILMED, "rounds").and(require_at_most(
                3 * rounds * shown,
                MOST_FILMED,
                "nodes",
            ))?;
            let seconds = self.round_time.map_or(1.0, |time| time.as_secs_f64());
            return write_film(&Film::new(run, title, range, seconds, &options), medium, path);
        }
        require_at_most(positions.len() * shown, MOST_NODES, "nodes")?;
        let strip = Strip::new(run, title, positions, (self.columns.get(), self.equal), &options);
        require_at_most(strip.nodes, 2 * MOST_NODES, "nodes")?;
        let mut total = 0;
        let shapes = strip.shapes().inspect(|_| total += 1);
        if medium == Medium::Tikz {
            write_to(path, |out| figure::write_tikz(out, &strip.sheet, shapes))?;
        } else {
            write_to(path, |out| figure::write_svg(out, &strip.sheet, shapes))?;
        }
        warn_of_too_many(total, medium);
        Ok(())
    }
}

fn require_at_most(wanted: usize, limit: usize, what: &str) -> Result<()> {
    if wanted <= limit {
        return Ok(());
    }
    Err(Error::new(format!(
        "that is too large to draw: {wanted} {what} in all, and the limit is {limit}"
    ))
    .cure("choose fewer positions with --at, or crop with --span"))
}

fn write_film(film: &Film, medium: Medium, path: Option<&Path>) -> Result<()> {
    require_at_most(film.nodes, 2 * MOST_FILMED, "nodes")?;
    if medium != Medium::Gif {
        let mut total = 0;
        write_to(path, |out| figure::write_animation(out, film).map(|elements| total = elements))?;
        warn_of_too_many(total, medium);
        return Ok(());
    }
    if path.is_none() && std::io::stdout().is_terminal() {
        return Err(Error::new("a GIF is not for the terminal").cure("add -o film.gif"));
    }
    if let Some(warning) = figure::gif_pace_warning(film) {
        note(format_args!("warning: {warning}"));
    }
    write_to(path, |out| figure::write_gif(out, film))
}

fn warn_of_too_many(shapes: usize, medium: Medium) {
    let (limit, trouble) = if medium == Medium::Tikz {
        (figure::MOST_COMMANDS, "pdflatex may run out of memory; use lualatex, or --format svg")
    } else {
        (
            figure::MOST_ELEMENTS,
            "librsvg will not open it; draw fewer positions, or crop with --span",
        )
    };
    if shapes > limit {
        note(format_args!(
            "warning: the figure has {shapes} shapes, and beyond {limit}, {trouble}"
        ));
    }
}
