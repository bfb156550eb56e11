//! The top level of a scenario.

use std::sync::Arc;

use serde::Deserialize;

use super::capped::Capped;
use super::keyed::{FromKeys, Keyed};
use super::source::Source;
use super::spans::{self, SpanEntry};
use super::values::{One, Scalar, Shape, Text};
use super::variables::{Entries, require_known_ids};
use super::{VERSION, picture, structure_from_lines, yaml};
use crate::error::{Error, ErrorKind, Result};
use crate::grid::Dir;
use crate::model::{Assignment, NodeName, Origin, Place, Structure, Target};
use crate::plan::{Algorithm, Step};
use crate::scenario::{Scenario, Schedule};
use crate::text::quoted;

struct Version;

impl Scalar for Version {
    const EXPECTING: &str = "the format's version, 1";

    fn from_number(version: i64) -> Result<Version> {
        match version {
            VERSION => Ok(Version),
            ..VERSION => Err(Error::new(format!("there is no format version {version}"))
                .cure("write `version: 1`")),
            _ => Err(Error::of(ErrorKind::UnknownVersion, format!(
                "the file has format version {version}, and this amoebug reads version {VERSION}"
            ))
            .cure("install a newer amoebug")),
        }
    }
}

#[derive(Deserialize)]
struct Document {
    #[serde(rename = "version")]
    _version: Option<One<Version>>,
    name: Option<Text>,
    start: Option<Shape>,
    target: Option<Shape>,
    algorithm: Option<One<Algorithm>>,
    steps: Option<Capped<Step>>,
    spans: Option<Capped<SpanEntry>>,
    variables: Option<Entries>,
    swept: Option<One<bool>>,
}

impl FromKeys for Document {
    type Keys = Document;
    const EXPECTING: &str = "a scenario with a `start` key";

    fn from_keys(keys: Document) -> Result<Document> {
        Ok(keys)
    }
}

/// Reading stops at the first thing that does not fit. That says little if the file is of a newer
/// version, or nested beyond all use.
fn most_telling(source: &Source, error: Error) -> Error {
    #[derive(Deserialize)]
    struct OnlyVersion {
        #[serde(rename = "version")]
        _version: Option<One<Version>>,
    }
    match source.parse::<OnlyVersion>() {
        Err(newer) if newer.kind() == ErrorKind::UnknownVersion => newer,
        Err(deep) if deep.cause() == yaml::too_deep().cause() => deep,
        _ => error,
    }
}

pub(super) fn read(source: &Source, origin: &Arc<Origin>) -> Result<Scenario> {
    let (Keyed::<Document>(mut document), lines) =
        source.parse_with_lines().map_err(|error| most_telling(source, error))?;
    if let Some(Capped(steps)) = &mut document.steps {
        for (step, lines) in steps.iter_mut().zip(lines) {
            // `list` would show whichever file it names.
            if step.place.replace(Place { origin: origin.clone(), lines }).is_some() {
                let error =
                    Error::new("only a planner's step has a `source`").cure("remove the key");
                return Err(error.on_line(lines[0] as usize));
            }
        }
    }
    let start = document.start.take().ok_or_else(|| {
        Error::new("there is no `start`").cure("add one, like `start: [[0, 0], [1, 0]]`").on_line(1)
    })?;
    scenario(source, document, structure(source, "start", start)?)
}

fn scenario(source: &Source, document: Document, start: Structure) -> Result<Scenario> {
    let variables = document.variables.unwrap_or_default().for_amoebots(start.size());
    let scenario = Scenario {
        name: document.name.map(|name| name.0),
        target: document.target.map(|shape| target(source, shape)).transpose()?,
        algorithm: document.algorithm.map(|algorithm| algorithm.0),
        schedule: schedule(source, document.steps, document.spans, start.size())?,
        variables: variables
            .map_err(|(entry, error)| error.on_line(source.line_of("variables", Some(entry))))?,
        swept: document.swept.is_some_and(|swept| swept.0),
        start,
        notes: Default::default(),
    };
    scenario.check_sizes().map_err(|error| error.on_line(source.line_of("target", None)))?;
    Ok(scenario)
}

/// What a planner prints about a request. Each key means what it does in a scenario, and those of
/// the request may be echoed.
pub(crate) fn read_answer(
    text: &str,
    start: &Structure,
    target: Option<&Target>,
) -> Result<Scenario> {
    let source = Source::json(text);
    let Keyed::<Document>(mut document) =
        source.parse().map_err(|error| most_telling(&source, error))?;
    let echo = document.start.take().map(|shape| structure(&source, "start", shape)).transpose()?;
    let answer = scenario(&source, document, start.clone())?;
    let differs = |key: &str| {
        Err(Error::new(format!("its `{key}` is not that of the request")).cure("leave the key out"))
    };
    if echo.is_some_and(|echo| echo != *start) {
        differs("start")
    } else if answer.target.as_ref().zip(target).is_some_and(|(own, asked)| own != asked) {
        differs("target")
    } else if answer.schedule.is_none() && answer.algorithm.is_none() {
        Err(Error::new("there is no `steps`").cure("print an object like {\"steps\": []}"))
    } else {
        Ok(answer)
    }
}

/// A scenario in JSON, whose steps have no lines.
pub(crate) fn read_json(text: &str) -> Result<Scenario> {
    read(&Source::json(text), &Arc::default()).map_err(Error::unplaced)
}

pub(crate) fn read_name(word: &str) -> Result<NodeName> {
    NodeName::from_word(word)
}

pub(crate) fn read_dir(word: &str) -> Result<Dir> {
    Dir::from_word(word)
}

/// One step, in flow YAML or JSON.
pub(crate) fn read_step(text: &str) -> Result<Step> {
    let step = Source::read_yaml(text, |source| source.parse().map(|Keyed(step)| step));
    step.map_err(Error::unplaced)
}

/// One entry of `variables`, in JSON, for a structure of some size.
pub(crate) fn read_assignment(text: &str, amoebots: usize) -> Result<Assignment> {
    let Keyed(assignment) = Source::json(text).parse().map_err(Error::unplaced)?;
    require_known_ids(&assignment, amoebots)?;
    Ok(assignment)
}

fn target(source: &Source, shape: Shape) -> Result<Target> {
    match shape {
        Shape::Text(word) if word.trim().eq_ignore_ascii_case("line") => Ok(Target::Line),
        shape => structure(source, "target", shape).map(Target::from),
    }
}

fn schedule(
    source: &Source,
    steps: Option<Capped<Step>>,
    entries: Option<Capped<SpanEntry>>,
    amoebots: usize,
) -> Result<Option<Schedule>> {
    let entries = entries.map(|entries| entries.0).unwrap_or_default();
    let Some(Capped(steps)) = steps else {
        let error = || {
            Error::new("there are `spans` but no `steps`")
                .cure("remove the spans")
                .on_line(source.line_of("spans", None))
        };
        return if entries.is_empty() { Ok(None) } else { Err(error()) };
    };
    let spans = spans::assemble(entries.into_iter(), amoebots)
        .map_err(|(entry, error)| error.on_line(source.line_of("spans", Some(entry))))?;
    Ok(Some(Schedule { steps, spans }))
}

fn structure(source: &Source, key: &str, shape: Shape) -> Result<Structure> {
    match shape {
        Shape::List(bodies) => {
            structure_from_lines(&bodies, |id| source.line_of(key, Some(id.index())))
        }
        Shape::Text(word) if !word.contains('\n') && !picture::is_row(&word) => {
            let word_too = if key == "target" { "`line`, " } else { "" };
            Err(Error::new(format!("{} is no {key}", quoted(&word)))
                .cure(format!(
                    "write {word_too}a list like [[0, 0], [1, 0]], or `|` and then a picture"
                ))
                .on_line(source.line_of(key, None)))
        }
        Shape::Text(text) => picture::read(&text, |row| {
            let line = source.line_of(key, None)?;
            // A block ends in a line break, and its rows begin below its key. Others stay on one line.
            let has_escaped_breaks = source.text.lines().nth(line - 1)?.contains("\\n");
            let is_block = text.ends_with('\n') && !has_escaped_breaks;
            Some(if is_block { line + 1 + row } else { line })
        }),
    }
}
