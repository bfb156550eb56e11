//! The steps of a draft.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use crate::model::{Engine, spell_and_run};
use crate::plan::{Action, Run, Step};

/// One step of a draft.
pub(super) struct Entry {
    step: OnceLock<Step>,
    /// A round of a run, by its index. Putting it into names takes longer than running it, so that
    /// waits until it is needed.
    pub source: Option<(Arc<Run>, usize)>,
}

impl Entry {
    pub fn new(step: Step) -> Arc<Entry> {
        Arc::new(Entry { step: step.into(), source: None })
    }

    pub fn all(steps: impl IntoIterator<Item = Step>) -> Vec<Arc<Entry>> {
        steps.into_iter().map(Entry::new).collect()
    }

    pub fn rounds(run: &Arc<Run>, indices: Range<usize>) -> Vec<Arc<Entry>> {
        let entry = |index| Entry { step: OnceLock::new(), source: Some((run.clone(), index)) };
        indices.map(entry).map(Arc::new).collect()
    }

    pub fn is_one_round(&self) -> bool {
        self.action().is_none_or(Action::is_one_round)
    }

    pub fn is_an_algorithm(&self) -> bool {
        self.action().is_some_and(|action| action.algorithm().is_some())
    }

    pub fn is_round_of(&self, run: &Arc<Run>, index: usize) -> bool {
        self.source.as_ref().is_some_and(|own| Arc::ptr_eq(&own.0, run) && own.1 == index)
    }

    /// What it is, unless it is a round that has not been put into names.
    pub fn action(&self) -> Option<&Action> {
        self.step.get().map(|step| &step.action)
    }
}

/// Goes along a run, so that rounds which follow each other cost one replay.
#[derive(Default)]
pub(super) struct Speller(Option<(Arc<Run>, usize, Engine)>);

impl Speller {
    pub fn step(&mut self, entry: &Entry) -> Step {
        let spell = || {
            let (run, index) = entry.source.as_ref().expect("an entry has a step or a source");
            self.0.take_if(|(own, ..)| !Arc::ptr_eq(own, run));
            let fresh = || (run.clone(), 0, Engine::new(run.start().clone()));
            let (_, done, engine) = self.0.get_or_insert_with(fresh);
            run.record.replay(engine, *done, *index, |_, _| {});
            let round = spell_and_run(engine, &run.record.rounds[*index]).into_owned();
            *done = (index + 1).min(run.rounds());
            Action::Round(round.into()).into()
        };
        entry.step.get_or_init(spell).clone()
    }
}
