//! Joint movement: how far every node is pushed or pulled.
//!
//! Only a carried bond or a contracting body changes the distance between its two nodes.
//! Within a tile, what the other edges join is a rigid *block*, found by flooding 64 nodes
//! at a time. The remaining edges then relate the blocks' displacements.

use rustc_hash::FxHashMap;

use super::links::{EAST_EDGE, Links, NORTH_EDGE, WEST_EDGE};
use super::moves::{Movers, Moves};
use super::offsets::{Offsets, unpack};
use crate::grid::{Dir, Offset};
use crate::model::tiles::{Board, Cell, bits};
use crate::model::{Id, Slot, Structure};

/// For each forward direction, the nodes whose neighbour lies in another tile.
const LEAVING: [Board; 3] = [EAST_EDGE, NORTH_EDGE, NORTH_EDGE | WEST_EDGE];

/// For each forward direction, how many bits further the neighbour is within a tile.
const STRIDE: [u32; 3] = [1, 8, 7];

pub(super) struct Outcome {
    pub connected: bool,
    /// Whether every cycle closes.
    pub consistent: bool,
}

#[derive(Clone, Default)]
pub(super) struct Placement {
    /// The nodes of each block. A tile's blocks follow each other.
    blocks: Vec<Board>,
    /// By tile: its first block, with one more entry for the end.
    first: Vec<u32>,
    /// By tile and bit: the block, counted from the tile's first.
    labels: Vec<[u8; 64]>,
    offsets: Offsets,
    /// By block, once the anchor is known.
    displacements: Vec<Offset>,
}

/// The edges that lie within a tile and that neither end pulls.
fn rigid(links: [Board; 3], movers: &Movers) -> [Board; 3] {
    std::array::from_fn(|axis| {
        let pulled = movers.pulled[axis] | movers.pulled[axis + 3] >> STRIDE[axis];
        links[axis] & !LEAVING[axis] & !pulled
    })
}

/// The block of the first of the nodes that are left.
fn flood(left: Board, edges: [Board; 3]) -> Board {
    let spread = |block: Board, edges: Board, stride: u32| {
        block | (block & edges) << stride | block >> stride & edges
    };
    let step = |block| (0..3).fold(block, |block, axis| spread(block, edges[axis], STRIDE[axis]));
    let mut block = step(left & left.wrapping_neg());
    while block != left && step(block) != block {
        // In strides of 1, 2 and 4 edges, a straight line is done in one go.
        for (mut edges, mut stride) in
            edges.into_iter().zip(STRIDE).filter(|&(edges, _)| edges != 0)
        {
            for _ in 0..3 {
                block = spread(block, edges, stride);
                (edges, stride) = (edges & edges >> stride, 2 * stride);
            }
        }
    }
    block
}

impl Placement {
    pub fn blocks(&self) -> usize {
        self.blocks.len()
    }

    pub fn forget(&mut self) {
        self.displacements.clear();
    }

    pub fn solve(&mut self, structure: &Structure, links: &Links, moves: &Moves) -> Outcome {
        self.find_blocks(structure, links, moves);
        self.offsets.reset(self.blocks.len());
        for (tile, around) in links.around.iter().enumerate() {
            let (edges, own) = (links.boards[tile], &moves.movers[tile]);
            if edges == [0; 3] {
                continue;
            }
            let (first, labels) = (self.first[tile], &self.labels[tile]);
            let within_blocks = rigid(edges, own);
            for (axis, dir) in Dir::FORWARD.into_iter().enumerate() {
                for bit in bits(edges[axis] & !within_blocks[axis] & !LEAVING[axis]) {
                    let next = (bit + STRIDE[axis] as usize) % 64;
                    let [a, b] = [bit, next].map(|bit| first + u32::from(labels[bit]));
                    self.offsets.relate(a, b, own.pull(bit, dir) - own.pull(next, -dir));
                }
                let mut latest = None;
                for bit in bits(edges[axis] & LEAVING[axis]) {
                    let next = around.step(bit, dir);
                    let difference =
                        own.pull(bit, dir) - moves.movers[next.tile()].pull(next.bit(), -dir);
                    let edge = (first + u32::from(labels[bit]), self.block(next), difference);
                    // Along the border of two solid tiles, all edges say the same.
                    if latest.replace(edge) != Some(edge) {
                        self.offsets.relate(edge.0, edge.1, difference);
                    }
                }
            }
        }
        Outcome { connected: self.offsets.sets() == 1, consistent: self.offsets.is_consistent() }
    }

    fn find_blocks(&mut self, structure: &Structure, links: &Links, moves: &Moves) {
        let tiles = &structure.index.tiles;
        self.blocks.clear();
        self.first.clear();
        self.labels.resize(tiles.len(), [0; 64]);
        for (index, (tile, labels)) in tiles.iter().zip(&mut self.labels).enumerate() {
            let first = self.blocks.len();
            self.first.push(first as u32);
            if tile.occupied == 0 {
                continue;
            }
            let edges = rigid(links.boards[index], &moves.movers[index]);
            let joined =
                (0..3).fold(0, |all, axis| all | edges[axis] | edges[axis] << STRIDE[axis]);
            let mut left = joined;
            while left != 0 {
                let block = flood(left, edges);
                match self.blocks.len() - first {
                    0 => *labels = [0; 64],
                    label => bits(block).for_each(|bit| labels[bit] = label as u8),
                }
                self.blocks.push(block);
                left &= !block;
            }
            for bit in bits(tile.occupied & !joined) {
                labels[bit] = (self.blocks.len() - first) as u8;
                self.blocks.push(1 << bit);
            }
        }
        self.first.push(self.blocks.len() as u32);
    }

    #[inline]
    fn block(&self, cell: Cell) -> u32 {
        self.first[cell.tile()] + u32::from(self.labels[cell.tile()][cell.bit()])
    }

    /// Fixes the translation, which the paper leaves open, so that `anchor` stays.
    pub fn pin(&mut self, anchor: Cell) {
        let (_, still) = self.offsets.find(self.block(anchor));
        let blocks = 0..self.blocks.len() as u32;
        self.displacements.extend(blocks.map(|block| unpack(self.offsets.find(block).1 - still)));
    }

    pub fn displacement(&self, cell: Cell) -> Option<Offset> {
        (!self.displacements.is_empty()).then(|| self.displacements[self.block(cell) as usize])
    }

    /// The blocks of a tile, and their displacements.
    #[inline]
    pub fn blocks_of(&self, tile: usize) -> impl Iterator<Item = (Board, Offset)> {
        let blocks = self.first[tile] as usize..self.first[tile + 1] as usize;
        let shifts = self.displacements[blocks.clone()].iter().copied();
        self.blocks[blocks].iter().copied().zip(shifts)
    }

    /// The size and the displacement of each block, once those are known.
    pub fn parts(&self) -> impl Iterator<Item = (usize, Offset)> {
        self.blocks
            .iter()
            .map(|block| block.count_ones() as usize)
            .zip(self.displacements.iter().copied())
    }

    /// The connected pieces, largest first.
    pub fn pieces(&self, structure: &Structure) -> Vec<Vec<Id>> {
        let mut pieces: FxHashMap<u32, Vec<Id>> = FxHashMap::default();
        for id in structure.ids() {
            let (root, _) = self.offsets.find(self.block(structure.cell(Slot::tail(id))));
            pieces.entry(root).or_default().push(id);
        }
        let mut pieces: Vec<_> = pieces.into_values().collect();
        pieces.sort_unstable_by_key(|piece| (std::cmp::Reverse(piece.len()), piece[0]));
        pieces
    }
}
