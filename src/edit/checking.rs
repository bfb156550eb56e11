//! Running a draft: whole, or for a first look only around the position.

use std::sync::Arc;

use super::Draft;
use crate::algorithms::plan_to;
use crate::model::Position;
use crate::plan::{Action, Builder, Keep, Run, Settings};
use crate::scenario::Schedule;

/// Amoebots times rounds that can be run between two keys.
const AT_ONCE: usize = 100_000;

/// Beyond this size, an algorithm may think for long before its first round.
const PLANNED_AT_ONCE: usize = 3000;

impl Draft {
    pub fn check(&self, settings: Settings) -> Run {
        let start = (*self.start.structure).clone();
        let mut builder = Builder::with(start, Settings { swept: self.swept, ..settings });
        builder.target = self.target();
        if self.start.pieces > 1 {
            return Run { unplanned: self.flaw_of_start(), ..self.finish(builder, 0) };
        }
        let schedule = Schedule { steps: self.steps(0).collect(), spans: self.spans.clone() };
        let is_sound = schedule.perform(&mut builder).is_ok();
        let written = builder.rounds_begun();
        if is_sound {
            self.go_on(&mut builder);
        }
        self.finish(builder, written)
    }

    /// An algorithm that an edit has made unfit ends the run with a fault that says why.
    fn go_on(&self, builder: &mut Builder) {
        let Some(algorithm) = self.algorithm else { return };
        if let Err(error) = plan_to(builder, algorithm, self.target().as_ref()) {
            builder.give_up(error.cause());
        }
    }

    fn finish(&self, builder: Builder, written: usize) -> Run {
        let target = self.target().filter(|_| self.start.pieces == 1);
        Run { name: self.name.clone(), written, ..builder.finish(target) }
    }

    /// Whether the whole check is quick, to judge by a run before the edit.
    pub(super) fn is_small(&self, old: &Run) -> bool {
        let rounds = old.rounds_begun().max(self.entries.len());
        let size = self.start.structure.size();
        self.start.pieces > 1 || size * (rounds + 1) <= AT_ONCE && size <= PLANNED_AT_ONCE / 10
    }

    /// The run up to a little after `done` rounds, from what `old` shares with it. It lacks the
    /// written spans from there on.
    pub(super) fn first_look(&self, (older, old): (&Draft, &Arc<Run>), done: usize) -> Run {
        let size = self.start.structure.size();
        let (mut builder, steps) = if Arc::ptr_eq(&self.start.structure, &older.start.structure) {
            let (steps, rounds) = self.shared_with(older, old);
            let mut fork = old.fork(Position::after(rounds));
            fork.record.steps.truncate(steps);
            (fork, steps)
        } else {
            (Builder::new((*self.start.structure).clone()), 0)
        };
        builder.settings =
            Settings { swept: self.swept, keep: Keep::History, ..Settings::default() };
        builder.target = self.target();
        builder.round_limit = Some(done.max(builder.rounds()) + 2 + AT_ONCE / 4 / size);
        let flow = self.steps(steps).try_for_each(|step| match step.action {
            Action::Algorithm(_) | Action::Reach if size > PLANNED_AT_ONCE => builder.stop(),
            _ => builder.take(step),
        });
        let written = builder.rounds_begun();
        match flow {
            Ok(()) if size > PLANNED_AT_ONCE && self.algorithm.is_some() => _ = builder.stop(),
            Ok(()) => self.go_on(&mut builder),
            Err(_) => {}
        }
        self.finish(builder, written)
    }

    /// How many steps and rounds at its start are sure to be those of an older draft's run.
    fn shared_with(&self, older: &Draft, old: &Arc<Run>) -> (usize, usize) {
        let same = self.entries.iter().zip(&older.entries).take_while(|(a, b)| Arc::ptr_eq(a, b));
        // The run's last step may be one that did not end.
        let steps = same.count().min(old.record.steps.len().saturating_sub(1));
        let rounds = old.record.steps.get(steps).map_or(0, |taken| taken.before.rounds);
        let spelled = self.entries[steps..].iter().zip(rounds..old.rounds());
        let spelled = spelled.take_while(|(entry, round)| {
            entry
                .source
                .as_ref()
                .is_some_and(|(run, index)| Arc::ptr_eq(run, old) && index == round)
        });
        let spelled = spelled.count();
        (steps + spelled, rounds + spelled)
    }
}
