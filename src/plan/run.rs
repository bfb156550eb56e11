//! A plan that has been through the engine.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Arc, OnceLock};

use super::{Action, Algorithm, Length, Record, Script};
use crate::error::Error;
use crate::model::{Fault, Id, Measures, Misfit, Position, Round, Structure, Target, Variables};
use crate::text::{amoebots, count};

/// An exception in a user's planner. The run has its rounds so far, and a fault that stands for it.
#[derive(Debug)]
pub(crate) struct Crash {
    /// What a command reports that does not go on to show the run.
    pub error: Error,
    /// A line for each call in the user's code, the innermost first.
    pub traceback: Vec<String>,
}

/// A checked plan: its rounds up to and including the one that fails, its spans and its verdict.
///
/// It displays as the verdict in one line.
#[derive(Clone)]
pub struct Run {
    pub(crate) name: Option<String>,
    pub(crate) record: Record,
    /// The state after the last complete round.
    pub(crate) end: Structure,
    pub(crate) target: Option<Target>,
    pub(crate) swept: bool,
    pub(crate) fault: Option<Fault>,
    /// The rounds of the whole plan, with those that a fault kept from being run.
    pub(crate) length: Length,
    pub(crate) reached: Option<bool>,
    /// Found when it is first asked for.
    pub(crate) misfit: OnceLock<Misfit>,
    /// Those of each whole position. They too wait until they are asked for, and copies share them.
    pub(crate) measures: Arc<OnceLock<Vec<Measures>>>,
    /// Likewise the record's variables, sorted for asking.
    pub(crate) variables: Arc<OnceLock<Variables>>,
    /// Whether the user stopped the planning before its end.
    pub(crate) stopped: bool,
    /// The rounds that the scenario's own steps have begun, before any algorithm or planner.
    pub(crate) written: usize,
    /// Whether there were some, and they left an algorithm or planner nothing to do.
    pub(crate) was_finished: bool,
    /// Why there is only the start to look at, as with a drawing that is in pieces.
    pub(crate) unplanned: Option<String>,
    /// The end of what its planner has printed to its standard error.
    pub(crate) log: Option<String>,
    pub(crate) crash: Option<Arc<Crash>>,
    pub(crate) script: Option<Arc<Script>>,
}

impl Run {
    /// Whether the run has no fault and does not miss its target.
    pub fn is_ok(&self) -> bool {
        self.fault.is_none() && self.reached != Some(false) && !self.stopped
    }

    /// The number of complete rounds.
    pub fn rounds(&self) -> usize {
        self.record.done
    }

    /// The fault that ended the run.
    pub fn fault(&self) -> Option<&Fault> {
        self.fault.as_ref()
    }

    /// Whether the last state is the target: `None` without a target or after a fault.
    pub fn reached(&self) -> Option<bool> {
        self.reached
    }

    /// After a missed target, the amoebots that do not fit the target where it fits best. Beyond
    /// 3,000 amoebots, that is the best place for a structure that a search finds.
    pub fn misplaced(&self) -> &[Id] {
        self.misfit().map_or(&[], |misfit| &misfit.misplaced)
    }

    pub(crate) fn misfit(&self) -> Option<&Misfit> {
        let target = self.target.as_ref().filter(|_| self.reached == Some(false))?;
        Some(self.misfit.get_or_init(|| Misfit::of(&self.end, target)))
    }

    pub(crate) fn variables(&self) -> &Variables {
        self.variables.get_or_init(|| Variables::new(&self.record.variables, self.rounds()))
    }

    /// The structure that it starts from.
    pub fn start(&self) -> &Structure {
        &self.record.start
    }

    /// The state after the last complete round.
    pub fn end(&self) -> &Structure {
        &self.end
    }

    /// The last position that exists.
    pub fn last_position(&self) -> Position {
        self.fault.as_ref().map_or(Position::after(self.record.done), Fault::position)
    }

    /// How many spans there are of each name.
    pub fn span_counts(&self) -> BTreeMap<&str, usize> {
        self.record.spans.counts()
    }

    /// Its target, or else the line that its last step, an algorithm, is to end in.
    pub(crate) fn promised_target(&self) -> Option<&Target> {
        let last = self.record.steps.last().map(|taken| &taken.step.action);
        let ends_in_a_line =
            last.and_then(Action::algorithm).is_some_and(Algorithm::ends_in_a_line);
        self.target.as_ref().or((ends_in_a_line && self.fault().is_none()).then_some(&Target::Line))
    }

    /// The run, unless its planner has crashed.
    pub(crate) fn unless_crashed(self) -> Result<Run, Error> {
        match &self.crash {
            Some(crash) => Err(crash.error.clone()),
            None => Ok(self),
        }
    }

    /// Whether it ends in a fault or misses its target.
    pub(crate) fn has_failed(&self) -> bool {
        self.fault.is_some() || self.reached == Some(false)
    }

    /// The number of rounds that were begun.
    pub(crate) fn rounds_begun(&self) -> usize {
        self.record.done + usize::from(self.fault.is_some())
    }

    /// The round that fails.
    pub(crate) fn failed_round(&self) -> Option<&Round> {
        self.record.rounds.last().filter(|_| self.fault.is_some()).map(Arc::as_ref)
    }
}

impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (size, rounds) =
            (count(self.record.start.size(), "amoebot"), count(self.record.done, "round"));
        if let Some(why) = &self.unplanned {
            return write!(f, "not planned: {why}");
        }
        match (&self.fault, self.reached) {
            (Some(fault), _) => fault.fmt(f),
            _ if self.stopped => {
                write!(f, "stopped: {size}, planning was interrupted after {rounds}")
            }
            (None, Some(false)) => write!(
                f,
                "target missed: {size}, {rounds} without a fault; out of place: {}",
                amoebots(self.misplaced(), 6)
            ),
            (None, Some(true)) => write!(f, "ok: {size}, {rounds}, target reached"),
            (None, None) if self.end.is_line() => {
                write!(f, "ok: {size}, {rounds}, ends in a line")
            }
            (None, None) => write!(f, "ok: {size}, {rounds}"),
        }
    }
}

impl fmt::Debug for Run {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Run({self})")
    }
}
