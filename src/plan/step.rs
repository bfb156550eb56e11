//! The steps of a plan as they are written: rounds, calls and algorithms.

use super::{Algorithm, Call};
use crate::model::Round;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Action {
    Round(Box<Round>),
    Calls(Vec<Call>),
    Algorithm(Algorithm),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Step {
    pub action: Action,
    pub label: Option<String>,
}
