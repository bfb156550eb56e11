//! What a command has to say, and to ask of the front end.

use crate::error::Error;
use crate::view::{Message, Tone};

/// What only a front end can do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Request {
    Quit,
    /// There is no run to show, and none will come.
    Fail(Error),
    AskBeforeQuitting,
    AskBeforeReloading,
}

#[derive(Debug, Default)]
pub(crate) struct Output {
    pub lines: Vec<String>,
    pub tone: Tone,
    /// How many of the last lines are a drawing or a table, which must not be wrapped.
    pub rigid: usize,
    pub request: Option<Request>,
}

impl Output {
    pub fn line(line: impl Into<String>) -> Output {
        vec![line.into()].into()
    }

    pub fn table(lines: Vec<String>) -> Output {
        Output { rigid: lines.len(), ..lines.into() }
    }

    pub fn message(&self) -> Message {
        Message { text: self.lines.join("\n"), tone: self.tone }
    }
}

impl From<Vec<String>> for Output {
    fn from(lines: Vec<String>) -> Output {
        Output { lines, ..Output::default() }
    }
}

impl From<Request> for Output {
    fn from(request: Request) -> Output {
        Output { request: Some(request), ..Output::default() }
    }
}
