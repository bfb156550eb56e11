//! Runs a planner on many structures. The outcome does not depend on the number of threads.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::Recipe;
use crate::error::Error;
use crate::grid::Node;
use crate::model::{FaultKind, Structure, Target};
use crate::plan::{Keep, Run, Settings};
use crate::scenario::Scenario;
use crate::shapes::{Kind, Rng, for_each_structure};

/// There are 1.7 million structures of this size, and five times as many of the next.
pub(crate) const MAX_EXHAUSTIVE: usize = 11;

/// The structures to try, the small ones first.
pub(crate) enum Cases {
    Seeded {
        kind: Kind,
        count: usize,
        max_size: usize,
        seed: u64,
    },
    /// By size less one: the nodes of all structures, one after the other.
    All(Vec<Vec<[i8; 2]>>),
}

impl Cases {
    pub fn all(max_size: usize) -> Cases {
        let of_size = |size| {
            let mut all = Vec::new();
            let _ = for_each_structure(size, &mut |nodes| {
                all.extend(nodes.iter().map(|node| [node.x as i8, node.y as i8]));
                ControlFlow::Continue(())
            });
            all
        };
        Cases::All((1..=max_size).map(of_size).collect())
    }

    pub fn len(&self) -> usize {
        match self {
            Cases::Seeded { count, .. } => *count,
            Cases::All(sizes) => {
                sizes.iter().zip(1..).map(|(nodes, size)| nodes.len() / size).sum()
            }
        }
    }

    pub(super) fn get(&self, mut index: usize) -> Structure {
        let structure = match self {
            &Cases::Seeded { kind, count, max_size, seed } => {
                // Each case draws its size from its own share of the range. The last has the full size.
                let mut rng = Rng::new(Rng::new(seed).next() ^ index as u64);
                let size = if index + 1 == count {
                    max_size
                } else {
                    1 + (index * max_size + rng.below(max_size)) / count
                };
                kind.generate(size, rng.next())
            }
            Cases::All(sizes) => {
                let mut size = 1;
                while let Some(rest) = index.checked_sub(sizes[size - 1].len() / size) {
                    (index, size) = (rest, size + 1);
                }
                Structure::new(
                    sizes[size - 1][index * size..][..size]
                        .iter()
                        .map(|&[x, y]| Node::new(x.into(), y.into())),
                )
            }
        };
        structure.expect("a case is connected and within the limits")
    }
}

/// Every `count`th case, starting with number `index`, counted from 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shard {
    pub index: usize,
    pub count: usize,
}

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
    /// A user's planner gave no plan at all.
    Crashes(Error),
}

pub(crate) struct Failure {
    /// Counted from 1, over all shards.
    pub case: usize,
    pub size: usize,
    /// The smallest start that fails in the same way, and its run or the planner's error.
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

pub(crate) struct Stress {
    pub recipe: Recipe,
    pub target: Option<Target>,
    pub threads: usize,
}

impl Stress {
    fn run(&self, start: Structure, keep: Keep) -> Result<Run, Error> {
        self.recipe.run(
            Scenario { target: self.target.clone(), ..Scenario::new(start) },
            Settings { keep, ..Settings::default() },
        )
    }

    pub(super) fn outcome(&self, start: Structure) -> Outcome {
        match self.run(start, Keep::Verdict) {
            Err(error) if self.recipe.planner.is_some() => Outcome::Crashes(error),
            Err(error) => Outcome::DoesNotApply(error),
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
            Outcome::Crashes(error) if smallest.size() == size => Err(error),
            _ => self.run(smallest.clone(), Keep::Rounds),
        };
        Err(Box::new(Failure { case, size, smallest, run }))
    }
}
