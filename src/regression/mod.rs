//! What a change to an algorithm does: differences from snapshots and other runs, and stress tests.

mod alignment;
mod cases;
mod culprit;
mod difference;
mod in_rust;
mod shrink;
mod side;
mod store;
mod stress;
mod trial;

pub(crate) use cases::{Cases, MAX_EXHAUSTIVE};
pub(crate) use difference::{Difference, Pair, between_runs, from_snapshot, summary_of};
pub use in_rust::Stress;
pub(crate) use store::Store;
pub(crate) use stress::{Failure, Shard, Tally};
pub(crate) use trial::Trial;
