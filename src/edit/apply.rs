//! Carries out an edit on a draft.

use std::sync::Arc;

use super::draft::{Draft, Drawing, Goal};
use super::edits::{Change, Edit, NewTarget, Renumbering, Stroke};
use super::entry::Entry;
use super::gist::Gist;
use super::{drawing, rounds};
use crate::algorithms;
use crate::error::{Error, Result};
use crate::model::{Engine, Position, Round, bonds, lists_bond, spell_and_run};
use crate::plan::{Action, Algorithm, Builder, Run, Step, Timeline, cured};
use crate::scenario::take_step;
use crate::text::count;

/// What an edit has done.
#[derive(Clone, Default)]
pub(crate) struct Applied {
    pub said: String,
    /// How it has changed the ids.
    pub ids: Vec<Renumbering>,
    pub(super) round: Option<ChangedRound>,
}

/// The round after `done` rounds, and what it asked for before and after an edit.
#[derive(Clone, Copy)]
pub(super) struct ChangedRound {
    pub done: usize,
    pub before: Gist,
    pub after: Gist,
}

impl Applied {
    pub fn saying(said: impl Into<String>) -> Applied {
        Applied { said: said.into(), ..Applied::default() }
    }
}

impl Draft {
    /// `timeline` is on its run.
    pub(super) fn apply(&mut self, edit: &Edit, timeline: &Timeline) -> Result<Applied> {
        let (run, done) = (timeline.run(), timeline.position().rounds_done());
        Ok(match edit {
            Edit::Round(change) => self.change_round(*change, timeline)?,
            Edit::Cut if done == run.rounds_begun() => {
                Applied::saying("there is nothing to cut after the end")
            }
            Edit::Start(stroke) => self.draw_start(stroke, timeline.position())?,
            Edit::Target(stroke) => {
                let drawn = drawing::draw(self.goal.drawing(), stroke)?;
                self.goal = drawn.drawing.map_or(Goal::Nothing, Goal::Drawn);
                Applied::saying(format!("target: {}", drawn.said))
            }
            Edit::SetTarget(target) => Applied::saying(self.set_target(*target, timeline)),
            Edit::Insert(step) => self.insert(step, timeline)?,
            Edit::Cut => {
                self.cut(run, done)?;
                Applied::saying(format!("cut off round {} and all after it", done + 1))
            }
            &Edit::Plan(algorithm) => Applied::saying(self.plan(algorithm, timeline)?),
            Edit::Append(rounds) => {
                self.cut(run, done)?;
                let steps = rounds.iter().map(|round| Action::Round(round.clone().into()).into());
                self.entries.extend(Entry::all(steps));
                Applied::saying(format!("{} from {done} on", count(rounds.len(), "round")))
            }
            Edit::Undo | Edit::Redo => unreachable!("they make no new draft"),
        })
    }

    fn insert(&mut self, step: &Step, timeline: &Timeline) -> Result<Applied> {
        let done = timeline.position().rounds_done();
        let index = self.boundary_at(timeline.run(), done)?;
        let mut trial = Builder::new(timeline.structure().clone());
        trial.target = self.target();
        // A step that fails is inserted too, to be looked at.
        let _ = take_step(&mut trial, step.clone());
        let rounds = trial.rounds_begun();
        self.entries.insert(index, Entry::new(step.clone()));
        Arc::make_mut(&mut self.spans).insert_rounds(done, rounds);
        self.variables.shift_after(done, rounds as i32);
        for kept in self.kept.iter_mut().filter(|kept| kept.0 >= done) {
            kept.0 += rounds;
        }
        Ok(Applied::saying(format!("inserted {} at {done}", count(rounds, "round"))))
    }

    fn draw_start(&mut self, stroke: &Stroke, position: Position) -> Result<Applied> {
        if position.rounds_done() > 0 {
            return Err(Error::new(format!("the start is drawn at position 0, not at {position}"))
                .cure("`goto start` first"));
        }
        let drawn = drawing::draw(Some(&self.start), stroke)?;
        self.start = drawn.drawing.ok_or_else(|| {
            Error::new("a start has at least one amoebot").cure("add another one first")
        })?;
        if let Some(id) = drawn.removed {
            self.renumber_without(id)?;
        }
        if matches!(stroke, Stroke::Generate(..)) {
            // The steps were about other amoebots.
            (self.entries, self.spans, self.variables, self.kept) = Default::default();
        }
        let ids = Vec::from_iter(drawn.removed.map(Renumbering::Removed));
        Ok(Applied { ids, ..Applied::saying(drawn.said) })
    }

    fn set_target(&mut self, target: NewTarget, timeline: &Timeline) -> &'static str {
        match target {
            NewTarget::Nothing => {
                self.goal = Goal::Nothing;
                "there is no target"
            }
            NewTarget::Line => {
                self.goal = Goal::Line;
                "the target is a line"
            }
            NewTarget::Here => {
                self.goal =
                    Goal::Drawn(Drawing::new(&Vec::from_iter(timeline.structure().bodies())));
                "the target is this state"
            }
        }
    }

    fn change_round(&mut self, change: Change, timeline: &Timeline) -> Result<Applied> {
        self.require_a_joined_start()?;
        if matches!(change, Change::Mend)
            && let Some(mended) = self.mend_calls(timeline)
        {
            return mended;
        }
        let (state, done) = (timeline.structure(), timeline.position().rounds_done());
        let mut round = match timeline.coming() {
            Some(round) => spell_and_run(&mut Engine::new(state.clone()), round).into_owned(),
            None => Round::new(),
        };
        let before = Gist::of(&round, state);
        let mut kept = self.kept_after(done);
        let said = rounds::change(&mut round, state, change, &mut kept)?;
        if kept != self.kept_after(done) {
            self.kept.retain(|kept| kept.0 != done);
            self.kept.extend(kept.into_iter().map(|bond| (done, bond)));
        }
        let said = format!("round {}: {said}", done + 1);
        let after = Gist::of(&round, state);
        if after != before {
            let index = self.round_at(timeline.run(), done)?;
            match self.entries.get_mut(index) {
                Some(entry) => *entry = entry.edited(Action::Round(round.into())),
                None => self.entries.push(Entry::new(Action::Round(round.into()).into())),
            }
        }
        Ok(Applied { round: Some(ChangedRound { done, before, after }), ..Applied::saying(said) })
    }

    /// Calls stay calls, and get the releases that their fault offers. None if the coming round is
    /// not such a fault.
    fn mend_calls(&mut self, timeline: &Timeline) -> Option<Result<Applied>> {
        let (run, done) = (timeline.run(), timeline.position().rounds_done());
        let fault = run.fault().filter(|fault| fault.round() == done + 1)?;
        let (remedy, taken) = (fault.remedy?, run.record.step_of(done + 1)?);
        let Action::Calls(strands) = &taken.step.action else { return None };
        if fault.releases.is_empty() {
            let error = Error::new("no release outside the calls closes the cycle");
            return Some(Err(error.cure("`cut` the step, or `do` another before it")));
        }
        let kept = self.kept_after(done);
        if let Some([a, b]) = fault.releases.iter().find(|&&bond| lists_bond(&kept, bond)) {
            let error = Error::new(format!("the call's cure releases {a}-{b}, which you keep"));
            return Some(Err(error.cure("`undo` that, or `release` a bond yourself")));
        }
        let strands = cured(strands, remedy, done - taken.before.rounds, &fault.releases);
        let entry = self.entries.get_mut(taken.before.steps)?;
        *entry = entry.edited(Action::Calls(strands));
        let (number, released) = (count(fault.releases.len(), "bond"), bonds(&fault.releases, 6));
        Some(Ok(Applied::saying(format!("round {}: released {number}: {released}", done + 1))))
    }

    pub(super) fn cut(&mut self, run: &Arc<Run>, done: usize) -> Result<()> {
        // What is cut off no longer promises its line.
        let goal = self.goal.clone();
        let index = self.boundary_at(run, done)?;
        self.goal = goal;
        self.entries.truncate(index);
        self.kept.retain(|kept| kept.0 < done);
        Arc::make_mut(&mut self.spans).cut_off(done, |_, _| false);
        self.variables.cut_off(done);
        self.algorithm = None;
        Ok(())
    }

    fn plan(&mut self, algorithm: Algorithm, timeline: &Timeline) -> Result<String> {
        self.require_finished_drawings()?;
        let done = timeline.position().rounds_done();
        drop(algorithms::ready_for(algorithm, timeline.structure(), "state here")?);
        if let Some(target) = self.goal.drawing()
            && algorithm.ends_in_a_line()
        {
            drop(algorithms::ready_for(algorithm, &target.structure, "target")?);
        }
        self.cut(timeline.run(), done)?;
        self.algorithm = Some(algorithm);
        Ok(format!("{algorithm} goes on from {done}"))
    }
}
