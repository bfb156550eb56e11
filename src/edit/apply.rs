//! Carries out an edit on a draft.

use std::sync::Arc;

use super::draft::{Draft, Drawing, Goal};
use super::edits::{Aim, Change, Edit, Stroke};
use super::entry::{Entry, Speller};
use super::{drawing, rounds};
use crate::error::{Error, Result};
use crate::model::{Engine, Position, Round, spell_and_run};
use crate::plan::{Action, Algorithm, Builder, Run, Step, Timeline};
use crate::text::count;

impl Draft {
    /// Says what it did, and whether that was anything.
    pub(super) fn apply(&mut self, edit: &Edit, timeline: &Timeline) -> Result<(String, bool)> {
        let (run, done) = (timeline.run(), timeline.position().rounds_done());
        let said = match edit {
            Edit::Start(stroke) => self.draw_start(stroke, timeline.position())?,
            Edit::Target(stroke) => {
                let old = if let Goal::Drawn(old) = &self.goal { Some(old) } else { None };
                let drawn = drawing::draw(old, stroke)?;
                self.goal = drawn.drawing.map_or(Goal::Nothing, Goal::Drawn);
                format!("target: {}", drawn.said)
            }
            Edit::Aim(aim) => self.aim(*aim, timeline).into(),
            Edit::Round(change) => return self.change_round(*change, timeline),
            Edit::Insert(step) => {
                let index = self.boundary_at(run, done)?;
                let mut trial = Builder::new(timeline.structure().clone());
                trial.target = self.target();
                let _ = trial.take(step.clone());
                self.entries.insert(index, Entry::new(step.clone()));
                self.spans.insert_rounds(done, trial.rounds_begun());
                format!("inserted {} at {done}", count(trial.rounds_begun(), "round"))
            }
            Edit::Cut if done == run.rounds_begun() => {
                return Ok(("there is nothing to cut after the end".into(), false));
            }
            Edit::Cut => {
                self.cut(run, done)?;
                format!("cut off round {} and all after it", done + 1)
            }
            &Edit::Plan(algorithm) => self.plan(algorithm, timeline)?,
            Edit::Append(rounds) => {
                self.cut(run, done)?;
                let steps = rounds.iter().map(|round| Action::Round(round.clone().into()).into());
                self.entries.extend(Entry::all(steps));
                format!("{} from {done} on", count(rounds.len(), "round"))
            }
            Edit::Undo | Edit::Redo => unreachable!("they make no new draft"),
        };
        Ok((said, true))
    }

    fn draw_start(&mut self, stroke: &Stroke, position: Position) -> Result<String> {
        if position.rounds_done() > 0 {
            return Err(Error::new(format!("the start is drawn at position 0, not at {position}"))
                .cure("`goto start` first"));
        }
        let drawn = drawing::draw(Some(&self.start), stroke)?;
        self.start = drawn.drawing.ok_or_else(|| {
            Error::new("a start has at least one amoebot").cure("add another one first")
        })?;
        drawn.removed.into_iter().try_for_each(|id| self.renumber_without(id))?;
        if matches!(stroke, Stroke::Generate(..)) {
            // The steps were about other amoebots.
            (self.entries, self.spans) = Default::default();
        }
        Ok(drawn.said)
    }

    fn aim(&mut self, aim: Aim, timeline: &Timeline) -> &'static str {
        let said;
        (self.goal, said) = match aim {
            Aim::Nothing => (Goal::Nothing, "there is no target"),
            Aim::Line => (Goal::Line, "the target is a line"),
            Aim::Here => {
                let bodies: Vec<_> = timeline.structure().bodies().collect();
                (Goal::Drawn(Drawing::new(&bodies)), "the target is this state")
            }
        };
        said
    }

    fn change_round(&mut self, change: Change, timeline: &Timeline) -> Result<(String, bool)> {
        let (run, done, state) =
            (timeline.run(), timeline.position().rounds_done(), timeline.structure());
        let index = self.round_at(run, done)?;
        let old = self.entries.get(index).map(|entry| Speller::default().step(entry));
        let before = timeline.coming().map_or(Round::new(), |round| {
            spell_and_run(&mut Engine::new(state.clone()), round).into_owned()
        });
        let mut round = before.clone();
        let said = format!("round {}: {}", done + 1, rounds::change(&mut round, state, change)?);
        if round == before {
            return Ok((said, false));
        }
        let label = old.and_then(|step| step.label);
        let entry = Entry::new(Step { action: Action::Round(round.into()), label, place: None });
        self.entries.splice(index..self.entries.len().min(index + 1), [entry]);
        Ok((said, true))
    }

    pub(super) fn cut(&mut self, run: &Arc<Run>, done: usize) -> Result<()> {
        // What is cut off no longer promises its line.
        let goal = self.goal.clone();
        let index = self.boundary_at(run, done)?;
        self.goal = goal;
        self.entries.truncate(index);
        self.spans.cut_off(done, |_, _| false);
        self.algorithm = None;
        Ok(())
    }

    fn plan(&mut self, algorithm: Algorithm, timeline: &Timeline) -> Result<String> {
        self.require_finished_drawings()?;
        let done = timeline.position().rounds_done();
        let target = match &self.goal {
            Goal::Drawn(target) if algorithm.ends_in_a_line() => Some(&*target.structure),
            _ => None,
        };
        let ends = [(Some(timeline.structure()), "state here"), (target, "target")];
        for (structure, which) in ends {
            structure.map(|structure| algorithm.ready_for(structure, which)).transpose()?;
        }
        self.cut(timeline.run(), done)?;
        self.algorithm = Some(algorithm);
        Ok(format!("{algorithm} goes on from {done}"))
    }
}
