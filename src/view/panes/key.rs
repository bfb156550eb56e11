//! What the colours and letters of the amoebots stand for: the names that run, or the values of the
//! variable that is shown.

use ratatui::text::{Line, Span};

use crate::view::scene::{Class, Entry, Running, Scene, Shown};
use crate::view::theme::{STRONG, Theme, style_of};
use crate::view::wrap::{clip, flow};

/// No pane has room for more names.
const MOST: usize = 100;
const LONGEST_NAME: usize = 24;

fn item(entry: &Entry, running: &Running, theme: Theme) -> Line<'static> {
    let swatch = match entry.letter {
        Some(_) if theme.colour => theme.pick('■', '#'),
        Some(letter) if running.needs_letters() => letter,
        _ => ' ',
    };
    let mut name = clip(&entry.name, LONGEST_NAME);
    if entry.spans > 1 {
        name += &format!(" {}{}", theme.pick('×', 'x'), entry.spans);
    }
    let swatch = Span::styled(swatch.to_string(), style_of(entry.hue));
    Line::from(vec![Span::raw(" "), swatch, Span::raw(format!(" {name} "))])
}

fn class_item(class: &Class, count: &str, theme: Theme) -> Line<'static> {
    let swatch = if theme.colour { theme.pick(" ■", " #") } else { " " };
    Line::from(vec![
        Span::styled(swatch, style_of(class.hue)),
        Span::styled(class.letter.to_string(), STRONG),
        Span::raw(format!(" {}{count} ", clip(&class.label, LONGEST_NAME))),
    ])
}

/// All names, several to a line.
pub(super) fn of_names(running: &Running, theme: Theme, width: usize) -> Vec<Line<'static>> {
    flow(running.entries.iter().take(MOST).map(|entry| item(entry, running, theme)), width + 1)
}

/// All values, each with the number of its amoebots.
pub(super) fn of_values(shown: &Shown, theme: Theme, width: usize) -> Vec<Line<'static>> {
    let item =
        |(class, count)| class_item(class, &format!(" {}{count}", theme.pick('×', 'x')), theme);
    let lines = flow(shown.present().map(item), width + 1);
    if lines.is_empty() { vec![Line::raw(" nobody has a value here")] } else { lines }
}

/// As much of what the amoebots are drawn for as fits into one line.
pub(super) fn line(scene: &Scene, theme: Theme, width: usize) -> Line<'static> {
    let Some(shown) = &scene.shown else {
        let items =
            scene.running.drawn().take(MOST).map(|entry| item(entry, &scene.running, theme));
        let first = flow(items, width).into_iter().next();
        return first.filter(|line| line.width() <= width).unwrap_or_default();
    };
    let heading = Span::styled(format!(" {}:", clip(&shown.classes.name, width / 3)), STRONG);
    let items: Vec<Line> = shown.present().map(|(class, _)| class_item(class, "", theme)).collect();
    for kept in (0..=items.len()).rev() {
        let mut line = Line::from(heading.clone());
        for item in &items[..kept] {
            line.extend(item.clone());
        }
        if kept < items.len() {
            line.push_span(format!(" +{} ", items.len() - kept));
        }
        if line.width() <= width {
            return line;
        }
    }
    Line::default()
}
