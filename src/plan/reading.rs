//! What a test may ask of a run: its states, its rounds and its spans.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::{Run, Timeline};
use crate::model::{Engine, Id, Position, Round, SpanId, Structure, spell_and_run};

/// An algorithm, rule, phase, primitive or label of a [`Run`].
#[derive(Clone, Copy, Debug)]
pub struct SpanRef<'a> {
    run: &'a Run,
    id: SpanId,
}

impl<'a> SpanRef<'a> {
    /// What breakpoints go by.
    pub fn name(self) -> &'a str {
        &self.run.record.spans[self.id].name
    }

    /// Counted from 1. An algorithm with nothing to do has none.
    pub fn rounds(self) -> RangeInclusive<usize> {
        let span = &self.run.record.spans[self.id];
        span.begin as usize + 1..=span.end as usize
    }

    /// Its amoebots, unless it holds them all.
    pub fn amoebots(self) -> Option<&'a [Id]> {
        self.run.record.spans.listed(self.id)
    }

    /// The span around it.
    pub fn parent(self) -> Option<SpanRef<'a>> {
        Some(SpanRef { id: self.run.record.spans[self.id].parent?, ..self })
    }

    /// Whether the run's fault is blamed on this span: the last of [`crate::Fault::stack`].
    pub fn is_at_fault(self) -> bool {
        self.run.fault().is_some_and(|fault| fault.span == Some(self.id))
    }
}

impl Run {
    /// The structure at a position, or at the last if that is earlier.
    pub fn structure_at(&self, position: Position) -> Structure {
        Timeline::new(Arc::new(self.clone()), position).structure().clone()
    }

    /// Every span, each after the one around it.
    pub fn spans(&self) -> impl Iterator<Item = SpanRef<'_>> {
        self.record.spans.iter().map(|(id, _)| SpanRef { run: self, id })
    }

    /// The rounds as a saved plan has them, with the one that fails last. Each can be handed to
    /// [`crate::Builder::round`] again.
    pub fn schedule(&self) -> impl Iterator<Item = Round> {
        let mut engine = Engine::new(self.start().clone());
        self.record.rounds.iter().map(move |round| spell_and_run(&mut engine, round).into_owned())
    }
}
