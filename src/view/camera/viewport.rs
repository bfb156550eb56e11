//! Which part of the grid a pane shows, and where on it each node is drawn.

use ratatui::layout::Rect;

use super::scale::{Point, Scale};
use crate::grid::{Node, Offset, Region};
use crate::model::MAX_COORDINATE;

/// A column and a line, counted from the pane's corner. It may lie outside.
pub(crate) type Cell = (i64, i64);

/// No view goes further than this from the origin, so that nodes stay within an `i32`.
const LIMIT: f64 = 4.0 * MAX_COORDINATE as f64;

/// Keeps a product that should be whole from being rounded down to the cell before.
const NUDGE: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Viewport {
    pub area: Rect,
    pub scale: Scale,
    /// What lies in the middle of the pane.
    centre: Point,
}

pub(crate) fn point(node: Node) -> Point {
    (node.text_column() as f64, f64::from(node.y))
}

fn middle(region: Region) -> Point {
    ((region.left + region.right) as f64 / 2.0, (region.bottom + region.top) as f64 / 2.0)
}

/// Choosing one.
impl Viewport {
    pub fn on(region: Region, scale: Scale, area: Rect) -> Viewport {
        Viewport { area, scale, centre: middle(region) }
    }

    /// The same middle, at a scale and in a pane.
    pub fn resized(self, scale: Scale, area: Rect) -> Viewport {
        Viewport { area, scale, ..self }
    }

    pub fn fits(&self, region: Region) -> bool {
        self.scale.fits(region, self.area.as_size())
    }

    /// Goes along with something that moves on the grid, so that this stands still on the screen.
    pub fn carried(self, by: Offset) -> Viewport {
        let (columns, rows) = point(Node::ORIGIN + by);
        Viewport { centre: (self.centre.0 + columns, self.centre.1 + rows), ..self }
    }

    /// By quarters of the pane, to the right and up.
    pub fn panned(self, right: i32, up: i32) -> Viewport {
        let quarter = self.share_of_pane(0.25);
        let column = (self.centre.0 + f64::from(right) * quarter.0).clamp(-LIMIT, LIMIT);
        let row = (self.centre.1 + f64::from(up) * quarter.1).clamp(-LIMIT, LIMIT);
        Viewport { centre: (column, row), ..self }
    }

    /// The nearest of some fixed views, which lie half a pane apart. Action that moves a little
    /// then stays in the same one.
    pub fn paged(self) -> Viewport {
        let half = self.share_of_pane(0.5);
        let nearest = |centre: f64, step: f64| (centre / step).round() * step;
        Viewport {
            centre: (nearest(self.centre.0, half.0), nearest(self.centre.1, half.1)),
            ..self
        }
    }

    /// In whole columns and rows of the grid.
    fn share_of_pane(&self, share: f64) -> Point {
        let of = |cells: u16| (share * f64::from(cells) / self.scale.factor()).round().max(1.0);
        (of(self.area.width), of(self.area.height))
    }

    /// Moved as little as it takes to show all of a region. Where the region is too large for
    /// that, as little as it takes to show nothing else.
    pub fn clamped_to(self, region: Region) -> Viewport {
        let room = self.scale.room(self.area.as_size());
        let clamp = |centre: f64, least: i64, greatest: i64, room: f64| {
            let (a, b) = (greatest as f64 - room / 2.0, least as f64 + room / 2.0);
            centre.clamp(a.min(b), a.max(b))
        };
        let column = clamp(self.centre.0, region.left, region.right, room.0);
        let row = clamp(self.centre.1, region.bottom, region.top, room.1);
        Viewport { centre: (column, row), ..self }
    }

    /// Shows as much of a region as it can, and centres it along each axis on which all of it fits.
    pub fn filled_with(self, region: Region) -> Viewport {
        let (mut centre, middle) = (self.clamped_to(region).centre, middle(region));
        if self.fits(Region { top: region.bottom, ..region }) {
            centre.0 = middle.0;
        }
        if self.fits(Region { right: region.left, ..region }) {
            centre.1 = middle.1;
        }
        Viewport { centre, ..self }
    }
}

/// Between the grid and the screen.
impl Viewport {
    /// Where the node (0, 0) is drawn: with characters on a whole cell, so that all nodes are.
    fn origin(&self) -> Point {
        let (width, height) = (f64::from(self.area.width), f64::from(self.area.height));
        let factor = self.scale.factor();
        let (right, down) = (-factor * self.centre.0, factor * self.centre.1);
        if self.scale.is_dots() {
            // It is the top left corner of the node's patch.
            return (width / 2.0 - factor + right + NUDGE, (height - factor) / 2.0 + down + NUDGE);
        }
        (
            ((width - 1.0) / 2.0 + right + NUDGE).floor(),
            ((height - 1.0) / 2.0 + down + NUDGE).floor(),
        )
    }

    /// From a point of the grid to one of the pane. It is quick to call for each of many nodes.
    pub fn projection(&self) -> impl Fn(Point) -> Point + use<> {
        let (origin, factor) = (self.origin(), self.scale.factor());
        move |(column, row)| (origin.0 + factor * column, origin.1 - factor * row)
    }

    pub fn cell_of(&self, point: Point) -> Cell {
        let (column, line) = self.projection()(point);
        (column.floor() as i64, line.floor() as i64)
    }

    pub fn cell(&self, node: Node) -> Cell {
        self.cell_of(point(node))
    }

    /// The first and the last cell of a region.
    pub fn corners(&self, region: Region) -> [Cell; 2] {
        [(region.left, region.top), (region.right, region.bottom)]
            .map(|(column, row)| self.cell_of((column as f64, row as f64)))
    }

    /// The nodes that are drawn inside the pane.
    pub fn visible(&self) -> Region {
        let (origin, factor) = (self.origin(), self.scale.factor());
        let (width, height) = (f64::from(self.area.width), f64::from(self.area.height));
        let first = |cells: f64| (cells / factor).ceil() as i64;
        Region {
            left: first(-origin.0),
            right: first(width - origin.0) - 1,
            bottom: 1 - first(height - origin.1),
            top: -first(-origin.1),
        }
    }

    /// The node nearest to a cell of the screen.
    pub fn node_at(&self, column: u16, line: u16) -> Node {
        let (origin, factor) = (self.origin(), self.scale.factor());
        let right = f64::from(column) - f64::from(self.area.x) - origin.0;
        let up = origin.1 - f64::from(line) + f64::from(self.area.y);
        let y = (up / factor).round();
        let x = ((right / factor - y) / 2.0).round();
        Node::new(x.clamp(-LIMIT, LIMIT) as i32, y.clamp(-LIMIT, LIMIT) as i32)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shapes::Rng;

    #[test]
    fn a_region_that_fits_is_visible_whether_centred_or_clamped_to() {
        let rng = &mut Rng::new(0);
        for _ in 0..5000 {
            let (left, bottom) = (rng.between(-999, 999).into(), rng.between(-999, 999).into());
            let most = rng.pick(&[9, 60, 9000]);
            let [columns, rows] = [0; 2].map(|_| i64::from(rng.between(0, most)));
            let region = Region { left, right: left + columns, bottom, top: bottom + rows };
            let area = Rect::new(1, 2, rng.between(8, 99) as u16, rng.between(3, 40) as u16);
            let centred = Viewport::on(region, Scale::fitting(region, area.as_size()), area);
            for viewport in [centred, centred.panned(3, -9).clamped_to(region)] {
                assert!(viewport.visible().contains(region), "{region:?} in {viewport:?}");
                let [(left, top), (right, bottom)] = viewport.corners(region);
                assert!(left >= 0 && right < area.width.into(), "{region:?} in {viewport:?}");
                assert!(top >= 0 && bottom < area.height.into(), "{region:?} in {viewport:?}");
            }
        }
    }
}
