//! All that can happen to a screen. Threads feed one channel, so the loop can wait for any of it.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;
use std::time::{Duration, Instant};

use crossterm::event::{self, KeyCode};
use ratatui::buffer::Buffer;

use super::input::Key;
use super::reader::{self, Input};
use super::terminal::Terminal;
use crate::error::{Error, ErrorKind, Result};
use crate::job::{Job, Watched};
use crate::plan::{Progress, Run, Settings};
use crate::scenario::Scenario;
use crate::workspace::editing::{Outcome, Task};

const WATCH_EVERY: Duration = Duration::from_millis(200);

pub(super) enum Event {
    Input(event::Event),
    /// The terminal has caught up with a frame.
    Reply,
    /// The outcome of the planning that had this `Progress`.
    Planned(Arc<Progress>, Box<Result<Run>>),
    /// Likewise that of a task.
    Done(Arc<Progress>, Outcome),
    FileChanged,
    Stopped,
    Resumed,
    InputEnded,
}

pub(super) struct Events {
    sender: Sender<Event>,
    receiver: Receiver<Event>,
    /// Set as soon as Ctrl-C is read, however busy the loop is.
    pub interrupt: Arc<AtomicBool>,
}

pub(super) fn lost_terminal(error: io::Error) -> Error {
    Error::of(ErrorKind::Io, format!("the terminal cannot be used: {error}"))
        .cure("use --batch, which needs none")
}

impl Events {
    pub fn new() -> Events {
        let (sender, receiver) = channel();
        Events { sender, receiver, interrupt: Arc::default() }
    }

    pub fn take_terminal(&self) -> Result<Terminal> {
        #[cfg(unix)]
        {
            use signal_hook::consts::{SIGCONT, SIGTSTP, SIGWINCH};
            let mut signals =
                crate::exit::catch([SIGTSTP, SIGCONT, SIGWINCH]).map_err(lost_terminal)?;
            let sender = self.sender.clone();
            let event = |signal| match signal {
                SIGCONT => Event::Resumed,
                SIGTSTP => Event::Stopped,
                _ => Event::Input(event::Event::Resize(0, 0)),
            };
            thread::spawn(move || {
                signals.forever().try_for_each(|signal| sender.send(event(signal)).ok())
            });
        }
        let terminal = Terminal::take().map_err(lost_terminal)?;
        let (sender, interrupt) = (self.sender.clone(), self.interrupt.clone());
        thread::spawn(move || {
            reader::read(|input| {
                let Input::Event(event) = input else { return sender.send(Event::Reply).ok() };
                if event.as_key_event().and_then(Key::of) == Some(Key::Ctrl('c')) {
                    interrupt.store(true, Relaxed);
                }
                sender.send(Event::Input(event)).ok()
            });
            sender.send(Event::InputEnded).ok()
        });
        Ok(terminal)
    }

    pub fn plan(&self, job: &Job, loaded: Option<Scenario>) -> Arc<Progress> {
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

    pub fn start(&self, task: Task) -> Arc<Progress> {
        let (sender, progress) = (self.sender.clone(), Arc::<Progress>::default());
        let own = progress.clone();
        thread::spawn(move || sender.send(Event::Done(own.clone(), task(own))).ok());
        progress
    }

    /// Polling also sees editors that replace the file, and works on network drives. A change counts
    /// once the files have come to rest, so that none is read half written.
    pub fn watch(&self, watched: Watched) {
        let (sender, mut known) = (self.sender.clone(), watched.stamps());
        thread::spawn(move || -> Option<()> {
            let mut has_changed = false;
            loop {
                thread::sleep(if has_changed { WATCH_EVERY / 4 } else { WATCH_EVERY });
                let is_changing = std::mem::replace(&mut known, watched.stamps()) != known;
                if std::mem::replace(&mut has_changed, is_changing) && !is_changing {
                    sender.send(Event::FileChanged).ok()?;
                }
            }
        });
    }

    /// Takes the terminal's last answers, which would otherwise land in the shell.
    pub fn drain_replies(&self, terminal: &mut Terminal) {
        let mut others = Vec::new();
        while terminal.link.expects_an_answer() {
            match self.receiver.recv_timeout(Duration::from_millis(20)) {
                Ok(Event::Reply) => terminal.link.note_answer(),
                event => others.extend(event),
            }
        }
        others.into_iter().for_each(|event| _ = self.sender.send(event));
    }

    /// For a screen that only takes keys: shows it until one is pressed. None means to quit.
    pub fn next_key(
        &self,
        terminal: &mut Terminal,
        draw: impl Fn(&mut Buffer),
    ) -> Result<Option<KeyCode>> {
        loop {
            let event = match self.receiver.try_recv() {
                Ok(event) => event,
                Err(_) => {
                    let frame = |buffer: &mut Buffer| {
                        draw(buffer);
                        None
                    };
                    terminal.draw(false, frame).map_err(lost_terminal)?;
                    self.receiver.recv().unwrap_or(Event::InputEnded)
                }
            };
            let key = if let Event::Input(input) = &event {
                input.as_key_event().and_then(Key::of)
            } else {
                None
            };
            match (key, event) {
                (Some(Key::Plain(KeyCode::Char('q')) | Key::Ctrl('c')), _)
                | (_, Event::InputEnded) => {
                    return Ok(None);
                }
                (Some(Key::Plain(code)), _) => return Ok(Some(code)),
                (Some(Key::Ctrl('z')), _) | (_, Event::Stopped) => {
                    terminal.suspend();
                    terminal.enter()
                }
                (_, Event::Resumed) => terminal.enter(),
                (Some(Key::Ctrl('l')), _) | (_, Event::Input(event::Event::Resize(..))) => {
                    terminal.repaint()
                }
                _ => continue,
            }
            .map_err(lost_terminal)?;
        }
    }

    /// Waits for an event, at most until the deadline, and returns it with all others that wait.
    pub fn next(&self, deadline: Option<Instant>) -> Vec<Event> {
        let first = match deadline {
            Some(deadline) => {
                self.receiver.recv_timeout(deadline.saturating_duration_since(Instant::now())).ok()
            }
            None => self.receiver.recv().ok(),
        };
        first.into_iter().chain(self.receiver.try_iter()).collect()
    }
}
