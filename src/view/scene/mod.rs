//! What is worked out after each command, so that drawing costs only what is visible.

mod alarms;
pub(super) mod marks;
mod named;
mod palette;
pub(super) mod polygon;
pub(super) mod running;
mod spiral;

use crate::debugger::{Session, explain};
use crate::grid::{Offset, Region};
use crate::model::{Position, Structure};
use crate::names::Feature;
use crate::plan::Timeline;
use crate::shapes::Spiral;
use crate::view::Director;
use crate::view::Marks;
use crate::view::camera::layout::Shape;
use crate::view::camera::life;
use crate::view::camera::viewport::FULL;
pub(crate) use palette::{HUES, colour_of, ink_of};
use polygon::Polygon;

/// Up to this size the states before and after are held too, to mark and to show the moves.
const SMALL: usize = 5000;

/// A state with its marks, and how far what is at rest is displaced in its coming round.
pub(crate) struct Shot {
    pub timeline: Timeline,
    pub marks: Marks,
    pub rest: Offset,
}

pub(crate) struct Scene {
    pub(crate) marks: Marks,
    /// The extent of the structure.
    pub(crate) whole: Region,
    pub(crate) rest: Offset,
    /// At a whole position: the middle of the round just done.
    pub(crate) before: Option<Shot>,
    /// The end of the coming round, where the layout has a pane for it.
    pub(crate) next: Option<Shot>,
}

impl Scene {
    /// `known` is an earlier scene of the same run.
    pub fn new(session: &Session, director: &Director, known: Option<&Scene>) -> Scene {
        let (timeline, held, span) = (&session.timeline, director.held(), session.selected_span());
        let (position, is_small) = (timeline.position(), timeline.structure().size() <= SMALL);
        let has_just_moved = !position.is_half() && position > Position::START;
        let before = (is_small && has_just_moved).then(|| {
            let timeline = timeline.at(position.minus(1));
            Shot {
                marks: Marks::new(&timeline, None, session.amoebot),
                rest: life::rest(&timeline, held),
                timeline,
            }
        });

        let mut marks = Marks::new(timeline, span, session.amoebot);
        let mut stack = session.stack();
        stack.truncate(stack.iter().position(|&id| Some(id) == span).map_or(0, |index| index + 1));
        marks.polygon = Polygon::of(timeline, &stack, known.and_then(|scene| scene.marks.polygon));
        marks.joints = stack.iter().rev().find_map(|&id| explain::joints(timeline.run(), id));
        marks.path = if is_small { spiral_path(timeline) } else { Vec::new() };

        let after = Position::after(position.coming_round());
        let next = (director.shape == Shape::Split && after <= timeline.run().last_position())
            .then(|| {
                let (next, mut marks) = (timeline.at(after), marks.clone());
                marks.note_arrivals(&next, Some(timeline), held);
                (marks.released, marks.path) = (false, spiral_path(&next));
                marks.polygon = marks.polygon.map(|polygon| polygon.placed(&next));
                Shot { timeline: next, marks, rest: Offset::ZERO }
            });
        if has_just_moved && !(timeline.is_at_end() && timeline.run().has_failed()) {
            marks.note_arrivals(timeline, before.as_ref().map(|shot| &shot.timeline), held);
        }
        Scene { marks, whole: timeline.structure().region(), rest: director.rest(), before, next }
    }

    /// So that it can be `known` to a scene of another run.
    pub fn forget_run(&mut self) {
        self.marks.polygon = None;
    }

    /// Whether the moves that led here, or that come next, can be shown under way.
    pub fn can_glide(&self, session: &Session, director: &Director) -> bool {
        let timeline = &session.timeline;
        let has_moves =
            timeline.position().is_half() && timeline.fault().is_none() || self.before.is_some();
        has_moves && timeline.structure().size() <= SMALL && director.camera.scale >= FULL
    }
}

/// By id, the places on the path of a spiral, while an algorithm for spirals has one before it.
fn spiral_path(timeline: &Timeline) -> Vec<u32> {
    let runs = |feature| timeline.active().all().any(|id| timeline.spans()[id].has(feature));
    let of = |structure: &Structure| {
        structure.first_expanded().is_none().then(|| Spiral::of(structure)).flatten()
    };
    let spiral = match timeline.structure().first_expanded() {
        None if runs(Feature::NeedsASpiral) => of(timeline.structure()),
        // Half-way through a shear of the unrolling, the order is still that of the round before.
        Some(_) if runs(Feature::KeepsThePath) => {
            of(timeline.at(timeline.position().minus(2)).structure())
        }
        _ => None,
    };
    let Some(spiral) = spiral else { return Vec::new() };
    let mut places = vec![0; spiral.path.len()];
    spiral.path.iter().zip(0..).for_each(|(&(id, _), place)| places[id.index()] = place);
    places
}
