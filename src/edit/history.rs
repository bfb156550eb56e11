//! Undo and redo.
//!
//! Only the current draft is held whole. Each edit holds how the draft on its far side differs.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::apply::{Applied, ChangedRound};
use super::difference::Difference;
use super::draft::Draft;
use super::edits::{Edit, Renumbering};
use super::revision::Revision;
use crate::error::{Error, Result};
use crate::plan::Timeline;

/// How many changes to rounds are looked through for those that cancel out.
const LONGEST_DETOUR: usize = 1000;

pub(crate) struct History {
    draft: Arc<Draft>,
    /// The latest last, in both.
    done: Vec<Record>,
    undone: Vec<Record>,
}

/// An edit that is done or undone.
struct Record {
    said: String,
    round: Option<ChangedRound>,
    is_a_reload: bool,
    /// These lead across the edit: back if it is done, and forwards if it is undone.
    across: Difference,
    ids: Vec<Renumbering>,
}

fn reversed(ids: &[Renumbering]) -> Vec<Renumbering> {
    ids.iter().rev().map(|ids| ids.reversed()).collect()
}

impl History {
    pub fn new(draft: Draft) -> History {
        History { draft: Arc::new(draft), done: Vec::new(), undone: Vec::new() }
    }

    pub fn draft(&self) -> &Arc<Draft> {
        &self.draft
    }

    /// `timeline` is on the run of the current draft.
    pub fn apply(&mut self, edit: &Edit, timeline: &Timeline) -> Result<Applied> {
        let (from, to, verb) = match edit {
            Edit::Undo => (&mut self.done, &mut self.undone, "undo"),
            Edit::Redo => (&mut self.undone, &mut self.done, "redo"),
            _ => return self.make(edit, timeline),
        };
        let record = from.pop().ok_or_else(|| Error::new(format!("there is nothing to {verb}")))?;
        let draft = record.across.applied_to(&self.draft);
        let said = format!("{verb}ne: {}", record.said);
        let applied = Applied { ids: record.ids.clone(), ..Applied::saying(said) };
        let across = Difference::between(&draft, &self.draft);
        to.push(Record { across, ids: reversed(&record.ids), ..record });
        self.draft = Arc::new(draft);
        Ok(applied)
    }

    fn make(&mut self, edit: &Edit, timeline: &Timeline) -> Result<Applied> {
        let mut draft = (*self.draft).clone();
        let applied = draft.apply(edit, timeline)?;
        if Difference::between(&self.draft, &draft).changes_nothing_in(&self.draft) {
            // Scripts count on `undo` to take back a drawing, target or plan even if that was the same.
            let always_counts = !matches!(edit, Edit::Round(_) | Edit::Cut);
            if !always_counts && draft.kept == self.draft.kept {
                return Ok(applied);
            }
        } else if let Some(earlier) = applied.round.and_then(|latest| self.cancelled_by(latest)) {
            draft = Draft { kept: draft.kept, ..earlier };
        } else {
            draft.revision = Revision::new();
        }
        self.adopt(draft, applied.clone());
        Ok(applied)
    }

    /// The earlier draft that has the same rounds, if a change makes those before it cancel out.
    /// That draft still has the calls, poses and algorithm that the changes have spelled out.
    fn cancelled_by(&self, latest: ChangedRound) -> Option<Draft> {
        let mut now = FxHashMap::from_iter([(latest.done, latest.after)]);
        let mut differing = FxHashSet::from_iter([latest.done]);
        for (index, record) in self.done.iter().enumerate().rev().take(LONGEST_DETOUR) {
            // Any other kind of edit may have moved the rounds, and ends the search.
            let ChangedRound { done, before, after } = record.round?;
            let gist_now = *now.entry(done).or_insert(after);
            if before == gist_now {
                differing.remove(&done);
            } else {
                differing.insert(done);
            }
            if differing.is_empty() {
                let mut draft = (*self.draft).clone();
                for record in self.done[index..].iter().rev() {
                    draft = record.across.applied_to(&draft);
                }
                return Some(draft);
            }
        }
        None
    }

    /// Takes a whole draft as one edit.
    pub fn adopt(&mut self, draft: Draft, Applied { said, ids, round }: Applied) {
        let (across, ids) = (Difference::between(&draft, &self.draft), reversed(&ids));
        self.undone.clear();
        self.done.push(Record { said, round, is_a_reload: false, across, ids });
        self.draft = Arc::new(draft);
    }

    /// Takes a scenario that has been read again as one edit. `ids` lead to its ids.
    pub fn reload(&mut self, draft: Draft, ids: &[Renumbering]) {
        let mut back = reversed(ids);
        // An edit that was undone can still be redone, on the scenario that it was made in.
        if let Some(next) = self.undone.last_mut() {
            const WARNING: &str = ", in the scenario from before the reload";
            next.across = Difference::between(&draft, &next.across.applied_to(&self.draft));
            next.ids = [&back[..], &next.ids].concat();
            next.said = format!("{}{WARNING}", next.said.trim_end_matches(WARNING));
            next.round = None;
            next.is_a_reload = false;
        }
        // Reloads in a row count as one, or a day of watching would keep every plan.
        if let Some(last) = self.done.pop_if(|last| last.is_a_reload) {
            self.draft = Arc::new(last.across.applied_to(&self.draft));
            back.extend(last.ids);
        }
        let (said, across) =
            ("reloaded the scenario".into(), Difference::between(&draft, &self.draft));
        self.done.push(Record { said, round: None, is_a_reload: true, across, ids: back });
        self.draft = Arc::new(draft);
    }

    /// What leads from the ids of the current draft to those of another, if undo or redo can get there.
    pub fn ids_towards(&self, revision: Revision) -> Vec<Renumbering> {
        for records in [&self.done, &self.undone] {
            let far = records.iter().rposition(|record| record.across.revision == revision);
            if let Some(far) = far
                && revision != self.draft.revision
            {
                return records[far..].iter().rev().flat_map(|record| record.ids.clone()).collect();
            }
        }
        Vec::new()
    }
}
