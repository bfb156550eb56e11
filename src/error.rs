//! Input that cannot be used. A fault in a schedule is no error: it is data, see [`crate::Fault`].

use std::fmt;

use crate::excerpt::Excerpt;
use crate::text::printable;

/// The sorts of [`Error`]. Go by these: the wording may change between releases.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file, argument or command is malformed, or beyond a limit.
    Invalid,
    /// A file or the terminal cannot be read or written.
    Io,
    /// A file has a format version that this release does not know.
    UnknownVersion,
    /// An algorithm does not apply to the start or the target.
    DoesNotApply,
    /// A user's planner gave no plan.
    PlannerFailed,
    /// A user's planner ran out of time.
    PlannerTimedOut,
    /// The user stopped the work.
    Interrupted,
}

/// A file, argument or command that cannot be used, with its place and its cure.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    file: Option<String>,
    line: Option<usize>,
    column: Option<u32>,
    excerpt: Option<Box<Excerpt>>,
    cause: String,
    cure: Option<String>,
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    /// What sort of error it is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn new(cause: impl Into<String>) -> Error {
        Error::of(ErrorKind::Invalid, cause)
    }

    pub(crate) fn of(kind: ErrorKind, cause: impl Into<String>) -> Error {
        Error {
            kind,
            file: None,
            line: None,
            column: None,
            excerpt: None,
            cause: cause.into(),
            cure: None,
        }
    }

    /// Puts some words before the cause.
    pub(crate) fn after(mut self, words: &str) -> Error {
        self.cause.insert_str(0, words);
        self
    }

    /// Sets the cure, unless there is one already.
    pub(crate) fn or_cure(mut self, cure: impl Into<String>) -> Error {
        self.cure.get_or_insert(cure.into());
        self
    }

    /// Adds to the cure.
    pub(crate) fn also_cure(self, more: &str) -> Error {
        let cure = self.cure.as_ref().map_or(more.into(), |cure| format!("{cure}; {more}"));
        self.cure(cure)
    }

    pub(crate) fn cure(mut self, cure: impl Into<String>) -> Error {
        self.cure = Some(cure.into());
        self
    }

    /// Sets the line, counted from 1, unless one is set already.
    pub(crate) fn on_line(mut self, line: impl Into<Option<usize>>) -> Error {
        self.line = self.line.or(line.into());
        self
    }

    /// Names the file, unless one is named already.
    pub(crate) fn in_file(mut self, file: impl fmt::Display) -> Error {
        self.file.get_or_insert_with(|| file.to_string());
        self
    }

    /// For a text that is no file, and has one line.
    pub(crate) fn unplaced(self) -> Error {
        Error { line: None, column: None, ..self }
    }

    /// Sets the line and the column to those of a byte of `text`.
    pub(crate) fn at(self, text: &str, byte: usize) -> Error {
        let before = &text.as_bytes()[..byte.min(text.len())];
        let line = before.iter().filter(|&&byte| byte == b'\n').count() + 1;
        let in_the_line = before.rsplit(|&byte| byte == b'\n').next().unwrap_or(before);
        let column = String::from_utf8_lossy(in_the_line).chars().count() + 1;
        Error { line: Some(line), column: Some(column as u32), ..self }
    }

    pub(crate) fn line(&self) -> Option<usize> {
        self.line
    }

    /// Adds the line of `text` that it is about, with a mark under the place.
    pub(crate) fn quoting(mut self, text: &str) -> Error {
        let line = self.line.and_then(|line| text.lines().nth(line.checked_sub(1)?));
        let column = self.column.map(|column| column.saturating_sub(1) as usize);
        self.excerpt = line.and_then(|line| Excerpt::of(line, column, &self.cause)).map(Box::new);
        self
    }

    pub(crate) fn cause(&self) -> &str {
        &self.cause
    }

    /// Everything in one line, for the debugger's status bar.
    pub(crate) fn one_line(&self) -> String {
        Error { excerpt: None, ..self.clone() }
            .to_string()
            .replace("\n  help: ", "; ")
            .replace('\n', " ")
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
        if let (Some(excerpt), Some(line)) = (&self.excerpt, self.line) {
            excerpt.write(f, line)?;
        }
        match &self.cure {
            Some(cure) => write!(f, "\n  help: {}", printable(cure)),
            None => Ok(()),
        }
    }
}

impl std::error::Error for Error {}
