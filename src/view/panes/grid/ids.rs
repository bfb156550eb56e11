//! An amoebot's id in place of its glyph. An id is shown whole or not at all.

use super::amoebots::Spot;
use super::canvas::Canvas;
use crate::grid::Dir;
use crate::model::End;
use crate::view::panes::legend::Glyph;
use crate::view::scene::Ids;

/// Characters, each with what a legend must say of it.
type Label = Vec<(char, Option<Glyph>)>;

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
        let mut label = Label::new();
        label.extend(self.scene.alarms.letter(id).map(|letter| (letter, Some(Glyph::Victim))));
        let name = if self.is_close() { spot.name.to_string() } else { id.to_string() };
        label.extend(name.chars().map(|own| (own, own.is_alphabetic().then_some(Glyph::Ends))));
        if let Some(wider) = self.with_brackets(spot, &label, is_named)
            && self.write_label(spot, &wider)
        {
            return true;
        }
        // One that the words name may cover the bonds beside it.
        (is_named || label.len() <= self.room_for_an_id()) && self.write_label(spot, &label)
    }

    /// It leaves a cell for the bond to the next.
    fn room_for_an_id(&self) -> usize {
        2 * self.viewport.scale.factor() as usize - 1
    }

    /// None if there is no room for them. A filled id without brackets gets spaces, so that it is as
    /// wide as the others.
    fn with_brackets(&self, spot: Spot, label: &Label, is_named: bool) -> Option<Label> {
        let (length, room) = (label.len() + 2, self.room_for_an_id());
        let ([left, right], glyph, has_room) = match self.brackets(spot.name.id, spot.node) {
            None => {
                ([' '; 2], None, length <= room && (self.is_close() || spot.name.end.is_some()))
            }
            Some(brackets) if is_named && brackets.is_essential() => {
                (brackets.pair, Some(brackets.glyph), true)
            }
            Some(brackets) => {
                let spare = usize::from(self.is_next_without_id(spot));
                (brackets.pair, Some(brackets.glyph), length <= room + spare)
            }
        };
        has_room.then(|| [&[(left, glyph)], &label[..], &[(right, glyph)]].concat())
    }

    /// If so, this one can have a cell more on that side.
    fn is_next_without_id(&self, spot: Spot) -> bool {
        let next = self.scene.timeline.structure().id_at(spot.node + Dir::E);
        let is_next_named = next.is_some_and(|id| self.scene.named.contains(&id));
        !self.is_close() && self.scene.ids == Ids::Named && !is_next_named
    }

    fn write_label(&mut self, spot: Spot, label: &Label) -> bool {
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
        for (&(character, glyph), column) in label.iter().zip(first..) {
            match glyph {
                Some(glyph) => self.mark((column, line), character, style, glyph),
                None => self.put((column, line), character, style),
            }
            self.id_cells.insert((column, line));
        }
        true
    }
}
