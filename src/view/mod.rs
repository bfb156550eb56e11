//! Panes as pure functions from state to a buffer. Nothing here handles an event.

mod camera;
mod canvas;
mod export;
mod grid;
mod marks;
mod overlay;
mod overview;
mod screen;
mod side;
mod theme;
mod timeline;
mod wrap;

pub(crate) use camera::Camera;
pub(crate) use export::{to_ansi, to_svg, to_text};
pub(crate) use grid::excerpt;
pub(crate) use marks::{LEGEND, Marks};
pub(crate) use overlay::{Overlay, draw_picker};
pub(crate) use screen::{Footer, Message, Screen, Tone, grid_area};
pub(crate) use theme::Theme;
pub(crate) use timeline::phases;
pub(crate) use wrap::clip;
