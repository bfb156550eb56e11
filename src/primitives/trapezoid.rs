//! The trapezoid primitive (Lemma 6).
//!
//! Here the height is 5 and the starting point S is node 3, so `low` is 3 and `high` is 2.
//! The amoebots m are the mast: they ride on the last triangle.
//!
//! ```text
//!        o                 m                 m                 m
//!       o o               m                 m                 m
//!      o   o             o o o             o                 o
//!     o     o           o     o           o o                 o
//!    o       o         o       o         o   o                 o
//!   F     .   o o T   F     .   o o T   F     S o o o T   F o o S o o o T
//!   after phase 1     after phase 2     after phase 3     after phase 4
//! ```

use super::patch::Patch;
use super::{named, parallelogram, sides, triangle};
use crate::grid::Dir::{E, NE, NW, SE, SW};
use crate::plan::{Film, Pose, Spot, Triangles};

/// From the legs and the short base to the long base, and an arm on its node number `start`.
///
/// The arm runs parallel to the leg at `to`. If it meets the leg at `from`, it follows that.
pub(crate) fn trapezoid(path: &[Spot], start: i32, how: Triangles) -> Film<Pose> {
    let [(height, _), _, ..] = sides(path)[..] else { return Film::default() };
    let mut patch = Patch::new(path, &[]);
    let low = start.min(height);
    let (a, high) = (start - low, height - low);

    // What is left is a triangle on the base from a to a + height, which holds the starting point.
    let apex = (height + a) as usize;
    let first = patch.play(parallelogram(&path[..=apex]).alongside(parallelogram(&path[apex..])));
    // The leg that its top part leaves is the mast: the upper part of the arm.
    let second = patch.play(triangle(&patch.path((a, low), &[(high, NE), (high, SE)]), &[], how));
    let third = patch.play(parallelogram(&patch.path((a, low), &[(high, E), (low, SE)])));
    let mast = patch.path((a, low), &[(high, NE)]);
    let fourth = triangle(&patch.path((start, 0), &[(low, NW), (low, SW)]), &mast[1..], how);

    let film = named("trapezoid-phase1", "to a triangle", path, first)
        .then(named("trapezoid-phase2", "upper triangle", path, second))
        .then(named("trapezoid-phase3", "to a triangle again", path, third))
        .then(named("trapezoid-phase4", "lower triangle", path, fourth));
    named("trapezoid", &format!("height {height}, start {start}"), path, film)
}
