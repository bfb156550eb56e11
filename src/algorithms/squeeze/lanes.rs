//! A structure cut into *lanes*, whose columns slide along the rows and never pass each other.
//!
//! A lane is one row for `settle`, and a band of two rows for `fold`:
//!
//! ```text
//! upper    . A A . C C . D        A is loose, and b is contracted. C is a carrier, over its partner
//! lower   . . . b p . . D         p. After a gap of one column, D lies across the band.
//! ```

use std::ops::Range;

use crate::algorithms::piles::Piles;
use crate::grid::Dir::{self, NW, SE, SW, W};
use crate::grid::{Axes, DirSet, Node};
use crate::model::{Id, Round, Slot};

/// What a lane holds at one `x`. In a lane of one row, `lower` and `upper` are the same.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Column {
    pub x: i32,
    pub lower: Option<Slot>,
    pub upper: Option<Slot>,
}

/// What joins a column to the next one in its lane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tie {
    /// Nothing: one *run* ends here, and another begins.
    Gap,
    Bond,
    /// The body of an amoebot that may contract.
    Loose,
    /// The body of one that must stay expanded, since it has its partner under its tail.
    Carrier,
}

impl Column {
    pub fn of_one_row(x: i32, slot: Slot) -> Column {
        Column { x, lower: Some(slot), upper: Some(slot) }
    }

    /// Who is in it. Of a partner and its carrier, that is the partner.
    pub fn id(self) -> Id {
        self.lower.or(self.upper).expect("a column is not empty").id()
    }

    pub fn is_full(self) -> bool {
        self.lower.is_some() && self.upper.is_some()
    }

    pub fn tie_to(self, east: Column) -> Tie {
        let is_one_body =
            |ends| matches!(ends, (Some::<Slot>(a), Some::<Slot>(b)) if a.id() == b.id());
        // A lower node does not touch the upper one of the next column.
        if east.x > self.x + 1 || self.upper.is_none() && east.lower.is_none() {
            Tie::Gap
        } else if self.id() == east.id() {
            Tie::Loose
        } else if is_one_body((self.upper, east.upper)) {
            Tie::Carrier
        } else {
            Tie::Bond
        }
    }
}

/// A bond or a body between two lanes.
#[derive(Clone, Copy)]
pub(crate) struct Contact {
    /// The indices of its two columns.
    pub below: usize,
    pub above: usize,
    /// The end that lies above, and the way down from there: SW or SE.
    pub slot: Slot,
    pub port: Dir,
}

pub(crate) struct Lanes {
    pub axes: Axes,
    /// From the lowest lane up, and in each from west to east.
    pub columns: Vec<Column>,
    /// Where each lane ends in `columns`.
    ends: Vec<usize>,
}

impl Lanes {
    pub fn with_capacity(axes: Axes, columns: usize) -> Lanes {
        Lanes { axes, columns: Vec::with_capacity(columns), ends: Vec::new() }
    }

    /// Makes a lane of the columns that were pushed since the last.
    pub fn end_lane(&mut self) {
        self.ends.push(self.columns.len());
    }

    /// A lane for each row of some connected nodes.
    pub fn of_rows(nodes: impl Iterator<Item = (Slot, Node)>, axes: Axes) -> Lanes {
        let nodes: Vec<(Slot, Node)> = nodes.map(|(slot, node)| (slot, axes.local(node))).collect();
        let bottom = nodes.iter().map(|(_, node)| node.y).min().unwrap_or(0);
        let rows = Piles::deal(
            nodes.iter().map(|&(slot, node)| ((node.y - bottom) as usize, (node.x, slot))),
        );
        let mut lanes = Lanes::with_capacity(axes, nodes.len());
        for row in rows.iter() {
            let first = lanes.columns.len();
            lanes.columns.extend(row.iter().map(|&(x, slot)| Column::of_one_row(x, slot)));
            lanes.columns[first..].sort_unstable_by_key(|column| column.x);
            lanes.end_lane();
        }
        lanes
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The indices of a lane's columns.
    pub fn range(&self, lane: usize) -> Range<usize> {
        let start = if lane == 0 { 0 } else { self.ends[lane - 1] };
        start..self.ends[lane]
    }

    pub fn ranges(&self) -> impl Iterator<Item = Range<usize>> + Clone {
        (0..self.len()).map(|lane| self.range(lane))
    }

    /// The index of each column that has another after it in its lane.
    pub fn western_neighbours(&self) -> impl Iterator<Item = usize> {
        self.ranges().flat_map(|lane| lane.start..lane.end - 1)
    }

    pub fn tie_east_of(&self, west: usize) -> Tie {
        self.columns[west].tie_to(self.columns[west + 1])
    }

    /// Visits the contacts from the lowest lanes up, and between each two from west to east.
    pub fn for_each_contact(&self, mut visit: impl FnMut(Contact)) {
        for lane in 1..self.len() {
            let Range { start: mut nearest, end } = self.range(lane - 1);
            for above in self.range(lane) {
                let Column { x, lower: Some(slot), .. } = self.columns[above] else { continue };
                while nearest < end && self.columns[nearest].x < x {
                    nearest += 1;
                }
                for below in nearest..end.min(nearest + 2) {
                    let column = self.columns[below];
                    if column.x <= x + 1 && column.upper.is_some() {
                        let port = if column.x == x { SW } else { SE };
                        visit(Contact { below, above, slot, port });
                    }
                }
            }
        }
    }

    /// The round that moves each column by its shift. A bond stays if both its ends move alike.
    pub fn round(&self, shifts: &[i32]) -> Round {
        let mut round = Round::new();
        self.for_each_contact(|contact| {
            if shifts[contact.below] != shifts[contact.above] {
                round.let_go(contact.slot, self.axes.dir(contact.port).into());
            }
        });
        for west in self.western_neighbours() {
            if shifts[west] == shifts[west + 1] {
                continue;
            }
            let east = self.columns[west + 1];
            match self.tie_east_of(west) {
                Tie::Loose => round.contract.push(east.id()),
                Tie::Bond => self.let_go_westwards(east, &mut round),
                Tie::Gap | Tie::Carrier => {}
            }
        }
        round
    }

    /// Releases the bonds of a column to the one before it.
    fn let_go_westwards(&self, column: Column, round: &mut Round) {
        let west = DirSet::from(self.axes.dir(W));
        if let Some(upper) = column.upper {
            round.let_go(upper, west);
        }
        if let Some(lower) = column.lower
            && column.lower != column.upper
        {
            round.let_go(lower, west | self.axes.dir(NW));
        }
    }

    /// Moves each column by its shift. Of two that meet, the western one stays.
    pub fn shift(&mut self, shifts: &[i32]) {
        let (mut start, mut kept) = (0, 0);
        for end in &mut self.ends {
            let mut previous = None;
            for (index, shift) in (start..).zip(&shifts[start..*end]) {
                let x = self.columns[index].x + shift;
                if previous != Some(x) {
                    self.columns[kept] = Column { x, ..self.columns[index] };
                    kept += 1;
                }
                previous = Some(x);
            }
            (start, *end) = (*end, kept);
        }
        self.columns.truncate(kept);
    }
}
