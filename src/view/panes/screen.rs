//! The debugger's screen: the title, the grid in its frame, and the message.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Clear, Paragraph, Widget};
use unicode_width::UnicodeWidthStr;

use crate::debugger::{Session, describe};
use crate::grid::Node;
use crate::model::SpanId;
use crate::text::count;
use crate::view::Director;
use crate::view::Overlay;
use crate::view::Scene;
use crate::view::camera::layout::Layout;
use crate::view::camera::viewport::FULL;
use crate::view::panes::footer::{draw_hints, draw_prompt, is_too_small};
use crate::view::panes::grid;
use crate::view::panes::grid::canvas::Grid;
use crate::view::panes::side;
use crate::view::panes::timeline;
use crate::view::theme::{ACCENT, FAULT, STRONG, Theme};
use crate::view::wrap::{clip, wrap};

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
    pub director: &'a Director,
    pub scene: &'a Scene,
    pub phases: &'a [SpanId],
    /// How much is made of the moves that led here, or that come next, if they are under way.
    pub glide: Option<f64>,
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

impl Screen<'_> {
    /// Returns where the terminal's cursor belongs, if it is to be seen.
    pub fn draw(&self, buffer: &mut Buffer) -> Option<Position> {
        if is_too_small(buffer) {
            return None;
        }
        let (layout, marks) =
            (Layout::new(buffer.area.as_size(), self.director.shape), &self.scene.marks);
        self.draw_title(buffer);
        self.draw_grids(&layout, buffer);
        match (layout.side, layout.strip) {
            (Some(side), _) if !self.has_plan => Paragraph::new(" There is no plan yet.")
                .block(self.theme.pane("stack"))
                .render(side, buffer),
            (Some(side), _) => side::draw(self.session, marks, self.theme, side, buffer),
            (_, Some(strip)) if self.has_plan => {
                side::draw_strip(self.session, marks, self.theme, strip, buffer)
            }
            _ => {}
        }
        if self.session.timeline.run().rounds_begun() > 0 {
            timeline::draw(self.session, self.phases, self.theme, layout.timeline, buffer);
        }
        self.draw_message(layout.message, buffer.area.height - 1, buffer);
        self.draw_last(&self.free_room(&layout, buffer.area), buffer)
    }

    /// The overlay, in free room if it can, and the last row.
    pub(crate) fn draw_last(&self, free: &[Rect], buffer: &mut Buffer) -> Option<Position> {
        if let Some(overlay) = self.overlay {
            overlay.draw(self.theme, free, buffer);
        }
        let cursor = match &self.footer {
            Footer::Hints(hints) => draw_hints(hints, buffer),
            Footer::Prompt(before, after) => draw_prompt(before, after, buffer),
        };
        self.theme.restrict(buffer);
        cursor
    }

    pub(crate) fn draw_title(&self, buffer: &mut Buffer) {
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

    fn draw_grids(&self, layout: &Layout, buffer: &mut Buffer) {
        let Screen { scene, theme, ids, cursor, .. } = *self;
        let camera = self.director.camera;
        let now = Grid {
            ids,
            cursor,
            ..Grid::new(&self.session.timeline, &scene.marks, camera, theme, layout.grid)
        };
        let shown = match (self.glide, &scene.before) {
            (Some(share), Some(before)) => Grid {
                timeline: &before.timeline,
                marks: &before.marks,
                camera: camera.carried(-before.rest),
                glide: Some((share, before.rest)),
                ..now
            },
            (share, _) => Grid { glide: share.map(|share| (share, scene.rest)), ..now },
        };
        grid::draw(&shown, buffer);
        self.draw_frame(layout, buffer);
        let Some(area) = layout.next else { return };
        let title = scene.next.as_ref().map_or("nothing comes next".into(), |next| {
            format!("next: after round {}", next.timeline.position())
        });
        theme.pane(&title).render(area.outer(Margin::new(1, 1)), buffer);
        if let Some(next) = &scene.next {
            let camera = camera.carried(scene.rest);
            grid::draw(
                &Grid { ids, ..Grid::new(&next.timeline, &next.marks, camera, theme, area) },
                buffer,
            );
        }
    }

    /// The border of the grid says how it is shown, where there is more, and what the marks mean.
    fn draw_frame(&self, layout: &Layout, buffer: &mut Buffer) {
        let (director, theme, area) = (self.director, self.theme, layout.grid);
        let (seen, whole) = (director.camera.visible(area.as_size()), self.scene.whole);
        let beyond = [
            seen.left > whole.left,
            seen.top < whole.top,
            seen.bottom > whole.bottom,
            seen.right < whole.right,
        ];
        let arrows = theme.pick("←↑↓→", "<^v>").chars().zip(beyond).filter(|&(_, more)| more);
        let more = format!(" more {} ", String::from_iter(arrows.map(|(arrow, _)| arrow)));
        let more =
            Line::raw(if beyond.contains(&true) { more } else { String::new() }).right_aligned();
        if !layout.has_borders {
            if director.camera.is_overview() {
                Line::raw(format!(" {}", director.camera.name())).render(area, buffer);
            }
            return more.render(Rect { height: 1, ..area }, buffer);
        }
        let held = director.held().map_or(String::new(), |id| format!(", {id} at rest"));
        let name = if layout.next.is_some() { "now".into() } else { director.camera.name() };
        let title = format!("{name}{held}{}", if director.follow { "" } else { ", not following" });
        let room = usize::from(area.width).saturating_sub(title.width() + 3);
        let key = side::key(&self.scene.marks.running, theme, room).right_aligned();
        let meanings = match self.session.timeline.position().is_half() {
            _ if director.camera.scale < FULL || self.session.timeline.fault().is_some() => "",
            true if director.camera.scale > FULL => theme.pick(
                " : released  → expands  ~→ takes over  →← contracts ",
                " : released  > expands  ~> takes over  * contracts ",
            ),
            true => theme.pick(
                " : released  → expands or takes  * contracts ",
                " : released  > expands or takes  * contracts ",
            ),
            false if self.scene.marks.has_arrivals() => " \" has moved  ' was carried ",
            false => "",
        };
        let short = meanings.replace(" over", "");
        let meanings = [meanings, &short, ""]
            .into_iter()
            .find(|text| text.width() + more.width() <= area.width.into());
        let block = theme
            .pane(&title)
            .title(key)
            .title_bottom(meanings.unwrap_or_default().to_owned())
            .title_bottom(more);
        block.render(area.outer(Margin::new(1, 1)), buffer);
    }

    /// The parts of the screen that lie beside, above and below the structure.
    fn free_room(&self, layout: &Layout, screen: Rect) -> Vec<Rect> {
        let (pane, whole, camera) = (layout.grid, self.scene.whole, self.director.camera);
        let corner =
            |column: i64, row: i64| camera.project((column as f64, row as f64), pane.as_size());
        let ((left, top), (right, bottom)) =
            (corner(whole.left, whole.top), corner(whole.right, whole.bottom));
        let x = |column: f64| pane.x + column.clamp(0.0, pane.width.into()) as u16;
        let y = |line: f64| pane.y + line.clamp(0.0, pane.height.into()) as u16;
        let (left, right, top, bottom) =
            (x(left - 3.0), x(right + 4.0), y(top - 1.0), y(bottom + 2.0));
        let last = screen.height - 1;
        let beside = [right, layout.side.map_or(right, |side| side.x)];
        let beside = beside.map(|x| Rect::new(x, 1, screen.width.saturating_sub(x), last - 1));
        let around = [
            Rect::new(0, bottom, screen.width, last.saturating_sub(bottom)),
            Rect::new(0, 1, screen.width, top.saturating_sub(1)),
            Rect::new(0, 1, left, last - 1),
        ];
        beside.into_iter().rev().chain(around).collect()
    }

    /// A long message grows upwards over the timeline rather than lose its end.
    pub(crate) fn draw_message(&self, least: u16, bottom: u16, buffer: &mut Buffer) {
        let area = buffer.area;
        let text = self.message.text.lines();
        let mut lines: Vec<String> =
            text.flat_map(|line| wrap(line, usize::from(area.width) - 2, 0)).collect();
        lines.truncate(usize::from(area.height / 3));
        let height = (lines.len() as u16).max(least);
        let place = Rect::new(0, bottom - height, area.width, height);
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
