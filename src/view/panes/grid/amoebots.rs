//! An amoebot on its node, and the brackets around it.

use super::canvas::Canvas;
use crate::grid::Node;
use crate::model::{End, Id, NodeName, Slot};
use crate::view::camera::Cell;
use crate::view::panes::legend::Glyph;

/// One end of an amoebot, as one frame shows it.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub cell: Cell,
    /// The node that it has in the timeline.
    pub node: Node,
    /// With an end if it is drawn expanded.
    pub name: NodeName,
    /// The side on which its body goes on in the same row: -1, 1, or 0 for none.
    pub joined_at: i64,
}

/// The characters on the two sides of an amoebot, and what they mean.
#[derive(Clone, Copy)]
pub(super) struct Brackets {
    pub pair: [char; 2],
    pub glyph: Glyph,
}

impl Brackets {
    /// Whether it singles out one amoebot, and so is kept even where room is short.
    pub fn is_essential(self) -> bool {
        matches!(self.glyph, Glyph::Selected | Glyph::Alarm)
    }
}

impl Canvas<'_> {
    pub(super) fn spot(&self, slot: Slot) -> Spot {
        let structure = self.scene.timeline.structure();
        let (node, body) = (structure.node(slot), structure.body(slot.id()));
        let other = body.end(slot.end().other());
        let joined_at = if other.y == node.y { i64::from(other.x - node.x) } else { 0 };
        Spot { cell: self.cell(node), node, name: structure.name(slot), joined_at }
    }

    /// Those that the words name come first, and so get the room for their ids.
    pub(super) fn amoebots(&mut self, spots: &[Spot]) {
        let mut spots = spots.to_vec();
        spots.sort_by_key(|spot| !self.scene.named.contains(&spot.name.id));
        for spot in spots {
            if !self.try_id(spot) {
                self.glyph(spot);
            }
        }
    }

    pub(super) fn brackets(&self, id: Id, node: Node) -> Option<Brackets> {
        let selection = &self.scene.selection;
        let (pair, glyph) = if selection.amoebot == Some(id) {
            (['[', ']'], Glyph::Selected)
        } else if self.scene.alarms.nodes.contains(&node) {
            (['!', '!'], Glyph::Alarm)
        } else if selection.points.is_some_and(|points| points.contains(&id)) {
            (['{', '}'], Glyph::Point)
        } else if selection.members.has(id) {
            (['(', ')'], Glyph::InSpan)
        } else {
            return None;
        };
        Some(Brackets { pair, glyph })
    }

    /// Whether what is written on it is reversed: as a part of a body, or to stand out.
    pub(super) fn is_filled(&self, Spot { name, node, .. }: Spot) -> bool {
        name.end.is_some()
            || self.scene.alarms.has(name.id, node)
            || self.scene.selection.amoebot == Some(name.id)
    }

    /// What stands in place of its glyph: its letter in a failure, or else that of its value.
    fn letter(&self, name: NodeName) -> Option<(char, Glyph)> {
        if let Some(letter) = self.scene.alarms.letter(name.id) {
            return Some((letter, Glyph::Victim));
        }
        let class = self.scene.class_of(name.id)?;
        (name.end != Some(End::Head)).then_some((class.letter, Glyph::ValueLetter))
    }

    fn glyph(&mut self, spot: Spot) {
        let Spot { cell: (column, line), node, name, joined_at } = spot;
        let (style, brackets) = (self.style(name.id, node), self.brackets(name.id, node));
        let filled = if self.is_filled(spot) { style.reversed() } else { style };
        match (self.letter(name), name.end) {
            (Some((letter, glyph)), _) => self.mark(spot.cell, letter, filled, glyph),
            (None, None) => self.mark(spot.cell, self.theme.pick('●', 'o'), filled, Glyph::Amoebot),
            (None, Some(End::Head)) => {
                self.mark(spot.cell, self.theme.pick('•', '@'), filled, Glyph::Head)
            }
            (None, Some(End::Tail)) => self.block(spot.cell, '█', style),
        }
        for (index, side) in [(0, -1), (1, 1)] {
            let beside = (column + side, line);
            match brackets {
                _ if side == joined_at => {}
                Some(Brackets { pair, glyph }) => self.mark(beside, pair[index], filled, glyph),
                None if name.end.is_some() => self.block(beside, ['▐', '▌'][index], style),
                None => {}
            }
        }
    }

    /// With one cell for a node, and one between two in a row.
    pub(super) fn compact_amoebot(&mut self, slot: Slot) {
        let (scene, id, Spot { cell, node, joined_at, .. }) =
            (self.scene, slot.id(), self.spot(slot));
        let (style, dir) = (self.style(id, node), scene.timeline.structure().body(id).dir);
        let (character, glyph) = match (self.letter(id.into()), dir) {
            (Some(letter), _) => letter,
            _ if scene.movers.has(id) => (self.theme.pick('█', '#'), Glyph::Mover),
            (None, Some(dir)) => (['=', '/', '\\'][dir.axis()], Glyph::CompactBody),
            (None, None) => (self.theme.pick('●', 'o'), Glyph::Amoebot),
        };
        let is_a_lettered_mover = glyph == Glyph::ValueLetter && scene.movers.has(id);
        let filled = if is_a_lettered_mover { style.reversed() } else { style };
        self.mark(cell, character, filled, glyph);
        if joined_at == 1 {
            self.put((cell.0 + 1, cell.1), character, filled);
        }
        if let Some(brackets) = self.brackets(id, node)
            && brackets.is_essential()
        {
            self.mark((cell.0 - 1, cell.1), brackets.pair[0], style, brackets.glyph);
            self.mark((cell.0 + 1, cell.1), brackets.pair[1], style, brackets.glyph);
        }
    }
}
