//! Which span asks for each release and each move of a round.
//!
//! Releases and moves are an amoebot's own, so a span's list of amoebots says whose it asks for.
//! That takes no room in the rounds, and a saved plan tells the same as the plan itself. Spans are
//! made outside in, written ones first, so of those that list an amoebot the latest is the asker.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Id, SpanId, Spans};

/// The spans that list one amoebot.
#[derive(Clone, Copy, Default)]
struct Listed {
    latest: Option<SpanId>,
    /// The latest that does not hold it still as a connection point. Two primitives may share one.
    latest_to_move_it: Option<SpanId>,
}

pub(crate) struct Owners<'a> {
    spans: &'a Spans,
    listed: FxHashMap<Id, Listed>,
    /// The latest span of all amoebots.
    everyone: Option<SpanId>,
}

impl<'a> Owners<'a> {
    /// For some amoebots in a round, counted from 1.
    pub fn new(spans: &'a Spans, round: usize, ids: impl IntoIterator<Item = Id>) -> Owners<'a> {
        let listed = ids.into_iter().map(|id| (id, Listed::default())).collect();
        let mut owners = Owners { spans, listed, everyone: None };
        let running: Vec<_> = spans.iter().filter(|(_, span)| span.runs_in(round)).collect();
        // A file may give any number of spans their parent's list for free. The latest will do.
        let mut seen = FxHashSet::default();
        for (id, span) in running.into_iter().rev().filter(|(_, span)| seen.insert(span.members)) {
            let Some(amoebots) = spans.listed(id) else {
                owners.everyone = Some(id);
                continue;
            };
            for amoebot in amoebots {
                if let Some(listed) = owners.listed.get_mut(amoebot) {
                    listed.latest.get_or_insert(id);
                    if !span.holds_still(*amoebot) {
                        listed.latest_to_move_it.get_or_insert(id);
                    }
                }
            }
        }
        owners
    }

    pub fn of_move(&self, amoebot: Id) -> Option<SpanId> {
        let listed = self.listed[&amoebot];
        self.narrowest(listed.latest_to_move_it.or(listed.latest))
    }

    pub fn of_release(&self, amoebot: Id) -> Option<SpanId> {
        self.narrowest(self.listed[&amoebot].latest)
    }

    /// The owner of what names no amoebot.
    pub fn of_nobody(&self) -> Option<SpanId> {
        self.everyone
    }

    /// A list says more than "all amoebots" does, unless that is said within it.
    fn narrowest(&self, listing: Option<SpanId>) -> Option<SpanId> {
        match (listing, self.everyone) {
            (Some(listing), Some(all)) if self.spans.is_within(all, listing) => Some(all),
            _ => listing.or(self.everyone),
        }
    }
}
