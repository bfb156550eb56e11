//! Bonds, bodies and arrows: all that is drawn between two nodes.

use ratatui::buffer::Buffer;
use ratatui::style::Style;

use crate::format::snapshot::art::{self, Edge};
use crate::grid::Dir;
use crate::model::{Move, Slot};
use crate::view::camera::viewport::CLOSE;
use crate::view::panes::grid::canvas::{Cell, Grid};
use crate::view::theme::{FAULT, STRONG};

/// The cell that lies some cells from another, along an edge.
pub(crate) fn along((column, line): Cell, dir: Dir, cells: i64) -> Cell {
    let (right, down) = [(1, 0), (1, -1), (-1, -1), (-1, 0), (-1, 1), (1, 1)][dir as usize];
    (column + right * cells, line + down * cells)
}

impl Grid<'_> {
    /// The cells from a node to its neighbour.
    pub(crate) fn length(&self, dir: Dir) -> i64 {
        self.camera.scale as i64 * if dir.axis() == 0 { 2 } else { 1 }
    }

    pub(crate) fn is_close(&self) -> bool {
        self.camera.scale >= CLOSE
    }

    pub(crate) fn stroke(
        &self,
        buffer: &mut Buffer,
        (from, dir): (Cell, Dir),
        cells: i64,
        glyph: char,
        style: Style,
    ) {
        (1..cells).for_each(|k| self.put(buffer, along(from, dir, k), glyph, style));
    }

    pub(crate) fn bond_glyph(&self, dir: Dir) -> char {
        [if self.is_close() { self.theme.pick('─', '-') } else { '-' }, '/', '\\'][dir.axis()]
    }

    pub(crate) fn body_glyph(&self, dir: Dir) -> char {
        [if self.is_close() { self.theme.pick('═', '=') } else { '=' }, '#', '#'][dir.axis()]
    }

    /// The edges that lead forwards from a node.
    pub(crate) fn edges(&self, buffer: &mut Buffer, slot: Slot) {
        let (structure, marks) = (self.timeline.structure(), self.marks);
        let node = structure.node(slot);
        for dir in Dir::FORWARD {
            let (Some(edge), Some(other)) =
                (art::edge(self.timeline, slot, dir, marks.released), structure.id_at(node + dir))
            else {
                continue;
            };
            let (way, length) = ((self.cell(node), dir), self.length(dir));
            let middle = along(way.0, dir, length / 2);
            let alarm = (marks.is_alarming(node) && marks.is_alarming(node + dir)).then_some(FAULT);
            match edge {
                Edge::Released => self.put(buffer, middle, ':', Style::new()),
                Edge::Kept if marks.is_off_the_path(slot.id(), other) && alarm.is_none() => {
                    self.put(buffer, middle, ',', Style::new())
                }
                Edge::Kept => {
                    self.stroke(buffer, way, length, self.bond_glyph(dir), alarm.unwrap_or(STRONG))
                }
                Edge::Body => self.stroke(
                    buffer,
                    way,
                    length,
                    self.body_glyph(dir),
                    alarm.unwrap_or(marks.style(other)),
                ),
            }
        }
    }

    fn arrowhead(&self, dir: Dir) -> char {
        self.theme.pick(['→', '↗', '↖', '←', '↙', '↘'], ['>', '^', '^', '<', 'v', 'v'])
            [dir as usize]
    }

    /// An amoebot's own move in the coming half-round, drawn from its tail.
    pub(crate) fn coming_move(&self, buffer: &mut Buffer, tail: Slot) {
        let (id, body) = (tail.id(), self.timeline.structure().body(tail.id()));
        let (from, style) = (self.cell(body.tail), self.marks.style(id));
        match (self.timeline.engine().move_of(id), body.dir) {
            (Some(own @ (Move::Expand { dir, .. } | Move::Take { dir })), _) => {
                // In a row, the label of the node ahead takes some of the way.
                let tip = self.length(dir)
                    - if dir.axis() > 0 { 1 } else { 2 + i64::from(self.is_close()) };
                let shaft = match own {
                    Move::Take { .. } => '~',
                    _ if dir.axis() == 0 && self.is_close() => self.theme.pick('━', '-'),
                    _ => self.bond_glyph(dir),
                };
                if self.is_close() {
                    self.stroke(buffer, (from, dir), tip, shaft, style);
                }
                self.put(buffer, along(from, dir, tip), self.arrowhead(dir), style);
            }
            (Some(Move::Contract), Some(dir)) => {
                let (middle, apart) = (self.length(dir) / 2, i64::from(self.length(dir) % 2 == 0));
                // In a row, the labels of its two ends may leave one cell only.
                let has_room =
                    if dir.axis() == 0 { self.camera.scale > CLOSE } else { self.is_close() };
                if has_room && self.theme.unicode {
                    self.put(buffer, along(from, dir, middle - apart), self.arrowhead(dir), style);
                    self.put(buffer, along(from, dir, middle + 1), self.arrowhead(-dir), style);
                } else {
                    self.put(buffer, along(from, dir, middle), '*', style);
                }
            }
            _ => {}
        }
    }
}
