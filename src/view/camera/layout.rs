//! Where the panes go.
//!
//! ```text
//!   Usual         Mapped        Split          Tall          Folded
//!   +----+--+     +----+map     +--+--+--+          +--+
//!   |grid|  |     |grid+--+     |  |  |  |     grid |  |       grid
//!   +----+--+     +----+--+     +--+--+--+          +--+     -words---
//!   timeline      timeline      timeline            time     timeline
//! ```

use ratatui::layout::{Margin, Rect, Size};

use crate::view::scene::Outline;

pub(crate) const SMALLEST: Size = Size::new(40, 12);

/// Below this width there is no room for the side panes.
pub(super) const NARROW: u16 = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Usual,
    /// A small second view of the grid stands above the side panes.
    Mapped,
    /// Now and next, side by side.
    Split,
    /// The grid has no border and all the height.
    Tall,
    /// The grid has all the width, and a strip under it stands in for the side panes.
    Folded,
}

/// The views of the grid are given without their borders.
pub(crate) struct Layout {
    pub shape: Shape,
    pub grid: Rect,
    pub next: Option<Rect>,
    pub small: Option<Rect>,
    pub side: Option<Rect>,
    pub strip: Option<Rect>,
    /// The chart, the bar and the lanes, from top to bottom.
    pub timeline: Rect,
    pub chart_lines: u16,
}

fn inside(frame: Rect) -> Rect {
    frame.inner(Margin::new(1, 1))
}

fn usable(size: Size) -> Size {
    Size::new(size.width.max(SMALLEST.width), size.height.max(SMALLEST.height))
}

impl Layout {
    pub fn new(size: Size, shape: Shape, outline: &Outline) -> Layout {
        let Size { width, height } = usable(size);
        let is_cramped = matches!(shape, Shape::Tall | Shape::Folded);
        let chart_lines = outline.chart.as_ref().map_or(0, |chart| chart.lines(height));
        // In a low window, the chart takes the place of a lane.
        let room_for_lanes = match height {
            ..20 => 0,
            20..30 if is_cramped => 0,
            20..30 => 2 - chart_lines,
            _ => (height - 10) / 6,
        };
        let lanes = usize::from(room_for_lanes).min(outline.depth()) as u16;
        let lines = chart_lines + 1 + lanes;
        // A low window lets a second line of the message lie over the innermost lane.
        let message = if height < 30 && (is_cramped || lines == 3) { 1 } else { 2 };
        let timeline = Rect::new(0, height - 1 - message - lines, width, lines);

        let side_width = (width / 4 + 12).min(56);
        let left = Rect::new(0, 1, width - side_width, timeline.y - 1);
        let side = Rect { x: left.width, width: side_width, ..left };
        let usual = Layout {
            shape,
            grid: inside(left),
            next: None,
            small: None,
            side: Some(side),
            strip: None,
            timeline,
            chart_lines,
        };
        match shape {
            Shape::Usual => usual,
            Shape::Mapped => {
                // The side panes begin on the map's last line, which is its border.
                let map = Rect { height: (side.height * 2 / 5 + 1).max(5), ..side };
                let rest =
                    Rect { y: map.bottom() - 1, height: side.height + 1 - map.height, ..side };
                Layout { small: Some(inside(map)), side: Some(rest), ..usual }
            }
            Shape::Split => {
                let now = Rect { width: left.width / 2, ..left };
                let next = Rect { x: left.width - now.width, ..now };
                Layout { grid: inside(now), next: Some(inside(next)), ..usual }
            }
            Shape::Tall => Layout {
                grid: Rect { height: timeline.bottom() - 1, ..left },
                timeline: Rect { x: side.x, width: side.width, ..timeline },
                ..usual
            },
            Shape::Folded => {
                let lines = if height < 20 { 2 } else { 4 };
                let strip = Rect::new(0, timeline.y - lines, width, lines);
                let grid = Rect::new(0, 1, width, strip.y - 1);
                Layout { grid, side: None, strip: Some(strip), ..usual }
            }
        }
    }

    pub fn has_borders(&self) -> bool {
        !matches!(self.shape, Shape::Tall | Shape::Folded)
    }
}

/// The edit mode: the coming round, what comes of it, and the keys.
pub(crate) struct EditLayout {
    pub grid: Rect,
    pub outcome: Option<Rect>,
    pub timeline: Rect,
    pub keys: Rect,
}

impl EditLayout {
    pub fn new(size: Size) -> EditLayout {
        let Size { width, height } = usable(size);
        let lines_of_keys = if height < 20 { 0 } else { 3 };
        let both = Rect::new(0, 1, width, height - 6 - lines_of_keys);
        let left = Rect { width: if width < NARROW { width } else { width / 2 }, ..both };
        EditLayout {
            grid: inside(left),
            outcome: (width >= NARROW).then(|| inside(Rect { x: width - left.width, ..left })),
            timeline: Rect::new(0, both.bottom(), width, 1),
            keys: Rect::new(0, height - 1 - lines_of_keys, width, lines_of_keys),
        }
    }
}
