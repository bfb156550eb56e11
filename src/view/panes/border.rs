//! The border of a view of the grid: what it shows, where there is more, and what the marks mean.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::text::Line;
use ratatui::widgets::Widget;
use unicode_width::UnicodeWidthStr;

use super::key;
use super::legend::{Glyphs, flowing_legend};
use crate::grid::Region;
use crate::view::camera::{Scale, Viewport};
use crate::view::scene::Scene;
use crate::view::theme::Theme;

/// Like ` 1:13`, if a dot is 13 nodes wide.
pub(super) fn ratio(scale: Scale) -> String {
    match scale.nodes_a_dot().round() as u32 {
        0 | 1 => String::new(),
        nodes => format!(" 1:{nodes}"),
    }
}

/// Like `close-up` or `overview 1:13`.
pub(super) fn name_of(viewport: Viewport, whole: Region) -> String {
    if viewport.scale.is_dots() {
        return format!("overview{}", ratio(viewport.scale));
    }
    if !viewport.scale.has_bonds() {
        "grid, compact".into()
    } else if viewport.visible().contains(whole) {
        "grid".into()
    } else {
        "close-up".into()
    }
}

/// Like ` more ←↓ `.
fn more(viewport: Viewport, whole: Region, theme: Theme) -> Line<'static> {
    let seen = viewport.visible();
    let is_beyond = [
        seen.left > whole.left,
        seen.top < whole.top,
        seen.bottom > whole.bottom,
        seen.right < whole.right,
    ];
    let mut arrows = String::new();
    for (arrow, is_beyond) in theme.pick("←↑↓→", "<^v>").chars().zip(is_beyond) {
        if is_beyond {
            arrows.push(arrow);
        }
    }
    if arrows.is_empty() {
        Line::default()
    } else {
        Line::raw(format!(" more {arrows} ")).right_aligned()
    }
}

pub(super) fn around(viewport: Viewport) -> Rect {
    viewport.area.outer(Margin::new(1, 1))
}

pub(super) struct Border<'a> {
    pub title: &'a str,
    pub viewport: Viewport,
    /// The region of the structure.
    pub whole: Region,
    pub scene: &'a Scene<'a>,
    pub glyphs: &'a Glyphs,
    pub theme: Theme,
}

impl Border<'_> {
    pub fn draw(&self, buffer: &mut Buffer) {
        let (width, more) =
            (usize::from(self.viewport.area.width), more(self.viewport, self.whole, self.theme));
        let key = key::line(self.scene, self.theme, width.saturating_sub(self.title.width() + 3));
        let room = width.saturating_sub(more.width());
        let legend = flowing_legend(self.glyphs, self.theme, room).into_iter().next();
        let legend = legend.filter(|line| line.width() <= room).unwrap_or_default();
        let block = self.theme.pane(self.title).title(key.right_aligned());
        block.title_bottom(legend).title_bottom(more).render(around(self.viewport), buffer);
    }

    /// For a layout with no room for borders: only what the picture cannot say, in its corners.
    pub fn draw_corners(&self, buffer: &mut Buffer) {
        let first_line = Rect { height: 1, ..self.viewport.area };
        if self.viewport.scale.is_dots() {
            Line::raw(format!(" {}", self.title)).render(first_line, buffer);
        }
        more(self.viewport, self.whole, self.theme).render(first_line, buffer);
    }
}
