//! The screen of the edit mode: the coming round on the left, and what comes of it on the right.

use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position as Place, Rect, Size};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Paragraph, Widget};

use crate::debugger::{Session, Zoom, describe};
use crate::edit::Goal;
use crate::grid::{Node, Offset, Region};
use crate::model::{End, Id, Position, Slot, Structure};
use crate::plan::{Builder, Timeline};
use crate::view::Marks;
use crate::view::Screen;
use crate::view::camera::layout::SMALLEST;
use crate::view::camera::life;
use crate::view::camera::viewport::{CLOSE, COMPACT, Camera, FULL, SCALES, scale_for};
use crate::view::panes::footer::is_too_small;
use crate::view::panes::grid;
use crate::view::panes::grid::canvas::Grid;
use crate::view::panes::timeline;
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

pub(crate) struct EditView {
    pub cursor: Node,
    pub corners: Vec<Node>,
    pub is_painting: bool,
    pub is_on_target: bool,
    camera: Camera,
    /// Whether the user has chosen the scale.
    is_fixed: bool,
    /// In the middle of the coming round, as far as that gets.
    now: (Timeline, Marks),
    /// After it, and how far what is at rest is displaced by then.
    next: Option<(Timeline, Marks)>,
    rest: Offset,
    target: Option<(Timeline, Marks)>,
    /// The amoebot that the cursor stays with from round to round.
    followed: Option<Id>,
}

struct Panes {
    left: Rect,
    right: Option<Rect>,
    panel: u16,
}

impl Panes {
    fn new(size: Size) -> Panes {
        let (width, height) = (size.width.max(SMALLEST.width), size.height.max(SMALLEST.height));
        let panel = if height < 20 { 0 } else { 3 };
        let pane = |x, width| Rect::new(x, 1, width, height - 6 - panel).inner(Margin::new(1, 1));
        let half = (width >= 64).then_some(width / 2);
        Panes {
            left: pane(0, half.unwrap_or(width)),
            right: half.map(|half| pane(width - half, half)),
            panel,
        }
    }
}

impl EditView {
    pub fn new(timeline: &Timeline, cursor: Node) -> EditView {
        EditView {
            cursor,
            corners: Vec::new(),
            is_painting: false,
            is_on_target: false,
            camera: Camera::on(Region::at(cursor), CLOSE),
            is_fixed: false,
            now: (timeline.clone(), Marks::default()),
            next: None,
            rest: Offset::ZERO,
            target: None,
            followed: None,
        }
    }

    /// The structure under the cursor. A target that is not drawn yet has the start for a backdrop.
    pub fn shown(&self) -> &Structure {
        self.left_pane().0.structure()
    }

    pub fn slot_at_cursor(&self) -> Option<Slot> {
        if self.is_on_an_empty_target() { None } else { self.shown().slot_at(self.cursor) }
    }

    /// An empty target has no state, so the current one stands in for it.
    fn left_pane(&self) -> &(Timeline, Marks) {
        match &self.target {
            Some(target) if self.is_on_target => target,
            _ => &self.now,
        }
    }

    fn is_on_an_empty_target(&self) -> bool {
        self.is_on_target && self.target.is_none()
    }

    /// Says whether any was in use.
    pub fn put_tools_down(&mut self) -> bool {
        let has_corners = !std::mem::take(&mut self.corners).is_empty();
        has_corners | std::mem::take(&mut self.is_painting)
    }

    pub fn refresh(&mut self, session: &Session, goal: &Goal, size: Size) {
        let (before, done) =
            (self.now.0.position().rounds_done(), session.timeline.position().rounds_done());
        let now = session.timeline.at(Position::after(done).plus(1));
        let rest = life::rest(&now, None);
        if before != done && !self.is_on_target {
            let way = if before + 1 == done {
                self.rest
            } else if done + 1 == before {
                -rest
            } else {
                Offset::ZERO
            };
            let body = self.followed.and_then(|id| now.structure().get(id));
            self.cursor = body.map_or(self.cursor + way, |body| body.end(End::Head));
            self.camera = self.camera.carried(way);
            self.corners.clear();
        }
        self.next = (done < now.run().rounds()).then(|| {
            let (next, mut marks) = (now.at(Position::after(done + 1)), Marks::default());
            marks.note_arrivals(&next, Some(&now), None);
            (next, marks)
        });
        self.target = if let Goal::Drawn(drawing) = goal {
            let run = Builder::new((*drawing.structure).clone()).finish(None);
            Some((Timeline::new(Arc::new(run), Position::START), Marks::default()))
        } else {
            None
        };
        let mut marks = Marks::new(&now, None, None);
        if now.fault().is_none() {
            // A plan that is being built has not missed its target yet.
            marks.forget_evidence();
        }
        (self.now, self.rest) = ((now, marks), rest);
        self.point_at(self.cursor, size);
    }

    /// The view moves only if it must.
    pub fn point_at(&mut self, node: Node, size: Size) {
        self.cursor = node;
        self.followed = self.now.0.structure().id_at(node);
        let (pane, near) = (Panes::new(size).left.as_size(), Region::at(node).grown(1, 0));
        let after = self.next.as_ref().filter(|_| !self.is_on_target);
        let after = after.map_or(near, |(next, _)| next.structure().region().shifted(-self.rest));
        let whole = self.shown().region().joined(after).joined(near);
        let fitting = scale_for(whole, pane);
        let scale = if self.is_fixed {
            self.camera.scale
        } else {
            fitting.clamp(FULL, self.camera.scale.max(FULL))
        };
        let wanted = if fitting >= scale { whole } else { near };
        if scale != self.camera.scale || !self.camera.holds(wanted, pane) {
            self.camera = Camera::on(wanted, scale);
        }
    }

    pub fn zoom(&mut self, zoom: Zoom) {
        let old = self.camera.scale;
        let scale = match zoom {
            Zoom::In => SCALES.into_iter().rfind(|&scale| scale > old).unwrap_or(old),
            Zoom::Out => SCALES.into_iter().find(|&scale| scale < old).unwrap_or(old),
            Zoom::Close | Zoom::Auto | Zoom::Fit => CLOSE,
            Zoom::Full => FULL,
            Zoom::Compact | Zoom::Overview => COMPACT,
        };
        self.is_fixed = !matches!(zoom, Zoom::Auto | Zoom::Fit);
        self.camera = Camera::on(Region::at(self.cursor), scale);
    }

    pub fn node_at(&self, column: u16, line: u16, size: Size) -> Option<Node> {
        let pane = Panes::new(size).left;
        pane.contains(Place::new(column, line)).then(|| self.camera.node_at(column, line, pane))
    }
}

impl Screen<'_> {
    /// Returns where the terminal's cursor belongs, if it is to be seen.
    pub fn draw_edit_view(
        &self,
        edit_view: &EditView,
        panel: &Panel,
        buffer: &mut Buffer,
    ) -> Option<Place> {
        if is_too_small(buffer) {
            return None;
        }
        let (area, panes) = (buffer.area, Panes::new(buffer.area.as_size()));
        self.draw_title(buffer);
        self.draw_pointed(edit_view, panes.left, buffer);
        panes.right.into_iter().for_each(|pane| self.draw_outcome(edit_view, pane, buffer));
        if self.session.timeline.run().rounds_begun() > 0 {
            let row = Rect::new(0, panes.left.bottom() + 1, area.width, 1);
            timeline::draw(self.session, &[], self.theme, row, buffer);
        }
        let top = area.height - 1 - panes.panel;
        // Under an overlay these keys do nothing.
        for (row, y) in (0..3).zip(top..area.height - 1).filter(|_| self.overlay.is_none()) {
            let keys = panel[row].iter().flat_map(|(key, what)| {
                [Span::styled(key.clone(), ACCENT.bold()), Span::raw(format!(" {what}  "))]
            });
            let line: Line =
                [Span::styled(COMPASS[row], ACCENT.bold())].into_iter().chain(keys).collect();
            buffer.set_line(0, y, &line, area.width);
        }
        self.draw_message(3, top, buffer);
        let beside = panes.right.map(|pane| pane.outer(Margin::new(1, 1)));
        let below =
            Rect::new(0, panes.left.bottom(), area.width, area.height - 1 - panes.left.bottom());
        self.draw_last(&[below].into_iter().chain(beside).collect::<Vec<_>>(), buffer)
    }

    fn draw_pointed(&self, edit_view: &EditView, pane: Rect, buffer: &mut Buffer) {
        let (timeline, marks) = edit_view.left_pane();
        let shown = Grid::new(timeline, marks, edit_view.camera, self.theme, pane);
        let shown = Grid { cursor: Some(edit_view.cursor), ids: self.ids, ..shown };
        if edit_view.is_on_an_empty_target() {
            grid::draw_empty(&shown, buffer);
        } else {
            grid::draw(&shown, buffer);
        }
        for (column, line) in edit_view.corners.iter().map(|&node| shown.cell(node)) {
            shown.put(buffer, (column, line - 1), 'v', STRONG.reversed());
        }
        let what = match timeline.position().rounds_done() {
            _ if edit_view.is_on_target => "the target".into(),
            0 if timeline.coming().is_none() => "the start".into(),
            done => format!("round {}", done + 1),
        };
        let title = format!("edit {what}{}", if edit_view.is_painting { ", painting" } else { "" });
        let place = format!(" {} ", edit_view.cursor);
        self.theme.pane(&title).title_bottom(place).render(pane.outer(Margin::new(1, 1)), buffer);
    }

    fn draw_outcome(&self, edit_view: &EditView, pane: Rect, buffer: &mut Buffer) {
        let fitted = |(timeline, marks): &(Timeline, Marks), buffer: &mut Buffer| {
            let region = timeline.structure().region();
            let camera =
                Camera::on(region, scale_for(region, pane.as_size()).min(edit_view.camera.scale));
            grid::draw(&Grid::new(timeline, marks, camera, self.theme, pane), buffer);
        };
        let words = |lines: Vec<String>, buffer: &mut Buffer| {
            let wrapped =
                lines.iter().flat_map(|line| wrap(&format!(" {line}"), pane.width.into(), 3));
            Paragraph::new(wrapped.map(Line::raw).collect::<Vec<_>>()).render(pane, buffer);
        };
        let title = match (edit_view.now.0.fault(), &edit_view.next, &edit_view.target) {
            _ if edit_view.is_on_target => {
                fitted(&edit_view.now, buffer);
                "now".into()
            }
            (Some(fault), ..) => {
                let cure = (!fault.releases.is_empty()).then(|| "m mends it".to_owned());
                words(
                    describe::evidence(&edit_view.now.0).into_iter().chain(cure).collect(),
                    buffer,
                );
                format!("{} fault", fault.kind())
            }
            (_, Some((timeline, marks)), _) => {
                let next = Grid::new(
                    timeline,
                    marks,
                    edit_view.camera.carried(edit_view.rest),
                    self.theme,
                    pane,
                );
                grid::draw(&Grid { ids: self.ids, ..next }, buffer);
                "where all would go".into()
            }
            (.., Some(target)) => {
                fitted(target, buffer);
                "the target".into()
            }
            _ => {
                let is_drawing = edit_view.now.0.position() == Position::START;
                words(
                    BEGINNING[usize::from(!is_drawing)..].iter().map(|&line| line.into()).collect(),
                    buffer,
                );
                "a new round".to_owned()
            }
        };
        self.theme.pane(&title).render(pane.outer(Margin::new(1, 1)), buffer);
    }
}
