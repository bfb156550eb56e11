//! The commands that ask about the run.

use crate::error::{Error, ErrorKind, Result};
use crate::grid::Offset;
use crate::model::{Id, Owners, Position, Slot};
use crate::text::count;
use std::sync::atomic::Ordering::Relaxed;

use rustc_hash::FxHashSet;

use super::command::Number;
use super::command::{Query, Subject};
use super::describe;
use super::session::Session;

const MOST_PUSHERS: usize = 6;

impl Session {
    /// The answers to the displays, each under its number.
    pub fn displayed(&self) -> Vec<String> {
        let answer = |(number, query): (usize, &Option<Query>)| {
            let mut lines =
                self.print((*query)?).unwrap_or_else(|error| vec![error.cause().into()]);
            lines[0].insert_str(0, &format!("{number}: "));
            Some(lines)
        };
        (1..).zip(&self.displays).filter_map(answer).flatten().collect()
    }

    pub(super) fn display(&mut self, query: Option<Query>) -> Result<Vec<String>> {
        if let Some(Query::Subject(Subject::Amoebot(id))) = query {
            self.require_amoebot(id)?;
        }
        self.displays.extend(query.map(Some));
        Ok(Some(self.displayed())
            .filter(|lines| !lines.is_empty())
            .unwrap_or(vec!["no displays".into()]))
    }

    pub(super) fn undisplay(&mut self, numbers: &[Number]) -> Result<String> {
        let is_there = |number: &Number| {
            self.displays.get(number.0.wrapping_sub(1)).is_some_and(Option::is_some)
        };
        if let Some(Number(unknown)) = numbers.iter().find(|number| !is_there(number)) {
            return Err(
                Error::new(format!("there is no display {unknown}")).cure("`display` lists them")
            );
        }
        let chosen = (1..)
            .zip(&mut self.displays)
            .filter(|(k, _)| numbers.is_empty() || numbers.contains(&Number(*k)));
        Ok(format!(
            "removed {}",
            count(chosen.filter_map(|(_, query)| query.take()).count(), "display")
        ))
    }

    /// The latest round that has moved an amoebot, whose moves did that, and which spans asked.
    pub(super) fn who(&self, id: Option<Id>) -> Result<Vec<String>> {
        let missing = || Error::new("no amoebot is selected").cure("write `who ID`");
        let id = self.require_amoebot(id.or(self.amoebot).ok_or_else(missing)?)?;
        let (run, now) = (self.timeline.run(), self.timeline.position().rounds_done());
        let mut replay = self.timeline.clone();
        let mut ended = replay.structure().body(id);
        for done in (0..now).rev() {
            if self.interrupt.load(Relaxed) {
                return Err(Error::of(ErrorKind::Interrupted, "interrupted"));
            }
            replay.seek(Position::after(done));
            let (began, round) = (replay.structure().body(id), &run.record.rounds[done]);
            if std::mem::replace(&mut ended, began) == began {
                continue;
            }
            let (engine, slot) = (replay.engine(), Slot::tail(id));
            let own = engine.move_of(id).map(|_| id);
            let way = engine.displacement(slot).unwrap_or_default();
            let pushers = engine.pushers(round, slot).into_iter().map(|(other, _)| other);
            let mut named = FxHashSet::from_iter([id]);
            let pushers: Vec<Id> =
                pushers.filter(|&other| way != Offset::ZERO && named.insert(other)).collect();
            let owners =
                Owners::new(&run.record.spans, done + 1, pushers.iter().copied().chain(own));
            let line = |mover: Id| {
                let names = run
                    .record
                    .spans
                    .stack(owners.of_move(mover))
                    .into_iter()
                    .map(|span| describe::title(&run.record.spans[span]));
                let asker =
                    Some(names.collect::<Vec<_>>().join(" > ")).filter(|names| !names.is_empty());
                let asker = asker
                    .map_or("no span asked for it".into(), |names| format!("asked for by {names}"));
                format!("  amoebot {mover} {}; {asker}", describe::own_move(engine.move_of(mover)))
            };
            let carried =
                if pushers.is_empty() { String::new() } else { format!(" and was carried {way}") };
            let how = if own.is_some() {
                format!("moved{carried}")
            } else {
                format!("was carried {way}")
            };
            let mut lines =
                vec![format!("amoebot {id} {how} in round {}, and not since:", done + 1)];
            lines.extend(
                own.into_iter().chain(pushers.iter().copied().take(MOST_PUSHERS)).map(line),
            );
            lines.extend(
                (pushers.len() > MOST_PUSHERS)
                    .then(|| format!("  and {} more", pushers.len() - MOST_PUSHERS)),
            );
            return Ok(lines);
        }
        Ok(vec![format!("amoebot {id} has not moved yet")])
    }

    pub(super) fn print(&self, query: Query) -> Result<Vec<String>> {
        let timeline = &self.timeline;
        let amoebot = |id: Id| {
            let names = timeline
                .spans()
                .stack(timeline.active().holding(id))
                .into_iter()
                .map(|id| timeline.spans()[id].name.as_ref());
            let stack =
                Some(names.collect::<Vec<_>>().join(" > ")).filter(|stack| !stack.is_empty());
            let details = describe::amoebot(timeline, id)
                .into_iter()
                .chain(stack.map(|stack| format!("in {stack}")));
            std::iter::once(format!("amoebot {id}"))
                .chain(details.map(|line| format!("  {line}")))
                .collect()
        };
        Ok(match query {
            Query::Position => vec![timeline.position().to_string()],
            Query::Round => vec![format!(
                "{}: {}",
                describe::moment(timeline),
                describe::round(timeline).join(", ")
            )],
            Query::Span => vec![describe::span(timeline.run(), self.require_span()?)],
            Query::Verdict => {
                let place = timeline.run().fault().and_then(|fault| fault.written.as_ref());
                let place = place.map_or(String::new(), |place| format!(" ({})", place.brief()));
                vec![format!("{}{place}", timeline.run())]
            }
            Query::Subject(Subject::Amoebot(id)) => amoebot(self.require_amoebot(id)?),
            Query::Subject(Subject::Node(node)) => vec![describe::node(timeline.structure(), node)],
        })
    }
}
