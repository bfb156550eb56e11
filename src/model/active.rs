//! The spans that run in one round.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Id, SpanId, Spans};

/// Many spans run at once, so a stack belongs to an amoebot.
#[derive(Clone, Debug, Default)]
pub(crate) struct Active {
    /// The running children of each running span, and of `None` the running roots.
    children: FxHashMap<Option<SpanId>, Vec<SpanId>>,
    /// By id: the depth and id of the innermost span that lists the amoebot.
    innermost: Vec<Option<(u32, SpanId)>>,
    /// Likewise among the spans that hold everyone.
    everyone: Option<(u32, SpanId)>,
    /// The running spans whose lists have been looked at.
    with_lists: Vec<SpanId>,
    /// The innermost span of each amoebot that moves, in order and once each.
    acting: Vec<SpanId>,
}

impl Active {
    pub fn new(
        spans: &Spans,
        round: usize,
        amoebots: usize,
        movers: impl Iterator<Item = Id>,
    ) -> Active {
        let mut active = Active { innermost: vec![None; amoebots], ..Active::default() };
        let mut inherited = FxHashSet::default();
        for (id, span) in spans.iter().filter(|(_, span)| span.runs_in(round)) {
            active.children.entry(span.parent).or_default().push(id);
            let depth = std::iter::successors(span.parent, |&id| spans[id].parent).count() as u32;
            // A file may give any number of spans their parent's list for free. One of a depth will do.
            let inherits = span.parent.is_some_and(|parent| spans[parent].members == span.members);
            if inherits && !inherited.insert((span.members, depth)) {
                continue;
            }
            let deepen = |best: &mut Option<(u32, SpanId)>| {
                if best.is_none_or(|(deepest, _)| deepest < depth) {
                    *best = Some((depth, id));
                }
            };
            match spans.listed(id) {
                Some(ids) => {
                    ids.iter().for_each(|id| deepen(&mut active.innermost[id.index()]));
                    active.with_lists.push(id);
                }
                None => deepen(&mut active.everyone),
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
        self.innermost[amoebot.index()].map(|(_, id)| id)
    }

    /// The spans that are the [`Active::listing`] of some amoebot.
    pub fn listings(&self, spans: &Spans) -> impl Iterator<Item = SpanId> {
        self.with_lists.iter().copied().filter(|&span| {
            spans.listed(span).unwrap_or_default().iter().any(|&id| self.listing(id) == Some(span))
        })
    }

    /// The innermost span that holds an amoebot.
    pub fn holding(&self, amoebot: Id) -> Option<SpanId> {
        let spans = [self.everyone, self.innermost[amoebot.index()]];
        spans.into_iter().flatten().max_by_key(|&(depth, _)| depth).map(|(_, id)| id)
    }

    /// The first span within `outer` in which somebody moves. `None` stands for the whole run.
    pub fn first_acting(&self, spans: &Spans, outer: Option<SpanId>) -> Option<SpanId> {
        let is_within = |inner: SpanId| outer.is_none_or(|outer| spans.is_within(inner, outer));
        self.acting.iter().copied().find(|&span| is_within(span))
    }

    /// The first innermost span under `span`, or `span` itself.
    pub fn first_under(&self, mut span: Option<SpanId>) -> Option<SpanId> {
        while let Some(&child) = self.children(span).first() {
            span = Some(child);
        }
        span
    }
}
