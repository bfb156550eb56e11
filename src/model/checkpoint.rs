//! A structure in little more than four bytes an amoebot.
//!
//! It is kept tile by tile, so that making it and restoring it go through memory in order.

use super::tiles::{Board, Cell, Holder, Tile, bits};
use super::{End, Slot, Structure};
use crate::grid::Node;

#[derive(Debug)]
pub(crate) struct Checkpoint {
    /// Each tile's corner, and its nodes that hold a tail.
    tiles: Vec<(Node, Board)>,
    /// Those tails in the same order. Each says where its head is.
    tails: Vec<Holder>,
}

impl Checkpoint {
    pub fn of(structure: &Structure) -> Checkpoint {
        let (mut tiles, mut tails) = (Vec::new(), Vec::with_capacity(structure.size()));
        for (index, tile) in structure.index.tiles.iter().enumerate() {
            let (holders, mut board) = (structure.index.holders_of(index), 0);
            for bit in bits(tile.occupied).filter(|&bit| holders[bit].slot().end() == End::Tail) {
                board |= 1 << bit;
                tails.push(holders[bit]);
            }
            if board != 0 {
                tiles.push((tile.corner, board));
            }
        }
        tiles.shrink_to_fit();
        Checkpoint { tiles, tails }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.tiles[..]) + size_of_val(&self.tails[..])
    }

    /// It takes the place of a structure of the same amoebots. Fresh memory would take longer.
    pub(super) fn restore(&self, structure: &mut Structure) {
        structure.cells.fill(Cell::NONE);
        structure.index.clear();
        let mut rest = &self.tails[..];
        for &(corner, board) in &self.tiles {
            let (tile, tails) =
                (Tile { corner, ..Tile::default() }, &rest[..board.count_ones() as usize]);
            rest = &rest[tails.len()..];
            for (bit, &tail) in bits(board).zip(tails) {
                structure.put(tile.node(bit), tail);
            }
            // The heads come last, since some lie in other tiles.
            for (bit, &tail) in bits(board).zip(tails) {
                if let Some(dir) = tail.other_end() {
                    let head = Holder::new(Slot::head(tail.slot().id()), Some(-dir));
                    structure.put(tile.node(bit) + dir, head);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::Dir;
    use crate::model::Body;

    #[test]
    fn a_structure_comes_back_with_heads_in_other_tiles() {
        let path = Node::new(-9, -9).walk([(30, Dir::NE)]).map(Body::contracted);
        let sideways = [Body::expanded((-8, -9), Dir::SE), Body::expanded((-10, 7), Dir::NW)];
        let structure = Structure::new(path.chain(sideways)).unwrap();
        let mut other = Structure::new((0..33).map(|x| (x, 5))).unwrap();
        Checkpoint::of(&structure).restore(&mut other);
        assert_eq!((&other, other.id_at(Node::new(20, 5))), (&structure, None));
    }
}
