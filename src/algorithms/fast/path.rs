//! The first stage of `monotone2line-fast`: all columns become one path, in three rounds.
//!
//! The path enters a column at one amoebot and leaves it at another. What lies beyond those two is
//! a *hair*, which splits into two columns of half its height, so that the path can go up one and
//! down the other:
//!
//! ```text
//!        d          d           D
//!       c          C C         D c       d c      The lower of each pair expands, hands its tail
//!      b          b           B         b a       to the upper, and that contracts.
//!   < a >      < A A >     < B a >     <   >
//! ```

use std::ops::Range;

use crate::grid::Dir::{self, E, NE, SE, SW};
use crate::grid::{Axes, DirSet};
use crate::model::{Id, Round, Slot, Span};
use crate::plan::Film;
use crate::shapes::Columns;

pub(super) struct Path {
    pub axes: Axes,
    pub ids: Vec<Id>,
    /// From each amoebot to the next, once the hairs are split: NE, E, SE or SW in the axes.
    pub steps: Vec<Dir>,
    /// Each hair's stretch of the path, and whether it points up.
    hairs: Vec<(Range<usize>, bool)>,
}

impl Path {
    pub fn through(columns: &Columns) -> Path {
        let room = columns.ids().len();
        let (ids, steps) = (Vec::with_capacity(room), Vec::with_capacity(room));
        let (mut path, mut entry) =
            (Path { axes: columns.axes, ids, steps, hairs: Vec::new() }, None);
        for k in 0..columns.len() {
            let (low, high) = (columns.bottom(k), columns.top(k));
            let other_end = |row: i32| if row == low { high } else { low };
            let joint = (k + 1 < columns.len()).then(|| joint(columns, k, entry));
            let exit = joint.map_or_else(|| entry.map_or(high, other_end), |(row, _)| row);
            let rows = [entry.unwrap_or(other_end(exit)), exit];
            path.add_column(columns.column(k), rows.map(|row| (row - low) as usize));
            path.steps.extend(joint.map(|(_, step)| step));
            entry = joint.map(|(row, step)| row + step.offset().y);
        }
        path
    }

    fn add_column(&mut self, column: &[Id], [entry, exit]: [usize; 2]) {
        let (low, high) = (entry.min(exit), entry.max(exit));
        for offset in 0..=high - low {
            let at = if entry <= exit { entry + offset } else { entry - offset };
            self.steps.extend((offset > 0).then_some(if entry <= exit { NE } else { SW }));
            if at == high && at + 1 < column.len() {
                self.add_hair(column[at..].iter().copied(), true);
            } else if at == low && at > 0 {
                self.add_hair(column[..=at].iter().rev().copied(), false);
            } else {
                self.ids.push(column[at]);
            }
        }
    }

    /// From its base to its tip. One that points down is the same, turned by 180 degrees.
    fn add_hair(
        &mut self,
        hair: impl ExactSizeIterator<Item = Id> + Clone + DoubleEndedIterator,
        is_up: bool,
    ) {
        let (length, first, first_step) = (hair.len(), self.ids.len(), self.steps.len());
        let (pairs, odd) = (length / 2, length % 2);
        self.ids.extend(hair.clone().skip(1).step_by(2).chain(hair.clone().skip(2 * pairs)));
        self.ids.extend(hair.take(2 * pairs).step_by(2).rev());
        self.steps.extend(std::iter::repeat_n(NE, pairs + odd - 1).chain([[E, SE][odd]]));
        self.steps.extend(std::iter::repeat_n(SW, pairs - 1));
        if !is_up {
            self.ids[first..].reverse();
            self.steps[first_step..].reverse();
        }
        self.hairs.push((first..self.ids.len(), is_up));
    }

    pub fn rounds(&self) -> usize {
        if self.hairs.is_empty() { 0 } else { 3 }
    }

    /// The port, in the grid's own axes, from the amoebot at an index to the next.
    fn onward(&self, index: usize) -> DirSet {
        self.steps.get(index).map_or(DirSet::NONE, |&step| self.axes.dir(step).into())
    }

    pub fn split_hairs(&self) -> Film<Round> {
        let mut film = Film::of(vec![Round { keeps_only: true, ..Round::new() }; self.rounds()]);
        let mut done = 0;
        let end = (self.ids.len()..self.ids.len(), true);
        for (hair, is_up) in self.hairs.iter().cloned().chain([end]) {
            for round in &mut film.beats {
                (done..hair.start)
                    .for_each(|k| round.hold(Slot::tail(self.ids[k]), self.onward(k)));
            }
            done = hair.end;
            if let [first, second, third] = &mut film.beats[..]
                && !hair.is_empty()
            {
                self.split(hair.clone(), is_up, [first, second, third]);
                let members = film.spans.list(self.ids[hair].iter().copied());
                film.spans.push(Span::new("split-hair", members).during(0, 3));
            }
        }
        film
    }

    fn split(&self, hair: Range<usize>, is_up: bool, [first, second, third]: [&mut Round; 3]) {
        let ids = &self.ids[hair.clone()];
        let at = |k: usize| ids[if is_up { k } else { ids.len() - 1 - k }];
        let axes = if is_up { self.axes } else { self.axes.upside_down() };
        let (up, side) = (DirSet::from(axes.dir(NE)), axes.dir(E));
        let back = hair.start.checked_sub(1).map(|k| -self.axes.dir(self.steps[k]));
        let ends = [back.map_or(DirSet::NONE, DirSet::from), self.onward(hair.end - 1)];
        for pair in 0..ids.len() / 2 {
            let (upper, lower) = (at(pair), at(ids.len() - 1 - pair));
            // The rest of the path hangs on the base: one part on its old node, one on its new.
            let [stays, goes] = match (pair, is_up) {
                (0, true) => ends,
                (0, false) => [ends[1], ends[0]],
                _ => [DirSet::NONE; 2],
            };
            first.expand_carrying(lower, side, goes);
            first.hold(Slot::tail(lower), up | stays | goes);
            second.hold(Slot::tail(lower), up | stays);
            second.hold(Slot::head(lower), goes);
            second.handover.push((upper, lower.tail()));
            third.hold(Slot::head(upper), stays | side);
            third.hold(Slot::tail(lower), goes);
            third.contract.push(upper);
            for round in [&mut *first, second, third] {
                round.hold(Slot::tail(upper), up);
            }
        }
    }
}

/// The row from which the path leaves column `k`, and its step to the next. Entry and exit may be
/// one amoebot only at an end. Ends are best, since they leave no hair.
fn joint(columns: &Columns, k: usize, entry: Option<i32>) -> (i32, Dir) {
    let is_an_end = |k: usize, row: i32| row == columns.bottom(k) || row == columns.top(k);
    let bonds = [E, SE].into_iter().flat_map(|step| {
        let low = columns.bottom(k).max(columns.bottom(k + 1) - step.offset().y);
        let high = columns.top(k).min(columns.top(k + 1) - step.offset().y);
        [low, high].into_iter().filter(move |_| low <= high).map(move |row| (row, step))
    });
    let usable = bonds.filter(|&(row, _)| Some(row) != entry || is_an_end(k, row));
    let hairs = |&(row, step): &(i32, Dir)| {
        let leaves_one = !is_an_end(k, row) || Some(row) == entry && columns.column(k).len() > 1;
        u8::from(leaves_one) + u8::from(!is_an_end(k + 1, row + step.offset().y))
    };
    usable.min_by_key(hairs).expect("a neighbour of an inner amoebot touches another one too")
}
