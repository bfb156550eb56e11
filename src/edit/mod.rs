//! Changing a scenario while it is being looked at. It knows no files and no commands.
//!
//! A [`Draft`] is the scenario as it stands. An [`Edit`] makes a new one that shares most of it, and
//! the [`History`] can go back to the old one.

mod apply;
mod checking;
mod difference;
mod draft;
mod drawing;
mod edits;
mod entry;
mod gist;
mod history;
mod lines;
mod offers;
mod packed;
mod renumber;
mod revision;
mod rounds;
mod spelling;

pub(crate) use apply::Applied;
pub(crate) use draft::{Basis, Draft, Goal};
pub(crate) use edits::{Change, Edit, Fate, NewTarget, Renumbering, Stroke};
pub(crate) use history::History;
pub(crate) use lines::Lines;
pub(crate) use offers::offers;
pub(crate) use packed::Packed;
pub(crate) use revision::Revision;
