//! Input that cannot be used. A fault in a schedule is no error: it is data, see [`crate::Fault`].

use std::fmt;

use crate::text::printable;

/// A file, argument or command that cannot be used, with its place and its cure.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    file: Option<String>,
    line: Option<usize>,
    cause: String,
    cure: Option<String>,
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) fn new(cause: impl Into<String>) -> Error {
        Error { file: None, line: None, cause: cause.into(), cure: None }
    }

    pub(crate) fn cure(mut self, cure: impl Into<String>) -> Error {
        self.cure = Some(cure.into());
        self
    }

    /// Sets the line, counted from 1.
    pub(crate) fn on_line(mut self, line: impl Into<Option<usize>>) -> Error {
        self.line = line.into().or(self.line);
        self
    }

    /// Names the file, unless one is named already.
    pub(crate) fn in_file(mut self, file: impl fmt::Display) -> Error {
        self.file.get_or_insert_with(|| file.to_string());
        self
    }

    pub(crate) fn cause_and_cure(&self) -> (&str, &str) {
        (&self.cause, self.cure.as_deref().unwrap_or(""))
    }

    /// Everything in one line, for the debugger's status bar.
    pub(crate) fn one_line(&self) -> String {
        self.to_string().replace("\n  help: ", "; ").replace('\n', " ")
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (&self.file, self.line) {
            (Some(file), Some(line)) => write!(f, "{}:{line}: ", printable(file))?,
            (Some(file), None) => write!(f, "{}: ", printable(file))?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        let lines: Vec<_> = self.cause.split('\n').map(printable).collect();
        f.write_str(&lines.join("\n  "))?;
        match &self.cure {
            Some(cure) => write!(f, "\n  help: {}", printable(cure)),
            None => Ok(()),
        }
    }
}

impl std::error::Error for Error {}
