//! Runs every command of the debugger, for a screen or for a script. It knows no terminal.
//!
//! ```text
//!   screen (tui)     --batch, Debugger      lines go in, and answers come out
//!           \          /
//!            Workspace                      a queue of commands
//!          /    |     \       \
//!   Document Session Viewer  Worker         what the user has; where they are in the run;
//!                                           how they look at it; slow work
//! ```

mod commands;
mod document;
pub(crate) mod edit_keys;
mod editing;
mod files;
mod frame;
pub(crate) mod help;
pub(crate) mod keys;
mod measuring;
mod opening;
mod output;
mod planning;
mod queue;
mod recovery;
mod script;
mod state;
mod state_folder;
#[cfg(test)]
mod tests;
mod viewer;
mod watcher;
mod worker;

pub(crate) use frame::Covering;
pub(crate) use opening::Opened;
pub(crate) use output::Request;
pub(crate) use queue::Answer;
pub use script::Debugger;
pub(crate) use state::Workspace;
pub(crate) use state_folder::{make_private_folder, private_file, state_folder};
pub(crate) use viewer::Window;
pub(crate) use worker::{Wake, Work};
