//! Two states side by side, through the same window, with what differs marked.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Paragraph, Widget};

use super::border::Border;
use super::footer::{draw_hints, is_too_small};
use super::grid;
use crate::grid::{Node, Offset, Region};
use crate::model::{Id, Position};
use crate::plan::Timeline;
use crate::view::camera::{Scale, Viewport};
use crate::view::scene::{Alarms, Ids, Palette, Scene};
use crate::view::theme::{ACCENT, STRONG, Theme};
use crate::view::wrap::clip;

/// The lines under the panes, for the words.
const WORDS: u16 = 4;

pub(crate) struct Compared<'a> {
    pub heading: String,
    /// Or the text to show in its place.
    pub state: Result<&'a Timeline, &'a str>,
    /// From its coordinates to those that both sides share.
    pub shift: Offset,
    /// The nodes and bonds that differ from the other side.
    pub nodes: &'a [Node],
    pub bonds: &'a [[Node; 2]],
    /// Those that the words name. None if its ids are made up.
    pub named: Option<&'a [Id]>,
}

pub(crate) struct Comparison<'a> {
    pub title: &'a str,
    pub at: Position,
    pub sides: [Compared<'a>; 2],
    /// Around both states, and where to look if that is too large.
    pub whole: Region,
    pub place: Node,
    /// By quarters of a pane, to the right and up.
    pub pan: (i32, i32),
    pub words: &'a [String],
    pub hints: &'a [(&'a str, &'a str)],
    pub theme: Theme,
}

impl Comparison<'_> {
    pub fn draw(&self, buffer: &mut Buffer) {
        if is_too_small(buffer) {
            return;
        }
        let (area, width) = (buffer.area, usize::from(buffer.area.width));
        buffer.set_string(1, 0, clip(self.title, width - 14), STRONG);
        let position = Line::from(Span::styled(format!("at {} ", self.at), ACCENT)).right_aligned();
        position.render(Rect { height: 1, ..area }, buffer);
        let frames =
            [0, area.width / 2].map(|x| Rect::new(x, 1, area.width / 2, area.height - 2 - WORDS));
        for (side, frame) in self.sides.iter().zip(frames) {
            let viewport = self.viewport(frame.inner(Margin::new(1, 1))).carried(-side.shift);
            self.draw_side(side, viewport, buffer);
        }
        for (text, y) in self.words.iter().zip(frames[0].bottom()..area.height - 1) {
            buffer.set_string(1, y, clip(text, width - 2), Style::new());
        }
        draw_hints(self.hints, buffer);
        self.theme.restrict(buffer);
    }

    /// In the coordinates that both sides share.
    fn viewport(&self, area: Rect) -> Viewport {
        let mut scale = Scale::fitting(self.whole, area.as_size()).max(Scale::FULL);
        // Close up, an amoebot is drawn as its id.
        if self.sides.iter().any(|side| side.named.is_none()) {
            scale = Scale::FULL;
        }
        let on_the_place = Viewport::on(Region::at(self.place), scale, area);
        on_the_place.filled_with(self.whole).panned(self.pan.0, self.pan.1)
    }

    fn draw_side(&self, side: &Compared, viewport: Viewport, buffer: &mut Buffer) {
        let (area, theme) = (viewport.area, self.theme);
        let title = clip(&side.heading, usize::from(area.width) - 2);
        let state = match side.state {
            Ok(state) => state,
            Err(text) => {
                let lines: Vec<Line> =
                    text.lines().map(|line| Line::raw(clip(line, area.width.into()))).collect();
                let frame = area.outer(Margin::new(1, 1));
                return Paragraph::new(lines).block(theme.pane(&title)).render(frame, buffer);
            }
        };
        let mut scene = Scene::new(state, &Palette::new(state.spans()));
        scene.alarms = Alarms::of_differences(side.nodes, side.bonds);
        match side.named {
            Some(named) => scene.named.extend(named),
            None => scene.ids = Ids::None,
        }
        let glyphs = grid::draw(&scene, viewport, theme, buffer);
        let whole = state.structure().region();
        Border { title: &title, viewport, whole, scene: &scene, glyphs: &glyphs, theme }
            .draw(buffer);
    }
}
