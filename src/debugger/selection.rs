//! The selected span and the selected amoebot.

use super::command::Subject;
use super::describe;
use super::session::{Reply, Session, Stop, say};
use crate::error::{Error, Result};
use crate::model::{Id, SpanId};

impl Session {
    /// The spans of the coming half-round that are in focus, outermost first.
    pub fn stack(&self) -> Vec<SpanId> {
        let (spans, active) = (self.timeline.spans(), self.timeline.active());
        let own = spans.stack(self.amoebot.and_then(|id| active.holding(id)));
        match self.pinned {
            Some(span) if self.timeline.fault().is_some_and(|fault| fault.span == Some(span)) => {
                spans.stack(Some(span))
            }
            Some(span) if own.contains(&span) => own,
            None if !own.is_empty() => own,
            pinned => spans.stack(active.first_under(pinned)),
        }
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
        (self.pinned, self.level) = (Some(all[index.rem_euclid(all.len() as i64) as usize]), 0);
        Reply { stop: self.pinned.map(Stop::Span), ..self.announce_span() }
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
                let at_fault = self.timeline.fault().and_then(|fault| fault.span);
                (self.amoebot, self.pinned, self.level) = (None, at_fault, 0);
                return Ok(Reply {
                    stop: Some(Stop::Step),
                    ..say("no amoebot is selected".into())
                });
            }
        };
        (self.amoebot, self.pinned, self.level) = (Some(id), None, 0);
        let line = format!("amoebot {id}: {}", describe::body(structure.body(id)));
        Ok(Reply { stop: Some(Stop::Watch(Subject::Amoebot(id))), ..say(line) })
    }
}
