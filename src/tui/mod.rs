//! The interactive debugger: its state, its keys, the event loop, and the one module that touches
//! the terminal. It knows none of the model's rules.

pub(crate) mod app;
mod debugging;
#[cfg(test)]
mod edit_tests;
mod events;
pub(crate) mod history;
pub(crate) mod input;
mod link;
mod pointer;
mod prompt;
pub(crate) mod questions;
mod reader;
mod review;
mod terminal;
#[cfg(test)]
mod tests;

pub(crate) use app::{App, Request};
pub(crate) use debugging::{Launch, debug, pick};
pub(crate) use review::{Choice, Reviewer};
pub(crate) use terminal::is_available;
