//! A scenario that is being edited, and may not be a valid one yet.

use std::path::PathBuf;
use std::sync::Arc;

use super::entry::{Entry, Speller};
use super::revision::Revision;
use super::rounds::Bond;
use crate::error::{Error, Result};
use crate::format::{Digest, Original};
use crate::model::{Assignments, Body, Place, Spans, Structure, Target};
use crate::plan::{Algorithm, Run, Step};
use crate::scenario::{Scenario, Schedule};
use crate::text::count;

/// What a draft began from, which no edit changes.
#[derive(Default)]
pub(crate) struct Basis {
    pub name: Option<String>,
    pub swept: bool,
    /// The end of what a planner printed to its standard error.
    pub log: Option<String>,
    /// The scenario's file, if it has one, and the text that was read.
    pub file: Option<PathBuf>,
    pub original: Option<Arc<Original>>,
    /// That of the text on the disk which the draft stems from.
    pub digest: Option<Digest>,
    /// What that file holds and the draft lacks, since flags or a planner lay over it.
    pub losses: Vec<String>,
    /// The revision of the draft before any edit. A recovered draft has none.
    pub unedited: Option<Revision>,
    /// Where the steps are written that the draft has from the text. They are its first ones.
    pub places: Vec<Option<Place>>,
}

#[derive(Clone)]
pub(crate) struct Draft {
    pub revision: Revision,
    pub basis: Arc<Basis>,
    pub start: Drawing,
    pub goal: Goal,
    /// Entry `k` is step `k` of the draft's run, and the algorithm comes after the last.
    pub(super) entries: Vec<Arc<Entry>>,
    pub(super) spans: Arc<Spans>,
    pub(super) variables: Assignments,
    pub(super) algorithm: Option<Algorithm>,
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
}

impl Goal {
    pub fn drawing(&self) -> Option<&Drawing> {
        if let Goal::Drawn(drawing) = self { Some(drawing) } else { None }
    }

    pub(super) fn of(target: Option<&Target>) -> Goal {
        match target {
            None => Goal::Nothing,
            Some(Target::Line) => Goal::Line,
            Some(Target::Shape(shape)) => {
                Goal::Drawn(Drawing { structure: Arc::new((**shape).clone()), pieces: 1 })
            }
        }
    }
}

impl Draft {
    /// What a run was made from, whose first `own_steps` steps are those of the basis's text. A run
    /// that was made from no scenario is spelled out whole.
    pub fn of(run: &Run, mut basis: Basis, own_steps: usize) -> Draft {
        let (mut entries, mut spans, mut algorithm) = (Vec::new(), &run.record.spans, None);
        if let Some(script) = &run.script {
            for (index, mut step) in script.steps.iter().cloned().enumerate() {
                if index < own_steps {
                    basis.places.push(step.place.take());
                    entries.push(Entry::read(step, Some(index)));
                } else {
                    entries.push(Entry::new(step));
                }
            }
            (spans, algorithm) = (&script.spans, script.algorithm);
        } else {
            entries = Entry::rounds(&Arc::new(run.clone()), 0..run.rounds_begun());
        }
        let revision = Revision::new();
        (basis.name, basis.swept, basis.log) = (run.name.clone(), run.swept, run.log.clone());
        Draft {
            revision,
            basis: Arc::new(Basis { unedited: Some(revision), ..basis }),
            start: Drawing { structure: run.record.start.clone(), pieces: 1 },
            goal: Goal::of(run.target.as_ref()),
            entries,
            spans: Arc::new(spans.clone()),
            variables: run.record.variables.clone(),
            algorithm,
            kept: Vec::new(),
        }
    }

    pub fn is_unedited(&self) -> bool {
        self.basis.unedited == Some(self.revision)
    }

    /// For each step, the index of the one in the basis's text that it was made from.
    pub fn origins(&self) -> Vec<Option<usize>> {
        self.entries.iter().map(|entry| entry.origin).collect()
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
    pub fn scenario(&self) -> Scenario {
        Scenario {
            name: self.basis.name.clone(),
            start: (*self.start.structure).clone(),
            target: self.target(),
            algorithm: self.algorithm,
            schedule: Some(Schedule {
                steps: self.steps(0).collect(),
                spans: (*self.spans).clone(),
            }),
            variables: self.variables.clone(),
            swept: self.basis.swept,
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
