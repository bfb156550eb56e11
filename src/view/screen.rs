//! The debugger's screen: its layout, the title, the message and the hints.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect, Size};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Clear, Paragraph, Widget};
use unicode_width::UnicodeWidthStr;

use super::canvas::Grid;
use super::theme::{ACCENT, FAULT, STRONG, Theme};
use super::wrap::{clip, wrap};
use super::{Camera, Marks, Overlay, side, timeline};
use crate::debugger::{Session, describe};
use crate::grid::{Node, Region};
use crate::model::SpanId;
use crate::text::{count, printable};

const SMALLEST: Size = Size::new(40, 12);

/// The rows under the panes: two for the timeline, two for the message, one for the hints.
const BOTTOM: u16 = 5;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Tone {
    #[default]
    Plain,
    Notable,
    Bad,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Message {
    pub text: String,
    pub tone: Tone,
}

/// The last row.
pub(crate) enum Footer<'a> {
    /// Keys and what they do.
    Hints(Vec<(&'a str, &'a str)>),
    /// The line being typed, before and after the cursor.
    Prompt(&'a str, &'a str),
}

/// All that one frame shows.
pub(crate) struct Screen<'a> {
    pub title: &'a str,
    pub session: &'a Session,
    pub marks: &'a Marks,
    pub phases: &'a [SpanId],
    /// The extent of the structure.
    pub whole: Region,
    pub camera: Camera,
    pub theme: Theme,
    pub ids: bool,
    pub cursor: Option<Node>,
    /// What goes on by itself, like planning. It takes the place of the position.
    pub activity: Option<String>,
    /// False while there is only the start to show.
    pub has_plan: bool,
    pub message: &'a Message,
    pub footer: Footer<'a>,
    pub overlay: Option<&'a Overlay>,
}

/// The pane of the grid with its border, and the column beside it.
fn panes(size: Size) -> (Rect, Rect) {
    let side = if size.width < 64 { 0 } else { (size.width / 4 + 10).min(56) };
    let grid = Rect::new(0, 1, size.width - side, size.height.saturating_sub(1 + BOTTOM));
    (grid, Rect { x: grid.width, width: side, ..grid })
}

/// Where the grid itself is drawn, on a screen of this size or the smallest usable one.
pub(crate) fn grid_area(size: Size) -> Rect {
    let size = Size::new(size.width.max(SMALLEST.width), size.height.max(SMALLEST.height));
    panes(size).0.inner(ratatui::layout::Margin::new(1, 1))
}

impl Screen<'_> {
    /// Returns where the terminal's cursor belongs, if it is to be seen.
    pub fn draw(&self, buffer: &mut Buffer) -> Option<Position> {
        if is_too_small(buffer) {
            return None;
        }
        let (area, timeline) = (buffer.area, &self.session.timeline);
        let (grid, side) = panes(area.as_size());
        self.draw_title(buffer);
        self.draw_grid(grid, buffer);
        if !self.has_plan {
            Paragraph::new(" The plan is on its way.")
                .block(self.theme.pane("stack"))
                .render(side, buffer);
        } else if side.width > 0 {
            side::draw(self.session, self.theme, side, buffer);
        }
        if timeline.run().rounds_begun() > 0 {
            timeline::draw(
                self.session,
                self.phases,
                self.theme,
                Rect::new(0, grid.bottom(), area.width, 2),
                buffer,
            );
        }
        self.draw_message(buffer);
        if let Some(overlay) = self.overlay {
            overlay.draw(self.theme, buffer);
        }
        let cursor = match &self.footer {
            Footer::Hints(hints) => draw_hints(hints, buffer),
            Footer::Prompt(before, after) => draw_prompt(before, after, buffer),
        };
        self.theme.restrict(buffer);
        cursor
    }

    fn draw_title(&self, buffer: &mut Buffer) {
        let (timeline, width) = (&self.session.timeline, usize::from(buffer.area.width));
        let dot = self.theme.pick('·', '|');
        let moment = || format!("{} {dot} at {}", describe::moment(timeline), timeline.position());
        let right = clip(&self.activity.clone().unwrap_or_else(moment), width - 2);
        let size = format!(" {dot} {}", count(timeline.structure().size(), "amoebot"));
        let room = width.saturating_sub(right.width() + 4);
        let size =
            if room >= size.width() + self.title.width().min(12) { size } else { String::new() };
        let title = if room < 4 { String::new() } else { clip(self.title, room - size.width()) };
        let row = Rect::new(1, 0, buffer.area.width - 2, 1);
        Line::from(vec![Span::styled(title, STRONG), Span::raw(size)]).render(row, buffer);
        Line::from(Span::styled(right, ACCENT)).right_aligned().render(row, buffer);
    }

    fn draw_grid(&self, pane: Rect, buffer: &mut Buffer) {
        let area = grid_area(buffer.area.as_size());
        let (seen, whole) = (self.camera.visible(area.as_size()), self.whole);
        let beyond = [
            seen.left > whole.left,
            seen.top < whole.top,
            seen.bottom > whole.bottom,
            seen.right < whole.right,
        ];
        let arrows = self
            .theme
            .pick("←↑↓→", "<^v>")
            .chars()
            .zip(beyond)
            .filter_map(|(arrow, more)| more.then_some(arrow));
        let mut block = self
            .theme
            .pane(&(self.camera.name() + if self.camera.follow { "" } else { ", not following" }));
        if beyond.contains(&true) {
            block = block.title_bottom(
                Line::raw(format!(" more {} ", String::from_iter(arrows))).right_aligned(),
            );
        }
        block.render(pane, buffer);
        let Screen { marks, camera, theme, ids, cursor, .. } = *self;
        Grid { timeline: &self.session.timeline, marks, camera, theme, ids, cursor, area }
            .draw(buffer);
    }

    /// A long message grows upwards over the timeline rather than lose its end.
    fn draw_message(&self, buffer: &mut Buffer) {
        let area = buffer.area;
        let text = self.message.text.lines();
        let mut lines: Vec<String> =
            text.flat_map(|line| wrap(line, usize::from(area.width) - 2, 0)).collect();
        lines.truncate(usize::from(area.height / 3));
        let height = (lines.len() as u16).max(2);
        let place = Rect::new(0, area.height - 1 - height, area.width, height);
        let style = match self.message.tone {
            Tone::Plain => Style::new(),
            Tone::Notable => STRONG,
            Tone::Bad => FAULT,
        };
        Clear.render(place, buffer);
        Paragraph::new(
            lines
                .into_iter()
                .map(|line| Line::from(Span::styled(format!(" {line}"), style)))
                .collect::<Vec<_>>(),
        )
        .render(place, buffer);
    }
}

/// If the window is too small, says what is needed.
pub(super) fn is_too_small(buffer: &mut Buffer) -> bool {
    let area = buffer.area;
    let is_too_small = area.width < SMALLEST.width || area.height < SMALLEST.height;
    if is_too_small {
        let text = format!(
            "Too small: needs {}x{}, has {}x{}",
            SMALLEST.width, SMALLEST.height, area.width, area.height
        );
        Paragraph::new(wrap(&text, area.width.into(), 0).join("\n")).render(area, buffer);
    }
    is_too_small
}

/// The last two hints are the way out, so those before them give way on a narrow screen.
pub(super) fn draw_hints(hints: &[(&str, &str)], buffer: &mut Buffer) -> Option<Position> {
    let (area, mut hints) = (buffer.area, hints.to_vec());
    let width = |hints: &[(&str, &str)]| {
        hints.iter().map(|(key, what)| key.width() + what.width() + 3).sum::<usize>()
    };
    while hints.len() > 2 && width(&hints) > area.width.into() {
        hints.remove(hints.len() - 3);
    }
    let spans = hints.iter().flat_map(|(key, what)| {
        [Span::styled(format!(" {key}"), ACCENT.bold()), Span::raw(format!(" {what} "))]
    });
    buffer.set_line(0, area.height - 1, &spans.collect(), area.width);
    None
}

fn draw_prompt(before: &str, after: &str, buffer: &mut Buffer) -> Option<Position> {
    let (area, before) = (buffer.area, printable(before));
    let mut shown = before.as_str();
    while shown.width() + 2 > area.width.into() {
        shown = &shown[shown.chars().next()?.len_utf8()..];
    }
    buffer.set_stringn(
        0,
        area.height - 1,
        format!(":{shown}{}", printable(after)),
        area.width.into(),
        Style::new(),
    );
    Some(Position::new(1 + shown.width() as u16, area.height - 1))
}
