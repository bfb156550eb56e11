//! Scenarios in and out: see `docs/format.md`.

mod amoebotsim;
mod capped;
mod decode;
mod document;
mod files;
mod keyed;
mod lines;
mod merge;
mod node_list;
mod outline;
mod pairs;
mod paths;
mod picture;
mod rewrite;
pub(crate) mod snapshot;
mod source;
mod spans;
mod splices;
mod steps;
mod values;
mod variables;
mod verdict;
mod write;
mod yaml;

use std::io::{Read, Write};
use std::path::Path;
use std::sync::Arc;

pub(crate) use decode::decode;
pub(crate) use document::{
    read_answer, read_assignment, read_dir, read_json, read_name, read_step,
};
pub(crate) use files::{Protection, write_file, write_file_with};
pub(crate) use node_list::Fields;
pub(crate) use paths::{file_name, is_a_stream, is_same_file, real, spelled};
pub(crate) use rewrite::{Digest, Original, digest, rewrite};
pub(crate) use source::Syntax;
pub(crate) use verdict::{fault_json, json_line, verdict_json};
pub(crate) use write::{step_text, write_plan, write_request, write_scenario};

use crate::error::{Error, ErrorKind, Result};
use crate::model::{Body, Id, Origin, Structure};
use crate::plan::Run;
use crate::scenario::{Notes, Scenario};
use crate::text::quoted;
use source::Source;

pub(crate) const VERSION: i64 = 1;
/// A larger text is read again when its lines are wanted.
const KEPT_BYTES: usize = 1 << 19;
pub(crate) const MAX_FILE_BYTES: u64 = 512 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Scenario(Syntax),
    Picture,
    NodeList,
    AmoebotSim,
}

pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

impl Format {
    /// The format in which a file of this name is written.
    pub fn for_writing(path: &Path) -> Result<Format> {
        match extension(path).as_str() {
            "yaml" | "yml" => Ok(Format::Scenario(Syntax::Yaml)),
            "json" => Ok(Format::Scenario(Syntax::Json)),
            "txt" => Ok(Format::Picture),
            "csv" => Ok(Format::NodeList),
            "aminit" => Ok(Format::AmoebotSim),
            other => {
                Err(Error::new(format!("cannot write a file with the extension {}", quoted(other)))
                    .cure("end the name in .yaml, .json, .csv, .aminit, or .txt for a picture")
                    .in_file(path.display()))
            }
        }
    }

    /// Whether a file in a folder of scenarios is one, to judge by its name.
    pub fn is_readable(path: &Path) -> bool {
        Format::for_writing(path).is_ok() || matches!(extension(path).as_str(), "amalgo" | "tsv")
    }

    /// Names are often wrong and standard input has none, so the content decides where it can.
    fn detect(text: &str, extension: &str) -> Format {
        let is_braced = text.trim_start().starts_with('{');
        match extension {
            "aminit" | "amalgo" => Format::AmoebotSim,
            "csv" | "tsv" => Format::NodeList,
            _ if node_list::is_bracketed(text) => Format::NodeList,
            _ if is_braced && amoebotsim::is_recognised(text) => Format::AmoebotSim,
            "json" => Format::Scenario(Syntax::Json),
            _ if picture::is_recognised(text) => Format::Picture,
            "yaml" | "yml" => Format::Scenario(Syntax::Yaml),
            _ if is_braced || yaml::is_recognised(text) => Format::Scenario(Syntax::Yaml),
            _ if node_list::is_recognised(text) => Format::NodeList,
            _ if text.contains(':') => Format::Scenario(Syntax::Yaml),
            _ => Format::Picture,
        }
    }
}

/// The syntax in which a plan of this name is saved.
pub(crate) fn plan_syntax(path: &Path) -> Result<Syntax> {
    match Format::for_writing(path) {
        Ok(Format::Scenario(syntax)) => Ok(syntax),
        _ => Err(Error::new("a plan is saved as YAML or JSON")
            .cure("end the name in .yaml or .json")
            .in_file(path.display())),
    }
}

/// Reads a whole file, or refuses it if it is beyond the limit.
pub(crate) fn read_file(path: &Path) -> Result<Vec<u8>> {
    let read = || {
        let file = std::fs::File::open(path).map_err(unreadable)?;
        if file.metadata().is_ok_and(|about| about.len() > MAX_FILE_BYTES) {
            return Err(too_large());
        }
        read_all(file)
    };
    read().map_err(|error| error.in_file(path.display()))
}

pub(crate) fn read_all(reader: impl Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() as u64 > MAX_FILE_BYTES { Err(too_large()) } else { Ok(bytes) }
}

fn unreadable(error: std::io::Error) -> Error {
    Error::of(ErrorKind::Io, format!("cannot be read: {error}"))
        .cure("check that the path names a file that you may read")
}

fn too_large() -> Error {
    Error::new(format!("the file is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20))
        .cure("keep the start and the algorithm's name in place of the rounds")
}

/// A structure, or its flaw at the line that `line_of` gives for the amoebot concerned.
fn structure_from_lines(
    bodies: &[Body],
    line_of: impl FnOnce(Id) -> Option<usize>,
) -> Result<Structure> {
    Structure::checked(bodies).map_err(|flaw| flaw.error.on_line(line_of(flaw.entry)))
}

impl Scenario {
    /// Reads a file in any of the formats of `docs/format.md`.
    ///
    /// # Errors
    /// If it cannot be read or is no scenario.
    pub fn load(path: impl AsRef<Path>) -> Result<Scenario, Error> {
        let path = path.as_ref();
        Scenario::from_bytes(read_file(path)?, path, None)
    }

    /// Reads a scenario, picture or node list from text.
    ///
    /// # Errors
    /// If it is none of these.
    pub fn parse(text: &str) -> Result<Scenario, Error> {
        let text = decode(text.into())?;
        Scenario::from_text(&text, None, None).map_err(|error| error.quoting(&text))
    }

    /// What was passed over or guessed in reading the file, a sentence for each kind of thing.
    pub fn notes(&self) -> &[String] {
        &self.notes.0
    }

    /// `fields` counts for a node list.
    pub(crate) fn from_bytes(
        bytes: Vec<u8>,
        path: &Path,
        fields: Option<&Fields>,
    ) -> Result<Scenario> {
        let in_the_file = |error: Error| error.in_file(path.display());
        let (text, note) = decode::decode_with_a_note(bytes).map_err(in_the_file)?;
        let mut scenario = Scenario::from_text(&text, Some(path), fields)
            .map_err(|error| in_the_file(error.quoting(&text)))?;
        scenario.notes.0.extend(note);
        Ok(scenario)
    }

    fn from_text(text: &str, path: Option<&Path>, fields: Option<&Fields>) -> Result<Scenario> {
        if text.trim().is_empty() {
            return Err(Error::new("the file is empty")
                .cure("give a `start`; `amoebug gen blob -n 20` prints one"));
        }
        let origin = Arc::new(Origin {
            name: path.map(|path| path.display().to_string()),
            text: (text.len() <= KEPT_BYTES).then(|| text.into()),
        });
        let read = |source: &Source| document::read(source, &origin);
        match Format::detect(text, &path.map(extension).unwrap_or_default()) {
            Format::Scenario(Syntax::Json) => read(&Source::json(text)),
            Format::Scenario(Syntax::Yaml) => Source::read_yaml(text, read),
            Format::Picture => picture::read(text, |row| Some(row + 1)).map(Scenario::new),
            Format::NodeList => node_list::read(text, fields)
                .map(|(start, notes)| Scenario { notes: Notes(notes), ..Scenario::new(start) }),
            Format::AmoebotSim => amoebotsim::read(text),
        }
    }

    /// Writes the scenario, or in a format that holds no more, its start.
    pub(crate) fn write(&self, format: Format, out: &mut dyn Write) -> std::io::Result<()> {
        match format {
            Format::Scenario(syntax) => write_scenario(out, syntax, self),
            Format::Picture => {
                out.write_all(picture::draw(&self.start).map_err(std::io::Error::other)?.as_bytes())
            }
            Format::NodeList => node_list::write(out, &self.start),
            Format::AmoebotSim => amoebotsim::write(out, &self.start),
        }
    }
}

impl Run {
    /// Saves the plan, as YAML or JSON by the extension. It replays without any planner.
    ///
    /// # Errors
    /// If the file cannot be written. An older file of that name is then untouched.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        let syntax = plan_syntax(path)?;
        write_file(path, |out| write_plan(out, syntax, self))
    }
}
