//! The structure from afar: Braille dots for those who rest or are carried, in the colour of their
//! span, and solid blocks where somebody moves.

use ratatui::style::Style;

use super::canvas::Canvas;
use super::raster::{Dot, Rank, Raster, Shade};
use crate::model::Id;
use crate::view::camera::Cell;
use crate::view::panes::legend::Glyph;
use crate::view::theme::{EVIDENCE, FAULT, STRONG, style_of};

impl Canvas<'_> {
    pub(super) fn dots(&mut self) {
        let (raster, area) = (Raster::of(self.scene, self.viewport), self.viewport.area);
        let mut victims: Vec<(Cell, char)> = Vec::new();
        for line in 0..area.height {
            for column in 0..area.width {
                let (dots, cell) = (raster.cell(column, line), (column.into(), line.into()));
                let occupied = dots.iter().filter(|dot| dot.rank != Rank::Nobody);
                let Some((rank, id)) = occupied.map(|dot| (dot.rank, dot.id)).max() else {
                    continue;
                };
                self.cell_of_dots(cell, rank, id, dots);
                let letter = self.scene.alarms.letter(id).unwrap_or('!');
                if rank == Rank::Alarming && victims.iter().all(|victim| victim.1 != letter) {
                    victims.push((cell, letter));
                }
            }
        }
        self.pointers(victims);
    }

    fn cell_of_dots(&mut self, cell: Cell, rank: Rank, id: Id, dots: [Dot; 8]) {
        let style = match rank {
            Rank::Alarming => FAULT,
            _ => style_of(self.scene.name_of(id).map(|(_, hue)| hue)),
        };
        let count = |wanted: Shade| dots.iter().filter(|dot| dot.shade == wanted).count();
        let (unicode, ascii, glyph) = match (rank, count(Shade::Hole), count(Shade::Solid)) {
            (Rank::Mover, 4.., _) => ('▒', '%', Glyph::PorousMover),
            (Rank::Mover, ..) => (blocks(dots), '#', Glyph::Mover),
            (_, 1.., _) => (braille(dots), '.', Glyph::Porous),
            (_, _, ..8) => (braille(dots), '.', self.theme.pick(Glyph::Dots, Glyph::Porous)),
            _ => (braille(dots), ':', Glyph::Dots),
        };
        self.mark(cell, self.theme.pick(unicode, ascii), style, glyph);
    }

    /// Single nodes are too small to be seen, so each gets a whole cell.
    fn pointers(&mut self, victims: Vec<(Cell, char)>) {
        let (scene, timeline) = (self.scene, self.scene.timeline);
        for (cell, letter) in victims {
            self.mark(
                cell,
                letter,
                EVIDENCE,
                if letter == '!' { Glyph::Alarm } else { Glyph::Victim },
            );
        }
        if let Some(id) = scene.selection.amoebot {
            let (column, line) = self.cell(timeline.structure().body(id).tail);
            self.mark((column, line), self.theme.pick('●', 'o'), STRONG.reversed(), Glyph::Amoebot);
        }
        if let Some(node) = timeline.fault().and_then(|fault| fault.place()) {
            self.mark(self.cell(node), '!', EVIDENCE, Glyph::Alarm);
        }
        if let Some(node) = scene.cursor {
            self.mark(self.cell(node), '|', Style::new().reversed(), Glyph::Cursor);
        }
    }
}

fn braille(dots: [Dot; 8]) -> char {
    const BITS: [u32; 8] = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];
    let solid = BITS.into_iter().zip(dots).filter(|(_, dot)| dot.shade == Shade::Solid);
    char::from_u32(0x2800 + solid.map(|(bit, _)| bit).sum::<u32>()).unwrap_or('?')
}

/// A quarter of the cell is filled if both its dots are, or somebody moves in it.
fn blocks(dots: [Dot; 8]) -> char {
    const QUARTERS: [[usize; 2]; 4] = [[0, 2], [1, 3], [4, 6], [5, 7]];
    const BLOCKS: [char; 16] =
        [' ', '▘', '▝', '▀', '▖', '▌', '▞', '▛', '▗', '▚', '▐', '▜', '▄', '▙', '▟', '█'];
    let mut index = 0;
    for (bit, pair) in QUARTERS.into_iter().enumerate() {
        let has_a_mover = pair.iter().any(|&k| dots[k].rank == Rank::Mover);
        if has_a_mover || pair.iter().all(|&k| dots[k].shade == Shade::Solid) {
            index |= 1 << bit;
        }
    }
    BLOCKS[index]
}
