//! A file for each pane, from a scene or the session to a buffer.

pub(super) mod editor;
pub(super) mod footer;
pub(super) mod grid;
pub(super) mod illustration;
pub(super) mod legend;
pub(super) mod overlay;
pub(super) mod review;
pub(super) mod screen;
pub(super) mod side;
pub(super) mod timeline;
