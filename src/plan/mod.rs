//! Planners. They emit releases and moves into a [`Builder`], whose engine checks every round.

mod algorithm;
mod builder;
mod call;
mod film;
mod hanging;
mod keyframes;
mod monotone;
mod primitives;
mod reverse;
mod run;
mod scenario;
mod spiral;
mod universal;

pub use algorithm::Algorithm;
pub use builder::{Builder, Halt};
pub(crate) use builder::{Keep, MAX_ROUNDS, Progress, Settings};
pub use call::Call;
pub(crate) use call::Primitive;
pub(crate) use primitives::Triangles;
pub use run::Run;
pub use scenario::Scenario;
pub(crate) use scenario::{Action, Schedule, Step};

/// Whether planning may go on.
type Flow = Result<(), Halt>;

/// The rules, phases and primitives that our planners name, besides the algorithms.
#[rustfmt::skip]
pub(crate) const SPAN_NAMES: [&str; 31] = [
    "tunnel", "shear", "parallelogram", "triangle", "trapezoid",
    "triangle-phase1", "triangle-phase2", "triangle-phase3", "triangle-phase4",
    "trapezoid-phase1", "trapezoid-phase2", "trapezoid-phase3", "trapezoid-phase4",
    "rule0", "rule1", "rule2", "rule3a", "rule3b", "rule3c", "rule3d", "rule3e", "rule4",
    "merge", "merge-phase1", "merge-phase2", "merge-phase3", "comb",
    "base-line", "align-z", "align-x", "reverse",
];
