//! The state at one position, in a form that stays the same from release to release.
//!
//! It holds the amoebots and their bonds up to translation. Ids and spans do not count.

use std::sync::Arc;

use super::art::draw_plain;
use crate::grid::{Dir, Node, Offset};
use crate::model::{Position, Slot};
use crate::plan::{Run, Timeline};
use crate::shapes::Rng;

/// No drawing is made of more cells than this: a diagonal line of n takes 4 n^2.
const MAX_CELLS: usize = 4_000_000;

/// One node: its place, and in bits its end, its body's direction and the bonds that it has let go.
type Record = (Offset, u64);

/// The node that places are measured from.
pub(crate) fn origin(timeline: &Timeline) -> Node {
    timeline.structure().scan().map(|(_, node)| node).min().unwrap_or_default()
}

pub(crate) fn records(timeline: &Timeline) -> impl Iterator<Item = Record> {
    let (structure, origin) = (timeline.structure(), origin(timeline));
    let has_released = timeline.position().is_half() && timeline.released() > 0;
    structure.scan().map(move |(slot, node): (Slot, Node)| {
        let body = structure.body(slot.id()).dir.map_or(0, |dir| 1 + dir as u64);
        let is_released =
            |dir: Dir| !timeline.engine().stays(slot, dir) && structure.id_at(node + dir).is_some();
        let released: u64 = Dir::FORWARD
            .into_iter()
            .map(|dir| u64::from(has_released && is_released(dir)) << dir as u64)
            .sum();
        (node - origin, slot.end() as u64 | body << 1 | released << 4)
    })
}

/// A sum of hashes, so that the order of the nodes does not matter.
pub(crate) fn digest(timeline: &Timeline) -> u64 {
    let hash = |(place, state): Record| {
        let place = u64::from(place.x as u32) << 32 | u64::from(place.y as u32);
        Rng::new(Rng::new(place).next() ^ state).next()
    };
    records(timeline).map(hash).fold(0, u64::wrapping_add)
}

/// The whole grid, unless that has more than `most_cells`.
pub(crate) fn drawing(timeline: &Timeline, most_cells: usize) -> Option<String> {
    let region = timeline.structure().region();
    let (width, height) = region.cells();
    (width.saturating_mul(height) <= most_cells.min(MAX_CELLS))
        .then(|| draw_plain(timeline, region))
}

/// Every position of a run, in order.
pub(crate) fn positions(run: &Run) -> impl Iterator<Item = Position> + use<> {
    (0..=run.last_position().halves()).map(Position::from_halves)
}

impl Run {
    /// The whole grid at a position as text, or at the last position if that is earlier.
    ///
    /// The look is stable between releases. A grid too large to draw gives a digest instead.
    pub fn frame(&self, position: Position) -> String {
        let timeline = Timeline::new(Arc::new(self.clone()), position);
        drawing(&timeline, MAX_CELLS)
            .unwrap_or_else(|| format!("digest {:016x}\n", digest(&timeline)))
    }

    /// The verdict and the [`Run::frame`] of every half-round, for `insta::assert_snapshot!`.
    ///
    /// Big runs give digests in place of frames. This is what `amoebug snap` stores.
    pub fn frames(&self) -> String {
        super::Snapshot::of(&Arc::new(self.clone())).to_string()
    }
}
