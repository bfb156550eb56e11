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

    pub(super) fn innermost_span(&self) -> Option<SpanId> {
        let (spans, active) = (self.timeline.spans(), self.timeline.active());
        let (pinned, blamed) = (self.pinned_span(), self.span_to_blame());
        let has_looked_elsewhere = self.pin_here().is_some_and(|pin| pin.stop != Stop::Jump);
        if self.timeline.fault().is_some() && blamed.is_some() && !has_looked_elsewhere {
            return blamed;
        }
        // A visit is to the movers of this very span, and not to those of one inside it.
        if self.visited_in_this_round().is_some() && pinned.is_some() {
            return pinned;
        }
        if let Some(own) = self.amoebot.and_then(|id| active.holding(id)) {
            let is_pinned_elsewhere = pinned.is_some_and(|span| !spans.is_within(own, span));
            if self.pin_here().is_none() || !is_pinned_elsewhere {
                return Some(own);
            }
        }
        let outer = pinned.or(blamed);
        active.first_acting(spans, outer).or(active.first_under(outer))
    }

    /// The pinned span while it runs. Before and after, the nearest one around it that acts.
    fn pinned_span(&self) -> Option<SpanId> {
        let (spans, active) = (self.timeline.spans(), self.timeline.active());
        let pinned = self.pin?.span?;
        if spans[pinned].runs_in(self.timeline.position().coming_round()) {
            return Some(pinned);
        }
        let mut around = spans.stack(spans[pinned].parent).into_iter().rev();
        around.find(|&outer| active.first_acting(spans, Some(outer)).is_some())
    }

    /// The span at fault, if the coming round is the one that fails.
    fn span_to_blame(&self) -> Option<SpanId> {
        let fault = self.timeline.run().fault()?;
        if fault.round() == self.timeline.position().coming_round() { fault.span } else { None }
    }

    pub(super) fn pin_to(&mut self, stop: Stop, span: Option<SpanId>) {
        self.pin = Some(Pin { stop, position: self.timeline.position(), span });
        self.level = 0;
    }

    /// The pin, if it was made at this very position.
    pub(super) fn pin_here(&self) -> Option<Pin> {
        self.pin.filter(|pin| pin.position == self.timeline.position())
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
        let last = self.timeline.structure().size() - 1;
        if id.index() > last {
            let cure = format!("the ids run from 0 to {last}");
            return Err(Error::new(format!("there is no amoebot {id}")).cure(cure));
        }
        Ok(id)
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
