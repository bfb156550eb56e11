//! Joint movement: how far every node is pushed or pulled.
//!
//! Only an edge at an expanding or contracting amoebot can change the distance between its two
//! nodes. Within a tile, what the other edges join is a rigid *block*, found by flooding 64 nodes
//! at a time. The remaining edges then relate the blocks' displacements.

use rustc_hash::FxHashMap;

use super::links::{EAST_EDGE, Links, NORTH_EDGE, WEST_EDGE};
use super::moves::Moves;
use super::offsets::Offsets;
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

/// The edges of a tile that lie within it and touch no amoebot that pulls.
fn rigid(links: [Board; 3], pulling: Board) -> [Board; 3] {
    std::array::from_fn(|axis| links[axis] & !LEAVING[axis] & !pulling & !(pulling >> STRIDE[axis]))
}

fn flood(seed: Board, edges: [Board; 3]) -> Board {
    let mut block = seed;
    loop {
        let before = block;
        for (edges, stride) in edges.into_iter().zip(STRIDE) {
            block |= (block & edges) << stride | block >> stride & edges;
        }
        if block == before {
            return block;
        }
    }
}

impl Placement {
    pub fn forget(&mut self) {
        self.displacements.clear();
    }

    pub fn solve(&mut self, structure: &Structure, links: &Links, moves: &Moves) -> Outcome {
        self.find_blocks(structure, links, moves);
        self.offsets.reset(self.blocks.len());
        let mut consistent = true;
        for (tile, around) in links.around.iter().enumerate() {
            let within_blocks = rigid(links.boards[tile], moves.movers[tile].pulling);
            let mut latest = None;
            for dir in Dir::FORWARD {
                for bit in bits(links.boards[tile][dir as usize] & !within_blocks[dir as usize]) {
                    let (from, to) = (Cell::new(tile, bit), around.step(bit, dir));
                    let difference = moves.pull(from, dir) - moves.pull(to, -dir);
                    let edge = (self.block(from), self.block(to), difference);
                    // Along the border of two solid tiles, all edges say the same.
                    if latest.replace(edge) != Some(edge) {
                        consistent &= self.offsets.relate(edge.0, edge.1, difference);
                    }
                }
            }
        }
        Outcome { connected: self.offsets.sets() == 1, consistent }
    }

    fn find_blocks(&mut self, structure: &Structure, links: &Links, moves: &Moves) {
        let tiles = &structure.index.tiles;
        self.blocks.clear();
        self.first.clear();
        self.labels.resize(tiles.len(), [0; 64]);
        for (index, (tile, labels)) in tiles.iter().zip(&mut self.labels).enumerate() {
            let first = self.blocks.len();
            self.first.push(first as u32);
            let edges = rigid(links.boards[index], moves.movers[index].pulling);
            let joined =
                (0..3).fold(0, |all, axis| all | edges[axis] | edges[axis] << STRIDE[axis]);
            let mut left = joined;
            while left != 0 {
                let block = flood(left & left.wrapping_neg(), edges);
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
        self.displacements.extend(blocks.map(|block| self.offsets.find(block).1 - still));
    }

    pub fn displacement(&self, cell: Cell) -> Option<Offset> {
        (!self.displacements.is_empty()).then(|| self.displacements[self.block(cell) as usize])
    }

    /// The blocks of a tile that do not stay where they are.
    pub fn displaced(&self, tile: usize) -> impl Iterator<Item = (Board, Offset)> {
        let blocks = self.first[tile] as usize..self.first[tile + 1] as usize;
        let shifts = self.displacements[blocks.clone()].iter().copied();
        self.blocks[blocks].iter().copied().zip(shifts).filter(|&(_, shift)| shift != Offset::ZERO)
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
