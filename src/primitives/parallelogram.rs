//! The parallelogram primitive (Lemma 4).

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
