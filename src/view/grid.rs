//! The grid at full detail and in the compact view. Both cost only what is visible.

use ratatui::buffer::Buffer;
use ratatui::layout::{Rect, Size};
use ratatui::style::Style;

use super::camera::{COMPACT, Camera, failure_nodes};
use super::canvas::Grid;
use super::marks::{Marks, amoebot_style};
use super::theme::{FAULT, KEPT, RELEASED, STRONG, Theme};
use crate::format::snapshot::art::{self, Edge, edge_cell, edge_glyphs};
use crate::grid::{Dir, Node, Region};
use crate::model::{Move, Slot};
use crate::plan::Timeline;

impl Grid<'_> {
    pub fn draw(&self, buffer: &mut Buffer) {
        if self.camera.is_overview() {
            return super::overview::draw(self, buffer);
        }
        let structure = self.timeline.structure();
        let region = self.camera.visible(self.area.as_size()).grown(2, 1);
        let nodes: Vec<(Node, Option<Slot>)> =
            region.nodes().map(|node| (node, structure.slot_at(node))).collect();
        let occupied = || nodes.iter().filter_map(|&(node, slot)| Some((node, slot?)));
        let is_full = self.camera.level < COMPACT;
        for &(node, _) in &nodes {
            self.put(buffer, node, (0, 0), self.theme.pick("·", "."), Style::new());
        }
        if is_full {
            occupied().for_each(|(node, slot)| self.edges(buffer, node, slot));
        }
        if self.timeline.position().is_half() {
            occupied().for_each(|(node, slot)| self.coming_move(buffer, node, slot, is_full));
        }
        for &(node, letter) in &self.marks.headings {
            self.put(buffer, node, (0, 0), &letter.to_string(), FAULT);
        }
        for &(node, slot) in &nodes {
            let brackets = self.marks.brackets(self.timeline, node, slot.map(Slot::id));
            // The compact view has one cell between two nodes, which only the rare marks can have.
            let brackets = brackets.filter(|&([left, _], _)| is_full || matches!(left, '[' | '!'));
            if let Some(([left, right], style)) = brackets {
                self.put(buffer, node, (-1, 0), &left.to_string(), style);
                self.put(buffer, node, (1, 0), &right.to_string(), style);
            }
        }
        occupied().for_each(|(node, slot)| self.amoebot(buffer, node, slot, is_full));
        if let Some(cursor) = self.cursor {
            [-1, 1]
                .into_iter()
                .for_each(|side| self.put(buffer, cursor, (side, 0), "|", STRONG.reversed()));
        }
    }

    fn edges(&self, buffer: &mut Buffer, node: Node, slot: Slot) {
        for dir in Dir::FORWARD {
            let Some(edge) = art::edge(self.timeline, slot, dir, self.marks.released) else {
                continue;
            };
            let style = match edge {
                Edge::Released => RELEASED,
                _ if self.marks.is_alarming(node) && self.marks.is_alarming(node + dir) => FAULT,
                Edge::Body => amoebot_style(self.timeline, slot.id()),
                Edge::Kept => KEPT,
            };
            self.put(buffer, node, edge_cell(dir), edge_glyphs(edge, dir), style);
        }
    }

    fn coming_move(&self, buffer: &mut Buffer, node: Node, slot: Slot, is_full: bool) {
        let (engine, id) = (self.timeline.engine(), slot.id());
        let style = amoebot_style(self.timeline, id);
        // At a fault the places to come would hide the evidence.
        for to in engine
            .heading(id)
            .filter(|_| self.timeline.fault().is_none())
            .into_iter()
            .flat_map(|body| body.nodes())
        {
            self.put(buffer, to, (0, 0), "+", style.not_bold());
        }
        let (dir, glyph) = match (engine.move_of(id), self.timeline.structure().body(id).dir) {
            _ if !is_full || slot != Slot::tail(id) => return,
            (Some(Move::Expand { dir, .. } | Move::Take { dir }), _) => {
                (dir, [">", "^", "^", "<", "v", "v"][dir as usize])
            }
            (Some(Move::Contract), Some(dir)) => (dir, "*"),
            _ => return,
        };
        let (right, down) = edge_cell(dir);
        self.put(buffer, node, (right + i64::from(down == 0), down), glyph, style);
    }

    fn amoebot(&self, buffer: &mut Buffer, node: Node, slot: Slot, is_full: bool) {
        let (id, (glyph, style)) = (slot.id(), self.marks.glyph(self.timeline, slot));
        let style = if self.marks.is_selected(id) { style.reversed() } else { style };
        if self.ids && is_full {
            let digits = if id.0 < 1000 { id.to_string() } else { format!("{:03}", id.0 % 1000) };
            self.put(buffer, node, (-i64::from(digits.len() == 3), 0), &digits, style);
        } else if !is_full && glyph == 'o' && self.marks.is_in_span(id) {
            self.put(buffer, node, (0, 0), if self.marks.is_point(id) { "%" } else { "&" }, style);
        } else {
            self.put(buffer, node, (0, 0), &glyph.to_string(), style);
        }
    }
}

/// A small drawing of the place of the fault or the missed target that a timeline is at.
pub(crate) fn excerpt(timeline: &Timeline, theme: Theme) -> Option<Buffer> {
    let nodes = failure_nodes(timeline)?;
    let wanted = Region::around(nodes.iter().copied())?
        .grown(6, 2)
        .within(Region::at(nodes[0]).grown(16, 4));
    let whole = timeline.structure().region().joined(Region::around(nodes.iter().copied())?);
    let region = wanted.within(whole.grown(1, 0));
    // The camera centres on a node's column and row, so both sides must be equally long.
    let (width, height) = region.cells();
    let size = Size::new((width as u16 + 2) | 3, (height as u16 + 1) / 4 * 4 + 1);
    let mut buffer = Buffer::empty(Rect::new(0, 0, size.width, size.height));
    let marks = Marks::new(timeline, timeline.fault().and_then(|fault| fault.span), None);
    Grid {
        timeline,
        marks: &marks,
        camera: Camera::on(region),
        theme,
        ids: false,
        cursor: None,
        area: buffer.area,
    }
    .draw(&mut buffer);
    theme.restrict(&mut buffer);
    Some(buffer)
}
