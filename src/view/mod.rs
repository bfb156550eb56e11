//! From the debugger's state to a buffer. Nothing here handles an event.
//!
//! ```text
//!   run, position, choices  ->  camera  ->  layout, viewports  \
//!                                                                panes  ->  buffer
//!   run, position, selection  ->  scene: bodies, bonds, marks  /
//! ```

mod camera;
mod edit_view;
mod export;
mod panes;
mod scene;
mod theme;
mod wrap;

pub(crate) use camera::{Camera, Choices, SidePanes};
pub(crate) use edit_view::EditView;
pub(crate) use export::{style_codes, to_ansi, to_svg, to_text};
pub(crate) use panes::*;
pub(crate) use scene::{Chart, Charted, Edge, HUES, Outline, Palette, Polygon, Scene, ink_of};
pub(crate) use theme::Theme;
pub(crate) use wrap::clip;
