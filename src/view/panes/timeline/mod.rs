//! The bar with the position, and under it the lanes of the spans. Both carry the breakpoints and the
//! fault.
//!
//! ```text
//!    0 ━━━━━━━━━━━━●──◆──────────X┄┄┄┄┄┄┄┄┄ 455      Dotted rounds are planned, but come after the
//!      ┝fold━━━━━━━━━━━━━━━━━━━━━X                   fault. The spans of the stack are heavy.
//!      ├halve──┝halve━◆━━├halve──X
//! ```

mod lane;
mod row;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use crate::debugger::Session;
use crate::view::scene::Outline;
use crate::view::theme::{ACCENT, BREAKPOINT, EVIDENCE, FAULT, STRONG, Theme};
use crate::view::wrap::clip;
use row::{Axis, Row, hits};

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
