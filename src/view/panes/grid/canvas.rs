//! What every zoom level draws from, and draws with.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use crate::grid::{Node, Offset};
use crate::plan::Timeline;
use crate::view::Camera;
use crate::view::Marks;
use crate::view::Theme;

/// A column and a line, counted from the pane's corner. It may lie outside.
pub(crate) type Cell = (i64, i64);

#[derive(Clone, Copy)]
pub(crate) struct Grid<'a> {
    pub timeline: &'a Timeline,
    pub marks: &'a Marks,
    pub camera: Camera,
    pub theme: Theme,
    pub ids: bool,
    pub cursor: Option<Node>,
    pub area: Rect,
    /// How much of the coming moves is made, and the displacement that counts as standing still.
    pub glide: Option<(f64, Offset)>,
}

impl<'a> Grid<'a> {
    pub fn new(
        timeline: &'a Timeline,
        marks: &'a Marks,
        camera: Camera,
        theme: Theme,
        area: Rect,
    ) -> Grid<'a> {
        Grid { timeline, marks, camera, theme, ids: false, cursor: None, area, glide: None }
    }

    pub fn cell(&self, node: Node) -> Cell {
        self.camera.cell(node, self.area.as_size())
    }

    pub fn is_inside(&self, (column, line): Cell) -> bool {
        (0..i64::from(self.area.width)).contains(&column)
            && (0..i64::from(self.area.height)).contains(&line)
    }

    /// Writes some cells, as far as they lie in the pane.
    pub fn write(&self, buffer: &mut Buffer, (column, line): Cell, text: &str, style: Style) {
        text.chars()
            .zip(column..)
            .for_each(|(glyph, column)| self.put(buffer, (column, line), glyph, style));
    }

    pub fn put(&self, buffer: &mut Buffer, (column, line): Cell, glyph: char, style: Style) {
        if self.is_inside((column, line)) {
            let cell = &mut buffer[(self.area.x + column as u16, self.area.y + line as u16)];
            cell.reset();
            cell.set_char(glyph).set_style(style);
        }
    }
}
