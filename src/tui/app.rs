//! The state of the debugger, and the screen that shows it. It takes no clock and no terminal.

use std::sync::Arc;
use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect, Size};

use super::pointer::Pointer;
use super::prompt::Prompt;
use super::questions::Question;
use crate::debugger::{Session, Stop, Way, describe};
use crate::error::{Error, ErrorKind, Result};
use crate::grid::Node;
use crate::model::{self, SpanId};
use crate::plan::Run;
use crate::text::count;
use crate::view::{self, Director, Footer, Message, Overlay, Scene, Screen, Theme, Tone};
use crate::workspace::editing::Editing;

/// At higher speeds, play takes several half-rounds to a frame, which spares a slow link.
const MAX_FRAMES_A_SECOND: u32 = 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Normal,
    Prompt,
    Cursor(Node),
    Overlay(Overlay),
    Question(&'static Question),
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

pub(crate) struct App {
    pub session: Session,
    pub(crate) title: String,
    pub(crate) theme: Theme,
    pub(crate) size: Size,
    pub(crate) director: Director,
    pub(crate) mode: Mode,
    pub(crate) prompt: Prompt,
    pub(crate) message: Message,
    pub(crate) playing: bool,
    pub(crate) mouse: bool,
    /// The rounds so far, while a plan is being made.
    pub(crate) planning: Option<usize>,
    /// The commands that wait for the first plan, while it is being made.
    pub(crate) waiting: Option<Vec<String>>,
    /// Whether a Ctrl-C that is still to arrive has already ended a command.
    pub(crate) was_interrupted: bool,
    pub(crate) speed: u32,
    pub(crate) ids: bool,
    /// Whether moves are shown under way, and if they are now, the shares of them still to show.
    pub(crate) glides: bool,
    pub(crate) gliding: Vec<f64>,
    /// What Enter does again, and the count typed before a key.
    pub(crate) repeated: Option<String>,
    pub(crate) count: Option<usize>,
    /// What `--watch` looks at, in words.
    pub(crate) watching: Option<String>,
    pub editing: Editing,
    /// The state of the edit mode, while that is on.
    pub(crate) pointer: Option<Pointer>,
    scene: Scene,
    phases: Vec<SpanId>,
}

impl App {
    pub fn new(run: Run, title: String, theme: Theme, size: Size) -> App {
        let session = Session::new(Arc::new(run));
        let director = Director::new(&session, size);
        let mut app = App {
            scene: Scene::new(&session, &director, None),
            director,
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
            glides: true,
            repeated: None,
            count: None,
            gliding: Vec::new(),
            watching: None,
            editing: Editing::default(),
            pointer: None,
        };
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
        let log = if run.log.is_some() { "\n`log` shows what the planner printed" } else { "" };
        let watching = self.watching.as_ref().map_or(String::new(), |what| format!("\n{what}"));
        self.message = Message { text: format!("{prefix}{text}{watching}{log}"), tone };
    }

    /// Takes the outcome of planning. After an error the last good run stays.
    pub fn receive(&mut self, planned: Result<Run>) -> Option<Request> {
        self.planning = None;
        if let (Err(error), Some(_)) = (&planned, &self.waiting) {
            // The commands go on waiting for a first plan.
            self.complain(error, "there is no plan yet: ");
            self.message
                .text
                .insert_str(0, &format!("{}\n", self.watching.as_deref().unwrap_or("")));
            return None;
        }
        let waiting = self.waiting.take();
        match planned {
            Ok(run) if run.stopped && waiting.is_none() => self.complain(
                &Error::of(ErrorKind::Interrupted, "planning was interrupted"),
                "kept the last good run: ",
            ),
            Ok(run) => {
                self.title = run.name.clone().unwrap_or(std::mem::take(&mut self.title));
                self.editing.restart();
                self.show_run(run, if waiting.is_some() { Stop::Jump } else { Stop::Step });
                self.greet(if waiting.is_some() { "" } else { "reloaded; " });
            }
            Err(error) => self.complain(&error, "kept the last good run: "),
        }
        self.submit_all(waiting.unwrap_or_default()).or_else(|| self.release_held())
    }

    /// Goes on with another run, where the last one was.
    pub(crate) fn show_run(&mut self, run: Run, stop: Stop) {
        self.session.replace_run(Arc::new(run));
        self.phases = view::phases(self.session.timeline.spans());
        self.director.restart(&self.session.timeline, self.director.held());
        self.scene.forget_run();
        self.refresh(Some(stop));
    }

    pub(crate) fn complain(&mut self, error: &Error, prefix: &str) {
        self.message = Message { text: format!("{prefix}{}", error.one_line()), tone: Tone::Bad };
    }

    pub(crate) fn pane(&self) -> Rect {
        self.director.pane(self.size)
    }

    pub fn resize(&mut self, size: Size) {
        self.size = size;
        self.refresh(Some(Stop::Jump));
    }

    pub(crate) fn refresh(&mut self, stop: Option<Stop>) {
        if self.pointer.is_some() {
            return self.refresh_bench();
        }
        stop.into_iter().for_each(|stop| self.director.track(&self.session, stop, self.size));
        self.scene = Scene::new(&self.session, &self.director, Some(&self.scene));
    }

    /// Starts a glide, if the one thing that has happened since a position is one round's moves.
    pub(crate) fn glide_from(&mut self, from: model::Position) {
        let to = self.session.timeline.position();
        let has_room = self.glides
            && self.pointer.is_none()
            && self.scene.can_glide(&self.session, &self.director);
        self.gliding = match to.halves() as isize - from.halves() as isize {
            1 | 2 if has_room && !to.is_half() => vec![0.75, 0.5, 0.25],
            -1 if has_room && to.is_half() => vec![0.25, 0.5, 0.75],
            _ => Vec::new(),
        };
    }

    /// How long a frame of play lasts.
    pub(crate) fn tick_length(&self) -> Duration {
        Duration::from_secs(self.halves_a_tick().into()) / self.speed
    }

    fn halves_a_tick(&self) -> u32 {
        self.speed.div_ceil(MAX_FRAMES_A_SECOND)
    }

    pub(crate) fn tick(&mut self) {
        if self.playing {
            let from = self.session.timeline.position();
            let reply = self.session.advance(Way::Forwards, self.halves_a_tick() as usize);
            self.playing = !reply.halts;
            let output = self.take_reply(reply, true);
            self.show(output);
            self.glide_from(from);
        }
    }

    /// Returns where the terminal's cursor belongs.
    pub(crate) fn draw(&self, glide: Option<f64>, buffer: &mut Buffer) -> Option<Position> {
        let planning =
            self.planning.map(|rounds| format!("planning: {} so far", count(rounds, "round")));
        let planning = planning.or(self.editing.activity.clone());
        let title = format!("{}{}", if self.editing.is_unsaved() { "*" } else { "" }, self.title);
        let screen = Screen {
            title: &title,
            session: &self.session,
            director: &self.director,
            scene: &self.scene,
            phases: &self.phases,
            glide,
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
        match &self.pointer {
            Some(pointer) => screen.draw_bench(&pointer.bench, &pointer.panel(), buffer),
            None => screen.draw(buffer),
        }
    }

    pub fn frame(&self) -> Buffer {
        let mut buffer = Buffer::empty(Rect::new(0, 0, self.size.width, self.size.height));
        self.draw(None, &mut buffer);
        buffer
    }
}
