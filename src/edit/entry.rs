//! The steps of a draft.

use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::revision::Revision;
use crate::model::{Engine, Place, spell_and_run};
use crate::plan::{Action, Run, Step};

/// One step of a draft. Drafts share their entries.
pub(super) struct Entry {
    pub revision: Revision,
    /// The index of the step in the scenario's text that it is, or was made from.
    pub origin: Option<usize>,
    content: Mutex<Content>,
}

enum Content {
    Written(Step),
    /// A round of a run, by its index. Putting it into names takes longer than running it, so that
    /// waits until it is needed, and then lets the run go.
    RoundOf(Arc<Run>, usize),
}

impl Entry {
    fn of(content: Content) -> Entry {
        Entry { revision: Revision::new(), origin: None, content: Mutex::new(content) }
    }

    pub fn new(step: Step) -> Arc<Entry> {
        Arc::new(Entry::of(Content::Written(step)))
    }

    pub fn read(step: Step, origin: Option<usize>) -> Arc<Entry> {
        Arc::new(Entry { origin, ..Entry::of(Content::Written(step)) })
    }

    /// Another action in its place, under its label.
    pub fn edited(&self, action: Action) -> Arc<Entry> {
        let label =
            if let Content::Written(old) = &*self.content() { old.label.clone() } else { None };
        Entry::read(Step { action, label, place: None }, self.origin)
    }

    /// The same step, with other ids.
    pub fn renumbered(&self, step: Step) -> Arc<Entry> {
        Arc::new(Entry { content: Mutex::new(Content::Written(step)), ..*self })
    }

    pub fn all(steps: impl IntoIterator<Item = Step>) -> Vec<Arc<Entry>> {
        steps.into_iter().map(Entry::new).collect()
    }

    pub fn rounds(run: &Arc<Run>, indices: Range<usize>) -> Vec<Arc<Entry>> {
        indices.map(|index| Arc::new(Entry::of(Content::RoundOf(run.clone(), index)))).collect()
    }

    fn content(&self) -> MutexGuard<'_, Content> {
        self.content.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Where a planner's own code has made the step.
    pub fn source(&self) -> Option<Place> {
        if let Content::Written(step) = &*self.content() { step.place.clone() } else { None }
    }

    pub fn is_one_round(&self) -> bool {
        !matches!(&*self.content(), Content::Written(step) if !step.action.is_one_round())
    }

    pub fn is_an_algorithm(&self) -> bool {
        matches!(&*self.content(), Content::Written(step) if step.action.algorithm().is_some())
    }

    pub fn is_round_of(&self, run: &Arc<Run>, index: usize) -> bool {
        matches!(&*self.content(), Content::RoundOf(own, at) if Arc::ptr_eq(own, run) && *at == index)
    }
}

/// Puts rounds into names. It goes along a run, so that rounds which follow each other cost one replay.
#[derive(Default)]
pub(super) struct Speller {
    /// The run, and an engine after some of its rounds.
    place: Option<(Arc<Run>, Engine, usize)>,
}

impl Speller {
    pub fn step(&mut self, entry: &Entry) -> Step {
        let (run, index) = match &*entry.content() {
            Content::Written(step) => return step.clone(),
            Content::RoundOf(run, index) => (run.clone(), *index),
        };
        let (mut engine, done) = match self.place.take() {
            Some((own, engine, done)) if Arc::ptr_eq(&own, &run) => (engine, done),
            _ => (Engine::new(run.start().clone()), 0),
        };
        run.record.replay(&mut engine, done, index, |_, _| {});
        let round = spell_and_run(&mut engine, &run.record.rounds[index]).into_owned();
        let done = (index + 1).min(run.rounds());
        self.place = Some((run, engine, done));
        let step = Step::from(Action::Round(round.into()));
        *entry.content() = Content::Written(step.clone());
        step
    }
}
