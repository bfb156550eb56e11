//! Finds the positions at which a breakpoint stops.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::command::{Subject, Trigger};
use super::condition::{Condition, Facts};
use crate::error::{Error, ErrorKind, Result};
use crate::model::{Bearer, Engine, Id, Position, SpanId};
use crate::plan::Run;
use crate::text::matches;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Hit {
    pub position: Position,
    /// The first of the spans that meet the breakpoint there, and their number.
    pub span: Option<SpanId>,
    pub spans: usize,
}

/// Whether to find the hits takes the measures of the whole run.
pub(super) fn needs_measures(trigger: &Trigger, condition: &Condition, run: &Run) -> bool {
    let watches_one =
        matches!(trigger, Trigger::Change(reference) if reference.is_a_measure_in(run));
    watches_one || condition.needs_measures(run)
}

/// A breakpoint is set only if it makes sense in the run. In a later run it may no longer.
pub(super) fn require_sense(trigger: &Trigger, condition: &Condition, run: &Run) -> Result<()> {
    if let Trigger::Change(reference) = trigger {
        reference.resolve(run)?;
    }
    condition.require_sense(run)
}

pub(super) fn find_hits(
    trigger: &Trigger,
    condition: &Condition,
    run: &Run,
    interrupt: &AtomicBool,
) -> Result<Vec<Hit>> {
    let (spans, all) = (&run.record.spans, run.start().size());
    let test = condition.test(run);
    let span_hit = |id: SpanId| {
        let (span, size) = (&spans[id], spans.size(id, all));
        let (round, length) = (span.begin as usize + 1, (span.end - span.begin) as usize);
        let includes = &|amoebot: Id| spans.holds(id, amoebot) && amoebot.index() < all;
        let facts = Facts { done: round - 1, round, size, length, includes };
        test.holds(&facts).then_some(Hit { position: span.start(), span: Some(id), spans: 1 })
    };
    // Without a span, a condition speaks of the whole structure in one round, and `amoebot` of
    // those whom the stop is about.
    let round_hit = |round: usize, rounds_done: usize, includes: &dyn Fn(Id) -> bool| {
        let hit = Hit { position: Position::after(rounds_done), span: None, spans: 1 };
        test.holds(&Facts { done: rounds_done, round, size: all, length: 1, includes })
            .then_some(hit)
    };
    let complete_rounds = (1..).zip(run.record.rounds.iter().take(run.rounds()));
    let mut hits = Vec::new();
    match *trigger {
        Trigger::Span(ref name) => {
            for (id, span) in spans.iter() {
                if !span.is_empty() && name.as_ref().is_none_or(|name| matches(name, &span.name)) {
                    hits.extend(span_hit(id));
                }
            }
        }
        Trigger::Round(number) => {
            if let Some(round) = run.record.rounds.get(number - 1) {
                hits.extend(round_hit(number, number - 1, &|id| round.movers().any(|m| m == id)));
            }
        }
        Trigger::Failing => {
            let Some(fault) = run.fault() else { return Ok(hits) };
            let has_a_part = |id| fault.amoebots().contains(&id) || fault.causes().contains(&id);
            hits.extend(match fault.span {
                Some(span) => span_hit(span),
                None => round_hit(fault.round, fault.round - 1, &has_a_part),
            });
        }
        Trigger::Watch(Subject::Amoebot(id)) => {
            for (number, round) in complete_rounds {
                if round.movers().any(|mover| mover == id) {
                    hits.extend(round_hit(number, number, &|asked| asked == id));
                }
            }
        }
        Trigger::Watch(Subject::Node(node)) => {
            let mut engine = Engine::new(run.start().clone());
            for (number, round) in complete_rounds {
                if interrupt.load(Relaxed) {
                    let cause = "interrupted, so the watchpoint is not set";
                    return Err(Error::of(ErrorKind::Interrupted, cause));
                }
                let before = engine.structure().id_at(node);
                engine.step(round, false).expect("the round has been checked");
                let after = engine.structure().id_at(node);
                if after != before {
                    hits.extend(round_hit(number, number, &|id| {
                        [before, after].contains(&Some(id))
                    }));
                }
            }
        }
        Trigger::Change(ref reference) => {
            let Ok(quantity) = reference.resolve(run) else { return Ok(hits) };
            let variable = quantity.over_time(run);
            for number in variable.rounds_with_a_change() {
                let has_changed =
                    |id| variable.track(Bearer::Amoebot(id)).just_replaced(number).is_some();
                hits.extend(round_hit(number, number, &has_changed));
            }
        }
        Trigger::Truth => {
            let mut held = test.holds(&facts_of_the_start(run));
            for (number, round) in complete_rounds {
                let hit = round_hit(number, number, &|id| round.movers().any(|mover| mover == id));
                if !held {
                    hits.extend(hit);
                }
                held = hit.is_some();
            }
        }
    }
    hits.sort_by_key(|hit| hit.position);
    hits.dedup_by(|later, first| {
        let is_same = later.position == first.position;
        first.spans += usize::from(is_same);
        is_same
    });
    Ok(hits)
}

fn facts_of_the_start(run: &Run) -> Facts<'static> {
    Facts { done: 0, round: 0, size: run.start().size(), length: 1, includes: &|_| false }
}

pub(super) fn holds_at_the_start(condition: &Condition, run: &Run) -> bool {
    condition.test(run).holds(&facts_of_the_start(run))
}
