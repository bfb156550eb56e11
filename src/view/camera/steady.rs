//! The room that a structure needs for a while, so that a view of it can stand still.
//!
//! The rounds are cut into stretches, from the first on. A stretch lasts for as long as one view
//! shows all its rounds nearly as large as each could be shown alone.

use ratatui::layout::Size;

use super::scale::Scale;
use crate::grid::Region;
use crate::plan::Run;

/// The share of its own best scale that a round keeps in a stretch, if that scale is not enough.
const LEAST_SHARE: f64 = 0.8;

/// Around all that the structure is in a run, measured from what is at rest.
pub(super) fn whole_run(run: &Run) -> Region {
    let regions = run.record.extents.iter().map(|extent| extent.at_rest);
    regions.reduce(Region::joined).expect("a run has a start")
}

/// Likewise for the stretch in which `done` rounds are complete. A round that can be shown at the
/// scale `enough` is shown at no less.
pub(super) fn stretch(run: &Run, done: usize, pane: Size, enough: Scale) -> Region {
    let least_for = |region: Region| match Scale::fitting(region, pane) {
        scale if scale >= enough => enough.factor(),
        scale => LEAST_SHARE * scale.factor(),
    };
    let mut previous = run.record.extents[0].at_rest;
    let (mut stretch, mut least) = (previous, least_for(previous));
    for (rounds, extent) in run.record.extents.iter().enumerate() {
        if extent.at_rest == previous {
            continue;
        }
        previous = extent.at_rest;
        let (joined, own_least) = (stretch.joined(extent.at_rest), least_for(extent.at_rest));
        if Scale::fitting(joined, pane).factor() >= least.max(own_least) {
            (stretch, least) = (joined, least.max(own_least));
        } else if rounds <= done {
            (stretch, least) = (extent.at_rest, own_least);
        } else {
            break;
        }
    }
    stretch
}
