//! Reads and completes command lines.

use super::arguments::first_word;
use super::command::{Command, Force};
use super::quantity::{FACTS, TOPICS, all_names, variable_names};
use super::quoting::{last_word, outside_quotes};
use super::table::{self, Effect, Spec, find};
use crate::error::{Error, Result};
use crate::names::NAMES;
use crate::plan::{Algorithm, Run};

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
pub(crate) fn complete(line: &str, run: &Run) -> Vec<String> {
    let (word, _) = first_word(line);
    let rest = &line.trim_start()[word.len()..];
    let (begun, wanted): (&str, &[&str]) = match find(word) {
        _ if rest.is_empty() => (word, &["COMMAND"]),
        Ok(spec) if is_in_a_condition(spec, rest) => (last_word(rest), &["FACT", "VALUE"]),
        Ok(spec) => (rest.trim_start(), spec.words),
        Err(_) => return Vec::new(),
    };
    let takes_a_variable = wanted.contains(&"VALUE") || wanted.contains(&"VARIABLE");
    let (begun, mut words): (&str, Vec<String>) = match after_an_id_or_a_dollar(begun) {
        // Only a variable can follow, and it needs no `$` of its own.
        Some(name) if takes_a_variable => (
            name,
            variable_names(run).iter().map(|name| name.trim_start_matches('$').into()).collect(),
        ),
        _ => (begun, wanted.iter().flat_map(|word| words_for(word, run)).collect()),
    };
    // A name is found without the quote or the `$` that it needs.
    let lower = begun.to_lowercase();
    words.retain(|word| {
        let word = word.to_lowercase();
        word.starts_with(&lower) || word.trim_start_matches(['$', '"']).starts_with(&lower)
    });
    words.iter().map(|word| format!("{}{word}", &line[..line.len() - begun.len()])).collect()
}

/// The `ro` of `3.ro` or `$ro`.
fn after_an_id_or_a_dollar(word: &str) -> Option<&str> {
    match word.split_once('.') {
        Some((id, name)) if id.parse::<u32>().is_ok() => Some(name),
        _ => word.strip_prefix('$'),
    }
}

fn is_in_a_condition(spec: &Spec, arguments: &str) -> bool {
    match spec.name {
        "condition" => arguments.trim_start().contains(' '),
        _ => spec.usage.contains("COND") && outside_quotes(arguments).contains(" if "),
    }
}

/// What a word in the table stands for.
fn words_for(word: &str, run: &Run) -> Vec<String> {
    match word {
        "NAME" => run.span_counts().into_keys().map(String::from).collect(),
        "OURS" => NAMES.iter().map(|entry| entry.name.into()).collect(),
        "COMMAND" => table::commands().map(|spec| spec.name.into()).collect(),
        "ALGORITHM" => Algorithm::all().map(|algorithm| algorithm.name().into()).collect(),
        "KIND" => super::edit_arguments::kinds(),
        "TOPIC" => TOPICS.map(String::from).into(),
        "FACT" => FACTS.map(String::from).into(),
        "VALUE" => all_names(run),
        "VARIABLE" => variable_names(run),
        _ => vec![word.into()],
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Scenario;

    #[test]
    fn the_names_of_measures_and_variables_are_completed() {
        let text = "start: o o\nvariables:\n- {at: 0, name: role, values: {0: a}}\n\
                    - {at: 0, name: rows, value: 1}\n- {at: 0, name: Is up, value: true}";
        let run = Scenario::parse(text).unwrap().run().unwrap();
        let cases: [(&str, &[&str]); 8] = [
            ("p ro", &["p round", "p role", "p $rows", "p rows"]),
            ("show r", &["show role", "show $rows"]),
            ("chart ho", &["chart holes"]),
            ("display $row", &["display $rows"]),
            ("watch 1.i", &["watch 1.\"Is up\""]),
            ("watch if gaps > 1 and \"Is u", &["watch if gaps > 1 and \"Is up\""]),
            ("b shear if 0.rol", &["b shear if 0.role"]),
            ("condition 1 le", &["condition 1 length"]),
        ];
        for (line, wanted) in cases {
            assert_eq!(complete(line, &run), wanted);
        }
    }
}
