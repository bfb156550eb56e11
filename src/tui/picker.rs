//! The keys of the first screen, and the play of its preview.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crossterm::event::KeyCode;
use ratatui::buffer::Buffer;

use super::events::{Events, Pressed};
use super::terminal::Terminal;
use crate::error::Result;
use crate::job::examples::{self, Example};
use crate::model::Position;
use crate::plan::Timeline;
use crate::view::{Picker, Theme};

const HALF_ROUND: Duration = Duration::from_millis(400);
/// How long the preview stays at the start and at the end.
const PAUSE: Duration = Duration::from_millis(1200);
/// After this long without a key, the preview stops at its end, and nothing more is sent.
const ATTENTION: Duration = Duration::from_secs(30);
/// The examples that PageUp and PageDown go by.
const PAGE: usize = 10;

pub(super) struct Choosing {
    filter: String,
    /// Those that pass the filter.
    examples: Vec<Example>,
    chosen: usize,
    preview: Option<(&'static str, Timeline)>,
}

/// What a key comes to.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Outcome {
    GoOn,
    Open,
    Quit,
}

/// None if the user quits.
pub(super) fn pick(
    events: &Events,
    terminal: &mut Terminal,
    theme: Theme,
) -> Result<Option<Example>> {
    let (mut choosing, mut latest_key) = (Choosing::new()?, Instant::now());
    loop {
        let deadline =
            choosing.time_to_show(latest_key.elapsed()).map(|time| Instant::now() + time);
        match events.next_key(terminal, deadline, |buffer| choosing.draw(theme, buffer))? {
            Pressed::Nothing => choosing.play(),
            Pressed::Quit => return Ok(None),
            Pressed::Key(key) => match choosing.press(key)? {
                Outcome::GoOn => latest_key = Instant::now(),
                Outcome::Open => return Ok(Some(choosing.examples[choosing.chosen])),
                Outcome::Quit => return Ok(None),
            },
        }
    }
}

impl Choosing {
    pub fn new() -> Result<Choosing> {
        let mut choosing =
            Choosing { filter: String::new(), examples: examples::all(), chosen: 0, preview: None };
        choosing.load_preview()?;
        Ok(choosing)
    }

    pub fn press(&mut self, key: KeyCode) -> Result<Outcome> {
        let last = self.examples.len().saturating_sub(1);
        // These are keys until a filter is begun. Every name can be typed, since none begins so.
        let key = match (key, self.filter.is_empty()) {
            (KeyCode::Char('q'), true) => return Ok(Outcome::Quit),
            (KeyCode::Char('j'), true) => KeyCode::Down,
            (KeyCode::Char('k'), true) => KeyCode::Up,
            _ => key,
        };
        match key {
            KeyCode::Enter if !self.examples.is_empty() => return Ok(Outcome::Open),
            KeyCode::Down => self.chosen = last.min(self.chosen + 1),
            KeyCode::Up => self.chosen = self.chosen.saturating_sub(1),
            KeyCode::PageDown => self.chosen = last.min(self.chosen + PAGE),
            KeyCode::PageUp => self.chosen = self.chosen.saturating_sub(PAGE),
            KeyCode::Home => self.chosen = 0,
            KeyCode::End => self.chosen = last,
            KeyCode::Char(letter) => self.set_filter(format!("{}{letter}", self.filter)),
            KeyCode::Backspace => {
                let mut shorter = self.filter.clone();
                shorter.pop();
                self.set_filter(shorter);
            }
            KeyCode::Esc => self.set_filter(String::new()),
            _ => {}
        }
        self.load_preview()?;
        Ok(Outcome::GoOn)
    }

    /// An example passes if each word is in its name, its title or its group.
    fn set_filter(&mut self, filter: String) {
        let (wanted, before) =
            (filter.to_lowercase(), self.examples.get(self.chosen).map(|example| example.name));
        self.examples = examples::all();
        self.examples.retain(|example| {
            let text =
                format!("{} {} {}", example.name, example.title(), example.group).to_lowercase();
            wanted.split_whitespace().all(|word| text.contains(word))
        });
        let (names, typed) =
            (Vec::from_iter(self.examples.iter().map(|example| example.name)), wanted.trim());
        let best = if typed.is_empty() {
            names.iter().position(|&name| Some(name) == before)
        } else {
            let exact = names.iter().position(|&name| name == typed);
            exact.or(names.iter().position(|name| name.starts_with(typed)))
        };
        (self.chosen, self.filter) = (best.unwrap_or(0), filter);
    }

    fn load_preview(&mut self) -> Result<()> {
        let Some(example) = self.examples.get(self.chosen) else {
            self.preview = None;
            return Ok(());
        };
        if self.preview.as_ref().is_none_or(|(name, _)| *name != example.name) {
            let run = Arc::new(example.input().load()?.run()?);
            self.preview = Some((example.name, Timeline::new(run, Position::START)));
        }
        Ok(())
    }

    /// How long the preview's frame is to be shown, or None to leave it.
    fn time_to_show(&self, since_a_key: Duration) -> Option<Duration> {
        let (_, timeline) = self.preview.as_ref()?;
        if timeline.is_at_end() {
            return (since_a_key < ATTENTION).then_some(PAUSE);
        }
        Some(if timeline.position() == Position::START { PAUSE / 2 } else { HALF_ROUND })
    }

    pub fn play(&mut self) {
        if let Some((_, timeline)) = &mut self.preview {
            timeline.seek(if timeline.is_at_end() {
                Position::START
            } else {
                timeline.position().plus(1)
            });
        }
    }

    pub fn draw(&self, theme: Theme, buffer: &mut Buffer) {
        let preview = self.preview.as_ref().map(|(_, timeline)| timeline);
        Picker {
            examples: &self.examples,
            chosen: self.chosen,
            filter: &self.filter,
            preview,
            theme,
        }
        .draw(buffer);
    }
}
