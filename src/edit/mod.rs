//! Changing a scenario while it is being looked at. It knows no terminal.
//!
//! A [`Draft`] is the scenario as it stands, and never changes: an [`Edit`] makes a new one that
//! shares most of it, so undoing is going back to an older one.

mod checking;
mod draft;
mod drawing;
mod editor;
mod home;
mod offers;
mod recovery;
mod renumber;
mod rounds;
mod spelling;

pub(crate) use draft::{Draft, Goal};
pub(crate) use editor::{Edited, Editor};
pub(crate) use home::Home;
pub(crate) use offers::offers;
pub(crate) use recovery::Recovery;

use crate::grid::{Dir, Node};
use crate::model::{Body, Id, NodeName, Round};
use crate::plan::{Algorithm, Step};
use crate::shapes::Kind;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Edit {
    Start(Stroke),
    Target(Stroke),
    Aim(Aim),
    /// Of the coming round.
    Round(Change),
    /// Before the coming round.
    Insert(Step),
    Cut,
    Plan(Algorithm),
    /// Cuts, and goes on with these rounds.
    Append(Vec<Round>),
    Undo,
    Redo,
}

/// A change to a drawing.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Stroke {
    Add(Body),
    Remove(Id),
    Clear(Node),
    /// From corner to corner.
    Line(Vec<Node>),
    Fill(Vec<Node>),
    Generate(Kind, usize, u64),
}

/// A target that is not drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Aim {
    Nothing,
    Line,
    /// The state at the current position.
    Here,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    /// Without a second name, all bonds of the first.
    Bond {
        a: NodeName,
        b: Option<NodeName>,
        stays: bool,
    },
    Expand(Id, Dir),
    Carry(Id, NodeName),
    Contract(Id),
    Handover(Id, NodeName),
    Idle(Id),
    Mend,
}
