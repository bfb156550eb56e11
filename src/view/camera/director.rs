//! Chooses the layout, the zoom and the place of the view, and holds them still while it can.

use ratatui::layout::{Rect, Size};

use crate::debugger::failure_nodes;
use crate::debugger::{Session, Stop, Subject, Zoom};
use crate::grid::{Node, Offset, Region};
use crate::model::{Id, Position};
use crate::plan::Timeline;
use crate::view::camera::layout::{Layout, Shape};
use crate::view::camera::life::{self, Life, Site};
use crate::view::camera::viewport::{CLOSE, COMPACT, Camera, FULL, SCALES, scale_for};

pub(crate) struct Director {
    pub camera: Camera,
    pub(crate) shape: Shape,
    pub follow: bool,
    /// Whether the side panes are shown, if the user has said.
    panes: Option<bool>,
    /// The amoebot that the user keeps at rest.
    held: Option<Id>,
    /// Whether the user has chosen the scale.
    is_fixed: bool,
    /// Whether the latest stop was at some part, where the whole would be too small to show it.
    is_on_a_part: bool,
    life: Option<Life>,
    /// The rounds done when it last looked, and the displacement of what is at rest in the next.
    seen: (usize, Offset),
}

impl Director {
    pub fn new(session: &Session, size: Size) -> Director {
        let mut director = Director {
            camera: Camera::on(session.timeline.structure().region(), FULL),
            shape: Shape::Usual,
            follow: true,
            panes: None,
            held: None,
            is_fixed: false,
            is_on_a_part: false,
            life: None,
            seen: (0, Offset::ZERO),
        };
        director.track(session, Stop::Jump, size);
        director
    }

    /// Where the grid is drawn.
    pub fn pane(&self, size: Size) -> Rect {
        Layout::new(size, self.shape).grid
    }

    /// Forgets what it knows of a run that has been replaced, or whose part at rest is another.
    pub fn restart(&mut self, timeline: &Timeline, held: Option<Id>) {
        self.held = held.filter(|&id| timeline.structure().get(id).is_some());
        self.life = None;
        self.seen = (timeline.position().rounds_done(), life::rest(timeline, self.held));
    }

    /// The displacement of what is at rest, in the coming round.
    pub(crate) fn rest(&self) -> Offset {
        self.seen.1
    }

    /// Takes effect at the next restart.
    pub fn hold(&mut self, held: Option<Id>) {
        self.held = held;
    }

    pub fn held(&self) -> Option<Id> {
        self.held
    }

    pub fn shows_panes(&self) -> bool {
        self.shape != Shape::Folded
    }

    pub fn set_panes(&mut self, panes: Option<bool>) {
        (self.panes, self.shape) =
            (panes, if panes == Some(false) { Shape::Folded } else { Shape::Usual });
    }

    pub fn pan(&mut self, right: i32, up: i32, size: Size) {
        self.camera = self.camera.panned(right, up, self.pane(size).as_size());
        self.follow = false;
    }

    pub fn zoom(&mut self, zoom: Zoom, session: &Session, size: Size) {
        let (whole, old) = (session.timeline.structure().region(), self.camera.scale);
        if zoom == Zoom::Auto {
            (self.is_fixed, self.follow) = (false, true);
            return self.track(session, Stop::Jump, size);
        }
        if zoom == Zoom::Fit || self.shape == Shape::Split {
            self.shape = self.best_shape(whole, &session.timeline, size, false).0;
        }
        let fitting = scale_for(whole, self.pane(size).as_size());
        let closer = SCALES.into_iter().rfind(|&scale| scale > old).unwrap_or(old);
        let scale = match zoom {
            Zoom::In => closer.min(2.0 * old),
            Zoom::Out => {
                SCALES.into_iter().find(|&scale| scale < old).unwrap_or(old / 2.0).max(1e-7)
            }
            Zoom::Close => fitting.max(4.0),
            Zoom::Full => FULL,
            Zoom::Compact => COMPACT,
            Zoom::Overview if fitting >= COMPACT => COMPACT / 2.0,
            Zoom::Overview | Zoom::Fit | Zoom::Auto => fitting,
        };
        self.is_fixed = true;
        self.camera =
            if scale <= fitting { Camera::on(whole, scale) } else { self.camera.zoomed(scale) };
        if self.follow && zoom != Zoom::Fit {
            self.track(session, Stop::Step, size);
        }
    }

    /// Comes closer if ids of this many digits need it.
    pub fn make_room_for(&mut self, digits: usize, session: &Session, size: Size) {
        // Where the view must come closer anyway, it makes room for the brackets too.
        let width = if digits > 3 { (digits + 2).min(11) } else { digits };
        let needed = SCALES.into_iter().rfind(|&scale| scale >= FULL && 2.0 * scale > width as f64);
        if let Some(scale) = needed.filter(|&scale| scale > self.camera.scale) {
            (self.camera, self.is_fixed) = (self.camera.zoomed(scale), true);
            self.track(session, Stop::Step, size);
        }
    }

    /// Brings what a stop is about into view. A plain step does so only while following.
    pub fn track(&mut self, session: &Session, stop: Stop, size: Size) {
        let timeline = &session.timeline;
        self.go_along(timeline);
        let is_at_fault = session.selected_span() == timeline.fault().and_then(|fault| fault.span);
        let failure = failure_nodes(timeline).filter(|_| is_at_fault);
        let of_amoebot = |id: Id| timeline.structure().body(id).nodes().collect();
        let place: Option<Vec<Node>> = match stop {
            Stop::Watch(Subject::Amoebot(id)) => Some(of_amoebot(id)),
            Stop::Watch(Subject::Node(node)) => Some(vec![node]),
            _ => failure,
        };
        let is_a_stop = place.is_some() || matches!(stop, Stop::Span(_));
        if !is_a_stop && !self.follow {
            return;
        }
        self.is_on_a_part =
            is_a_stop || self.is_on_a_part && stop == Stop::Step && !timeline.is_at_end();

        // A rule or primitive is framed as one, whichever of its parts is selected.
        let (stack, spans) = (session.stack(), timeline.spans());
        let listed = stack.iter().copied().find(|&span| spans.listed(span).is_some());
        let span =
            listed.or(session.selected_span()).filter(|_| !timeline.is_at_end() || is_a_stop);
        let is_new =
            !self.life.as_ref().is_some_and(|life| life.span == span && life.covers(timeline));
        if is_new {
            self.life = Some(Life::of(timeline, span, self.held));
        }
        let now = timeline.structure().region();
        let (whole, action) = match &self.life {
            Some(life) if !timeline.is_at_end() || is_a_stop => life.regions(timeline.position()),
            _ => (now, now),
        };
        let site = match place.or_else(|| session.amoebot.map(of_amoebot)) {
            Some(nodes) => Site::of(nodes),
            None => Site::of(life::action(timeline, session.selected_span())),
        };
        let (part, first) = site.map_or((action, action), |site| (site.all, site.first));
        let (whole, now) = (whole.joined(part), now.joined(part));
        let is_fresh = stop != Stop::Step;
        if self.is_fixed {
            return self.pan_to(&[whole, now, action.joined(part), part, first], size);
        }
        let sizes_up = |region: Region| self.best_shape(region, timeline, size, false).1;
        let parts = [action.joined(part), part, first];
        let wanted = match () {
            () if sizes_up(whole) >= FULL => whole,
            () if sizes_up(now) >= FULL => now,
            () if !self.is_on_a_part && sizes_up(whole) < COMPACT && sizes_up(now) >= COMPACT => {
                now
            }
            () if !self.is_on_a_part => whole,
            // A fault is always shown with its bonds, and a span that is too large as a whole.
            () => {
                let enough = if timeline.fault().is_some() { &parts[..] } else { &parts[..2] };
                enough.iter().copied().find(|&part| sizes_up(part) >= FULL).unwrap_or(part)
            }
        };
        // What lies around a part is kept in view too.
        let is_a_part = !wanted.contains(now);
        let (shape, scale) = self.best_shape(wanted, timeline, size, !is_a_part);
        let scale = if is_a_part {
            scale.min(4.0).min(sizes_up(wanted.grown(4, 1)).max(FULL))
        } else {
            scale
        };
        let is_much_better = is_new
            && (scale >= 2.0 * self.camera.scale
                || scale >= FULL
                    && self.shape != shape
                    && shape == Shape::Usual
                    && self.shape != Shape::Split);
        let is_kept = self.camera.holds(wanted, self.pane(size).as_size())
            && self.shapes(timeline, size, true).contains(&self.shape);
        if is_fresh || !is_kept || is_much_better && !timeline.is_at_end() {
            (self.shape, self.camera) = (shape, Camera::on(wanted, scale));
        }
    }

    /// Moves the view with what is at rest, from where it last looked.
    fn go_along(&mut self, timeline: &Timeline) {
        let ((before, ahead), now) = (self.seen, timeline.position().rounds_done());
        let rest = life::rest(timeline, self.held);
        let way = match before.abs_diff(now) {
            0 => Offset::ZERO,
            1 if before < now => ahead,
            1 => -rest,
            rounds if life::is_affordable(timeline, rounds) => {
                let mut replay = timeline.clone();
                let way = (before.min(now)..before.max(now)).fold(Offset::ZERO, |way, done| {
                    replay.seek(Position::after(done));
                    way + life::rest(&replay, self.held)
                });
                if before < now { way } else { -way }
            }
            _ => Offset::ZERO,
        };
        (self.camera, self.seen) = (self.camera.carried(way), (now, rest));
    }

    /// The layouts that may be used, the one with the most beside the grid first.
    fn shapes(&self, timeline: &Timeline, size: Size, may_split: bool) -> Vec<Shape> {
        // The long sentence of a fault needs the lines under the panes.
        let is_tight = size.width < 110 && self.panes.is_none() && !timeline.run().has_failed();
        let has_next = may_split
            && size.width >= 120
            && life::is_affordable(timeline, 1)
            && timeline.run().rounds() > 0;
        let shapes = [
            (Shape::Split, has_next && self.panes != Some(false) && timeline.fault().is_none()),
            (Shape::Usual, self.panes != Some(false)),
            (Shape::Tall, is_tight),
            (Shape::Folded, is_tight || self.panes == Some(false)),
        ];
        shapes.into_iter().filter(|&(_, is_allowed)| is_allowed).map(|(shape, _)| shape).collect()
    }

    /// Panes give way only for bonds, or for characters in place of dots.
    fn best_shape(
        &self,
        region: Region,
        timeline: &Timeline,
        size: Size,
        may_split: bool,
    ) -> (Shape, f64) {
        let fitted = |shape| (shape, scale_for(region, Layout::new(size, shape).grid.as_size()));
        let all: Vec<_> = self.shapes(timeline, size, may_split).into_iter().map(fitted).collect();
        let single = || all.iter().filter(|(shape, _)| *shape != Shape::Split);
        let split = all.iter().find(|&&(shape, scale)| shape == Shape::Split && scale >= CLOSE);
        let reaching = |least: f64| single().find(|&&(_, scale)| scale >= least);
        *split.or(reaching(FULL)).or(reaching(COMPACT)).or(single().next()).unwrap_or(&all[0])
    }

    /// Shows the first region that fits. It moves only if it must, which keeps the link quiet.
    fn pan_to(&mut self, regions: &[Region], size: Size) {
        let (pane, scale) = (self.pane(size).as_size(), self.camera.scale);
        let fitting = regions.iter().find(|&&region| scale_for(region, pane) >= scale);
        if let Some(&region) = fitting.filter(|&&region| !self.camera.holds(region, pane)) {
            self.camera = Camera::on(region, scale);
        }
    }

    pub fn show(&mut self, node: Node, size: Size) {
        self.pan_to(&[Region::at(node)], size);
    }
}
