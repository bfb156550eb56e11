//! An amoebot on its node: a glyph, or its name. A name is shown whole or not at all.

use ratatui::buffer::Buffer;

use crate::model::{End, NodeName, Slot};
use crate::view::camera::viewport::FULL;
use crate::view::panes::grid::canvas::{Cell, Grid};
use crate::view::theme::EVIDENCE;

impl Grid<'_> {
    /// `slot` is the node that it has in the timeline, and `name` what it is called in this frame.
    pub(crate) fn amoebot(
        &self,
        buffer: &mut Buffer,
        (column, line): Cell,
        slot: Slot,
        name: NodeName,
    ) {
        let (marks, id, node) = (self.marks, slot.id(), self.timeline.structure().node(slot));
        let (letter, brackets) = (marks.letter(id), marks.brackets(node, Some(id)));
        let is_evidence = letter.is_some() || marks.is_alarming(node);
        let is_filled = self.is_close() || marks.selected == Some(id);
        let style = match () {
            () if is_evidence => EVIDENCE,
            () if is_filled => marks.style(id).reversed(),
            () => marks.style(id),
        };
        let glyph = letter.unwrap_or(match name.end {
            Some(End::Tail) => 'O',
            Some(End::Head) => '@',
            None if self.camera.scale >= FULL => 'o',
            None if marks.is_point(id) => '%',
            None if marks.is_in_span(id) => '&',
            None => 'o',
        });
        // The compact view has one cell between two nodes, which only the rare marks can have.
        let brackets =
            brackets.filter(|&[left, _]| self.camera.scale >= FULL || matches!(left, '[' | '!'));
        let wrapped = |text: &str| match brackets {
            Some([left, right]) => format!("{left}{text}{right}"),
            None if self.is_close() => format!(" {text} "),
            None => text.to_owned(),
        };
        let named = match letter {
            _ if !self.is_close() => id.to_string(),
            Some(letter) => format!("{letter}{name}"),
            None => name.to_string(),
        };
        let start = |text: &str| column - (text.len() as i64 - 1) / 2;
        let fits = |text: &String| {
            // One more cell on either side keeps two labels from reading as one number.
            let (first, last) = (start(text), start(text) + text.len() as i64 - 1);
            let is_clear = |column: i64| {
                !self.is_inside((column, line))
                    || !buffer[(self.area.x + column as u16, self.area.y + line as u16)]
                        .symbol()
                        .starts_with(|c: char| c.is_ascii_digit())
            };
            (text.len() as f64) < 2.0 * self.camera.scale
                && self.is_inside((first, line))
                && self.is_inside((last, line))
                && (first - 1..=last + 1).all(is_clear)
        };
        let has_names = self.is_close() || self.ids && self.camera.scale >= FULL;
        let label = [wrapped(&named), named].into_iter().filter(|_| has_names).find(fits);
        // In a glide two may pass through one place, and a glyph must not cut a name short either.
        let glyph =
            Some(wrapped(&glyph.to_string())).filter(|text| self.glide.is_none() || fits(text));
        if let Some(text) = label.or(glyph) {
            self.write(buffer, (start(&text), line), &text, style);
        }
    }
}
