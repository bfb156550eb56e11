//! A part of the grid by itself, for text that is printed.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::grid;
use super::legend::{Glyphs, flowing_legend};
use crate::debugger::failure_nodes;
use crate::grid::Region;
use crate::plan::Timeline;
use crate::view::camera::{Scale, Viewport};
use crate::view::scene::{Palette, Running, Scene, Selection};
use crate::view::{Theme, to_ansi, to_text};

/// The place of the fault or the missed target that a timeline is at, and its legend.
pub(crate) fn excerpt(timeline: &Timeline, theme: Theme) -> Option<(String, Vec<String>)> {
    let nodes = failure_nodes(timeline)?;
    let around = Region::around(nodes.iter().copied())?;
    let wanted = around.grown(6, 2).within(Region::at(nodes[0]).grown(16, 4));
    let region = wanted.within(timeline.structure().region().joined(around).grown(1, 0));

    let mut scene = Scene::new(timeline, &Palette::new(timeline.spans()));
    let stack = timeline.spans().stack(timeline.fault().and_then(|fault| fault.span));
    scene.selection = Selection { joints: None, ..Selection::of_span(timeline, &stack) };
    scene.name_the_failure();
    if !theme.colour {
        // There is no key here for the letters that stand in for colours.
        scene.running = Running::default();
    }
    let (buffer, glyphs) = picture(&scene, region, Scale::FULL, theme);
    let drawing = if theme.colour { to_ansi(&buffer) } else { to_text(&buffer) };
    Some((drawing, flowing_legend(&glyphs, theme, 78).iter().map(ToString::to_string).collect()))
}

/// At a scale with characters.
pub(super) fn picture(
    scene: &Scene,
    region: Region,
    scale: Scale,
    theme: Theme,
) -> (Buffer, Glyphs) {
    let cells = |extent: i64| (extent * scale.factor() as i64 + 1) as u16;
    // The joints' letters stand in the lines above and below their amoebots.
    let letters = if scene.selection.joints.is_some() { 2 } else { 0 };
    let width = cells(region.right - region.left) + 2;
    let area = Rect::new(0, 0, width, cells(region.top - region.bottom) + letters);
    let mut buffer = Buffer::empty(area);
    let glyphs = grid::draw(scene, Viewport::on(region, scale, area), theme, &mut buffer);
    theme.restrict(&mut buffer);
    (buffer, glyphs)
}
