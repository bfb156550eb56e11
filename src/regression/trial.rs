//! Tries a planner on one structure, or on many at once.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::error::{Error, ErrorKind};
use crate::model::{FaultKind, Structure, Target};
use crate::plan::{Keep, Run};
use crate::scenario::Scenario;

/// How a planner fails on a structure. Shrinking keeps this the same.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Symptom {
    /// The kind, and the name of the span at fault.
    Fault(FaultKind, Option<String>),
    Missed,
}

pub(super) enum Outcome {
    Rounds(usize),
    DoesNotApply(Error),
    Fails(Symptom),
    /// A user's planner gave no whole plan.
    Crashes(Error),
}

pub(crate) struct Trial<'a> {
    /// Plans a scenario, and keeps so much of the run.
    pub plan: &'a (dyn Fn(Scenario, Keep) -> Result<Run, Error> + Sync),
    /// Whether each plan costs a process.
    pub is_external: bool,
    pub target: Option<Target>,
    pub threads: usize,
}

impl Trial<'_> {
    pub(super) fn run(&self, start: Structure, keep: Keep) -> Result<Run, Error> {
        (self.plan)(Scenario { target: self.target.clone(), ..Scenario::new(start) }, keep)
    }

    pub(super) fn outcome(&self, start: Structure) -> Outcome {
        match self.run(start, Keep::Verdict).and_then(Run::unless_crashed) {
            Err(error) if error.kind() == ErrorKind::DoesNotApply && !self.is_external => {
                Outcome::DoesNotApply(error)
            }
            Err(error) => Outcome::Crashes(error),
            Ok(run) => match run.fault() {
                Some(fault) => {
                    Outcome::Fails(Symptom::Fault(fault.kind(), fault.stack().last().cloned()))
                }
                None if run.is_ok() => Outcome::Rounds(run.rounds()),
                None => Outcome::Fails(Symptom::Missed),
            },
        }
    }

    /// The least index below `count` for which `find` gives something, searched on all threads.
    pub(super) fn first<T: Send>(
        &self,
        count: usize,
        find: impl Fn(usize) -> Option<T> + Sync,
    ) -> Option<(usize, T)> {
        let (next, least) = (AtomicUsize::new(0), AtomicUsize::new(count));
        let work = || {
            let indices = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
            let found = indices
                .take_while(|&index| index < least.load(Relaxed))
                .find_map(|index| Some((index, find(index)?)))?;
            least.fetch_min(found.0, Relaxed);
            Some(found)
        };
        std::thread::scope(|scope| {
            let workers: Vec<_> = (0..self.threads.min(count)).map(|_| scope.spawn(work)).collect();
            let results = workers.into_iter().map(|worker| {
                worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            });
            results.flatten().min_by_key(|found| found.0)
        })
    }
}
