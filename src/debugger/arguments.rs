//! Reads the arguments of commands.

use std::path::PathBuf;
use std::str::FromStr;

use super::command::{Command, Control, Hold, Lifetime, Look, Number, Query, Subject, Switch};
use super::command::{Trigger, Until, Zoom};
use super::condition::Condition;
use super::quantity::Reference;
use super::quoting::outside_quotes;
use crate::error::{Error, Result};
use crate::model::{Id, MAX_COORDINATE, Position};
use crate::text::{quoted, suggest};

const MAX_SPEED: u32 = 1000;

pub(super) fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim();
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim()))
}

pub(super) fn unusable(text: &str, wanted: &str) -> Error {
    Error::new(match text {
        "" => format!("{wanted} is missing"),
        _ => format!("{} is not {wanted}", quoted(text)),
    })
}

pub(super) fn number<T: FromStr>(text: &str, wanted: &str) -> Result<T> {
    text.parse().map_err(|_| unusable(text, wanted))
}

fn one_of<T: Copy>(text: &str, choices: &[(&str, T)]) -> Result<T> {
    if let Some(&(_, value)) = choices.iter().find(|(word, _)| word.eq_ignore_ascii_case(text)) {
        return Ok(value);
    }
    let words = choices.iter().map(|&(word, _)| word).filter(|word| !word.is_empty());
    Err(unusable(text, "one of the choices").cure(suggest(text, &Vec::from_iter(words))))
}

pub(super) fn none(text: &str, command: Command) -> Result<Command> {
    if text.is_empty() {
        Ok(command)
    } else {
        Err(Error::new(format!("{} is one word too many", quoted(text))))
    }
}

pub(super) fn count<T: FromStr>(text: &str) -> Result<T> {
    number(if text.is_empty() { "1" } else { text }, "a count")
}

pub(super) fn place(text: &str) -> Result<Control> {
    match text.to_lowercase().as_str() {
        "" => Err(unusable(text, "a position")),
        "start" => Ok(Control::Goto(Position::START)),
        "end" => Ok(Control::GotoEnd),
        "fault" => Ok(Control::GotoFault),
        name if name.starts_with(char::is_alphabetic) => Ok(Control::GotoMark(name.into())),
        _ => text.parse().map(Control::Goto),
    }
}

pub(super) fn until(text: &str) -> Result<Control> {
    Ok(Control::Until(match first_word(text) {
        ("", _) => Until::Past,
        (word, round) if word.eq_ignore_ascii_case("round") => {
            Until::Position(Position::after(round_number(round)? - 1))
        }
        _ if text.starts_with(|c: char| c.is_ascii_digit()) => Until::Position(text.parse()?),
        _ => Until::Span(unquoted(text).into()),
    }))
}

pub(super) fn mark(text: &str) -> Result<Control> {
    let name = text.to_lowercase();
    let is_usable = place(&name).is_ok_and(|place| matches!(place, Control::GotoMark(_)))
        && !name.contains(' ');
    match text {
        "" => Ok(Control::Mark(None)),
        _ if is_usable => Ok(Control::Mark(Some(name))),
        _ => Err(unusable(text, "a name for a mark")
            .cure("use one word that starts with a letter, and not start, end or fault")),
    }
}

pub(super) fn frame(text: &str) -> Result<Command> {
    Ok(match optional(text, "a span's number, from 0 for the innermost")? {
        Some(level) => Command::Control(Control::Level(level)),
        None => Command::Frame,
    })
}

pub(super) fn info(text: &str) -> Result<Control> {
    let topics = [
        ("breakpoints", Control::Breakpoints),
        ("display", Control::Display(None)),
        ("marks", Control::Mark(None)),
        ("variables", Control::Variables),
    ];
    let topic = topics.into_iter().find(|(name, _)| name.starts_with(text));
    topic
        .map(|(_, control)| control)
        .ok_or_else(|| unusable(text, "breakpoints, display, marks or variables"))
}

pub(super) fn unless_empty<T>(text: &str, read: impl Fn(&str) -> Result<T>) -> Result<Option<T>> {
    if text.is_empty() { Ok(None) } else { read(text).map(Some) }
}

pub(super) fn optional<T: FromStr>(text: &str, wanted: &str) -> Result<Option<T>> {
    unless_empty(text, |text| number(text, wanted))
}

/// The rest of the line, or what is in its quotes. `~/` is the home folder, as no shell sees it.
pub(super) fn path(text: &str) -> Result<PathBuf> {
    match (unquoted(text).strip_prefix("~/"), std::env::home_dir()) {
        (Some(below), Some(home)) => Ok(home.join(below)),
        _ if unquoted(text).is_empty() => Err(unusable("", "a file")),
        _ => Ok(unquoted(text).into()),
    }
}

fn unquoted(text: &str) -> &str {
    text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(text)
}

fn round_number(text: &str) -> Result<usize> {
    Ok(number::<std::num::NonZero<u32>>(text, "a round, counted from 1")?.get() as usize)
}

pub(super) fn switch(text: &str) -> Result<Switch> {
    one_of(text, &[("", Switch::Toggle), ("on", Switch::On), ("off", Switch::Off)])
}

pub(super) fn speed(text: &str) -> Result<Look> {
    match text.parse() {
        Ok(speed @ 1..=MAX_SPEED) => Ok(Look::Speed(speed)),
        Ok(_) => Err(unusable(text, &format!("a speed from 1 to {MAX_SPEED}"))),
        Err(_) => one_of(text, &[("faster", Look::Faster), ("slower", Look::Slower)]),
    }
}

pub(super) fn zoom(text: &str) -> Result<Zoom> {
    use Zoom::*;
    let steps = [("in", In), ("out", Out), ("close", Close), ("full", Full)];
    let others = [("compact", Compact), ("overview", Overview), ("fit", Fit), ("auto", Auto)];
    one_of(text, &[steps, others].concat())
}

pub(super) fn panes(text: &str) -> Result<Look> {
    Ok(Look::Panes(if text.eq_ignore_ascii_case("auto") { None } else { Some(switch(text)?) }))
}

pub(super) fn hold(text: &str) -> Result<Look> {
    Ok(Look::Hold(match text.to_lowercase().as_str() {
        "" => Hold::Selected,
        "auto" | "none" => Hold::Auto,
        _ => Hold::Amoebot(Id(number(text, "an id")?)),
    }))
}

pub(super) fn pan(text: &str) -> Result<Look> {
    one_of(text, &[("left", (-1, 0)), ("right", (1, 0)), ("up", (0, 1)), ("down", (0, -1))])
        .map(|(x, y)| Look::Pan(x, y))
}

/// `7`, `2,-1`, and also `amoebot 7` and `node (2, -1)`.
pub(super) fn subject(text: &str) -> Result<Subject> {
    let bare = text
        .trim_start_matches("amoebot")
        .trim_start_matches("node")
        .trim_matches([' ', '(', ')', '[', ']']);
    // A run may carry an amoebot beyond the limit of a start.
    let is_near = |value: &i32| value.unsigned_abs() <= MAX_COORDINATE as u32 * 4;
    let coordinate = |text: &str| text.trim().parse().ok().filter(is_near);
    let subject = match bare.split_once(',') {
        Some((x, y)) => coordinate(x).zip(coordinate(y)).map(|xy| Subject::Node(xy.into())),
        None => bare.parse().ok().map(|id| Subject::Amoebot(Id(id))),
    };
    subject.ok_or_else(|| unusable(text, "an id or a node X,Y"))
}

pub(super) fn selection(text: &str) -> Result<Control> {
    Ok(Control::Select(if text.eq_ignore_ascii_case("none") { None } else { Some(subject(text)?) }))
}

pub(crate) fn reference_or_none(text: &str) -> Result<Option<Reference>> {
    if text.eq_ignore_ascii_case("none") { Ok(None) } else { Reference::parse(text).map(Some) }
}

/// Whether a text is meant as an id or a node, and not as a measure or a variable.
fn is_a_subject(text: &str) -> bool {
    subject(text).is_ok() || text.chars().all(|c| "0123456789+-.,()[] ".contains(c))
}

pub(super) fn query(text: &str) -> Result<Query> {
    Ok(match text.to_lowercase().as_str() {
        "position" => Query::Position,
        "round" => Query::Round,
        "span" => Query::Span,
        "verdict" | "fault" => Query::Verdict,
        "" => return Err(unusable(text, "what to print")),
        _ if is_a_subject(text) => Query::Subject(subject(text)?),
        _ => Query::Value(Reference::parse(text)?),
    })
}

/// Where the word `if` first stands in a text.
fn find_if(text: &str) -> Option<usize> {
    format!(" {text} ").to_ascii_lowercase().find(" if ")
}

/// Splits off `if COND`, if there is an `if`.
fn split_at_if(text: &str, at: Option<usize>) -> Result<(&str, Condition)> {
    let Some(at) = at else { return Ok((text, Condition::default())) };
    Ok((text[..at].trim(), Condition::parse(&text[at + "if".len()..])?))
}

/// A span's name has no escapes, so a quote need not be its end:
///
/// ```text
///   "say "hi" if so" if size > 2      What follows the first `if` is no condition.
///   "shear" if role == "far end"      Here it is one, so the name ends before it.
/// ```
fn span_and_condition(text: &str) -> Result<(&str, Condition)> {
    if !text.starts_with('"') {
        return split_at_if(text, find_if(text));
    }
    for (quote, _) in text.match_indices('"').skip(1) {
        let rest = text[quote + 1..].trim_start();
        if find_if(rest) == Some(0)
            && let Ok(split) = split_at_if(text, Some(text.len() - rest.len()))
        {
            return Ok(split);
        }
    }
    let after_the_name = text.rfind('"').map_or(0, |last| last + 1);
    split_at_if(text, find_if(&text[after_the_name..]).map(|at| after_the_name + at))
}

pub(super) fn breakpoint(text: &str, lifetime: Lifetime) -> Result<Control> {
    let (place, condition) = span_and_condition(text)?;
    let (word, rest) = first_word(place);
    let trigger = match word.to_lowercase().as_str() {
        "" if condition.is_always() => {
            return Err(unusable("", "a span's name, `round N` or `failing`"));
        }
        "" => Trigger::Span(None),
        "round" => Trigger::Round(round_number(rest)?),
        "failing" if rest.is_empty() => Trigger::Failing,
        _ => Trigger::Span(Some(unquoted(place).to_owned())),
    };
    Ok(Control::Break(trigger, condition, lifetime))
}

pub(super) fn watchpoint(text: &str) -> Result<Control> {
    let (what, condition) = split_at_if(text, find_if(&outside_quotes(text)))?;
    let trigger = match what {
        "" if condition.is_always() => return Err(unusable(what, "an id, a node, a name or `if`")),
        "" => Trigger::Truth,
        _ if is_a_subject(what) => Trigger::Watch(subject(what)?),
        _ => Trigger::Change(Reference::parse(what)?),
    };
    Ok(Control::Break(trigger, condition, Lifetime::Lasting))
}

fn breakpoint_number(text: &str) -> Result<Number> {
    if text == "last" {
        Ok(Number::LAST)
    } else {
        number(text, "a breakpoint's number").map(Number)
    }
}

pub(super) fn numbers(text: &str) -> Result<Vec<Number>> {
    text.split_whitespace().map(breakpoint_number).collect()
}

pub(super) fn condition(text: &str) -> Result<Control> {
    let (which, rest) = first_word(text);
    let which = breakpoint_number(which)?;
    Ok(Control::Condition(which, unless_empty(rest, Condition::parse)?.unwrap_or_default()))
}

pub(super) fn ignore(text: &str) -> Result<Control> {
    let (which, rest) = first_word(text);
    Ok(Control::Ignore(breakpoint_number(which)?, number(rest, "a count")?))
}
