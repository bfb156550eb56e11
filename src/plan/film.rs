//! Stretches of a plan that compose by "then" and "alongside".

use crate::model::{Id, Members, NodeName, Round, Span, Spans};

/// What a part of the structure does in one round.
pub(crate) trait Beat: Default {
    fn join(&mut self, other: Self);
}

impl Beat for Round {
    fn join(&mut self, other: Round) {
        Round::join(self, other);
    }
}

/// Some rounds of some amoebots, with spans that count from the first of them.
#[derive(Default)]
pub(crate) struct Film<B> {
    pub beats: Vec<B>,
    pub spans: Spans,
}

impl<B: Beat> Film<B> {
    pub fn of(beats: impl Into<Vec<B>>) -> Film<B> {
        Film { beats: beats.into(), spans: Spans::default() }
    }

    pub fn then(mut self, next: Film<B>) -> Film<B> {
        self.spans.graft(next.spans, None, self.beats.len());
        self.beats.extend(next.beats);
        self
    }

    /// Both start in the same round, and the one that finishes early waits.
    pub fn alongside(mut self, other: Film<B>) -> Film<B> {
        self.spans.graft(other.spans, None, 0);
        for (index, beat) in other.beats.into_iter().enumerate() {
            match self.beats.get_mut(index) {
                Some(own) => own.join(beat),
                None => self.beats.push(beat),
            }
        }
        self
    }

    pub fn together(films: impl IntoIterator<Item = Film<B>>) -> Film<B> {
        films.into_iter().fold(Film::default(), Film::alongside)
    }

    /// Puts a span around it all, unless there is nothing to do.
    pub fn within(
        self,
        span: impl FnOnce(Members) -> Span,
        ids: impl IntoIterator<Item = Id>,
    ) -> Film<B> {
        if self.beats.is_empty() {
            return self;
        }
        let mut spans = Spans::default();
        let members = spans.list(ids);
        let root = spans.push(span(members).during(0, self.beats.len()));
        spans.graft(self.spans, Some(root), 0);
        Film { beats: self.beats, spans }
    }
}

impl Film<Round> {
    /// The same node stays put in every round.
    pub fn anchored(mut self, anchor: Option<NodeName>) -> Film<Round> {
        self.beats.iter_mut().for_each(|round| round.anchor = anchor);
        self
    }
}
