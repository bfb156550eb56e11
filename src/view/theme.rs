//! Which glyphs and colours the terminal gets. Colour only adds to what the glyphs say.

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Style};
use ratatui::symbols::border;
use ratatui::widgets::Block;

use super::scene::colour_of;
use crate::names::Hue;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Theme {
    pub unicode: bool,
    pub colour: bool,
}

pub(crate) const FAULT: Style = Style::new().fg(Color::LightRed).bold();
pub(crate) const EVIDENCE: Style = FAULT.reversed();
pub(crate) const ACCENT: Style = Style::new().fg(Color::LightBlue);
pub(crate) const BREAKPOINT: Style = Style::new().fg(Color::Magenta);
pub(crate) const STRONG: Style = Style::new().bold();

/// Not bold, since many terminals then take a brighter colour, which is lost on white.
pub(crate) fn style_of(hue: Option<Hue>) -> Style {
    hue.map_or(Style::new(), |hue| Style::new().fg(colour_of(hue)))
}

impl Theme {
    pub const PLAIN: Theme = Theme { unicode: false, colour: false };

    /// Our own sentences, for where only ASCII is shown.
    pub fn spell(self, text: &str) -> String {
        if self.unicode { text.to_owned() } else { text.replace("√n", "sqrt(n)") }
    }

    pub(crate) fn pick<T>(self, unicode: T, ascii: T) -> T {
        if self.unicode { unicode } else { ascii }
    }

    pub(crate) fn pane(self, title: &str) -> Block<'static> {
        self.frame().title(format!(" {title} "))
    }

    pub(crate) fn frame(self) -> Block<'static> {
        const ASCII: border::Set = border::Set {
            top_left: "+",
            top_right: "+",
            bottom_left: "+",
            bottom_right: "+",
            vertical_left: "|",
            vertical_right: "|",
            horizontal_top: "-",
            horizontal_bottom: "-",
        };
        Block::bordered().border_set(self.pick(border::PLAIN, ASCII))
    }

    /// Takes out whatever the terminal cannot show, wherever it came from.
    pub(crate) fn restrict(self, buffer: &mut Buffer) {
        for cell in &mut buffer.content {
            if !self.colour {
                cell.fg = Color::Reset;
            }
            if !self.unicode && !cell.symbol().is_ascii() {
                cell.set_char('?');
            }
        }
    }
}
