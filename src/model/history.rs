//! Checkpoints for travelling back in time, inside a memory budget.

use std::sync::Arc;

use super::{Body, Engine};

const BUDGET_BYTES: usize = 192 << 20;

/// States that lie equally far apart in the effort of replaying, since rounds differ a hundredfold
/// in that. When they outgrow the budget, every other one goes.
#[derive(Clone, Debug)]
pub(crate) struct History {
    spacing: usize,
    /// The effort since the latest checkpoint.
    effort: usize,
    most: usize,
    /// Each with its number of rounds, in order.
    states: Vec<(usize, Arc<[Body]>)>,
}

impl History {
    pub fn new(amoebots: usize) -> History {
        let most = (BUDGET_BYTES / (amoebots * size_of::<Body>())).clamp(2, 4096);
        History { spacing: amoebots, effort: 0, most, states: Vec::new() }
    }

    /// To be called after each round.
    pub fn note(&mut self, rounds: usize, engine: &Engine) {
        self.effort += engine.effort();
        if self.effort < self.spacing {
            return;
        }
        self.effort = 0;
        self.states.push((rounds, engine.structure().bodies().collect()));
        if self.states.len() > self.most {
            self.spacing *= 2;
            self.states = self.states.drain(..).rev().step_by(2).rev().collect();
        }
    }

    /// Forgets what came after `rounds` rounds.
    pub fn cut_off(&mut self, rounds: usize) {
        self.states.truncate(self.states.partition_point(|state| state.0 <= rounds));
    }

    /// The latest checkpoint of at most `rounds` rounds, and its rounds.
    pub fn latest(&self, rounds: usize) -> Option<(usize, &[Body])> {
        let (rounds, bodies) =
            &self.states[self.states.partition_point(|state| state.0 <= rounds).checked_sub(1)?];
        Some((*rounds, bodies))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Structure;

    #[test]
    fn thinning_keeps_the_budget_and_the_right_states_evenly_spread() {
        let mut history = History { most: 20, ..History::new(1) };
        for rounds in 1..=10_000 {
            history.note(rounds, &Engine::new(Structure::new([(rounds as i32, 0)]).unwrap()));
            assert!(history.states.len() <= 20);
        }
        for rounds in (2000..=10_000).step_by(77) {
            let (at, bodies) = history.latest(rounds).unwrap();
            assert!(
                bodies[0].tail.x as usize == at && (0..2000).contains(&(rounds - at)),
                "{at} for {rounds}"
            );
        }
    }
}
