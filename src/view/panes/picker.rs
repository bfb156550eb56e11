//! The first screen: the examples by group, and the chosen one playing beside them.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::{Paragraph, Widget};

use super::border::Border;
use super::footer::{draw_hints, is_too_small};
use super::grid;
use crate::debugger::describe;
use crate::job::examples::Example;
use crate::plan::Timeline;
use crate::view::camera::whole_view;
use crate::view::scene::{Palette, Scene};
use crate::view::theme::{ACCENT, STRONG, Theme};
use crate::view::wrap::clip;

/// The width of the list with the names alone, and with their titles too.
const NARROW_LIST: u16 = 28;
const WIDE_LIST: u16 = 66;
/// A narrower window has only the list.
const LEAST_FOR_A_PREVIEW: u16 = 56;

pub(crate) struct Picker<'a> {
    /// Those that pass the filter.
    pub examples: &'a [Example],
    pub chosen: usize,
    pub filter: &'a str,
    /// The chosen one, as far as it has played.
    pub preview: Option<&'a Timeline>,
    pub theme: Theme,
}

impl Picker<'_> {
    pub fn draw(&self, buffer: &mut Buffer) {
        if is_too_small(buffer) {
            return;
        }
        let (area, theme) = (buffer.area, self.theme);
        let heading = "amoebug: pick an example, or run `amoebug FILE`";
        buffer.set_string(1, 0, clip(heading, usize::from(area.width) - 2), STRONG);
        let body = Rect::new(0, 1, area.width, area.height - 2);
        let width = match area.width {
            ..LEAST_FOR_A_PREVIEW => area.width,
            width if width < 2 * WIDE_LIST => NARROW_LIST,
            _ => WIDE_LIST,
        };
        self.draw_list(Rect { width, ..body }, buffer);
        if let (Some(timeline), true) = (self.preview, width < area.width) {
            self.draw_preview(
                timeline,
                Rect { x: width, width: area.width - width, ..body },
                buffer,
            );
        }
        let way_out = if self.filter.is_empty() { ("q", "quit") } else { ("Esc", "show all") };
        let choose = (theme.pick("↑↓", "Up/Down"), "choose");
        draw_hints(&[choose, ("type", "to filter"), ("Enter", "open"), way_out], buffer);
        theme.restrict(buffer);
    }

    fn draw_list(&self, area: Rect, buffer: &mut Buffer) {
        let (width, height) = (usize::from(area.width) - 2, usize::from(area.height) - 2);
        let (mut lines, mut chosen_line, mut group) = (Vec::new(), 0, "");
        for (index, example) in self.examples.iter().enumerate() {
            if example.group != group {
                group = example.group;
                lines.push(Line::styled(clip(group, width), STRONG));
            }
            let (pointer, style) =
                if index == self.chosen { ('>', ACCENT.reversed()) } else { (' ', Style::new()) };
            let title = if area.width > NARROW_LIST { example.title() } else { "" };
            if index == self.chosen {
                chosen_line = lines.len();
            }
            lines.push(Line::styled(
                clip(&format!("{pointer} {:<23}{title}", example.name), width),
                style,
            ));
        }
        if lines.is_empty() {
            lines.push(Line::raw("No example has that."));
        }
        // The chosen one stays in the middle, so that what comes next can be seen.
        let first = chosen_line.saturating_sub(height / 2).min(lines.len().saturating_sub(height));
        let title = if self.filter.is_empty() {
            "examples".into()
        } else {
            format!("filter: {}", self.filter)
        };
        let count =
            format!(" {} of {} ", self.examples.len().min(self.chosen + 1), self.examples.len());
        let block = self
            .theme
            .pane(&clip(&title, width - 2))
            .title_bottom(Line::raw(count).right_aligned());
        Paragraph::new(lines.split_off(first)).block(block).render(area, buffer);
    }

    fn draw_preview(&self, timeline: &Timeline, area: Rect, buffer: &mut Buffer) {
        let (inner, theme) = (area.inner(Margin::new(1, 1)), self.theme);
        let width = usize::from(inner.width) - 2;
        let scene = Scene::new(timeline, &Palette::new(timeline.spans()));
        // The last line of the pane says where it has got to.
        let view = whole_view(timeline, Rect { height: inner.height - 1, ..inner });
        let glyphs = grid::draw(&scene, view, theme, buffer);
        let moment = match timeline.fault() {
            Some(fault) => format!("{} fault in round {}", fault.kind(), fault.round()),
            None => describe::moment(timeline),
        };
        buffer.set_string(inner.x + 1, inner.bottom() - 1, clip(&moment, width), ACCENT);
        let title = clip(self.examples[self.chosen].title(), width);
        let (viewport, whole) = (view.resized(view.scale, inner), timeline.structure().region());
        Border { title: &title, viewport, whole, scene: &scene, glyphs: &glyphs, theme }
            .draw(buffer);
    }
}
