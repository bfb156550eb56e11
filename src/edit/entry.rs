//! The steps of a draft.

use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::model::{Engine, spell_and_run};
use crate::plan::{Action, Run, Step};

/// One step of a draft. Drafts share their entries.
pub(super) struct Entry {
    content: Mutex<Content>,
}

enum Content {
    Written(Step),
    /// A round of a run, by its index. Putting it into names takes longer than running it, so that
    /// waits until it is needed, and then lets the run go.
    RoundOf(Arc<Run>, usize),
}

impl Entry {
    fn of(content: Content) -> Arc<Entry> {
        Arc::new(Entry { content: Mutex::new(content) })
    }

    pub fn new(step: Step) -> Arc<Entry> {
        Entry::of(Content::Written(step))
    }

    pub fn all(steps: impl IntoIterator<Item = Step>) -> Vec<Arc<Entry>> {
        steps.into_iter().map(Entry::new).collect()
    }

    pub fn rounds(run: &Arc<Run>, indices: Range<usize>) -> Vec<Arc<Entry>> {
        indices.map(|index| Entry::of(Content::RoundOf(run.clone(), index))).collect()
    }

    fn content(&self) -> MutexGuard<'_, Content> {
        self.content.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn label(&self) -> Option<String> {
        if let Content::Written(step) = &*self.content() { step.label.clone() } else { None }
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
