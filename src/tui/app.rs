//! The screen's own state, and how it shows the workspace's answers. It takes no clock and no terminal.

use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::{self, Size};

use super::key::Key;
use super::prompt::Prompt;
use super::questions::{self, Question};
use crate::debugger::Line;
use crate::error::{Error, ErrorKind};
use crate::model::Position;
use crate::view::{Footer, Message, Overlay, Tone};
use crate::workspace::edit_keys::KeyAction;
use crate::workspace::{Answer, Covering, Request, Workspace, keys};

/// At higher speeds, play takes several half-rounds to a frame, which spares a slow link.
const MAX_FRAMES_A_SECOND: u32 = 20;

#[derive(Debug, Default, PartialEq, Eq)]
pub(super) enum Mode {
    #[default]
    Normal,
    Prompt,
    Overlay(Overlay),
    Question(&'static Question),
}

/// What only the event loop can do.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Demand {
    Quit,
    Fail(Error),
    Suspend,
    Repaint,
}

/// What earlier keys mean for the next one.
#[derive(Default)]
pub(super) struct KeyMemory {
    /// What Enter does again.
    pub repeated: Option<String>,
    pub count: Option<usize>,
    /// An edit key that waits for a direction.
    pub pending: Option<KeyAction>,
    /// The latest `offer`, which a digit takes up.
    pub offered: Option<String>,
    /// Edit keys that wait for slow work, since what they mean depends on the state that they find.
    pub typed_ahead: Vec<Key>,
    /// Whether a Ctrl-C that is still to arrive has already ended a command.
    pub was_interrupted: bool,
    pub was_recovery_offered: bool,
}

pub(super) struct App {
    pub workspace: Workspace,
    pub mode: Mode,
    pub prompt: Prompt,
    pub memory: KeyMemory,
    pub demand: Option<Demand>,
    /// While moves are shown under way: the shares of them that are still to show, the next last.
    pub gliding: Vec<f64>,
}

impl App {
    pub fn new(workspace: Workspace) -> App {
        let (mode, prompt, memory, demand, gliding) = Default::default();
        App { workspace, mode, prompt, memory, demand, gliding }
    }

    pub fn submit(&mut self, line: &str) {
        self.workspace.submit(Line::typed(line));
        self.show_answers();
    }

    pub fn submit_all(&mut self, lines: impl IntoIterator<Item = impl Into<String>>) {
        self.workspace.submit_all(lines);
        self.show_answers();
    }

    /// Lets the workspace go on for as long as it can.
    pub fn show_answers(&mut self) {
        while self.demand.is_none() {
            let from = self.position();
            let Some(answer) = self.workspace.advance() else { return };
            if answer.line.is_some() {
                self.glide_from(from);
            }
            self.show(answer);
        }
    }

    fn show(&mut self, Answer { line, output }: Answer) {
        let line = line.map_or(String::new(), |line| line.text);
        let output = match output {
            Ok(output) => output,
            Err(error) => {
                self.memory.was_interrupted = error.kind() == ErrorKind::Interrupted
                    && self.workspace.session.interrupt.load(Relaxed);
                return self.workspace.viewer.say(Tone::Bad, error.one_line());
            }
        };
        match output.request.clone() {
            Some(Request::Quit) => self.demand = Some(Demand::Quit),
            Some(Request::Fail(error)) => self.demand = Some(Demand::Fail(error)),
            Some(Request::AskBeforeQuitting) => self.ask(&questions::QUIT),
            Some(Request::AskBeforeReloading) => self.ask(&questions::RELOAD),
            None if output.lines.is_empty() => {}
            None if output.lines.len() <= 2 => self.workspace.viewer.message = output.message(),
            None => {
                self.mode = Mode::Overlay(Overlay::new(line.trim(), output.lines, output.rigid))
            }
        }
        if keys::is_repeatable(&line) {
            self.memory.repeated = Some(line);
        }
    }

    pub fn ask(&mut self, question: &'static Question) {
        self.mode = Mode::Question(question);
        self.workspace.viewer.is_playing = false;
    }

    pub fn say(&mut self, text: impl Into<String>) {
        self.workspace.viewer.say(Tone::Plain, text);
    }

    /// Opens the prompt with the start of a command in it.
    pub fn begin_line(&mut self, start: &str) {
        (self.mode, self.prompt.before) = (Mode::Prompt, start.into());
    }

    /// Saves, or asks for a name.
    pub fn save_and_then(&mut self, lines: &[&str]) {
        match self.workspace.file() {
            Some(_) => self.submit_all(["save"].iter().chain(lines).copied()),
            None => self.begin_line("save "),
        }
    }

    pub fn position(&self) -> Position {
        self.workspace.session.timeline.position()
    }

    pub fn resize(&mut self, size: Size) {
        let Workspace { viewer, session, .. } = &mut self.workspace;
        viewer.window.size = size;
        viewer.refresh(session, None);
    }

    /// Starts a glide, if the one thing that has happened since a position is one round's moves.
    fn glide_from(&mut self, from: Position) {
        let Workspace { viewer, session, .. } = &self.workspace;
        let to = session.timeline.position();
        let can_glide = to != from && viewer.can_glide(session);
        self.gliding = match to.halves() as isize - from.halves() as isize {
            1 | 2 if can_glide && !to.is_half() => vec![0.75, 0.5, 0.25],
            -1 if can_glide && to.is_half() => vec![0.25, 0.5, 0.75],
            _ => Vec::new(),
        };
    }

    fn halves_a_tick(&self) -> u32 {
        self.workspace.viewer.speed.div_ceil(MAX_FRAMES_A_SECOND)
    }

    /// How long a frame of play lasts.
    pub fn tick_length(&self) -> Duration {
        Duration::from_secs(self.halves_a_tick().into()) / self.workspace.viewer.speed
    }

    pub fn tick(&mut self) {
        if self.workspace.viewer.is_playing {
            let from = self.position();
            self.workspace.play(self.halves_a_tick() as usize);
            self.glide_from(from);
        }
    }

    /// Returns where the terminal's cursor belongs.
    pub fn draw(&self, glide: Option<f64>, buffer: &mut Buffer) -> Option<layout::Position> {
        let mut covering = Covering { glide, ..Covering::default() };
        match &self.mode {
            Mode::Normal => {}
            Mode::Prompt => {
                covering.footer = Some(Footer::Prompt(&self.prompt.before, &self.prompt.after))
            }
            Mode::Overlay(overlay) => {
                let scroll = self.workspace.viewer.window.theme.pick("↑↓", "Up/Down");
                let hints = vec![(scroll, "scroll"), ("Space", "page"), ("q", "close")];
                (covering.overlay, covering.footer) = (Some(overlay), Some(Footer::Hints(hints)));
            }
            Mode::Question(question) => {
                covering.message =
                    Some(Message { text: question.text.into(), tone: Tone::Notable });
                covering.footer = Some(Footer::Hints(question.hints()));
            }
        }
        self.workspace.draw(covering, buffer)
    }
}
