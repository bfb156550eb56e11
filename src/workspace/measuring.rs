//! Finding the measures of the whole run, once something wants them.
//!
//! This is not the worker's job, since it changes nothing: an edit or a reload need not wait for it.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use super::worker::Wake;
use crate::plan::Run;

/// Amoebots times rounds that can be measured between two keys.
const AT_ONCE: usize = 200_000;

pub(super) fn is_quickly_measured(run: &Run) -> bool {
    run.start().size() * run.rounds() <= AT_ONCE
}

/// A thread that measures one run. It ends when this is dropped.
pub(super) struct Measuring {
    stop: Arc<AtomicBool>,
}

impl Measuring {
    pub fn start(run: Arc<Run>, wake: Wake) -> Measuring {
        let stop = Arc::<AtomicBool>::default();
        let measuring = Measuring { stop: stop.clone() };
        std::thread::spawn(move || {
            run.measure(&stop);
            wake();
        });
        measuring
    }
}

impl Drop for Measuring {
    fn drop(&mut self) {
        self.stop.store(true, Relaxed);
    }
}
