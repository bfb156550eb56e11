//! From a command line to a plan, kept so that it can be made again.

mod errand;
pub(crate) mod examples;
mod group;
mod input;
#[cfg(unix)]
mod keeper;
#[cfg_attr(not(unix), path = "unlinked.rs")]
mod link;
mod pipes;
mod planner;
mod process;
pub(crate) mod python;
mod recipe;
mod server;
mod shell;
mod watched;

pub(crate) use input::{Input, LIST_FIELDS};
pub(crate) use planner::{DEFAULT_TIMEOUT, External};
pub(crate) use recipe::{Job, Recipe};
pub(crate) use server::Server;
pub(crate) use watched::{Stamps, Watched, is_read_by};
