//! Panes as pure functions from state to a buffer. Nothing here handles an event.

mod camera;
mod export;
mod panes;
mod scene;
mod theme;
mod wrap;

pub(crate) use camera::director::Director;
use camera::viewport::Camera;
pub(crate) use export::{style_codes, to_ansi, to_svg, to_text};
pub(crate) use panes::editor::{EditView, Panel};
pub(crate) use panes::grid::excerpt;
pub(crate) use panes::illustration::illustrate;
pub(crate) use panes::legend::legend;
pub(crate) use panes::overlay::{Overlay, draw_picker};
pub(crate) use panes::review::Comparison;
pub(crate) use panes::screen::{Footer, Message, Screen, Tone};
pub(crate) use panes::timeline::phases;
pub(crate) use scene::Scene;
pub(crate) use scene::marks::Marks;
pub(crate) use scene::polygon::Polygon;
pub(crate) use theme::Theme;
pub(crate) use wrap::clip;
