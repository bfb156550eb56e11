//! The debugger's loop: it handles all events that wait, and then draws once.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use crossterm::event;

use super::app::{App, Demand};
use super::events::{Event, Events, lost_terminal};
use super::terminal::{self, Terminal};
use super::{history, picker};
use crate::error::Result;
use crate::job::{Job, Recipe};
use crate::plan::Unfit;
use crate::view::Theme;
use crate::workspace::{Window, Work, Workspace};

/// A plan that is ready this soon opens without a frame of progress before it.
const PATIENCE: Duration = Duration::from_millis(100);
/// How long an in-between frame is shown, unless a key comes first.
const GLIDE_FRAME: Duration = Duration::from_millis(55);
const PROGRESS_EVERY: Duration = Duration::from_millis(250);

/// How the debugger is to start.
pub(crate) struct Launch {
    pub theme: Theme,
    pub commands: Vec<String>,
    /// If it is to watch: what, besides the job's own files.
    pub watch: Option<Vec<PathBuf>>,
    pub mouse: bool,
    pub edit: bool,
}

/// Opens the debugger on a job. The file is read before the screen is taken.
pub(crate) fn debug(job: &Job, launch: Launch) -> Result<()> {
    EventLoop::start(job, launch, Events::new(), None)
}

/// Lets the user pick an example, and opens it with the recipe.
pub(crate) fn pick(recipe: Recipe, launch: Launch) -> Result<()> {
    let events = Events::new();
    let mut terminal = events.take_terminal()?;
    let Some(example) = picker::pick(&events, &mut terminal, launch.theme)? else { return Ok(()) };
    EventLoop::start(&Job { input: example.input(), recipe }, launch, events, Some(terminal))
}

struct EventLoop {
    app: App,
    events: Events,
    terminal: Terminal,
    /// When the next frame of play is due, and the next of a glide.
    next_tick: Option<Instant>,
    next_glide: Option<Instant>,
    last_step: Option<Instant>,
}

impl EventLoop {
    fn start(job: &Job, launch: Launch, events: Events, terminal: Option<Terminal>) -> Result<()> {
        let window = Window { theme: launch.theme, size: terminal::size() };
        let unfit = if launch.edit { Unfit::IsAFault } else { Unfit::IsAnError };
        let mut app =
            App::new(Workspace::open(job, unfit, launch.watch.as_deref(), window, events.wake())?);
        app.workspace.session.interrupt = events.interrupt.clone();
        app.workspace.viewer.has_mouse = launch.mouse;
        app.prompt.history = history::load();
        if launch.edit {
            app.submit("edit on");
        }
        app.submit_all(launch.commands);

        // A plan that fails at once is reported without the screen.
        let early = events.next(Some(Instant::now() + PATIENCE));
        app.catch_up();
        if let Some(Demand::Fail(error)) = app.demand {
            return Err(error);
        }
        let terminal = terminal.map_or_else(|| events.take_terminal(), Ok)?;
        EventLoop { app, events, terminal, next_tick: None, next_glide: None, last_step: None }
            .run(early)
    }

    fn run(mut self, mut events: Vec<Event>) -> Result<()> {
        loop {
            let from = self.app.position();
            let happenings = events.iter().filter(|event| !matches!(event, Event::Reply)).count();
            let mut waiting = events.into_iter();
            loop {
                match self.app.demand.take() {
                    Some(Demand::Quit) => {
                        self.events.drain_replies(&mut self.terminal);
                        return self.app.workspace.crash.take().map_or(Ok(()), Err);
                    }
                    Some(Demand::Fail(error)) => return Err(error),
                    Some(Demand::Suspend) => self.suspend()?,
                    Some(Demand::Repaint) => self.repaint()?,
                    None => {}
                }
                let Some(event) = waiting.next() else { break };
                self.handle(event)?;
            }
            self.play();
            if self.app.position() != from {
                self.ration_glide(happenings);
            }
            let deadline = self.draw()?;
            events = self.events.next(deadline);
        }
    }

    fn handle(&mut self, event: Event) -> Result<()> {
        // Whatever happens ends a glide.
        if !matches!(event, Event::Reply) {
            (self.app.gliding, self.next_glide) = (Vec::new(), None);
        }
        match event {
            Event::Reply => self.terminal.link.note_answer(),
            Event::Input(event::Event::Resize(..)) => self.repaint()?,
            Event::Input(event) => {
                let known = self.app.prompt.history.len();
                self.app.handle(event);
                for line in &self.app.prompt.history[known..] {
                    history::add(line);
                }
                self.app.catch_up();
            }
            Event::News => self.app.catch_up(),
            Event::Stopped => self.suspend()?,
            Event::Resumed => self.resume()?,
            Event::InputEnded => self.app.demand = Some(Demand::Quit),
        }
        Ok(())
    }

    fn suspend(&mut self) -> Result<()> {
        self.events.drain_replies(&mut self.terminal);
        if !self.terminal.suspend() {
            self.app.say("there is no shell to suspend to; q quits");
        }
        self.resume()
    }

    fn resume(&mut self) -> Result<()> {
        self.terminal.enter().map_err(lost_terminal)?;
        self.repaint()
    }

    fn repaint(&mut self) -> Result<()> {
        let size = self.terminal.repaint().map_err(lost_terminal)?;
        if size != self.app.workspace.viewer.window.size {
            self.app.resize(size);
        }
        Ok(())
    }

    fn is_playing(&self) -> bool {
        self.app.workspace.viewer.is_playing
    }

    fn play(&mut self) {
        if self.next_tick.take_if(|due| *due <= Instant::now()).is_some() {
            self.app.tick();
        }
        if self.is_playing() {
            self.next_tick.get_or_insert(Instant::now() + self.app.tick_length());
        } else {
            self.next_tick = None;
        }
    }

    /// Keeps as many of a step's in-between frames as there is time and room on the link for. The
    /// step came of some `happenings`, which are several if a key is held.
    fn ration_glide(&mut self, happenings: usize) {
        self.terminal.link.earn();
        let is_repeated = self.last_step.is_some_and(|last| last.elapsed() < GLIDE_FRAME);
        let is_fast = self.is_playing() && self.app.tick_length() < 4 * GLIDE_FRAME;
        self.last_step = Some(Instant::now());
        if happenings > 1 || is_repeated || is_fast {
            self.app.gliding.clear();
        }
        let [first, .., last] = self.app.gliding[..] else { return };
        let cost = self.terminal.cost(|buffer| self.app.draw(Some(0.5), buffer));
        match self.terminal.link.spare_frames(cost) {
            0 => self.app.gliding.clear(),
            1 => self.app.gliding = vec![0.5],
            2 => self.app.gliding = vec![(first + 0.5) / 2.0, (last + 0.5) / 2.0],
            _ => {}
        }
    }

    /// Sends a frame if one is due and the link has room. Returns when to come back. Without such a
    /// deadline nothing is sent, and no time is used, until something happens.
    fn draw(&mut self) -> Result<Option<Instant>> {
        self.next_glide.take_if(|due| *due <= Instant::now());
        let is_playing = self.is_playing();
        let link_is_free_at = self.terminal.link.busy_until(is_playing);
        if link_is_free_at.is_some() {
            self.app.gliding.clear();
        } else if self.next_glide.is_none() {
            let glide = self.app.gliding.pop();
            self.next_glide = glide.map(|_| Instant::now() + GLIDE_FRAME);
            self.terminal.set_mouse(self.app.workspace.viewer.has_mouse).map_err(lost_terminal)?;
            let frame = |buffer: &mut _| self.app.draw(glide, buffer);
            self.terminal.draw(is_playing, frame).map_err(lost_terminal)?;
        }
        let shows_progress = matches!(self.app.workspace.work(), Work::Planning | Work::Searching);
        let next_progress = shows_progress.then(|| Instant::now() + PROGRESS_EVERY);
        Ok([self.next_tick, self.next_glide, next_progress, link_is_free_at]
            .into_iter()
            .flatten()
            .min())
    }
}
