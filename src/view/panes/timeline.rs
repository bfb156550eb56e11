//! The bar with the position, and under it the lanes of the spans. Both carry the breakpoints and the
//! fault.
//!
//! ```text
//!    0 ━━━━━━━━━━━━●──◆──────────X┄┄┄┄┄┄┄┄┄ 455      Dotted rounds are planned, but come after the
//!      ┝fold━━━━━━━━━━━━━━━━━━━━━X                   fault. The spans of the stack are heavy.
//!      ├halve──┝halve━◆━━├halve──X
//! ```

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use crate::debugger::Session;
use crate::model::{Position, SpanId};
use crate::view::scene::Outline;
use crate::view::theme::{ACCENT, BREAKPOINT, EVIDENCE, FAULT, STRONG, Theme, style_of};
use crate::view::wrap::clip;

/// Less of a name than this says nothing.
const SHORTEST_LABEL: usize = 4;

/// From positions to columns.
#[derive(Clone, Copy)]
struct Axis {
    left: u16,
    width: usize,
    /// The half-rounds of the whole plan.
    halves: usize,
}

impl Axis {
    fn column(self, position: Position) -> usize {
        position.halves().min(self.halves) * (self.width - 1) / self.halves
    }

    /// The round that is running at the end of a column, so that a span begins in the column of
    /// the position at which it does.
    fn round(self, column: usize) -> usize {
        let last_half = ((column + 1) * self.halves - 1) / (self.width - 1);
        Position::from_halves(last_half.min(self.halves - 1)).coming_round()
    }
}

/// One line of the timeline.
struct Row<'a> {
    axis: Axis,
    y: u16,
    buffer: &'a mut Buffer,
}

impl Row<'_> {
    fn write(&mut self, column: usize, text: &str, style: Style) {
        let (x, style) = (self.axis.left + column as u16, Style::reset().patch(style));
        self.buffer.set_stringn(x, self.y, text, self.axis.width - column, style);
    }
}

pub(super) fn draw(
    session: &Session,
    outline: &Outline,
    theme: Theme,
    area: Rect,
    buffer: &mut Buffer,
) {
    let run = session.timeline.run();
    if run.rounds_begun() == 0 {
        return;
    }
    let label = format!(" {} ", run.length);
    let width = usize::from(area.width).saturating_sub(3 + label.len()).max(2);
    let axis = Axis { left: area.x + 3, width, halves: 2 * run.length.rounds() };
    buffer.set_string(area.x, area.y, " 0 ", Style::new());
    buffer.set_string(axis.left + width as u16, area.y, label, Style::new());
    draw_bar(session, theme, &mut Row { axis, y: area.y, buffer });

    let room = usize::from(area.height) - 1;
    let depths = outline.lanes.first_shown(room)..outline.depth();
    for (depth, y) in depths.zip(area.y + 1..area.bottom()) {
        draw_lane(session, outline, depth, theme, &mut Row { axis, y, buffer });
    }
}

fn draw_bar(session: &Session, theme: Theme, row: &mut Row) {
    let (timeline, axis) = (&session.timeline, row.axis);
    let (here, last) =
        (axis.column(timeline.position()), axis.column(timeline.run().last_position()));
    row.write(0, &theme.pick("┄", ".").repeat(axis.width), Style::new());
    row.write(0, &theme.pick("─", "-").repeat(last + 1), Style::new());
    row.write(0, &theme.pick("━", "=").repeat(here), ACCENT);
    for (column, _) in hits(session, axis) {
        row.write(column, theme.pick("◆", "*"), BREAKPOINT);
    }
    for (name, &position) in &session.marks {
        row.write(
            axis.column(position),
            &String::from_iter(clip(name, usize::MAX).chars().take(1)),
            STRONG,
        );
    }
    if timeline.run().has_failed() {
        row.write(last, "X", if timeline.is_at_end() { EVIDENCE } else { FAULT });
    }
    if !(timeline.is_at_end() && timeline.run().has_failed()) {
        row.write(here, theme.pick("●", "O"), ACCENT.bold());
    }
}

/// Of each breakpoint, the first hit in each column, with its span.
fn hits(session: &Session, axis: Axis) -> Vec<(usize, Option<SpanId>)> {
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

fn draw_lane(session: &Session, outline: &Outline, depth: usize, theme: Theme, row: &mut Row) {
    let (timeline, spans, axis) = (&session.timeline, session.timeline.spans(), row.axis);
    let last = axis.column(timeline.run().last_position());
    // The stack's own span takes the place of one that runs beside it.
    let own = session.stack().get(depth).copied();
    let span_at = |column: usize| match own {
        Some(own) if spans[own].runs_in(axis.round(column)) => Some(own),
        _ => outline.lanes.bar(depth, axis.round(column)).map(|bar| bar.span),
    };
    let columns: Vec<Option<SpanId>> = (0..=last).map(span_at).collect();
    let style = |span: SpanId| style_of(outline.palette.hue(&spans[span].name));

    let mut start = 0;
    for stretch in columns.chunk_by(|a, b| a == b) {
        if let Some(span) = stretch[0] {
            let (begin, rest) = if Some(span) == own {
                (theme.pick("┝", "|"), theme.pick("━", "="))
            } else {
                (theme.pick("├", "|"), theme.pick("─", "-"))
            };
            row.write(start, &format!("{begin}{}", rest.repeat(stretch.len() - 1)), style(span));
        }
        start += stretch.len();
    }
    let labels = labels(&columns, |span| &spans[span].name);
    for (column, text) in &labels {
        if let Some(span) = columns[*column] {
            row.write(*column, text, style(span));
        }
    }
    let is_in_a_label = |column: usize| {
        labels.iter().any(|(first, text)| (*first..first + text.width()).contains(&column))
    };
    let here = axis.column(timeline.position());
    if !is_in_a_label(here) {
        row.write(here, theme.pick("┃", "!"), ACCENT);
    }
    for (column, span) in hits(session, axis) {
        if span.is_some_and(|span| spans.depth(span) == depth) && !is_in_a_label(column) {
            row.write(column, theme.pick("◆", "*"), BREAKPOINT);
        }
    }
    let blamed = spans.stack(timeline.run().fault().and_then(|fault| fault.span));
    if depth < blamed.len() {
        row.write(last, "X", FAULT);
    }
}

/// Each name with its column. Spans that are too short for their name share it with those of the
/// same name that follow.
fn labels<'a>(
    columns: &[Option<SpanId>],
    name: impl Fn(SpanId) -> &'a str,
) -> Vec<(usize, String)> {
    let (mut labels, mut start, mut taken_until) = (Vec::new(), 0, 0);
    for stretch in columns.chunk_by(|a, b| a == b) {
        let (first, length) = (start, stretch.len());
        start += length;
        let Some(own) = stretch[0].map(&name) else { continue };
        let has_this_name = |span: &&Option<SpanId>| span.map(&name) == Some(own);
        let is_first_of_its_name = first == 0 || !has_this_name(&&columns[first - 1]);
        let shared = columns[first..].iter().take_while(has_this_name).count();
        let has_room = length > own.width() || is_first_of_its_name && shared > SHORTEST_LABEL;
        if has_room && first >= taken_until {
            let text = clip(own, shared - 1);
            taken_until = first + 1 + text.width();
            labels.push((first + 1, text));
        }
    }
    labels
}
