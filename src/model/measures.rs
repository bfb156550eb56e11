//! Numbers that say what a structure is like, and so how far a run has got.
//!
//! Gaps and holes both follow from the *tops*: the occupied nodes whose neighbour to the NE is free.
//!
//! ```text
//!       T T T        A column runs to the NE. Each of its stretches ends in a top T, so
//!      o . o             gaps = tops - columns = 4 - 3.
//!     o T o          A top *touches* a stretch beside it if its neighbour to the E or the NW is
//!                    occupied. That counts each pair of stretches that touch once. With the
//!                    stretches as vertices and those pairs as edges, each cycle encloses a hole:
//!                        holes = touches - tops + 1 = 4 - 4 + 1.
//! ```

use std::fmt;

use super::tiles::{Board, Tile, Tiles};
use super::{Round, Structure};
use crate::grid::Offset;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    Rows,
    Columns,
    Gaps,
    Holes,
    Expanded,
    Movers,
}

impl Measure {
    pub const ALL: [Measure; 6] = {
        use Measure::*;
        [Rows, Columns, Gaps, Holes, Expanded, Movers]
    };

    /// In any letter case.
    pub fn named(name: &str) -> Option<Measure> {
        Measure::ALL.into_iter().find(|measure| measure.name().eq_ignore_ascii_case(name))
    }

    pub fn name(self) -> &'static str {
        match self {
            Measure::Rows => "rows",
            Measure::Columns => "columns",
            Measure::Gaps => "gaps",
            Measure::Holes => "holes",
            Measure::Expanded => "expanded",
            Measure::Movers => "movers",
        }
    }
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}

/// All measures at one whole position, in the order of [`Measure::ALL`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Measures([u32; 6]);

const WEST_EDGE: Board = 0x0101_0101_0101_0101;
const EAST_EDGE: Board = WEST_EDGE << 7;
const NORTH_EDGE: Board = 0xFF << 56;

impl Measures {
    /// Of a connected structure, and the round that has led to it. It takes one pass over the tiles.
    pub fn of(structure: &Structure, round: Option<&Round>) -> Measures {
        let (mut tops, mut touches, mut expanded) = (0, 0, 0);
        let (mut xs, mut ys) = (Interval::EMPTY, Interval::EMPTY);
        for tile in structure.index.tiles.iter().filter(|tile| tile.occupied != 0) {
            let (own_tops, own_touches) = tops_and_touches(&structure.index, tile);
            tops += own_tops;
            touches += own_touches;
            expanded += tile.bodies.iter().map(|bodies| bodies.count_ones()).sum::<u32>();

            let board = tile.occupied;
            let in_any_row = board.to_le_bytes().into_iter().fold(0, |all, row| all | row);
            xs.widen(tile.corner.x, in_any_row.trailing_zeros(), in_any_row.ilog2());
            ys.widen(tile.corner.y, board.trailing_zeros() / 8, board.ilog2() / 8);
        }
        // A connected structure leaves out no row and no column.
        let (rows, columns) = (ys.len(), xs.len());
        let movers = round.map_or(0, |round| round.movers().count() as u32);
        Measures([rows, columns, tops - columns, touches + 1 - tops, expanded, movers])
    }

    pub fn get(self, measure: Measure) -> u32 {
        self.0[measure as usize]
    }
}

fn tops_and_touches(index: &Tiles, tile: &Tile) -> (u32, u32) {
    // The board of a tile beside this one. It is looked up only if some nodes border on it.
    let beside = |x: i32, y: i32, bordering: Board| {
        if bordering == 0 {
            return 0;
        }
        index.tiles[index.tile_at(tile.corner + Offset { x: 8 * x, y: 8 * y })].occupied
    };
    // Each of these has a node's bit if that node's neighbour in some direction is occupied.
    let own = tile.occupied;
    let north_east = own >> 8 | beside(0, 1, own & NORTH_EDGE) << 56;
    let tops = own & !north_east;
    let east = (own & !WEST_EDGE) >> 1 | (beside(1, 0, tops & EAST_EDGE) & WEST_EDGE) << 7;
    let north_east_of_the_west =
        beside(-1, 0, tops & WEST_EDGE) >> 8 | beside(-1, 1, tops & WEST_EDGE & NORTH_EDGE) << 56;
    let north_west = (north_east & !EAST_EDGE) << 1 | (north_east_of_the_west & EAST_EDGE) >> 7;
    (tops.count_ones(), (tops & east).count_ones() + (tops & north_west).count_ones())
}

/// The least and the most of some coordinates.
struct Interval {
    least: i32,
    most: i32,
}

impl Interval {
    const EMPTY: Interval = Interval { least: i32::MAX, most: i32::MIN };

    /// Takes in the coordinates from `first` to `last`, which count from `origin`.
    fn widen(&mut self, origin: i32, first: u32, last: u32) {
        self.least = self.least.min(origin + first as i32);
        self.most = self.most.max(origin + last as i32);
    }

    fn len(&self) -> u32 {
        self.least.abs_diff(self.most) + 1
    }
}
