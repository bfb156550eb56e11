//! The bytes for a scenario that was read from a text and has been edited. All of the text that the
//! edits have not touched stays as it is.

use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};

use super::decode::{decode, spliced};
use super::merge::{Aliases, Meanings, Merge};
use super::outline::{Item, Outline, comments_by_look};
use super::{Format, Syntax, picture, plan_syntax, write_scenario, yaml};
use crate::error::{Error, Result};
use crate::plan::Algorithm;
use crate::scenario::Scenario;

/// Tells whether two texts are the same.
pub(crate) type Digest = u64;

pub(crate) fn digest(bytes: &[u8]) -> Digest {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    hasher.finish()
}

/// A scenario's text as it was read.
pub(crate) struct Original {
    pub name: PathBuf,
    pub bytes: Vec<u8>,
}

impl Original {
    /// Whether a key is written at its top level, whatever its value.
    pub fn has_key(&self, key: &str) -> bool {
        let text = decode(self.bytes.clone()).unwrap_or_default();
        let is_it = |item: &Item| item.key.as_ref().is_some_and(|(own, _)| own == key);
        text.to_ascii_lowercase().contains(key)
            && Outline::of(&text).is_some_and(|outline| outline.root.items.iter().any(is_it))
    }
}

pub(crate) struct Rewritten {
    pub bytes: Vec<u8>,
    /// What the bytes give when they are opened.
    pub read_back: Scenario,
    /// Whether the original's style has defeated the merge, so that only its comments are kept.
    pub has_lost_its_layout: bool,
}

/// For a file of the name `path`. `origins` has, for each step, the index of the original's step that
/// it was made from. What would not open again is an error.
pub(crate) fn rewrite(
    original: Option<&Original>,
    mut scenario: Scenario,
    origins: &[Option<usize>],
    path: &Path,
) -> Result<Rewritten> {
    let syntax = plan_syntax(path)?;
    let old_bytes = original.and_then(|original| bytes_to_change(original, syntax));
    let old =
        old_bytes.as_ref().and_then(|bytes| Scenario::from_bytes(bytes.clone(), path, None).ok());
    leave_out_what_holds_anyway(&mut scenario, old.as_ref());
    let mut commented = None;
    if let Some(bytes) = &old_bytes {
        let text = decode(bytes.clone())?;
        let outline = Outline::of(&text);
        if let (Some(old), Some(outline)) = (&old, &outline) {
            let (before, after) = (written(old, Syntax::Json)?, written(&scenario, Syntax::Json)?);
            let meanings = Meanings { old: &before, new: &after };
            let syntax = if yaml::is_json(&text) { Syntax::Json } else { syntax };
            for aliases in [Aliases::Kept, Aliases::WrittenOut] {
                let merge = Merge { old, scenario: &scenario, origins, syntax, aliases };
                let Some(splices) = merge.splices(&text, outline, meanings) else { continue };
                // YAML has many styles, so the result has to prove itself.
                let bytes = spliced(bytes, splices)?;
                if let Ok(read_back) = Scenario::from_bytes(bytes.clone(), path, None)
                    && written(&read_back, Syntax::Json)? == after
                {
                    return Ok(Rewritten { bytes, read_back, has_lost_its_layout: false });
                }
            }
        }
        if syntax == Syntax::Yaml {
            let comments =
                outline.map_or_else(|| comments_by_look(&text).collect(), |o| o.comments);
            let lines: String = comments.into_iter().flat_map(|at| [&text[at], "\n"]).collect();
            let whole = (0..text.len(), lines + &written(&scenario, syntax)?);
            commented = Some(spliced(bytes, vec![whole])?);
        }
    }
    let fresh = match commented {
        Some(bytes) => bytes,
        None => written(&scenario, syntax)?.into_bytes(),
    };
    let read_back = Scenario::from_bytes(fresh.clone(), path, None).map_err(|error| {
        error.unplaced().after("it is not saved, since it would not open again: ")
    })?;
    Ok(Rewritten { bytes: fresh, read_back, has_lost_its_layout: old_bytes.is_some() })
}

/// The bytes that a file in some syntax starts from. An original in another format gives none.
fn bytes_to_change(original: &Original, syntax: Syntax) -> Option<Vec<u8>> {
    let text = decode(original.bytes.clone()).ok()?;
    let named = plan_syntax(&original.name).ok();
    match Format::detect(&text, &super::extension(&original.name)) {
        Format::Picture if syntax == Syntax::Yaml => picture_as_a_start(&original.bytes, &text),
        Format::Scenario(_) if named.is_none() && yaml::is_json(&text) => {
            (syntax == Syntax::Json).then(|| original.bytes.clone())
        }
        Format::Scenario(own) if own == syntax => Some(original.bytes.clone()),
        _ if named == Some(syntax) => Some(original.bytes.clone()),
        _ => None,
    }
}

/// A text that is only a picture has no room for steps, until the picture is the value of a key.
fn picture_as_a_start(bytes: &[u8], text: &str) -> Option<Vec<u8>> {
    let (mut splices, mut at) = (Vec::new(), 0);
    for line in text.split_inclusive('\n') {
        let is_the_first_row =
            splices.is_empty() && !line.trim().is_empty() && picture::is_row(line.trim());
        if is_the_first_row {
            splices.push((at..at, "start: |\n".into()));
        }
        if !splices.is_empty() && !line.trim().is_empty() {
            splices.push((at..at, "  ".into()));
        }
        at += line.len();
    }
    spliced(bytes, splices).ok()
}

/// An algorithm needs no `steps: []`, and no steps need no `algorithm: auto`. The old text decides.
fn leave_out_what_holds_anyway(scenario: &mut Scenario, old: Option<&Scenario>) {
    let Some(schedule) = &scenario.schedule else { return };
    let is_all_planned =
        schedule.steps.is_empty() && schedule.spans.len() == 0 && scenario.algorithm.is_some();
    if !is_all_planned || old.is_some_and(|old| old.schedule.is_some()) {
        return;
    }
    scenario.schedule = None;
    if scenario.algorithm == Some(Algorithm::Auto) && old.is_none_or(|old| old.algorithm.is_none())
    {
        scenario.algorithm = None;
    }
}

fn written(scenario: &Scenario, syntax: Syntax) -> Result<String> {
    let mut text = Vec::new();
    write_scenario(&mut text, syntax, scenario).map_err(|why| Error::new(why.to_string()))?;
    Ok(String::from_utf8(text).expect("we write UTF-8"))
}
