//! From a run and a position to a layout and its viewports.
//!
//! The camera is a function. It remembers nothing but the user's [`Choices`], so the same position
//! gives the same picture however one gets there. The layout does not depend on the position at all,
//! so no step changes it.

mod choices;
mod editor;
mod layout;
mod scale;
mod steady;
mod viewport;

pub(crate) use choices::{Choices, SidePanes};
pub(super) use editor::EditCamera;
pub(super) use layout::{EditLayout, Layout, SMALLEST, Shape};
pub(super) use scale::Scale;
pub(super) use viewport::{Cell, Viewport, point};

use ratatui::layout::{Rect, Size};

use crate::debugger::Focus;
use crate::grid::{Offset, Region};
use crate::model::Id;
use crate::plan::Timeline;
use crate::view::scene::Outline;
use choices::Zooming;

/// From this width on, now and next may stand side by side.
const WIDE: u16 = 120;
/// Below this width, the side panes may give way to the grid.
const TIGHT: u16 = 110;

pub(crate) struct Camera {
    pub(super) layout: Layout,
    pub main: Viewport,
    /// The map, or the close-up if the two are swapped.
    pub small: Option<Viewport>,
    pub(super) is_swapped: bool,
}

impl Camera {
    pub fn new(
        timeline: &Timeline,
        focus: &Focus,
        choices: &Choices,
        size: Size,
        outline: &Outline,
    ) -> Camera {
        let layout = layout(timeline, choices, size, outline);
        let (detail, drift) = (choices.detail(timeline), choices.drift(timeline));
        let whole =
            with_the_focus(steady_region(timeline, layout.grid, detail), focus, layout.grid);
        let fitting = Scale::fitting(whole, layout.grid.as_size());
        let scale = match choices.zooming {
            Zooming::Auto => fitting.max(detail),
            Zooming::Whole => fitting,
            Zooming::Fixed(scale) => scale,
        };
        let main = match (choices.standing, choices.held) {
            (Some(standing), _) => standing.carried(drift).resized(standing.scale, layout.grid),
            (None, Some(id)) => {
                let held = around_the_held(timeline, id, drift, scale, layout.grid);
                let misses_a_stop = focus.is_urgent && !held.visible().contains(focus.spot);
                if misses_a_stop { close_up(focus, whole, drift, scale, layout.grid) } else { held }
            }
            (None, None) if fitting >= scale => Viewport::on(whole, scale, layout.grid),
            (None, None) => close_up(focus, whole, drift, scale, layout.grid),
        };
        let is_swapped =
            choices.zooming == Zooming::Whole || fitting >= scale && !scale.has_bonds();
        let small = layout.small.map(|area| {
            if is_swapped {
                return close_up(focus, whole, drift, Scale::FULL, area);
            }
            map(timeline, area)
        });
        Camera { layout, main, small, is_swapped }
    }

    pub fn has_side_panes(&self) -> bool {
        self.layout.side.is_some()
    }
}

/// A view of the whole structure that stands still for as long as it can.
pub(super) fn whole_view(timeline: &Timeline, area: Rect) -> Viewport {
    let whole = steady_region(timeline, area, Scale::FULL);
    Viewport::on(whole, Scale::fitting(whole, area.as_size()), area)
}

fn map(timeline: &Timeline, area: Rect) -> Viewport {
    let whole = steady_region(timeline, area, Scale::LARGEST_DOTS);
    Viewport::on(whole, Scale::fitting(whole, area.as_size()).min(Scale::LARGEST_DOTS), area)
}

/// The first layout in which every round fits with its bonds. Failing that, the one with a map.
fn layout(timeline: &Timeline, choices: &Choices, size: Size, outline: &Outline) -> Layout {
    let (run, of_shape) = (timeline.run(), |shape| Layout::new(size, shape, outline));
    if choices.side_panes == SidePanes::Folded || size.width < layout::NARROW {
        return of_shape(Shape::Folded);
    }
    let (whole_run, mut needed) = (steady::whole_run(run), choices.detail(timeline));
    let mut shapes = Vec::new();
    // A failure needs the room for its words.
    if size.width >= WIDE
        && choices.zooming == Zooming::Auto
        && run.rounds() > 0
        && !run.has_failed()
    {
        shapes.push((Shape::Split, needed.max(Scale::CLOSE)));
    }
    if let Zooming::Fixed(scale) = choices.zooming {
        needed = needed.max(scale);
    }
    shapes.push((Shape::Usual, needed));
    let is_zoomed_in = needed > Scale::FULL;
    if size.width < TIGHT
        && choices.side_panes == SidePanes::Auto
        && !run.has_failed()
        && !is_zoomed_in
    {
        shapes.extend([(Shape::Tall, needed), (Shape::Folded, needed)]);
    }
    for (shape, scale) in shapes {
        let layout = of_shape(shape);
        if scale.fits(whole_run, layout.grid.as_size()) {
            return layout;
        }
    }
    of_shape(Shape::Mapped)
}

/// The room for the structure in the rounds around this one, in the coordinates of this one.
fn steady_region(timeline: &Timeline, area: Rect, enough: Scale) -> Region {
    let done = timeline.position().rounds_done();
    steady::stretch(timeline.run(), done, area.as_size(), enough).shifted(timeline.extent().drift)
}

/// The focus may lie beside the structure, as when amoebots collide on a free node.
fn with_the_focus(whole: Region, focus: &Focus, area: Rect) -> Region {
    match focus.wanted.first().map(|&wanted| whole.joined(wanted)) {
        Some(both) if Scale::FULL.fits(both, area.as_size()) => both,
        _ => whole,
    }
}

/// Shows the best of what the focus wants, and around it as much of the structure as it can.
fn close_up(focus: &Focus, whole: Region, drift: Offset, scale: Scale, area: Rect) -> Viewport {
    let mut candidates = Vec::new();
    for &region in focus.wanted.iter().chain([&focus.spot]) {
        // With its neighbours if it can, since the moves go there.
        candidates.extend([region.grown(2, 1), region]);
    }
    let fitting = candidates.into_iter().find(|&region| scale.fits(region, area.as_size()));
    let wanted = fitting.unwrap_or(focus.spot);
    let page = Viewport::on(wanted.shifted(-drift), scale, area).paged().carried(drift);
    let filled = page.filled_with(whole);
    // What lies beside the structure is empty, and not worth a move of the view.
    filled.clamped_to(wanted.within(whole.joined(focus.spot))).clamped_to(focus.spot)
}

/// The held amoebot stays where it was at the start, unless the others would then leave the view.
fn around_the_held(
    timeline: &Timeline,
    held: Id,
    drift: Offset,
    scale: Scale,
    area: Rect,
) -> Viewport {
    let (start, now) = (timeline.run().start().region(), timeline.structure().region());
    let at_first = Viewport::on(start, scale, area).carried(drift);
    if at_first.fits(now) {
        return at_first.clamped_to(now);
    }
    Viewport::on(Region::at(timeline.structure().body(held).tail), scale, area)
}
