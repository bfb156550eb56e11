//! Moving through a run: the timeline, breakpoints and the commands. It knows no terminal.

mod breakpoints;
mod command;
mod condition;
pub(crate) mod describe;
mod parse;
mod session;
mod table;
mod timeline;

pub(crate) use command::{Command, Control, Look, Subject, Way, Zoom};
pub(crate) use parse::{complete, parse};
pub(crate) use session::{Reply, Session, Stop};
pub(crate) use table::{COMMANDS, Spec, find};
pub(crate) use timeline::Timeline;
