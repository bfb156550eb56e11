//! Which algorithm, rule or primitive runs in which rounds, on which amoebots.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;

use rustc_hash::FxHashMap;

use super::{Id, Position, Shared};
use crate::grid::Dir;
use crate::names::{Feature, Name};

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
    /// The paper's l, r and m of a rule's column, counted from 1.
    Column([u32; 3]),
    /// The amoebots in the lower and the upper row of a merge.
    Rows([u32; 2]),
    /// The rows before and after a halving.
    Halving([u32; 2]),
    /// The carriers and the loose amoebots that a stretch leaves.
    Roles([u32; 2]),
    Text(Cow<'static, str>),
}

impl Detail {
    /// Reads what a saved plan holds, so that its spans explain themselves as the planner's do.
    pub fn parse(text: String) -> Detail {
        let numbers = text.split(|c: char| !c.is_ascii_digit()).filter_map(|n| n.parse().ok());
        let turn =
            text.split_once(" to ").and_then(|(a, b)| Dir::from_name(a).zip(Dir::from_name(b)));
        let readings = match (turn, &numbers.take(4).collect::<Vec<u32>>()[..]) {
            (Some((old, new)), _) => vec![Detail::Turn(old, new)],
            (_, &[l, r, m]) => vec![Detail::Column([l, r, m])],
            (_, &[a, b]) => {
                vec![Detail::Rows([a, b]), Detail::Halving([a, b]), Detail::Roles([a, b])]
            }
            _ => Vec::new(),
        };
        let exact = readings.into_iter().find(|detail| detail.to_string() == text);
        exact.unwrap_or(Detail::Text(text.into()))
    }
}

impl fmt::Display for Detail {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Detail::None => Ok(()),
            Detail::Turn(from, onto) => write!(f, "{from} to {onto}"),
            Detail::Column([l, r, m]) => write!(f, "l={l} r={r} m={m}"),
            Detail::Rows([lower, upper]) => write!(f, "{lower}+{upper}"),
            Detail::Halving([before, after]) => write!(f, "{before} rows to {after}"),
            Detail::Roles([carriers, loose]) => write!(f, "{carriers} doubled, {loose} loose"),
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

    /// Whether an amoebot is a connection point that this span never asks to move.
    pub fn holds_still(&self, amoebot: Id) -> bool {
        let Some([from, to]) = self.points else { return false };
        from != to && (amoebot == from || amoebot == to && !self.has(Feature::MovesItsFarEnd))
    }

    /// Whether the table of names gives its name a feature.
    pub fn has(&self, feature: Feature) -> bool {
        Name::has(&self.name, feature)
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
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Spans {
    spans: Shared<Span>,
    pool: Shared<Id>,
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

    pub fn iter(&self) -> impl Iterator<Item = (SpanId, &Span)> {
        self.spans.iter().enumerate().map(|(index, span)| (SpanId(index as u32), span))
    }

    /// The amoebots of a span, unless it holds them all.
    pub fn listed(&self, id: SpanId) -> Option<&[Id]> {
        match self[id].members {
            Members::Everyone => None,
            Members::Listed { start, len } => {
                Some(self.pool.slice(start as usize..(start + len) as usize))
            }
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

    /// How many spans are around one.
    pub fn depth(&self, span: SpanId) -> usize {
        std::iter::successors(self[span].parent, |&id| self[id].parent).count()
    }

    /// Whether a span is `outer`, or lies inside it.
    pub fn is_within(&self, inner: SpanId, outer: SpanId) -> bool {
        std::iter::successors(Some(inner), |&id| self[id].parent).any(|id| id == outer)
    }

    /// How many spans there are of each name.
    pub fn counts(&self) -> BTreeMap<&str, usize> {
        let mut counts = BTreeMap::new();
        for span in self.spans.iter() {
            *counts.entry(span.name.as_ref()).or_default() += 1;
        }
        counts
    }

    /// Takes in another forest, `delay` rounds later and with its roots under `parent`.
    pub fn graft(&mut self, other: Spans, parent: Option<SpanId>, delay: usize) {
        let (spans, pool) = (self.spans.len() as u32, self.pool.len() as u32);
        self.pool.append(other.pool);
        for mut span in other.spans.into_items() {
            span.parent = span.parent.map_or(parent, |id| Some(SpanId(id.0 + spans)));
            span.begin += delay as u32;
            span.end += delay as u32;
            if let Members::Listed { start, .. } = &mut span.members {
                *start += pool;
            }
            self.spans.push(span);
        }
    }

    /// The spans of a plan of `rounds` rounds, as they are when it runs backwards on other ids.
    pub fn reversed(mut self, rounds: usize, rename: impl Fn(Id) -> Id) -> Spans {
        self.pool.iter_mut().for_each(|id| *id = rename(*id));
        for span in self.spans.iter_mut() {
            (span.begin, span.end) = (rounds as u32 - span.end, rounds as u32 - span.begin);
            span.points = span.points.map(|points| points.map(&rename));
            if let Detail::Turn(from, onto) = span.detail {
                span.detail = Detail::Turn(onto, from);
            }
        }
        self
    }

    /// Makes room for some rounds after the first `done`.
    pub fn insert_rounds(&mut self, done: usize, rounds: usize) {
        let (done, rounds) = (done as u32, rounds as u32);
        for span in self.spans.iter_mut() {
            span.end += if span.end > done || span.begin >= done { rounds } else { 0 };
            span.begin += if span.begin >= done { rounds } else { 0 };
        }
    }

    /// The same spans, with other ids and without the amoebots that get none.
    pub fn renamed(&self, rename: impl Fn(Id) -> Option<Id>) -> Spans {
        let (mut spans, mut lists) = (Spans::default(), FxHashMap::default());
        for (id, span) in self.iter() {
            let members = self.listed(id).map_or(Members::Everyone, |ids| {
                let renamed = || spans.list(ids.iter().filter_map(|&id| rename(id)));
                *lists.entry(span.members).or_insert_with(renamed)
            });
            let points = span.points.and_then(|[from, to]| Some([rename(from)?, rename(to)?]));
            spans.push(Span { members, points, ..span.clone() });
        }
        spans
    }

    /// Frees the lists of the spans from index `first` on, which must all be over.
    pub fn forget_members(&mut self, first: usize, pool: usize) {
        for index in first..self.spans.len() {
            self.spans[index].members = Members::Listed { start: 0, len: 0 };
        }
        self.pool.truncate(pool);
    }

    /// Ends the run after `rounds` rounds. A span that was to go on ends there, and one that was to
    /// begin later goes, unless `is_spared` says otherwise.
    pub fn cut_off(&mut self, rounds: usize, is_spared: impl Fn(SpanId, &Span) -> bool) {
        let (rounds, mut new_ids, mut kept) = (rounds as u32, Vec::new(), 0);
        for index in 0..self.spans.len() {
            let (id, span) = (SpanId(index as u32), &self.spans[index]);
            let stays = span.begin < rounds || is_spared(id, span);
            new_ids.push(stays.then_some(SpanId(kept as u32)));
            // What is not written to stays shared with the forks.
            if stays && (kept < index || span.end > rounds) {
                self.spans[kept] = Span {
                    parent: span.parent.and_then(|id| new_ids[id.0 as usize]),
                    begin: span.begin.min(rounds),
                    end: span.end.min(rounds),
                    ..span.clone()
                };
            }
            kept += usize::from(stays);
        }
        if kept < self.spans.len() {
            self.spans.truncate(kept);
            let ends = self.spans.iter().map(|span| match span.members {
                Members::Listed { start, len } => start + len,
                Members::Everyone => 0,
            });
            self.pool.truncate(ends.max().unwrap_or(0) as usize);
        }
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
