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

    pub fn load(&self) -> Result<Scenario> {
        let read = |bytes| Scenario::from_bytes(bytes, Path::new(&self.name()), LIST_FIELDS.get());
        let scenario = match self {
            Input::File(path) => read(read_file(path)?),
            Input::Blank(Some(path)) if path.exists() => read(read_file(path)?),
            Input::Blank(_) => Scenario::parse("start: [[0, 0]]\nsteps: []"),
            Input::Piped(bytes) => read(bytes.clone()),
            Input::Example(_, text) => Scenario::parse(text),
        }?;
        // Once there is a screen this is a reload, and the notes have been given.
        for note in scenario.notes().iter().filter(|_| crate::exit::LEAVE_SCREEN.get().is_none()) {
            let _ = writeln!(
                std::io::stderr(),
                "{}",
                printable(&format!("note: {}: {note}", self.name()))
            );
        }
        Ok(scenario)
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
