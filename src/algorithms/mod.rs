//! The algorithms: a folder for each of sections 4, 5 and 6 of the paper, and `fast` and `fold`
//! for ours.

mod auto;
mod fast;
mod fold;
mod monotone;
mod piles;
mod planner;
mod ready;
mod reverse;
mod settle;
mod spiral;
mod squeeze;
mod threads;
mod universal;

pub(crate) use planner::{applying_to, ready_for, run};
pub(crate) use reverse::{plan_to, reach};
