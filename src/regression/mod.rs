//! What a change to an algorithm does: differences from snapshots and other runs, and stress tests.

mod cases;
mod difference;
mod in_rust;
mod shrink;
mod stress;
mod trial;

pub(crate) use cases::{Cases, MAX_EXHAUSTIVE};
pub(crate) use difference::{between_runs, from_snapshot};
pub use in_rust::Stress;
pub(crate) use stress::{Failure, Shard, Tally};
pub(crate) use trial::Trial;
