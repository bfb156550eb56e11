//! The search for the fewest rounds between two small structures. `docs/solve.md` describes it.
//!
//! A SAT solver is asked, for several numbers of rounds in turn, whether there is a plan. It only
//! proposes: the engine runs every plan that it finds.

mod answer;
mod area;
mod attempt;
mod connectivity;
mod formula;
mod problem;
mod reading;
mod round;
mod search;
mod watch;

pub(crate) use answer::Answer;
pub(crate) use problem::{Problem, hull};
pub(crate) use watch::{DEFAULT_TIMEOUT, Limits, solve};
