//! Two frames side by side, with the cells that differ marked.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::Widget;

use crate::model::Position;
use crate::view::panes::footer::{draw_hints, is_too_small};
use crate::view::theme::{ACCENT, EVIDENCE, STRONG, Theme};
use crate::view::wrap::clip;

/// The lines under the frames, for the words.
const WORDS: u16 = 4;

pub(crate) struct Comparison<'a> {
    pub title: &'a str,
    pub at: Position,
    pub is_a_question: bool,
    pub theme: Theme,
}

impl Comparison<'_> {
    /// `window` gives the rows of one side for a pane of some columns and lines.
    pub fn draw(
        &self,
        headings: [String; 2],
        words: &[String],
        mut window: impl FnMut(usize, (usize, usize)) -> Vec<String>,
        buffer: &mut Buffer,
    ) {
        if is_too_small(buffer) {
            return;
        }
        let (area, theme) = (buffer.area, self.theme);
        let (width, half) = (usize::from(area.width), area.width / 2);
        buffer.set_string(1, 0, clip(self.title, width - 14), STRONG);
        Line::styled(format!("at {} ", self.at), ACCENT)
            .right_aligned()
            .render(Rect { height: 1, ..area }, buffer);
        let boxes = [0, half].map(|x| Rect::new(x, 1, half, area.height - 2 - WORDS));
        let panes = boxes.map(|own| own.inner(Margin::new(2, 1)));
        let rows = [0, 1].map(|side| window(side, (panes[0].width.into(), panes[0].height.into())));
        let are_drawings =
            rows.iter().all(|rows| rows.first().is_some_and(|row| !row.starts_with('(')));
        for side in 0..2 {
            theme.pane(&clip(&headings[side], usize::from(half) - 4)).render(boxes[side], buffer);
            for (row, (line, y)) in rows[side].iter().zip((0..).zip(panes[side].top()..)) {
                let mut others = rows[1 - side].get(line).map_or("", String::as_str).chars();
                for (glyph, x) in row.chars().zip(panes[side].left()..) {
                    let differs = others.next() != Some(glyph) && glyph != ' ' && are_drawings;
                    let glyph = if glyph.is_ascii_graphic() { glyph } else { ' ' };
                    buffer[(x, y)].set_char(glyph).set_style(if differs {
                        EVIDENCE
                    } else {
                        Style::new()
                    });
                }
            }
        }
        for (text, y) in words.iter().zip(boxes[0].bottom()..area.height - 1) {
            buffer.set_string(1, y, clip(text, width - 2), Style::new());
        }
        let question = [("a", "accept"), ("r", "reject"), ("s", "skip")]
            .into_iter()
            .filter(|_| self.is_a_question);
        let looking = [
            (theme.pick("←→", "Left/Right"), "step"),
            ("d", "difference"),
            ("hjkl", "pan"),
            ("g G", "ends"),
            ("q", "quit"),
        ];
        draw_hints(&question.chain(looking).collect::<Vec<_>>(), buffer);
        theme.restrict(buffer);
    }
}
