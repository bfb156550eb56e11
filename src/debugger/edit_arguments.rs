//! Reads the arguments of the commands that edit.

use std::time::Duration;

use clap::ValueEnum;

use super::arguments::{first_word, number, optional, path, subject, unless_empty, unusable};
use super::command::{Command, Control, Recover, Subject};
use crate::edit::{Change, Edit, Fate, NewTarget, Stroke};
use crate::error::{Error, Result};
use crate::format::{read_dir, read_name, read_step};
use crate::grid::Node;
use crate::model::{Body, Id};
use crate::plan::Algorithm;
use crate::shapes::Kind;
use crate::text::{quoted, suggest};

/// At least `least` words and at most `N`. Those that are missing are empty. `(1, 2)` is one word.
fn words<const N: usize>(text: &str, least: usize) -> Result<[String; N]> {
    let mut all = split(text);
    if let Some(extra) = all.get(N) {
        return Err(Error::new(format!("{} is one word too many", quoted(extra))));
    }
    if all.len() < least {
        return Err(Error::new("an argument is missing"));
    }
    all.resize(N, String::new());
    Ok(std::array::from_fn(|k| std::mem::take(&mut all[k])))
}

fn split(text: &str) -> Vec<String> {
    let pieces: Vec<&str> = text.split(',').map(str::trim).collect();
    pieces.join(",").split_whitespace().map(String::from).collect()
}

fn id(word: &str) -> Result<Id> {
    number(word, "an id").map(Id)
}

fn node(word: &str) -> Result<Node> {
    match subject(word) {
        Ok(Subject::Node(node)) => Ok(node),
        _ => Err(unusable(word, "a node X,Y")),
    }
}

pub(super) fn kinds() -> Vec<String> {
    let values = Kind::value_variants().iter().filter_map(Kind::to_possible_value);
    values.map(|value| value.get_name().into()).collect()
}

const STROKES: [&str; 5] = ["add", "remove", "line", "fill", "gen"];

fn stroke(verb: &str, text: &str) -> Result<Stroke> {
    let corners = || match &split(text)[..] {
        [] | [_] => Err(Error::new("it takes at least two corners X,Y")),
        words => words.iter().map(|word| node(word)).collect(),
    };
    Ok(match verb {
        "add" => {
            let [tail, dir] = words(text, 1)?;
            let dir = unless_empty(&dir, read_dir)?;
            Stroke::Add(Body { tail: node(&tail)?, dir })
        }
        "remove" => match subject(text)? {
            Subject::Amoebot(id) => Stroke::Remove(id),
            Subject::Node(node) => Stroke::Clear(node),
        },
        "line" => Stroke::Line(corners()?),
        "fill" => Stroke::Fill(corners()?),
        "gen" => {
            let [kind, size, seed] = words(text, 2)?;
            let seed = optional(&seed, "a seed")?.unwrap_or(0);
            let kinds = kinds();
            let known: Vec<&str> = kinds.iter().map(String::as_str).collect();
            let kind = Kind::from_str(&kind, true)
                .map_err(|_| unusable(&kind, "a kind").cure(suggest(&kind, &known)))?;
            Stroke::Generate(kind, number(&size, "a number of amoebots")?, seed)
        }
        _ => {
            let known = [&STROKES[..], &["none", "here"]].concat();
            return Err(unusable(verb, "a way to set the target").cure(suggest(verb, &known)));
        }
    })
}

pub(super) fn start(verb: &str, text: &str) -> Result<Command> {
    Ok(Command::Edit(Edit::Start(stroke(verb, text)?)))
}

pub(super) fn target(text: &str) -> Result<Command> {
    Ok(Command::Edit(match first_word(text) {
        ("none", "") => Edit::SetTarget(NewTarget::Nothing),
        ("line", "") => Edit::SetTarget(NewTarget::Line),
        ("here", "") => Edit::SetTarget(NewTarget::Here),
        (verb, rest) => Edit::Target(stroke(verb, rest)?),
    }))
}

pub(super) fn change(change: Change) -> Command {
    Command::Edit(Edit::Round(change))
}

pub(super) fn bond(text: &str, fate: Fate) -> Result<Command> {
    let [a, b] = words(text, 1)?;
    let b = unless_empty(&b, read_name)?;
    Ok(change(Change::Bond(read_name(&a)?, b, fate)))
}

pub(super) fn expand(text: &str) -> Result<Command> {
    let [own, dir] = words(text, 2)?;
    Ok(change(Change::Expand(id(&own)?, read_dir(&dir)?)))
}

pub(super) fn alone(text: &str, make: fn(Id) -> Change) -> Result<Command> {
    id(text).map(make).map(change)
}

pub(super) fn with_a_name(text: &str, make: fn(Id, crate::NodeName) -> Change) -> Result<Command> {
    let [own, name] = words(text, 2)?;
    Ok(change(make(id(&own)?, read_name(&name)?)))
}

/// `do` was short for `down` first, and still is without a step.
pub(super) fn insert(text: &str) -> Result<Command> {
    match text.parse() {
        _ if text.is_empty() => Ok(Command::Control(Control::Down(1))),
        Ok(levels) => Ok(Command::Control(Control::Down(levels))),
        Err(_) if text.starts_with('{') => Ok(Command::Edit(Edit::Insert(read_step(text)?))),
        Err(_) => insert(&format!("{{{text}}}")),
    }
}

pub(super) fn plan(text: &str) -> Result<Command> {
    let algorithm = if text.is_empty() { Algorithm::Auto } else { text.parse()? };
    Ok(Command::Edit(Edit::Plan(algorithm)))
}

pub(super) fn solve(text: &str) -> Result<Command> {
    let seconds = if text.is_empty() { crate::solve::DEFAULT_TIMEOUT } else { text };
    let time = Duration::try_from_secs_f64(number(seconds, "a number of seconds")?);
    time.map(Command::Solve).map_err(|_| unusable(text, "a number of seconds"))
}

pub(super) fn offer(text: &str) -> Result<Command> {
    let [from, to, chosen] = words(text, 2)?;
    Ok(Command::Offer([id(&from)?, id(&to)?], optional(&chosen, "an offer's number")?))
}

pub(super) fn save(text: &str) -> Result<Command> {
    Ok(match first_word(text) {
        ("", _) => Command::Save(None),
        ("breakpoints", file) => Command::SaveBreakpoints(path(file)?),
        _ => Command::Save(Some(path(text)?)),
    })
}

pub(super) fn recover(text: &str) -> Result<Command> {
    let wanted = "a number from `recover list`";
    Ok(Command::Recover(match first_word(text) {
        ("list", "") => Recover::List,
        ("discard", number) => Recover::Discard(optional(number, wanted)?),
        _ => Recover::Take(optional(text, wanted)?),
    }))
}
