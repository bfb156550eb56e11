//! A monotone set of amoebots, as its columns.

use crate::grid::{Axes, Dir, Node};
use crate::model::{Id, Structure};

/// Connected columns from west to east, in some local axes.
pub(crate) struct Columns {
    pub axes: Axes,
    /// Each column's amoebots from the bottom up, one column after the other.
    ids: Vec<Id>,
    /// Each column's lowest row and its start in `ids`, with one more entry for the end.
    starts: Vec<(i32, usize)>,
}

impl Columns {
    /// The columns of a structure, if each is connected.
    pub fn of(structure: &Structure, axes: Axes) -> Option<Columns> {
        let local: Vec<_> = structure.ids().zip(structure.tails().map(|n| axes.local(n))).collect();
        Columns::from_local(&local, axes)
    }

    /// The same for a connected set of amoebots whose nodes are given in the local axes.
    pub fn from_local(amoebots: &[(Id, Node)], axes: Axes) -> Option<Columns> {
        let xs = || amoebots.iter().map(|(_, node)| node.x);
        let (left, right) = (xs().min()?, xs().max()?);
        let mut extents = vec![(i32::MAX, i32::MIN); (right - left + 1) as usize];
        for (_, node) in amoebots {
            let (low, high) = &mut extents[(node.x - left) as usize];
            (*low, *high) = (node.y.min(*low), node.y.max(*high));
        }
        let (mut starts, mut total) = (Vec::with_capacity(extents.len() + 1), 0);
        for (low, high) in extents {
            starts.push((low, total));
            total += (high - low + 1) as usize;
        }
        starts.push((0, total));
        if total != amoebots.len() {
            return None;
        }
        let mut ids = vec![Id(0); total];
        for &(id, node) in amoebots {
            let (low, start) = starts[(node.x - left) as usize];
            ids[start + (node.y - low) as usize] = id;
        }
        Some(Columns { axes, ids, starts })
    }

    /// The columns on each monotone axis, the y-axis first.
    pub fn monotone(structure: &Structure) -> impl Iterator<Item = Columns> {
        Axes::all().take(3).filter_map(|axes| Columns::of(structure, axes))
    }

    /// The columns in the first axes in which all of them stand on one row.
    pub fn histogram(structure: &Structure) -> Option<Columns> {
        // A foot has a free node below it. Most structures soon show two in different rows.
        let stands = |&axes: &Axes| {
            let down = axes.dir(Dir::SW);
            let feet = structure.scan().filter(|&(_, node)| structure.id_at(node + down).is_none());
            let mut rows = feet.map(|(_, node)| axes.local(node).y);
            rows.next().is_some_and(|first| rows.all(|row| row == first))
        };
        Columns::of(structure, Axes::all().find(stands)?)
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn column(&self, k: usize) -> &[Id] {
        &self.ids[self.starts[k].1..self.starts[k + 1].1]
    }

    pub fn bottom(&self, k: usize) -> i32 {
        self.starts[k].0
    }

    pub fn top(&self, k: usize) -> i32 {
        self.bottom(k) + self.column(k).len() as i32 - 1
    }

    /// Moves a column up.
    pub fn lift(&mut self, k: usize, rows: i32) {
        self.starts[k].0 += rows;
    }

    pub fn ids(&self) -> &[Id] {
        &self.ids
    }
}
