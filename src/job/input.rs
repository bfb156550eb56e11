//! Where a scenario comes from.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use crate::error::Result;
use crate::format::{Fields, read_file};
use crate::scenario::Scenario;
use crate::text::printable;

/// What the command line says of all node lists that it names.
pub(crate) static LIST_FIELDS: OnceLock<Fields> = OnceLock::new();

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

    pub fn file(&self) -> Option<&Path> {
        match self {
            Input::File(path) | Input::Blank(Some(path)) => Some(path),
            _ => None,
        }
    }

    /// None for a file that is yet to be written.
    pub fn read(&self) -> Result<Option<Vec<u8>>> {
        Ok(match self {
            Input::File(path) => Some(read_file(path)?),
            Input::Blank(Some(path)) if path.exists() => Some(read_file(path)?),
            Input::Blank(_) => None,
            Input::Piped(bytes) => Some(bytes.clone()),
            Input::Example(_, text) => Some(text.as_bytes().to_vec()),
        })
    }

    /// The scenario in what [`Input::read`] has given.
    pub fn parse(&self, bytes: Option<Vec<u8>>) -> Result<Scenario> {
        let name = self.name();
        let scenario = match (self, bytes) {
            (Input::Example(_, text), _) => Scenario::parse(text)?,
            (_, Some(bytes)) => Scenario::from_bytes(bytes, Path::new(&name), LIST_FIELDS.get())?,
            (_, None) => Scenario::parse("start: [[0, 0]]\nsteps: []")?,
        };
        // Once there is a screen this is a reload, and the notes have been given.
        if crate::exit::LEAVE_SCREEN.get().is_none() {
            for note in scenario.notes() {
                let note = printable(&format!("note: {name}: {note}"));
                let _ = writeln!(std::io::stderr(), "{note}");
            }
        }
        Ok(scenario)
    }

    pub fn load(&self) -> Result<Scenario> {
        self.parse(self.read()?)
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
