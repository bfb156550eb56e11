//! The second phase of a merge as the paper has it: one amoebot at a time, to the east.

use super::rows::{Filling, overlay};

/// Adjacent filled columns.
struct Run {
    first: i32,
    last: i32,
    /// The columns that still hold two amoebots.
    doubled: Vec<i32>,
}

/// Two rows that are being merged.
pub(crate) struct Band {
    runs: Vec<Run>,
}

/// A node of a band: its column, and 0 for the lower or 1 for the upper row.
pub(crate) type Place = (i32, usize);

/// A move in which nobody is pushed or pulled.
#[derive(Clone, Copy)]
pub(crate) enum Shift {
    /// The amoebot on the first node expands into the second.
    Grow(Place, Place),
    /// The amoebot on the first node takes the second by handover.
    Take(Place, Place),
    /// The amoebot on this node leaves it by contracting.
    Leave(Place),
}

impl Band {
    pub fn new(lower: &[i32], upper: &[i32]) -> Band {
        let mut band = Band { runs: Vec::new() };
        for (x, filling) in overlay(lower, upper) {
            let run = band.extend_to(x, x);
            run.doubled.extend((filling == Filling::Both).then_some(x));
        }
        band
    }

    fn extend_to(&mut self, first: i32, last: i32) -> &mut Run {
        if self.runs.last().is_none_or(|run| run.last + 1 < first) {
            self.runs.push(Run { first, last, doubled: Vec::new() });
        }
        let index = self.runs.len() - 1;
        self.runs[index].last = last;
        &mut self.runs[index]
    }

    /// One iteration: in each run, an amoebot of the last doubled column goes to the column after
    /// the run. Returns those two columns for each.
    pub fn iterate(&mut self) -> Vec<(i32, i32)> {
        let mut tunnels = Vec::new();
        for mut run in std::mem::take(&mut self.runs) {
            if let Some(source) = run.doubled.pop() {
                run.last += 1;
                tunnels.push((source, run.last));
            }
            let joined = &mut self.extend_to(run.first, run.last).doubled;
            if joined.is_empty() {
                *joined = run.doubled;
            } else {
                joined.append(&mut run.doubled);
            }
        }
        tunnels
    }

    pub fn into_columns(self) -> impl Iterator<Item = i32> {
        self.runs.into_iter().flat_map(|run| run.first..run.last + 1)
    }
}

/// The five rounds of one iteration: making the chain alternate, the three rounds of the
/// tunnelling primitive, and expanding again. The lower row stays full throughout.
pub(crate) fn iteration((p, free): (i32, i32), mut emit: impl FnMut(usize, Shift)) {
    use Shift::*;
    let (low, high, q) = (|x| (x, 0), |x| (x, 1), free - 1);
    if p == q {
        emit(2, Grow(high(p), low(free)));
        emit(3, Take(low(p), high(p)));
        emit(4, Grow(low(free), high(free)));
    }
    // Column x stays expanded. Its follower is below the column before, or is the top of the pair.
    for x in (p + 1..=q).rev().step_by(2) {
        if x - 2 == p {
            emit(0, Take(high(p), high(p + 1)));
            emit(1, Take(low(p), high(p)));
            emit(2, Take(high(p + 1), low(p + 1)));
        } else if x - 1 == p {
            emit(2, Take(low(p), high(p)));
        } else {
            emit(0, Leave(high(x - 1)));
        }
        emit(1, Take(if x - 1 == p { high(p) } else { low(x - 1) }, low(x)));
        emit(2, if x == q { Grow(high(x), low(x + 1)) } else { Take(high(x), low(x + 1)) });
        emit(3, Take(low(x), high(x)));
        emit(4, Grow(low(x + 1), high(x + 1)));
    }
}

/// The first of the five rounds in which a tunnel does anything.
pub(crate) fn first_round((p, free): (i32, i32)) -> usize {
    [2, 1, 0][(free - p - 1).min(2) as usize]
}
