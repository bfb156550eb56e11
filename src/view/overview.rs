//! The whole structure at a glance, in Braille dots or in ASCII shades.

use ratatui::buffer::Buffer;
use ratatui::style::Style;

use super::canvas::Grid;
use super::marks::amoebot_style;
use super::theme::{FAULT, STRONG};
use crate::model::Id;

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

pub(super) fn draw(grid: &Grid, buffer: &mut Buffer) {
    const BITS: [[u8; 4]; 2] = [[0x01, 0x02, 0x04, 0x40], [0x08, 0x10, 0x20, 0x80]];
    let (timeline, marks, pane) = (grid.timeline, grid.marks, grid.area.as_size());
    let (width, height) = (i64::from(pane.width), i64::from(pane.height));
    let mut patches = vec![Patch::default(); (width * height) as usize];
    let mut pointers = Vec::new();
    for (slot, node) in timeline.structure().scan() {
        let (id, (right, down)) = (slot.id(), grid.camera.dot(node, pane));
        if !(0..2 * width).contains(&right) || !(0..4 * height).contains(&down) {
            continue;
        }
        let rank = match () {
            () if marks.letter(id).is_some() || marks.is_alarming(node) => Rank::Victim,
            () if marks.is_in_span(id) => Rank::InSpan,
            () if timeline.active().listing(id).is_some() => Rank::Working,
            () => Rank::Idle,
        };
        let patch = &mut patches[(down / 4 * width + right / 2) as usize];
        patch.dots |= BITS[right as usize % 2][down as usize % 4];
        patch.foremost = patch.foremost.max(Some((rank, id)));
        if marks.is_selected(id) {
            pointers.push((node, "@", STRONG.reversed()));
        }
    }
    for (patch, index) in patches.into_iter().zip(0..) {
        let Some((rank, id)) = patch.foremost else { continue };
        let braille = char::from_u32(0x2800 + u32::from(patch.dots)).unwrap_or('#');
        let shade = grid
            .theme
            .pick(braille, ['o', '8', '#', '#'][(patch.dots.count_ones() as usize - 1) / 2]);
        let (glyph, style) = match rank {
            Rank::Victim => (marks.letter(id).unwrap_or('!'), FAULT),
            Rank::InSpan if !grid.theme.colour => ('&', STRONG),
            Rank::InSpan => (shade, amoebot_style(timeline, id).underlined()),
            Rank::Working => (shade, amoebot_style(timeline, id).not_bold()),
            Rank::Idle => (shade, Style::new()),
        };
        grid.put_cell(buffer, (index % width, index / width), glyph, style);
    }
    pointers.extend(
        timeline.fault().and_then(|fault| fault.place()).map(|node| (node, "X", FAULT.reversed())),
    );
    pointers.extend(grid.cursor.map(|node| (node, "|", STRONG.reversed())));
    pointers
        .into_iter()
        .for_each(|(node, glyph, style)| grid.put(buffer, node, (0, 0), glyph, style));
}
