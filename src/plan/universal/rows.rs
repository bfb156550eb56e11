//! A structure as its rows, which is all that choosing merges needs to know.

use crate::grid::{Axes, Node};
use crate::model::Structure;

#[derive(Clone)]
pub(super) struct Rows {
    pub axes: Axes,
    /// The local y of row 0.
    pub bottom: i32,
    /// From the bottom up: the occupied columns, in order.
    pub rows: Vec<Vec<i32>>,
}

impl Rows {
    pub fn of(structure: &Structure, axes: Axes) -> Rows {
        let nodes: Vec<Node> = structure.scan().map(|(_, node)| axes.local(node)).collect();
        let least = |value: fn(&Node) -> i32| nodes.iter().map(value).min().unwrap_or(0);
        let (left, bottom) = (least(|node| node.x), least(|node| node.y));
        // Dealing the nodes out by column, and those by row, sorts them in linear time.
        let columns = deal(nodes.iter().map(|node| ((node.x - left) as usize, node.y)));
        let by_row = columns
            .iter()
            .zip(left..)
            .flat_map(|(ys, x)| ys.iter().map(move |y| ((y - bottom) as usize, x)));
        Rows { axes, bottom, rows: deal(by_row) }
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn amoebots(&self) -> usize {
        self.rows.iter().map(Vec::len).sum()
    }

    /// The global node in column `x` of a row.
    pub fn node(&self, x: i32, row: usize) -> Node {
        self.axes.global(Node::new(x, self.bottom + row as i32))
    }

    /// The same structure in axes turned by 180 degrees.
    pub fn upside_down(&self) -> Rows {
        let rows = self.rows.iter().rev().map(|row| row.iter().rev().map(|x| -x).collect());
        Rows {
            axes: self.axes.upside_down(),
            bottom: -(self.bottom + self.len() as i32 - 1),
            rows: rows.collect(),
        }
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
        let n = self.amoebots();
        let is_short = |row: usize| self.rows[row].len().pow(2) < n;
        self.pairs(|low| self.len().pow(2) > n && (is_short(low) || is_short(low + 1)))
    }

    /// The rows after each pair has become the row that `merged` gives.
    pub fn after(
        &self,
        pairs: &[usize],
        mut merged: impl FnMut(&[i32], &[i32]) -> Vec<i32>,
    ) -> Rows {
        let (mut rows, mut next) = (Vec::with_capacity(self.len() - pairs.len()), 0);
        for &low in pairs {
            rows.extend_from_slice(&self.rows[next..low]);
            rows.push(merged(&self.rows[low], &self.rows[low + 1]));
            next = low + 2;
        }
        rows.extend_from_slice(&self.rows[next..]);
        Rows { rows, ..*self }
    }
}

/// Sorts values into numbered piles, keeping their order.
fn deal(items: impl Iterator<Item = (usize, i32)> + Clone) -> Vec<Vec<i32>> {
    let mut sizes: Vec<usize> = Vec::new();
    for (pile, _) in items.clone() {
        sizes.resize(sizes.len().max(pile + 1), 0);
        sizes[pile] += 1;
    }
    let mut piles: Vec<Vec<i32>> = sizes.into_iter().map(Vec::with_capacity).collect();
    items.for_each(|(pile, value)| piles[pile].push(value));
    piles
}

/// Which of two rows hold an amoebot in a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Filling {
    Lower,
    Upper,
    Both,
}

/// The columns in which either of two rows has an amoebot, in order.
pub(super) fn overlay<'a>(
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
