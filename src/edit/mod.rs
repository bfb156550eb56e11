//! Changing a scenario while it is being looked at. It knows no terminal.
//!
//! A [`Draft`] is the scenario as it stands, and never changes: an [`Edit`] makes a new one that
//! shares most of it, so undoing is going back to an older one.

mod apply;
mod checking;
mod draft;
mod drawing;
mod editor;
mod edits;
mod entry;
mod history;
mod home;
mod offers;
mod recovery;
mod renumber;
mod rounds;
mod spelling;

pub(crate) use draft::{Draft, Goal};
pub(crate) use editor::{Edited, Editor};
pub(crate) use edits::{Aim, Change, Edit, Stroke};
pub(crate) use home::Home;
pub(crate) use offers::offers;
pub(crate) use recovery::Recovery;
