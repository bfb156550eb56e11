//! The measures of a whole run. They take a replay, so they are found only when they are wanted.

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
        self.measure(&AtomicBool::new(false));
        self.known_measures().expect("nothing has stopped it")
    }

    /// Finds the measures, unless `stop` is set before it is done.
    pub(crate) fn measure(&self, stop: &AtomicBool) {
        if self.known_measures().is_some() {
            return;
        }
        let mut engine = Engine::new(self.start().clone());
        let mut all = vec![Measures::of(self.start(), None)];
        for round in self.record.rounds.iter().take(self.rounds()) {
            if stop.load(Relaxed) {
                return;
            }
            engine.step(round, false).expect("the round has been checked");
            all.push(Measures::of(engine.structure(), Some(round)));
        }
        self.measures.get_or_init(|| all);
    }
}
