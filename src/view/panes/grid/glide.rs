//! A frame in the middle of a round's moves. Every node is on its straight way, as `--swept` has it.

use ratatui::style::Style;

use super::amoebots::Spot;
use super::canvas::{Canvas, along, is_level};
use crate::grid::{Dir, DirSet, Node, Offset};
use crate::model::{Move, Slot};
use crate::view::camera::{Cell, point};

/// How much of the coming moves is made, and the displacement that counts as standing still.
#[derive(Clone, Copy)]
pub(crate) struct Motion {
    pub share: f64,
    pub rest: Offset,
}

impl Canvas<'_> {
    pub(super) fn glide(&mut self, motion: Motion) {
        let structure = self.scene.timeline.structure();
        let mut spots = Vec::new();
        for slot in structure.slots() {
            self.gliding_edges(slot, motion);
        }
        for slot in structure.slots() {
            let (id, own) =
                (slot.id(), Spot { cell: self.cell_under_way(slot, motion), ..self.spot(slot) });
            let style = self.style(id, own.node);
            match self.scene.timeline.engine().move_of(id) {
                Some(Move::Expand { dir, .. }) => {
                    let grown = self.grown(dir, motion);
                    self.body(own.cell, dir, grown, style);
                    let joined_at = if is_level(dir) { i64::from(dir.offset().x) } else { 0 };
                    let head = along(own.cell, dir, grown);
                    spots.push(Spot { name: id.tail(), joined_at, ..own });
                    spots.push(Spot { cell: head, name: id.head(), joined_at: -joined_at, ..own });
                }
                // A handover moves no node: the taker's body grows along the bond.
                Some(Move::Take { dir }) => {
                    self.body(own.cell, dir, self.grown(dir, motion) + 1, style);
                    spots.push(own);
                }
                _ => spots.push(own),
            }
        }
        self.amoebots(&spots);
    }

    fn cell_under_way(&self, slot: Slot, Motion { share, rest }: Motion) -> Cell {
        let timeline = self.scene.timeline;
        let way = timeline.placed().displacement(slot).unwrap_or(rest) - rest;
        let (from, way) = (point(timeline.structure().node(slot)), point(Node::ORIGIN + way));
        let (column, line) =
            self.viewport.projection()((from.0 + share * way.0, from.1 + share * way.1));
        (column.round() as i64, line.round() as i64)
    }

    /// The cells that an expansion has gained, or a contraction lost.
    fn grown(&self, dir: Dir, motion: Motion) -> i64 {
        (motion.share * self.length(dir) as f64).round() as i64
    }

    /// The bonds that stay and the bodies, forwards from a node.
    fn gliding_edges(&mut self, slot: Slot, motion: Motion) {
        let (structure, engine) = (self.scene.timeline.structure(), self.scene.timeline.engine());
        let (id, node, own) = (slot.id(), structure.node(slot), self.cell_under_way(slot, motion));
        let (head, carried) = match engine.move_of(id) {
            Some(Move::Expand { dir, carry }) => (along(own, dir, self.grown(dir, motion)), carry),
            _ => (own, DirSet::NONE),
        };
        for dir in Dir::FORWARD.into_iter().filter(|&dir| engine.stays(slot, dir)) {
            if structure.id_at(node + dir) == Some(id) {
                let is_contracting = engine.move_of(id) == Some(Move::Contract);
                let lost = if is_contracting { self.grown(dir, motion) } else { 0 };
                self.body(own, dir, self.length(dir) - lost, self.style(id, node));
            } else {
                self.bond(if carried.has(dir) { head } else { own }, dir, Style::new());
            }
        }
    }
}
