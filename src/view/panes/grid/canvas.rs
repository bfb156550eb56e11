//! What every zoom draws from, and draws with.

use ratatui::buffer::Buffer;
use ratatui::style::Style;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::grid::{Dir, Node};
use crate::model::Id;
use crate::view::camera::{Cell, Scale, Viewport};
use crate::view::panes::legend::{Glyph, Glyphs};
use crate::view::scene::Scene;
use crate::view::theme::{FAULT, Theme, style_of};

pub(super) struct Canvas<'a> {
    pub scene: &'a Scene<'a>,
    pub viewport: Viewport,
    pub theme: Theme,
    buffer: &'a mut Buffer,
    /// What each cell shows, as far as a legend must explain it.
    meanings: FxHashMap<Cell, Glyph>,
    /// The cells of ids. Nothing may cover a part of one, or it would be another.
    pub id_cells: FxHashSet<Cell>,
}

/// The cell that lies some cells from another, along an edge.
pub(super) fn along((column, line): Cell, dir: Dir, cells: i64) -> Cell {
    let (right, down) = [(1, 0), (1, -1), (-1, -1), (-1, 0), (-1, 1), (1, 1)][dir as usize];
    (column + right * cells, line + down * cells)
}

pub(super) fn is_level(dir: Dir) -> bool {
    dir.axis() == 0
}

impl<'a> Canvas<'a> {
    pub fn new(
        scene: &'a Scene<'a>,
        viewport: Viewport,
        theme: Theme,
        buffer: &'a mut Buffer,
    ) -> Canvas<'a> {
        Canvas {
            scene,
            viewport,
            theme,
            buffer,
            meanings: FxHashMap::default(),
            id_cells: FxHashSet::default(),
        }
    }

    pub fn cell(&self, node: Node) -> Cell {
        self.viewport.cell(node)
    }

    /// The cells from a node to its neighbour.
    pub fn length(&self, dir: Dir) -> i64 {
        self.viewport.scale.factor() as i64 * if is_level(dir) { 2 } else { 1 }
    }

    pub fn is_close(&self) -> bool {
        self.viewport.scale >= Scale::CLOSE
    }

    pub fn is_inside(&self, (column, line): Cell) -> bool {
        let area = self.viewport.area;
        (0..i64::from(area.width)).contains(&column) && (0..i64::from(area.height)).contains(&line)
    }

    /// An amoebot has the colour that the scene gives it, unless something is wrong with it.
    pub fn style(&self, id: Id, node: Node) -> Style {
        if self.scene.alarms.has(id, node) {
            return FAULT;
        }
        style_of(self.scene.hue_of(id))
    }

    fn can_write(&self, cell: Cell) -> bool {
        self.is_inside(cell) && !self.id_cells.contains(&cell)
    }

    pub fn put(&mut self, cell: Cell, character: char, style: Style) {
        if self.can_write(cell) {
            self.meanings.remove(&cell);
            let area = self.viewport.area;
            let cell = &mut self.buffer[(area.x + cell.0 as u16, area.y + cell.1 as u16)];
            cell.reset();
            cell.set_char(character).set_style(style);
        }
    }

    /// Puts a character that the legend must explain.
    pub fn mark(&mut self, cell: Cell, character: char, style: Style, glyph: Glyph) {
        if self.can_write(cell) {
            self.put(cell, character, style);
            self.meanings.insert(cell, glyph);
        }
    }

    /// Puts a piece of a body. ASCII has no blocks, so there the cell is reversed to look solid.
    pub fn block(&mut self, cell: Cell, block: char, style: Style) {
        let (character, style) = self.theme.pick((block, style), ('#', style.reversed()));
        self.mark(cell, character, style, Glyph::Body);
    }

    /// Those that are still to be seen.
    pub fn glyphs(self) -> Glyphs {
        self.meanings.into_values().collect()
    }

    /// Fills the cells between two that lie some cells apart.
    pub fn stroke(&mut self, from: Cell, dir: Dir, cells: i64, character: char, style: Style) {
        for step in 1..cells {
            self.put(along(from, dir, step), character, style);
        }
    }
}
