//! The measures of a whole run. They take a replay, so they are found only when they are wanted.

use std::ops::Range;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use super::Run;
use crate::model::{Engine, Measures};

impl Run {
    /// Those of each whole position, if they have been found.
    pub(crate) fn known_measures(&self) -> Option<&[Measures]> {
        self.measures.get().map(Vec::as_slice)
    }

    /// The same, for a caller that can wait for them.
    pub(crate) fn measures(&self) -> &[Measures] {
        self.measure_now();
        self.known_measures().expect("nothing has stopped it")
    }

    pub(crate) fn measure_now(&self) {
        self.measure(&AtomicBool::new(false));
    }

    /// Finds the measures, unless `stop` is set before it is done.
    pub(crate) fn measure(&self, stop: &AtomicBool) {
        if self.known_measures().is_some() {
            return;
        }
        if self.unplanned.is_some() {
            // A drawing in pieces is no structure, and has none.
            self.measures.get_or_init(Vec::new);
            return;
        }
        // A replay takes as long as the run did, so a second thread begins at a checkpoint half-way.
        let middle = self.record.history.latest(self.rounds() / 2).map_or(0, |(rounds, _)| rounds);
        let halves = std::thread::scope(|scope| {
            let second = scope.spawn(|| self.measures_after(middle..self.rounds(), stop));
            self.measures_after(0..middle, stop).zip(second.join().expect("it does not panic"))
        });
        if let Some((first, second)) = halves {
            let start = vec![Measures::of(self.start(), None)];
            self.measures.get_or_init(|| [start, first, second].concat());
        }
    }

    /// After each of some rounds, by their indices. None if it is stopped.
    fn measures_after(&self, indices: Range<usize>, stop: &AtomicBool) -> Option<Vec<Measures>> {
        let (mut engine, mut all) = (Engine::new(self.start().clone()), Vec::new());
        self.record.replay(&mut engine, 0, indices.start, |_, _| {});
        for round in indices.map(|index| &self.record.rounds[index]) {
            if stop.load(Relaxed) {
                return None;
            }
            engine.step(round, false).expect("the round has been checked");
            all.push(Measures::of(engine.structure(), Some(round)));
        }
        Some(all)
    }
}
