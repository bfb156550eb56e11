//! `solve` in the debugger.

use std::time::Duration;

use super::commands::Output;
use super::editing::Outcome;
use crate::edit::Edit;
use crate::error::{Error, Result};
use crate::solve::{Answer, Limits, Problem, solve};
use crate::tui::app::App;

impl App {
    /// Leaves the search to the surroundings, as a task.
    pub(crate) fn solve(&mut self, timeout: Duration) -> Result<Output> {
        let draft = self.editor().draft().clone();
        draft.require_finished_drawings()?;
        let timeline = &self.session.timeline;
        let problem =
            Problem::new(timeline.structure().clone(), draft.target(), timeline.run().swept);
        self.editing.task = Some(Box::new(move |progress| {
            let limits = Limits { max_rounds: None, timeout, progress: progress.clone() };
            let mut report = |answer: &Answer| {
                let news = Some(format!("searching: {}", answer.bounds()));
                progress.news.lock().iter_mut().for_each(|own| own.clone_from(&news));
            };
            Outcome::Solved(Box::new(solve(&problem, limits, &mut report)))
        }));
        (self.editing.activity, self.editing.is_searching) = (Some("searching".into()), true);
        self.playing = false;
        Ok(vec!["searching for the fewest rounds".into()].into())
    }

    pub(crate) fn take_answer(&mut self, answer: Result<Answer>) -> Result<Output> {
        (self.editing.activity, self.editing.is_searching) = (None, false);
        let answer = answer?;
        let run = answer.run.as_ref().ok_or_else(|| Error::new(answer.to_string()))?;
        let mut output = self.edit(&Edit::Append(run.schedule().collect()))?;
        output.lines[0] = format!("solved: {answer}");
        Ok(output)
    }
}
