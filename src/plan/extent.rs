//! Where the structure lies after each round, so that a view can be chosen without any replay.

use crate::grid::{Offset, Region};
use crate::model::{Engine, Structure};

/// Coordinates keep the anchor still, and the anchor may be the one amoebot that travels. A viewer
/// wants the larger part still, so an extent is measured from that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Extent {
    /// How far the larger part has been displaced in all rounds so far.
    pub drift: Offset,
    /// The region of the structure, with the drift taken off.
    pub at_rest: Region,
}

impl Extent {
    pub(super) fn of_start(start: &Structure) -> Extent {
        Extent { drift: Offset::ZERO, at_rest: start.region() }
    }

    /// The one after the round that the engine has just run.
    pub(super) fn next(self, engine: &Engine) -> Extent {
        let drift = self.drift + engine.rest();
        Extent { drift, at_rest: engine.structure().region().shifted(-drift) }
    }
}
