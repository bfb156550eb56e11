//! The first half of a round: which bonds stay.

use super::{Checked, illegal};
use crate::grid::{Dir, Offset};
use crate::model::tiles::{Board, Cell, Tile};
use crate::model::{Causes, End, Fault, Half, NodeName, Ports, Round, Slot, Structure};

pub(super) const WEST_EDGE: Board = 0x0101_0101_0101_0101;
pub(super) const EAST_EDGE: Board = WEST_EDGE << 7;
pub(super) const NORTH_EDGE: Board = 0xff << 56;

/// A tile and those that its forward edges lead to: west, itself and east, then the row above.
#[derive(Clone, Copy, Default)]
pub(super) struct Around([[u32; 3]; 2]);

impl Around {
    /// For each forward direction, the nodes whose neighbour that way is in `board(tile, axis)`.
    #[inline]
    pub fn facing(&self, board: impl Fn(usize, usize) -> Board) -> [Board; 3] {
        let [[west, own, east], [north_west, north, _]] = self.0.map(|row| row.map(|t| t as usize));
        let down = |own, north, axis| board(own, axis) >> 8 | board(north, axis) << 56;
        [
            board(own, 0) >> 1 & !EAST_EDGE | (board(east, 0) & WEST_EDGE) << 7,
            down(own, north, 1),
            down(own, north, 2) << 1 & !WEST_EDGE | (down(west, north_west, 2) & EAST_EDGE) >> 7,
        ]
    }

    /// The cell one step from `bit` in a forward direction.
    #[inline]
    pub fn step(&self, bit: usize, dir: Dir) -> Cell {
        let (x, y) = ((bit as i32 & 7) + dir.offset().x, (bit as i32 >> 3) + dir.offset().y);
        let tile = self.0[y as usize >> 3][((x >> 3) + 1) as usize];
        Cell::new(tile as usize, ((y & 7) << 3 | x & 7) as usize)
    }
}

/// The edges that hold the structure together in a round: bodies, and the bonds that stay.
#[derive(Clone, Default)]
pub(super) struct Links {
    /// By tile and forward direction: the nodes from which such an edge starts.
    pub boards: Vec<[Board; 3]>,
    pub around: Vec<Around>,
    /// By tile and direction: the ports that the round names.
    marks: Vec<[Board; 6]>,
}

impl Links {
    pub fn release(&mut self, structure: &Structure, round: &Round) -> Checked {
        self.close(structure);
        if let Some(why) = &round.refused {
            let fault = illegal(structure, Half::Release, why.clone(), &[]);
            return Err(Box::new(Fault { causes: Causes::Refusal, ..*fault }));
        }
        if round.keeps_only {
            self.mark(structure, &round.keep, &round.keep_ports, "kept")?;
            self.filter(structure, |marked| marked);
        }
        if !round.release.is_empty() || !round.release_ports.is_empty() {
            self.mark(structure, &round.release, &round.release_ports, "released")?;
            self.filter(structure, |marked| !marked);
        }
        Ok(())
    }

    /// The adjacency closure: links every two adjacent nodes.
    fn close(&mut self, structure: &Structure) {
        let tiles = &structure.index.tiles;
        self.around.resize(tiles.len(), Around::default());
        self.boards.resize(tiles.len(), [0; 3]);
        for (index, (around, links)) in self.around.iter_mut().zip(&mut self.boards).enumerate() {
            let Tile { corner, occupied, .. } = tiles[index];
            // Last round's neighbour is mostly still there, which saves a look-up.
            let beyond = |edge: Board, x, y, before: u32| {
                let wanted = corner + Offset { x, y };
                match tiles.get(before as usize) {
                    _ if occupied & edge == 0 => 0,
                    Some(tile) if tile.corner == wanted && tile.occupied != 0 => before,
                    _ => structure.index.tile_at(wanted) as u32,
                }
            };
            let [[west, _, east], [north_west, north, _]] = around.0;
            around.0 = [
                [
                    beyond(WEST_EDGE & !NORTH_EDGE, -8, 0, west),
                    index as u32,
                    beyond(EAST_EDGE, 8, 0, east),
                ],
                [
                    beyond(WEST_EDGE & NORTH_EDGE, -8, 8, north_west),
                    beyond(NORTH_EDGE, 0, 8, north),
                    0,
                ],
            ];
            *links = match occupied {
                0 => [0; 3],
                _ => around.facing(|tile, _| tiles[tile].occupied).map(|board| board & occupied),
            };
        }
    }

    /// How many bonds are released.
    pub fn released(&self, structure: &Structure) -> usize {
        let tiles = &structure.index.tiles;
        let in_tile = |((tile, around), links): ((&Tile, &Around), &[Board; 3])| {
            let all = around.facing(|tile, _| tiles[tile].occupied);
            (0..3)
                .map(|axis| (all[axis] & tile.occupied & !links[axis]).count_ones() as usize)
                .sum::<usize>()
        };
        tiles.iter().zip(&self.around).zip(&self.boards).map(in_tile).sum()
    }

    fn mark(
        &mut self,
        structure: &Structure,
        named: &[[NodeName; 2]],
        ports: &[Ports],
        verb: &str,
    ) -> Checked {
        self.marks.clear();
        self.marks.resize(self.boards.len(), [0; 6]);
        for &[a, b] in named {
            let mut found = false;
            for_each_bond(structure, a, b, |slot, dir, _| {
                let cell = structure.cell(slot);
                self.marks[cell.tile()][dir as usize] |= cell.board();
                found = true;
            });
            if !found {
                let why = unknown(structure, a).or_else(|| unknown(structure, b));
                let why = why.unwrap_or_else(|| "there is no such bond".into());
                let message = format!("the bond {a}-{b} cannot be {verb}: {why}");
                return Err(illegal(structure, Half::Release, message, &[a.id, b.id]));
            }
        }
        for ports in ports {
            let (slot, dirs) = (ports.slot(), Board::from(ports.dirs().bits()));
            if !structure.has_slot(slot) {
                let why = unknown(structure, slot.into()).unwrap_or_default();
                let message =
                    format!("the bonds of {} cannot be {verb}: {why}", NodeName::from(slot));
                return Err(illegal(structure, Half::Release, message, &[slot.id()]));
            }
            let cell = structure.cell(slot);
            for (dir, marks) in self.marks[cell.tile()].iter_mut().enumerate() {
                *marks |= (dirs >> dir & 1) << cell.bit();
            }
        }
        Ok(())
    }

    /// Keeps the bodies, and the bonds that `stays` picks given those marked at either end.
    fn filter(&mut self, structure: &Structure, stays: impl Fn(Board) -> Board) {
        for (index, tile) in
            structure.index.tiles.iter().enumerate().filter(|(_, tile)| tile.occupied != 0)
        {
            let from_afar = self.around[index].facing(|tile, axis| self.marks[tile][axis + 3]);
            for (axis, links) in self.boards[index].iter_mut().enumerate() {
                *links &= stays(self.marks[index][axis] | from_afar[axis]) | tile.bodies[axis];
            }
        }
    }

    #[inline]
    pub fn joins(&self, structure: &Structure, cell: Cell, dir: Dir) -> bool {
        let start = match dir {
            Dir::E | Dir::NE | Dir::NW => Some(cell),
            _ => structure.index.find_beside(cell, dir),
        };
        start.is_some_and(|cell| self.boards[cell.tile()][dir.axis()] & cell.board() != 0)
    }
}

/// Visits the bonds between two names: the node of `a`, the direction, and the node of `b`.
#[inline(always)]
pub(super) fn for_each_bond(
    structure: &Structure,
    a: NodeName,
    b: NodeName,
    mut visit: impl FnMut(Slot, Dir, Slot),
) {
    let (Some(own), Some(others)) = (structure.cells_named(a), structure.cells_named(b)) else {
        return;
    };
    for (own, end) in own.into_iter().zip([End::Tail, End::Head]) {
        for (other, other_end) in others.into_iter().zip([End::Tail, End::Head]) {
            if own != Cell::NONE
                && other != Cell::NONE
                && let Some(dir) = structure.index.way(own, other).dir()
                && a.id != b.id
            {
                visit(Slot::new(a.id, end), dir, Slot::new(b.id, other_end));
            }
        }
    }
}

/// Why a name stands for no node, if it does not.
pub(super) fn unknown(structure: &Structure, name: NodeName) -> Option<String> {
    let id = name.id;
    if id.index() >= structure.size() {
        return Some(format!("there is no amoebot {id} (the ids end at {})", structure.size() - 1));
    }
    let headless = structure.named(name).next().is_none();
    headless.then(|| format!("amoebot {id} is contracted and has no head"))
}
