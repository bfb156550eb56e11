//! The commands that edit, and the run that is shown after each.

use std::sync::Arc;
use std::time::Duration;

use super::output::Output;
use super::recovery::Header;
use super::state::Workspace;
use super::worker::{Outcome, Work};
use crate::debugger::{Stop, describe};
use crate::edit::{Applied, Draft, Edit, offers};
use crate::error::{Error, Result};
use crate::format::step_text;
use crate::model::Id;
use crate::plan::{Action, Call, Run, Step, Strand, Unfit};
use crate::solve::{self, Limits, Problem};
use crate::text::{count, some_of};
use crate::view::Tone;

impl Workspace {
    /// Edits find their step, and faults their line, by the run's order of steps and spans.
    pub(super) fn align(&mut self) {
        if !self.is_aligned {
            self.is_aligned = true;
            self.show_run(self.document.draft().check(Arc::default()), Stop::Step);
        }
    }

    pub(super) fn edit(&mut self, edit: &Edit) -> Result<Output> {
        self.edit_saying(edit, None)
    }

    /// `said` takes the place of the edit's own words.
    fn edit_saying(&mut self, edit: &Edit, said: Option<String>) -> Result<Output> {
        self.align();
        let older = self.document.draft().clone();
        let mut applied = self.document.history.apply(edit, &self.session.timeline)?;
        applied.said = said.unwrap_or(applied.said);
        if Arc::ptr_eq(&older, self.document.draft()) {
            return Ok(self.verdict(applied.said));
        }
        // A new edit stays where it is made. Undoing may cut that place off, and redoing bring it back.
        if !matches!(edit, Edit::Undo | Edit::Redo) {
            self.session.stay();
        }
        Ok(self.show_edit(&older, applied))
    }

    /// Shows the run of the current draft, which an edit has made from `older`.
    pub(super) fn show_edit(&mut self, older: &Draft, applied: Applied) -> Output {
        let (draft, mut said) = (self.document.draft().clone(), applied.said);
        self.viewer.is_playing = false;
        // An edit may leave an algorithm unfit, and a reload must open what is then saved.
        self.unfit = Unfit::IsAFault;
        let aside = self.renumber(&applied.ids);
        if !aside.is_empty() {
            said += &format!(", and with it breakpoint {}", some_of(aside.iter(), 6));
        }
        let (old, done) =
            (self.session.timeline.run(), self.session.timeline.position().rounds_done());
        let is_checked_at_once = !self.is_attended() || draft.is_small(old);
        self.worker.give_up();
        let run = if is_checked_at_once {
            draft.check(Arc::default())
        } else {
            draft.first_look(older, old, done)
        };
        self.show_run(run, Stop::Step);
        if let Err(error) = self.keep_the_edits() {
            said += &format!(" (no copy against a dropped link: {})", error.one_line());
        }
        if !is_checked_at_once {
            let said = said.clone();
            let check = move |progress| Outcome::Checked(Box::new(draft.check(progress)), said);
            self.worker.start(Work::Checking, check);
        }
        self.verdict(said)
    }

    pub(super) fn take_check(&mut self, run: Run, said: String) -> Output {
        self.show_run(run, Stop::Step);
        self.verdict(said)
    }

    fn keep_the_edits(&mut self) -> Result<()> {
        // A script can be run again, so its edits are not kept.
        if !self.is_attended() {
            return Ok(());
        }
        if !self.document.is_unsaved() {
            self.let_the_kept_edits_go();
            return Ok(());
        }
        let losses = self.file().map_or(Vec::new(), |file| self.document.losses(file));
        let header = Header {
            losses,
            halves: self.session.timeline.position().halves(),
            ..Header::default()
        };
        let identity = self.identity();
        let Some(recovery) = &mut self.recovery else { return Ok(()) };
        recovery.keep(identity, self.document.draft().clone(), header)
    }

    /// What an edit has said, and how the coming round fares.
    fn verdict(&self, said: String) -> Output {
        let (timeline, draft) = (&self.session.timeline, self.document.draft());
        let coming = timeline.position().coming_round();
        if timeline.run().fault().is_some_and(|fault| fault.round() == coming) {
            return Output { tone: Tone::Bad, ..vec![said, describe::outlook(timeline)].into() };
        }
        let flaw = draft.flaw_of_start().or(draft.flaw_of_target());
        vec![said, flaw.unwrap_or_else(|| describe::outlook(timeline))].into()
    }

    /// Lists the primitives that fit between two amoebots, or inserts the chosen one.
    pub(super) fn offer(&mut self, [from, to]: [Id; 2], chosen: Option<usize>) -> Result<Output> {
        self.session.require_amoebot(from)?;
        self.session.require_amoebot(to)?;
        let offers = offers(self.session.timeline.structure(), from, to);
        let step = |call: &Call| Step::from(Action::Calls(vec![Strand::Call(call.clone())]));
        if offers.is_empty() {
            return Err(Error::new(format!("no primitive fits from amoebot {from} to {to}"))
                .cure("choose the ends of a straight line, or of two or three straight sides"));
        }
        if let Some(number) = chosen {
            let Some((call, _)) = offers.get(number.wrapping_sub(1)) else {
                let cure = format!("choose 1 to {}", offers.len());
                return Err(Error::new(format!("there is no offer {number}")).cure(cure));
            };
            return self.edit(&Edit::Insert(step(call)));
        }
        let mut lines = Vec::new();
        for ((call, outcome), number) in offers.iter().zip(1..) {
            let outcome = match outcome {
                Ok(rounds) => count(*rounds, "round"),
                Err(kind) => format!("{kind} fault"),
            };
            lines.push(format!("{number}  {}: {outcome}", step_text(&step(call))));
        }
        let by_key = if self.viewer.edit_view.is_some() { "its digit, or " } else { "" };
        lines.push(format!("{by_key}`offer {from} {to} N` inserts one"));
        Ok(lines.into())
    }

    pub(super) fn solve(&mut self, timeout: Duration) -> Result<Output> {
        let (draft, timeline) = (self.document.draft(), &self.session.timeline);
        draft.require_finished_drawings()?;
        let problem = Problem::new(timeline.structure().clone(), draft.target(), draft.basis.swept);
        self.viewer.is_playing = false;
        self.worker.start(Work::Searching, move |progress| {
            let limits = Limits { max_rounds: None, timeout, progress: progress.clone() };
            let mut report = |answer: &solve::Answer, used: Duration| {
                if let Ok(mut news) = progress.news.lock() {
                    *news = Some(format!("searching, {} s: {}", used.as_secs(), answer.bounds()));
                }
            };
            Outcome::Solved(Box::new(solve::solve(&problem, limits, &mut report)))
        });
        self.viewer.say(Tone::Plain, "searching for the fewest rounds");
        Ok(Output::default())
    }

    pub(super) fn take_answer(&mut self, answer: solve::Answer) -> Result<Output> {
        let Some(run) = &answer.run else { return Err(Error::new(answer.to_string())) };
        self.edit_saying(&Edit::Append(run.schedule().collect()), Some(format!("solved: {answer}")))
    }
}
