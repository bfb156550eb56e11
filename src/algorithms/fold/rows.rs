//! The contracted structure between two halvings.

use crate::algorithms::squeeze::{Column, Lanes};
use crate::grid::{Axes, Dir, Node};
use crate::model::{Body, Id, Slot, Structure};

/// A lane for each row.
pub(super) struct Rows(Lanes);

impl Rows {
    pub fn of(structure: &Structure) -> Rows {
        Rows(Lanes::of_rows(structure.scan(), Axes::STANDARD))
    }

    /// What bands become in which each column holds an amoebot of its own.
    pub fn collapsed(mut bands: Lanes) -> Rows {
        for column in &mut bands.columns {
            *column = Column::of_one_row(column.x, Slot::tail(column.id()));
        }
        Rows(bands)
    }

    pub fn axes(&self) -> Axes {
        self.0.axes
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn amoebots(&self) -> usize {
        self.0.columns.len()
    }

    /// The amoebot in the middle of the middle row.
    pub fn middle(&self) -> Id {
        let row = self.row(self.len() / 2);
        row[row.len() / 2].id()
    }

    pub fn row(&self, y: usize) -> &[Column] {
        &self.0.columns[self.0.range(y)]
    }

    /// Where a column of a row is on the grid, up to translation.
    fn node(&self, column: Column, y: usize) -> Node {
        self.axes().global(Node::new(column.x, y as i32))
    }

    fn nodes(&self) -> impl Iterator<Item = (Slot, Node)> {
        (0..self.len()).flat_map(move |y| {
            self.row(y).iter().map(move |&column| (Slot::tail(column.id()), self.node(column, y)))
        })
    }

    pub fn in_axes(&self, axes: Axes) -> Rows {
        Rows(Lanes::of_rows(self.nodes(), axes))
    }

    /// The number of rows in other axes, for which the ends of these are enough.
    pub fn len_in(&self, axes: Axes) -> usize {
        let (mut bottom, mut top) = (i32::MAX, i32::MIN);
        for y in 0..self.len() {
            let row = self.row(y);
            for end in [row[0], row[row.len() - 1]] {
                let other_y = axes.local(self.node(end, y)).y;
                (bottom, top) = (bottom.min(other_y), top.max(other_y));
            }
        }
        (top - bottom + 1) as usize
    }

    /// A section without a gap has one bond fewer than it has amoebots.
    pub fn is_monotone(&self) -> bool {
        let mut bonds = [0; 3];
        self.0.for_each_contact(|contact| bonds[contact.port.axis()] += 1);
        for y in 0..self.len() {
            bonds[0] += self.row(y).windows(2).filter(|pair| pair[0].x + 1 == pair[1].x).count();
        }
        Dir::FORWARD.into_iter().any(|dir| {
            let along = Axes::new(self.axes().dir(dir), self.axes().dir(dir.turned(1)));
            bonds[dir.axis()] + self.len_in(along) == self.amoebots()
        })
    }

    pub fn structure(&self) -> Structure {
        let mut bodies = vec![Body::contracted(Node::ORIGIN); self.amoebots()];
        for (slot, node) in self.nodes() {
            bodies[slot.id().index()] = Body::contracted(node);
        }
        Structure::restore(&bodies)
    }
}

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;

    use super::*;
    use crate::shapes::{Class, for_each_structure};

    #[test]
    fn counting_bonds_finds_the_monotone_structures_in_all_axes() {
        let mut others = 0;
        let _ = for_each_structure(8, &mut |nodes| {
            let structure = Structure::new(nodes.iter().copied()).unwrap();
            let (rows, expected) = (Rows::of(&structure), Class::Monotone.holds(&structure));
            assert!(Axes::all().all(|axes| rows.in_axes(axes).is_monotone() == expected));
            others += usize::from(!expected);
            ControlFlow::Continue(())
        });
        assert!(others > 100, "{others}");
    }
}
