//! The selected span and the selected amoebot.

use super::command::Subject;
use super::describe;
use super::session::{Pin, Reply, Session, Stop, say};
use crate::error::{Error, Result};
use crate::model::{Id, SpanId};

impl Session {
    /// The spans of the coming half-round that are in focus, outermost first.
    pub fn stack(&self) -> Vec<SpanId> {
        self.timeline.spans().stack(self.innermost_span())
    }

    /// The first of these rules that applies decides.
    pub(super) fn innermost_span(&self) -> Option<SpanId> {
        let (spans, active) = (self.timeline.spans(), self.timeline.active());
        let (stop, pinned) = (self.stop_in_this_round(), self.pinned_span());
        let blamed = self.timeline.run().fault().and_then(|fault| fault.span);
        // At the fault: the span to blame, unless the user has since gone to something else.
        if self.timeline.fault().is_some() && blamed.is_some() && stop.is_none() {
            return blamed;
        }
        // After a visit: the span of those very movers, and not one inside it.
        if matches!(stop, Some(Stop::Site(_))) && pinned.is_some() {
            return pinned;
        }
        // The selected amoebot's span, unless the user has since gone to one without it.
        if let Some(own) = self.amoebot.and_then(|id| active.holding(id)) {
            let is_pinned_elsewhere = pinned.is_some_and(|span| !spans.is_within(own, span));
            if stop.is_none() || !is_pinned_elsewhere {
                return Some(own);
            }
        }
        // One that acts: within the pinned span, or else on the way to the fault.
        let outer = pinned.or_else(|| self.nearest_acting(blamed));
        active.first_acting(spans, outer).or(active.first_under(outer))
    }

    /// The pinned span while it runs. Before and after, the nearest one around it that acts.
    fn pinned_span(&self) -> Option<SpanId> {
        let pinned = self.pin?.span?;
        if self.timeline.spans()[pinned].runs_in(self.timeline.position().coming_round()) {
            return Some(pinned);
        }
        self.nearest_acting(Some(pinned))
    }

    /// Of a span and those around it, the innermost within which somebody moves.
    fn nearest_acting(&self, span: Option<SpanId>) -> Option<SpanId> {
        let (spans, active) = (self.timeline.spans(), self.timeline.active());
        let mut outwards = spans.stack(span).into_iter().rev();
        outwards.find(|&outer| active.first_acting(spans, Some(outer)).is_some())
    }

    pub(super) fn pin_to(&mut self, stop: Stop, span: Option<SpanId>) {
        self.pin = Some(Pin { stop, position: self.timeline.position(), span });
        self.level = 0;
    }

    /// What the user has gone to in this round. It holds for both halves, unless the second fails.
    pub(super) fn stop_in_this_round(&self) -> Option<Stop> {
        let (pin, here) = (self.pin?, self.timeline.position());
        let holds = match self.timeline.fault() {
            Some(_) => pin.position == here,
            None => pin.position.rounds_done() == here.rounds_done(),
        };
        holds.then_some(pin.stop)
    }

    pub fn selected_span(&self) -> Option<SpanId> {
        self.stack().into_iter().rev().nth(self.level)
    }

    pub(super) fn require_span(&self) -> Result<SpanId> {
        self.selected_span().ok_or_else(|| {
            Error::new("no span runs here").cure("use `step`, `back` or `break round N`")
        })
    }

    pub(super) fn select_level(&mut self, level: usize) -> Reply {
        self.level = level.min(self.stack().len().saturating_sub(1));
        self.announce_span()
    }

    pub(super) fn announce_span(&self) -> Reply {
        let line = self
            .selected_span()
            .map_or("no span runs here".into(), |id| describe::span(self.timeline.run(), id));
        Reply { stop: Some(Stop::Step), ..say(line) }
    }

    /// Moves among the parallel spans at the selected level, or the nearest level above that has some.
    pub(super) fn select_sibling(&mut self, by: i32) -> Reply {
        let siblings =
            |id: SpanId| self.timeline.active().children(self.timeline.spans()[id].parent);
        let Some(id) =
            self.stack().into_iter().rev().skip(self.level).find(|&id| siblings(id).len() > 1)
        else {
            return say("no other span runs in parallel".into());
        };
        let all = siblings(id);
        let index = all.binary_search(&id).unwrap_or(0) as i64 + i64::from(by);
        let sibling = all[index.rem_euclid(all.len() as i64) as usize];
        self.pin_to(Stop::Span(sibling), Some(sibling));
        Reply { stop: Some(Stop::Span(sibling)), ..self.announce_span() }
    }

    pub fn require_amoebot(&self, id: Id) -> Result<Id> {
        self.timeline.structure().require(id)
    }

    pub(super) fn select(&mut self, subject: Option<Subject>) -> Result<Reply> {
        let structure = self.timeline.structure();
        let id = match subject {
            Some(Subject::Amoebot(id)) => self.require_amoebot(id)?,
            Some(Subject::Node(node)) => {
                structure.id_at(node).ok_or(Error::new(format!("node {node} is free")))?
            }
            None => {
                (self.amoebot, self.pin, self.level) = (None, None, 0);
                return Ok(Reply {
                    stop: Some(Stop::Step),
                    ..say("no amoebot is selected".into())
                });
            }
        };
        let line = format!("amoebot {id}: {}", describe::body(structure.body(id)));
        let stop = Stop::Watch(Subject::Amoebot(id));
        self.amoebot = Some(id);
        self.pin_to(stop, None);
        Ok(Reply { stop: Some(stop), ..say(line) })
    }
}
