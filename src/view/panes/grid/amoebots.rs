//! An amoebot on its node: a glyph, or its id. An id is shown whole or not at all.

use super::canvas::Canvas;
use crate::grid::Node;
use crate::model::{End, Id, NodeName, Slot};
use crate::view::camera::Cell;
use crate::view::panes::legend::Glyph;
use crate::view::scene::Ids;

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

type Brackets = ([char; 2], Glyph);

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
        let (named, others): (Vec<Spot>, Vec<Spot>) =
            spots.iter().partition(|spot| self.scene.named.contains(&spot.name.id));
        for spot in named {
            let is_labelled = self.wants_id(spot) && self.id(spot, usize::MAX);
            if !is_labelled {
                self.glyph(spot);
            }
        }
        let room = 2 * self.viewport.scale.factor() as usize - 1;
        for spot in others {
            let is_labelled = self.wants_id(spot) && self.id(spot, room);
            if !is_labelled {
                self.glyph(spot);
            }
        }
    }

    fn wants_id(&self, spot: Spot) -> bool {
        match self.scene.ids {
            Ids::None => false,
            _ if self.is_close() => true,
            // One id for the two ends will do, and the head keeps its dot.
            _ if spot.name.end == Some(End::Head) => false,
            Ids::All => true,
            Ids::Named => self.scene.named.contains(&spot.name.id),
        }
    }

    fn brackets(&self, id: Id, node: Node) -> Option<Brackets> {
        let selection = &self.scene.selection;
        if selection.amoebot == Some(id) {
            Some((['[', ']'], Glyph::Selected))
        } else if self.scene.alarms.nodes.contains(&node) {
            Some((['!', '!'], Glyph::Alarm))
        } else if selection.points.is_some_and(|points| points.contains(&id)) {
            Some((['{', '}'], Glyph::Point))
        } else if selection.members.has(id) {
            Some((['(', ')'], Glyph::InSpan))
        } else {
            None
        }
    }

    /// Writes the fullest label that has at most `room` cells and touches no other, if there is one.
    fn id(&mut self, spot: Spot, room: usize) -> bool {
        let (id, between_nodes) = (spot.name.id, 2 * self.viewport.scale.factor() as usize - 1);
        let letter = String::from_iter(self.scene.alarms.letter(id));
        let text = if self.is_close() {
            format!("{letter}{}", spot.name)
        } else {
            format!("{letter}{id}")
        };
        let brackets = self.brackets(id, spot.node);
        let wrapped = match brackets {
            Some(([left, right], _)) => format!("{left}{text}{right}"),
            None if self.is_close() || spot.name.end.is_some() => format!(" {text} "),
            None => text.clone(),
        };
        // The selected amoebot and the place of a fault must be told from the others by a glyph.
        let needs_brackets = matches!(brackets, Some((_, Glyph::Selected | Glyph::Alarm)));
        let room_for_brackets = if needs_brackets { room } else { between_nodes };
        let labels = [(wrapped, room_for_brackets, brackets), (text, room, None)];
        for (label, room, brackets) in labels {
            if label.len() <= room && self.write_id(spot, &label) {
                if self.is_close() && spot.name.end.is_some() {
                    self.note(spot.cell, Glyph::Ends);
                }
                if let Some((_, glyph)) = brackets {
                    self.note(spot.cell, glyph);
                }
                if !letter.is_empty() {
                    self.note(spot.cell, Glyph::Victim);
                }
                return true;
            }
        }
        false
    }

    fn write_id(&mut self, spot: Spot, label: &str) -> bool {
        let (length, line) = (label.len() as i64, spot.cell.1);
        let first = spot.cell.0 - (length - 1) / 2;
        let is_whole = self.is_inside((first, line)) && self.is_inside((first + length - 1, line));
        // One more cell on either side keeps two ids from reading as one number.
        let touches_another =
            (first - 1..=first + length).any(|at| self.id_cells.contains(&(at, line)));
        if !is_whole || touches_another {
            return false;
        }
        let mut style = self.style(spot.name.id, spot.node);
        if self.is_close() || self.is_filled(spot) {
            style = style.reversed();
        }
        for (character, column) in label.chars().zip(first..) {
            self.put((column, line), character, style);
            self.id_cells.insert((column, line));
        }
        true
    }

    /// Whether what is written on it is reversed: as a part of a body, or to stand out.
    fn is_filled(&self, Spot { name, node, .. }: Spot) -> bool {
        name.end.is_some()
            || self.scene.alarms.has(name.id, node)
            || self.scene.selection.amoebot == Some(name.id)
    }

    fn glyph(&mut self, spot: Spot) {
        let Spot { cell: (column, line), node, name, joined_at } = spot;
        let (style, brackets) = (self.style(name.id, node), self.brackets(name.id, node));
        let filled = if self.is_filled(spot) { style.reversed() } else { style };
        match (self.scene.alarms.letter(name.id), name.end) {
            (Some(letter), _) => self.mark(spot.cell, letter, filled, Glyph::Victim),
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
                Some((pair, glyph)) => self.mark(beside, pair[index], filled, glyph),
                None if name.end.is_some() => self.block(beside, ['▐', '▌'][index], style),
                None => {}
            }
        }
    }

    /// The cells straight above and below a node take a note each, unless its body is there.
    pub(super) fn notes(&mut self, slot: Slot) {
        let (scene, id) = (self.scene, slot.id());
        let structure = scene.timeline.structure();
        let (node, other) = (structure.node(slot), structure.body(id).end(slot.end().other()));
        let ((column, line), style) = (self.cell(node), self.style(id, node));
        let mut free: Vec<Cell> = Vec::new();
        if other.y <= node.y {
            free.push((column, line - 1));
        }
        if other.y >= node.y {
            free.push((column, line + 1));
        }
        let mut notes: Vec<(char, Glyph)> = Vec::new();
        if let (Some(joints), End::Tail) = (scene.selection.joints, slot.end()) {
            let own = joints.into_iter().zip(['l', 'r']).filter(|&(joint, _)| joint == id);
            notes.extend(own.map(|(_, letter)| (letter, Glyph::Joints)));
        }
        // Letters on all would bury the picture, so only the movers say for which rule they move.
        let needs_letters = !self.theme.colour && scene.running.drawn().nth(1).is_some();
        if needs_letters && notes.is_empty() && slot.end() == End::Tail && scene.movers.has(id) {
            let letter = scene.entry_of(id).and_then(|entry| entry.letter);
            notes.extend(letter.map(|letter| (letter, Glyph::RuleLetter)));
        }
        let is_last_end = slot.end() == End::Head || other == node;
        if is_last_end && scene.have_moved.has(id) {
            self.mark(free[free.len() - 1], '\'', style, Glyph::HasMoved);
        }
        for (cell, (letter, glyph)) in free.into_iter().zip(notes) {
            self.mark(cell, letter, style, glyph);
        }
    }

    /// With one cell for a node, and one between two in a row.
    pub(super) fn compact_amoebot(&mut self, slot: Slot) {
        let (scene, id, Spot { cell, node, joined_at, .. }) =
            (self.scene, slot.id(), self.spot(slot));
        let (style, dir) = (self.style(id, node), scene.timeline.structure().body(id).dir);
        let (character, glyph) = match (scene.alarms.letter(id), dir) {
            (Some(letter), _) => (letter, Glyph::Victim),
            _ if scene.movers.has(id) => (self.theme.pick('█', '#'), Glyph::Mover),
            (None, Some(dir)) => (['=', '/', '\\'][dir.axis()], Glyph::CompactBody),
            (None, None) => (self.theme.pick('●', 'o'), Glyph::Amoebot),
        };
        self.mark(cell, character, style, glyph);
        if joined_at == 1 {
            self.put((cell.0 + 1, cell.1), character, style);
        }
        if let Some(([left, right], glyph @ (Glyph::Selected | Glyph::Alarm))) =
            self.brackets(id, node)
        {
            self.mark((cell.0 - 1, cell.1), left, style, glyph);
            self.mark((cell.0 + 1, cell.1), right, style, glyph);
        }
    }
}
