//! Going back in a plan: trying steps, taking one back, and forking.

use super::{Action, Builder, Halt, Keep, Mark, Run, Settings, Taken};
use crate::model::{Fault, Position};

impl Builder {
    /// Tries what `body` plans. If that halts, it is all taken back, and planning can go on.
    ///
    /// ```
    /// use amoebug::{Builder, Call, Dir, Structure};
    ///
    /// let hook = [(0, 0), (1, 0), (2, 0), (-1, 1), (-1, 2), (0, 2)];
    /// let mut plan = Builder::new(Structure::new(hook)?);
    /// let mut fits = |&onto: &Dir| plan.attempt(|plan| plan.call(Call::shear(0, 2, onto))).is_ok();
    /// assert_eq!([Dir::NE, Dir::SE].into_iter().find(&mut fits), Some(Dir::SE));
    /// # Ok::<(), amoebug::Error>(())
    /// ```
    ///
    /// # Errors
    /// The fault that `body` ran into. One that was there before is returned too, and stays.
    pub fn attempt<T>(
        &mut self,
        body: impl FnOnce(&mut Builder) -> Result<T, Halt>,
    ) -> Result<T, Box<Fault>> {
        self.diagnosis().map_or(Ok(()), Err)?;
        let mark = self.record.mark();
        let floor = std::mem::replace(&mut self.floor, mark.steps);
        let outcome = body(self);
        self.floor = floor;
        match (outcome, self.diagnosis()) {
            (Ok(value), None) => Ok(value),
            (_, fault) => {
                self.rewind(mark);
                // Without a fault, the halt came from another plan.
                Err(fault.unwrap_or_else(|| Fault::halt(mark.rounds + 1)))
            }
        }
    }

    /// Takes the latest round, pose, call or algorithm back, with its fault if it has one.
    ///
    /// Says whether there was one. Within a span or an attempt, only the steps made in it count.
    pub fn undo(&mut self) -> bool {
        let latest = self.record.steps.last().map(|taken| taken.before);
        latest.filter(|mark| mark.steps >= self.floor).map(|mark| self.rewind(mark)).is_some()
    }

    /// The run up to here, of a plan that has no fault and goes on.
    pub(crate) fn so_far(&self) -> Run {
        Builder::resuming(self.record.clone(), self.structure().clone(), self.settings.clone())
            .finish(self.target.clone())
    }

    fn rewind(&mut self, mark: Mark) {
        self.unassign(mark);
        let record = &mut self.record;
        record.history.cut_off(mark.rounds);
        if record.done > mark.rounds {
            // A plan that has gone back once will again, so it keeps checkpoints from now on.
            self.settings.keep = Keep::History;
            let mut history = record.history.clone();
            record.replay(&mut self.engine, record.done, mark.rounds, |rounds, engine| {
                history.note(rounds, engine);
            });
            record.history = history;
        }
        record.done = mark.rounds;
        record.rounds.truncate(mark.rounds);
        record.extents.truncate(mark.rounds + 1);
        record.steps.truncate(mark.steps);
        record.algorithms.truncate(mark.algorithms);
        // The open spans, and the algorithms that had nothing to do, have begun and have no round.
        let open = record.spans.stack(self.parent);
        let ends: Vec<u32> = open.iter().map(|&id| record.spans[id].end).collect();
        record.spans.cut_off(mark.rounds, |id, span| {
            open.contains(&id) || (id.0 as usize) < mark.spans && span.begin as usize == mark.rounds
        });
        open.into_iter().zip(ends).for_each(|(id, end)| record.spans[id].end = end);
        if let Some(measures) = &mut self.measures {
            measures.truncate(mark.rounds + 1);
        }
        self.fault = None;
    }
}

impl Run {
    /// A plan that goes on from the rounds that are complete at a position. It shares them with
    /// this run, which stays as it is.
    ///
    /// Of a call or algorithm that is cut short, each round counts as a step.
    pub fn fork(&self, position: Position) -> Builder {
        let (record, rounds) = (&self.record, position.rounds_done().min(self.rounds()));
        let settings = Settings { swept: self.swept, keep: Keep::Rounds, ..Settings::default() };
        let mut fork = Builder::resuming(record.clone(), self.end.clone(), settings);
        if let Some(cut) = record.step_of(rounds + 1).filter(|_| rounds < self.rounds_begun()) {
            fork.rewind(Mark { rounds, spans: 0, ..cut.before });
            for index in cut.before.rounds..rounds {
                let step = Action::Round(record.rounds[index].clone()).into();
                let before = Mark { rounds: index, steps: fork.record.steps.len(), ..cut.before };
                fork.record.steps.push(Taken { step, before });
            }
        }
        fork
    }
}
