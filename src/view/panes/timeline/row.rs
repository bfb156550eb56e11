//! One line of the timeline, and where on it a position lies.

use std::ops::RangeInclusive;

use ratatui::buffer::Buffer;
use ratatui::style::Style;

use crate::debugger::Session;
use crate::model::{Position, SpanId};

/// From positions to columns.
#[derive(Clone, Copy)]
pub(super) struct Axis {
    pub left: u16,
    pub width: usize,
    /// The half-rounds of the whole plan.
    pub halves: usize,
}

impl Axis {
    pub fn column(self, position: Position) -> usize {
        position.halves().min(self.halves) * (self.width - 1) / self.halves
    }

    /// The round that is running at the end of a column, so that a span begins in the column of
    /// the position at which it does.
    pub fn round(self, column: usize) -> usize {
        Position::from_halves(self.last_half(column).min(self.halves - 1)).coming_round()
    }

    /// The rounds that are done at the positions in a column. One without any has those of the last before.
    pub fn rounds_done(self, column: usize) -> RangeInclusive<usize> {
        let (first, last) =
            ((column * self.halves).div_ceil(self.width - 1), self.last_half(column));
        first.min(last) / 2..=last.min(self.halves) / 2
    }

    fn last_half(self, column: usize) -> usize {
        ((column + 1) * self.halves - 1) / (self.width - 1)
    }
}

/// One line of the timeline.
pub(super) struct Row<'a> {
    pub axis: Axis,
    pub y: u16,
    pub buffer: &'a mut Buffer,
}

impl Row<'_> {
    pub fn write(&mut self, column: usize, text: &str, style: Style) {
        let (x, style) = (self.axis.left + column as u16, Style::reset().patch(style));
        self.buffer.set_stringn(x, self.y, text, self.axis.width - column, style);
    }

    pub fn reverse(&mut self, column: usize) {
        self.buffer[(self.axis.left + column as u16, self.y)].set_style(Style::new().reversed());
    }
}

/// Of each breakpoint, the first hit in each column, with its span.
pub(super) fn hits(session: &Session, axis: Axis) -> Vec<(usize, Option<SpanId>)> {
    let mut found = Vec::new();
    for breakpoint in session.breakpoints.list.iter().filter(|breakpoint| breakpoint.enabled) {
        let mut next = 0;
        while let Some(hit) = breakpoint.hits.get(next) {
            let column = axis.column(hit.position);
            found.push((column, hit.span));
            next = breakpoint.hits.partition_point(|other| axis.column(other.position) <= column);
        }
    }
    found
}
