//! Runs every command of the debugger.

pub(crate) mod commands;
pub(crate) mod edit_keys;
pub(crate) mod editing;
pub(crate) mod headless;
pub(crate) mod help;
pub(crate) mod keys;
pub(crate) mod look;
pub(crate) mod solving;

pub(crate) use editing::Editing;
pub use headless::Debugger;
