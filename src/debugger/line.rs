//! Reads and completes command lines.

use super::arguments::first_word;
use super::command::{Command, Force};
use super::condition::VARIABLES;
use super::table::{self, Effect, find};
use crate::error::{Error, Result};
use crate::names::NAMES;

/// A command line that has been read.
pub(crate) struct Parsed {
    pub command: Command,
    pub effect: Effect,
    pub force: Force,
}

/// An empty line or a comment is no command.
pub(crate) fn parse(line: &str) -> Result<Option<Parsed>> {
    let (mut word, mut arguments) = first_word(line.trim().trim_start_matches(':'));
    if word.is_empty() || word.starts_with('#') {
        return Ok(None);
    }
    // A count may come first, as with the keys: `5n`.
    let (count, name) = word.split_at(word.find(|c: char| !c.is_ascii_digit()).unwrap_or(0));
    if arguments.is_empty() && find(name).is_ok_and(|spec| spec.takes_a_count()) {
        (word, arguments) = (name, count);
    }
    let (spec, force) = match word.strip_suffix('!') {
        Some(name) if !name.is_empty() => (find(name)?, Force::Forced),
        _ => (find(word)?, Force::Careful),
    };
    let with_the_usage = |error: Error| error.or_cure(format!("write `{}`", spec.synopsis()));
    let command = (spec.parse)(arguments).map_err(with_the_usage)?;
    let may_be_forced = matches!(command, Command::Save(_) | Command::Reload | Command::Quit);
    if force == Force::Forced && !may_be_forced {
        return Err(with_the_usage(Error::new("only `save`, `reload` and `quit` take a `!`")));
    }
    Ok(Some(Parsed { command, effect: spec.effect, force }))
}

/// The lines that `line` could be completed to.
pub(crate) fn complete(line: &str, span_names: &[&str]) -> Vec<String> {
    let commands = || table::commands().map(|spec| spec.name).collect();
    let ((word, _), kinds) = (first_word(line), super::edit_arguments::kinds());
    let after_word = line.trim_start().strip_prefix(word).filter(|rest| !rest.is_empty());
    let (begun, words): (&str, Vec<&str>) = match (after_word, find(word)) {
        (None, _) => (word, commands()),
        (Some(rest), _) if rest.contains(" if ") => {
            (rest.rsplit(' ').next().unwrap_or(""), VARIABLES.to_vec())
        }
        (Some(rest), Ok(spec)) => {
            let expand = |&word: &&'static str| match word {
                "NAME" => span_names.to_vec(),
                "COMMAND" => commands(),
                "ALGORITHM" => crate::Algorithm::all().map(crate::Algorithm::name).collect(),
                "KIND" => kinds.iter().map(String::as_str).collect(),
                "OURS" => NAMES.iter().map(|entry| entry.name).collect(),
                _ => vec![word],
            };
            (rest.trim_start(), spec.words.iter().flat_map(expand).collect())
        }
        (Some(_), Err(_)) => return Vec::new(),
    };
    let fitting =
        words.into_iter().filter(|word| word.to_lowercase().starts_with(&begun.to_lowercase()));
    fitting.map(|word| format!("{}{word}", &line[..line.len() - begun.len()])).collect()
}
