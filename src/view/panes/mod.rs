//! A file for each pane, from a scene or the session to a buffer.

mod border;
mod editor;
mod excerpt;
mod footer;
mod grid;
mod illustration;
mod key;
mod legend;
mod message;
mod overlay;
mod picker;
mod review;
mod screen;
mod side;
mod stack;
mod timeline;
mod title;
mod variables;
mod words;

pub(crate) use editor::Panel;
pub(crate) use excerpt::excerpt;
pub(crate) use footer::Footer;
pub(crate) use illustration::illustrate;
pub(crate) use legend::{all_glyphs, legend};
pub(crate) use message::{Message, Tone};
pub(crate) use overlay::Overlay;
pub(crate) use picker::Picker;
pub(crate) use review::{Compared, Comparison};
pub(crate) use screen::Screen;
