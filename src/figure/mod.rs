//! Pictures for other programs: figures for a paper, films for a talk, and plots.
//!
//! `strip`, `film` and `plot` turn a run or a tally into shapes, and `svg`, `tikz` and `gif` write
//! shapes out. Shapes are made as they are written, so a long figure needs the memory of one panel.

mod arrows;
mod film;
mod gif;
mod panel;
mod plot;
mod strip;
mod svg;
mod tikz;

pub(crate) use film::Film;
pub(crate) use gif::{gif_pace_warning, write_gif};
pub(crate) use plot::{Plot, Series};
pub(crate) use strip::Strip;
pub(crate) use svg::{MOST_ELEMENTS, write_animation, write_svg};
pub(crate) use tikz::{MOST_COMMANDS, write_tikz};

use crate::model::SpanId;

/// In edges of the grid, from the top left corner.
type Point = (f64, f64);

/// A colour, as six hexadecimal digits.
type Ink = &'static str;

const BLACK: Ink = "222222";
const WHITE: Ink = "FFFFFF";
const GRID: Ink = "DDDDDD";
const BOND: Ink = "777777";
const RED: Ink = "D7191C";
/// The inside of a primitive's polygon.
const SHADE: Ink = "FFF3C4";

/// A figure that is wider or higher than this is scaled down to the page, so its text must grow.
const PAGE: Point = (20.0, 29.0);
const TEXT_SIZE: f64 = 0.42;

#[derive(Clone, PartialEq)]
pub(crate) enum Shape {
    Line { ends: [Point; 2], ink: Ink, width: f64, dashed: bool },
    Disc { centre: Point, radius: f64, fill: Option<Ink>, outline: Option<Ink> },
    Polygon { corners: Vec<Point>, ink: Ink },
    Text { at: Point, text: String, size: f64, ink: Ink, align: Align },
}

/// Where a text's point lies on it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Align {
    Start,
    Middle,
    End,
}

/// What shapes are drawn on.
#[derive(Clone)]
pub(crate) struct Sheet {
    title: String,
    size: Point,
    text_size: f64,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Captions {
    /// Like 2.5
    Position,
    /// Like "after round 2"
    Round,
    /// The names of what is about to run
    Spans,
    /// (a), (b), ...
    Letters,
    /// No captions
    None,
}

#[derive(Clone)]
pub(crate) struct Options {
    pub ids: bool,
    /// The name of the variable that amoebots are drawn by, in place of their spans.
    pub shown: Option<String>,
    /// Whether connection points and polygons are drawn.
    pub points: bool,
    /// The span whose amoebots are all that is shown.
    pub crop: Option<SpanId>,
    pub captions: Captions,
    pub legend: bool,
}

/// An entry of a figure's key. One without ink is a heading.
#[derive(Clone)]
struct KeyEntry {
    text: String,
    ink: Option<Ink>,
    letter: Option<char>,
}

impl Sheet {
    fn line_height(&self) -> f64 {
        1.9 * self.text_size
    }

    /// A rough width, since we cannot measure the reader's font.
    fn text_width(&self, text: &str) -> f64 {
        text.chars().count() as f64 * self.text_size * 0.56
    }

    fn text(&self, at: Point, text: impl Into<String>, align: Align) -> Shape {
        Shape::Text { at, text: text.into(), size: self.text_size, ink: BLACK, align }
    }

    /// A key to the colours, which makes the sheet higher.
    fn add_legend(&mut self, entries: &[KeyEntry]) -> Vec<Shape> {
        let (mut left, mut shapes) = (f64::INFINITY, Vec::new());
        for entry in entries {
            let (text, gap) = (crate::view::clip(&entry.text, 40), self.text_size);
            let indent = if entry.ink.is_some() { 1.7 * gap } else { 0.2 * gap };
            let width = indent + self.text_width(&text) + 0.9 * gap;
            if left + width > self.size.0 {
                (left, self.size) =
                    (0.0, (self.size.0.max(width), self.size.1 + self.line_height()));
            }
            let centre = (left + 0.7 * gap, self.size.1 - self.line_height() / 2.0);
            let radius = if entry.letter.is_some() { 0.65 * gap } else { gap / 2.0 };
            shapes.extend(entry.ink.map(|ink| disc(centre, radius, ink)));
            shapes.extend(entry.letter.map(|letter| label(centre, letter, 0.8 * gap, WHITE)));
            shapes.push(self.text((left + indent, centre.1), text, Align::Start));
            left += width;
        }
        shapes
    }
}

fn label(at: Point, text: impl ToString, size: f64, ink: Ink) -> Shape {
    Shape::Text { at, text: text.to_string(), size, ink, align: Align::Middle }
}

fn line(from: Point, to: Point, ink: Ink, width: f64) -> Shape {
    Shape::Line { ends: [from, to], ink, width, dashed: false }
}

fn disc(centre: Point, radius: f64, ink: Ink) -> Shape {
    Shape::Disc { centre, radius, fill: Some(ink), outline: None }
}

fn between(a: Point, b: Point, share: f64) -> Point {
    (a.0 + (b.0 - a.0) * share, a.1 + (b.1 - a.1) * share)
}
