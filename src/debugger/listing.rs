//! `list`: where the coming round is written.

use std::borrow::Cow;
use std::path::Path;

use super::session::Session;
use crate::error::{Error, Result};
use crate::format::{decode, read_file, step_text};
use crate::model::Origin;
use crate::plan::{Action, Step};

/// The lines that are shown on either side.
const CONTEXT: u32 = 2;
const MOST_LINES: usize = 40;
const MOST_CHARACTERS: usize = 160;

fn shortened(line: &str) -> String {
    match line.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => format!("{} ...", &line[..end]),
        None => line.to_owned(),
    }
}

fn text_of(origin: &Origin) -> Result<Cow<'_, str>> {
    match (&origin.text, &origin.name) {
        (Some(text), _) => Ok(text.into()),
        (None, Some(name)) if !Path::new(name).is_file() => {
            Err(Error::new(format!("{name} is no file")).cure("list works on a file's steps"))
        }
        (None, Some(name)) => read_file(Path::new(name)).and_then(decode).map(Cow::Owned),
        (None, None) => {
            Err(Error::new("the text was too large to keep").cure("open it from a file"))
        }
    }
}

fn unwritten(round: usize, step: &Step) -> String {
    match step.action {
        Action::Algorithm(name) => format!("round {round} is not written: {name} plans it"),
        _ => format!("round {round} is in no file's lines; it is {}", shortened(&step_text(step))),
    }
}

impl Session {
    pub(super) fn list(&self, line: Option<u32>) -> Result<Vec<String>> {
        let run = self.timeline.run();
        let round = self.timeline.position().coming_round().min(run.rounds_begun());
        let step = run.record.step_of(round).map(|taken| &taken.step);
        let own = step.and_then(|step| step.place.as_ref());
        let mut all = run.record.steps.iter().filter_map(|taken| taken.step.place.as_ref());
        let (origin, [first, last]) = match (line, own.or_else(|| all.next()), step) {
            (Some(line), Some(any), _) => {
                (&any.origin, [line.saturating_sub(3), line.saturating_add(3)])
            }
            (None, Some(place), _) if own.is_some() => (&place.origin, place.lines),
            (None, _, Some(step)) => return Ok(vec![unwritten(round, step)]),
            _ => {
                let cure = "`run --save` writes a plan's rounds out";
                return Err(Error::new("no step is written in a file").cure(cure));
            }
        };
        let (text, shown) =
            (text_of(origin)?, first.saturating_sub(CONTEXT)..=last.saturating_add(CONTEXT));
        let is_own =
            |number: u32| own.is_some_and(|own| (own.lines[0]..=own.lines[1]).contains(&number));
        let lines = (1..).zip(text.lines()).skip_while(|(number, _)| number < shown.start());
        let lines = lines.take_while(|(number, _)| number <= shown.end()).take(MOST_LINES);
        let width = shown.end().to_string().len();
        let lines = lines.map(|(k, line)| {
            format!("{} {k:>width$}  {}", if is_own(k) { '>' } else { ' ' }, shortened(line))
        });
        let name = origin.name.as_deref().unwrap_or("the scenario");
        Ok(std::iter::once(format!("round {round}, in {name}:")).chain(lines).collect())
    }
}
