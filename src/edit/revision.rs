//! Telling versions apart without comparing them.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Two drafts of one revision hold the same scenario, and two entries the same step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Revision(u64);

impl Revision {
    /// One that nothing has yet.
    pub fn new() -> Revision {
        static MADE: AtomicU64 = AtomicU64::new(0);
        Revision(MADE.fetch_add(1, Relaxed))
    }
}
