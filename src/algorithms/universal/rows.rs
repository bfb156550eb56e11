//! A structure as its rows, which is all that choosing merges needs to know.

use crate::grid::{Axes, Node};
use crate::model::Structure;

pub(crate) struct Rows {
    pub axes: Axes,
    /// The local y of row 0.
    bottom: i32,
    /// From the bottom up: the occupied columns, in order.
    rows: Piles,
}

impl Rows {
    pub fn of(structure: &Structure, axes: Axes) -> Rows {
        let nodes: Vec<Node> = structure.tails().map(|node| axes.local(node)).collect();
        let least = |value: fn(&Node) -> i32| nodes.iter().map(value).min().unwrap_or(0);
        let (left, bottom) = (least(|node| node.x), least(|node| node.y));
        // Dealing the nodes out by column, and those by row, sorts them in linear time.
        let columns = Piles::deal(nodes.iter().map(|node| ((node.x - left) as usize, node.y)));
        let by_row = columns
            .iter()
            .zip(left..)
            .flat_map(|(ys, x)| ys.iter().map(move |y| ((y - bottom) as usize, x)));
        Rows { axes, bottom, rows: Piles::deal(by_row) }
    }

    pub fn len(&self) -> usize {
        self.rows.starts.len() - 1
    }

    /// The occupied columns of a row, in order.
    pub fn row(&self, row: usize) -> &[i32] {
        &self.rows.values[self.rows.starts[row]..self.rows.starts[row + 1]]
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[i32]> {
        self.rows.iter()
    }

    /// The first column, and the number of columns.
    pub fn columns(&self) -> (i32, usize) {
        let (left, right) = self.iter().fold((i32::MAX, i32::MIN), |(left, right), row| {
            (left.min(row[0]), right.max(row[row.len() - 1]))
        });
        (left, (right - left + 1) as usize)
    }

    /// The global node in column `x` of a row.
    pub fn node(&self, x: i32, row: usize) -> Node {
        self.axes.global(Node::new(x, self.bottom + row as i32))
    }

    /// The same structure in axes turned by 180 degrees.
    pub fn upside_down(&self) -> Rows {
        let mut rows = Piles::new();
        self.iter().rev().for_each(|row| rows.push(row.iter().rev().map(|x| -x)));
        Rows { axes: self.axes.upside_down(), bottom: -(self.bottom + self.len() as i32 - 1), rows }
    }

    /// As many disjoint pairs of adjacent rows as `wanted` allows, each given by its lower row.
    pub fn pairs(&self, wanted: impl Fn(usize) -> bool) -> Vec<usize> {
        let mut pairs: Vec<usize> = Vec::new();
        for low in (0..self.len() - 1).filter(|&low| wanted(low)) {
            if pairs.last().is_none_or(|&below| below + 1 < low) {
                pairs.push(low);
            }
        }
        pairs
    }

    /// The paper's pairs: while there are more than sqrt(n) rows, those with a row shorter than that.
    pub fn short_pairs(&self) -> Vec<usize> {
        let n = self.rows.values.len();
        let is_short = |row: usize| self.row(row).len().pow(2) < n;
        self.pairs(|low| self.len().pow(2) > n && (is_short(low) || is_short(low + 1)))
    }

    /// The rows after each pair has become the row that `merged` gives.
    pub fn after<R: Iterator<Item = i32>>(
        &self,
        pairs: &[usize],
        mut merged: impl FnMut(&[i32], &[i32]) -> R,
    ) -> Rows {
        let (mut rows, mut next) = (Piles::new(), 0);
        for &low in pairs.iter().chain([&self.len()]) {
            (next..low).for_each(|row| rows.push(self.row(row).iter().copied()));
            if low < self.len() {
                rows.push(merged(self.row(low), self.row(low + 1)));
            }
            next = low + 2;
        }
        Rows { rows, ..*self }
    }
}

/// Numbered lists in one allocation: a thin structure has nearly as many rows as amoebots.
struct Piles {
    values: Vec<i32>,
    /// Where each begins, with one more entry for the end.
    starts: Vec<usize>,
}

impl Piles {
    fn new() -> Piles {
        Piles { values: Vec::new(), starts: vec![0] }
    }

    /// Sorts values onto their piles, keeping their order.
    fn deal(items: impl Iterator<Item = (usize, i32)> + Clone) -> Piles {
        let mut starts = vec![0];
        items.clone().for_each(|(pile, _)| {
            starts.resize(starts.len().max(pile + 2), 0);
            starts[pile + 1] += 1;
        });
        (1..starts.len()).for_each(|pile| starts[pile] += starts[pile - 1]);
        let (mut values, mut next) = (vec![0; starts[starts.len() - 1]], starts.clone());
        items.for_each(|(pile, value)| {
            values[next[pile]] = value;
            next[pile] += 1;
        });
        Piles { values, starts }
    }

    fn push(&mut self, pile: impl Iterator<Item = i32>) {
        pile.for_each(|value| self.values.push(value));
        self.starts.push(self.values.len());
    }

    fn iter(&self) -> impl DoubleEndedIterator<Item = &[i32]> + Clone {
        self.starts.windows(2).map(|pile| &self.values[pile[0]..pile[1]])
    }
}

/// Which of two rows hold an amoebot in a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Filling {
    Lower,
    Upper,
    Both,
}

/// The columns in which either of two rows has an amoebot, in order.
pub(crate) fn overlay<'a>(
    mut lower: &'a [i32],
    mut upper: &'a [i32],
) -> impl Iterator<Item = (i32, Filling)> + 'a {
    std::iter::from_fn(move || {
        let [a, b] = [lower, upper].map(|row| row.first().copied().unwrap_or(i32::MAX));
        let filling = [Filling::Upper, Filling::Lower, Filling::Both]
            [usize::from(a <= b) + usize::from(a == b)];
        (lower, upper) = (lower.get(usize::from(a <= b)..)?, upper.get(usize::from(b <= a)..)?);
        Some((a.min(b), filling))
    })
}
