//! Carries out edits, and keeps the drafts to go back to.

use std::sync::Arc;

use super::draft::{Drawing, Goal};
use super::spelling::{Entry, Speller};
use super::{Aim, Change, Draft, Edit, Stroke, drawing, rounds};
use crate::error::{Error, Result};
use crate::model::{Engine, Position, Round, spell_and_run};
use crate::plan::{Action, Algorithm, Builder, Run, Step, Timeline};
use crate::text::count;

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

impl Draft {
    /// Says what it did, and whether that was anything.
    fn apply(&mut self, edit: &Edit, timeline: &Timeline) -> Result<(String, bool)> {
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
                let index = self.open_at(run, done, false)?;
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
        let had_algorithm = self.algorithm.is_some() && done < run.rounds_begun();
        let index = self.open_at(run, done, true)?;
        let old = self.entries.get(index).map(|entry| Speller::default().step(entry));
        let before = timeline.coming().map_or(Round::new(), |round| {
            spell_and_run(&mut Engine::new(state.clone()), round).into_owned()
        });
        let mut round = before.clone();
        let said = format!("round {}: {}", done + 1, rounds::change(&mut round, state, change)?);
        if round == before {
            return Ok((said, false));
        }
        if had_algorithm && self.algorithm.is_none() && matches!(self.goal, Goal::Nothing) {
            // Spelled out, the algorithm no longer promises its line.
            self.goal = Goal::of(run.promised_target());
        }
        let label = old.and_then(|step| step.label);
        let entry = Entry::new(Step { action: Action::Round(round.into()), label, place: None });
        self.entries.splice(index..self.entries.len().min(index + 1), [entry]);
        Ok((said, true))
    }

    pub(super) fn cut(&mut self, run: &Arc<Run>, done: usize) -> Result<()> {
        let index = self.open_at(run, done, false)?;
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
