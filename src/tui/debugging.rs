//! The debugger's loop: it handles all events that wait, and then draws once.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use crossterm::event::{self, KeyCode};

use super::events::{Event, Events, lost_terminal};
use super::terminal::{self, Terminal};
use super::{App, Request, history, questions};
use crate::error::{ErrorKind, Result};
use crate::job::{Job, Watched};
use crate::model::Structure;
use crate::plan::{Builder, Progress};
use crate::view::{Message, Theme, Tone, draw_picker};
use crate::workspace::editing::Editing;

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
        match events
            .next_key(&mut terminal, |buffer| draw_picker(examples, chosen, launch.theme, buffer))?
        {
            Some(KeyCode::Down | KeyCode::Char('j')) => {
                chosen = (chosen + 1).min(examples.len() - 1)
            }
            Some(KeyCode::Up | KeyCode::Char('k')) => chosen = chosen.saturating_sub(1),
            Some(KeyCode::Enter) => {
                return Debugging::start(&job(examples[chosen].0)?, launch, events, Some(terminal));
            }
            Some(_) => {}
            None => return Ok(()),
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
        let watched = launch.watch.map(|more| Watched::new(job, &more));
        let watching = watched.as_ref().map(Watched::describe);
        watched.into_iter().for_each(|watched| events.watch(watched));
        let editing = Editing::of(&job.input, true);
        // While watching, a file that is wrong may soon be right. Planning says what is wrong with it.
        let scenario = match job.load() {
            Err(error) if watching.is_none() || error.kind() == ErrorKind::Io => return Err(error),
            loaded => loaded.ok(),
        };
        let title = job.title(scenario.as_ref().and_then(|scenario| scenario.name.as_deref()));
        let start = scenario
            .as_ref()
            .map_or_else(|| Structure::new([(0, 0)]), |own| Ok(own.start.clone()))?;
        let mut app =
            App::new(Builder::new(start).finish(None), title, launch.theme, terminal::size());
        (app.planning, app.waiting, app.mouse) = (Some(0), Some(launch.commands), launch.mouse);
        (app.message, app.session.interrupt) = (Message::default(), events.interrupt.clone());
        (app.prompt.history, app.editing) = (history::load(), editing);
        app.watching = watching;
        app.set_editing(launch.edit);
        let planning = Some(events.plan(job, scenario));
        let early = events.next(Some(Instant::now() + PATIENCE));
        if let Some(Event::Planned(_, planned)) = early.last()
            && let (Err(error), None) = (planned.as_ref(), &app.watching)
        {
            return Err(error.clone());
        }
        let terminal = terminal.map_or_else(|| events.take_terminal(), Ok)?;
        Debugging { job, app, events, terminal, planning, task: None, is_over: false }.run(early)
    }

    fn run(mut self, mut events: Vec<Event>) -> Result<()> {
        let [mut next_tick, mut next_glide, mut last_step] = [None::<Instant>; 3];
        loop {
            let from = self.app.session.timeline.position();
            // Whatever happens ends a glide, and a held key starts none.
            let is_reply = |event: &Event| matches!(event, Event::Reply);
            let is_hurried = events.iter().filter(|event| !is_reply(event)).count() > 1;
            for event in events {
                if !is_reply(&event) {
                    (self.app.gliding, next_glide) = (Vec::new(), None);
                }
                self.handle(event)?;
                if self.is_over {
                    self.events.drain_replies(&mut self.terminal);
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
            next_glide.take_if(|due| *due <= Instant::now());
            let link_is_busy = self.terminal.link.busy_until(self.app.playing);
            if link_is_busy.is_some() {
                self.app.gliding.clear();
            } else if next_glide.is_none() {
                let glide = self.app.gliding.pop();
                next_glide = glide.map(|_| Instant::now() + GLIDE_FRAME);
                self.terminal
                    .set_mouse(self.app.mouse)
                    .and_then(|()| {
                        self.terminal.draw(self.app.playing, |buffer| self.app.draw(glide, buffer))
                    })
                    .map_err(lost_terminal)?;
            }
            // With no deadline nothing is sent, and no time is used, until something happens.
            let progress = is_busy.then(|| Instant::now() + PROGRESS_EVERY);
            let deadlines = [next_glide, progress, link_is_busy].into_iter().flatten();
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
            Event::Input(event::Event::Resize(..)) => Some(Request::Repaint),
            Event::Resumed => {
                self.terminal.enter().map(|_| Some(Request::Repaint)).map_err(lost_terminal)?
            }
            Event::Reply => {
                self.terminal.link.note_answer();
                None
            }
            Event::Input(event) => {
                let (known, request) = (self.app.prompt.history.len(), self.app.handle(event));
                self.app.prompt.history[known..].iter().for_each(|line| _ = history::add(line));
                request
            }
            Event::Planned(progress, planned) => {
                match (self.planning.take_if(|own| Arc::ptr_eq(own, &progress)), *planned) {
                    (None, _) => None,
                    (_, Err(error))
                        if self.app.waiting.is_some() && self.app.watching.is_none() =>
                    {
                        return Err(error);
                    }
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
            Event::Stopped => Some(Request::Suspend),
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
            Some(Request::Suspend) => {
                self.events.drain_replies(&mut self.terminal);
                if !self.terminal.suspend() {
                    let text = "there is no shell to suspend to; q quits".into();
                    self.app.message = Message { text, ..Message::default() };
                }
                self.handle(Event::Resumed)?;
            }
            Some(Request::Repaint) => {
                let size = self.terminal.repaint().map_err(lost_terminal)?;
                if size != self.app.size {
                    self.app.resize(size);
                }
            }
            Some(Request::StopPlanning) | None => {}
        }
        Ok(())
    }
}
