//! The parallelogram primitive (Lemma 4).
//!
//! ```text
//!             T      c d e f T     The sides of 4 edges and of 2 swap. The first 2 edges
//!            f      b              from F turn onto the direction of the second side, and
//!   F b c d e      F               the last 2 before T onto that of the first.
//! ```

use super::{bend, named, sides};
use crate::plan::{Film, Pose, Spot};

/// From the two sides at one obtuse corner to the other two, in 2 rounds.
///
/// Both shears count from their connection point, so that only inner amoebots expand.
pub(crate) fn parallelogram(path: &[Spot]) -> Film<Pose> {
    let [(a, first), (b, second)] = sides(path)[..] else { return Film::default() };
    let short = a.min(b);
    let from_the_end: Vec<Spot> = path.iter().rev().take(short as usize + 1).copied().collect();
    let film = bend(&path[..=a.max(b) as usize], &[(short, second)])
        .alongside(bend(&from_the_end, &[(short, -first)]));
    named("parallelogram", &format!("{a} by {b}"), path, film)
}
