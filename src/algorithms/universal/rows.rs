//! A structure as its rows, which is all that choosing merges needs to know.

use crate::algorithms::piles::Piles;
use crate::grid::{Axes, Node};
use crate::model::Structure;

pub(crate) struct Rows {
    pub axes: Axes,
    /// The local y of row 0.
    bottom: i32,
    /// From the bottom up: the occupied columns, in order.
    rows: Piles<i32>,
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
        self.rows.len()
    }

    /// The occupied columns of a row, in order.
    pub fn row(&self, row: usize) -> &[i32] {
        self.rows.get(row)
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
        let n = self.rows.total();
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
