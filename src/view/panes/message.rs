//! The answer to the latest command.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::widgets::{Clear, Widget};

use crate::view::theme::{FAULT, STRONG};
use crate::view::wrap::wrap;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Tone {
    #[default]
    Plain,
    Notable,
    Bad,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Message {
    pub text: String,
    pub tone: Tone,
}

impl Message {
    /// A message that is too long for its area grows upwards, rather than lose its end.
    pub(super) fn draw(&self, area: Rect, buffer: &mut Buffer) {
        let width = usize::from(area.width) - 2;
        let mut lines: Vec<String> =
            self.text.lines().flat_map(|line| wrap(line, width, 0)).collect();
        lines.truncate(usize::from(buffer.area.height / 3));
        let height = area.height.max(lines.len() as u16);
        let place = Rect { y: area.bottom() - height, height, ..area };
        let style = match self.tone {
            Tone::Plain => Style::new(),
            Tone::Notable => STRONG,
            Tone::Bad => FAULT,
        };
        Clear.render(place, buffer);
        for (line, y) in lines.iter().zip(place.y..) {
            buffer.set_string(1, y, line, style);
        }
    }
}
