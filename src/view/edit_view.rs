//! What the edit mode shows and points at.

use std::sync::Arc;

use ratatui::layout::{Position as Place, Size};

use super::camera::{EditCamera, EditLayout};
use crate::debugger::{Session, Zoom};
use crate::edit::Goal;
use crate::grid::Node;
use crate::model::{End, Id, Position, Slot, Structure};
use crate::plan::{Builder, Timeline};

pub(crate) struct EditView {
    pub cursor: Node,
    pub corners: Vec<Node>,
    pub is_painting: bool,
    pub is_on_target: bool,
    pub(super) camera: EditCamera,
    /// In the middle of the coming round, as far as that gets.
    pub(super) now: Timeline,
    /// After that round, if it is sound.
    pub(super) next: Option<Timeline>,
    pub(super) target: Option<Timeline>,
    /// The amoebot that the cursor stays with from round to round.
    followed: Option<Id>,
}

impl EditView {
    pub fn new(timeline: &Timeline, cursor: Node) -> EditView {
        EditView {
            cursor,
            corners: Vec::new(),
            is_painting: false,
            is_on_target: false,
            camera: EditCamera::new(cursor),
            now: timeline.clone(),
            next: None,
            target: None,
            followed: None,
        }
    }

    /// The structure under the cursor. A target that is not drawn yet has the start for a backdrop.
    pub fn shown(&self) -> &Structure {
        self.pointed().structure()
    }

    pub fn slot_at_cursor(&self) -> Option<Slot> {
        if self.is_on_an_empty_target() { None } else { self.shown().slot_at(self.cursor) }
    }

    /// An empty target has no state, so the current one stands in for it.
    pub(super) fn pointed(&self) -> &Timeline {
        match &self.target {
            Some(target) if self.is_on_target => target,
            _ => &self.now,
        }
    }

    pub(super) fn is_on_an_empty_target(&self) -> bool {
        self.is_on_target && self.target.is_none()
    }

    /// Says whether any was in use.
    pub fn put_tools_down(&mut self) -> bool {
        let was_in_use = !self.corners.is_empty() || self.is_painting;
        self.corners.clear();
        self.is_painting = false;
        was_in_use
    }

    pub fn refresh(&mut self, session: &Session, goal: &Goal, size: Size) {
        let done = session.timeline.position().rounds_done();
        let now = session.timeline.at(Position::after(done).plus(1));
        if self.now.position().rounds_done() != done && !self.is_on_target {
            let way = now.extent().drift - self.now.extent().drift;
            let body = self.followed.and_then(|id| now.structure().get(id));
            self.cursor = body.map_or(self.cursor + way, |body| body.end(End::Head));
            self.camera.carry(way);
            self.corners.clear();
        }
        self.next = (done < now.run().rounds()).then(|| now.at(Position::after(done + 1)));
        self.now = now;
        self.target = None;
        if let Goal::Drawn(drawing) = goal {
            let run = Builder::new((*drawing.structure).clone()).finish(None);
            self.target = Some(Timeline::new(Arc::new(run), Position::START));
        }
        self.point_at(self.cursor, size);
    }

    pub fn point_at(&mut self, node: Node, size: Size) {
        self.cursor = node;
        self.followed = self.now.structure().id_at(node);
        let mut drawing = self.shown().region();
        if let (Some(next), false) = (&self.next, self.is_on_target) {
            drawing = drawing.joined(next.structure().region().shifted(-self.now.rest()));
        }
        self.camera.show(drawing, node, EditLayout::new(size).grid);
    }

    pub fn zoom(&mut self, zoom: Zoom) {
        self.camera.zoom(zoom, self.cursor);
    }

    pub fn node_at(&self, column: u16, line: u16) -> Option<Node> {
        let viewport = self.camera.viewport;
        viewport.area.contains(Place::new(column, line)).then(|| viewport.node_at(column, line))
    }
}
