//! Where on a pane each node is drawn.
//!
//! ```text
//!     1---2      With a scale of 2, neighbours in a row are 4 columns apart, and rows 2 lines.
//!    /           Whole scales draw with characters, and those below 1 with Braille dots.
//!   0
//! ```

use ratatui::layout::{Rect, Size};

use crate::grid::{Node, Offset, Region};
use crate::model::MAX_COORDINATE;

/// From this scale on there is room for ids and arrows.
pub(crate) const CLOSE: f64 = 3.0;
/// From this one on there is room for bonds.
pub(crate) const FULL: f64 = 2.0;
pub(crate) const COMPACT: f64 = 1.0;
/// The whole scales, closest first.
pub(crate) const SCALES: [f64; 6] = [6.0, 5.0, 4.0, CLOSE, FULL, COMPACT];

/// A text column and a row of the grid, or a column and a line of a pane.
pub(crate) type Point = (f64, f64);

pub(crate) fn point(node: Node) -> Point {
    (node.text_column() as f64, f64::from(node.y))
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Camera {
    /// What lies in the middle of the pane.
    centre: Point,
    pub(crate) scale: f64,
}

/// The columns and lines that the marks around a node need at the border.
fn margin(scale: f64) -> Point {
    if scale >= CLOSE { (2.0, 1.0) } else { (1.0, 0.0) }
}

/// The closest scale at which a region fits. An overview fills the pane.
pub(crate) fn scale_for(region: Region, pane: Size) -> f64 {
    let most = |scale: f64| {
        let (columns, lines) = margin(scale);
        let across =
            (f64::from(pane.width) - 1.0 - 2.0 * columns) / (region.right - region.left) as f64;
        across
            .min((f64::from(pane.height) - 1.0 - 2.0 * lines) / (region.top - region.bottom) as f64)
    };
    SCALES
        .into_iter()
        .find(|&scale| scale <= most(scale))
        .unwrap_or(most(COMPACT).clamp(1e-7, 0.99))
}

impl Camera {
    pub(crate) fn on(region: Region, scale: f64) -> Camera {
        let centre =
            ((region.left + region.right) as f64 / 2.0, (region.bottom + region.top) as f64 / 2.0);
        Camera { centre, scale }
    }

    pub fn is_overview(&self) -> bool {
        self.scale < COMPACT
    }

    pub(crate) fn name(&self) -> String {
        match self.scale {
            CLOSE.. => "grid, close".into(),
            FULL.. => "grid".into(),
            COMPACT.. => "grid, compact".into(),
            scale => format!("overview 1:{:.0}", FULL / scale),
        }
    }

    /// Where the node (0, 0) is drawn. With characters that is a whole cell, so that all nodes are.
    fn origin(&self, pane: Size) -> Point {
        let column = (f64::from(pane.width) - 1.0) / 2.0 - self.scale * self.centre.0;
        let line = (f64::from(pane.height) - 1.0) / 2.0 + self.scale * self.centre.1;
        if self.is_overview() {
            (column + 0.25, line + 0.25)
        } else {
            (column.floor(), line.floor())
        }
    }

    pub(crate) fn project(&self, (column, row): Point, pane: Size) -> Point {
        let origin = self.origin(pane);
        (origin.0 + self.scale * column, origin.1 - self.scale * row)
    }

    pub(crate) fn cell(&self, node: Node, pane: Size) -> (i64, i64) {
        let (column, line) = self.project(point(node), pane);
        (column.floor() as i64, line.floor() as i64)
    }

    /// The nodes that are drawn inside a pane.
    pub(crate) fn visible(&self, pane: Size) -> Region {
        self.within(pane, (0.0, 0.0))
    }

    fn within(&self, pane: Size, (columns, lines): Point) -> Region {
        let (origin, slack) = (self.origin(pane), if self.is_overview() { 0.5 } else { 0.0 });
        let [right, bottom] = [pane.width, pane.height].map(|cells| f64::from(cells) - 1.0 + slack);
        Region {
            left: ((columns - origin.0) / self.scale).ceil() as i64,
            right: ((right - columns - origin.0) / self.scale).floor() as i64,
            bottom: ((origin.1 - bottom + lines) / self.scale).ceil() as i64,
            top: ((origin.1 - lines) / self.scale).floor() as i64,
        }
    }

    /// Whether a region is drawn whole, with its marks.
    pub(crate) fn holds(&self, region: Region, pane: Size) -> bool {
        self.within(pane, margin(self.scale)).contains(region)
    }

    /// The node nearest to a cell of the screen.
    pub fn node_at(&self, column: u16, line: u16, pane: Rect) -> Node {
        let (origin, limit) = (self.origin(pane.as_size()), 4.0 * f64::from(MAX_COORDINATE));
        let y = ((origin.1 - f64::from(line) + f64::from(pane.y)) / self.scale).round();
        let x =
            (((f64::from(column) - f64::from(pane.x) - origin.0) / self.scale - y) / 2.0).round();
        Node::new(x.clamp(-limit, limit) as i32, y.clamp(-limit, limit) as i32)
    }

    /// Goes along with something that moves on the grid, so that this stands still on the screen.
    pub(crate) fn carried(self, by: Offset) -> Camera {
        let (columns, rows) = point(Node::ORIGIN + by);
        Camera { centre: (self.centre.0 + columns, self.centre.1 + rows), ..self }
    }

    /// By quarters of the pane, to the right and up.
    pub(crate) fn panned(self, right: i32, up: i32, pane: Size) -> Camera {
        let limit = 4.0 * f64::from(MAX_COORDINATE);
        let moved = |centre: f64, by: i32, cells: u16| {
            let quarter = (f64::from(cells) / 4.0 / self.scale).round().max(1.0);
            (centre + f64::from(by) * quarter).clamp(-limit, limit)
        };
        let centre =
            (moved(self.centre.0, right, pane.width), moved(self.centre.1, up, pane.height));
        Camera { centre, ..self }
    }

    pub(crate) fn zoomed(self, scale: f64) -> Camera {
        Camera { scale, ..self }
    }
}
