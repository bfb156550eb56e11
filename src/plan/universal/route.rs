//! Chooses the axes and the merges of `universal-fast`, on the rows alone.

use super::band::{self, Band};
use super::comb::{Survey, Walls};
use super::rows::{Filling, Rows, overlay};
use super::spread::{Spread, Stream};
use crate::grid::Axes;
use crate::model::Structure;

/// The most rounds that Monotone2LineSegment takes.
const TO_LINE: usize = 16;

/// Below this size a second thread costs more than it saves.
const WORTH_A_THREAD: usize = 5000;

pub(super) struct Route {
    pub axes: Axes,
    /// The pairs of rows to merge, one list after the other.
    pub merges: Vec<Vec<usize>>,
    pub walls: Walls,
    /// The rounds of the merges by [`merge_rounds`], and those of the comb.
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
        let routes = if structure.size() < WORTH_A_THREAD {
            [best_of(0), best_of(3)]
        } else {
            std::thread::scope(|scope| {
                let other = scope.spawn(|| best_of(3));
                [best_of(0), other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))]
            })
        };
        routes.into_iter().flatten().min_by_key(|route| route.estimate).expect("there are six")
    }

    /// Merges, each time at the limit on traffic that removes the most rows a round, and stops
    /// where combing the rest gives the least total.
    fn in_axes(structure: &Structure, axes: Axes) -> Route {
        let mut rows = Rows::of(structure, axes);
        let (mut merges, mut spent) = (Vec::new(), 0);
        let (estimate, walls) = Survey::of(&rows).quickest();
        let mut best = (estimate, walls, 0);
        while best.0 > spent {
            let traffic: Vec<usize> = rows
                .rows
                .windows(2)
                .map(|pair| Spread::new(&pair[0], &pair[1]).traffic())
                .collect();
            let mut limits = traffic.clone();
            limits.sort_unstable();
            limits.dedup();
            let options = limits
                .into_iter()
                .map(|limit| (rows.pairs(|low| traffic[low] <= limit), merge_rounds(limit)));
            let Some((pairs, rounds)) =
                options.reduce(|a, b| if b.0.len() * a.1 > a.0.len() * b.1 { b } else { a })
            else {
                break;
            };
            // Combing costs at most a round a row, so a much slower merge cannot pay.
            if 2 * pairs.len() <= rounds {
                break;
            }
            rows = rows.after(&pairs, |lower, upper| Spread::new(lower, upper).columns());
            merges.push(pairs);
            spent += rounds;
            let (comb, walls) = Survey::of(&rows).quickest();
            if spent + comb < best.0 {
                best = (spent + comb, walls, merges.len());
            }
        }
        merges.truncate(best.2);
        Route { axes, merges, walls: best.1, estimate: best.0 }
    }

    /// Whether it wins even if its last stage takes all 16 rounds and the paper's takes none.
    pub fn is_surely_shorter_than_the_papers(&self, structure: &Structure) -> bool {
        papers_rounds_reach(structure, self.exact_rounds(structure) + TO_LINE)
    }

    fn exact_rounds(&self, structure: &Structure) -> usize {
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
                spread.columns()
            });
            total += slowest + 1;
        }
        total + Survey::of(&rows).quickest().0
    }
}

/// Whether the paper's merges and comb take at least `goal` rounds.
fn papers_rounds_reach(structure: &Structure, goal: usize) -> bool {
    let (mut rows, mut total) = (Rows::of(structure, Axes::STANDARD), 0);
    while total < goal {
        let pairs = rows.short_pairs();
        if pairs.is_empty() {
            return total + Survey::of(&rows).top_down() >= goal;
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
            band.columns()
        });
        total += usize::from(expands) + firsts.iter().map(|first| 5 - first).sum::<usize>() + 1;
    }
    true
}
