//! The commands that ask about the run.

use std::sync::atomic::Ordering::Relaxed;

use rustc_hash::FxHashSet;

use super::command::{Number, Query, Subject};
use super::quantity::TOPICS;
use super::session::Session;
use super::{describe, values};
use crate::error::{Error, ErrorKind, Result};
use crate::grid::Offset;
use crate::model::{Bearer, Id, Owners, Position, Slot};
use crate::plan::Timeline;
use crate::text::count;

const MOST_PUSHERS: usize = 6;

impl Session {
    /// The answers to the displays, each under its number.
    pub fn displayed(&self) -> Vec<String> {
        let mut all = Vec::new();
        for (number, query) in (1..).zip(&self.displays) {
            let Some(query) = query else { continue };
            let mut lines = self.print(query).unwrap_or_else(|error| vec![error.cause().into()]);
            lines[0].insert_str(0, &format!("{number}: "));
            all.extend(lines);
        }
        all
    }

    pub(super) fn display(&mut self, query: Option<Query>) -> Result<Vec<String>> {
        if let Some(query @ (Query::Subject(_) | Query::Value(_))) = &query {
            self.print(query)?;
        }
        if query.is_some() {
            self.displays.push(query);
        }
        let lines = self.displayed();
        Ok(if lines.is_empty() { vec!["no displays".into()] } else { lines })
    }

    pub(super) fn undisplay(&mut self, numbers: &[Number]) -> Result<String> {
        for &Number(number) in numbers {
            if !matches!(self.displays.get(number.wrapping_sub(1)), Some(Some(_))) {
                let cause = format!("there is no display {number}");
                return Err(Error::new(cause).cure("`display` lists them"));
            }
        }
        let mut removed = 0;
        for (number, query) in (1..).zip(&mut self.displays) {
            if numbers.is_empty() || numbers.contains(&Number(number)) {
                removed += usize::from(query.take().is_some());
            }
        }
        Ok(format!("removed {}", count(removed, "display")))
    }

    /// Looks for the latest round that has moved an amoebot.
    pub(super) fn who(&self, id: Option<Id>) -> Result<Vec<String>> {
        let missing = || Error::new("no amoebot is selected").cure("write `who ID`");
        let id = self.require_amoebot(id.or(self.amoebot).ok_or_else(missing)?)?;
        let (now, mut replay) = (self.timeline.structure().body(id), self.timeline.clone());
        for done in (0..self.timeline.position().rounds_done()).rev() {
            if self.interrupt.load(Relaxed) {
                return Err(Error::of(ErrorKind::Interrupted, "interrupted"));
            }
            replay.seek(Position::after(done));
            if replay.structure().body(id) != now {
                return Ok(movers_of(id, &replay));
            }
        }
        Ok(vec![format!("amoebot {id} has not moved yet")])
    }

    pub(super) fn print(&self, query: &Query) -> Result<Vec<String>> {
        let (timeline, run) = (&self.timeline, self.timeline.run());
        let line = match *query {
            Query::Position => timeline.position().to_string(),
            Query::Round => {
                format!("{}: {}", describe::moment(timeline), describe::round(timeline).join(", "))
            }
            Query::Span => describe::span(run, self.require_span()?),
            Query::Verdict => match run.fault().and_then(|fault| fault.written.as_ref()) {
                Some(place) => format!("{run} ({})", place.brief()),
                None => run.to_string(),
            },
            Query::Subject(Subject::Node(node)) => describe::node(timeline.structure(), node),
            Query::Subject(Subject::Amoebot(id)) => {
                return Ok(amoebot(self.require_amoebot(id)?, timeline));
            }
            Query::Value(ref reference) => {
                return values::print(reference.resolve_beside(&TOPICS, run)?, timeline);
            }
        };
        Ok(vec![line])
    }
}

fn amoebot(id: Id, timeline: &Timeline) -> Vec<String> {
    let mut lines = vec![format!("amoebot {id}")];
    lines.extend(describe::amoebot(timeline, id).iter().map(|line| format!("  {line}")));
    let stack = timeline.spans().stack(timeline.active().holding(id));
    let names: Vec<&str> = stack.iter().map(|&span| &*timeline.spans()[span].name).collect();
    if !names.is_empty() {
        lines.push(format!("  in {}", names.join(" > ")));
    }
    for held in values::held_by(Bearer::Amoebot(id), timeline) {
        lines.push(format!("  {}", held.text));
    }
    lines
}

/// Whose moves in the coming round move an amoebot, and which spans ask for them.
fn movers_of(id: Id, timeline: &Timeline) -> Vec<String> {
    let (engine, spans, number) =
        (timeline.placed(), timeline.spans(), timeline.position().coming_round());
    let way = engine.displacement(Slot::tail(id)).unwrap_or_default();
    let (mut pushers, mut named) = (Vec::new(), FxHashSet::from_iter([id]));
    if let Some(round) = timeline.coming()
        && way != Offset::ZERO
    {
        pushers.extend(engine.pushers(round, Slot::tail(id)).into_iter().map(|(other, _)| other));
        pushers.retain(|&other| named.insert(other));
    }
    let (own, how) = match engine.move_of(id) {
        Some(_) if pushers.is_empty() => (Some(id), "moved".into()),
        Some(_) => (Some(id), format!("moved and was carried {way}")),
        None => (None, format!("was carried {way}")),
    };
    let owners = Owners::new(spans, number, pushers.iter().copied().chain(own));
    let mut lines = vec![format!("amoebot {id} {how} in round {number}, and not since:")];
    for &mover in own.iter().chain(pushers.iter().take(MOST_PUSHERS)) {
        let stack = spans.stack(owners.of_move(mover));
        let names: Vec<String> = stack.iter().map(|&span| describe::title(&spans[span])).collect();
        let asker = match names[..] {
            [] => "no span asked for it".into(),
            _ => format!("asked for by {}", names.join(" > ")),
        };
        lines.push(format!(
            "  amoebot {mover} {}; {asker}",
            describe::own_move(engine.move_of(mover))
        ));
    }
    if pushers.len() > MOST_PUSHERS {
        lines.push(format!("  and {} more", pushers.len() - MOST_PUSHERS));
    }
    lines
}
