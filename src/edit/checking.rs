//! Running a draft: whole, or for a first look only around the position.

use std::sync::Arc;

use super::draft::Draft;
use super::edits::Edit;
use super::rounds;
use crate::model::Position;
use crate::plan::{Builder, Progress, Run, Settings, Timeline, Unfit};
use crate::scenario::take_step;

/// Amoebots times rounds that can be run between two keys.
const AT_ONCE: usize = 100_000;

impl Draft {
    /// The run that its file would give.
    pub fn check(&self, progress: Arc<Progress>) -> Run {
        if let Some(flaw) = self.flaw_of_start() {
            let mut start = Builder::new((*self.start.structure).clone()).finish(None);
            start.record.variables = self.variables.clone();
            return Run { name: self.basis.name.clone(), unplanned: Some(flaw), ..start };
        }
        let settings = Settings { progress, unfit: Unfit::IsAFault, ..Settings::default() };
        let run = self.scenario().run_with(settings);
        let run = run.expect("a draft gives only a target of its own size");
        // Steps that the user has just made are no reason to point to `--from-start`.
        let was_finished = run.was_finished && self.is_unedited();
        self.with_its_cure(Run { log: self.basis.log.clone(), was_finished, ..run })
    }

    /// Puts the bonds that `mend` would release in the place of those that a fault suggests.
    pub fn with_its_cure(&self, mut run: Run) -> Run {
        let kept = self.kept_after(run.rounds());
        if let (Some(fault), Some(round)) = (&mut run.fault, run.record.rounds.last())
            && !fault.releases.is_empty()
            && fault.remedy.is_none()
        {
            fault.releases =
                rounds::cure(round, &run.end, &kept).ok().flatten().unwrap_or_default();
        }
        run
    }

    /// Whether the whole check is quick, to judge by a run before the edit.
    pub fn is_small(&self, old: &Run) -> bool {
        let size = self.start.structure.size();
        let mut rounds = old.rounds_begun().max(self.entries.len());
        if self.algorithm.is_some() || self.entries.iter().any(|entry| entry.is_an_algorithm()) {
            // It may have much more to do after the edit than before.
            rounds = rounds.max(size);
        }
        self.start.pieces > 1 || size * (rounds + 1) <= AT_ONCE
    }

    /// Whether an edit can be made while the timeline has only a first look at the draft.
    pub fn can_hurry(&self, edit: &Edit, timeline: &Timeline) -> bool {
        if matches!(edit, Edit::Start(_) | Edit::Target(_) | Edit::Undo | Edit::Redo) {
            return true;
        }
        let (run, coming) = (timeline.run(), timeline.position().coming_round());
        let Some(taken) = run.record.step_of(coming) else { return false };
        let entry = self.entries.get(taken.before.steps);
        coming <= run.rounds_begun() && entry.is_some_and(|entry| entry.is_one_round())
    }

    /// The run up to a little after `done` rounds, from what `old`, the run of an `older` draft,
    /// shares with it. It stops before an algorithm, and lacks the written spans that are not shared.
    pub fn first_look(&self, older: &Draft, old: &Arc<Run>, done: usize) -> Run {
        let start = &self.start.structure;
        let (mut builder, shared) = if Arc::ptr_eq(start, &older.start.structure) {
            let (steps, rounds) = self.shared_with(older, old);
            let mut fork = old.fork(Position::after(rounds));
            fork.record.steps.truncate(steps);
            (fork, steps)
        } else {
            (Builder::new((**start).clone()), 0)
        };
        builder.record.variables = self.variables.clone();
        builder.settings = Settings { swept: self.basis.swept, ..Settings::default() };
        builder.round_limit = Some(done.max(builder.rounds()) + 2 + AT_ONCE / 4 / start.size());
        let flow = self.steps(shared).try_for_each(|step| match step.action.algorithm() {
            Some(_) => builder.stop(),
            None => take_step(&mut builder, step),
        });
        if flow.is_ok() && self.algorithm.is_some() {
            let _ = builder.stop();
        }
        let written = builder.rounds_begun();
        self.with_its_cure(Run {
            name: self.basis.name.clone(),
            written,
            ..builder.finish(self.target())
        })
    }

    /// How many steps and rounds at its start are sure to be those of an older draft's run.
    fn shared_with(&self, older: &Draft, old: &Arc<Run>) -> (usize, usize) {
        let same = self.entries.iter().zip(&older.entries).take_while(|(a, b)| Arc::ptr_eq(a, b));
        // The run's last step may be one that did not end.
        let mut steps = same.count().min(old.record.steps.len().saturating_sub(1));
        let mut rounds = old.record.steps.get(steps).map_or(0, |taken| taken.before.rounds);
        while rounds < old.rounds()
            && self.entries.get(steps).is_some_and(|entry| entry.is_round_of(old, rounds))
        {
            (steps, rounds) = (steps + 1, rounds + 1);
        }
        (steps, rounds)
    }
}
