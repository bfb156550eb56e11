//! One round in which the *loose* amoebots contract that fit. `fold` and `settle` share it.
//!
//! An amoebot is loose if it is expanded along the rows and may contract. That pulls the rest of the
//! structure along the rows. Nothing collides as long as each [lane](lanes) keeps its order.
//!
//! ```text
//!    o A A B B C C o        o a b C C o      Two of the three fit. The post that hangs on them
//!   o             o        o         o       then touches the other, and a cycle has closed.
//!  o       o     o        o       o o        The next round can open that somewhere else.
//! o o o o o              o o o o o
//! ```
//!
//! The round is found in three steps. The [`skeleton`] reduces the lanes to their runs and contacts.
//! A spanning [`tree`] of that says which bonds must stay, and so which parts are rigid. Last, the
//! [`constraints`] say how far each part can move.

mod constraints;
mod lanes;
mod queue;
mod skeleton;
mod tree;

pub(super) use lanes::{Column, Lanes, Tie};

use constraints::Constraints;
use skeleton::Skeleton;
use tree::{Runs, Tree};

pub(super) struct Squeeze {
    /// By column: how far it moves east. A loose amoebot contracts if its two columns differ in it.
    pub shifts: Vec<i32>,
    pub still_loose: usize,
}

impl Squeeze {
    pub fn of(lanes: &Lanes) -> Squeeze {
        let skeleton = Skeleton::of(lanes);
        // A gap that has closed stays closed if runs are kept whole, so that is tried first.
        let mut best = Attempt::on(&skeleton, Runs::Whole);
        if 2 * best.still_loose > skeleton.loose {
            let other = Attempt::on(&skeleton, Runs::MayBeCut);
            if other.still_loose < best.still_loose {
                best = other;
            }
        }
        Squeeze { shifts: best.by_column(&skeleton), still_loose: best.still_loose }
    }
}

/// What can be done on one tree.
struct Attempt {
    tree: Tree,
    /// By part.
    shifts: Vec<i32>,
    still_loose: usize,
}

impl Attempt {
    fn on(skeleton: &Skeleton, runs: Runs) -> Attempt {
        let tree = Tree::grow(skeleton, runs);
        let constraints = Constraints::of(skeleton, &tree);
        let shifts = constraints.solve(&tree.ideal_shifts);
        Attempt { still_loose: constraints.still_loose(&shifts), tree, shifts }
    }

    fn by_column(&self, skeleton: &Skeleton) -> Vec<i32> {
        skeleton.column_shifts(
            |station| self.shifts[self.tree.part_of(station).index()],
            |station| self.tree.keeps_link_east_of(station),
        )
    }
}
