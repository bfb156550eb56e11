//! All that can happen to a screen. Threads feed one channel, so the loop can wait for any of it.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;
use std::time::{Duration, Instant};

use crossterm::event::{self, KeyCode};
use ratatui::buffer::Buffer;

use super::key::Key;
use super::reader::{self, Input};
use super::terminal::Terminal;
use crate::error::{Error, ErrorKind, Result};
use crate::workspace::Wake;

pub(super) enum Event {
    Input(event::Event),
    /// The terminal has caught up with a frame.
    Reply,
    /// The workspace's slow work has ended, or a watched file has changed.
    News,
    Stopped,
    Resumed,
    InputEnded,
}

/// What a screen that only takes keys gets.
pub(super) enum Pressed {
    Key(KeyCode),
    /// The time is up.
    Nothing,
    Quit,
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

    pub fn wake(&self) -> Wake {
        let sender = self.sender.clone();
        Arc::new(move || drop(sender.send(Event::News)))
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
        for event in others {
            let _ = self.sender.send(event);
        }
    }

    /// For a screen that only takes keys: shows it until one is pressed, or until the deadline.
    pub fn next_key(
        &self,
        terminal: &mut Terminal,
        deadline: Option<Instant>,
        draw: impl Fn(&mut Buffer),
    ) -> Result<Pressed> {
        loop {
            let event = match self.receiver.try_recv() {
                Ok(event) => event,
                Err(_) => {
                    let frame = |buffer: &mut Buffer| {
                        draw(buffer);
                        None
                    };
                    terminal.draw(false, frame).map_err(lost_terminal)?;
                    let Some(event) = self.first(deadline) else { return Ok(Pressed::Nothing) };
                    event
                }
            };
            let key = match &event {
                Event::Input(input) => input.as_key_event().and_then(Key::of),
                _ => None,
            };
            match (key, event) {
                (Some(Key::Ctrl('c')), _) | (_, Event::InputEnded) => return Ok(Pressed::Quit),
                (Some(Key::Plain(code)), _) => return Ok(Pressed::Key(code)),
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
        self.first(deadline).into_iter().chain(self.receiver.try_iter()).collect()
    }

    fn first(&self, deadline: Option<Instant>) -> Option<Event> {
        match deadline {
            Some(deadline) => {
                self.receiver.recv_timeout(deadline.saturating_duration_since(Instant::now())).ok()
            }
            None => self.receiver.recv().ok(),
        }
    }
}
