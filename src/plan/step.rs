//! The steps of a plan, as they are written.

use std::sync::Arc;

use super::{Algorithm, Strand};
use crate::model::{Body, Id, Place, Round, Spans};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Action {
    /// Shared with the plan's list of rounds.
    Round(Arc<Round>),
    /// Where some amoebots are after one round.
    Pose(Arc<[(Id, Body)]>),
    Calls(Vec<Strand>),
    Algorithm(Algorithm),
    /// `auto`, and from its line on to the target.
    Reach,
}

impl Action {
    /// The algorithm that plans it.
    pub fn algorithm(&self) -> Option<Algorithm> {
        match self {
            Action::Algorithm(algorithm) => Some(*algorithm),
            Action::Reach => Some(Algorithm::Auto),
            _ => None,
        }
    }

    pub fn is_one_round(&self) -> bool {
        matches!(self, Action::Round(_) | Action::Pose(_))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub action: Action,
    pub label: Option<String>,
    pub place: Option<Place>,
}

impl From<Action> for Step {
    fn from(action: Action) -> Step {
        Step { action, label: None, place: None }
    }
}

/// A step is the same wherever it is written.
impl PartialEq for Step {
    fn eq(&self, other: &Step) -> bool {
        (&self.action, &self.label) == (&other.action, &other.label)
    }
}

/// How far a plan had come at some time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    pub rounds: usize,
    pub steps: usize,
    pub spans: usize,
    pub(super) variables: usize,
    pub(super) algorithms: usize,
}

/// A step of a plan. Its rounds end where those of the next begin.
#[derive(Clone, Debug)]
pub(crate) struct Taken {
    pub step: Step,
    pub before: Mark,
}

/// All that was written for a run, with what a fault kept from being carried out.
#[derive(Clone, Debug, Default)]
pub(crate) struct Script {
    pub steps: Vec<Step>,
    pub spans: Spans,
    /// What goes on after the steps, to the target.
    pub algorithm: Option<Algorithm>,
    /// How many of a file and a planner have given steps or spans.
    pub parts: usize,
}
