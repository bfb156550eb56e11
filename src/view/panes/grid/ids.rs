//! An amoebot's id in place of its glyph. An id is shown whole or not at all.

use super::amoebots::Spot;
use super::canvas::Canvas;
use crate::grid::Dir;
use crate::model::End;
use crate::view::panes::legend::Glyph;
use crate::view::scene::Ids;

impl Canvas<'_> {
    /// Says whether it has written one.
    pub(super) fn try_id(&mut self, spot: Spot) -> bool {
        let (id, is_named) = (spot.name.id, self.scene.named.contains(&spot.name.id));
        let is_wanted = match self.scene.ids {
            Ids::None => false,
            _ if self.is_close() => true,
            // One id for the two ends will do, and the head keeps its dot.
            _ if spot.name.end == Some(End::Head) => false,
            Ids::All => true,
            Ids::Named => is_named,
        };
        if !is_wanted {
            return false;
        }
        let letter = self.scene.alarms.letter(id);
        let mut text = String::from_iter(letter);
        text += &if self.is_close() { spot.name.to_string() } else { id.to_string() };
        if !self.write_with_brackets(spot, &text, is_named) {
            // One that the words name may cover the bonds beside it.
            let has_room = is_named || text.len() <= self.room_for_an_id();
            if !(has_room && self.write_id(spot, &text)) {
                return false;
            }
        }
        if self.is_close() && spot.name.end.is_some() {
            self.note(spot.cell, Glyph::Ends);
        }
        if letter.is_some() {
            self.note(spot.cell, Glyph::Victim);
        }
        true
    }

    /// It leaves a cell for the bond to the next.
    fn room_for_an_id(&self) -> usize {
        2 * self.viewport.scale.factor() as usize - 1
    }

    /// A filled id without brackets gets spaces, so that it is as wide as the others.
    fn write_with_brackets(&mut self, spot: Spot, text: &str, is_named: bool) -> bool {
        let (length, room) = (text.len() + 2, self.room_for_an_id());
        let Some(brackets) = self.brackets(spot.name.id, spot.node) else {
            let is_filled = self.is_close() || spot.name.end.is_some();
            return is_filled && length <= room && self.write_id(spot, &format!(" {text} "));
        };
        let may_overflow = is_named && brackets.is_essential();
        // A cell more than the room is fine where the next amoebot has no id that needs it.
        let next = self.scene.timeline.structure().id_at(spot.node + Dir::E);
        let is_next_bare = !self.is_close()
            && self.scene.ids == Ids::Named
            && next.is_none_or(|id| !self.scene.named.contains(&id));
        let has_room = length <= room + usize::from(is_next_bare) || may_overflow;
        let [left, right] = brackets.pair;
        let is_written = has_room && self.write_id(spot, &format!("{left}{text}{right}"));
        if is_written {
            self.note(spot.cell, brackets.glyph);
        }
        is_written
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
}
