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
        let id = if self.scene.shown.is_some() { self.typical_of(dots) } else { id };
        let style = if rank == Rank::Alarming { FAULT } else { style_of(self.scene.hue_of(id)) };
        if let Some(class) = self.scene.class_of(id)
            && !self.theme.colour
        {
            let style = if rank == Rank::Mover { style.reversed() } else { style };
            return self.mark(cell, class.letter, style, Glyph::ValueLetter);
        }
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

    /// The amoebot whose value a cell shows: one with a rare value, or else with that of the most dots.
    fn typical_of(&self, dots: [Dot; 8]) -> Id {
        let samples = || dots.iter().filter(|dot| dot.rank != Rank::Nobody).map(|dot| dot.sample);
        let letter = |id: Id| self.scene.class_of(id).map(|class| class.letter);
        let alike = |id: Id| samples().filter(|other| letter(other.id) == letter(id)).count();
        let best = samples().max_by_key(|own| (own.is_rare, alike(own.id), own.id));
        best.expect("the cell has an amoebot").id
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
