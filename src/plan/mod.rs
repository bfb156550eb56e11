//! The plan, whose engine checks every round, and the means to write rounds: films and poses.

mod algorithm;
mod builder;
mod call;
mod film;
mod keyframes;
mod run;
mod step;
mod timeline;

pub use algorithm::Algorithm;
pub use builder::{Builder, Halt};
pub(crate) use builder::{Keep, MAX_ROUNDS, Progress, Settings};
pub use call::Call;
pub(crate) use call::{Primitive, Triangles};
pub(crate) use film::Film;
pub(crate) use keyframes::{Cast, Pose, Spot};
pub use run::Run;
pub(crate) use step::{Action, Step};
pub(crate) use timeline::Timeline;

/// Whether planning may go on.
pub(crate) type Flow = Result<(), Halt>;
