//! The path of a spiral. Its windings touch, so with all bonds alike it looks like any blob.

use crate::model::Id;
use crate::names::Feature;
use crate::plan::Timeline;
use crate::shapes::Spiral;

/// Finding the path takes too long for a step beyond this size.
const LARGEST: usize = 5000;

/// By id, the places on the path. Empty unless an algorithm for spirals has one before it.
#[derive(Clone, Default)]
pub(super) struct SpiralPath(Vec<u32>);

impl SpiralPath {
    pub fn of(timeline: &Timeline) -> SpiralPath {
        let Some(spiral) = find(timeline) else { return SpiralPath::default() };
        let mut places = vec![0; spiral.path.len()];
        for (&(id, _), place) in spiral.path.iter().zip(0..) {
            places[id.index()] = place;
        }
        SpiralPath(places)
    }

    /// Whether a bond joins two windings, and is no part of the path.
    pub fn is_across(&self, a: Id, b: Id) -> bool {
        !self.0.is_empty() && self.0[a.index()].abs_diff(self.0[b.index()]) > 1
    }
}

fn find(timeline: &Timeline) -> Option<Spiral> {
    let runs = |feature| timeline.active().all().any(|id| timeline.spans()[id].has(feature));
    let is_contracted = |timeline: &Timeline| timeline.structure().first_expanded().is_none();
    if timeline.structure().size() > LARGEST || !runs(Feature::NeedsASpiral) {
        return None;
    }
    if is_contracted(timeline) {
        return Spiral::of(timeline.structure());
    }
    if !runs(Feature::KeepsThePath) {
        return None;
    }
    // Half-way through a shear of the unrolling, the order is still that of the round before.
    let before = timeline.at(timeline.position().minus(2));
    if is_contracted(&before) { Spiral::of(before.structure()) } else { None }
}
