//! The debugger's screen: it asks the camera and the scene, and gives each pane its place.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::widgets::{Clear, Widget};

use super::border::{self, Border};
use super::footer::{Footer, is_too_small};
use super::grid::{self, Motion};
use super::legend::{Glyph, Glyphs};
use super::message::Message;
use super::overlay::Overlay;
use super::side::Side;
use super::{timeline, title, words};
use crate::debugger::{Focus, Session};
use crate::grid::{Node, Region};
use crate::model;
use crate::text::count;
use crate::view::camera::{Camera, Choices, Shape, Viewport};
use crate::view::scene::{Ids, Outline, Scene};
use crate::view::theme::Theme;
use crate::view::wrap::clip;

/// All that one frame shows.
pub(crate) struct Screen<'a> {
    pub title: &'a str,
    pub session: &'a Session,
    pub outline: &'a Outline,
    pub choices: &'a Choices,
    pub focus: &'a Focus,
    pub camera: &'a Camera,
    /// How much is made of the moves that led here, or that come next, if they are under way.
    pub glide: Option<f64>,
    pub theme: Theme,
    pub cursor: Option<Node>,
    /// What goes on by itself, like planning.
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
        let Screen { session, outline, focus, has_plan, theme, .. } = *self;
        let (layout, words) = (&self.camera.layout, words::about_the_spans(session));
        let scene = self.scene(&words);
        self.draw_title(buffer);
        let glyphs = self.draw_grids(&scene, buffer);
        let side = Side {
            session,
            outline,
            scene: &scene,
            focus,
            words: &words,
            glyphs: &glyphs,
            has_plan,
            theme,
        };
        match (layout.side, layout.strip) {
            (Some(area), _) => side.draw(area, buffer),
            (_, Some(area)) if has_plan => side.draw_strip(area, buffer),
            _ => {}
        }
        timeline::draw(session, outline, theme, (layout.timeline, layout.chart_lines), buffer);
        self.draw_message(layout.timeline.bottom(), buffer.area.height - 1, buffer);
        self.draw_last(&self.free_room(buffer.area), buffer)
    }

    /// The glyphs that the grid has in a window of this size.
    pub fn glyphs(&self, window: Rect) -> Glyphs {
        let scene = self.scene(&words::about_the_spans(self.session));
        let mut buffer = Buffer::empty(window.union(self.camera.layout.timeline));
        self.draw_grids(&scene, &mut buffer)
    }

    fn scene(&self, words: &[words::Words]) -> Scene<'_> {
        let mut scene = Scene::of_session(self.session, &self.outline.palette);
        (scene.ids, scene.cursor) = (self.ids(), self.cursor);
        scene.name_those_in(&self.message.text);
        for [_, here] in words.iter().filter_map(|words| words.versions.first()) {
            scene.name_those_in(here);
        }
        scene
    }

    pub(super) fn ids(&self) -> Ids {
        if self.choices.shows_ids { Ids::All } else { Ids::Named }
    }

    pub(super) fn draw_title(&self, buffer: &mut Buffer) {
        title::draw(
            self.title,
            &self.session.timeline,
            self.activity.as_deref(),
            self.theme,
            buffer,
        );
    }

    pub(super) fn draw_message(&self, top: u16, bottom: u16, buffer: &mut Buffer) {
        self.message.draw(Rect::new(0, top, buffer.area.width, bottom - top), buffer);
    }

    /// The overlay, in free room if it can, and the last row.
    pub(super) fn draw_last(&self, free: &[Rect], buffer: &mut Buffer) -> Option<Position> {
        if let Some(overlay) = self.overlay {
            overlay.draw(self.theme, free, buffer);
        }
        let cursor = self.footer.draw(buffer);
        self.theme.restrict(buffer);
        cursor
    }

    /// Returns the glyphs in all of them.
    fn draw_grids(&self, scene: &Scene, buffer: &mut Buffer) -> Glyphs {
        let (camera, theme, whole) = (self.camera, self.theme, scene.timeline.structure().region());
        let mut glyphs = grid::draw(scene, camera.main, theme, buffer);
        if let Some(share) = self.glide {
            self.draw_glide(scene, share, buffer);
        }
        let mut small_glyphs = Glyphs::new();
        if let Some(small) = camera.small {
            small_glyphs = grid::draw(scene, small, theme, buffer);
            let (close_up, map) =
                if camera.is_swapped { (small, camera.main) } else { (camera.main, small) };
            if !close_up.visible().contains(whole) && !map.scale.has_bonds() {
                small_glyphs.extend(grid::draw_close_up_frame(
                    scene,
                    close_up.visible(),
                    map,
                    theme,
                    buffer,
                ));
            }
            theme
                .pane(&self.small_title(small, &small_glyphs))
                .render(border::around(small), buffer);
        }
        let border = Border {
            title: &self.grid_title(whole),
            viewport: camera.main,
            whole,
            scene,
            glyphs: &glyphs,
            theme,
        };
        if camera.layout.has_borders() {
            border.draw(buffer);
        } else {
            border.draw_corners(buffer);
        }
        glyphs.extend(small_glyphs);
        if let Some(area) = camera.layout.next {
            glyphs.extend(self.draw_next(scene, area, buffer));
        }
        glyphs
    }

    fn grid_title(&self, whole: Region) -> String {
        let mut title = match self.camera.layout.shape {
            Shape::Split => "now".into(),
            _ => border::name_of(self.camera.main, whole),
        };
        if let Some(id) = self.choices.held {
            title += &format!(", {id} at rest");
        }
        if !self.choices.is_following() {
            title += ", not following";
        }
        title
    }

    /// A map says its scale, and what its blocks stand for.
    fn small_title(&self, small: Viewport, glyphs: &Glyphs) -> String {
        if small.scale.has_bonds() {
            return "close-up".into();
        }
        let mut title = format!("map{}", border::ratio(small.scale));
        let movers = self.session.timeline.movers().count();
        if movers > 0 {
            let blocks =
                if glyphs.contains(&Glyph::PorousMover) { ("█▒", "#%") } else { ("█", "#") };
            title +=
                &format!(", {} {}", self.theme.pick(blocks.0, blocks.1), count(movers, "mover"));
        }
        clip(&title, usize::from(small.area.width) - 2)
    }

    /// Covers the grid with the moves under way.
    fn draw_glide(&self, scene: &Scene, share: f64, buffer: &mut Buffer) {
        let (here, main) = (&self.session.timeline, self.camera.main);
        let is_forwards = !here.position().is_half();
        let other =
            here.at(if is_forwards { here.position().minus(1) } else { here.position().plus(1) });
        let (before, after) = if is_forwards { (&other, here) } else { (here, &other) };
        let rest = self.choices.drift_between(before, after);
        let mut gliding =
            if is_forwards { Scene::new(before, &self.outline.palette) } else { scene.clone() };
        (gliding.ids, gliding.selection.amoebot) = (scene.ids, scene.selection.amoebot);
        let viewport = if is_forwards { main.carried(-rest) } else { main };
        Clear.render(main.area, buffer);
        grid::draw_gliding(&gliding, Motion { share, rest }, viewport, self.theme, buffer);
    }

    fn draw_next(&self, scene: &Scene, area: Rect, buffer: &mut Buffer) -> Glyphs {
        let (here, main) = (&self.session.timeline, self.camera.main);
        let viewport = main.resized(main.scale, area);
        if here.is_at_end() {
            self.theme.pane("nothing comes next").render(border::around(viewport), buffer);
            return Glyphs::new();
        }
        let next = here.at(model::Position::after(here.position().coming_round()));
        let title = format!("next: after round {}", next.position());
        self.theme.pane(&title).render(border::around(viewport), buffer);
        let viewport = viewport.carried(self.choices.drift_between(here, &next));
        grid::draw(&scene.outcome(&next), viewport, self.theme, buffer)
    }

    /// The parts of the screen that lie beside, above and below the structure.
    fn free_room(&self, screen: Rect) -> Vec<Rect> {
        let (main, last) = (self.camera.main, screen.height - 1);
        let [(left, top), (right, bottom)] =
            main.corners(self.session.timeline.structure().region());
        let x = |column: i64| main.area.x + column.clamp(0, main.area.width.into()) as u16;
        let y = |line: i64| main.area.y + line.clamp(0, main.area.height.into()) as u16;
        let (left, right, top, bottom) = (x(left - 3), x(right + 4), y(top - 1), y(bottom + 2));
        let all_from = |x: u16| Rect::new(x, 1, screen.width.saturating_sub(x), last - 1);
        vec![
            all_from(self.camera.layout.side.map_or(right, |side| side.x)),
            all_from(right),
            Rect::new(0, bottom, screen.width, last.saturating_sub(bottom)),
            Rect::new(0, 1, screen.width, top.saturating_sub(1)),
            Rect::new(0, 1, left, last - 1),
        ]
    }
}
