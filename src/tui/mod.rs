//! The interactive debugger: its state, its keys, the event loop, and the one module that touches
//! the terminal. It knows none of the model's rules.

mod app;
mod events;
mod headless;
mod help;
mod history;
mod input;
mod keys;
mod link;
mod look;
mod prompt;
mod terminal;
#[cfg(test)]
mod tests;

pub(crate) use app::{App, Request};
pub(crate) use events::{Launch, debug, pick};
pub use headless::Debugger;
pub(crate) use terminal::is_available;
