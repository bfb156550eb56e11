//! Undo and redo.
//!
//! Only the current draft is held whole. Each edit holds how the draft on its far side differs, so
//! memory grows with what was changed.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::apply::{Applied, ChangedRound};
use super::draft::{Basis, Draft, Drawing, Goal};
use super::edits::{Edit, Renumbering};
use super::entry::Entry;
use super::revision::Revision;
use super::rounds::Bond;
use crate::error::{Error, Result};
use crate::model::{Body, Spans};
use crate::plan::{Algorithm, Timeline};

/// How many changes to rounds are looked through for those that cancel out.
const LONGEST_DETOUR: usize = 1000;

const RELOADED: &str = "reloaded the scenario";

pub(crate) struct History {
    draft: Arc<Draft>,
    /// The latest last, in both.
    done: Vec<Record>,
    undone: Vec<Record>,
}

struct Record {
    applied: Applied,
    /// Leads across the edit: back if it is done, and forwards if it is undone.
    across: Difference,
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
        let Record { mut applied, across } =
            from.pop().ok_or_else(|| Error::new(format!("there is nothing to {verb}")))?;
        let draft = across.applied_to(&self.draft);
        applied.renumbering = applied.renumbering.map(Renumbering::reversed);
        let told = Applied { said: format!("{verb}ne: {}", applied.said), ..applied.clone() };
        to.push(Record { applied, across: Difference::between(&draft, &self.draft) });
        self.draft = Arc::new(draft);
        Ok(told)
    }

    fn make(&mut self, edit: &Edit, timeline: &Timeline) -> Result<Applied> {
        let mut draft = (*self.draft).clone();
        let applied = draft.apply(edit, timeline)?;
        let has_changed = draft.revision != self.draft.revision;
        if has_changed && let Some(earlier) = applied.round.and_then(|last| self.cancelled_by(last))
        {
            draft = Draft { kept: draft.kept, ..earlier };
        }
        if has_changed || draft.kept != self.draft.kept {
            self.adopt(draft, applied.clone());
        }
        Ok(applied)
    }

    /// The earlier draft that has the same rounds, if a change makes those before it cancel out.
    /// That draft still has the calls, poses and algorithm that the changes have spelled out.
    fn cancelled_by(&self, latest: ChangedRound) -> Option<Draft> {
        let mut now = FxHashMap::from_iter([(latest.done, latest.after)]);
        let mut differing = FxHashSet::from_iter([latest.done]);
        for (index, record) in self.done.iter().enumerate().rev().take(LONGEST_DETOUR) {
            let ChangedRound { done, before, after } = record.applied.round?;
            if *now.entry(done).or_insert(after) == before {
                differing.remove(&done);
            } else {
                differing.insert(done);
            }
            if differing.is_empty() {
                let way_back = self.done[index..].iter().rev();
                let now = (*self.draft).clone();
                return Some(way_back.fold(now, |draft, record| record.across.applied_to(&draft)));
            }
        }
        None
    }

    /// Takes a scenario that has been read again as one edit, and keeps what can be redone.
    pub fn reload(&mut self, draft: Draft) {
        if let Some(next) = self.undone.last_mut() {
            next.across = Difference::between(&draft, &next.across.applied_to(&self.draft));
        }
        // Reloads in a row count as one, or a day of watching would keep every plan.
        let before = match self.done.pop_if(|last| last.applied.said == RELOADED) {
            Some(last) => Arc::new(last.across.applied_to(&self.draft)),
            None => self.draft.clone(),
        };
        let across = Difference::between(&draft, &before);
        self.done.push(Record { applied: Applied::saying(RELOADED), across });
        self.draft = Arc::new(draft);
    }

    /// Takes a whole draft as one edit.
    pub fn adopt(&mut self, draft: Draft, applied: Applied) {
        self.undone.clear();
        self.done.push(Record { applied, across: Difference::between(&draft, &self.draft) });
        self.draft = Arc::new(draft);
    }
}

/// What makes one draft into another.
struct Difference {
    revision: Revision,
    basis: Arc<Basis>,
    spans: Arc<Spans>,
    algorithm: Option<Algorithm>,
    is_to_end_in_a_line: bool,
    start: Splice<Body>,
    target: Splice<Body>,
    entries: Splice<Arc<Entry>>,
    kept: Splice<(usize, Bond)>,
}

impl Difference {
    fn between(from: &Draft, to: &Draft) -> Difference {
        Difference {
            revision: to.revision,
            basis: to.basis.clone(),
            spans: to.spans.clone(),
            algorithm: to.algorithm,
            is_to_end_in_a_line: matches!(to.goal, Goal::Line),
            start: Splice::between_drawings(Some(&from.start), Some(&to.start)),
            target: Splice::between_drawings(from.goal.drawing(), to.goal.drawing()),
            entries: Splice::between(&from.entries, &to.entries, Arc::ptr_eq),
            kept: Splice::between(&from.kept, &to.kept, PartialEq::eq),
        }
    }

    fn applied_to(&self, from: &Draft) -> Draft {
        let goal = match self.target.applied_to_drawing(from.goal.drawing()) {
            Some(drawing) => Goal::Drawn(drawing),
            None if self.is_to_end_in_a_line => Goal::Line,
            None => Goal::Nothing,
        };
        Draft {
            basis: self.basis.clone(),
            revision: self.revision,
            start: self.start.applied_to_drawing(Some(&from.start)).expect("a start is not empty"),
            goal,
            entries: self.entries.applied_to(from.entries.clone()),
            kept: self.kept.applied_to(from.kept.clone()),
            spans: self.spans.clone(),
            algorithm: self.algorithm,
        }
    }
}

/// What makes one list into another: all between the start and the end that they share.
struct Splice<T> {
    old: std::ops::Range<usize>,
    new: Vec<T>,
}

impl<T: Clone> Splice<T> {
    fn between(from: &[T], to: &[T], is_same: impl Fn(&T, &T) -> bool) -> Splice<T> {
        let front = from.iter().zip(to).take_while(|(a, b)| is_same(a, b)).count();
        let ends = from[front..].iter().rev().zip(to[front..].iter().rev());
        let back = ends.take_while(|(a, b)| is_same(a, b)).count();
        Splice { old: front..from.len() - back, new: to[front..to.len() - back].to_vec() }
    }

    fn applied_to(&self, mut list: Vec<T>) -> Vec<T> {
        list.splice(self.old.clone(), self.new.iter().cloned());
        list
    }
}

fn bodies(drawing: Option<&Drawing>) -> Vec<Body> {
    drawing.map_or(Vec::new(), |drawing| drawing.structure.bodies().collect())
}

impl Splice<Body> {
    fn between_drawings(from: Option<&Drawing>, to: Option<&Drawing>) -> Splice<Body> {
        match from.zip(to) {
            Some((from, to)) if Arc::ptr_eq(&from.structure, &to.structure) => {
                Splice { old: 0..0, new: Vec::new() }
            }
            _ => Splice::between(&bodies(from), &bodies(to), Body::eq),
        }
    }

    fn applied_to_drawing(&self, drawing: Option<&Drawing>) -> Option<Drawing> {
        if self.old.is_empty() && self.new.is_empty() {
            return drawing.cloned();
        }
        let bodies = self.applied_to(bodies(drawing));
        if bodies.is_empty() { None } else { Some(Drawing::new(&bodies)) }
    }
}
