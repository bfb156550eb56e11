//! The structure from afar: Braille dots for those who rest or are carried, in the colour of their
//! span, and solid blocks where somebody moves.
//!
//! A dot may stand for many nodes, and a small hole would vanish among them. So a dot inside the
//! structure is left out if any of its nodes is free. Where many such dots lie together every other
//! one stays, and the part looks porous.

use ratatui::style::Style;

use super::canvas::Canvas;
use crate::model::Id;
use crate::view::camera::{Cell, point};
use crate::view::panes::legend::Glyph;
use crate::view::theme::{EVIDENCE, FAULT, STRONG, style_of};

/// The dots of a cell, across and down.
const CELL: (usize, usize) = (2, 4);

/// Who gives a cell its colour: the last of these that it has.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Idle,
    InASpan,
    Mover,
    Alarming,
}

#[derive(Clone, Copy, Default)]
struct Dot {
    nodes: u32,
    foremost: Option<(Rank, Id)>,
}

struct Raster {
    width: usize,
    dots: Vec<Dot>,
    /// The nodes of a dot that has no free one.
    full: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shade {
    Empty,
    Solid,
    /// Left out for its free nodes.
    Hole,
}

impl Raster {
    fn of(canvas: &Canvas) -> Raster {
        let (scene, viewport) = (canvas.scene, canvas.viewport);
        let width = CELL.0 * usize::from(viewport.area.width);
        let height = CELL.1 * usize::from(viewport.area.height);
        let mut dots = vec![Dot::default(); width * height];
        let (project, side) = (viewport.projection(), i64::from(viewport.scale.dots_a_node()));
        for (slot, node) in scene.timeline.structure().scan() {
            let (id, (column, line)) = (slot.id(), project(point(node)));
            let rank = if scene.alarms.has(id, node) {
                Rank::Alarming
            } else if scene.movers.has(id) {
                Rank::Mover
            } else if scene.running.entry_of(id).is_some() {
                Rank::InASpan
            } else {
                Rank::Idle
            };
            let (left, top) =
                (round_down(CELL.0 as f64 * column), round_down(CELL.1 as f64 * line));
            for y in top.max(0)..(top + side).min(height as i64) {
                for x in left.max(0)..(left + side).min(width as i64) {
                    let dot = &mut dots[y as usize * width + x as usize];
                    dot.nodes += 1;
                    dot.foremost = dot.foremost.max(Some((rank, id)));
                }
            }
        }
        Raster { width, dots, full: viewport.scale.nodes_a_dot().saturating_pow(2) }
    }

    fn shades(&self) -> Vec<Shade> {
        let mut shades = Vec::with_capacity(self.dots.len());
        for (index, dot) in self.dots.iter().enumerate() {
            let is_a_hole = dot.nodes < self.full
                && self.is_enclosed(index)
                && shades[index - 1] != Shade::Hole
                && shades[index - self.width] != Shade::Hole;
            shades.push(match dot.nodes {
                0 => Shade::Empty,
                _ if is_a_hole => Shade::Hole,
                _ => Shade::Solid,
            });
        }
        shades
    }

    /// Whether the four dots around one all have amoebots.
    fn is_enclosed(&self, index: usize) -> bool {
        let (x, width) = (index % self.width, self.width);
        if x == 0 || x == width - 1 || index < width || index + width >= self.dots.len() {
            return false;
        }
        [index - 1, index + 1, index - width, index + width].iter().all(|&k| self.dots[k].nodes > 0)
    }
}

/// Like `floor`, which on many processors is a slow call, for all that lies in or near a pane.
fn round_down(value: f64) -> i64 {
    (value + 1024.0) as i64 - 1024
}

impl Canvas<'_> {
    pub(super) fn dots(&mut self) {
        let raster = Raster::of(self);
        let shades = raster.shades();
        let mut victims: Vec<(Cell, char)> = Vec::new();
        for line in 0..usize::from(self.viewport.area.height) {
            for column in 0..usize::from(self.viewport.area.width) {
                let first = CELL.1 * line * raster.width + CELL.0 * column;
                // Row by row.
                let own: [usize; 8] = std::array::from_fn(|k| first + k / 2 * raster.width + k % 2);
                let (dots, cell) = (own.map(|k| raster.dots[k]), (column as i64, line as i64));
                let Some((rank, id)) = dots.iter().filter_map(|dot| dot.foremost).max() else {
                    continue;
                };
                self.cell_of_dots(cell, rank, id, dots, own.map(|k| shades[k]));
                let letter = self.scene.alarms.letter(id).unwrap_or('!');
                if rank == Rank::Alarming && victims.iter().all(|victim| victim.1 != letter) {
                    victims.push((cell, letter));
                }
            }
        }
        self.pointers(victims);
    }

    fn cell_of_dots(&mut self, cell: Cell, rank: Rank, id: Id, dots: [Dot; 8], shades: [Shade; 8]) {
        let style = match rank {
            Rank::Alarming => FAULT,
            _ => style_of(self.scene.name_of(id).map(|(_, hue)| hue)),
        };
        let is_porous = shades.contains(&Shade::Hole);
        let is_sparse = shades.iter().filter(|&&shade| shade == Shade::Solid).count() <= 4;
        let (unicode, ascii, glyph) = match (rank, is_porous) {
            (Rank::Mover, true) => ('▒', '%', Glyph::PorousMover),
            (Rank::Mover, false) => (blocks(dots, shades), '#', Glyph::Mover),
            (_, true) => (braille(shades), ';', Glyph::Porous),
            (_, false) => (braille(shades), if is_sparse { '.' } else { ':' }, Glyph::Dots),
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

fn braille(shades: [Shade; 8]) -> char {
    const BITS: [u32; 8] = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];
    let solid = BITS.into_iter().zip(shades).filter(|&(_, shade)| shade == Shade::Solid);
    char::from_u32(0x2800 + solid.map(|(bit, _)| bit).sum::<u32>()).unwrap_or('?')
}

/// A quarter of the cell is filled if both its dots are, or somebody moves in it.
fn blocks(dots: [Dot; 8], shades: [Shade; 8]) -> char {
    const QUARTERS: [[usize; 2]; 4] = [[0, 2], [1, 3], [4, 6], [5, 7]];
    const BLOCKS: [char; 16] =
        [' ', '▘', '▝', '▀', '▖', '▌', '▞', '▛', '▗', '▚', '▐', '▜', '▄', '▙', '▟', '█'];
    let mut index = 0;
    for (bit, pair) in QUARTERS.into_iter().enumerate() {
        let has_a_mover = pair.iter().any(|&k| matches!(dots[k].foremost, Some((Rank::Mover, _))));
        if has_a_mover || pair.iter().all(|&k| shades[k] == Shade::Solid) {
            index |= 1 << bit;
        }
    }
    BLOCKS[index]
}
