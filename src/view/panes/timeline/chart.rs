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

/// The room for a number that is not whole, like `-0.125`, beyond its whole part.
const DECIMALS: usize = 4;

pub(super) struct ChartPane<'a> {
    series: &'a Series,
    area: Rect,
    name: String,
    /// The same at every position, so that no step moves the timeline.
    number_width: usize,
}

impl<'a> ChartPane<'a> {
    pub fn new(series: &'a Series, area: Rect) -> ChartPane<'a> {
        let name = clip(&series.name, usize::from(area.width) / 5);
        let mut number_width =
            rounded(series.least.trunc()).len().max(rounded(series.most.trunc()).len());
        if series.numbers.iter().flatten().any(|number| number.fract() != 0.0) {
            number_width += DECIMALS;
        }
        ChartPane { series, area, name, number_width }
    }

    /// The columns that it needs on the left of the timeline.
    pub fn margin(&self) -> u16 {
        let label = self.name.width() + 1 + self.number_width;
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
        let name = clip(&self.name, room.saturating_sub(now.len() + 1));
        buffer.set_stringn(area.x + 1, area.y, format!("{name} {now}"), room, ACCENT);
        if area.height > 1 {
            buffer.set_string(area.x + 1, area.y + 1, clip(&self.range(), room), Style::new());
        }

        let here = axis.column(timeline.position());
        for column in 0..=axis.column(timeline.run().last_position()) {
            let (height, style) =
                (self.height(column, axis), if column <= here { ACCENT } else { Style::new() });
            for (line, y) in (area.y..area.bottom()).rev().enumerate() {
                let filled = height.saturating_sub(line * EIGHTHS).min(EIGHTHS);
                let block = theme.pick(BLOCKS, ASCII_BLOCKS)[filled];
                Row { axis, y, buffer }.write(column, &block.to_string(), style);
            }
        }
    }

    /// In eighths of a line, of the greatest number in a column. The least of all gets one eighth, so
    /// that it differs from no number at all.
    fn height(&self, column: usize, axis: Axis) -> usize {
        let Series { numbers, least, most, .. } = self.series;
        let in_the_column = axis.rounds_done(column).filter_map(|done| *numbers.get(done)?);
        let Some(greatest) = in_the_column.reduce(f64::max) else { return 0 };
        let steps = usize::from(self.area.height) * EIGHTHS - 1;
        1 + (share(greatest, *least, *most) * steps as f64).ceil() as usize
    }
}
