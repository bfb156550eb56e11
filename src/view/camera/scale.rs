//! How large the grid is drawn.
//!
//! ```text
//!   FULL (2)      COMPACT (1)     0.25            0.125
//!     o---o          o o          one Braille     one dot for
//!    /              o             dot a node      2 by 2 nodes
//!   o
//! ```

use ratatui::layout::Size;

use crate::grid::Region;

/// The lines from one row to the next, and half the columns from one node to the next.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Scale(f64);

/// A text column and a row of the grid, or a column and a line of a pane.
pub(crate) type Point = (f64, f64);

/// A cell has four dots from top to bottom.
const DOT: f64 = 0.25;
const SMALLEST: f64 = 1e-8;

impl Scale {
    pub const CLOSEST: Scale = Scale(6.0);
    /// With room for an arrow between two ids.
    pub const ROOMY: Scale = Scale(4.0);
    /// From here on there is room for ids.
    pub const CLOSE: Scale = Scale(3.0);
    /// From here on there is room for bonds.
    pub const FULL: Scale = Scale(2.0);
    /// From here on a node has a character, and below it has dots.
    pub const COMPACT: Scale = Scale(1.0);
    pub const LARGEST_DOTS: Scale = Scale(3.0 * DOT);

    /// The largest scale up to a factor. Characters need a whole one.
    fn up_to(factor: f64) -> Scale {
        if factor >= 1.0 {
            Scale(factor.floor().min(Scale::CLOSEST.0))
        } else {
            Scale(factor.clamp(SMALLEST, Scale::LARGEST_DOTS.0))
        }
    }

    /// The largest scale at which a region fits into a pane.
    pub fn fitting(region: Region, pane: Size) -> Scale {
        let (width, height) = (f64::from(pane.width), f64::from(pane.height));
        let (columns, rows) = sides(region);
        let mut scale = Scale::CLOSEST;
        while scale >= Scale::COMPACT {
            if scale.fits(region, pane) {
                return scale;
            }
            scale = scale.further();
        }
        Scale::up_to((width / (columns + 4.0)).min(height / (rows + 1.0))).min(Scale::LARGEST_DOTS)
    }

    /// The smallest scale with bonds at which ids of so many digits fit.
    pub fn for_ids(digits: usize) -> Scale {
        // Where the view must come closer anyway, it makes room for the brackets too.
        let width = if digits > 3 { digits + 2 } else { digits };
        Scale::up_to((width / 2 + 1) as f64).max(Scale::FULL)
    }

    pub fn fits(self, region: Region, pane: Size) -> bool {
        let (room, sides) = (self.room(pane), sides(region));
        sides.0 <= room.0 + 1e-6 && sides.1 <= room.1 + 1e-6
    }

    /// How far apart two nodes can be in a pane, with the marks around them, in columns and rows.
    pub fn room(self, pane: Size) -> Point {
        let (width, height) = (f64::from(pane.width), f64::from(pane.height));
        if self.is_dots() {
            // A node is two columns wide, and may be drawn one to the left of its own.
            return (width / self.0 - 4.0, height / self.0 - 1.0);
        }
        let (columns, lines) = if self >= Scale::CLOSE { (2.0, 1.0) } else { (1.0, 0.0) };
        ((width - 1.0 - 2.0 * columns) / self.0, (height - 1.0 - 2.0 * lines) / self.0)
    }

    pub fn closer(self) -> Scale {
        Scale::up_to(if self.is_dots() { 2.0 * self.0 } else { self.0 + 1.0 })
    }

    pub fn further(self) -> Scale {
        Scale::up_to(if self > Scale::COMPACT { self.0 - 1.0 } else { self.0 / 2.0 })
    }

    pub fn min(self, other: Scale) -> Scale {
        Scale(self.0.min(other.0))
    }

    pub fn max(self, other: Scale) -> Scale {
        Scale(self.0.max(other.0))
    }

    pub fn factor(self) -> f64 {
        self.0
    }

    pub fn has_bonds(self) -> bool {
        self >= Scale::FULL
    }

    pub fn is_dots(self) -> bool {
        self < Scale::COMPACT
    }

    /// How many nodes lie side by side in a Braille dot. It may be less than one.
    pub fn nodes_a_dot(self) -> f64 {
        DOT / self.0
    }
}

fn sides(region: Region) -> Point {
    ((region.right - region.left) as f64, (region.top - region.bottom) as f64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fitting_scale_fits_and_the_next_closer_does_not() {
        for (columns, rows) in [(0, 0), (9, 3), (44, 15), (45, 2), (700, 311), (2_000_000, 0)] {
            let region = Region { left: 0, right: columns, bottom: 0, top: rows };
            for pane in [Size::new(30, 6), Size::new(46, 16), Size::new(106, 33)] {
                let scale = Scale::fitting(region, pane);
                assert!(scale.fits(region, pane), "{region:?} in {pane:?}");
                assert!(scale == Scale::CLOSEST || !scale.closer().fits(region, pane));
            }
        }
    }
}
