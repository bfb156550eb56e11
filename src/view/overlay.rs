//! Text that lies over the screen, and the list of examples.

use ratatui::buffer::Buffer;
use ratatui::layout::{Rect, Size};
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::{Clear, Padding, Paragraph, Widget};
use unicode_width::UnicodeWidthStr;

use super::screen::{draw_hints, is_too_small};
use super::theme::{ACCENT, Theme};
use super::wrap::{clip, wrap};

/// A scrolling box of text. A line that ends in a colon is a heading.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Overlay {
    title: String,
    lines: Vec<String>,
    scroll: usize,
}

impl Overlay {
    pub fn new(title: &str, lines: Vec<String>) -> Overlay {
        Overlay { title: title.into(), lines, scroll: 0 }
    }

    /// The wrapped lines, and the size of the box.
    fn layout(&self, screen: Size) -> (Vec<String>, Size) {
        let room = usize::from(screen.width).saturating_sub(4);
        let lines: Vec<String> = self.lines.iter().flat_map(|line| wrap(line, room, 4)).collect();
        let widest = lines.iter().map(|line| line.width()).fold(24, usize::max);
        // A sliver of the screen beside the box would only be clutter.
        let width = 4 + if widest + 8 > room { room } else { widest };
        let height = (lines.len() + 2).min(usize::from(screen.height).saturating_sub(1));
        (lines, Size::new(width as u16, height as u16))
    }

    pub fn scroll(&mut self, by: isize, screen: Size) {
        let (lines, size) = self.layout(screen);
        self.scroll = self
            .scroll
            .saturating_add_signed(by)
            .min((lines.len() + 2).saturating_sub(size.height.into()));
    }

    pub(super) fn draw(&self, theme: Theme, buffer: &mut Buffer) {
        let screen = buffer.area;
        let (lines, Size { width, height }) = self.layout(screen.as_size());
        let area =
            Rect::new((screen.width - width) / 2, (screen.height - 1 - height) / 2, width, height);
        let shown = usize::from(height - 2);
        let first = self.scroll.min(lines.len() - shown);
        let mut block = theme.pane(&self.title).padding(Padding::horizontal(1));
        if lines.len() > shown {
            block = block.title_bottom(
                Line::raw(format!(" lines {}-{} of {} ", first + 1, first + shown, lines.len()))
                    .right_aligned(),
            );
        }
        let styled = |line: &String| {
            Line::styled(
                line.clone(),
                if line.ends_with(':') { ACCENT.bold() } else { Style::new() },
            )
        };
        Clear.render(area, buffer);
        Paragraph::new(lines[first..first + shown].iter().map(styled).collect::<Vec<_>>())
            .block(block)
            .render(area, buffer);
    }
}

/// `examples` holds each one's name and what it shows.
pub(crate) fn draw_picker(
    examples: &[(&str, &str)],
    chosen: usize,
    theme: Theme,
    buffer: &mut Buffer,
) {
    if !is_too_small(buffer) {
        let area = Rect { height: buffer.area.height - 1, ..buffer.area };
        let (width, shown) = (usize::from(area.width) - 2, usize::from(area.height) - 2);
        let line = |(index, (name, about)): (usize, &(&str, &str))| {
            let text = clip(
                &format!("{} {name:<23}{about}", if index == chosen { '>' } else { ' ' }),
                width,
            );
            Line::styled(text, if index == chosen { ACCENT.bold() } else { Style::new() })
        };
        let lines: Vec<Line> = examples
            .iter()
            .enumerate()
            .skip((chosen + 1).saturating_sub(shown))
            .map(line)
            .collect();
        let count = Line::raw(format!(" {} of {} ", chosen + 1, examples.len())).right_aligned();
        Paragraph::new(lines)
            .block(
                theme.pane("amoebug: pick an example, or run `amoebug FILE`").title_bottom(count),
            )
            .render(area, buffer);
        draw_hints(
            &[(theme.pick("↑↓", "Up/Down"), "choose"), ("Enter", "open"), ("q", "quit")],
            buffer,
        );
    }
    theme.restrict(buffer);
}
