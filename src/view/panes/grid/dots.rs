//! The whole structure at a glance, in Braille dots or in ASCII shades. Marks only tint it, or
//! stand beside it.

use ratatui::buffer::Buffer;
use ratatui::style::Style;

use crate::model::Id;
use crate::view::camera::viewport::point;
use crate::view::panes::grid::canvas::{Cell, Grid};
use crate::view::theme::{FAULT, STRONG};

/// What falls into one cell: its dots, and the amoebot that gives it its style.
#[derive(Clone, Copy, Default)]
struct Patch {
    dots: u8,
    foremost: Option<(Rank, Id)>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Idle,
    Working,
    InSpan,
    Victim,
}

pub(crate) fn draw(grid: &Grid, buffer: &mut Buffer) {
    const BITS: [[u8; 4]; 2] = [[0x01, 0x02, 0x04, 0x40], [0x08, 0x10, 0x20, 0x80]];
    let (timeline, marks, pane) = (grid.timeline, grid.marks, grid.area.as_size());
    let (width, height) = (i64::from(pane.width), i64::from(pane.height));
    let mut patches = vec![Patch::default(); (width * height) as usize];
    // A node takes the dots up to its neighbours, so that what is solid looks solid.
    let (origin, scale) = (grid.camera.project((0.0, 0.0), pane), grid.camera.scale);
    let size = (4.0 * scale).ceil() as i64;
    for (slot, node) in timeline.structure().scan() {
        let (id, (column, row)) = (slot.id(), point(node));
        // The 8 keeps the numbers positive where it matters, so that the casts round down.
        let left = (2.0 * (origin.0 + scale * column) + 8.0) as i64 - 8 - (size - 1) / 2;
        let top = (4.0 * (origin.1 - scale * row) + 8.0) as i64 - 8 - (size - 1) / 2;
        let rank = match () {
            () if marks.letter(id).is_some() || marks.is_alarming(node) => Rank::Victim,
            () if marks.is_in_span(id) => Rank::InSpan,
            () if marks.running.tint(id).is_some() => Rank::Working,
            () => Rank::Idle,
        };
        for down in top.max(0)..(top + size).min(4 * height) {
            for right in left.max(0)..(left + size).min(2 * width) {
                let patch = &mut patches[(down / 4 * width + right / 2) as usize];
                patch.dots |= BITS[right as usize % 2][down as usize % 4];
                patch.foremost = patch.foremost.max(Some((rank, id)));
            }
        }
    }
    let mut pointers: Vec<(Cell, char, Style)> = Vec::new();
    let mut span: Option<[Cell; 2]> = None;
    for (patch, index) in patches.iter().zip(0..) {
        let (Some((rank, id)), cell) = (patch.foremost, (index % width, index / width)) else {
            continue;
        };
        let braille = char::from_u32(0x2800 + u32::from(patch.dots)).unwrap_or('#');
        let shade = ['o', '8', '#', '#'][(patch.dots.count_ones() as usize - 1) / 2];
        let style = match rank {
            Rank::Victim => FAULT,
            Rank::InSpan => marks.style(id),
            Rank::Working | Rank::Idle => marks.style(id).not_bold(),
        };
        grid.put(buffer, cell, grid.theme.pick(braille, shade), style);
        let letter = marks.letter(id).unwrap_or('!');
        if rank == Rank::Victim && pointers.iter().all(|pointer| pointer.1 != letter) {
            pointers.push((cell, letter, FAULT.reversed()));
        } else if rank == Rank::InSpan {
            let [first, last] = span.unwrap_or([cell; 2]);
            span = Some([(first.0.min(cell.0), first.1), (last.0.max(cell.0), cell.1)]);
        }
    }
    // The selected span stands between brackets, at its first line and its last.
    if let Some([(left, top), (right, bottom)]) = span {
        for line in [top, bottom] {
            pointers.extend([
                (((left - 1).max(0), line), '(', STRONG),
                (((right + 1).min(width - 1), line), ')', STRONG),
            ]);
        }
    }
    let selected =
        marks.selected.map(|id| (timeline.structure().body(id).tail, '@', STRONG.reversed()));
    let fault =
        timeline.fault().and_then(|fault| fault.place()).map(|node| (node, 'X', FAULT.reversed()));
    let cursor = grid.cursor.map(|node| (node, '|', STRONG.reversed()));
    pointers.extend(
        [selected, fault, cursor]
            .into_iter()
            .flatten()
            .map(|(node, glyph, style)| (grid.cell(node), glyph, style)),
    );
    pointers.into_iter().for_each(|(cell, glyph, style)| grid.put(buffer, cell, glyph, style));
}
