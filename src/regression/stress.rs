//! Runs a planner on many structures. The outcome does not depend on the number of threads.

use std::collections::BTreeMap;
use std::sync::Mutex;

use super::Cases;
use super::trial::{Outcome, Trial};
use crate::error::{Error, ErrorKind};
use crate::model::Structure;
use crate::plan::{Keep, Run};

/// Every `count`th case, starting with number `index`, counted from 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shard {
    pub index: usize,
    pub count: usize,
}

pub(crate) struct Failure {
    /// Counted from 1, over all shards.
    pub case: usize,
    pub size: usize,
    /// The smallest start that fails in the same way, and its run. After a crash that has the
    /// rounds so far, or else there is only the planner's error.
    pub smallest: Structure,
    pub run: Result<Run, Error>,
}

#[derive(Default)]
pub(crate) struct Tally {
    /// By number of amoebots: the rounds of each case, in order.
    pub rounds: BTreeMap<usize, Vec<usize>>,
    /// The cases that the algorithm does not apply to, and why not to the first of them.
    pub skipped: usize,
    pub first_skipped: Option<(usize, Error)>,
}

impl Trial<'_> {
    /// `progress` is told of each case that is done, and of how many there are.
    pub fn sweep(
        &self,
        cases: &Cases,
        shard: Shard,
        progress: impl Fn(usize) + Sync,
    ) -> Result<Tally, Box<Failure>> {
        let offset = (shard.index + shard.count - 1) % shard.count;
        let (count, tally) = (
            cases.len().saturating_sub(offset).div_ceil(shard.count),
            Mutex::new(Tally::default()),
        );
        let failure = self.first(count, |index| {
            let start = cases.get(offset + index * shard.count);
            let (size, outcome) = (start.size(), self.outcome(start));
            progress(count);
            let mut tally = tally.lock().ok()?;
            match outcome {
                Outcome::Rounds(rounds) => tally.rounds.entry(size).or_default().push(rounds),
                Outcome::DoesNotApply(why) => {
                    tally.skipped += 1;
                    tally.first_skipped = tally
                        .first_skipped
                        .take()
                        .filter(|first| first.0 < index)
                        .or(Some((index, why)));
                }
                failure => return Some(failure),
            }
            None
        });
        let Some((index, outcome)) = failure else {
            let mut tally = tally.into_inner().unwrap_or_default();
            tally.rounds.values_mut().for_each(|rounds| rounds.sort_unstable());
            return Ok(tally);
        };
        let (case, start) =
            (offset + index * shard.count + 1, cases.get(offset + index * shard.count));
        let (size, smallest) = (start.size(), super::shrink::shrink(self, start, &outcome));
        let run = match outcome {
            Outcome::Crashes(error) if error.kind() == ErrorKind::PlannerTimedOut => Err(error),
            Outcome::Crashes(error) => match self.run(smallest.clone(), Keep::Rounds) {
                // It does not crash every time.
                Ok(run) if run.crash.is_none() => Err(error),
                again => again,
            },
            _ => self.run(smallest.clone(), Keep::Rounds),
        };
        Err(Box::new(Failure { case, size, smallest, run }))
    }
}
