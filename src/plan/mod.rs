//! The plan, whose engine checks every round, and the means to write rounds: films and poses.

mod algorithm;
mod assigning;
mod builder;
mod call;
mod extent;
mod film;
mod handovers;
mod keyframes;
mod length;
mod measuring;
mod pose;
mod reading;
mod record;
mod rewind;
mod run;
mod settings;
mod step;
mod strand;
mod timeline;

pub use algorithm::Algorithm;
pub(crate) use builder::MAX_ROUNDS;
pub use builder::{Builder, Halt};
pub use call::Call;
pub(crate) use call::{Primitive, Triangles};
pub(crate) use extent::Extent;
pub(crate) use film::Film;
pub(crate) use keyframes::{Cast, Pose, Spot};
pub(crate) use length::Length;
pub use reading::SpanRef;
pub(crate) use record::Record;
pub(crate) use run::Crash;
pub use run::Run;
pub(crate) use settings::{Keep, Progress, Settings, Unfit};
pub(crate) use step::{Action, Mark, Script, Step, Taken};
pub(crate) use strand::{OwnRound, Strand, cured, own_length, own_round};
pub(crate) use timeline::Timeline;

/// Whether planning may go on.
pub(crate) type Flow = Result<(), Halt>;
