//! Runs command lines, typed or from a script, and hands each command to the part that does it.

use std::sync::Arc;

use super::editing::Held;
use super::help;
use crate::algorithms::Name;
use crate::debugger::{self, Command, Line, Look, describe};
use crate::error::Result;
use crate::tui::app::{App, Mode, Request};
use crate::view::{self, Message, Overlay, Tone};

/// What a command has to say, and to ask for.
#[derive(Debug, Default)]
pub(crate) struct Output {
    pub lines: Vec<String>,
    pub request: Option<Request>,
    pub(crate) tone: Tone,
    /// How many of the last lines are a drawing or a table.
    pub(crate) rigid: usize,
}

impl Output {
    pub(crate) fn table(lines: Vec<String>) -> Output {
        Output { rigid: lines.len(), ..lines.into() }
    }
}

impl From<Vec<String>> for Output {
    fn from(lines: Vec<String>) -> Output {
        Output { lines, ..Output::default() }
    }
}

impl App {
    /// Runs commands up to the first that cannot be used, whose error then stays on the screen.
    pub(crate) fn submit_all(&mut self, lines: Vec<String>) -> Option<Request> {
        let mut request = None;
        for line in lines {
            if let Err(error) = self.try_submit_script(&line, &mut request) {
                self.complain(&error, "");
                break;
            }
        }
        request
    }

    fn try_submit_script(&mut self, line: &str, request: &mut Option<Request>) -> Result<()> {
        debugger::expand(Line::typed(line))?.iter().try_for_each(|line| {
            let asked = self.try_submit(&line.text).map_err(|error| line.blame(error))?;
            *request = request.filter(|&earlier| earlier == Request::Quit).or(asked).or(*request);
            Ok(())
        })
    }

    /// Runs a command line, and shows its answer on the screen.
    pub fn submit(&mut self, line: &str) -> Option<Request> {
        self.submit_all(vec![line.into()])
    }

    fn try_submit(&mut self, line: &str) -> Result<Option<Request>> {
        let command = debugger::parse(line)?;
        if let (
            Some(
                Command::Control(_)
                | Command::SaveBreakpoints(_)
                | Command::Edit(_)
                | Command::Offer(..)
                | Command::Solve(_)
                | Command::Save(_)
                | Command::Recover(_)
                | Command::Look(Look::Play(_) | Look::Hold(_)),
            ),
            Some(waiting),
        ) = (&command, &mut self.waiting)
        {
            waiting.push(line.into());
            return Ok(None);
        }
        let Some(command) = command.filter(|command| *command != Command::Look(Look::Frame)) else {
            return Ok(None);
        };
        if self.must_hold(&command) {
            self.editing.held.push(Held::Line(line.into()));
            return Ok(None);
        }
        if command.is_repeatable() {
            self.repeated = Some(line.into());
        }
        let from = self.session.timeline.position();
        let output = self.perform(command)?;
        self.glide_from(from);
        let request = output.request;
        match output.lines.len() {
            // Panning and zooming say nothing, and leave the reason for the stop standing.
            0 => {}
            3.. => self.mode = Mode::Overlay(Overlay::new(line.trim(), output.lines, output.rigid)),
            _ => self.show(output),
        }
        Ok(request)
    }

    pub(crate) fn show(&mut self, output: Output) {
        self.message = Message { text: output.lines.join("\n"), tone: output.tone };
    }

    /// Runs a command line for a script, where nothing takes time: play goes on to its end at once.
    pub fn execute(&mut self, line: &str) -> Result<Output> {
        let Some(command) = debugger::parse(line)? else { return Ok(Output::default()) };
        let moves = matches!(&command, Command::Control(control) if control.moves());
        let mut output = self.perform(command)?;
        while let Some(task) = self.editing.task.take() {
            output = self.conclude(task(Arc::default()))?;
        }
        if std::mem::take(&mut self.playing) {
            return self.execute("continue");
        }
        if moves {
            self.show(Output { lines: output.lines.clone(), ..output });
            let timeline = &self.session.timeline;
            output.lines.extend(
                timeline
                    .fault()
                    .map(|fault| describe::fault_stack(timeline.run(), fault))
                    .unwrap_or_default(),
            );
            output.lines.extend(self.session.displayed());
        }
        Ok(output)
    }

    fn perform(&mut self, command: Command) -> Result<Output> {
        match command {
            Command::Control(control) => {
                let moves = control.moves();
                self.playing &= !moves;
                let reply = self.session.execute(control);
                self.was_interrupted = reply.is_err()
                    && self.session.interrupt.load(std::sync::atomic::Ordering::Relaxed);
                Ok(self.take_reply(reply?, moves))
            }
            Command::Look(look) => self.look(look),
            Command::Help(None) => Ok(Output::table(help::overview(self.theme))),
            Command::Help(Some(word)) if word == "edit" => Ok(Output::table(help::editing())),
            Command::Help(Some(word)) => match Name::find(&word) {
                Some(entry) => {
                    let [words, drawing] = view::illustrate(entry, self.theme)?;
                    let words =
                        words.iter().map(|line| self.theme.spell(line)).chain([String::new()]);
                    Ok(Output {
                        rigid: drawing.len(),
                        ..words.chain(drawing).collect::<Vec<_>>().into()
                    })
                }
                None => help::command(&word).map(Output::from),
            },
            Command::SaveBreakpoints(path) => {
                Ok(vec![self.session.save_breakpoints(&path)?].into())
            }
            Command::Source(_) => unreachable!("a script is expanded before it is run"),
            Command::Edit(edit) => self.edit(&edit),
            Command::Offer(points, chosen) => self.offer(points, chosen),
            Command::Solve(timeout) => self.solve(timeout),
            Command::Recover(is_wanted) => self.recover(is_wanted),
            Command::Forced(command) => self.part_with(*command, true),
            Command::Save(_) | Command::Reload | Command::Quit => self.part_with(command, false),
        }
    }

    pub(crate) fn take_reply(&mut self, reply: debugger::Reply, moves: bool) -> Output {
        self.refresh(reply.stop);
        let timeline = &self.session.timeline;
        let has_failed = moves && timeline.is_at_end() && !timeline.run().is_ok();
        let tone = if has_failed {
            Tone::Bad
        } else if reply.halts {
            Tone::Notable
        } else {
            Tone::Plain
        };
        Output {
            tone,
            rigid: if reply.is_a_table { reply.lines.len() } else { 0 },
            ..reply.lines.into()
        }
    }
}
