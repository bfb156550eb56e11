//! What the screen asks before something is lost.

use crossterm::event::KeyCode;

use super::app::{App, Mode, Request};
use crate::view::{Message, Tone};
use crate::workspace::commands::Output;

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Question {
    text: &'static str,
    /// Each key, what it does, and the commands for that. Esc does nothing.
    answers: &'static [(&'static str, &'static str, &'static [&'static str])],
}

pub(crate) const QUIT: Question = Question {
    text: "There are unsaved edits. Quit and lose them?",
    answers: &[
        ("s", "save and quit", &["save", "quit"]),
        ("y", "quit", &["quit!"]),
        ("n", "stay", &[]),
    ],
};

pub(crate) const RELOAD: Question = Question {
    text: "There are unsaved edits. Reload and lose them?",
    answers: &[("y", "reload", &["reload!"]), ("n", "keep the edits", &[])],
};

pub(crate) const RECOVER: Question = Question {
    text: "Unsaved edits to this scenario were left last time. Recover them?",
    answers: &[
        ("y", "recover", &["recover"]),
        ("d", "discard them", &["recover discard"]),
        ("n", "not now", &[]),
    ],
};

impl Question {
    pub fn hints(&self) -> Vec<(&'static str, &'static str)> {
        self.answers.iter().map(|&(key, what, _)| (key, what)).collect()
    }
}

impl App {
    pub(crate) fn ask(&mut self, question: &'static Question) -> Output {
        (self.mode, self.playing) = (Mode::Question(question), false);
        self.message = Message { text: question.text.into(), tone: Tone::Notable };
        Output::default()
    }

    /// A key that is no answer is passed over, since it may have been typed ahead.
    pub(crate) fn answer(&mut self, question: &Question, code: KeyCode) -> Option<Request> {
        let is_pressed = |key: &str| code.as_char().is_some_and(|c| key.starts_with(c));
        let lines = match question.answers.iter().find(|(key, ..)| is_pressed(key)) {
            Some(&(.., lines)) => lines,
            None if code == KeyCode::Esc => &[],
            None => return None,
        };
        (self.mode, self.message) = (Mode::Normal, Message::default());
        if lines.first() == Some(&"save") && self.editing.home.path().is_none() {
            return self.begin_line("save ");
        }
        self.submit_all(lines.iter().map(|&line| line.into()).collect())
    }

    /// Opens the prompt with the start of a command in it.
    pub(crate) fn begin_line(&mut self, start: &str) -> Option<Request> {
        (self.mode, self.prompt.before) = (Mode::Prompt, start.into());
        None
    }
}
