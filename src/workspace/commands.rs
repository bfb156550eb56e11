//! Hands each command to the part that carries it out.

use super::help;
use super::output::Output;
use super::state::Workspace;
use crate::debugger::{Command, Control, Effect, Parsed, Reply, Way, describe};
use crate::error::Result;
use crate::view::{Tone, to_text};

impl Workspace {
    pub(super) fn perform(&mut self, Parsed { command, effect, force }: Parsed) -> Result<Output> {
        match command {
            Command::Control(control) if matches!(effect, Effect::Steps | Effect::Travels) => {
                self.travel(control)
            }
            Command::Control(control) => {
                let reply = self.session.execute(control)?;
                Ok(self.take_reply(reply))
            }
            Command::Look(look) => {
                let output = self.viewer.look(&mut self.session, look)?;
                // In a script nothing takes time, so play goes on to its stop at once.
                if self.viewer.is_playing && !self.is_attended() {
                    return self.travel(Control::Continue(Way::Forwards));
                }
                Ok(output)
            }
            Command::Show(reference) => self.viewer.show(&self.session, reference),
            Command::Chart(reference) => self.viewer.chart(&self.session, reference),
            Command::Frame if self.is_attended() => Ok(Output::default()),
            Command::Frame => {
                Ok(Vec::from_iter(to_text(&self.frame()).lines().map(String::from)).into())
            }
            Command::Legend => Ok(Output::table(self.legend())),
            Command::Help(word) => help::about(word.as_deref(), self.viewer.window.theme),
            Command::Edit(edit) => self.edit(&edit),
            Command::Offer(points, chosen) => self.offer(points, chosen),
            Command::Solve(timeout) => self.solve(timeout),
            Command::Save(path) => self.save(path, force),
            Command::SaveBreakpoints(path) => self.save_breakpoints(&path),
            Command::Recover(what) => self.recover(what),
            Command::Reload => self.reload(force),
            Command::Quit => Ok(self.quit(force)),
            Command::Source(_) => unreachable!("the queue puts a script's lines in its place"),
        }
    }

    fn travel(&mut self, control: Control) -> Result<Output> {
        self.viewer.is_playing = false;
        let reply = self.session.execute(control)?;
        let mut output = self.arrive(reply);
        // A screen has panes for these.
        if !self.is_attended() {
            let timeline = &self.session.timeline;
            if let Some(fault) = timeline.fault() {
                output.lines.extend(describe::fault_stack(timeline.run(), fault));
            }
            output.lines.extend(self.session.displayed());
        }
        Ok(output)
    }

    /// Goes on by some half-rounds of play.
    pub fn play(&mut self, halves: usize) {
        // It would run past their hits.
        if self.session.breakpoints.are_waiting() {
            return;
        }
        let reply = self.session.advance(Way::Forwards, halves);
        self.viewer.is_playing = !reply.halts;
        self.arrive(reply);
    }

    /// The frame says why the run stands where it does.
    fn arrive(&mut self, reply: Reply) -> Output {
        let mut output = self.take_reply(reply);
        let timeline = &self.session.timeline;
        if timeline.is_at_end() && !timeline.run().is_ok() {
            output.tone = Tone::Bad;
        }
        self.viewer.message = output.message();
        output
    }

    fn take_reply(&mut self, reply: Reply) -> Output {
        self.viewer.refresh(&self.session, reply.stop);
        let tone = if reply.halts { Tone::Notable } else { Tone::Plain };
        let output = if reply.is_a_table { Output::table(reply.lines) } else { reply.lines.into() };
        Output { tone, ..output }
    }
}
