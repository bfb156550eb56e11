//! The algorithms: a folder for each of sections 4, 5 and 6 of the paper, and `fast` for ours.

mod fast;
mod monotone;
mod planner;
mod reverse;
mod settle;
mod spiral;
mod table;
mod universal;

pub(crate) use reverse::plan_to;
pub(crate) use table::{NAMES, Name, Sort};
