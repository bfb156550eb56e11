//! What a plan has done so far. A copy shares it with the original.

use std::sync::Arc;

use super::{Algorithm, Extent, Mark, Taken};
use crate::model::{Assignments, Engine, History, Round, Shared, Spans, Structure};

#[derive(Clone)]
pub(crate) struct Record {
    pub start: Arc<Structure>,
    /// The number of complete rounds.
    pub done: usize,
    /// The complete rounds, if they are kept, and in any case the one that fails.
    pub rounds: Shared<Arc<Round>>,
    /// Likewise the steps that gave them, and in any case the latest.
    pub steps: Shared<Taken>,
    /// Of the start, and after each round that is kept.
    pub extents: Shared<Extent>,
    pub spans: Spans,
    pub variables: Assignments,
    pub history: History,
    /// The algorithms that ran, with `auto` resolved.
    pub algorithms: Vec<Algorithm>,
}

impl Record {
    pub fn new(start: Structure) -> Record {
        let (rounds, steps, spans, variables, algorithms) = Default::default();
        let history = History::new(start.size());
        let mut extents = Shared::default();
        extents.push(Extent::of_start(&start));
        Record {
            start: Arc::new(start),
            done: 0,
            rounds,
            steps,
            extents,
            spans,
            variables,
            history,
            algorithms,
        }
    }

    pub fn mark(&self) -> Mark {
        Mark {
            rounds: self.done,
            steps: self.steps.len(),
            spans: self.spans.len(),
            variables: self.variables.len(),
            algorithms: self.algorithms.len(),
        }
    }

    /// The step that a round, counted from 1, belongs to.
    pub fn step_of(&self, round: usize) -> Option<&Taken> {
        let begun = self.steps.partition_point(|taken| taken.before.rounds < round);
        self.steps.get(begun.checked_sub(1)?)
    }

    /// Brings an engine from the state after `done` rounds to that after `wanted`. It shows
    /// `passing` each state on the way.
    pub fn replay(
        &self,
        engine: &mut Engine,
        mut done: usize,
        wanted: usize,
        mut passing: impl FnMut(usize, &Engine),
    ) {
        let checkpoint = self.history.latest(wanted);
        let from = checkpoint.map_or(0, |(rounds, _)| rounds);
        if wanted < done || from > done {
            match checkpoint {
                Some((_, checkpoint)) => engine.restore(checkpoint),
                None => engine.reset((*self.start).clone()),
            }
            done = from;
        }
        for index in done..wanted {
            engine.step(&self.rounds[index], false).expect("the round has been checked");
            passing(index + 1, engine);
        }
    }
}
