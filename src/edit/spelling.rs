//! Finding the step that a round belongs to, and spelling a call or algorithm out into rounds.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::draft::{Draft, Goal};
use super::entry::Entry;
use crate::error::{Error, Result};
use crate::model::{Members, Span, SpanId};
use crate::plan::{Action, Run};

impl Draft {
    /// Makes a step begin after `done` rounds of the draft's run, and returns its index. With
    /// `is_single`, that step is one round or pose too. At the end of the run there is none yet.
    pub(super) fn open_at(
        &mut self,
        run: &Arc<Run>,
        done: usize,
        is_single: bool,
    ) -> Result<usize> {
        if let Some(flaw) = self.flaw_of_start() {
            return Err(Error::new(flaw).cure("join them first"));
        }
        if done == run.rounds_begun() {
            return self.open_at_the_end(run);
        }
        let before = run.record.step_of(done + 1).expect("a round belongs to a step").before;
        let is_compound = self
            .entries
            .get(before.steps)
            .is_none_or(|entry| !entry.action().is_none_or(Action::is_one_round));
        if is_compound && (is_single || before.rounds < done) {
            self.spell_out(run, before.steps);
        }
        Ok(before.steps + done - before.rounds)
    }

    fn open_at_the_end(&mut self, run: &Arc<Run>) -> Result<usize> {
        if run.stopped {
            return Err(Error::new("planning was interrupted here").cure("go back, or `reload`"));
        }
        let last = run.record.steps.get(self.entries.len());
        match (self.algorithm, last.filter(|taken| taken.before.rounds < run.rounds())) {
            // As a step, an algorithm would stop at its line.
            (_, Some(_)) if matches!(self.goal, Goal::Drawn(_)) => {
                self.spell_out(run, self.entries.len())
            }
            (Some(algorithm), Some(_)) => {
                self.entries.push(Entry::new(Action::Algorithm(algorithm).into()))
            }
            _ => {}
        }
        self.algorithm = None;
        Ok(self.entries.len())
    }

    /// Puts the rounds of a step in its place, and makes its spans written ones.
    fn spell_out(&mut self, run: &Arc<Run>, index: usize) {
        let begin_of = |index| run.record.steps.get(index).map(|taken| taken.before.rounds);
        let end = begin_of(index + 1).unwrap_or(run.rounds_begun());
        let rounds = begin_of(index).unwrap_or(end)..end;
        if index == self.entries.len() {
            self.algorithm = None;
            self.entries.extend(Entry::rounds(run, rounds.clone()));
        } else {
            self.entries.splice(index..=index, Entry::rounds(run, rounds.clone()));
        }
        // A run's spans are the written ones that it got to, and then those of its steps.
        let is_complete = run.fault().is_none() && !run.stopped;
        let written = self.spans.iter();
        let reached =
            written.filter(|(_, s)| is_complete || (s.begin as usize) < run.rounds_begun());
        let mut ids: FxHashMap<SpanId, SpanId> =
            (0..).map(SpanId).zip(reached.map(|(id, _)| id)).collect();
        let (theirs, mut lists) = (&run.record.spans, FxHashMap::default());
        let own = theirs.iter().skip(ids.len());
        for (id, span) in own.filter(|(_, span)| rounds.contains(&(span.begin as usize))) {
            let members = theirs.listed(id).map_or(Members::Everyone, |listed| {
                *lists
                    .entry(span.members)
                    .or_insert_with(|| self.spans.list(listed.iter().copied()))
            });
            let parent = span.parent.and_then(|parent| ids.get(&parent).copied());
            ids.insert(id, self.spans.push(Span { parent, members, ..span.clone() }));
        }
    }
}
