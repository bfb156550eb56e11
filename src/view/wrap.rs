//! Fitting text into cells.

use ratatui::text::Line;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::text::printable;

/// The longest start of a text that fits, and the rest.
fn split_at_width(text: &str, width: usize) -> (&str, &str) {
    let mut used = 0;
    let overflow = text.char_indices().find(|(_, c)| {
        used += c.width().unwrap_or(0);
        used > width
    });
    text.split_at(overflow.map_or(text.len(), |(index, _)| index))
}

/// One line of at most `width` cells, which ends in `~` if it is cut.
pub(crate) fn clip(text: &str, width: usize) -> String {
    let text = printable(text);
    if text.width() <= width {
        text
    } else {
        format!("{}~", split_at_width(&text, width.saturating_sub(1)).0)
    }
}

/// Lines of at most `width` cells, broken at spaces. All but the first are indented.
pub(crate) fn wrap(text: &str, width: usize, indent: usize) -> Vec<String> {
    let (text, mut lines) = (printable(text), Vec::new());
    let mut rest = text.as_str();
    loop {
        let indent = if lines.is_empty() { 0 } else { indent };
        let (fitting, over) = split_at_width(rest, width.saturating_sub(indent).max(2));
        // A node like (2, -1) stays in one piece.
        let is_break = |&(at, _): &(usize, &str)| {
            at > indent && fitting[..at].rfind('(') <= fitting[..at].rfind(')')
        };
        let ends_well = over.is_empty() || over.starts_with(' ') && is_break(&(fitting.len(), ""));
        let space = if ends_well { None } else { fitting.rmatch_indices(' ').find(is_break) };
        let (line, next) = rest.split_at(space.map_or(fitting.len(), |(at, _)| at));
        lines.push(format!("{:indent$}{line}", ""));
        rest = next.trim_start();
        if rest.is_empty() {
            return lines;
        }
    }
}

/// Puts as many items on each line as fit.
pub(super) fn flow<'a>(items: impl Iterator<Item = Line<'a>>, width: usize) -> Vec<Line<'a>> {
    let mut lines: Vec<Line> = Vec::new();
    for item in items {
        match lines.last_mut() {
            Some(line) if line.width() + item.width() <= width => line.extend(item),
            _ => lines.push(item),
        }
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_break_at_spaces_but_not_inside_a_node() {
        assert_eq!(wrap("both end on (12, -3) now", 17, 2), ["both end on", "  (12, -3) now"]);
        assert_eq!(wrap("both end on (12, -3)", 16, 2), ["both end on", "  (12, -3)"]);
        assert_eq!(wrap("abcdefgh", 5, 0), ["abcde", "fgh"]);
    }

    #[test]
    fn wide_characters_count_double() {
        assert_eq!(clip("日本語の名前", 6), "日本~");
    }
}
