//! Figures for a paper: one position, or a strip of several, as SVG or TikZ.

mod svg;
mod tikz;

use std::sync::Arc;

use crate::format::snapshot::art::{self, Edge};
use crate::grid::{Dir, Node, Region};
use crate::model::{Move, Position, Slot};
use crate::plan::{Run, Timeline};
use crate::text::printable;
use crate::view::{Marks, clip};

/// In edges of the grid, from the top left corner.
type Point = (f64, f64);

/// A colour, as six hexadecimal digits.
type Ink = &'static str;

const BLACK: Ink = "222222";
const WHITE: Ink = "FFFFFF";
const GRID: Ink = "DDDDDD";
const BOND: Ink = "777777";
const RED: Ink = "D7191C";

/// The first five are from Okabe and Ito's set, which readers with colour blindness can tell apart.
const SPAN_INKS: [Ink; 10] = [
    "0072B2", "E69F00", "009E73", "CC79A7", "56B4E9", "B8A800", "882255", "8C510A", "5E3C99",
    "999999",
];

const ROW_HEIGHT: f64 = 0.866_025_403_784_438_6;
const RADIUS: f64 = 0.22;
const MARGIN: f64 = 0.6;
const TEXT_SIZE: f64 = 0.42;

/// A figure that is wider or higher than this is scaled down to the page, so its text must grow.
const PAGE: Point = (20.0, 29.0);

enum Shape {
    Line {
        ends: [Point; 2],
        ink: Ink,
        width: f64,
        dashed: bool,
    },
    Disc {
        centre: Point,
        radius: f64,
        fill: Option<Ink>,
        outline: Option<Ink>,
    },
    Triangle {
        corners: [Point; 3],
        ink: Ink,
    },
    /// Centred on its point, or starting there.
    Text {
        at: Point,
        text: String,
        size: f64,
        ink: Ink,
        centred: bool,
    },
}

pub(crate) struct Figure {
    title: String,
    size: Point,
    text_size: f64,
    shapes: Vec<Shape>,
    /// The span names that have a colour, in order of appearance.
    names: Vec<String>,
}

fn line(from: Point, to: Point, ink: Ink, width: f64) -> Shape {
    Shape::Line { ends: [from, to], ink, width, dashed: false }
}

fn between(a: Point, b: Point, share: f64) -> Point {
    (a.0 + (b.0 - a.0) * share, a.1 + (b.1 - a.1) * share)
}

impl Figure {
    /// `columns` panels to a row. The panels of a row share their rows of the grid.
    pub fn new(
        run: &Arc<Run>,
        title: &str,
        positions: &[Position],
        columns: usize,
        ids: bool,
    ) -> Figure {
        let with_text = |text_size| {
            let (title, shapes, names) = (printable(title), Vec::new(), Vec::new());
            let mut figure = Figure { title, size: (0.0, 0.0), text_size, shapes, names };
            figure.lay_out(run, positions, columns, ids);
            figure
        };
        let figure = with_text(TEXT_SIZE);
        let excess = (figure.size.0 / PAGE.0).max(figure.size.1 / PAGE.1);
        if excess > 1.0 { with_text(TEXT_SIZE * excess) } else { figure }
    }

    fn line_height(&self) -> f64 {
        1.9 * self.text_size
    }

    /// A rough width, since we cannot measure the reader's font.
    fn text_width(&self, text: &str) -> f64 {
        text.chars().count() as f64 * self.text_size * 0.56
    }

    fn lay_out(&mut self, run: &Arc<Run>, positions: &[Position], columns: usize, ids: bool) {
        let mut timeline = Timeline::new(run.clone(), Position::START);
        for row in positions.chunks(columns.max(1)) {
            let regions = row.iter().map(|&position| {
                timeline.seek(position);
                let whole = timeline.structure().region();
                let outside =
                    timeline.fault().and_then(|fault| fault.place()).map_or(whole, Region::at);
                whole.joined(outside)
            });
            let regions: Vec<Region> = regions.collect();
            let all = regions.iter().fold(regions[0], |all, &region| all.joined(region));
            let (mut left, top) = (0.0, self.size.1);
            let height = (all.top - all.bottom) as f64 * ROW_HEIGHT + 2.0 * MARGIN;
            for (&position, region) in row.iter().zip(regions) {
                timeline.seek(position);
                let caption = timeline
                    .fault()
                    .map_or(position.to_string(), |fault| format!("{position}: {}", fault.kind()));
                let width = ((region.right - region.left) as f64 / 2.0 + 2.0 * MARGIN)
                    .max(self.text_width(&caption));
                let middle = (region.left + region.right) as f64 / 4.0;
                let origin =
                    (left + width / 2.0 - middle, top + MARGIN + all.top as f64 * ROW_HEIGHT);
                self.grid(origin, [(left, top), (left + width, top + height)]);
                self.panel(&timeline, origin, ids);
                let at = (left + width / 2.0, top + height + self.line_height() / 2.0);
                self.shapes.push(Shape::Text {
                    at,
                    text: caption,
                    size: self.text_size,
                    ink: BLACK,
                    centred: true,
                });
                self.size.0 = self.size.0.max(left + width);
                left += width + MARGIN;
            }
            self.size.1 += height + self.line_height();
        }
        self.legend();
    }

    /// The lines of the three axes, cut to a rectangle.
    fn grid(&mut self, origin: Point, [(left, top), (right, bottom)]: [Point; 2]) {
        let whole = |from: f64, to: f64| (from.ceil() as i64..=to.floor() as i64).map(|k| k as f64);
        for y in whole((origin.1 - bottom) / ROW_HEIGHT, (origin.1 - top) / ROW_HEIGHT) {
            self.shapes.push(line(
                (left, origin.1 - y * ROW_HEIGHT),
                (right, origin.1 - y * ROW_HEIGHT),
                GRID,
                0.025,
            ));
        }
        for lean in [0.5, -0.5] {
            let [at_top, at_bottom] =
                [top, bottom].map(|y| origin.0 + lean * (origin.1 - y) / ROW_HEIGHT);
            for k in whole(left - at_top.max(at_bottom), right - at_top.min(at_bottom)) {
                let (a, b) = ((k + at_top, top), (k + at_bottom, bottom));
                let [from, to] =
                    [a, b].map(|end| between(a, b, (end.0.clamp(left, right) - a.0) / (b.0 - a.0)));
                self.shapes.push(line(from, to, GRID, 0.025));
            }
        }
    }

    fn ink_of(&mut self, timeline: &Timeline, slot: Slot) -> Ink {
        let Some(span) = timeline.active().listing(slot.id()) else { return BLACK };
        let name = &timeline.spans()[span].name;
        let index = self.names.iter().position(|known| known == name).unwrap_or_else(|| {
            self.names.push(name.to_string());
            self.names.len() - 1
        });
        SPAN_INKS[index % SPAN_INKS.len()]
    }

    fn panel(&mut self, timeline: &Timeline, origin: Point, ids: bool) {
        let (structure, marks) = (timeline.structure(), Marks::new(timeline, None, None));
        let point = |node: Node| {
            (origin.0 + node.text_column() as f64 / 2.0, origin.1 - f64::from(node.y) * ROW_HEIGHT)
        };
        let mut above = Vec::new();
        for slot in structure.slots() {
            let (id, node, ink) = (slot.id(), structure.node(slot), self.ink_of(timeline, slot));
            let centre = point(node);
            for dir in Dir::FORWARD {
                let ends = [centre, point(node + dir)];
                self.shapes.extend(art::edge(timeline, slot, dir, marks.released).map(|edge| {
                    match edge {
                        Edge::Body => Shape::Line { ends, ink, width: RADIUS, dashed: false },
                        Edge::Kept => Shape::Line { ends, ink: BOND, width: 0.07, dashed: false },
                        Edge::Released => Shape::Line { ends, ink: RED, width: 0.04, dashed: true },
                    }
                }));
            }
            if let (Some(Move::Expand { dir, .. } | Move::Take { dir }), true) =
                (timeline.engine().move_of(id), timeline.position().is_half())
            {
                above.extend(arrow(centre, point(node + dir), ink));
            }
            let radius = if ids { 1.3 * RADIUS } else { RADIUS };
            above.push(Shape::Disc { centre, radius, fill: Some(ink), outline: None });
            if ids {
                let size = if id.0 < 100 { 0.3 } else { 0.2 };
                above.push(Shape::Text {
                    at: centre,
                    text: id.to_string(),
                    size,
                    ink: WHITE,
                    centred: true,
                });
            } else if slot == Slot::head(id) {
                above.push(Shape::Disc {
                    centre,
                    radius: radius / 3.0,
                    fill: Some(WHITE),
                    outline: None,
                });
            }
            if marks.letter(id).is_some() || marks.is_alarming(node) {
                above.push(Shape::Disc {
                    centre,
                    radius: radius + 0.1,
                    fill: None,
                    outline: Some(RED),
                });
            }
        }
        if let Some(node) = timeline
            .fault()
            .and_then(|fault| fault.place())
            .filter(|&node| marks.is_alarming(node) && !marks.headings.is_empty())
        {
            let (x, y) = point(node);
            above.extend([0.2, -0.2].map(|d| line((x - 0.2, y - d), (x + 0.2, y + d), RED, 0.08)));
        }
        self.shapes.append(&mut above);
    }

    fn legend(&mut self) {
        let mut left = f64::INFINITY;
        for (name, &ink) in self.names.iter().zip(SPAN_INKS.iter().cycle()) {
            let text = clip(name, 40);
            let (gap, radius) = (self.text_size, self.text_size / 2.0);
            let width = 2.6 * gap + self.text_width(&text);
            if left + width > self.size.0 {
                (left, self.size) =
                    (0.0, (self.size.0.max(width), self.size.1 + self.line_height()));
            }
            let y = self.size.1 - self.line_height() / 2.0;
            self.shapes.push(Shape::Disc {
                centre: (left + 0.7 * gap, y),
                radius,
                fill: Some(ink),
                outline: None,
            });
            self.shapes.push(Shape::Text {
                at: (left + 1.7 * gap, y),
                text,
                size: self.text_size,
                ink: BLACK,
                centred: false,
            });
            left += width;
        }
    }
}

fn arrow(from: Point, to: Point, ink: Ink) -> [Shape; 2] {
    let (neck, across) = (between(from, to, 0.5), ((to.1 - from.1) * 0.14, (from.0 - to.0) * 0.14));
    let corners = [
        between(from, to, 0.74),
        (neck.0 + across.0, neck.1 + across.1),
        (neck.0 - across.0, neck.1 - across.1),
    ];
    [line(from, neck, ink, 0.07), Shape::Triangle { corners, ink }]
}
