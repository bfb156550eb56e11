//! The second phase of a merge as the paper has it: one amoebot at a time, to the east.

use super::rows::{Filling, overlay};
use crate::primitives::{Stride, Tunnel, lay_track};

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

/// The five rounds in which the doubled column `p` passes an amoebot on to the column `free`.
///
/// ```text
///    b C D E .      b C . E .      A B . D .      A B C D E     The lower row
///   a C D E .      a C d E .      A B c D e      A B C D E      stays full.
///   p       free   0: alternate   1-3: tunnel    4: expand
/// ```
pub(crate) fn iteration((p, free): (i32, i32), mut emit: impl FnMut(usize, Shift)) {
    let (low, high) = (|x| (x, 0), |x| (x, 1));
    // The nodes of each amoebot of the chain, once round 0 has made it alternate.
    let mut chain = vec![[low(p); 2], [high(p); 2]];
    for x in p + 1..free {
        let stays_expanded = (free - x) % 2 == 1;
        chain.push([low(x), if stays_expanded { high(x) } else { low(x) }]);
        if !stays_expanded && x == p + 1 {
            chain[1][1] = high(x);
            emit(0, Shift::Take(high(p), high(x)));
        } else if !stays_expanded {
            emit(0, Shift::Leave(high(x)));
        }
    }
    let (track, places) = lay_track(chain.iter().copied().chain([[low(free); 2]]));
    let mut goals: Vec<u32> = places[1..].iter().map(|&(_, front)| front).collect();
    // The last amoebot only fills its own column.
    goals[0] = 1;
    let mut tunnel = Tunnel { at: places[..chain.len()].to_vec(), goals, rear_goal: 0 };
    for round in first_round((p, free)).max(1)..=3 {
        tunnel.advance(|stride| match stride {
            Stride::Grow(_, node) => emit(round, Shift::Grow(track[node], track[node + 1])),
            Stride::Take(_, node) => emit(round, Shift::Take(track[node], track[node + 1])),
            Stride::Leave => unreachable!("the doubled column stays filled"),
        });
    }
    let arrived = tunnel.at.iter().filter(|(rear, front)| rear == front);
    for (x, _) in arrived.map(|&(node, _)| track[node as usize]) {
        emit(4, Shift::Grow(low(x), high(x)));
    }
}

/// The first of the five rounds in which a tunnel does anything.
pub(crate) fn first_round((p, free): (i32, i32)) -> usize {
    match free - p - 1 {
        // With no column between, the upper amoebot expands at once, as the front of any chain does.
        0 => 2,
        // With one, the chain alternates already.
        1 => 1,
        _ => 0,
    }
}
