//! Which algorithm, rule or primitive runs in which rounds, on which amoebots.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Fault, Id, Position};
use crate::grid::{Dir, Offset};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SpanId(pub u32);

/// A span's amoebots. Lists lie in one pool, where a span and its phases can share them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Members {
    Everyone,
    Listed { start: u32, len: u32 },
}

impl Members {
    /// A stretch of a list.
    pub fn part(self, range: std::ops::Range<usize>) -> Members {
        match self {
            Members::Listed { start, .. } => {
                Members::Listed { start: start + range.start as u32, len: range.len() as u32 }
            }
            Members::Everyone => self,
        }
    }
}

/// A few words after a span's name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Detail {
    None,
    /// A shear's directions, kept apart from text because plans hold very many shears.
    Turn(Dir, Dir),
    Text(Cow<'static, str>),
}

impl fmt::Display for Detail {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Detail::None => Ok(()),
            Detail::Turn(from, onto) => write!(f, "{from} to {onto}"),
            Detail::Text(text) => f.write_str(text),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    pub name: Cow<'static, str>,
    pub detail: Detail,
    pub parent: Option<SpanId>,
    /// The rounds complete when it begins.
    pub begin: u32,
    /// The rounds complete when it ends. An algorithm with nothing to do ends where it begins.
    pub end: u32,
    pub members: Members,
    /// A primitive's connection points.
    pub points: Option<[Id; 2]>,
}

impl Span {
    pub fn new(name: impl Into<Cow<'static, str>>, members: Members) -> Span {
        let (name, detail) = (name.into(), Detail::None);
        Span { name, detail, parent: None, begin: 0, end: 0, members, points: None }
    }

    pub fn during(self, begin: usize, rounds: usize) -> Span {
        Span { begin: begin as u32, end: (begin + rounds) as u32, ..self }
    }

    pub fn inside(self, parent: impl Into<Option<SpanId>>) -> Span {
        Span { parent: parent.into(), ..self }
    }

    pub fn noting(self, text: impl Into<Cow<'static, str>>) -> Span {
        Span { detail: Detail::Text(text.into()), ..self }
    }

    pub fn between(self, from: Id, to: Id) -> Span {
        Span { points: Some([from, to]), ..self }
    }

    pub fn runs_in(&self, round: usize) -> bool {
        (self.begin as usize) < round && round <= self.end as usize
    }

    pub fn is_empty(&self) -> bool {
        self.begin == self.end
    }

    /// The position at which it is about to begin.
    pub fn start(&self) -> Position {
        Position::after(self.begin as usize)
    }
}

/// A forest of spans, in which a parent comes before its children.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Spans {
    spans: Vec<Span>,
    pool: Vec<Id>,
}

impl Spans {
    pub fn push(&mut self, span: Span) -> SpanId {
        self.spans.push(span);
        SpanId(self.spans.len() as u32 - 1)
    }

    /// Stores a list of amoebots for spans to refer to.
    pub fn list(&mut self, ids: impl IntoIterator<Item = Id>) -> Members {
        let start = self.pool.len();
        self.pool.extend(ids);
        Members::Listed { start: start as u32, len: (self.pool.len() - start) as u32 }
    }

    pub fn len(&self) -> usize {
        self.spans.len()
    }

    pub fn pool_len(&self) -> usize {
        self.pool.len()
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (SpanId, &Span)> {
        self.spans.iter().enumerate().map(|(index, span)| (SpanId(index as u32), span))
    }

    /// The amoebots of a span, unless it holds them all.
    pub fn listed(&self, id: SpanId) -> Option<&[Id]> {
        match self[id].members {
            Members::Everyone => None,
            Members::Listed { start, len } => Some(&self.pool[start as usize..][..len as usize]),
        }
    }

    pub fn holds(&self, id: SpanId, amoebot: Id) -> bool {
        self.listed(id).is_none_or(|ids| ids.contains(&amoebot))
    }

    /// The number of a span's amoebots, in a structure of `all`.
    pub fn size(&self, id: SpanId, all: usize) -> usize {
        self.listed(id).map_or(all, <[Id]>::len)
    }

    /// A span and those around it, outermost first.
    pub fn stack(&self, innermost: Option<SpanId>) -> Vec<SpanId> {
        let mut stack: Vec<_> = std::iter::successors(innermost, |&id| self[id].parent).collect();
        stack.reverse();
        stack
    }

    /// How many spans there are of each name.
    pub fn counts(&self) -> BTreeMap<&str, usize> {
        let mut counts = BTreeMap::new();
        for span in &self.spans {
            *counts.entry(span.name.as_ref()).or_default() += 1;
        }
        counts
    }

    /// Takes in another forest, `delay` rounds later and with its roots under `parent`.
    pub fn graft(&mut self, other: Spans, parent: Option<SpanId>, delay: usize) {
        let (spans, pool) = (self.spans.len() as u32, self.pool.len() as u32);
        self.pool.extend(other.pool);
        self.spans.extend(other.spans.into_iter().map(|mut span| {
            span.parent = span.parent.map_or(parent, |id| Some(SpanId(id.0 + spans)));
            span.begin += delay as u32;
            span.end += delay as u32;
            if let Members::Listed { start, .. } = &mut span.members {
                *start += pool;
            }
            span
        }));
    }

    /// The spans of a plan of `rounds` rounds, as they are when it runs backwards on other ids.
    pub fn reversed(mut self, rounds: usize, rename: impl Fn(Id) -> Id) -> Spans {
        self.pool.iter_mut().for_each(|id| *id = rename(*id));
        for span in &mut self.spans {
            (span.begin, span.end) = (rounds as u32 - span.end, rounds as u32 - span.begin);
            span.points = span.points.map(|points| points.map(&rename));
            if let Detail::Turn(from, onto) = span.detail {
                span.detail = Detail::Turn(onto, from);
            }
        }
        self
    }

    /// Frees the lists of the spans from index `first` on, which must all be over.
    pub fn forget_members(&mut self, first: usize, pool: usize) {
        for span in &mut self.spans[first..] {
            span.members = Members::Listed { start: 0, len: 0 };
        }
        self.pool.truncate(pool);
    }

    /// Ends, at the end of a complete run, the spans that were written to go on beyond it.
    pub fn trim(&mut self, rounds: usize) {
        for span in &mut self.spans {
            (span.begin, span.end) = (span.begin.min(rounds as u32), span.end.min(rounds as u32));
        }
    }

    /// Drops whatever was to come after `rounds` rounds.
    pub fn cut_off(&mut self, rounds: usize) {
        let mut new_ids: Vec<Option<SpanId>> = Vec::with_capacity(self.spans.len());
        let mut kept = 0;
        self.spans.retain_mut(|span| {
            let stays = (span.begin as usize) < rounds;
            span.end = span.end.min(rounds as u32);
            span.parent = span.parent.and_then(|id| new_ids[id.0 as usize]);
            new_ids.push(stays.then_some(SpanId(kept)));
            kept += u32::from(stays);
            stays
        });
    }
}

impl std::ops::Index<SpanId> for Spans {
    type Output = Span;

    fn index(&self, id: SpanId) -> &Span {
        &self.spans[id.0 as usize]
    }
}

impl std::ops::IndexMut<SpanId> for Spans {
    fn index_mut(&mut self, id: SpanId) -> &mut Span {
        &mut self.spans[id.0 as usize]
    }
}

/// The spans that run in one round. Many do at once, so a stack belongs to an amoebot.
#[derive(Clone, Debug, Default)]
pub(crate) struct Active {
    /// The running children of each running span, and of `None` the running roots.
    children: FxHashMap<Option<SpanId>, Vec<SpanId>>,
    /// By id: the depth and id of the innermost span that lists the amoebot.
    innermost: Vec<Option<(u32, SpanId)>>,
    /// Likewise among the spans that hold everyone.
    everyone: Option<(u32, SpanId)>,
}

impl Active {
    pub fn new(spans: &Spans, round: usize, amoebots: usize) -> Active {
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
                Some(ids) => ids.iter().for_each(|id| deepen(&mut active.innermost[id.index()])),
                None => deepen(&mut active.everyone),
            }
        }
        active
    }

    pub fn children(&self, parent: Option<SpanId>) -> &[SpanId] {
        self.children.get(&parent).map_or(&[], Vec::as_slice)
    }

    /// The innermost span that lists an amoebot by its id.
    pub fn listing(&self, amoebot: Id) -> Option<SpanId> {
        self.innermost[amoebot.index()].map(|(_, id)| id)
    }

    /// The innermost span that holds an amoebot.
    pub fn holding(&self, amoebot: Id) -> Option<SpanId> {
        let spans = [self.everyone, self.innermost[amoebot.index()]];
        spans.into_iter().flatten().max_by_key(|&(depth, _)| depth).map(|(_, id)| id)
    }

    /// The first innermost span under `span`, or `span` itself.
    pub fn first_under(&self, mut span: Option<SpanId>) -> Option<SpanId> {
        while let Some(&child) = self.children(span).first() {
            span = Some(child);
        }
        span
    }

    /// The innermost span that is to blame for a fault in this round.
    pub fn blame(&self, spans: &Spans, fault: &Fault) -> Option<SpanId> {
        // A span whose moves cancel out between the victims, as those of a parallelogram do
        // between its connection points, has not brought them together.
        let mut net: FxHashMap<SpanId, Offset> = FxHashMap::default();
        for &(id, shift) in &fault.suspects {
            for span in spans.stack(self.listing(id)) {
                *net.entry(span).or_default() += shift;
            }
        }
        let suspects = || fault.suspects.iter().filter_map(|&(id, _)| self.listing(id));
        let adds_up =
            |&span: &SpanId| spans.stack(Some(span)).iter().all(|s| net[s] != Offset::ZERO);
        suspects()
            .find(adds_up)
            .or_else(|| suspects().next())
            .or_else(|| fault.victims.iter().find_map(|&id| self.listing(id)))
            .or_else(|| self.first_under(None))
    }
}
