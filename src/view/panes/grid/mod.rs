//! A scene in a viewport, at any scale. With characters it costs only what is visible.

mod amoebots;
mod canvas;
mod dots;
mod edges;
mod glide;
mod ids;
mod moves;
mod notes;
mod raster;

pub(super) use glide::Motion;

use ratatui::buffer::Buffer;
use ratatui::style::Style;

use super::legend::{Glyph, Glyphs};
use crate::grid::{Dir, Node, Region};
use crate::model::{End, Slot};
use crate::view::camera::{Scale, Viewport};
use crate::view::scene::Scene;
use crate::view::theme::{ACCENT, EVIDENCE, FAULT, STRONG, Theme};
use canvas::Canvas;

/// Returns the glyphs that it has used.
pub(super) fn draw(scene: &Scene, viewport: Viewport, theme: Theme, buffer: &mut Buffer) -> Glyphs {
    let mut canvas = Canvas::new(scene, viewport, theme, buffer);
    if viewport.scale.is_dots() {
        canvas.dots();
    } else {
        canvas.ground();
        canvas.structure();
        canvas.cursor();
    }
    canvas.glyphs()
}

/// With the coming moves under way. The scale must have bonds.
pub(super) fn draw_gliding(
    scene: &Scene,
    motion: Motion,
    viewport: Viewport,
    theme: Theme,
    buffer: &mut Buffer,
) {
    let mut canvas = Canvas::new(scene, viewport, theme, buffer);
    canvas.ground();
    canvas.glide(motion);
}

/// Only the nodes and the cursor.
pub(super) fn draw_empty(
    scene: &Scene,
    viewport: Viewport,
    theme: Theme,
    buffer: &mut Buffer,
) -> Glyphs {
    let mut canvas = Canvas::new(scene, viewport, theme, buffer);
    canvas.ground();
    canvas.cursor();
    canvas.glyphs()
}

/// Marks the place of a close-up on a map, with corners just outside it.
pub(super) fn draw_close_up_frame(
    scene: &Scene,
    close_up: Region,
    map: Viewport,
    theme: Theme,
    buffer: &mut Buffer,
) -> Glyphs {
    let [(left, top), (right, bottom)] = map.corners(close_up);
    let (last_column, last_line) = (i64::from(map.area.width) - 1, i64::from(map.area.height) - 1);
    let [left, right] = [left - 1, right + 1].map(|column| column.clamp(0, last_column));
    let [top, bottom] = [top, bottom].map(|line| line.clamp(0, last_line));
    let (upper, lower) = if theme.unicode && top < bottom {
        (['┌', '┐'], ['└', '┘'])
    } else {
        (['[', ']'], ['[', ']'])
    };
    let mut canvas = Canvas::new(scene, map, theme, buffer);
    for (line, [first, last]) in [(top, upper), (bottom, lower)] {
        canvas.mark((left, line), first, STRONG.reversed(), Glyph::CloseUp);
        canvas.mark((right, line), last, STRONG.reversed(), Glyph::CloseUp);
    }
    canvas.glyphs()
}

impl Canvas<'_> {
    /// The nodes in the pane, and those whose edges reach into it.
    fn nodes(&self) -> impl Iterator<Item = Node> + use<> {
        self.viewport.visible().grown(2, 1).nodes()
    }

    /// What lies under the amoebots: the nodes, and the polygon.
    fn ground(&mut self) {
        let (structure, dot) = (self.scene.timeline.structure(), self.theme.pick('·', '.'));
        let is_free = |node: Node| structure.id_at(node).is_none();
        for node in self.nodes() {
            let cell = self.cell(node);
            self.put(cell, dot, Style::new());
            let Some(polygon) = self.scene.selection.polygon else { continue };
            if polygon.contains(node) && is_free(node) {
                self.mark(cell, '+', ACCENT, Glyph::Polygon);
            }
            for dir in Dir::FORWARD {
                let is_open = is_free(node) || is_free(node + dir);
                if self.viewport.scale.has_bonds()
                    && is_open
                    && polygon.is_bounded_by(node, node + dir)
                {
                    self.stroke(cell, dir, self.length(dir), dot, ACCENT);
                }
            }
        }
    }

    fn structure(&mut self) {
        let structure = self.scene.timeline.structure();
        let slots: Vec<Slot> = self.nodes().filter_map(|node| structure.slot_at(node)).collect();
        if !self.viewport.scale.has_bonds() {
            slots.iter().for_each(|&slot| self.compact_amoebot(slot));
            return self.headings();
        }
        for &slot in &slots {
            self.edges(slot);
        }
        self.headings();
        self.amoebots(&Vec::from_iter(slots.iter().map(|&slot| self.spot(slot))));
        for &slot in &slots {
            self.releases(slot);
        }
        for slot in slots.iter().filter(|slot| slot.end() == End::Tail) {
            self.notes(slot.id());
            self.coming_move(slot.id());
        }
    }

    /// On free nodes: where the victims of a fault are heading, or the target wants somebody.
    fn headings(&mut self) {
        let scene = self.scene;
        for &(node, letter) in &scene.alarms.headings {
            if scene.timeline.structure().id_at(node).is_some() {
                continue;
            }
            let (column, line) = self.cell(node);
            self.mark((column, line), letter, FAULT, Glyph::Heading);
            if scene.alarms.nodes.contains(&node) {
                self.mark((column - 1, line), '!', EVIDENCE, Glyph::Alarm);
                self.mark((column + 1, line), '!', EVIDENCE, Glyph::Alarm);
            }
        }
    }

    fn cursor(&mut self) {
        let Some(node) = self.scene.cursor else { return };
        let (cell, is_roomy) = (self.cell(node), self.viewport.scale >= Scale::ROOMY);
        let reach = if is_roomy { 3 } else { 1 + i64::from(self.is_close()) };
        for side in [-1, 1] {
            // Beside a long id, it steps outwards.
            let mut column = cell.0 + side * reach;
            while self.id_cells.contains(&(column, cell.1)) {
                column += side;
            }
            self.mark((column, cell.1), '|', STRONG.reversed(), Glyph::Cursor);
        }
    }
}
