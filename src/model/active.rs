//! The spans that run in one round.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Id, SpanId, Spans};

#[derive(Clone, Copy, Debug)]
struct Nested {
    span: SpanId,
    depth: usize,
}

/// Many spans run at once, so a stack belongs to an amoebot.
#[derive(Clone, Debug, Default)]
pub(crate) struct Active {
    /// The running children of each running span, and of `None` the running roots.
    children: FxHashMap<Option<SpanId>, Vec<SpanId>>,
    /// The running spans that list amoebots.
    with_lists: Vec<Nested>,
    /// By id: one more than the index of the innermost of those that lists it, or 0. It is small,
    /// and empty without lists, since a frame reads it in no order for every amoebot.
    innermost: Vec<u32>,
    /// The innermost of the spans that hold everyone.
    everyone: Option<Nested>,
    /// The innermost span of each amoebot that moves, once each. The deepest come first, since
    /// they say the most.
    acting: Vec<SpanId>,
}

impl Active {
    pub fn new(
        spans: &Spans,
        round: usize,
        amoebots: usize,
        movers: impl Iterator<Item = Id>,
    ) -> Active {
        let (mut active, mut inherited) = (Active::default(), FxHashSet::default());
        for (id, span) in spans.iter().filter(|(_, span)| span.runs_in(round)) {
            active.children.entry(span.parent).or_default().push(id);
            let depth = spans.depth(id);
            // A file may give any number of spans their parent's list for free. One of a depth will do.
            let inherits = span.parent.is_some_and(|parent| spans[parent].members == span.members);
            if inherits && !inherited.insert((span.members, depth)) {
                continue;
            }
            if spans.listed(id).is_some() {
                active.with_lists.push(Nested { span: id, depth });
            } else if active.everyone.is_none_or(|deepest| deepest.depth < depth) {
                active.everyone = Some(Nested { span: id, depth });
            }
        }
        // The last to be written wins: the deepest, and of those the first.
        active.with_lists.sort_unstable_by_key(|nested| (nested.depth, Reverse(nested.span)));
        if !active.with_lists.is_empty() {
            active.innermost = vec![0; amoebots];
        }
        for (nested, number) in active.with_lists.iter().zip(1..) {
            for id in spans.listed(nested.span).unwrap_or_default() {
                active.innermost[id.index()] = number;
            }
        }
        let mut acting = Vec::new();
        for span in movers.filter_map(|id| active.holding(id)) {
            if acting.last() != Some(&span) {
                acting.push(span);
            }
        }
        acting.sort_unstable();
        acting.dedup();
        acting.sort_by_cached_key(|&span| Reverse(spans.depth(span)));
        active.acting = acting;
        active
    }

    pub fn children(&self, parent: Option<SpanId>) -> &[SpanId] {
        self.children.get(&parent).map_or(&[], Vec::as_slice)
    }

    /// Every span that runs, in no order.
    pub fn all(&self) -> impl Iterator<Item = SpanId> {
        self.children.values().flatten().copied()
    }

    /// The innermost span that lists an amoebot by its id.
    pub fn listing(&self, amoebot: Id) -> Option<SpanId> {
        self.nested_listing(amoebot).map(|nested| nested.span)
    }

    fn nested_listing(&self, amoebot: Id) -> Option<Nested> {
        let number = *self.innermost.get(amoebot.index())? as usize;
        self.with_lists.get(number.checked_sub(1)?).copied()
    }

    /// The spans that are the [`Active::listing`] of some amoebot.
    pub fn listings(&self, spans: &Spans) -> impl Iterator<Item = SpanId> {
        self.with_lists.iter().map(|nested| nested.span).filter(|&span| {
            spans.listed(span).unwrap_or_default().iter().any(|&id| self.listing(id) == Some(span))
        })
    }

    /// The innermost span that holds an amoebot.
    pub fn holding(&self, amoebot: Id) -> Option<SpanId> {
        match (self.nested_listing(amoebot), self.everyone) {
            (Some(listing), Some(everyone)) if everyone.depth > listing.depth => {
                Some(everyone.span)
            }
            (listing, everyone) => listing.or(everyone).map(|nested| nested.span),
        }
    }

    /// The innermost spans of those who move.
    pub fn acting(&self) -> impl Iterator<Item = SpanId> {
        self.acting.iter().copied()
    }

    /// The first span within `outer` in which somebody moves. `None` stands for the whole run.
    pub fn first_acting(&self, spans: &Spans, outer: Option<SpanId>) -> Option<SpanId> {
        let is_within = |inner: SpanId| outer.is_none_or(|outer| spans.is_within(inner, outer));
        self.acting().find(|&span| is_within(span))
    }

    /// The first innermost span under `span`, or `span` itself.
    pub fn first_under(&self, mut span: Option<SpanId>) -> Option<SpanId> {
        while let Some(&child) = self.children(span).first() {
            span = Some(child);
        }
        span
    }
}
