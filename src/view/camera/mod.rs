//! From a run and a position to a layout and a viewport.

pub(super) mod director;
pub(super) mod layout;
pub(super) mod life;
mod scale;
pub(super) mod viewport;
