//! The tiles in which edges may meet in motion. Tiles that move as one keep their distances, so only
//! those count that lie near a tile which moves otherwise.

use super::Engine;
use crate::grid::Offset;
use crate::model::Slot;
use crate::model::tiles::{Cell, bits};

/// How far an edge reaches beyond the displaced node that it starts from: its length, and a pull.
const REACH: i32 = 2;

/// The nodes of those tiles in the prepared round, in order. `None` stands for all nodes, where
/// looking around would cost more than it saves.
pub(super) fn slots(engine: &Engine) -> Option<Vec<Slot>> {
    let (index, placement) = (&engine.structure.index, &engine.placement);
    let (mut low, mut high) = (Offset::ZERO, Offset::ZERO);
    // By tile: its displacement, if it is rigid.
    let mut motions: Vec<Option<Offset>> = Vec::with_capacity(index.tiles.len());
    // The commonest motion, if most tiles share one (Boyer and Moore's vote).
    let (mut common, mut lead) = (Offset::ZERO, 0);
    for (tile, movers) in engine.moves.movers.iter().enumerate() {
        let (mut motion, mut is_rigid) = (None, movers.pulling() == 0);
        for (_, shift) in placement.blocks_of(tile) {
            low = Offset { x: low.x.min(shift.x), y: low.y.min(shift.y) };
            high = Offset { x: high.x.max(shift.x), y: high.y.max(shift.y) };
            is_rigid &= motion.replace(shift).is_none_or(|other| other == shift);
        }
        motions.push(motion.filter(|_| is_rigid));
        match motions[tile] {
            Some(shift) if lead == 0 || shift == common => (common, lead) = (shift, lead + 1),
            Some(_) => lead -= 1,
            None => {}
        }
    }
    let spread = (high.x - low.x).max(high.y - low.y);
    let radius = (spread + 2 * REACH + 7) / 8;
    let others: Vec<usize> = (0..motions.len())
        .filter(|&tile| motions[tile] != Some(common) && index.tiles[tile].occupied != 0)
        .collect();
    if (2 * radius as usize + 1).pow(2).saturating_mul(others.len()) > 2 * engine.structure.size() {
        return None;
    }
    let mut near = Vec::new();
    for tile in others {
        for (x, y) in (-radius..=radius).flat_map(|x| (-radius..=radius).map(move |y| (x, y))) {
            let other = index.tile_at(index.tiles[tile].corner + Offset { x: 8 * x, y: 8 * y });
            if other != 0 && (motions[tile].is_none() || motions[tile] != motions[other]) {
                near.extend([tile, other]);
            }
        }
    }
    near.sort_unstable();
    near.dedup();
    let cells = near
        .into_iter()
        .flat_map(|t| bits(index.tiles[t].occupied).map(move |bit| Cell::new(t, bit)));
    let mut slots: Vec<Slot> = cells.map(|cell| index.holder(cell).slot()).collect();
    slots.sort_unstable();
    Some(slots)
}
