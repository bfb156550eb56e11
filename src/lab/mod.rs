//! Tools for people who change algorithms: their own planners, snapshots, diffs and stress tests.

mod difference;
mod external;
mod frames;
mod job;
mod shrink;
mod snapshot;
mod stress;

pub(crate) use difference::between_runs;
pub(crate) use external::External;
pub(crate) use job::{Input, Job, Recipe};
pub(crate) use snapshot::Snapshot;
pub(crate) use stress::{Cases, Failure, MAX_EXHAUSTIVE, Shard, Stress, Tally};
