//! Old beside new, stepped together.

use std::cell::RefCell;

use crossterm::event::KeyCode;

use super::events::Events;
use super::terminal::{Terminal, is_available};
use crate::error::{Error, Result};
use crate::model::Position;
use crate::regression::Difference;
use crate::view::{Comparison, Theme};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Choice {
    Accept,
    Reject,
    Skip,
}

/// Has the terminal for as long as it lives.
pub(crate) struct Reviewer {
    events: Events,
    terminal: Terminal,
    theme: Theme,
}

impl Reviewer {
    pub fn require_a_terminal() -> Result<()> {
        let error = Error::new("--review needs a terminal").cure("leave it out to get a report");
        if is_available() { Ok(()) } else { Err(error) }
    }

    pub fn open(theme: Theme) -> Result<Reviewer> {
        let events = Events::new();
        Ok(Reviewer { terminal: events.take_terminal()?, events, theme })
    }

    /// None if the user quits. Only a change to a snapshot `is_a_question`.
    pub fn ask(
        &mut self,
        title: &str,
        difference: &mut Difference,
        is_a_question: bool,
    ) -> Result<Option<Choice>> {
        let (first, theme) = (difference.at, self.theme);
        let last = difference.sides.iter().map(|side| side.last_position()).max().unwrap_or(first);
        let (mut at, mut pan, difference) = (first, (0, 0), RefCell::new(difference));
        loop {
            let screen = Comparison { title, at, is_a_question, theme };
            let draw = |buffer: &mut _| {
                let mut difference = difference.borrow_mut();
                let (names, summaries) = (difference.names, difference.summaries.clone());
                let words = [vec![difference.headline()], difference.words.clone()].concat();
                let headings = [0, 1].map(|side| format!("{}: {}", names[side], summaries[side]));
                let window = |side: usize, size| difference.sides[side].window(at, size, pan);
                screen.draw(headings, &words, window, buffer);
            };
            let Some(key) = self.events.next_key(&mut self.terminal, draw)? else {
                return Ok(None);
            };
            match key {
                KeyCode::Char('a') if is_a_question => return Ok(Some(Choice::Accept)),
                KeyCode::Char('r') if is_a_question => return Ok(Some(Choice::Reject)),
                KeyCode::Char('s') if is_a_question => return Ok(Some(Choice::Skip)),
                KeyCode::Right => at = at.plus(1).min(last),
                KeyCode::Left => at = at.minus(1),
                KeyCode::Char('n') => at = Position::after(at.coming_round()).min(last),
                KeyCode::Char('p') => at = Position::after(at.minus(1).rounds_done()),
                KeyCode::Char('g') | KeyCode::Home => at = Position::START,
                KeyCode::Char('G') | KeyCode::End => at = last,
                KeyCode::Char('d') => (at, pan) = (first, (0, 0)),
                KeyCode::Char('h') => pan.1 -= 8,
                KeyCode::Char('l') => pan.1 += 8,
                KeyCode::Char('k') | KeyCode::Up => pan.0 -= 4,
                KeyCode::Char('j') | KeyCode::Down => pan.0 += 4,
                _ => {}
            }
        }
    }
}
