//! The phases of the run if there is room, and a bar with the position, the breakpoints and the fault.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use crate::debugger::Session;
use crate::model::{Position, SpanId, Spans};
use crate::view::theme::{ACCENT, FAULT, STRONG, Theme};
use crate::view::wrap::clip;

/// The spans that divide a run into phases: the outermost ones, or if one fills the run, those
/// within it, as long as they follow each other.
pub(crate) fn phases(spans: &Spans) -> Vec<SpanId> {
    let within = |parent: Option<SpanId>| {
        let children = spans.iter().filter(|(_, span)| span.parent == parent && !span.is_empty());
        let mut children: Vec<SpanId> = children.map(|(id, _)| id).collect();
        children.sort_by_key(|&id| (spans[id].begin, std::cmp::Reverse(spans[id].end)));
        children
    };
    let overlap = |first: SpanId, later: SpanId| spans[later].begin < spans[first].end;
    let mut phases = within(None);
    while let [only] = phases[..]
        && let children = within(Some(only))
        && !children.is_empty()
        && !children.windows(2).any(|pair| overlap(pair[0], pair[1]))
    {
        phases = children;
    }
    // Of outermost spans that overlap, the first stands for all.
    phases.dedup_by(|later, first| overlap(*first, *later));
    phases
}

pub(crate) fn draw(
    session: &Session,
    phases: &[SpanId],
    theme: Theme,
    area: Rect,
    buffer: &mut Buffer,
) {
    let (timeline, run) = (&session.timeline, session.timeline.run());
    let (last, label) = (run.last_position(), format!(" {} ", run.last_position()));
    let (left, width) =
        (area.x + 3, usize::from(area.width).saturating_sub(3 + label.len()).max(1));
    let column =
        |position: Position| position.min(last).halves() * (width - 1) / last.halves().max(1);
    let mut put = |column: usize, row: u16, text: &str, style: Style| {
        buffer.set_stringn(left + column as u16, area.y + row, text, width - column, style);
    };

    let (mut free, bar) = (0, area.height - 1);
    for span in phases.iter().filter(|_| bar > 0).map(|&id| &timeline.spans()[id]) {
        let (from, to) = (column(span.start()), column(Position::after(span.end as usize)));
        if from >= free {
            let style = if span.runs_in(timeline.position().coming_round()) {
                ACCENT.bold()
            } else {
                Style::new()
            };
            let name = if to - from > 3 { clip(&span.name, to - from - 1) } else { String::new() };
            put(from, 0, &format!("{}{name}", theme.pick('┌', '|')), style);
            free = to.max(from + 2);
        }
    }

    let here = column(timeline.position());
    put(0, bar, &theme.pick("─", "-").repeat(width), Style::new());
    put(0, bar, &theme.pick("━", "=").repeat(here), ACCENT);
    for hits in session
        .breakpoints
        .list
        .iter()
        .filter(|breakpoint| breakpoint.enabled)
        .map(|breakpoint| &breakpoint.hits)
    {
        let mut next = 0;
        while let Some(hit) = hits.get(next) {
            put(column(hit.position), bar, theme.pick("◆", "*"), Style::new().yellow());
            next = hits.partition_point(|other| column(other.position) <= column(hit.position));
        }
    }
    for (name, &position) in &session.marks {
        put(
            column(position),
            bar,
            &clip(name, usize::MAX).chars().take(1).collect::<String>(),
            STRONG,
        );
    }
    put(here, bar, theme.pick("●", "O"), ACCENT.bold());
    if run.has_failed() {
        put(width - 1, bar, "X", if timeline.is_at_end() { FAULT.reversed() } else { FAULT });
    }
    buffer.set_string(area.x, area.y + bar, " 0 ", STRONG.not_bold());
    buffer.set_string(left + width as u16, area.y + bar, label, Style::new());
}
