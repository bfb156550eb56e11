//! Plan, check and step through the reconfiguration of amoebots with joint movements.
//!
//! The model, the primitives and the algorithms are those of Kumar, Michail, Padalkin and
//! Scheideler, "Sublinear-Time Reconfiguration of Programmable Matter with Joint Movements",
//! arXiv:2603.10720. This library is for writing a planner of your own and testing it.
//!
//! ```
//! use amoebug::{Builder, Call, Dir, Position, Structure};
//!
//! let mut plan = Builder::new(Structure::new([(0, 0), (0, 1), (0, 2)])?);
//! let _ = plan.call(Call::shear(0, 2, Dir::E)); // a fault ends up in the run
//! let run = plan.finish(None);
//! assert_eq!(run.frame(Position::after(2)), "o---o---o\n");
//! # Ok::<(), amoebug::Error>(())
//! ```
//!
//! [`Run::frames`] gives every half-round at once, for `insta::assert_snapshot!`, and
//! [`Run::save`] a plan for the debugger.

mod algorithms;
mod cli;
mod debugger;
mod edit;
mod error;
mod excerpt;
mod exit;
mod figure;
mod format;
mod grid;
mod job;
mod model;
mod names;
mod plan;
mod primitives;
mod regression;
mod scenario;
mod shapes;
mod solve;
#[cfg(test)]
mod testing;
mod text;
mod tui;
mod view;
mod workspace;

pub use cli::main;
pub use error::{Error, ErrorKind};
pub use grid::{Dir, Node, Offset};
pub use model::{Body, Fault, FaultKind, Id, NodeName, Position, Round, Structure, Target, Value};
pub use plan::{Algorithm, Builder, Call, Halt, Run, SpanRef};
pub use regression::Stress;
pub use scenario::Scenario;
pub use shapes::{Class, Kind};
pub use workspace::Debugger;

#[cfg(doctest)]
#[doc = include_str!("../docs/own-algorithm.md")]
struct TheExampleInTheDocs;
