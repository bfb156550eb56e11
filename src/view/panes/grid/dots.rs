//! The structure from afar: Braille dots for those who rest or are carried, in the colour of their
//! span, and solid blocks where somebody moves.
//!
//! A dot may stand for many nodes, and a small hole would vanish among them. So a dot inside the
//! structure is left out if any of its nodes is free. Where many such dots lie together every other
//! one stays, and the part looks porous.

use std::ops::Range;

use ratatui::style::Style;

use super::canvas::Canvas;
use crate::model::Id;
use crate::view::camera::Cell;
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
    /// The occupied ones.
    nodes: u64,
    foremost: Option<(Rank, Id)>,
}

/// One axis of the dots. Along it the nodes are counted by rows, or by pairs of text columns, since
/// each pair has one node in each row.
struct Ruler {
    /// Where the patch of node 0 begins, and the length of a patch, in dots.
    origin: f64,
    patch: f64,
    dots: usize,
}

impl Ruler {
    /// The dots of a node's patch: at least one, unless it lies outside.
    fn dots_of(&self, node: f64) -> Range<usize> {
        let start = self.origin + self.patch * node;
        if start + self.patch.max(1.0) < 1.0 {
            return 0..0;
        }
        let first = start as usize;
        first..((start + self.patch) as usize).max(first + 1).min(self.dots)
    }

    /// How many nodes fall into each dot.
    fn capacities(&self) -> Vec<u64> {
        let first_node = |dot: usize| ((dot as f64 - self.origin) / self.patch).ceil();
        (0..self.dots).map(|dot| (first_node(dot + 1) - first_node(dot)).max(1.0) as u64).collect()
    }
}

struct Raster {
    across: Ruler,
    down: Ruler,
    /// Row by row.
    dots: Vec<Dot>,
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
        let (origin, patch) =
            (viewport.projection()((0.0, 0.0)), 1.0 / viewport.scale.nodes_a_dot());
        let ruler = |origin: f64, cells: u16, dots_a_cell: usize| Ruler {
            origin: origin * dots_a_cell as f64,
            patch,
            dots: usize::from(cells) * dots_a_cell,
        };
        let across = ruler(origin.0, viewport.area.width, CELL.0);
        let down = ruler(origin.1, viewport.area.height, CELL.1);
        let mut dots = vec![Dot::default(); across.dots * down.dots];
        for (slot, node) in scene.timeline.structure().scan() {
            let id = slot.id();
            let rank = if scene.alarms.has(id, node) {
                Rank::Alarming
            } else if scene.movers.has(id) {
                Rank::Mover
            } else if scene.running.entry_of(id).is_some() {
                Rank::InASpan
            } else {
                Rank::Idle
            };
            // Only a patch of several dots can show that each row is shifted by half a node.
            let column = node.text_column();
            let pair = if patch >= 2.0 { column as f64 / 2.0 } else { (column >> 1) as f64 };
            let columns = across.dots_of(pair);
            for y in down.dots_of(-f64::from(node.y)) {
                for x in columns.clone() {
                    let dot = &mut dots[y * across.dots + x];
                    dot.nodes += 1;
                    dot.foremost = dot.foremost.max(Some((rank, id)));
                }
            }
        }
        Raster { across, down, dots }
    }

    fn shades(&self) -> Vec<Shade> {
        let (width, across, down) =
            (self.across.dots, self.across.capacities(), self.down.capacities());
        let mut shades = Vec::with_capacity(self.dots.len());
        for (index, dot) in self.dots.iter().enumerate() {
            let is_a_hole = dot.nodes < across[index % width] * down[index / width]
                && self.is_enclosed(index)
                && shades[index - 1] != Shade::Hole
                && shades[index - width] != Shade::Hole;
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
        let (x, width) = (index % self.across.dots, self.across.dots);
        if x == 0 || x == width - 1 || index < width || index + width >= self.dots.len() {
            return false;
        }
        [index - 1, index + 1, index - width, index + width].iter().all(|&k| self.dots[k].nodes > 0)
    }
}

impl Canvas<'_> {
    pub(super) fn dots(&mut self) {
        let raster = Raster::of(self);
        let shades = raster.shades();
        let mut victims: Vec<(Cell, char)> = Vec::new();
        for line in 0..usize::from(self.viewport.area.height) {
            for column in 0..usize::from(self.viewport.area.width) {
                let first = CELL.1 * line * raster.across.dots + CELL.0 * column;
                // Row by row.
                let own: [usize; 8] =
                    std::array::from_fn(|k| first + k / 2 * raster.across.dots + k % 2);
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
        let count = |wanted: Shade| shades.iter().filter(|&&shade| shade == wanted).count();
        let (unicode, ascii, glyph) = match (rank, count(Shade::Hole), count(Shade::Solid)) {
            (Rank::Mover, 4.., _) => ('▒', '%', Glyph::PorousMover),
            (Rank::Mover, ..) => (blocks(dots, shades), '#', Glyph::Mover),
            (_, 1.., _) => (braille(shades), ';', Glyph::Porous),
            (_, _, ..=4) => (braille(shades), '.', Glyph::Dots),
            _ => (braille(shades), ':', Glyph::Dots),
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
