//! A scenario that is being edited, and may not be a valid one yet.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::entry::{Entry, Speller};
use super::rounds::Bond;
use crate::error::{Error, Result};
use crate::model::{Body, Spans, Structure, Target};
use crate::plan::{Algorithm, Run, Step};
use crate::scenario::{Scenario, Schedule};
use crate::text::count;

/// Two drafts of one revision hold the same scenario.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Revision(u64);

impl Revision {
    pub fn new() -> Revision {
        static MADE: AtomicU64 = AtomicU64::new(0);
        Revision(MADE.fetch_add(1, Relaxed))
    }
}

#[derive(Clone)]
pub(crate) struct Draft {
    pub revision: Revision,
    pub(super) name: Option<String>,
    pub start: Drawing,
    pub goal: Goal,
    /// Entry `k` is step `k` of the draft's run, and the algorithm comes after the last.
    pub(super) entries: Vec<Arc<Entry>>,
    pub(super) spans: Arc<Spans>,
    pub(super) algorithm: Option<Algorithm>,
    pub(super) swept: bool,
    /// The bonds that the user has said are to stay, each with the rounds done before its own.
    /// No file holds them: they only keep `mend` away.
    pub(super) kept: Vec<(usize, Bond)>,
}

/// Amoebots that need not be connected.
#[derive(Clone)]
pub(crate) struct Drawing {
    pub structure: Arc<Structure>,
    pub pieces: usize,
}

#[derive(Clone)]
pub(crate) enum Goal {
    Nothing,
    Line,
    Drawn(Drawing),
}

impl Drawing {
    /// There is at least one body, and no two share a node.
    pub(super) fn new(bodies: &[Body]) -> Drawing {
        let (structure, pieces) = Structure::drawn(bodies);
        Drawing { structure: Arc::new(structure), pieces }
    }

    pub(super) fn of(structure: &Structure) -> Drawing {
        Drawing { structure: Arc::new(structure.clone()), pieces: 1 }
    }
}

impl Goal {
    pub fn drawing(&self) -> Option<&Drawing> {
        if let Goal::Drawn(drawing) = self { Some(drawing) } else { None }
    }

    pub fn of(target: Option<&Target>) -> Goal {
        match target {
            None => Goal::Nothing,
            Some(Target::Line) => Goal::Line,
            Some(Target::Shape(shape)) => Goal::Drawn(Drawing::of(shape)),
        }
    }
}

impl Draft {
    /// What a run was made from. One that was made from no scenario is spelled out whole.
    pub(super) fn of(run: &Arc<Run>) -> Draft {
        let (entries, spans, algorithm) = match &run.script {
            Some(script) => {
                (Entry::all(script.steps.iter().cloned()), script.spans.clone(), script.algorithm)
            }
            None => (Entry::rounds(run, 0..run.rounds_begun()), run.record.spans.clone(), None),
        };
        let (start, goal) = (Drawing::of(run.start()), Goal::of(run.target.as_ref()));
        Draft {
            revision: Revision::new(),
            kept: Vec::new(),
            name: run.name.clone(),
            start,
            goal,
            entries,
            spans: Arc::new(spans),
            algorithm,
            swept: run.swept,
        }
    }

    pub(super) fn from_scenario(scenario: Scenario) -> Draft {
        let Scenario { name, start, target, algorithm, schedule, swept, notes: _ } = scenario;
        let algorithm = algorithm.or(schedule.is_none().then_some(Algorithm::Auto));
        let Schedule { steps, spans } = schedule.unwrap_or_default();
        let (start, goal) = (Drawing::of(&start), Goal::of(target.as_ref()));
        Draft {
            revision: Revision::new(),
            kept: Vec::new(),
            name,
            start,
            goal,
            entries: Entry::all(steps),
            spans: Arc::new(spans),
            algorithm,
            swept,
        }
    }

    /// Why the start cannot be used yet.
    pub fn flaw_of_start(&self) -> Option<String> {
        (self.start.pieces > 1).then(|| format!("the start is in {} pieces", self.start.pieces))
    }

    /// Why the target cannot be used yet.
    pub fn flaw_of_target(&self) -> Option<String> {
        let Goal::Drawn(Drawing { structure, pieces }) = &self.goal else { return None };
        let (own, wanted) = (structure.size(), self.start.structure.size());
        if *pieces > 1 {
            return Some(format!("the target is in {pieces} pieces"));
        }
        let has = count(own, "amoebot");
        (own != wanted).then(|| format!("the target has {has}, and the start {wanted}"))
    }

    /// The target, if there is one that can be used.
    pub fn target(&self) -> Option<Target> {
        match &self.goal {
            Goal::Line => Some(Target::Line),
            Goal::Drawn(drawing) if self.flaw_of_target().is_none() => {
                Some((*drawing.structure).clone().into())
            }
            _ => None,
        }
    }

    pub(super) fn kept_after(&self, done: usize) -> Vec<Bond> {
        self.kept.iter().filter(|kept| kept.0 == done).map(|kept| kept.1).collect()
    }

    /// The steps from one on. Each is spelled out only when it is asked for.
    pub(super) fn steps(&self, from: usize) -> impl Iterator<Item = Step> {
        let mut speller = Speller::default();
        self.entries[from..].iter().map(move |entry| speller.step(entry))
    }

    /// As far as it can be used: the start may be in pieces.
    pub(super) fn scenario(&self) -> Scenario {
        Scenario {
            name: self.name.clone(),
            start: (*self.start.structure).clone(),
            target: self.target(),
            algorithm: self.algorithm,
            schedule: Some(Schedule {
                steps: self.steps(0).collect(),
                spans: (*self.spans).clone(),
            }),
            swept: self.swept,
            notes: Default::default(),
        }
    }

    pub(super) fn require_a_joined_start(&self) -> Result<()> {
        match self.flaw_of_start() {
            Some(flaw) => Err(Error::new(flaw).cure("join them first")),
            None => Ok(()),
        }
    }

    pub fn require_finished_drawings(&self) -> Result<()> {
        match self.flaw_of_start().or(self.flaw_of_target()) {
            Some(flaw) => Err(Error::new(flaw).cure("finish the drawing first")),
            None => Ok(()),
        }
    }
}
