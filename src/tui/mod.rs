//! The screen: the terminal, the keys, and the modes that say what a key means. Commands are the
//! workspace's business.

mod app;
#[cfg(test)]
mod edit_tests;
mod encode;
mod event_loop;
mod events;
mod history;
mod input;
mod key;
mod link;
mod picker;
mod pointer;
mod prompt;
mod questions;
mod reader;
mod review;
mod terminal;
#[cfg(test)]
mod tests;

pub(crate) use event_loop::{Launch, debug, pick};
pub(crate) use review::{Choice, Reviewer};
pub(crate) use terminal::is_available;
