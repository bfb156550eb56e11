//! The last line, with the hints or the prompt; and all that a window gets which is too small.

use ratatui::buffer::Buffer;
use ratatui::layout::Position;
use ratatui::style::Style;
use ratatui::text::Span;
use ratatui::widgets::{Paragraph, Widget};
use unicode_width::UnicodeWidthStr;

use crate::text::printable;
use crate::view::camera::SMALLEST;
use crate::view::theme::ACCENT;
use crate::view::wrap::wrap;

pub(crate) enum Footer<'a> {
    /// Keys and what they do.
    Hints(Vec<(&'a str, &'a str)>),
    /// The line being typed, before and after the cursor.
    Prompt(&'a str, &'a str),
}

impl Footer<'_> {
    /// Returns where the terminal's cursor belongs, if it is to be seen.
    pub(super) fn draw(&self, buffer: &mut Buffer) -> Option<Position> {
        match self {
            Footer::Hints(hints) => {
                draw_hints(hints, buffer);
                None
            }
            Footer::Prompt(before, after) => draw_prompt(before, after, buffer),
        }
    }
}

/// If the window is too small, says what is needed.
pub(super) fn is_too_small(buffer: &mut Buffer) -> bool {
    let area = buffer.area;
    let is_too_small = area.width < SMALLEST.width || area.height < SMALLEST.height;
    if is_too_small {
        let text = format!(
            "Too small: needs {}x{}, has {}x{}",
            SMALLEST.width, SMALLEST.height, area.width, area.height
        );
        Paragraph::new(wrap(&text, area.width.into(), 0).join("\n")).render(area, buffer);
    }
    is_too_small
}

/// The last two hints are the way out, so those before them give way on a narrow screen.
pub(super) fn draw_hints(hints: &[(&str, &str)], buffer: &mut Buffer) {
    let (area, mut hints) = (buffer.area, hints.to_vec());
    let width = |hints: &[(&str, &str)]| {
        hints.iter().map(|(key, what)| key.width() + what.width() + 3).sum::<usize>()
    };
    while hints.len() > 2 && width(&hints) > area.width.into() {
        hints.remove(hints.len() - 3);
    }
    let spans = hints.iter().flat_map(|(key, what)| {
        [Span::styled(format!(" {key}"), ACCENT.bold()), Span::raw(format!(" {what} "))]
    });
    buffer.set_line(0, area.height - 1, &spans.collect(), area.width);
}

fn draw_prompt(before: &str, after: &str, buffer: &mut Buffer) -> Option<Position> {
    let (area, before) = (buffer.area, printable(before));
    let mut shown = before.as_str();
    while shown.width() + 2 > area.width.into() {
        shown = &shown[shown.chars().next()?.len_utf8()..];
    }
    buffer.set_stringn(
        0,
        area.height - 1,
        format!(":{shown}{}", printable(after)),
        area.width.into(),
        Style::new(),
    );
    Some(Position::new(1 + shown.width() as u16, area.height - 1))
}
