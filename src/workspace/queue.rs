//! The one way in which a command is run: it is submitted, waits for what it needs, and is answered.

use super::measuring::{Measuring, is_quickly_measured};
use super::output::Output;
use super::state::{Submitted, Workspace};
use super::worker::{Outcome, Work};
use crate::debugger::{Command, Control, Effect, Line, Parsed, Way, expand, parse};
use crate::error::Result;
use crate::text::{quoted, some_of};
use crate::view::Tone;

pub(crate) struct Answer {
    /// None for the outcome of slow work.
    pub line: Option<Line>,
    pub output: Result<Output>,
}

impl Workspace {
    /// Queues one line. What needs no run goes first, and so does a way out of a wait that may not end.
    pub fn submit(&mut self, line: Line) {
        let is_urgent = match parse(&line.text) {
            Ok(Some(parsed)) => match parsed.effect {
                Effect::Shows => true,
                Effect::Quits => !self.has_plan || self.work() == Work::Searching,
                Effect::Reloads => !self.has_plan,
                Effect::Recovers => !self.has_plan && self.work() == Work::Idle,
                _ => false,
            },
            Ok(None) | Err(_) => true,
        };
        let place = if is_urgent { 0 } else { self.queue.len() };
        self.queue.insert(place, Submitted { lines: [line].into(), is_urgent });
    }

    /// Queues lines that run in their order, up to the first that cannot be used.
    pub fn submit_all(&mut self, lines: impl IntoIterator<Item = impl Into<String>>) {
        let lines = lines.into_iter().map(Line::typed).collect();
        self.queue.push_back(Submitted { lines, is_urgent: false });
    }

    /// Whether an edit that came now would have to wait for slow work.
    pub fn is_busy(&self) -> bool {
        match self.work() {
            Work::Idle => self.is_a_command_waiting_for_measures(),
            Work::Checking => !self.queue.is_empty(),
            Work::Planning | Work::Searching => true,
        }
    }

    /// Ends the planning or the search, or drops the commands that wait for a check or for the measures.
    pub fn interrupt(&mut self) {
        match self.work() {
            Work::Planning | Work::Searching => self.worker.cut_short(),
            Work::Checking | Work::Idle => self.drop_the_waiting_commands(),
        }
    }

    fn drop_the_waiting_commands(&mut self) {
        let lines = self.queue.drain(..).flat_map(|submitted| submitted.lines);
        let dropped: Vec<String> = lines.map(|line| quoted(&line.text)).collect();
        if !dropped.is_empty() {
            self.viewer.say(Tone::Notable, format!("not run: {}", some_of(dropped.iter(), 4)));
        }
    }

    /// Takes the outcome of slow work, or else runs the next command. None if there is only waiting.
    pub fn advance(&mut self) -> Option<Answer> {
        if let Some(outcome) = self.worker.take_outcome() {
            let output = match outcome {
                Outcome::Planned(planned) => self.take_plan(*planned),
                Outcome::Checked(run, said) => Ok(self.take_check(*run, said)),
                Outcome::Solved(answer) => answer.and_then(|answer| self.take_answer(answer)),
            };
            return Some(Answer { line: None, output });
        }
        while self.queue.front().is_some_and(|next| next.lines.is_empty()) {
            self.queue.pop_front();
        }
        self.measure_if_wanted();
        self.session.breakpoints.catch_up(self.session.timeline.run());
        let answer = self.run_the_next_command();
        if answer.is_none() {
            self.follow_the_watched_files();
        }
        answer
    }

    fn run_the_next_command(&mut self) -> Option<Answer> {
        let next = self.queue.front()?;
        let parsed = parse(&next.lines.front()?.text);
        if let Ok(Some(parsed)) = &parsed
            && !next.is_urgent
            && (!self.is_ready_for(parsed) || self.waits_for_measures(parsed))
        {
            return None;
        }
        let line = self.queue[0].lines.pop_front()?;
        let output = match parsed {
            Ok(Some(Parsed { command: Command::Source(_), .. })) => self.source(&line),
            Ok(Some(parsed)) => self.perform(parsed),
            Ok(None) => Ok(Output::default()),
            Err(error) => Err(error),
        };
        if output.is_err() {
            self.queue.pop_front();
        }
        Some(Answer { output: output.map_err(|error| line.blame(error)), line: Some(line) })
    }

    fn source(&mut self, line: &Line) -> Result<Output> {
        for line in expand(line.clone())?.into_iter().rev() {
            self.queue[0].lines.push_front(line);
        }
        Ok(Output::default())
    }

    /// Whether the command at the head of the queue has all that it needs.
    fn is_ready_for(&self, Parsed { command, effect, .. }: &Parsed) -> bool {
        use Effect::*;
        match (self.work(), effect) {
            (Work::Idle, Reloads | Recovers | Quits) => true,
            (Work::Idle, _) => self.has_plan,
            // The run from before a reload can still be looked at.
            (Work::Planning, Shows | Steps | Travels | Inspects | Reloads | Quits) => self.has_plan,
            (Work::Checking, Shows | Saves | Quits) => true,
            (Work::Checking, Steps | Edits) => self.is_within_the_first_look(command),
            _ => false,
        }
    }

    fn waits_for_measures(&self, Parsed { command, effect, .. }: &Parsed) -> bool {
        if *effect == Effect::Travels {
            return self.session.breakpoints.are_waiting();
        }
        let Command::Control(control) = command else { return false };
        self.session.needs_measures(control)
            && self.session.timeline.run().known_measures().is_none()
    }

    pub(super) fn is_a_command_waiting_for_measures(&self) -> bool {
        let Some(line) = self.queue.front().and_then(|next| next.lines.front()) else {
            return false;
        };
        matches!(parse(&line.text), Ok(Some(parsed)) if self.waits_for_measures(&parsed))
    }

    fn measure_if_wanted(&mut self) {
        let run = self.session.timeline.run();
        // A script may never ask for a frame, so its chart is left until it does.
        let chart_waits = self.is_attended() && self.viewer.needs_measures(&self.session);
        let breakpoint_waits = self.session.breakpoints.are_waiting();
        let is_wanted = chart_waits || breakpoint_waits || self.is_a_command_waiting_for_measures();
        if !is_wanted || run.known_measures().is_some() {
            return;
        }
        let Some(wake) = &self.worker.wake else { return run.measure_now() };
        if is_quickly_measured(run) {
            return run.measure_now();
        }
        // Slow work would soon bring another run.
        if self.measuring.is_none() && self.work() == Work::Idle {
            self.measuring = Some(Measuring::start(run.clone(), wake.clone()));
        }
    }

    fn is_within_the_first_look(&self, command: &Command) -> bool {
        let timeline = &self.session.timeline;
        let halves = match command {
            Command::Edit(edit) => return self.document.draft().can_hurry(edit, timeline),
            Command::Control(Control::Step(Way::Forwards, halves)) => *halves,
            Command::Control(Control::Next(Way::Forwards, rounds)) => rounds.saturating_mul(2),
            Command::Control(_) => return true,
            _ => return false,
        };
        timeline.position().plus(halves.saturating_add(2)) < timeline.run().last_position()
    }
}
