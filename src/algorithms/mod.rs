//! The algorithms: a folder for each of sections 4, 5 and 6 of the paper, and `fast` for ours.

mod fast;
mod monotone;
mod reverse;
mod spiral;
mod table;
mod universal;

pub(crate) use reverse::plan_to;

/// The rules, phases and primitives that our planners name, besides the algorithms.
#[rustfmt::skip]
pub(crate) const SPAN_NAMES: [&str; 31] = [
    "tunnel", "shear", "parallelogram", "triangle", "trapezoid",
    "triangle-phase1", "triangle-phase2", "triangle-phase3", "triangle-phase4",
    "trapezoid-phase1", "trapezoid-phase2", "trapezoid-phase3", "trapezoid-phase4",
    "rule0", "rule1", "rule2", "rule3a", "rule3b", "rule3c", "rule3d", "rule3e", "rule4",
    "merge", "merge-phase1", "merge-phase2", "merge-phase3", "comb",
    "base-line", "align-z", "align-x", "reverse",
];
