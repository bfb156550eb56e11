//! The marks of the coming moves.

use ratatui::style::Style;

use super::canvas::{Canvas, along, is_level};
use crate::grid::Dir;
use crate::model::{Id, Move};
use crate::view::camera::Cell;
use crate::view::panes::legend::Glyph;

impl Canvas<'_> {
    /// An amoebot's own move, drawn from its tail. One that gives a node away needs no mark, since
    /// the taker points at that node.
    pub(super) fn coming_move(&mut self, id: Id) {
        let body = self.scene.timeline.structure().body(id);
        let (from, style) = (self.cell(body.tail), self.style(id, body.tail));
        match (self.scene.coming_move(id), body.dir) {
            (Some(Move::Expand { dir, .. }), _) => self.expansion(from, dir, style),
            (Some(Move::Take { dir }), _) => self.handover(from, dir, style),
            (Some(Move::Contract), Some(dir)) => {
                let middle = self.free_cell(from, dir, self.length(dir) / 2);
                self.mark(middle, '*', style.reversed(), Glyph::Contraction);
            }
            _ => {}
        }
    }

    fn arrowhead(&self, dir: Dir) -> char {
        self.theme.pick(['→', '↗', '↖', '←', '↙', '↘'], ['>', '^', '^', '<', 'v', 'v'])
            [dir as usize]
    }

    /// How far from its node an arrow ends. In a row, the node ahead takes some of the way.
    fn tip(&self, dir: Dir) -> i64 {
        match (is_level(dir), self.is_close()) {
            (false, _) => self.length(dir) - 1,
            (true, false) => self.length(dir) - 2,
            (true, true) => self.length(dir) - 3,
        }
    }

    fn expansion(&mut self, from: Cell, dir: Dir, style: Style) {
        let tip = self.tip(dir);
        if self.is_close() {
            let shaft =
                if is_level(dir) { self.theme.pick('━', '-') } else { self.bond_character(dir) };
            self.stroke(from, dir, tip, shaft, style);
        }
        self.mark(self.free_cell(from, dir, tip), self.arrowhead(dir), style, Glyph::Expansion);
    }

    fn handover(&mut self, from: Cell, dir: Dir, style: Style) {
        let tip = self.tip(dir);
        self.stroke(from, dir, tip, '~', style);
        if tip == 1 {
            // There is no room for a shaft, so it stands beside the arrow.
            self.put((from.0, along(from, dir, 1).1), '~', style);
        }
        self.mark(self.free_cell(from, dir, tip), self.arrowhead(dir), style, Glyph::Handover);
    }
}
