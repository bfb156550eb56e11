//! The first line: what is open, and where in it the user is.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;
use unicode_width::UnicodeWidthStr;

use crate::debugger::describe;
use crate::plan::Timeline;
use crate::text::count;
use crate::view::theme::{ACCENT, STRONG, Theme};
use crate::view::wrap::clip;

/// `activity` is what goes on by itself, like planning. It takes the place of the position.
pub(super) fn draw(
    name: &str,
    timeline: &Timeline,
    activity: Option<&str>,
    theme: Theme,
    buffer: &mut Buffer,
) {
    let (width, dot) = (usize::from(buffer.area.width), theme.pick('·', '|'));
    let moment = format!("{} {dot} at {}", describe::moment(timeline), timeline.position());
    let right = clip(activity.unwrap_or(&moment), width - 2);
    let room = width.saturating_sub(right.width() + 4);
    let mut size = format!(" {dot} {}", count(timeline.structure().size(), "amoebot"));
    if room < size.width() + name.width().min(12) {
        size.clear();
    }
    let name = if room < 4 { String::new() } else { clip(name, room - size.width()) };
    let row = Rect::new(1, 0, buffer.area.width - 2, 1);
    Line::from(vec![Span::styled(name, STRONG), Span::raw(size)]).render(row, buffer);
    Line::from(Span::styled(right, ACCENT)).right_aligned().render(row, buffer);
}
