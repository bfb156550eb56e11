//! What the screen asks before something is lost.

use crossterm::event::KeyCode;

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Question {
    pub text: &'static str,
    /// Each key, its hint, and what it does.
    answers: &'static [(&'static str, &'static str, Then)],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Then {
    Run(&'static str),
    SaveAndQuit,
    Nothing,
}

pub(super) const QUIT: Question = Question {
    text: "There are unsaved edits. Quit and lose them?",
    answers: &[
        ("s", "save and quit", Then::SaveAndQuit),
        ("y", "quit", Then::Run("quit!")),
        ("n", "stay", Then::Nothing),
    ],
};

pub(super) const RELOAD: Question = Question {
    text: "There are unsaved edits. Reload? Only `undo` would bring them back.",
    answers: &[("y", "reload", Then::Run("reload!")), ("n", "keep the edits", Then::Nothing)],
};

pub(super) const RECOVER: Question = Question {
    text: "Unsaved edits to this scenario were left last time. Recover them?",
    answers: &[
        ("y", "recover", Then::Run("recover")),
        ("d", "discard them", Then::Run("recover discard")),
        ("n", "not now", Then::Nothing),
    ],
};

impl Question {
    pub fn hints(&self) -> Vec<(&'static str, &'static str)> {
        self.answers.iter().map(|&(key, hint, _)| (key, hint)).collect()
    }

    pub fn answer_to(&self, code: KeyCode) -> Option<Then> {
        if code == KeyCode::Esc {
            return Some(Then::Nothing);
        }
        let pressed = code.as_char()?;
        self.answers.iter().find(|(key, ..)| key.starts_with(pressed)).map(|&(.., then)| then)
    }
}
