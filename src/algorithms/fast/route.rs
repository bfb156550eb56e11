//! Chooses the axes and the merges of `universal-fast`, on the rows alone.

use super::gravity::best_floor;
use super::spread::{Spread, Stream};
use crate::algorithms::threads::both;
use crate::algorithms::universal::band::{self, Band};
use crate::algorithms::universal::comb;
use crate::algorithms::universal::rows::{Filling, Rows, overlay};
use crate::grid::Axes;
use crate::model::Structure;

/// The most rounds that Monotone2LineSegment takes.
const TO_LINE: usize = 16;

pub(super) struct Route {
    pub axes: Axes,
    /// The pairs of rows to merge, one list after the other.
    pub merges: Vec<Vec<usize>>,
    /// The first row above the floor that the columns then fall to.
    pub floor: usize,
    /// The rounds of the merges by [`merge_rounds`], and the bound on those of the fall.
    estimate: usize,
}

/// About what a merge takes if this many amoebots cross its busiest boundary.
fn merge_rounds(traffic: usize) -> usize {
    1 + (3 * traffic).max(1)
}

impl Route {
    /// The best of the six choices of a row axis and a column axis.
    pub fn shortest(structure: &Structure) -> Route {
        let best_of = |first: usize| {
            Axes::all()
                .skip(first)
                .take(3)
                .map(|axes| Route::in_axes(structure, axes))
                .collect::<Vec<_>>()
        };
        let routes: [_; 2] = both(structure.size(), || best_of(0), || best_of(3)).into();
        routes.into_iter().flatten().min_by_key(|route| route.estimate).expect("there are six")
    }

    /// Merges, each time at the limit on traffic that removes the most rows a round, and stops
    /// where combing the rest gives the least total.
    fn in_axes(structure: &Structure, axes: Axes) -> Route {
        let mut rows = Rows::of(structure, axes);
        let (mut merges, mut spent, mut spread) = (Vec::new(), 0, Spread::default());
        let (floor, estimate) = best_floor(&rows);
        let mut best = (estimate, floor, 0);
        while best.0 > spent {
            let traffic: Vec<usize> = rows
                .iter()
                .zip(rows.iter().skip(1))
                .map(|(lower, upper)| spread.redo(lower, upper).traffic())
                .collect();
            let mut limits = traffic.clone();
            limits.sort_unstable();
            limits.dedup();
            let options = limits
                .into_iter()
                .map(|limit| (rows.pairs(|low| traffic[low] <= limit), merge_rounds(limit)));
            // Each pair removes a row. The rows a round are compared crosswise, in whole numbers.
            let quicker = |best: (Vec<usize>, usize), next: (Vec<usize>, usize)| {
                let [(best_rows, best_rounds), (rows, rounds)] =
                    [&best, &next].map(|o| (o.0.len(), o.1));
                if rows * best_rounds > best_rows * rounds { next } else { best }
            };
            let Some((pairs, rounds)) = options.reduce(quicker) else { break };
            // Combing costs at most a round a row, so a much slower merge cannot pay.
            if 2 * pairs.len() <= rounds {
                break;
            }
            rows = rows.after(&pairs, |lower, upper| Spread::new(lower, upper).into_columns());
            merges.push(pairs);
            spent += rounds;
            let (floor, comb) = best_floor(&rows);
            if spent + comb < best.0 {
                best = (spent + comb, floor, merges.len());
            }
        }
        merges.truncate(best.2);
        Route { axes, merges, floor: best.1, estimate: best.0 }
    }

    /// Whether it wins even if its last stage takes all 16 rounds and the paper's takes none.
    pub fn is_surely_shorter_than_the_papers(&self, structure: &Structure) -> bool {
        let enough = self.estimate * 4 / 3 + TO_LINE;
        let (ours, papers) = both(
            structure.size(),
            || self.most_rounds(structure),
            || papers_rounds(structure, enough),
        );
        ours + TO_LINE <= papers
    }

    /// The rounds of the merges exactly, and the bound on those of the fall.
    fn most_rounds(&self, structure: &Structure) -> usize {
        let (mut rows, mut total) = (Rows::of(structure, self.axes), 0);
        for pairs in &self.merges {
            let mut slowest = 1;
            rows = rows.after(pairs, |lower, upper| {
                let spread = Spread::new(lower, upper);
                slowest = spread
                    .streams(lower, upper)
                    .0
                    .into_iter()
                    .map(Stream::rounds)
                    .fold(slowest, usize::max);
                spread.into_columns()
            });
            total += slowest + 1;
        }
        total + best_floor(&rows).1
    }
}

/// The rounds of the paper's merges and comb, counted only until they are `enough`.
pub(super) fn papers_rounds(structure: &Structure, enough: usize) -> usize {
    let (mut rows, mut total) = (Rows::of(structure, Axes::STANDARD), 0);
    while total < enough {
        let pairs = rows.short_pairs();
        if pairs.is_empty() {
            return total + comb::rounds(&rows);
        }
        // For each iteration, the first of its five rounds in which any band does something.
        let (mut firsts, mut expands) = (Vec::new(), false);
        rows = rows.after(&pairs, |lower, upper| {
            expands |= overlay(lower, upper).any(|(_, filling)| filling != Filling::Both);
            let mut band = Band::new(lower, upper);
            let own =
                std::iter::from_fn(|| band.iterate().into_iter().map(band::first_round).min());
            for (iteration, first) in own.enumerate() {
                firsts.resize(firsts.len().max(iteration + 1), first);
                firsts[iteration] = first.min(firsts[iteration]);
            }
            band.into_columns()
        });
        total += usize::from(expands) + firsts.iter().map(|first| 5 - first).sum::<usize>() + 1;
    }
    total
}
