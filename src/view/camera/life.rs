//! The room that a span needs over its whole life, seen from the part that is kept at rest.

use std::ops::Range;

use crate::grid::{Node, Offset, Region};
use crate::model::{Id, Position, Slot, SpanId};
use crate::plan::Timeline;

/// How many amoebots times rounds are replayed for a view, which takes a few milliseconds.
const EFFORT: usize = 200_000;

/// Beyond this size nothing is replayed for a view: the present must do.
const LARGE: usize = 20_000;

pub(crate) fn is_affordable(timeline: &Timeline, rounds: usize) -> bool {
    let size = timeline.structure().size();
    size <= LARGE && size.saturating_mul(rounds) <= EFFORT
}

/// How far what is kept at rest is displaced in the coming round: an amoebot, or the larger part.
pub(crate) fn rest(timeline: &Timeline, held: Option<Id>) -> Offset {
    match held {
        Some(id) => timeline.engine().displacement(Slot::tail(id)).unwrap_or_default(),
        None => timeline.engine().rest(),
    }
}

/// Where something happens: the room for all of it, and for its first node.
#[derive(Clone, Copy)]
pub(crate) struct Site {
    pub all: Region,
    pub first: Region,
}

impl Site {
    pub fn of(nodes: impl IntoIterator<Item = Node>) -> Option<Site> {
        let mut nodes = nodes.into_iter().map(Region::at);
        let first = nodes.next()?;
        Some(Site { all: nodes.fold(first, Region::joined), first })
    }
}

/// The nodes of a span. For a span of everyone, or none, those of the amoebots that move.
pub(crate) fn action(timeline: &Timeline, span: Option<SpanId>) -> impl Iterator<Item = Node> {
    let listed = span.and_then(|span| timeline.spans().listed(span));
    let round = timeline.coming().filter(|_| listed.is_none());
    let ids = listed.into_iter().flatten().copied();
    ids.chain(round.into_iter().flat_map(|round| round.movers()))
        .filter_map(|id| timeline.structure().get(id))
        .flat_map(|body| body.nodes())
}

pub(crate) struct Life {
    pub span: Option<SpanId>,
    rounds: Range<usize>,
    /// After each of those, and before the first: how far what is at rest has come.
    drifts: Vec<Offset>,
    /// Of the structure and of the span, in the coordinates before the first round.
    whole: Region,
    action: Option<Region>,
}

impl Life {
    /// Of a span, or without one of the run. If that is too long to replay, of the coming round.
    pub fn of(timeline: &Timeline, span: Option<SpanId>, held: Option<Id>) -> Life {
        let (now, last) = (timeline.position().rounds_done(), timeline.run().rounds());
        let own = span.map(|id| &timeline.spans()[id]);
        let all = own.map_or(0..last, |span| span.begin as usize..last.min(span.end as usize));
        let rounds =
            [all, now..last.min(now + 1)].into_iter().find(|r| is_affordable(timeline, r.len()));
        let Some(rounds) = rounds else {
            let whole = timeline.structure().region();
            let action = Region::around(action(timeline, span));
            return Life { span, rounds: now..now, drifts: vec![Offset::ZERO], whole, action };
        };
        let (mut replay, mut drift) = (timeline.at(Position::after(rounds.start)), Offset::ZERO);
        let mut life = Life {
            span,
            rounds,
            drifts: Vec::new(),
            whole: replay.structure().region(),
            action: None,
        };
        for done in life.rounds.start..=life.rounds.end {
            replay.seek(Position::after(done));
            life.whole = life.whole.joined(replay.structure().region().shifted(-drift));
            let action = Region::around(action(&replay, span)).map(|now| now.shifted(-drift));
            life.action = life.action.into_iter().chain(action).reduce(Region::joined);
            life.drifts.push(drift);
            drift += rest(&replay, held);
        }
        life
    }

    /// Whether it takes in the coming round, or else the end.
    pub fn covers(&self, timeline: &Timeline) -> bool {
        let now = timeline.position().rounds_done();
        self.rounds.contains(&now) || now == self.rounds.end && now == timeline.run().rounds()
    }

    /// The room for the structure and for the span, in the coordinates of a position in it.
    pub fn regions(&self, position: Position) -> (Region, Region) {
        let drift = self.drifts[position.rounds_done() - self.rounds.start];
        (self.whole.shifted(drift), self.action.unwrap_or(self.whole).shifted(drift))
    }
}
