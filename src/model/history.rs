//! Checkpoints for travelling back in time, inside a memory budget.

use std::sync::Arc;

use super::{Checkpoint, Engine};

const BUDGET_BYTES: usize = 192 << 20;
const MOST_STATES: usize = 4096;

/// States that lie equally far apart in the effort of replaying, since rounds differ a hundredfold
/// in that. When they outgrow the budget, every other one goes.
#[derive(Clone, Debug)]
pub(crate) struct History {
    spacing: usize,
    /// The effort since the latest checkpoint.
    effort: usize,
    budget: usize,
    /// Each with its number of rounds, in order.
    states: Vec<(usize, Arc<Checkpoint>)>,
}

impl History {
    pub fn new(amoebots: usize) -> History {
        History {
            spacing: amoebots.div_ceil(2),
            effort: 0,
            budget: BUDGET_BYTES,
            states: Vec::new(),
        }
    }

    /// To be called after each round.
    pub fn note(&mut self, rounds: usize, engine: &Engine) {
        self.effort += engine.effort();
        if self.effort < self.spacing {
            return;
        }
        self.effort = 0;
        self.states.push((rounds, Arc::new(Checkpoint::of(engine.structure()))));
        let bytes: usize = self.states.iter().map(|(_, state)| state.bytes()).sum();
        if bytes > self.budget || self.states.len() > MOST_STATES {
            self.spacing *= 2;
            self.states = self.states.drain(..).rev().step_by(2).rev().collect();
        }
    }

    /// Forgets what came after `rounds` rounds.
    pub fn cut_off(&mut self, rounds: usize) {
        self.states.truncate(self.states.partition_point(|state| state.0 <= rounds));
    }

    /// The latest checkpoint of at most `rounds` rounds, and its rounds.
    pub fn latest(&self, rounds: usize) -> Option<(usize, &Checkpoint)> {
        let (rounds, state) =
            &self.states[self.states.partition_point(|state| state.0 <= rounds).checked_sub(1)?];
        Some((*rounds, state))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Id, Structure};

    #[test]
    fn thinning_keeps_the_budget_and_the_right_states_evenly_spread() {
        let mut history = History { budget: 20 * 20, ..History::new(1) };
        for rounds in 1..=10_000 {
            history.note(rounds, &Engine::new(Structure::new([(rounds as i32, 0)]).unwrap()));
            assert!(history.states.len() <= 20);
        }
        for rounds in (2000..=10_000).step_by(77) {
            let (at, state) = history.latest(rounds).unwrap();
            let mut structure = Structure::new([(0, 0)]).unwrap();
            state.restore(&mut structure);
            assert!(
                structure.body(Id(0)).tail.x as usize == at && (0..2000).contains(&(rounds - at)),
                "{at} for {rounds}"
            );
        }
    }
}
