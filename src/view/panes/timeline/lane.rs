//! The spans of one depth along the timeline.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::row::{Row, hits};
use crate::debugger::Session;
use crate::model::{SpanId, Spans};
use crate::view::scene::Outline;
use crate::view::theme::{ACCENT, BREAKPOINT, FAULT, Theme, style_of};
use crate::view::wrap::clip;

/// Less of a name than this says nothing.
const SHORTEST_LABEL: usize = 4;

/// The columns in which one span is shown.
struct Piece {
    span: SpanId,
    columns: Range<usize>,
}

pub(super) fn draw(
    session: &Session,
    outline: &Outline,
    depth: usize,
    theme: Theme,
    row: &mut Row,
) {
    let (timeline, spans, axis) = (&session.timeline, session.timeline.spans(), row.axis);
    let (own, last) =
        (session.stack().get(depth).copied(), axis.column(timeline.run().last_position()));
    let mut pieces: Vec<Piece> = Vec::new();
    for column in 0..=last {
        // The stack's own span takes the place of one that runs beside it.
        let span = match own {
            Some(own) if spans[own].runs_in(axis.round(column)) => Some(own),
            _ => outline.lanes.bar(depth, axis.round(column)).map(|bar| bar.span),
        };
        match (span, pieces.last_mut()) {
            (Some(span), Some(piece)) if piece.span == span && piece.columns.end == column => {
                piece.columns.end += 1
            }
            (Some(span), _) => pieces.push(Piece { span, columns: column..column + 1 }),
            (None, _) => {}
        }
    }
    let style = |span: SpanId| style_of(outline.palette.hue(&spans[span].name));
    for Piece { span, columns } in &pieces {
        let (begin, rest) = if Some(*span) == own {
            theme.pick(("┝", "━"), ("|", "="))
        } else {
            theme.pick(("├", "─"), ("|", "-"))
        };
        row.write(
            columns.start,
            &format!("{begin}{}", rest.repeat(columns.len() - 1)),
            style(*span),
        );
    }

    let here = axis.column(timeline.position());
    row.write(here, theme.pick("┃", "!"), ACCENT);
    for (column, span) in hits(session, axis) {
        if span.is_some_and(|span| spans.depth(span) == depth) {
            row.write(column, theme.pick("◆", "*"), BREAKPOINT);
        }
    }
    // The names come after those marks, which the bar has too.
    let mut taken_until = 0;
    for (index, Piece { span, columns }) in pieces.iter().enumerate() {
        if let (Some(text), true) = (label(&pieces, index, spans), columns.start >= taken_until) {
            row.write(columns.start + 1, &text, style(*span));
            taken_until = columns.start + 1 + text.width();
            if (columns.start + 1..taken_until).contains(&here) {
                row.reverse(here);
            }
        }
    }
    let blamed = timeline.run().fault().and_then(|fault| fault.span);
    if blamed.is_some_and(|span| depth <= spans.depth(span)) {
        row.write(last, "X", FAULT);
    }
}

/// Spans that are too short for their name share it with those of the same name that follow.
fn label(pieces: &[Piece], index: usize, spans: &Spans) -> Option<String> {
    let (piece, name) = (&pieces[index], &spans[pieces[index].span].name);
    if piece.columns.len() > name.width() {
        return Some(clip(name, piece.columns.len() - 1));
    }
    let goes_on = |before: &Piece, after: &Piece| {
        before.columns.end == after.columns.start
            && spans[before.span].name == spans[after.span].name
    };
    if index > 0 && goes_on(&pieces[index - 1], piece) {
        return None;
    }
    let namesakes = pieces[index..].chunk_by(goes_on).next()?;
    let room = namesakes[namesakes.len() - 1].columns.end - piece.columns.start - 1;
    (room >= SHORTEST_LABEL).then(|| clip(name, room))
}
