//! Where a scenario comes from.

use std::path::{Path, PathBuf};

use crate::error::Result;
use crate::scenario::Scenario;

#[derive(Clone, Debug)]
pub(crate) enum Input {
    File(PathBuf),
    /// One amoebot and no steps, for a file that is yet to be written.
    Blank(Option<PathBuf>),
    /// What came on standard input.
    Piped(Vec<u8>),
    /// A built-in example: its name and its text.
    Example(&'static str, &'static str),
}

impl Input {
    /// `-` is standard input, which is read to its end here.
    pub fn new(path: &Path) -> Result<Input> {
        if path != Path::new("-") {
            return Ok(Input::File(path.to_owned()));
        }
        crate::format::read_all(std::io::stdin().lock())
            .map(Input::Piped)
            .map_err(|error| error.in_file("standard input"))
    }

    pub fn load(&self) -> Result<Scenario> {
        match self {
            Input::File(path) => Scenario::load(path),
            Input::Blank(Some(path)) if path.exists() => Scenario::load(path),
            Input::Blank(_) => Scenario::parse("start: [[0, 0]]\nsteps: []"),
            Input::Piped(bytes) => Scenario::from_bytes(bytes.clone(), Path::new(&self.name())),
            Input::Example(_, text) => Scenario::parse(text),
        }
    }

    /// The word that stands for it on a command line.
    pub fn argument(&self) -> String {
        match self {
            Input::File(path) if path.to_string_lossy().starts_with('-') => {
                format!("./{}", path.display())
            }
            Input::Piped(_) => "-".into(),
            _ => self.name(),
        }
    }

    pub fn name(&self) -> String {
        match self {
            Input::File(path) | Input::Blank(Some(path)) => path.display().to_string(),
            Input::Blank(None) => "new scenario".into(),
            Input::Piped(_) => "standard input".into(),
            Input::Example(name, _) => (*name).into(),
        }
    }
}
