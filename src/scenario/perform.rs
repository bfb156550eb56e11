//! Carries out each kind of step.

use crate::model::{Members, Span};
use crate::plan::{Algorithm, Builder, Call, Halt};
use crate::primitives;

impl Builder {
    /// Runs a primitive, with the rest of the structure hanging on its connection points.
    ///
    /// # Errors
    /// If it does not fit the structure or has no room. Both are faults of the run.
    pub fn call(&mut self, call: Call) -> Result<(), Halt> {
        self.parallel(&[call])
    }

    /// Starts several primitives in the same round. They may share connection points.
    ///
    /// # Errors
    /// As for [`Builder::call`].
    pub fn parallel(&mut self, calls: &[Call]) -> Result<(), Halt> {
        self.may_go_on()?;
        primitives::perform(self, calls)
    }

    /// Runs one of the built-in algorithms.
    ///
    /// # Errors
    /// If it does not apply to the structure, which is an illegal fault of the run.
    pub fn algorithm(&mut self, algorithm: Algorithm) -> Result<(), Halt> {
        self.may_go_on()?;
        match algorithm.prepare(self.structure()) {
            Ok(planner) => planner(self),
            Err(why) => {
                let why = format!("{algorithm} does not apply: {why}");
                self.refuse(Span::new(algorithm.name(), Members::Everyone), why)
            }
        }
    }
}
