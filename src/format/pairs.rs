//! Which entry of an old list each entry of a new one stands for.

use std::hash::Hash;
use std::time::{Duration, Instant};

use similar::{Algorithm, DiffOp, capture_diff_slices_deadline};

/// After this, two lists count as different from there on, which is coarser but still right.
const PATIENCE: Duration = Duration::from_secs(2);

/// For each new entry, the index of the old one that it stands for. The indices rise.
type Pairs = Vec<Option<usize>>;

pub(super) fn equal_pairs<T: Hash + Ord>(old: &[T], new: &[T]) -> Pairs {
    let (mut pairs, deadline) = (vec![None; new.len()], Instant::now() + PATIENCE);
    for stretch in capture_diff_slices_deadline(Algorithm::Myers, old, new, Some(deadline)) {
        if let DiffOp::Equal { old_index, new_index, len } = stretch {
            for offset in 0..len {
                pairs[new_index + offset] = Some(old_index + offset);
            }
        }
    }
    pairs
}

/// The known pairs, and equal entries in the stretches between them.
pub(super) fn pairs_between(known: &[Option<usize>], old: &[&str], new: &[&str]) -> Pairs {
    let (mut pairs, mut next_old) = (Vec::new(), 0);
    let known = known.iter().enumerate().filter_map(|(index, &origin)| Some((origin?, index)));
    for (old_index, new_index) in known.chain([(old.len(), new.len())]) {
        if !(next_old..=old.len()).contains(&old_index) {
            continue;
        }
        let between = equal_pairs(&old[next_old..old_index], &new[pairs.len()..new_index]);
        pairs.extend(between.into_iter().map(|pair| Some(pair? + next_old)));
        pairs.push(Some(old_index));
        next_old = old_index + 1;
    }
    pairs.truncate(new.len());
    pairs
}

/// Takes each entry without a pair for a changed old one, while there is one at its place.
pub(super) fn paired_in_order(mut pairs: Pairs, old_length: usize) -> Pairs {
    let mut is_taken = vec![false; old_length];
    for &index in pairs.iter().flatten() {
        is_taken[index] = true;
    }
    let mut next_old = 0;
    for pair in &mut pairs {
        if pair.is_none() && is_taken.get(next_old) == Some(&false) {
            *pair = Some(next_old);
        }
        if let Some(index) = pair {
            next_old = *index + 1;
        }
    }
    pairs
}
