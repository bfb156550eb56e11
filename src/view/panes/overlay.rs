//! Text that lies over the screen.

use ratatui::buffer::Buffer;
use ratatui::layout::{Rect, Size};
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::{Clear, Padding, Paragraph, Widget};
use unicode_width::UnicodeWidthStr;

use crate::view::theme::{ACCENT, Theme};
use crate::view::wrap::{clip, wrap};

/// A box of text. A line that ends in a colon is a heading.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Overlay {
    title: String,
    lines: Vec<String>,
    /// How many of the last lines are a drawing or a table, which must not be wrapped.
    rigid: usize,
    scroll: usize,
}

impl Overlay {
    pub fn new(title: &str, lines: Vec<String>, rigid: usize) -> Overlay {
        Overlay { title: title.into(), lines, rigid, scroll: 0 }
    }

    fn wrapped(&self, width: u16) -> Vec<String> {
        let indent = if self.rigid > 0 { 0 } else { 4 };
        self.lines
            .iter()
            .flat_map(|line| wrap(line, usize::from(width).saturating_sub(4), indent))
            .collect()
    }

    /// The lines and the box, if all of it fits into some room.
    fn fit(&self, room: Rect) -> Option<(Vec<String>, Rect)> {
        let rigid = self.lines.iter().rev().take(self.rigid).map(|line| line.width());
        let width = room.width.min(84);
        (rigid.fold(26, usize::max) + 4 <= width.into()
            && self.lines.len() + 2 <= room.height.into())
        .then_some(())?;
        let lines = self.wrapped(width);
        let height = u16::try_from(lines.len() + 2).ok().filter(|&height| height <= room.height)?;
        Some((lines, Rect { width, height, ..room }))
    }

    /// The lines and the box in the middle of the screen, where it scrolls if it must.
    fn cover(&self, screen: Size) -> (Vec<String>, Rect) {
        let (room, lines) =
            (usize::from(screen.width).saturating_sub(4), self.wrapped(screen.width.min(100)));
        let widest = lines.iter().map(|line| line.width()).fold(24, usize::max);
        // A sliver of the screen beside the box would only be clutter.
        let width = (4 + if widest + 8 > room { room } else { widest }) as u16;
        let height = (lines.len() + 2).min(usize::from(screen.height).saturating_sub(1)) as u16;
        let (x, y) =
            (screen.width.saturating_sub(width) / 2, screen.height.saturating_sub(1 + height) / 2);
        (lines, Rect::new(x, y, width, height))
    }

    pub fn scroll(&mut self, by: isize, screen: Size) {
        let (lines, area) = self.cover(screen);
        let most = (lines.len() + 2).saturating_sub(area.height.into());
        self.scroll = self.scroll.saturating_add_signed(by).min(most);
    }

    /// It goes into the free room in which it is lowest. Only without one does it cover the grid.
    pub(super) fn draw(&self, theme: Theme, free: &[Rect], buffer: &mut Buffer) {
        let fitted =
            free.iter().filter_map(|&room| self.fit(room)).min_by_key(|(_, area)| area.height);
        let (lines, area) = fitted.unwrap_or_else(|| self.cover(buffer.area.as_size()));
        let shown = usize::from(area.height - 2);
        let first = self.scroll.min(lines.len() - shown);
        let mut block = theme
            .pane(&clip(&self.title, usize::from(area.width) - 4))
            .padding(Padding::horizontal(1));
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
        erase_cut_numbers(area, buffer);
        Clear.render(area, buffer);
        Paragraph::new(lines[first..first + shown].iter().map(styled).collect::<Vec<_>>())
            .block(block)
            .render(area, buffer);
    }
}

/// The part of an id that a box leaves showing would be another id.
fn erase_cut_numbers(area: Rect, buffer: &mut Buffer) {
    for y in area.top()..area.bottom() {
        for (edge, outwards) in [(area.left(), -1), (area.right() - 1, 1)] {
            let mut x = Some(edge);
            while let Some(cell) = x.and_then(|x| buffer.cell_mut((x, y)))
                && cell.symbol().starts_with(|c: char| c.is_ascii_digit())
            {
                cell.reset();
                x = x.and_then(|x| x.checked_add_signed(outwards));
            }
        }
    }
}
