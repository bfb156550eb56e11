//! Carries out edits, and keeps the drafts to go back to.

use std::sync::Arc;

use super::draft::Draft;
use super::edits::Edit;
use crate::error::{Error, Result};
use crate::plan::{Action, Run, Timeline};

/// A draft, and what the edit that made it said.
type Version = (Arc<Draft>, String);

pub(crate) struct Editor {
    /// The oldest first. Those after the current one have been undone.
    versions: Vec<Version>,
    current: usize,
    /// The draft that is on the disk.
    saved: Arc<Draft>,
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
        let saved = Arc::new(Draft::of(run));
        let is_aligned = run.script.as_ref().is_some_and(|script| script.parts <= 1);
        let aligned = (!is_aligned).then(|| saved.check(Arc::default()));
        (Editor { versions: vec![(saved.clone(), String::new())], current: 0, saved }, aligned)
    }

    pub fn draft(&self) -> &Arc<Draft> {
        &self.versions[self.current].0
    }

    pub fn is_unsaved(&self) -> bool {
        !Arc::ptr_eq(self.draft(), &self.saved)
    }

    pub fn note_saved(&mut self) {
        self.saved = self.draft().clone();
    }

    /// Whether an edit can be made while the timeline has only a first look at the draft.
    pub fn can_hurry(&self, edit: &Edit, timeline: &Timeline) -> bool {
        let (run, coming) = (timeline.run(), timeline.position().coming_round());
        let entry = run.record.step_of(coming).filter(|_| coming <= run.rounds_begun());
        let entry = entry.and_then(|taken| self.draft().entries.get(taken.before.steps));
        let is_plain = entry.is_some_and(|entry| entry.action().is_none_or(Action::is_one_round));
        is_plain || matches!(edit, Edit::Start(_) | Edit::Target(_) | Edit::Undo | Edit::Redo)
    }

    /// `timeline` is on the run of the current draft.
    pub fn apply(&mut self, edit: &Edit, timeline: &Timeline) -> Result<Edited> {
        let older = self.draft().clone();
        let said = match edit {
            Edit::Undo if self.current == 0 => return Err(Error::new("there is nothing to undo")),
            Edit::Redo if self.current + 1 == self.versions.len() => {
                return Err(Error::new("there is nothing to redo"));
            }
            Edit::Undo => {
                self.current -= 1;
                format!("undone: {}", self.versions[self.current + 1].1)
            }
            Edit::Redo => {
                self.current += 1;
                format!("redone: {}", self.versions[self.current].1)
            }
            _ => {
                let mut draft = (*older).clone();
                let (said, has_changed) = draft.apply(edit, timeline)?;
                if !has_changed {
                    return Ok(Edited { said, run: None, is_provisional: false });
                }
                self.push(draft, said.clone());
                said
            }
        };
        Ok(self.look(&older, timeline, said))
    }

    /// Takes a whole draft as one edit.
    pub fn adopt(&mut self, draft: Draft, timeline: &Timeline, said: &str) -> Edited {
        let older = self.draft().clone();
        self.push(draft, said.into());
        self.look(&older, timeline, said.into())
    }

    fn push(&mut self, draft: Draft, said: String) {
        self.current += 1;
        self.versions.truncate(self.current);
        self.versions.push((Arc::new(draft), said));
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
