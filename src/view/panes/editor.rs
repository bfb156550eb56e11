//! The screen of the edit mode: the coming round on the left, and what comes of it on the right.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position as Place, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Paragraph, Widget};

use super::footer::is_too_small;
use super::key;
use super::legend::Glyphs;
use super::screen::Screen;
use super::{border, grid, timeline};
use crate::debugger::describe;
use crate::model::Position;
use crate::plan::Timeline;
use crate::view::EditView;
use crate::view::camera::{EditLayout, Scale, Viewport};
use crate::view::scene::{Alarms, Scene};
use crate::view::theme::{ACCENT, STRONG};
use crate::view::wrap::wrap;

/// The keys and what they do, in three rows beside the six directions.
pub(crate) type Panel = [Vec<(String, &'static str)>; 3];

const COMPASS: [&str; 3] = ["  w e   ", " a   d  ", "  z x   "];

/// What to do, where there is no round yet to show.
const BEGINNING: [&str; 3] = [
    "Space adds or removes an amoebot.",
    "Point at one, and w e a d z x let it expand that way. Here you see where all would go.",
    "Enter carries the round out.",
];

impl Screen<'_> {
    /// Returns where the terminal's cursor belongs, if it is to be seen.
    pub fn draw_edit_view(
        &self,
        view: &EditView,
        panel: &Panel,
        buffer: &mut Buffer,
    ) -> Option<Place> {
        if is_too_small(buffer) {
            return None;
        }
        let (area, layout) = (buffer.area, EditLayout::new(buffer.area.as_size()));
        self.draw_title(buffer);
        self.draw_pointed(view, layout.grid, buffer);
        if let Some(pane) = layout.outcome {
            self.draw_outcome(view, pane, buffer);
        }
        timeline::draw(self.session, self.outline, self.theme, (layout.timeline, 0), buffer);
        // Under an overlay these keys do nothing.
        if self.overlay.is_none() {
            draw_keys(panel, layout.keys, buffer);
        }
        self.draw_message(layout.timeline.bottom(), layout.keys.y, buffer);
        let mut free = vec![Rect::new(
            0,
            layout.grid.bottom(),
            area.width,
            area.height - 1 - layout.grid.bottom(),
        )];
        free.extend(layout.outcome.map(|pane| pane.outer(Margin::new(1, 1))));
        self.draw_last(&free, buffer)
    }

    /// The glyphs that the edit mode has in a window of this size.
    pub fn edit_glyphs(&self, view: &EditView, window: Rect) -> Glyphs {
        let layout = EditLayout::new(window.as_size());
        let mut buffer = Buffer::empty(window.union(layout.timeline));
        let mut glyphs = self.draw_pointed(view, layout.grid, &mut buffer);
        if let Some(pane) = layout.outcome {
            glyphs.extend(self.draw_outcome(view, pane, &mut buffer));
        }
        glyphs
    }

    fn edit_scene<'a>(&self, timeline: &'a Timeline) -> Scene<'a> {
        let mut scene = Scene::new(timeline, &self.outline.palette);
        scene.ids = self.ids();
        if timeline.fault().is_some() {
            scene.name_the_failure();
        } else {
            // A plan that is being built has not missed its target yet.
            scene.alarms = Alarms::default();
        }
        scene
    }

    fn draw_pointed(&self, view: &EditView, pane: Rect, buffer: &mut Buffer) -> Glyphs {
        let (timeline, viewport) = (view.pointed(), view.camera.viewport);
        let viewport = viewport.resized(viewport.scale, pane);
        let mut scene = self.edit_scene(timeline);
        scene.cursor = Some(view.cursor);
        let glyphs = if view.is_on_an_empty_target() {
            grid::draw_empty(&scene, viewport, self.theme, buffer)
        } else {
            grid::draw(&scene, viewport, self.theme, buffer)
        };
        for &corner in &view.corners {
            let (column, line) = viewport.cell(corner);
            if (0..pane.width.into()).contains(&column) && (1..=pane.height.into()).contains(&line)
            {
                buffer.set_string(
                    pane.x + column as u16,
                    pane.y + line as u16 - 1,
                    "v",
                    STRONG.reversed(),
                );
            }
        }
        let what = match timeline.position().rounds_done() {
            _ if view.is_on_target => "the target".into(),
            0 if timeline.coming().is_none() => "the start".into(),
            done => format!("round {}", done + 1),
        };
        let title = format!("edit {what}{}", if view.is_painting { ", painting" } else { "" });
        let place = format!(" {} ", view.cursor);
        let mut block = self.theme.pane(&title).title_bottom(place);
        if scene.shown.is_some() {
            let room = usize::from(pane.width).saturating_sub(title.len() + 3);
            block = block.title(key::line(&scene, self.theme, room).right_aligned());
        }
        block.render(border::around(viewport), buffer);
        glyphs
    }

    fn draw_outcome(&self, view: &EditView, pane: Rect, buffer: &mut Buffer) -> Glyphs {
        let (pointed, theme) = (view.camera.viewport, self.theme);
        let mut whole = |timeline: &Timeline| {
            let region = timeline.structure().region();
            let scale = Scale::fitting(region, pane.as_size()).min(pointed.scale);
            grid::draw(&self.edit_scene(timeline), Viewport::on(region, scale, pane), theme, buffer)
        };
        let (title, glyphs) = if view.is_on_target {
            ("now".into(), whole(&view.now))
        } else if let Some(fault) = view.now.fault() {
            let mut lines = describe::evidence(&view.now);
            if !fault.releases.is_empty() {
                lines.push("m mends it".into());
            }
            draw_words(&lines, pane, buffer);
            (format!("{} fault", fault.kind()), Glyphs::new())
        } else if let Some(next) = &view.next {
            let viewport = pointed.resized(pointed.scale, pane).carried(view.now.rest());
            let scene = self.edit_scene(&view.now).outcome(next);
            ("where all would go".into(), grid::draw(&scene, viewport, theme, buffer))
        } else if let Some(target) = &view.target {
            ("the target".into(), whole(target))
        } else {
            let is_drawing = view.now.position() == Position::START;
            draw_words(if is_drawing { &BEGINNING[..] } else { &BEGINNING[1..] }, pane, buffer);
            ("a new round".into(), Glyphs::new())
        };
        theme.pane(&title).render(pane.outer(Margin::new(1, 1)), buffer);
        glyphs
    }
}

fn draw_words(sentences: &[impl AsRef<str>], pane: Rect, buffer: &mut Buffer) {
    let mut lines = Vec::new();
    for sentence in sentences {
        let wrapped = wrap(&format!(" {}", sentence.as_ref()), pane.width.into(), 3);
        lines.extend(wrapped.into_iter().map(Line::raw));
    }
    Paragraph::new(lines).render(pane, buffer);
}

fn draw_keys(panel: &Panel, area: Rect, buffer: &mut Buffer) {
    for ((compass, keys), y) in COMPASS.into_iter().zip(panel).zip(area.top()..area.bottom()) {
        let mut line = Line::from(Span::styled(compass, ACCENT.bold()));
        for (key, what) in keys {
            line.extend([
                Span::styled(key.clone(), ACCENT.bold()),
                Span::raw(format!(" {what}  ")),
            ]);
        }
        buffer.set_line(0, y, &line, area.width);
    }
}
