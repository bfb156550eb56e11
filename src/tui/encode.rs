//! A frame in few bytes.

use std::io::Write;

use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Position;
use ratatui::style::{Color, Modifier};
use unicode_width::UnicodeWidthStr;

use crate::view::style_codes;

/// A jump to the right takes at least so many bytes.
const JUMP: usize = 3;

/// What has been sent, and the state that this leaves the terminal in.
#[derive(Default)]
struct Pen {
    bytes: Vec<u8>,
    /// The cursor's column and line, if they are known.
    at: Option<(u16, u16)>,
    colour: Color,
    modifier: Modifier,
}

/// The bytes that turn one frame into the next, and put the terminal's cursor in its place.
pub(super) fn encode(old: &Buffer, new: &Buffer, cursor: Option<Position>) -> Vec<u8> {
    let mut pen = Pen::default();
    for (x, y, cell) in old.diff(new) {
        pen.go_to(x, y, new);
        if !pen.can_write(cell) {
            pen.set_style(cell.fg, cell.modifier);
        }
        pen.bytes.extend(cell.symbol().bytes());
        // Terminals disagree on the width of some characters.
        let is_one_cell = cell.symbol().width() == 1 && cell.symbol().chars().count() == 1;
        pen.at = is_one_cell.then_some((x + 1, y));
    }
    pen.set_style(Color::Reset, Modifier::empty());
    if let Some(cursor) = cursor {
        pen.jump_to(cursor.x, cursor.y);
    }
    pen.bytes
}

impl Pen {
    fn jump_to(&mut self, x: u16, y: u16) {
        let _ = write!(self.bytes, "\x1b[{};{}H", y + 1, x + 1);
    }

    fn go_to(&mut self, x: u16, y: u16, frame: &Buffer) {
        let gap = match self.at {
            Some((column, line)) if line == y && column <= x => column..x,
            _ => return self.jump_to(x, y),
        };
        // Writing a few cells again is shorter than jumping over them.
        let cells = || gap.clone().map(|column| &frame[(column, y)]);
        if gap.len() <= JUMP && cells().all(|cell| cell.symbol().len() == 1 && self.can_write(cell))
        {
            self.bytes.extend(cells().flat_map(|cell| cell.symbol().bytes()));
        } else if gap.len() == 1 {
            self.bytes.extend(b"\x1b[C");
        } else {
            let _ = write!(self.bytes, "\x1b[{}C", gap.len());
        }
    }

    /// Whether a cell looks right in the present style. A blank shows no colour and no weight.
    fn can_write(&self, cell: &Cell) -> bool {
        let is_filled =
            (self.modifier | cell.modifier).intersects(Modifier::REVERSED | Modifier::UNDERLINED);
        (self.colour, self.modifier) == (cell.fg, cell.modifier)
            || cell.symbol() == " " && !is_filled
    }

    fn set_style(&mut self, colour: Color, modifier: Modifier) {
        if (self.colour, self.modifier) == (colour, modifier) {
            return;
        }
        let loses_colour = colour == Color::Reset && self.colour != Color::Reset;
        let codes = if loses_colour || !modifier.contains(self.modifier) {
            let all = style_codes(colour, modifier);
            if all.is_empty() { all } else { format!("0;{all}") }
        } else {
            let new_colour = if colour == self.colour { Color::Reset } else { colour };
            style_codes(new_colour, modifier - self.modifier)
        };
        let _ = write!(self.bytes, "\x1b[{codes}m");
        (self.colour, self.modifier) = (colour, modifier);
    }
}

#[cfg(test)]
mod tests {
    use ratatui::layout::Rect;

    use super::*;
    use crate::shapes::Rng;

    #[test]
    fn a_terminal_ends_up_with_each_frame() {
        let (rng, area) = (&mut Rng::new(0), Rect::new(0, 0, 12, 3));
        let (mut terminal, mut old) = (
            vt100::Parser::new(3.try_into().unwrap(), 12.try_into().unwrap(), 0),
            Buffer::empty(area),
        );
        for _ in 0..2000 {
            let mut new = old.clone();
            for _ in 0..8 {
                let cell = &mut new.content[rng.below(36)];
                cell.set_char(rng.pick(&[' ', 'o', '█']));
                cell.fg = rng.pick(&[Color::Reset, Color::Green, Color::Blue]);
                cell.modifier = rng.pick(&[Modifier::empty(), Modifier::BOLD, Modifier::REVERSED]);
            }
            terminal.process(&encode(&old, &new, None));
            for at in area.positions() {
                let (sent, wanted) = (terminal.screen().cell(at.y, at.x).unwrap(), &new[at]);
                assert_eq!(sent.contents().trim(), wanted.symbol().trim());
                assert_eq!(sent.inverse(), wanted.modifier == Modifier::REVERSED);
                if wanted.symbol() != " " || sent.inverse() {
                    let colour = match wanted.fg {
                        Color::Green => vt100::Color::Idx(2),
                        Color::Blue => vt100::Color::Idx(4),
                        _ => vt100::Color::Default,
                    };
                    assert_eq!(
                        (sent.fgcolor(), sent.bold()),
                        (colour, wanted.modifier == Modifier::BOLD)
                    );
                }
            }
            old = new;
        }
    }
}
