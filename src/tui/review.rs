//! Old beside new, stepped together.

use crossterm::event::KeyCode;

use super::events::{Events, Pressed};
use super::terminal::{Terminal, is_available};
use crate::error::{Error, Result};
use crate::grid::Offset;
use crate::model::Position;
use crate::regression::{Difference, Pair};
use crate::view::{Compared, Comparison, Theme};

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
        let words = [vec![difference.headline()], difference.words.clone()].concat();
        let hints = hints(is_a_question, theme);
        let (mut at, mut pan, mut pair) = (first, (0, 0), difference.pair_at(first));
        loop {
            let screen = Comparison {
                title,
                at,
                sides: [0, 1].map(|side| compared(difference, &pair, side, at)),
                whole: pair.region(),
                place: pair.place,
                pan,
                words: &words,
                hints: &hints,
                theme,
            };
            let key = match self
                .events
                .next_key(&mut self.terminal, None, |buffer| screen.draw(buffer))?
            {
                Pressed::Key(KeyCode::Char('q')) | Pressed::Quit => return Ok(None),
                Pressed::Key(key) => key,
                Pressed::Nothing => continue,
            };
            let before = at;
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
                KeyCode::Char('h') => pan.0 -= 1,
                KeyCode::Char('l') => pan.0 += 1,
                KeyCode::Char('k') | KeyCode::Up => pan.1 += 1,
                KeyCode::Char('j') | KeyCode::Down => pan.1 -= 1,
                _ => {}
            }
            if at != before {
                pair = difference.pair_at(at);
            }
        }
    }
}

fn hints(is_a_question: bool, theme: Theme) -> Vec<(&'static str, &'static str)> {
    let mut hints = Vec::new();
    if is_a_question {
        hints.extend([("a", "accept"), ("r", "reject"), ("s", "skip")]);
    }
    let step = (theme.pick("←→", "Left/Right"), "step");
    hints.extend([step, ("d", "difference"), ("hjkl", "pan"), ("g G", "ends"), ("q", "quit")]);
    hints
}

/// `side` is 0 or 1.
fn compared<'a>(
    difference: &'a Difference,
    pair: &'a Pair,
    side: usize,
    at: Position,
) -> Compared<'a> {
    let differing = &pair.alignment.differing[side];
    // The words are about the first difference only.
    let named = if at == difference.at { &difference.named[side][..] } else { &[] };
    Compared {
        heading: format!("{}: {}", difference.names[side], difference.summaries[side]),
        state: pair.states[side].as_ref().map_err(String::as_str),
        shift: [pair.alignment.shift, Offset::ZERO][side],
        nodes: &differing.nodes,
        bonds: &differing.bonds,
        named: difference.sides[side].has_ids().then_some(named),
    }
}
