//! Finding the step that a round belongs to, and spelling a call or algorithm out into rounds.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::draft::{Draft, Goal};
use super::entry::Entry;
use crate::error::{Error, Result};
use crate::model::{Members, Span, SpanId};
use crate::plan::{Action, Algorithm, OwnRound, Run, Step, own_length, own_round};

impl Draft {
    /// Makes a step begin after `done` rounds of the draft's run, and returns its index. At the end
    /// of the run that step is yet to be added.
    pub(super) fn boundary_at(&mut self, run: &Arc<Run>, done: usize) -> Result<usize> {
        self.require_a_joined_start()?;
        if done == run.rounds_begun() {
            return self.boundary_at_the_end(run);
        }
        let before = run.record.step_of(done + 1).expect("a round belongs to a step").before;
        if before.rounds < done {
            self.spell_out(run, before.steps);
        }
        Ok(before.steps + done - before.rounds)
    }

    /// The same, and that step is one round or pose.
    pub(super) fn round_at(&mut self, run: &Arc<Run>, done: usize) -> Result<usize> {
        let index = self.boundary_at(run, done)?;
        let is_one_round = self.entries.get(index).is_some_and(|entry| entry.is_one_round());
        if done < run.rounds_begun() && !is_one_round {
            self.spell_out(run, index);
        }
        Ok(index)
    }

    /// What is added at the end comes after the algorithm, which therefore becomes a step.
    fn boundary_at_the_end(&mut self, run: &Arc<Run>) -> Result<usize> {
        if run.stopped {
            return Err(Error::new("planning was interrupted here").cure("go back, or `reload`"));
        }
        let last = run.record.steps.get(self.entries.len());
        let has_rounds = last.is_some_and(|taken| taken.before.rounds < run.rounds());
        if let Some(algorithm) = self.algorithm
            && has_rounds
        {
            match self.goal {
                // As a step, an algorithm would stop at its line.
                Goal::Drawn(_) => self.spell_out(run, self.entries.len()),
                _ => self.entries.push(Entry::new(Action::Algorithm(algorithm).into())),
            }
        }
        self.algorithm = None;
        Ok(self.entries.len())
    }

    /// Puts the rounds of a step in its place, and makes its spans written ones.
    fn spell_out(&mut self, run: &Arc<Run>, index: usize) {
        let own = &run.record.steps[index];
        let end = run.record.steps.get(index + 1).map(|next| next.before);
        let rounds = own.before.rounds..end.map_or(run.rounds_begun(), |end| end.rounds);

        // An algorithm at the end promises a line. Its rounds can say that only by a target.
        let is_last = index + 1 == self.entries.len() + usize::from(self.algorithm.is_some());
        let ends_in_a_line = own.step.action.algorithm().is_some_and(Algorithm::ends_in_a_line);
        if is_last && ends_in_a_line && matches!(self.goal, Goal::Nothing) {
            self.goal = Goal::Line;
        }
        if index == self.entries.len() {
            self.algorithm = None;
            self.entries.extend(Entry::rounds(run, rounds));
        } else {
            // A call that does not fit has begun none of the rounds beside it.
            let is_refused =
                run.record.rounds.get(rounds.start).is_some_and(|r| r.refused.is_some());
            let begun = if is_refused { 0 } else { rounds.len() };
            let unreached = Entry::all(own_rounds_after(&own.step.action, begun));
            self.entries.splice(index..=index, [Entry::rounds(run, rounds), unreached].concat());
        }
        self.write_spans(run, own.before.spans..end.map_or(usize::MAX, |end| end.spans));
    }

    /// Copies the spans of one step from the run, by their indices at the time of planning.
    ///
    /// A run's spans are the written ones, and then those of each step. One that ends early has
    /// since dropped the written ones that it never got to.
    fn write_spans(&mut self, run: &Run, indices: Range<usize>) {
        let is_complete = run.fault().is_none() && !run.stopped;
        let mut own_ids: FxHashMap<SpanId, SpanId> = FxHashMap::default();
        for (id, span) in self.spans.iter() {
            if is_complete || (span.begin as usize) < run.rounds_begun() {
                own_ids.insert(SpanId(own_ids.len() as u32), id);
            }
        }
        let dropped = self.spans.len() - own_ids.len();
        let (theirs, own) = (&run.record.spans, Arc::make_mut(&mut self.spans));
        let mut lists = FxHashMap::default();
        for (id, span) in theirs.iter().skip(indices.start - dropped).take(indices.len()) {
            let members = match theirs.listed(id) {
                Some(ids) => *lists.entry(span.members).or_insert_with(|| own.list(ids.to_vec())),
                None => Members::Everyone,
            };
            let parent = span.parent.and_then(|parent| own_ids.get(&parent).copied());
            own_ids.insert(id, own.push(Span { parent, members, ..span.clone() }));
        }
    }
}

/// The rounds that the user has written beside calls, after the first `begun`. A fault has kept them
/// out of the run, and they must not be lost with the step.
fn own_rounds_after(action: &Action, begun: usize) -> Vec<Step> {
    let Action::Calls(strands) = action else { return Vec::new() };
    let mut steps = Vec::new();
    for index in begun..own_length(strands) {
        let OwnRound { round, label } = own_round(strands, index);
        steps.push(Step { label, ..Action::Round(round.into()).into() });
    }
    steps
}
