//! Carries out edits, and keeps the drafts to go back to.

use std::sync::Arc;

use super::apply::Applied;
use super::draft::{Draft, Revision};
use super::edits::Edit;
use super::history::History;
use crate::error::Result;
use crate::plan::{Run, Timeline};

pub(crate) struct Editor {
    history: History,
    /// The draft that is on the disk.
    saved: Revision,
}

/// What came of an edit.
pub(crate) struct Edited {
    pub said: String,
    /// The run to show, unless nothing has changed.
    pub run: Option<Run>,
    /// Whether that is only a first look, and the draft has yet to be checked.
    pub is_provisional: bool,
}

impl Editor {
    /// Returns another run too, if the steps of this one are not the draft's one for one.
    pub fn new(run: &Arc<Run>) -> (Editor, Option<Run>) {
        let saved = Draft::of(run);
        let is_aligned = run.script.as_ref().is_some_and(|script| script.parts <= 1);
        let aligned = (!is_aligned).then(|| saved.check(Arc::default()));
        (Editor { saved: saved.revision, history: History::new(saved) }, aligned)
    }

    pub fn draft(&self) -> &Arc<Draft> {
        self.history.draft()
    }

    pub fn is_unsaved(&self) -> bool {
        self.draft().revision != self.saved
    }

    pub fn note_saved(&mut self) {
        self.saved = self.draft().revision;
    }

    /// Whether an edit can be made while the timeline has only a first look at the draft.
    pub fn can_hurry(&self, edit: &Edit, timeline: &Timeline) -> bool {
        let (run, coming) = (timeline.run(), timeline.position().coming_round());
        let entry = run.record.step_of(coming).filter(|_| coming <= run.rounds_begun());
        let entry = entry.and_then(|taken| self.draft().entries.get(taken.before.steps));
        let is_plain = entry.is_some_and(|entry| entry.is_one_round());
        is_plain || matches!(edit, Edit::Start(_) | Edit::Target(_) | Edit::Undo | Edit::Redo)
    }

    /// `timeline` is on the run of the current draft.
    pub fn apply(&mut self, edit: &Edit, timeline: &Timeline) -> Result<Edited> {
        let older = self.draft().clone();
        let said = self.history.apply(edit, timeline)?.said;
        if Arc::ptr_eq(&older, self.draft()) {
            return Ok(Edited { said, run: None, is_provisional: false });
        }
        Ok(self.look(&older, timeline, said))
    }

    /// Takes a whole draft as one edit.
    pub fn adopt(&mut self, draft: Draft, timeline: &Timeline, said: &str) -> Edited {
        let older = self.draft().clone();
        self.history.adopt(draft, Applied::saying(said));
        self.look(&older, timeline, said.into())
    }

    fn look(&self, older: &Draft, timeline: &Timeline, said: String) -> Edited {
        let (draft, old) = (self.draft(), timeline.run());
        let is_provisional = !draft.is_small(old);
        let run = if is_provisional {
            draft.first_look(older, old, timeline.position().rounds_done())
        } else {
            draft.check(Arc::default())
        };
        Edited { said, run: Some(run), is_provisional }
    }
}
