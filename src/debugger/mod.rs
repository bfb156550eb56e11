//! Moving through a run: positions, breakpoints and the commands. It knows no terminal.

mod arguments;
mod breakpoints;
mod command;
mod comparison;
mod condition;
pub(crate) mod describe;
mod edit_arguments;
mod execute;
pub(crate) mod explain;
mod hits;
mod inspect;
mod line;
mod listing;
mod quantity;
mod quoting;
mod renumber;
mod script;
mod selection;
mod session;
mod sites;
mod stops;
mod table;
mod travel;
pub(crate) mod values;

pub(crate) use arguments::reference_or_none;
pub(crate) use command::{
    Command, Control, Force, Hold, Look, Recover, Subject, Switch, Way, Zoom,
};
pub(crate) use line::{Parsed, complete, parse};
pub(crate) use quantity::{Quantity, Reference};
pub(crate) use quoting::last_word;
pub(crate) use script::{Line, expand};
pub(crate) use session::{Reply, Session, Stop};
pub(crate) use sites::{Focus, failure_nodes};
pub(crate) use table::{Effect, GROUPS, Spec, find};
