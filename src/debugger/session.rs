//! Where the user is in a run, and what they have set and selected.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::breakpoints::{Breakpoint, Breakpoints};
use super::command::{Query, Subject};
use crate::model::{Id, Position, SpanId};
use crate::plan::{Run, Timeline};

/// Why the debugger stands where it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Step,
    Jump,
    Span(SpanId),
    Watch(Subject),
    /// The site of an amoebot's move.
    Site(Id),
}

/// The latest stop at something in particular. Steps leave it alone, so that one forwards and one
/// back end with the same selection.
#[derive(Clone, Copy)]
pub(super) struct Pin {
    pub stop: Stop,
    pub position: Position,
    /// The stack stays with this span, among however many in parallel.
    pub span: Option<SpanId>,
}

/// What a command has to say, and whether it has moved or changed the selection.
#[derive(Debug, Default)]
pub(crate) struct Reply {
    pub lines: Vec<String>,
    pub stop: Option<Stop>,
    /// Whether this is a place at which play ends: a breakpoint, the fault or the end.
    pub halts: bool,
    /// Whether its lines must not be wrapped.
    pub is_a_table: bool,
}

impl From<Vec<String>> for Reply {
    fn from(lines: Vec<String>) -> Reply {
        Reply { lines, ..Reply::default() }
    }
}

pub(super) fn say(line: String) -> Reply {
    Reply { lines: vec![line], ..Reply::default() }
}

/// What named an amoebot that has been removed.
#[derive(Default)]
pub(super) struct SetAside {
    pub breakpoints: Vec<Breakpoint>,
    /// Each with its index among the displays.
    pub displays: Vec<(usize, Option<Query>)>,
}

pub(crate) struct Session {
    pub timeline: Timeline,
    pub breakpoints: Breakpoints,
    pub amoebot: Option<Id>,
    /// Set from another thread to end a long command.
    pub interrupt: Arc<AtomicBool>,
    /// Whether a command has arrived at the run's fault, or at an end that misses the target.
    pub has_seen_failure: bool,
    /// Positions by the names that the user has given them.
    pub marks: BTreeMap<String, Position>,
    /// What is printed at every stop. A removed one keeps its number.
    pub(super) displays: Vec<Option<Query>>,
    /// For each removal that has not been undone, the latest last.
    pub(super) set_aside: Vec<SetAside>,
    pub(super) pin: Option<Pin>,
    /// Where the user last went. A reloaded run may end before that, and the next one reach it again.
    pub(super) wanted: Position,
    /// How far above the innermost span the selected one is.
    pub(super) level: usize,
}

impl Session {
    pub fn new(run: Arc<Run>) -> Session {
        let timeline = Timeline::new(run, Position::START);
        let (breakpoints, interrupt, marks, displays) = Default::default();
        Session {
            timeline,
            breakpoints,
            amoebot: None,
            interrupt,
            has_seen_failure: false,
            marks,
            displays,
            set_aside: Vec::new(),
            pin: None,
            wanted: Position::START,
            level: 0,
        }
    }

    /// Goes on with another run, at the same position and with the same breakpoints.
    pub fn replace_run(&mut self, run: Arc<Run>) {
        self.breakpoints.rebind(&run);
        self.amoebot = self.amoebot.filter(|id| id.index() < run.start().size());
        self.timeline = Timeline::new(run, self.wanted);
        (self.pin, self.level) = (None, 0);
    }

    /// Makes the present position the one at which the next run is opened.
    pub fn stay(&mut self) {
        self.wanted = self.timeline.position();
    }

    /// Where the next run is to be opened.
    pub fn aim_at(&mut self, position: Position) {
        self.wanted = position;
    }
}
