//! The spans of a run in lanes, one for each depth, as a profiler shows calls.
//!
//! ```text
//!   |universal------------------------------|      Spans run side by side, and a lane has room
//!   |arbitrary2bounded---|bounded2monotone--|      for one. So the longest that begins first
//!   |merge------|merge---|comb|comb|comb|comb      stands for all, until it ends.
//! ```

use std::cmp::Reverse;

use crate::model::{SpanId, Spans};

/// Spans that lie deeper get no lane.
const DEEPEST: usize = 8;

/// The rounds in which a span stands for its lane.
#[derive(Clone, Copy)]
pub(crate) struct Bar {
    pub span: SpanId,
    /// The rounds complete when it begins, and when it ends.
    pub begin: usize,
    pub end: usize,
}

/// The outermost first. The bars of each follow each other.
pub(crate) struct Lanes(Vec<Vec<Bar>>);

impl Lanes {
    pub fn new(spans: &Spans) -> Lanes {
        let (mut depths, mut lanes) = (Vec::<usize>::new(), vec![Vec::new(); DEEPEST]);
        for (id, span) in spans.iter() {
            let depth = span.parent.map_or(0, |parent| depths[parent.0 as usize] + 1);
            depths.push(depth);
            if depth < DEEPEST && !span.is_empty() {
                lanes[depth].push(Bar {
                    span: id,
                    begin: span.begin as usize,
                    end: span.end as usize,
                });
            }
        }
        Lanes(lanes.into_iter().take_while(|lane| !lane.is_empty()).map(one_at_a_time).collect())
    }

    pub fn depth(&self) -> usize {
        self.0.len()
    }

    /// The bar of a lane in a round, counted from 1.
    pub fn bar(&self, depth: usize, round: usize) -> Option<Bar> {
        let lane = &self.0[depth];
        let bar = *lane.get(lane.partition_point(|bar| bar.end < round))?;
        (bar.begin < round).then_some(bar)
    }

    /// The depth of the run's stages. The lanes around it have one bar each, and say the least.
    pub fn stages(&self) -> usize {
        self.0.iter().take_while(|lane| lane.len() == 1).count()
    }

    /// The first of `room` lanes to show.
    pub fn first_shown(&self, room: usize) -> usize {
        self.stages().min(self.depth().saturating_sub(room))
    }
}

fn one_at_a_time(mut bars: Vec<Bar>) -> Vec<Bar> {
    bars.sort_unstable_by_key(|bar| (bar.begin, Reverse(bar.end), bar.span));
    let (mut lane, mut taken_until) = (Vec::new(), 0);
    for bar in bars {
        if bar.end > taken_until {
            lane.push(Bar { begin: bar.begin.max(taken_until), ..bar });
            taken_until = bar.end;
        }
    }
    lane
}
