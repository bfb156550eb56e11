//! A number along the timeline, as bars. Its name and its value now stand on the left.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::row::{Axis, Row};
use crate::plan::Timeline;
use crate::text::rounded;
use crate::view::scene::{Series, share};
use crate::view::theme::{ACCENT, Theme};
use crate::view::wrap::clip;

/// A cell that is filled by so many eighths.
const BLOCKS: [char; 9] = [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];
const ASCII_BLOCKS: [char; 9] = [' ', '_', '.', '.', ':', ':', '|', '|', '#'];
const EIGHTHS: usize = 8;

pub(super) struct ChartPane<'a> {
    series: &'a Series,
    area: Rect,
    name: String,
}

impl<'a> ChartPane<'a> {
    pub fn new(series: &'a Series, area: Rect) -> ChartPane<'a> {
        ChartPane { series, area, name: clip(&series.name, usize::from(area.width) / 5) }
    }

    /// The columns that it needs on the left of the timeline.
    pub fn margin(&self) -> u16 {
        let label = self.name.width() + 1 + self.series.number_width;
        let range = if self.area.height > 1 { self.range().len() } else { 0 };
        (label.max(range) as u16 + 2).min(self.area.width / 2)
    }

    fn range(&self) -> String {
        format!("{} to {}", rounded(self.series.least), rounded(self.series.most))
    }

    pub fn draw(&self, timeline: &Timeline, axis: Axis, theme: Theme, buffer: &mut Buffer) {
        let (area, room) = (self.area, usize::from(self.margin()) - 2);
        let now =
            self.series.numbers[timeline.position().rounds_done()].map_or("-".into(), rounded);
        // A number is shown whole, at the cost of the name.
        let label = match room.saturating_sub(now.len() + 1) {
            0 => now,
            left => format!("{} {now}", clip(&self.name, left)),
        };
        buffer.set_string(area.x + 1, area.y, label, ACCENT);
        if area.height > 1 {
            buffer.set_string(area.x + 1, area.y + 1, clip(&self.range(), room), Style::new());
        }

        let here = axis.column(timeline.position());
        for column in 0..=axis.column(timeline.run().last_position()) {
            let Some(number) = self.greatest_in(column, axis) else { continue };
            let style = if column <= here { ACCENT } else { Style::new() };
            for (line, y) in (area.y..area.bottom()).rev().enumerate() {
                let filled = self.height(number).saturating_sub(line * EIGHTHS).min(EIGHTHS);
                let mut block = theme.pick(BLOCKS, ASCII_BLOCKS)[filled];
                if y == area.y && number > self.series.most {
                    block = theme.pick('↑', '^');
                }
                Row { axis, y, buffer }.write(column, &block.to_string(), style);
            }
        }
    }

    fn greatest_in(&self, column: usize, axis: Axis) -> Option<f64> {
        axis.rounds_done(column).filter_map(|done| *self.series.numbers.get(done)?).reduce(f64::max)
    }

    /// In eighths of a line. The least number gets one, so that it differs from no number at all.
    fn height(&self, number: f64) -> usize {
        let steps = usize::from(self.area.height) * EIGHTHS - 1;
        1 + (share(number, self.series.least, self.series.most) * steps as f64).ceil() as usize
    }
}
