//! How a plan is made: what is checked, what is kept, and who watches.

use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, Mutex};

/// How much of a run is held on to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Keep {
    Verdict,
    Rounds,
    /// The rounds, and checkpoints to replay them from.
    #[default]
    History,
}

/// Lets another thread watch planning, and stop it.
#[derive(Debug, Default)]
pub(crate) struct Progress {
    pub rounds: AtomicUsize,
    pub stop: AtomicBool,
    /// What a search has found so far.
    pub news: Mutex<Option<String>>,
}

/// What comes of a scenario whose algorithm does not apply.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Unfit {
    #[default]
    IsAnError,
    /// For the editor, in which that can be looked at and mended.
    IsAFault,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub unfit: Unfit,
    pub swept: bool,
    pub keep: Keep,
    /// Whether each round is measured as it is made. That spares a replay, and the rounds need not be kept.
    pub is_measured: bool,
    pub progress: Arc<Progress>,
}
