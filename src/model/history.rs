//! Checkpoints for travelling back in time, inside a memory budget.

use super::{Body, Structure};

const BUDGET_BYTES: usize = 128 << 20;

/// The state after every `stride`th round. When they outgrow the budget, every other one goes.
#[derive(Clone, Debug)]
pub(crate) struct History {
    stride: usize,
    most: usize,
    /// After `stride` rounds, twice as many, and so on.
    states: Vec<Vec<Body>>,
}

impl History {
    pub fn new(amoebots: usize) -> History {
        let most = (BUDGET_BYTES / (amoebots * size_of::<Body>())).clamp(2, 4096);
        History { stride: 4, most, states: Vec::new() }
    }

    /// To be called after each round.
    pub fn note(&mut self, rounds: usize, structure: &Structure) {
        if rounds != (self.states.len() + 1) * self.stride {
            return;
        }
        self.states.push(structure.bodies().collect());
        if self.states.len() > self.most {
            self.stride *= 2;
            self.states = self.states.drain(..).skip(1).step_by(2).collect();
        }
    }

    /// The latest checkpoint of at most `rounds` rounds, and its rounds.
    pub fn latest(&self, rounds: usize) -> Option<(usize, &[Body])> {
        let count = (rounds / self.stride).min(self.states.len());
        Some((count * self.stride, &self.states[count.checked_sub(1)?]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thinning_keeps_the_budget_and_the_right_states() {
        let mut history = History { most: 5, ..History::new(1) };
        for rounds in 1..=1000 {
            history.note(rounds, &Structure::new([(rounds as i32, 0)]).unwrap());
            assert!(history.states.len() <= 5);
        }
        for rounds in [256, 300, 767, 1000] {
            let (at, bodies) = history.latest(rounds).unwrap();
            assert_eq!((at, bodies[0].tail.x as usize), (rounds / 256 * 256, at));
        }
    }
}
