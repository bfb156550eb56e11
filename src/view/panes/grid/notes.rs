//! Letters in the cells straight above and below a node, which lie on no edge.

use std::cmp::Ordering;

use super::canvas::Canvas;
use crate::model::{End, Id};
use crate::view::camera::Cell;
use crate::view::panes::legend::Glyph;

impl Canvas<'_> {
    /// At its tail.
    pub(super) fn notes(&mut self, id: Id) {
        let body = self.scene.timeline.structure().body(id);
        let ((column, line), style) = (self.cell(body.tail), self.style(id, body.tail));
        // A body across two rows takes one of the cells itself.
        let (above, below) = ((column, line - 1), (column, line + 1));
        let free = match body.end(End::Head).y.cmp(&body.tail.y) {
            Ordering::Greater => vec![below],
            Ordering::Less => vec![above],
            Ordering::Equal => vec![above, below],
        };
        for (cell, (letter, glyph)) in free.into_iter().zip(self.letters(id, (column, line))) {
            self.mark(cell, letter, style, glyph);
        }
    }

    /// The letter of a value, if an id has taken its place. Then the paper's l and r, or else the
    /// letter that stands in for the colour of a rule.
    fn letters(&self, id: Id, tail: Cell) -> Vec<(char, Glyph)> {
        let (scene, mut letters) = (self.scene, Vec::new());
        if self.id_cells.contains(&tail) {
            letters.extend(scene.class_of(id).map(|class| (class.letter, Glyph::ValueLetter)));
        }
        for (joint, letter) in scene.selection.joints.into_iter().flatten().zip(['l', 'r']) {
            if joint == id {
                letters.push((letter, Glyph::Joints));
            }
        }
        let needs_letters =
            !self.theme.colour && scene.shown.is_none() && scene.running.needs_letters();
        // Letters on all would bury the picture, so only the movers say for which rule they move.
        if letters.is_empty() && needs_letters && scene.movers.has(id) {
            let letter = scene.entry_of(id).and_then(|entry| entry.letter);
            letters.extend(letter.map(|letter| (letter, Glyph::RuleLetter)));
        }
        letters
    }
}
