//! What goes over the link: each frame in few bytes, and in-between frames only where there is room.

use std::io::Write;
use std::time::{Duration, Instant};

use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Position;
use unicode_width::UnicodeWidthStr;

use crate::view::style_codes;

/// The bytes that a step may take on average, with its glide.
const STEP_BYTES: usize = 3800;

/// A write that is held up for this long has filled every buffer on the way.
const STALL: Duration = Duration::from_millis(40);

/// For how long the link then counts as slow.
const WARINESS: Duration = Duration::from_secs(60);

/// The bytes that turn one frame into the next, and put the terminal's cursor in its place.
pub(super) fn encode(old: &Buffer, new: &Buffer, cursor: Option<Position>) -> Vec<u8> {
    let (mut out, mut at, mut style) = (Vec::new(), None, String::new());
    let codes = |cell: &Cell| style_codes(cell.fg, cell.modifier);
    for (x, y, cell) in old.diff(new) {
        let _ = match at {
            Some((column, line)) if line == y && column == x => Ok(()),
            Some((column, line)) if line == y && column < x => write!(out, "\x1b[{}C", x - column),
            _ => write!(out, "\x1b[{};{}H", y + 1, x + 1),
        };
        // A blank shows no colour and no weight, so whatever is set will do, unless that fills it.
        let (wanted, fills) =
            (codes(cell), |codes: &str| codes.split(';').any(|code| matches!(code, "4" | "7")));
        if wanted != style && (cell.symbol() != " " || fills(&wanted) || fills(&style)) {
            let reset = if style.is_empty() || wanted.is_empty() { "" } else { "0;" };
            let _ = write!(out, "\x1b[{reset}{wanted}m");
            style = wanted;
        }
        out.extend(cell.symbol().bytes());
        // Terminals disagree on the width of some characters.
        at = Some((x + 1, y))
            .filter(|_| cell.symbol().width() == 1 && cell.symbol().chars().count() == 1);
    }
    out.extend(if style.is_empty() { "" } else { "\x1b[m" }.bytes());
    cursor.iter().for_each(|cursor| _ = write!(out, "\x1b[{};{}H", cursor.y + 1, cursor.x + 1));
    out
}

/// Keeps the account of bytes, and notices a slow link.
pub(super) struct Link {
    /// What the steps so far have left unspent.
    credit: usize,
    slow_until: Option<Instant>,
}

impl Link {
    pub fn new() -> Link {
        Link { credit: 0, slow_until: None }
    }

    /// Allows for the bytes of one more step. Little is saved up, so that no burst is long.
    pub fn earn(&mut self) {
        self.credit = (self.credit + STEP_BYTES).min(3 * STEP_BYTES);
    }

    pub fn spend(&mut self, bytes: usize, took: Duration) {
        self.credit = self.credit.saturating_sub(bytes);
        if took >= STALL {
            self.slow_until = Some(Instant::now() + WARINESS);
        }
    }

    /// How many in-between frames of about this size there is room for, before the last frame.
    pub fn spare_frames(&self, bytes: usize) -> usize {
        let is_slow = self.slow_until.is_some_and(|until| Instant::now() < until);
        if is_slow { 0 } else { (self.credit / bytes.max(1)).saturating_sub(1) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn glides_get_what_steps_leave_and_nothing_on_a_slow_link() {
        let mut link = Link::new();
        link.earn();
        assert_eq!([900, 1900, 2000].map(|bytes| link.spare_frames(bytes)), [3, 1, 0]);
        link.spend(10, STALL);
        assert_eq!(link.spare_frames(10), 0);
    }
}
