//! The event loop. Threads feed one channel; the loop handles all that waits, and then draws once.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;
use std::time::{Duration, Instant};

use crossterm::event::{self, KeyCode, MouseEventKind};

use super::editing::{Editing, Outcome, Task};
use super::input::Key;
use super::terminal::{self, Terminal};
use super::{App, Request, history, questions};
use crate::error::{Error, ErrorKind, Result};
use crate::job::Job;
use crate::plan::{Builder, Progress, Run, Settings};
use crate::scenario::Scenario;
use crate::view::{Message, Theme, Tone, draw_picker};

/// A plan that is ready this soon opens without a frame of progress before it.
const PATIENCE: Duration = Duration::from_millis(100);
/// How long an in-between frame is shown, unless a key comes first.
const GLIDE_FRAME: Duration = Duration::from_millis(55);
const PROGRESS_EVERY: Duration = Duration::from_millis(250);
const WATCH_EVERY: Duration = Duration::from_millis(200);

enum Event {
    Input(event::Event),
    /// The outcome of the planning that had this `Progress`.
    Planned(Arc<Progress>, Box<Result<Run>>),
    /// Likewise that of a task.
    Done(Arc<Progress>, Outcome),
    FileChanged,
    Asked(Request),
    Resumed,
    InputEnded,
}

/// How the debugger is to start.
pub(crate) struct Launch {
    pub theme: Theme,
    pub commands: Vec<String>,
    pub watch: bool,
    pub mouse: bool,
    pub edit: bool,
}

struct Events {
    sender: Sender<Event>,
    receiver: Receiver<Event>,
    /// Set as soon as Ctrl-C is read, however busy the loop is.
    interrupt: Arc<AtomicBool>,
}

fn lost_terminal(error: io::Error) -> Error {
    Error::of(ErrorKind::Io, format!("the terminal cannot be used: {error}"))
        .cure("use --batch, which needs none")
}

impl Events {
    fn new() -> Events {
        let (sender, receiver) = channel();
        Events { sender, receiver, interrupt: Arc::default() }
    }

    fn take_terminal(&self) -> Result<Terminal> {
        let terminal = Terminal::take().map_err(lost_terminal)?;
        let (sender, interrupt) = (self.sender.clone(), self.interrupt.clone());
        thread::spawn(move || {
            while let Ok(event) = event::read() {
                match event {
                    event::Event::Key(key) if Key::of(key) == Some(Key::Ctrl('c')) => {
                        interrupt.store(true, Relaxed)
                    }
                    event::Event::Mouse(mouse) if mouse.kind == MouseEventKind::Moved => continue,
                    _ => {}
                }
                sender.send(Event::Input(event)).ok()?;
            }
            sender.send(Event::InputEnded).ok()
        });
        #[cfg(unix)]
        {
            use signal_hook::consts::{SIGCONT, SIGTSTP};
            let mut signals =
                signal_hook::iterator::Signals::new([SIGTSTP, SIGCONT]).map_err(lost_terminal)?;
            let sender = self.sender.clone();
            let event = |signal| {
                if signal == SIGCONT { Event::Resumed } else { Event::Asked(Request::Suspend) }
            };
            thread::spawn(move || {
                signals.forever().try_for_each(|signal| sender.send(event(signal)).ok())
            });
        }
        Ok(terminal)
    }

    fn plan(&self, job: &Job, loaded: Option<Scenario>) -> Arc<Progress> {
        let (job, sender, progress) =
            (job.clone(), self.sender.clone(), Arc::<Progress>::default());
        let settings = Settings { progress: progress.clone(), ..Settings::default() };
        thread::spawn(move || {
            let progress = settings.progress.clone();
            let run = loaded
                .map_or_else(|| job.load(), Ok)
                .and_then(|scenario| job.plan(scenario, settings));
            sender.send(Event::Planned(progress, Box::new(run))).ok()
        });
        progress
    }

    fn start(&self, task: Task) -> Arc<Progress> {
        let (sender, progress) = (self.sender.clone(), Arc::<Progress>::default());
        let own = progress.clone();
        thread::spawn(move || sender.send(Event::Done(own.clone(), task(own))).ok());
        progress
    }

    /// Polling also sees editors that replace the file, and works on network drives.
    fn watch(&self, files: Vec<PathBuf>) {
        let sender = self.sender.clone();
        let stamp =
            |path: &PathBuf| path.metadata().ok().map(|about| (about.modified().ok(), about.len()));
        let stamps = move || files.iter().map(stamp).collect::<Vec<_>>();
        let mut known = stamps();
        thread::spawn(move || -> Option<()> {
            loop {
                thread::sleep(WATCH_EVERY);
                if std::mem::replace(&mut known, stamps()) != known {
                    sender.send(Event::FileChanged).ok()?;
                }
            }
        });
    }

    /// Waits for an event, at most until the deadline, and returns it with all others that wait.
    fn next(&self, deadline: Option<Instant>) -> Vec<Event> {
        let first = match deadline {
            Some(deadline) => {
                self.receiver.recv_timeout(deadline.saturating_duration_since(Instant::now())).ok()
            }
            None => self.receiver.recv().ok(),
        };
        first.into_iter().chain(self.receiver.try_iter()).collect()
    }
}

/// Opens the debugger on a job. The file is read before the screen is taken.
pub(crate) fn debug(job: &Job, launch: Launch) -> Result<()> {
    Debugging::start(job, launch, Events::new(), None)
}

/// Lets the user pick one of `examples`, by name and description, and opens the job for it.
pub(crate) fn pick(
    examples: &[(&str, &str)],
    job: impl FnOnce(&str) -> Result<Job>,
    launch: Launch,
) -> Result<()> {
    let (events, mut chosen) = (Events::new(), 0usize);
    let mut terminal = events.take_terminal()?;
    loop {
        let draw = |buffer: &mut _| {
            draw_picker(examples, chosen, launch.theme, buffer);
            None
        };
        terminal.draw(draw).map_err(lost_terminal)?;
        let mut waiting = events.receiver.recv().ok();
        while let Some(event) = waiting {
            let key =
                if let Event::Input(event::Event::Key(key)) = event { Key::of(key) } else { None };
            match (key, event) {
                (Some(Key::Plain(KeyCode::Down | KeyCode::Char('j'))), _) => {
                    chosen = (chosen + 1).min(examples.len() - 1)
                }
                (Some(Key::Plain(KeyCode::Up | KeyCode::Char('k'))), _) => {
                    chosen = chosen.saturating_sub(1)
                }
                (Some(Key::Plain(KeyCode::Enter)), _) => {
                    return Debugging::start(
                        &job(examples[chosen].0)?,
                        launch,
                        events,
                        Some(terminal),
                    );
                }
                (Some(Key::Plain(KeyCode::Char('q')) | Key::Ctrl('c')), _)
                | (_, Event::InputEnded) => return Ok(()),
                (Some(Key::Ctrl('z')), _) | (_, Event::Asked(_)) => {
                    terminal.suspend();
                    terminal.enter().map_err(lost_terminal)?;
                }
                (Some(Key::Ctrl('l')), _)
                | (_, Event::Resumed | Event::Input(event::Event::Resize(..))) => {
                    terminal.enter().map_err(lost_terminal)?;
                }
                _ => {}
            }
            waiting = events.receiver.try_recv().ok();
        }
    }
}

struct Debugging<'a> {
    job: &'a Job,
    app: App,
    events: Events,
    terminal: Terminal,
    planning: Option<Arc<Progress>>,
    task: Option<Arc<Progress>>,
    is_over: bool,
}

impl Debugging<'_> {
    fn start(job: &Job, launch: Launch, events: Events, terminal: Option<Terminal>) -> Result<()> {
        if launch.watch {
            events.watch(job.files());
        }
        let editing = Editing::of(&job.input, true);
        let scenario = job.load()?;
        let title = job.title(scenario.name.as_deref());
        let mut app = App::new(
            Builder::new(scenario.start.clone()).finish(None),
            title,
            launch.theme,
            terminal::size(),
        );
        (app.planning, app.waiting, app.mouse) = (Some(0), Some(launch.commands), launch.mouse);
        (app.message, app.session.interrupt) = (Message::default(), events.interrupt.clone());
        (app.prompt.history, app.editing) = (history::load(), editing);
        app.set_editing(launch.edit);
        let planning = Some(events.plan(job, Some(scenario)));
        let early = events.next(Some(Instant::now() + PATIENCE));
        if let Some(Event::Planned(_, planned)) = early.last()
            && let Err(error) = planned.as_ref()
        {
            return Err(error.clone());
        }
        let terminal = terminal.map_or_else(|| events.take_terminal(), Ok)?;
        Debugging { job, app, events, terminal, planning, task: None, is_over: false }.run(early)
    }

    fn run(mut self, mut events: Vec<Event>) -> Result<()> {
        let (mut next_tick, mut last_step) = (None::<Instant>, None::<Instant>);
        loop {
            let from = self.app.session.timeline.position();
            // Whatever happens ends a glide, and a held key starts none.
            let is_hurried = events.len() > 1;
            for event in events {
                self.app.gliding.clear();
                self.handle(event)?;
                if self.is_over {
                    return Ok(());
                }
            }
            if let Some(task) = self.app.editing.task.take() {
                self.task.iter().for_each(|progress| progress.stop.store(true, Relaxed));
                self.task = Some(self.events.start(task));
            }
            if next_tick.take_if(|due| !self.app.playing || *due <= Instant::now()).is_some() {
                self.app.tick();
            }
            if self.app.playing {
                next_tick.get_or_insert(Instant::now() + self.app.tick_length());
            }
            if self.app.session.timeline.position() != from {
                let is_repeated = last_step
                    .replace(Instant::now())
                    .is_some_and(|last| last.elapsed() < GLIDE_FRAME);
                let is_fast = self.app.playing && self.app.tick_length() < 4 * GLIDE_FRAME;
                self.ration_glide(is_hurried || is_repeated || is_fast);
            }
            self.app.planning =
                self.planning.as_ref().map(|progress| progress.rounds.load(Relaxed));
            let search = self.task.as_ref().filter(|_| self.app.editing.is_searching);
            if let Some(news) = search.and_then(|progress| progress.news.lock().ok()?.take()) {
                self.app.editing.activity = Some(news);
            }
            let is_busy = self.planning.is_some() || search.is_some();
            let glide = self.app.gliding.pop();
            self.terminal
                .set_mouse(self.app.mouse)
                .and_then(|()| self.terminal.draw(|buffer| self.app.draw(glide, buffer)))
                .map_err(lost_terminal)?;
            // With no deadline nothing is sent, and no time is used, until something happens.
            let waits = [glide.map(|_| GLIDE_FRAME), is_busy.then_some(PROGRESS_EVERY)];
            let deadlines = waits.into_iter().flatten().map(|wait| Instant::now() + wait);
            events = self.events.next(deadlines.chain(next_tick).min());
        }
    }

    /// Keeps as many of a step's in-between frames as the link has room for.
    fn ration_glide(&mut self, is_hurried: bool) {
        self.terminal.link.earn();
        if self.app.gliding.is_empty() {
            return;
        }
        let cost = || self.terminal.cost(|buffer| self.app.draw(Some(0.5), buffer));
        let frames = if is_hurried { 0 } else { self.terminal.link.spare_frames(cost()) };
        let (first, last) = (self.app.gliding[0], self.app.gliding[self.app.gliding.len() - 1]);
        match frames {
            0 => self.app.gliding.clear(),
            1 => self.app.gliding = vec![0.5],
            2 => self.app.gliding = vec![(first + 0.5) / 2.0, (last + 0.5) / 2.0],
            _ => {}
        }
    }

    fn handle(&mut self, event: Event) -> Result<()> {
        let request = match event {
            Event::Input(event::Event::Resize(..)) | Event::Resumed => Some(Request::Repaint),
            Event::Input(event) => {
                let (known, request) = (self.app.prompt.history.len(), self.app.handle(event));
                self.app.prompt.history[known..].iter().for_each(|line| _ = history::add(line));
                request
            }
            Event::Planned(progress, planned) => {
                match (self.planning.take_if(|own| Arc::ptr_eq(own, &progress)), *planned) {
                    (None, _) => None,
                    (_, Err(error)) if self.app.waiting.is_some() => return Err(error),
                    (_, planned) => {
                        let is_first = self.app.waiting.is_some();
                        let request = self.app.receive(planned);
                        if is_first && self.app.editing.has_offer() {
                            self.app.ask(&questions::RECOVER);
                        }
                        request
                    }
                }
            }
            Event::Done(progress, outcome) => {
                let is_wanted = self.task.take_if(|own| Arc::ptr_eq(own, &progress)).is_some();
                is_wanted.then(|| self.app.finish_task(outcome)).flatten()
            }
            Event::FileChanged if self.app.editing.is_own_change() => None,
            Event::FileChanged if self.app.editing.is_unsaved() => {
                let text = "a watched file has changed; `reload` would drop your edits".into();
                self.app.message = Message { text, tone: Tone::Notable };
                None
            }
            Event::FileChanged => Some(Request::Reload),
            Event::Asked(request) => Some(request),
            Event::InputEnded => Some(Request::Quit),
        };
        if matches!(request, Some(Request::Reload | Request::StopPlanning | Request::Quit)) {
            let task = self.task.iter().filter(|_| self.app.editing.is_searching);
            self.planning
                .iter()
                .chain(task)
                .for_each(|progress| progress.stop.store(true, Relaxed));
        }
        match request {
            Some(Request::Quit) => self.is_over = true,
            Some(Request::Reload) => {
                let job = self.app.editing.job_to_reload(self.job);
                (self.planning, self.app.planning) = (Some(self.events.plan(&job, None)), Some(0));
            }
            Some(Request::Suspend | Request::Repaint) => {
                if request == Some(Request::Suspend) && !self.terminal.suspend() {
                    self.app.message = Message {
                        text: "there is no shell to suspend to; q quits".into(),
                        ..Message::default()
                    };
                }
                let size = self.terminal.enter().map_err(lost_terminal)?;
                if size != self.app.size {
                    self.app.resize(size);
                }
            }
            Some(Request::StopPlanning) | None => {}
        }
        Ok(())
    }
}
