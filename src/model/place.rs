//! Where a step is written.

use std::fmt;
use std::sync::Arc;

/// The text that a scenario was read from.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Origin {
    /// The file's name, if there is a file.
    pub name: Option<String>,
    /// Kept for listing, unless it is large.
    pub text: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub origin: Arc<Origin>,
    /// The first line and the last, counted from 1.
    pub lines: [u32; 2],
}

impl Place {
    /// Without the folders, for where room is short.
    pub fn brief(&self) -> String {
        self.to_string().rsplit(std::path::is_separator).next().unwrap_or_default().to_owned()
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.origin.name {
            Some(name) => write!(f, "{name}:{}", self.lines[0]),
            None => write!(f, "line {}", self.lines[0]),
        }
    }
}
