//! The index from nodes to amoebots: tiles of 8 by 8 nodes, kept only where something is.
//!
//! A bounding box will not do, since a line of a million is a million wide and a million high.
//! With 64 nodes to a tile, any set of a tile's nodes is one machine word, a *board*.

use rustc_hash::FxHashMap;

use super::Slot;
use crate::grid::{Dir, Node, Offset, Region};

/// A set of the nodes of one tile: bit `8 * y + x`.
pub(super) type Board = u64;

/// The indices of the set bits.
pub(super) fn bits(mut board: Board) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (board != 0).then(|| board.trailing_zeros() as usize);
        board &= board.wrapping_sub(1);
        bit
    })
}

/// The first and the last set bit of each row.
pub(super) fn row_ends(board: Board) -> impl Iterator<Item = usize> {
    let rows = (0..8).map(move |y| board & (0xFF << (8 * y))).filter(|&row| row != 0);
    rows.flat_map(|row| [row.trailing_zeros() as usize, row.ilog2() as usize])
}

/// A node's place in the index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Cell(u32);

impl Cell {
    /// A cell of the tile that is always empty.
    pub const NONE: Cell = Cell(0);

    pub fn new(tile: usize, bit: usize) -> Cell {
        Cell((tile << 6 | bit) as u32)
    }

    pub fn tile(self) -> usize {
        self.0 as usize >> 6
    }

    pub fn bit(self) -> usize {
        self.0 as usize & 63
    }

    pub fn board(self) -> Board {
        1 << self.bit()
    }
}

/// Who is on a node, and the direction of that amoebot's other end if it has one.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Holder(u32);

impl Holder {
    pub fn new(slot: Slot, other_end: Option<Dir>) -> Holder {
        Holder(slot.0 << 3 | other_end.map_or(6, |dir| dir as u32))
    }

    pub fn slot(self) -> Slot {
        Slot(self.0 >> 3)
    }

    pub fn other_end(self) -> Option<Dir> {
        use Dir::*;
        const BY_CODE: [Option<Dir>; 8] =
            [Some(E), Some(NE), Some(NW), Some(W), Some(SW), Some(SE), None, None];
        BY_CODE[self.0 as usize & 7]
    }
}

/// What the engine reads of every tile in every round. The holders lie apart, to spare the cache.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tile {
    pub corner: Node,
    pub occupied: Board,
    /// For each forward direction, the nodes whose amoebot's other end lies that way.
    pub bodies: [Board; 3],
}

impl Tile {
    #[inline]
    fn add_body(&mut self, cell: Cell, holder: Holder) {
        if let Some(bodies) = self.bodies.get_mut(holder.0 as usize & 7) {
            *bodies |= cell.board();
        }
    }

    pub fn node(&self, bit: usize) -> Node {
        self.corner + Offset { x: bit as i32 & 7, y: bit as i32 >> 3 }
    }

    /// The rectangle around all its nodes, occupied or not.
    pub fn region(&self) -> Region {
        Region::at(self.corner).joined(Region::at(self.node(63)))
    }
}

#[derive(Clone, Debug)]
pub(super) struct Tiles {
    /// Tile 0 stays empty, and stands in for every tile that does not exist.
    pub tiles: Vec<Tile>,
    holders: Vec<[Holder; 64]>,
    directory: FxHashMap<u64, u32>,
    /// Emptied tiles are used again, so that the cells of the others stay valid.
    spare: Vec<u32>,
    emptied: Vec<u32>,
    /// The tile last written to. Nodes tend to arrive beside each other.
    latest: Option<(u64, u32)>,
}

fn key(node: Node) -> u64 {
    u64::from((node.x >> 3) as u32) << 32 | u64::from((node.y >> 3) as u32)
}

fn bit(node: Node) -> usize {
    ((node.y & 7) << 3 | node.x & 7) as usize
}

impl Tiles {
    pub fn new() -> Tiles {
        Tiles {
            tiles: vec![Tile::default()],
            holders: vec![[Holder::default(); 64]],
            directory: FxHashMap::default(),
            spare: Vec::new(),
            emptied: Vec::new(),
            latest: None,
        }
    }

    /// Frees all nodes, and keeps the memory.
    pub fn clear(&mut self) {
        self.tiles.truncate(1);
        self.directory.clear();
        self.spare.clear();
        self.emptied.clear();
        self.latest = None;
    }

    /// The tile that holds `node`, or the empty one.
    pub fn tile_at(&self, node: Node) -> usize {
        self.directory.get(&key(node)).map_or(0, |&tile| tile as usize)
    }

    /// The cell of an occupied node.
    pub fn find(&self, node: Node) -> Option<Cell> {
        let cell = Cell::new(self.tile_at(node), bit(node));
        (self.tiles[cell.tile()].occupied & cell.board() != 0).then_some(cell)
    }

    /// The cell of an occupied neighbour, which mostly needs no look-up.
    pub fn find_beside(&self, cell: Cell, dir: Dir) -> Option<Cell> {
        let (from, tile) = (self.node(cell), &self.tiles[cell.tile()]);
        if key(from + dir) != key(from) {
            return self.find(from + dir);
        }
        let beside = Cell::new(cell.tile(), bit(from + dir));
        (tile.occupied & beside.board() != 0).then_some(beside)
    }

    pub fn node(&self, cell: Cell) -> Node {
        self.tiles[cell.tile()].node(cell.bit())
    }

    #[inline]
    pub fn way(&self, from: Cell, to: Cell) -> Offset {
        self.node(to) - self.node(from)
    }

    pub fn holders_of(&self, tile: usize) -> &[Holder; 64] {
        &self.holders[tile]
    }

    pub fn holder(&self, cell: Cell) -> Holder {
        self.holders[cell.tile()][cell.bit()]
    }

    /// Occupies a node, unless it is taken.
    #[inline(always)]
    pub fn insert(&mut self, node: Node, holder: Holder) -> Option<Cell> {
        let tile = match self.latest {
            Some((latest, tile)) if latest == key(node) => tile,
            _ => self.open(node),
        };
        let cell = Cell::new(tile as usize, bit(node));
        let tile = &mut self.tiles[cell.tile()];
        if tile.occupied & cell.board() != 0 {
            return None;
        }
        tile.occupied |= cell.board();
        tile.add_body(cell, holder);
        self.holders[cell.tile()][cell.bit()] = holder;
        Some(cell)
    }

    fn open(&mut self, node: Node) -> u32 {
        let tile = *self.directory.entry(key(node)).or_insert_with(|| {
            let tile = self.spare.pop().unwrap_or_else(|| {
                self.tiles.push(Tile::default());
                // What is left in the holders of free nodes is never read.
                self.holders
                    .resize(self.holders.len().max(self.tiles.len()), [Holder::default(); 64]);
                self.tiles.len() as u32 - 1
            });
            self.tiles[tile as usize].corner = Node::new(node.x & !7, node.y & !7);
            tile
        });
        self.latest = Some((key(node), tile));
        tile
    }

    /// Changes who is on an occupied node.
    #[inline]
    pub fn set(&mut self, cell: Cell, holder: Holder) {
        self.holders[cell.tile()][cell.bit()] = holder;
        let tile = &mut self.tiles[cell.tile()];
        tile.bodies = tile.bodies.map(|bodies| bodies & !cell.board());
        tile.add_body(cell, holder);
    }

    /// Frees some nodes of a tile. The tile stays until [`Tiles::tidy`], as others may move in.
    #[inline]
    pub fn vacate(&mut self, index: usize, gone: Board) {
        let tile = &mut self.tiles[index];
        if gone != 0 && tile.occupied == gone {
            self.emptied.push(index as u32);
        }
        tile.occupied &= !gone;
        tile.bodies = tile.bodies.map(|bodies| bodies & !gone);
    }

    /// Gives up the tiles that have stayed empty.
    pub fn tidy(&mut self) {
        // Backwards, so that the spare tiles are handed out again in the order of memory.
        for index in self.emptied.drain(..).rev() {
            let tile = &self.tiles[index as usize];
            if tile.occupied == 0 {
                self.directory.remove(&key(tile.corner));
                self.spare.push(index);
            }
        }
        self.latest = None;
    }
}
