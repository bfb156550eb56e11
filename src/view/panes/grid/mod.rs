//! The grid in characters: close, at full detail, and compact. Each costs only what is visible.

pub(super) mod canvas;
pub(super) mod dots;
pub(super) mod edges;
pub(super) mod glide;
pub(super) mod labels;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use crate::debugger::failure_nodes;
use crate::grid::{Dir, Node, Region};
use crate::model::{End, Slot};
use crate::plan::Timeline;
use crate::view::Camera;
use crate::view::Marks;
use crate::view::Theme;
use crate::view::camera::viewport::{CLOSE, FULL};
use crate::view::panes::grid::canvas::Grid;
use crate::view::scene::marks::Arrival;
use crate::view::theme::{EVIDENCE, FAULT, POLYGON, STRONG};

pub(crate) fn draw(grid: &Grid, buffer: &mut Buffer) {
    if grid.camera.is_overview() {
        return dots::draw(grid, buffer);
    }
    let (structure, marks) = (grid.timeline.structure(), grid.marks);
    let region = grid.camera.visible(grid.area.as_size()).grown(2, 1);
    region.nodes().for_each(|node| ground(grid, buffer, node));
    if let Some(glide) = grid.glide {
        return glide::draw(grid, buffer, glide);
    }
    let slots: Vec<Slot> = region.nodes().filter_map(|node| structure.slot_at(node)).collect();
    if grid.camera.scale >= FULL {
        slots.iter().for_each(|&slot| grid.edges(buffer, slot));
        let tails = slots.iter().filter(|slot| slot.end() == End::Tail);
        tails
            .filter(|_| grid.timeline.position().is_half())
            .for_each(|&tail| grid.coming_move(buffer, tail));
        slots.iter().for_each(|&slot| notes(grid, buffer, slot));
    }
    for &(node, letter) in &marks.headings {
        let (column, line) = grid.cell(node);
        if marks.is_alarming(node) {
            grid.write(buffer, (column - 1, line), "! !", EVIDENCE);
        }
        grid.put(buffer, (column, line), letter, FAULT);
    }
    for &slot in &slots {
        grid.amoebot(buffer, grid.cell(structure.node(slot)), slot, structure.name(slot));
    }
    cursor(grid, buffer);
}

/// Only the nodes and the cursor.
pub(crate) fn draw_empty(grid: &Grid, buffer: &mut Buffer) {
    let region = grid.camera.visible(grid.area.as_size());
    region.nodes().for_each(|node| ground(grid, buffer, node));
    cursor(grid, buffer);
}

fn cursor(grid: &Grid, buffer: &mut Buffer) {
    if let Some((column, line)) = grid.cursor.map(|node| grid.cell(node)) {
        let reach = if grid.camera.scale > CLOSE { 3 } else { 1 + i64::from(grid.is_close()) };
        [-reach, reach]
            .into_iter()
            .for_each(|side| grid.put(buffer, (column + side, line), '|', STRONG.reversed()));
    }
}

/// What lies under the amoebots: the free nodes, and the polygon.
fn ground(grid: &Grid, buffer: &mut Buffer, node: Node) {
    let dot = grid.theme.pick('·', '.');
    let Some(polygon) = grid.marks.polygon.filter(|polygon| polygon.contains(node)) else {
        return grid.put(buffer, grid.cell(node), dot, Style::new());
    };
    grid.put(buffer, grid.cell(node), '+', POLYGON);
    for dir in Dir::FORWARD.into_iter().filter(|&dir| polygon.is_bounded_by(node, node + dir)) {
        let is_taken = |node| grid.timeline.structure().id_at(node).is_some();
        if grid.camera.scale >= FULL && !(is_taken(node) && is_taken(node + dir)) {
            grid.stroke(buffer, (grid.cell(node), dir), grid.length(dir), dot, POLYGON);
        }
    }
}

/// The cells straight above and below a node lie on no edge, and take a note each.
fn notes(grid: &Grid, buffer: &mut Buffer, slot: Slot) {
    let (marks, id) = (grid.marks, slot.id());
    let ((column, line), style) =
        (grid.cell(grid.timeline.structure().node(slot)), marks.style(id));
    match marks.arrival(id) {
        Arrival::Moved => grid.put(buffer, (column, line + 1), '"', style),
        Arrival::Carried => grid.put(buffer, (column, line + 1), '\'', style.not_bold()),
        Arrival::Stayed => {}
    }
    if marks.joints == Some([id; 2]) && slot.end() == End::Tail {
        grid.put(buffer, (column, line + 1), 'r', style.not_bold());
    }
    let above = match marks.joints.map(|joints| joints.map(|joint| joint == id)) {
        _ if slot.end() == End::Head => None,
        Some([true, _]) => Some('l'),
        Some([_, true]) => Some('r'),
        _ if grid.theme.colour || !marks.running.has_several() => None,
        _ => marks.running.tint(id).map(|(_, letter)| letter),
    };
    above
        .into_iter()
        .for_each(|glyph| grid.put(buffer, (column, line - 1), glyph, style.not_bold()));
}

/// A small drawing of the place of the fault or the missed target that a timeline is at.
pub(crate) fn excerpt(timeline: &Timeline, theme: Theme) -> Option<Buffer> {
    let nodes = failure_nodes(timeline)?;
    let around = Region::around(nodes.iter().copied())?;
    let wanted = around.grown(6, 2).within(Region::at(nodes[0]).grown(16, 4));
    let region = wanted.within(timeline.structure().region().joined(around).grown(1, 0));
    let marks = Marks::new(timeline, timeline.fault().and_then(|fault| fault.span), None);
    Some(picture(timeline, &marks, (region, FULL), theme))
}

/// A region by itself, at a whole scale.
pub(crate) fn picture(
    timeline: &Timeline,
    marks: &Marks,
    (region, scale): (Region, f64),
    theme: Theme,
) -> Buffer {
    let cells = |extent: i64| (extent * scale as i64 + 1) as u16;
    // Labels stand in the line above their amoebots.
    let labels = if marks.joints.is_some() { 2 } else { 0 };
    let height = cells(region.top - region.bottom) + labels;
    let area = Rect::new(0, 0, cells(region.right - region.left) + 2, height);
    let mut buffer = Buffer::empty(area);
    draw(&Grid::new(timeline, marks, Camera::on(region, scale), theme, area), &mut buffer);
    theme.restrict(&mut buffer);
    buffer
}
