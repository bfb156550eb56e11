//! The names that run, each with its colour, or its letter where there is no colour.

use ratatui::text::{Line, Span};

use crate::view::scene::{Entry, Running};
use crate::view::theme::{Theme, style_of};
use crate::view::wrap::clip;

/// No pane has room for more names.
const MOST: usize = 100;

fn item(entry: &Entry, theme: Theme) -> Line<'static> {
    let swatch = match entry.letter {
        None => ' ',
        Some(_) if theme.colour => theme.pick('■', '#'),
        Some(letter) => letter,
    };
    let mut name = clip(&entry.name, 24);
    if entry.spans > 1 {
        name += &format!(" {}{}", theme.pick('×', 'x'), entry.spans);
    }
    let swatch = Span::styled(swatch.to_string(), style_of(entry.hue));
    Line::from(vec![Span::raw(" "), swatch, Span::raw(format!(" {name} "))])
}

fn flowing<'a>(
    entries: impl Iterator<Item = &'a Entry>,
    theme: Theme,
    width: usize,
) -> Vec<Line<'static>> {
    let mut lines: Vec<Line> = Vec::new();
    for item in entries.take(MOST).map(|entry| item(entry, theme)) {
        match lines.last_mut() {
            Some(line) if line.width() + item.width() <= width => line.extend(item),
            _ => lines.push(item),
        }
    }
    lines
}

/// All names, several to a line.
pub(super) fn lines(running: &Running, theme: Theme, width: usize) -> Vec<Line<'static>> {
    flowing(running.entries.iter(), theme, width + 1)
}

/// As many of the names that amoebots are drawn for as fit into one line.
pub(super) fn line(running: &Running, theme: Theme, width: usize) -> Line<'static> {
    let first = flowing(running.drawn(), theme, width).into_iter().next();
    first.filter(|line| line.width() <= width).unwrap_or_default()
}
