//! The bar with the position, over it a chart, and under it the lanes of the spans. The bar and the
//! lanes carry the breakpoints and the fault.
//!
//! ```text
//!    rows 12 ████████▅▅▅▅▅▅▅▅▃▃▃▃▃▃▃▂▂▂
//!          0 ━━━━━━━━━━━━●──◆──────────X┄┄┄┄┄┄┄┄┄ 455      Dotted rounds are planned, but come after
//!            ┝fold━━━━━━━━━━━━━━━━━━━━━X                   the fault. The spans of the stack are
//!            ├halve──┝halve━◆━━├halve──X                   heavy.
//! ```

mod chart;
mod lane;
mod row;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use crate::debugger::Session;
use crate::view::scene::Outline;
use crate::view::theme::{ACCENT, BREAKPOINT, EVIDENCE, FAULT, STRONG, Theme};
use crate::view::wrap::clip;
use chart::ChartPane;
use row::{Axis, Row, hits};

/// The room on the left for the bar's ` 0 `.
const LEAST_MARGIN: u16 = 3;

/// The first `chart_lines` of the area are the chart's.
pub(super) fn draw(
    session: &Session,
    outline: &Outline,
    theme: Theme,
    (area, chart_lines): (Rect, u16),
    buffer: &mut Buffer,
) {
    let run = session.timeline.run();
    if run.rounds_begun() == 0 {
        return;
    }
    let chart = match &outline.chart {
        Some(chart) if chart_lines > 0 => chart
            .series(run)
            .map(|series| ChartPane::new(series, Rect { height: chart_lines, ..area })),
        _ => None,
    };
    let margin = chart.as_ref().map_or(LEAST_MARGIN, ChartPane::margin);
    let label = format!(" {} ", run.length);
    let width = usize::from(area.width - margin).saturating_sub(label.len()).max(2);
    let axis = Axis { left: area.x + margin, width, halves: 2 * run.length.rounds() };
    match chart {
        Some(chart) => chart.draw(&session.timeline, axis, theme, buffer),
        None if chart_lines > 0 => buffer.set_string(axis.left, area.y, "measuring", Style::new()),
        None => {}
    }

    let bar = area.y + chart_lines;
    buffer.set_string(axis.left - LEAST_MARGIN, bar, " 0 ", Style::new());
    buffer.set_string(axis.left + width as u16, bar, label, Style::new());
    draw_bar(session, theme, &mut Row { axis, y: bar, buffer });

    let lanes = bar + 1..area.bottom();
    let depths = outline.lanes.first_shown(lanes.len())..outline.depth();
    for (depth, y) in depths.zip(lanes) {
        lane::draw(session, outline, depth, theme, &mut Row { axis, y, buffer });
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
        let initial = String::from_iter(clip(name, usize::MAX).chars().take(1));
        row.write(axis.column(position), &initial, STRONG);
    }
    if timeline.run().has_failed() {
        row.write(last, "X", if timeline.is_at_end() { EVIDENCE } else { FAULT });
    }
    if !timeline.is_at_a_failure() {
        row.write(here, theme.pick("●", "O"), ACCENT.bold());
    }
}
