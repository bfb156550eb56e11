//! The edits that can be made to a scenario.

use crate::grid::{Dir, Node};
use crate::model::{Body, Id, NodeName, Round};
use crate::plan::{Algorithm, Step};
use crate::shapes::Kind;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Edit {
    Start(Stroke),
    Target(Stroke),
    SetTarget(NewTarget),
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
pub(crate) enum NewTarget {
    Nothing,
    Line,
    /// The state at the current position.
    Here,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    /// Without a second name, all bonds of the first.
    Bond(NodeName, Option<NodeName>, Fate),
    Expand(Id, Dir),
    Carry(Id, NodeName),
    Contract(Id),
    Handover(Id, NodeName),
    Idle(Id),
    Mend,
}

/// What becomes of a bond in a round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fate {
    Stays,
    Goes,
}

/// How the ids change when an amoebot is removed from the start, or that is undone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Renumbering {
    Removed(Id),
    Restored(Id),
}

impl Renumbering {
    /// The new id of an amoebot, unless it is the one that is removed.
    pub fn of(self, id: Id) -> Option<Id> {
        match self {
            Renumbering::Removed(gone) if id == gone => None,
            Renumbering::Removed(gone) if id > gone => Some(Id(id.0 - 1)),
            Renumbering::Restored(back) if id >= back => Some(Id(id.0.saturating_add(1))),
            _ => Some(id),
        }
    }

    pub fn reversed(self) -> Renumbering {
        match self {
            Renumbering::Removed(id) => Renumbering::Restored(id),
            Renumbering::Restored(id) => Renumbering::Removed(id),
        }
    }
}
