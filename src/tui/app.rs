//! The state of the debugger, and what each command does to it. It takes no clock and no terminal.

use std::sync::Arc;
use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect, Size};

use super::help;
use super::prompt::Prompt;
use crate::debugger::{self, Command, Look, Session, Stop, Way, describe};
use crate::error::{Error, ErrorKind, Result};
use crate::grid::{Node, Region};
use crate::model::SpanId;
use crate::plan::Run;
use crate::text::count;
use crate::view::{self, Camera, Footer, Marks, Message, Overlay, Screen, Theme, Tone};

/// At higher speeds, play takes several half-rounds to a frame, which spares a slow link.
const MAX_FRAMES_A_SECOND: u32 = 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Mode {
    Normal,
    Prompt,
    Cursor(Node),
    Overlay(Overlay),
}

/// What only the surroundings can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Request {
    Quit,
    Reload,
    StopPlanning,
    Suspend,
    Repaint,
}

/// What a command has to say, and to ask for.
#[derive(Debug, Default)]
pub(crate) struct Output {
    pub lines: Vec<String>,
    pub request: Option<Request>,
    tone: Tone,
}

impl From<Vec<String>> for Output {
    fn from(lines: Vec<String>) -> Output {
        Output { lines, ..Output::default() }
    }
}

pub(crate) struct App {
    pub session: Session,
    pub(super) title: String,
    pub(super) theme: Theme,
    pub(super) size: Size,
    pub(super) camera: Camera,
    pub(super) mode: Mode,
    pub(super) prompt: Prompt,
    pub(super) message: Message,
    pub(super) playing: bool,
    pub(super) mouse: bool,
    /// The rounds so far, while a plan is being made.
    pub(super) planning: Option<usize>,
    /// The commands that wait for the first plan, while it is being made.
    pub(super) waiting: Option<Vec<String>>,
    /// Whether a Ctrl-C that is still to arrive has already ended a command.
    pub(super) was_interrupted: bool,
    speed: u32,
    ids: bool,
    // Worked out after each command, so that drawing costs only what is visible.
    marks: Marks,
    whole: Region,
    phases: Vec<SpanId>,
}

impl App {
    pub fn new(run: Run, title: String, theme: Theme, size: Size) -> App {
        let session = Session::new(Arc::new(run));
        let mut app = App {
            camera: Camera::new(&session, view::grid_area(size).as_size()),
            whole: session.timeline.structure().region(),
            phases: view::phases(session.timeline.spans()),
            session,
            title,
            theme,
            size,
            mode: Mode::Normal,
            prompt: Prompt::default(),
            message: Message::default(),
            playing: false,
            mouse: false,
            planning: None,
            waiting: None,
            was_interrupted: false,
            speed: 4,
            ids: false,
            marks: Marks::default(),
        };
        app.refresh(None);
        app.greet("");
        app
    }

    /// Says at once how the run ends, and how to get to a fault.
    fn greet(&mut self, prefix: &str) {
        let (timeline, run) = (&self.session.timeline, self.session.timeline.run());
        let (text, tone) = match run.fault() {
            Some(fault) if timeline.is_at_end() => (fault.to_string(), Tone::Bad),
            Some(fault) => {
                let span = fault.culprit().map_or(String::new(), |name| format!(" in {name}"));
                (
                    format!(
                        "Round {} fails{span}: {}. Press ! to go there.",
                        fault.round(),
                        fault.kind()
                    ),
                    Tone::Bad,
                )
            }
            None if run.has_failed() && !timeline.is_at_end() => {
                (format!("{run}. Press ! to go there."), Tone::Bad)
            }
            None => (describe::summary(run), if run.is_ok() { Tone::Plain } else { Tone::Bad }),
        };
        self.message = Message { text: format!("{prefix}{text}"), tone };
    }

    /// Takes the outcome of planning. After an error the last good run stays.
    pub fn receive(&mut self, planned: Result<Run>) -> Option<Request> {
        self.planning = None;
        let waiting = self.waiting.take();
        match planned {
            Ok(run) if run.stopped && waiting.is_none() => self.complain(
                &Error::of(ErrorKind::Interrupted, "planning was interrupted"),
                "kept the last good run: ",
            ),
            Ok(run) => {
                self.title = run.name.clone().unwrap_or(std::mem::take(&mut self.title));
                self.session.replace_run(Arc::new(run));
                self.phases = view::phases(self.session.timeline.spans());
                self.refresh(Some(if waiting.is_some() { Stop::Jump } else { Stop::Step }));
                self.greet(if waiting.is_some() { "" } else { "reloaded; " });
            }
            Err(error) => self.complain(&error, "kept the last good run: "),
        }
        self.submit_all(waiting.unwrap_or_default())
    }

    /// Runs commands up to the first that cannot be used, whose error then stays on the screen.
    pub(super) fn submit_all(&mut self, lines: Vec<String>) -> Option<Request> {
        lines.iter().map_while(|line| self.try_submit(line).ok()).flatten().last()
    }

    fn complain(&mut self, error: &Error, prefix: &str) {
        self.message = Message { text: format!("{prefix}{}", error.one_line()), tone: Tone::Bad };
    }

    pub(super) fn pane(&self) -> Rect {
        view::grid_area(self.size)
    }

    pub fn resize(&mut self, size: Size) {
        self.size = size;
        self.camera.track(&self.session, Stop::Jump, self.pane().as_size());
    }

    pub(super) fn refresh(&mut self, stop: Option<Stop>) {
        let session = &self.session;
        self.marks = Marks::new(&session.timeline, session.selected_span(), session.amoebot);
        self.whole = session.timeline.structure().region();
        stop.into_iter().for_each(|stop| {
            self.camera.track(session, stop, view::grid_area(self.size).as_size())
        });
    }

    /// Runs a command line, and shows its answer on the screen.
    pub fn submit(&mut self, line: &str) -> Option<Request> {
        self.try_submit(line).ok()?
    }

    fn try_submit(&mut self, line: &str) -> Result<Option<Request>> {
        let command = debugger::parse(line).inspect_err(|error| self.complain(error, ""))?;
        if let (Some(Command::Control(_) | Command::Look(Look::Play(_))), Some(waiting)) =
            (&command, &mut self.waiting)
        {
            waiting.push(line.into());
            return Ok(None);
        }
        let Some(command) = command.filter(|command| *command != Command::Look(Look::Frame)) else {
            return Ok(None);
        };
        let output = self.perform(command).inspect_err(|error| self.complain(error, ""))?;
        let request = output.request;
        match output.lines.len() {
            // Panning and zooming say nothing, and leave the reason for the stop standing.
            0 => {}
            3.. => self.mode = Mode::Overlay(Overlay::new(line.trim(), output.lines)),
            _ => self.show(output),
        }
        Ok(request)
    }

    fn show(&mut self, output: Output) {
        self.message = Message { text: output.lines.join("\n"), tone: output.tone };
    }

    /// Runs a command line for a script, where nothing takes time: play goes on to its end at once.
    pub fn execute(&mut self, line: &str) -> Result<Output> {
        let Some(command) = debugger::parse(line)? else { return Ok(Output::default()) };
        let moves = matches!(&command, Command::Control(control) if control.moves());
        let mut output = self.perform(command)?;
        if std::mem::take(&mut self.playing) {
            return self.execute("continue");
        }
        if moves {
            self.show(Output { lines: output.lines.clone(), request: None, tone: output.tone });
            let timeline = &self.session.timeline;
            output.lines.extend(
                timeline
                    .fault()
                    .map(|fault| describe::fault_stack(timeline.run(), fault))
                    .unwrap_or_default(),
            );
        }
        Ok(output)
    }

    fn perform(&mut self, command: Command) -> Result<Output> {
        let asking = |request| Ok(Output { request: Some(request), ..Output::default() });
        match command {
            Command::Control(control) => {
                let moves = control.moves();
                self.playing &= !moves;
                let reply = self.session.execute(control);
                self.was_interrupted = reply.is_err()
                    && self.session.interrupt.load(std::sync::atomic::Ordering::Relaxed);
                Ok(self.take_reply(reply?, moves))
            }
            Command::Look(look) => Ok(self.look(look).into()),
            Command::Help(None) => Ok(help::overview().into()),
            Command::Help(Some(word)) => {
                debugger::find(&word).map(|spec| help::command(spec).into())
            }
            Command::Reload => asking(Request::Reload),
            Command::Quit => asking(Request::Quit),
        }
    }

    fn take_reply(&mut self, reply: debugger::Reply, moves: bool) -> Output {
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
        Output { lines: reply.lines, request: None, tone }
    }

    fn look(&mut self, look: Look) -> Vec<String> {
        let (pane, state) = (self.pane().as_size(), |what: &str, on: bool| {
            vec![format!("{what} {}", if on { "on" } else { "off" })]
        });
        match look {
            Look::Play(switch) => {
                return vec![
                    if switch.apply(&mut self.playing) { "playing" } else { "paused" }.into(),
                ];
            }
            Look::Speed(speed) => self.speed = speed,
            Look::Faster(faster) => {
                self.speed =
                    if faster { (self.speed * 2).min(512) } else { (self.speed / 2).max(1) }
            }
            Look::Zoom(zoom) => self.camera.zoom(zoom, &self.session, pane),
            Look::Pan(right, up) => self.camera.pan(right, up, pane),
            Look::Follow(switch) => {
                let on = switch.apply(&mut self.camera.follow);
                self.refresh(on.then_some(Stop::Step));
                return state("follow", on);
            }
            Look::Ids(switch) => return state("ids at full detail", switch.apply(&mut self.ids)),
            Look::Mouse(switch) => return state("mouse", switch.apply(&mut self.mouse)),
            Look::Cursor => self.begin_cursor(),
            Look::Legend => return help::legend(),
            Look::Frame => return view::to_text(&self.frame()).lines().map(Into::into).collect(),
        }
        match look {
            Look::Speed(_) | Look::Faster(_) => {
                vec![format!("{} a second", count(self.speed as usize, "half-round"))]
            }
            _ => Vec::new(),
        }
    }

    /// How long a frame of play lasts.
    pub(super) fn tick_length(&self) -> Duration {
        Duration::from_secs(self.halves_a_tick().into()) / self.speed
    }

    fn halves_a_tick(&self) -> u32 {
        self.speed.div_ceil(MAX_FRAMES_A_SECOND)
    }

    pub(super) fn tick(&mut self) {
        if self.playing {
            let reply = self.session.advance(Way::Forwards, self.halves_a_tick() as usize);
            self.playing = !reply.halts;
            let output = self.take_reply(reply, true);
            self.show(output);
        }
    }

    /// Returns where the terminal's cursor belongs.
    pub(super) fn draw(&self, buffer: &mut Buffer) -> Option<Position> {
        let planning =
            self.planning.map(|rounds| format!("planning: {} so far", count(rounds, "round")));
        let screen = Screen {
            title: &self.title,
            session: &self.session,
            marks: &self.marks,
            phases: &self.phases,
            whole: self.whole,
            camera: self.camera,
            theme: self.theme,
            ids: self.ids,
            cursor: if let Mode::Cursor(node) = self.mode { Some(node) } else { None },
            activity: planning,
            has_plan: self.waiting.is_none(),
            message: &self.message,
            footer: if self.mode == Mode::Prompt {
                Footer::Prompt(&self.prompt.before, &self.prompt.after)
            } else {
                Footer::Hints(self.hints())
            },
            overlay: if let Mode::Overlay(overlay) = &self.mode { Some(overlay) } else { None },
        };
        screen.draw(buffer)
    }

    pub fn frame(&self) -> Buffer {
        let mut buffer = Buffer::empty(Rect::new(0, 0, self.size.width, self.size.height));
        self.draw(&mut buffer);
        buffer
    }
}
