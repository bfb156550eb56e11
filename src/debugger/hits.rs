//! Finds the positions at which a breakpoint stops.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::command::{Subject, Trigger};
use super::condition::{Condition, Facts};
use crate::error::{Error, ErrorKind, Result};
use crate::model::{Engine, Id, Position, SpanId};
use crate::plan::Run;
use crate::text::matches;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Hit {
    pub position: Position,
    /// The first of the spans that meet the breakpoint there, and their number.
    pub span: Option<SpanId>,
    pub spans: usize,
}

pub(super) fn find_hits(
    trigger: &Trigger,
    condition: &Condition,
    run: &Run,
    interrupt: &AtomicBool,
) -> Result<Vec<Hit>> {
    let (spans, all) = (&run.record.spans, run.start().size());
    let span_hit = |id: SpanId| {
        let (span, includes) =
            (&spans[id], &|amoebot| spans.holds(id, amoebot) && amoebot.index() < all);
        let facts = Facts {
            round: span.begin as usize + 1,
            size: spans.size(id, all),
            length: (span.end - span.begin) as usize,
            includes,
        };
        condition.holds(&facts).then_some(Hit { position: span.start(), span: Some(id), spans: 1 })
    };
    // Without a span, a condition speaks of the whole structure in one round, and `amoebot` of
    // those whom the stop is about.
    let round_hit = |round: usize, rounds_done: usize, includes: &dyn Fn(Id) -> bool| {
        let hit = Hit { position: Position::after(rounds_done), span: None, spans: 1 };
        condition.holds(&Facts { round, size: all, length: 1, includes }).then_some(hit)
    };
    let complete_rounds = || (1..).zip(run.record.rounds.iter().take(run.rounds()));
    let mut hits: Vec<Hit> = match trigger {
        Trigger::Span(name) => {
            let named = spans
                .iter()
                .filter(|(_, span)| name.as_ref().is_none_or(|name| matches(name, &span.name)));
            named.filter(|(_, span)| !span.is_empty()).filter_map(|(id, _)| span_hit(id)).collect()
        }
        &Trigger::Round(number) => {
            let round = run.record.rounds.get(number - 1);
            let hit = round
                .and_then(|r| round_hit(number, number - 1, &|id| r.movers().any(|m| m == id)));
            hit.into_iter().collect()
        }
        Trigger::Failing => {
            let hit = run.fault().and_then(|fault| {
                let has_a_part =
                    |id| fault.amoebots().contains(&id) || fault.causes().contains(&id);
                fault
                    .span
                    .map_or_else(|| round_hit(fault.round, fault.round - 1, &has_a_part), span_hit)
            });
            hit.into_iter().collect()
        }
        &Trigger::Watch(Subject::Amoebot(id)) => {
            let moving =
                complete_rounds().filter(|(_, round)| round.movers().any(|mover| mover == id));
            moving
                .filter_map(|(number, _)| round_hit(number, number, &|asked| asked == id))
                .collect()
        }
        &Trigger::Watch(Subject::Node(node)) => {
            let (mut engine, mut hits) = (Engine::new(run.start().clone()), Vec::new());
            for (number, round) in complete_rounds() {
                if interrupt.load(Relaxed) {
                    return Err(Error::of(
                        ErrorKind::Interrupted,
                        "interrupted, so the watchpoint is not set",
                    ));
                }
                let before = engine.structure().id_at(node);
                engine.step(round, false).expect("the round has been checked");
                let after = engine.structure().id_at(node);
                let leaves_or_arrives = |id| [before, after].contains(&Some(id));
                hits.extend(
                    round_hit(number, number, &leaves_or_arrives).filter(|_| after != before),
                );
            }
            hits
        }
    };
    hits.sort_by_key(|hit| hit.position);
    hits.dedup_by(|later, first| {
        let is_same = later.position == first.position;
        first.spans += usize::from(is_same);
        is_same
    });
    Ok(hits)
}
