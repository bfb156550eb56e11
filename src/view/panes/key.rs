//! The names that run, each with its colour, or its letter where there is no colour.

use ratatui::text::{Line, Span};

use crate::view::scene::{Entry, Running};
use crate::view::theme::{Theme, style_of};
use crate::view::wrap::{clip, flow};

/// No pane has room for more names.
const MOST: usize = 100;

fn item(entry: &Entry, running: &Running, theme: Theme) -> Line<'static> {
    let swatch = match entry.letter {
        Some(_) if theme.colour => theme.pick('■', '#'),
        Some(letter) if running.needs_letters() => letter,
        _ => ' ',
    };
    let mut name = clip(&entry.name, 24);
    if entry.spans > 1 {
        name += &format!(" {}{}", theme.pick('×', 'x'), entry.spans);
    }
    let swatch = Span::styled(swatch.to_string(), style_of(entry.hue));
    Line::from(vec![Span::raw(" "), swatch, Span::raw(format!(" {name} "))])
}

/// All names, several to a line.
pub(super) fn lines(running: &Running, theme: Theme, width: usize) -> Vec<Line<'static>> {
    flow(running.entries.iter().take(MOST).map(|entry| item(entry, running, theme)), width + 1)
}

/// As many of the names that amoebots are drawn for as fit into one line.
pub(super) fn line(running: &Running, theme: Theme, width: usize) -> Line<'static> {
    let first = flow(running.drawn().take(MOST).map(|entry| item(entry, running, theme)), width)
        .into_iter()
        .next();
    first.filter(|line| line.width() <= width).unwrap_or_default()
}
