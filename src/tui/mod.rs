//! The interactive debugger: its state, its keys, the event loop, and the one module that touches
//! the terminal. It knows none of the model's rules.

mod app;
mod commands;
mod debugging;
mod edit_keys;
#[cfg(test)]
mod edit_tests;
mod editing;
mod events;
mod headless;
mod help;
mod history;
mod input;
mod keys;
mod link;
mod look;
mod pointer;
mod prompt;
mod questions;
mod reader;
mod review;
mod solving;
mod terminal;
#[cfg(test)]
mod tests;

pub(crate) use app::{App, Request};
pub(crate) use debugging::{Launch, debug, pick};
pub(crate) use editing::Editing;
pub use headless::Debugger;
pub(crate) use review::{Choice, Reviewer};
pub(crate) use terminal::is_available;
