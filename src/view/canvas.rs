//! What every zoom level draws from, and draws with.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::{Camera, Marks, Theme};
use crate::grid::Node;
use crate::plan::Timeline;

pub(super) struct Grid<'a> {
    pub timeline: &'a Timeline,
    pub marks: &'a Marks,
    pub camera: Camera,
    pub theme: Theme,
    pub ids: bool,
    pub cursor: Option<Node>,
    pub area: Rect,
}

impl Grid<'_> {
    /// Writes some cells beside a node, as far as they lie in the pane.
    pub fn put(
        &self,
        buffer: &mut Buffer,
        node: Node,
        (right, down): (i64, i64),
        text: &str,
        style: Style,
    ) {
        let (column, row) = self.camera.cell(node, self.area.as_size());
        for (glyph, column) in text.chars().zip(column + right..) {
            self.put_cell(buffer, (column, row + down), glyph, style);
        }
    }

    pub fn put_cell(
        &self,
        buffer: &mut Buffer,
        (column, row): (i64, i64),
        glyph: char,
        style: Style,
    ) {
        if (0..i64::from(self.area.width)).contains(&column)
            && (0..i64::from(self.area.height)).contains(&row)
        {
            let cell = &mut buffer[(self.area.x + column as u16, self.area.y + row as u16)];
            cell.reset();
            cell.set_char(glyph).set_style(style);
        }
    }
}
