//! Bonds and bodies: what lies between two nodes.
//!
//! ```text
//!         ▐•▌                A body is a solid bar with a dot in its head. Across rows, half
//!   ●---● ▄█▀                blocks smooth its steps. They take the cells straight above and
//!    \   ▐█▌   ▐████•▌       below its two nodes, which lie on no other edge.
//! ```

use ratatui::style::Style;

use super::canvas::{Canvas, along};
use crate::grid::Dir;
use crate::model::Slot;
use crate::view::camera::Cell;
use crate::view::panes::legend::Glyph;
use crate::view::scene::Edge;
use crate::view::theme::{EVIDENCE, FAULT};

impl Canvas<'_> {
    /// The edges that lead forwards from a node.
    pub(super) fn edges(&mut self, slot: Slot) {
        let node = self.scene.timeline.structure().node(slot);
        for dir in Dir::FORWARD {
            let (from, length) = (self.cell(node), self.length(dir));
            let is_alarming = self.scene.alarms.has_bond(node, node + dir);
            match self.scene.edge(slot, dir) {
                Some(Edge::Body) => self.body(from, dir, length, self.style(slot.id(), node)),
                Some(Edge::Bond | Edge::BondAcross) if is_alarming => {
                    self.bond(from, dir, FAULT);
                    // Without colour, something must say so where its ends do not.
                    if !self.scene.alarms.nodes.contains(&node) {
                        self.mark(along(from, dir, length / 2), '!', FAULT, Glyph::Alarm);
                    }
                }
                Some(Edge::Bond) => self.bond(from, dir, Style::new()),
                Some(Edge::BondAcross) => {
                    self.mark(along(from, dir, length / 2), ',', Style::new(), Glyph::BondAcross)
                }
                Some(Edge::Released) | None => {}
            }
        }
    }

    /// These come after the ids, and step aside for a long one.
    pub(super) fn releases(&mut self, slot: Slot) {
        let node = self.scene.timeline.structure().node(slot);
        for dir in Dir::FORWARD {
            if self.scene.edge(slot, dir) == Some(Edge::Released) {
                let is_alarming = self.scene.alarms.has_bond(node, node + dir);
                let cell = self.free_cell(self.cell(node), dir, self.length(dir) / 2);
                self.mark(
                    cell,
                    ':',
                    if is_alarming { EVIDENCE } else { Style::new() },
                    Glyph::Released,
                );
            }
        }
    }

    /// The cell of an edge that is nearest to so many cells along it, and not taken by an id.
    pub(super) fn free_cell(&self, from: Cell, dir: Dir, wanted: i64) -> Cell {
        let free = (1..self.length(dir)).filter(|&k| !self.id_cells.contains(&along(from, dir, k)));
        along(from, dir, free.min_by_key(|k| (k - wanted).abs()).unwrap_or(wanted))
    }

    pub(super) fn bond_character(&self, dir: Dir) -> char {
        // Far out there are many, and a hyphen takes a third of the bytes.
        let level = if self.is_close() { self.theme.pick('─', '-') } else { '-' };
        [level, '/', '\\'][dir.axis()]
    }

    pub(super) fn bond(&mut self, from: Cell, dir: Dir, style: Style) {
        for step in 1..self.length(dir) {
            self.mark(along(from, dir, step), self.bond_character(dir), style, Glyph::Bond);
        }
    }

    /// What joins two ends that lie some cells apart.
    pub(super) fn body(&mut self, from: Cell, dir: Dir, cells: i64, style: Style) {
        let (across, reach) = [("█", 0), ("▄█▀", 1), ("▀█▄", 1)][dir.axis()];
        for step in 1..cells {
            let (column, line) = along(from, dir, step);
            for (block, column) in across.chars().zip(column - reach..) {
                self.block((column, line), block, style);
            }
        }
    }
}
