//! A frame in the middle of a round's moves. Every node is on its straight way, as `--swept` has it.

use ratatui::buffer::Buffer;

use crate::grid::{Dir, DirSet, Node, Offset};
use crate::model::{Move, NodeName, Slot};
use crate::view::camera::viewport::point;
use crate::view::panes::grid::canvas::{Cell, Grid};
use crate::view::panes::grid::edges::along;
use crate::view::theme::STRONG;

pub(crate) fn draw(grid: &Grid, buffer: &mut Buffer, (share, rest): (f64, Offset)) {
    let (structure, engine) = (grid.timeline.structure(), grid.timeline.engine());
    let cell = |slot: Slot| -> Cell {
        let (from, way) = (structure.node(slot), engine.displacement(slot).unwrap_or(rest) - rest);
        let (from, way) = (point(from), point(Node::ORIGIN + way));
        let (column, line) = grid
            .camera
            .project((from.0 + share * way.0, from.1 + share * way.1), grid.area.as_size());
        (column.round() as i64, line.round() as i64)
    };
    let grown = |dir: Dir| (share * grid.length(dir) as f64).round() as i64;
    let mut labels: Vec<(Cell, Slot, NodeName)> = Vec::new();
    for slot in structure.slots() {
        let (id, own, style) = (slot.id(), cell(slot), grid.marks.style(slot.id()));
        let (head, carried) = match engine.move_of(id) {
            Some(Move::Expand { dir, carry }) => {
                grid.stroke(buffer, (own, dir), grown(dir), grid.body_glyph(dir), style);
                labels.extend([
                    (along(own, dir, grown(dir)), slot, id.head()),
                    (own, slot, id.tail()),
                ]);
                (along(own, dir, grown(dir)), carry)
            }
            _ => {
                labels.push((own, slot, structure.name(slot)));
                (own, DirSet::NONE)
            }
        };
        for dir in Dir::FORWARD.into_iter().filter(|&dir| engine.stays(slot, dir)) {
            if structure.id_at(structure.node(slot) + dir) != Some(id) {
                let from = if carried.has(dir) { head } else { own };
                grid.stroke(buffer, (from, dir), grid.length(dir), grid.bond_glyph(dir), STRONG);
            } else {
                let lost = if engine.move_of(id) == Some(Move::Contract) { grown(dir) } else { 0 };
                grid.stroke(
                    buffer,
                    (own, dir),
                    grid.length(dir) - lost,
                    grid.body_glyph(dir),
                    style,
                );
            }
        }
    }
    // A handover moves no node: the taker's body grows along the bond.
    for &(taker, _) in grid.timeline.coming().map_or(&[][..], |round| round.handovers()) {
        if let Some(Move::Take { dir }) = engine.move_of(taker) {
            let way = (cell(Slot::tail(taker)), dir);
            grid.stroke(buffer, way, grown(dir) + 1, grid.body_glyph(dir), grid.marks.style(taker));
        }
    }
    labels.into_iter().for_each(|(cell, slot, name)| grid.amoebot(buffer, cell, slot, name));
}
