//! Rules 1 to 4, which spread one column out into a row.
//!
//! A column `v` lists its amoebots from the bottom up. It hangs on its left neighbour at index `l`
//! and holds its right one at index `r`. Columns do not wait for each other, which the bound of
//! 16 rounds depends on. Each amoebot of a working column names the ports that it holds and lets
//! the others go, so no column needs to know what slides past it.

use crate::grid::Dir::{self, E, NE, SE, SW, W};
use crate::grid::{Axes, DirSet};
use crate::model::{Detail, End, Id, Members, Round, Slot, Span, SpanId};
use crate::plan::Film;
use crate::primitives::Shear;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Variant {
    Monotone,
    /// Rule 4 takes the place of rule 3d.
    Histogram,
}

pub(super) struct Rules {
    axes: Axes,
    variant: Variant,
    /// For each set of local ports to hold, the global ports to let go.
    released: [DirSet; 64],
    film: Film<Round>,
}

/// A line to shear, with the ports at which its two ends hold something else.
#[derive(Clone, Copy)]
struct Line<'a> {
    path: &'a [Id],
    members: Members,
    from: DirSet,
    to: DirSet,
}

/// The rounds that a column of `m` amoebots takes.
pub(crate) fn rounds(m: usize, l: usize, r: usize) -> usize {
    let at_an_end = |m: usize| rounds(m, 0, 0);
    match m {
        1 => 0,
        _ if l != r => {
            (if l < r { 2 } else { 4 }) + at_an_end(l.min(r) + 1).max(at_an_end(m - l.max(r)))
        }
        _ if 0 < l && l < m - 1 => 3 + at_an_end(l + 1).max(at_an_end(m - l - 1)),
        _ if m % 2 == 1 => 3 + at_an_end(m - 1),
        2 => 3,
        _ => 7,
    }
}

fn ports<const N: usize>(dirs: [Dir; N]) -> DirSet {
    dirs.into_iter().collect()
}

/// The bonds of amoebot `i` within a column of `m`.
fn vertical(i: usize, m: usize) -> DirSet {
    DirSet::when(i > 0, SW) | DirSet::when(i + 1 < m, NE)
}

fn reversed(ids: &[Id]) -> Vec<Id> {
    ids.iter().rev().copied().collect()
}

impl Rules {
    pub fn new(axes: Axes, variant: Variant) -> Rules {
        let released = std::array::from_fn(|held| !axes.dirs(DirSet::from_bits(held as u8)));
        Rules { axes, variant, released, film: Film::default() }
    }

    pub fn into_film(self, anchor: Id) -> Film<Round> {
        self.film.anchored(Some(anchor.tail()))
    }

    /// Plans a column from round `t` on, until each amoebot is a column of its own.
    pub fn column(&mut self, v: &[Id], l: usize, r: usize, t: usize) {
        match v.len() {
            1 => {}
            _ if l != r => self.lay_down(v, l, r, t),
            m if m % 2 == 1 || (0 < l && l < m - 1) => self.split(v, l, t),
            _ if self.variant == Variant::Histogram => self.rule4(v, t),
            _ => {
                let (left, right) = self.halve(v, l, t, None);
                let top = left.len() - 1;
                let (outer, inner) = if l == 0 { (0, top) } else { (top, 0) };
                self.column(&left, outer, inner, t + 3);
                self.column(&right, inner, outer, t + 3);
            }
        }
    }

    /// Rules 1 and 2: shears the part between the two bonds onto the x-axis.
    ///
    /// ```text
    ///       d                     d        d        L and R stand for the
    ///      c R          d      L c      L c b R     columns to the left
    ///   L b        L b c R      b R        a        and to the right.
    ///    a          a          a
    ///   rule 1                 rule 2
    /// ```
    fn lay_down(&mut self, v: &[Id], l: usize, r: usize, t: usize) {
        let (m, low, high) = (v.len(), l.min(r), l.max(r));
        let (name, rounds) = if l < r { ("rule1", 2) } else { ("rule2", 4) };
        let (rule, members) = self.begin(name, (v, l, r), t, rounds, None);
        for t in t..t + rounds {
            for i in (0..low).chain(high + 1..m) {
                self.hold(t, Slot::tail(v[i]), vertical(i, m));
            }
        }
        let (below, above) = (DirSet::when(low > 0, SW), DirSet::when(high + 1 < m, NE));
        let members = members.part(low..high + 1);
        if l < r {
            let line = Line { path: &v[l..=r], members, from: below | W, to: above | E };
            self.shear(t, line, (NE, E), End::Head, rule);
        } else {
            let line = Line { path: &reversed(&v[r..=l]), members, from: above | W, to: below | E };
            self.shear(t, line, (SW, SE), End::Head, rule);
            self.shear(t + 2, line, (SE, E), End::Tail, rule);
        }
        self.column(&v[..=low], low, low, t + rounds);
        self.column(&v[high..], 0, 0, t + rounds);
    }

    /// Rules 3a to 3c: `v_l` pushes one part of the column east, and hands its head over to it.
    ///
    /// ```text
    ///      c           c           C
    ///   L b R     L B B R     L b C R     L b c R
    ///    a         a           a           a
    /// ```
    fn split(&mut self, v: &[Id], l: usize, t: usize) {
        let m = v.len();
        let name = if l == 0 {
            "rule3b"
        } else if l == m - 1 {
            "rule3c"
        } else {
            "rule3a"
        };
        self.begin(name, (v, l, l), t, 3, None);
        let (next, onward) = if l == m - 1 { (l - 1, SW) } else { (l + 1, NE) };
        for i in (0..m).filter(|&i| i != l) {
            let rounds = if i == next { 2 } else { 3 };
            (t..t + rounds).for_each(|t| self.hold(t, Slot::tail(v[i]), vertical(i, m)));
        }
        let stays = vertical(l, m) & !DirSet::from(onward) | W;
        self.hold(t, Slot::tail(v[l]), stays | E | onward);
        self.expand(t, v[l], E, onward.into());
        self.hold(t + 1, Slot::tail(v[l]), stays);
        self.hold(t + 1, Slot::head(v[l]), ports([E, onward]));
        self.film.beats[t + 1].handover.push((v[next], v[l].head()));
        self.hold(t + 2, Slot::tail(v[l]), stays | E);
        self.hold(t + 2, Slot::tail(v[next]), vertical(next, m));
        self.hold(t + 2, Slot::head(v[next]), ports([W, E]));
        self.film.beats[t + 2].contract.push(v[next]);
        if onward == NE {
            self.column(&v[..=l], l, l, t + 3);
            self.column(&v[next..], 0, 0, t + 3);
        } else {
            self.column(&v[..l], next, next, t + 3);
        }
    }

    /// Rules 3d and 3e: the same for every pair at once. Returns the left and the right column.
    ///
    /// ```text
    ///        d            d            D
    ///       c          C C          c D
    ///      b            b            B          c d
    ///   L a R      L A A R      L a B R      L a b R
    /// ```
    fn halve(
        &mut self,
        v: &[Id],
        l: usize,
        t: usize,
        parent: Option<SpanId>,
    ) -> (Vec<Id>, Vec<Id>) {
        let (m, name, onward) =
            if l == 0 { (v.len(), "rule3d", NE) } else { (v.len(), "rule3e", SW) };
        self.begin(name, (v, l, l), t, 3, parent);
        for pair in (0..m).step_by(2) {
            let (a, b) = if l == 0 { (pair, pair + 1) } else { (pair + 1, pair) };
            let (west, east) = (DirSet::when(a == l, W), DirSet::when(a == l, E));
            let (leader, follower) = (vertical(a, m), vertical(b, m));
            self.hold(t, Slot::tail(v[a]), leader | west | east);
            self.hold(t, Slot::tail(v[b]), follower);
            self.expand(t, v[a], E, leader);
            self.hold(t + 1, Slot::tail(v[a]), west);
            self.hold(t + 1, Slot::head(v[a]), leader | east);
            self.hold(t + 1, Slot::tail(v[b]), follower);
            self.film.beats[t + 1].handover.push((v[b], v[a].head()));
            self.hold(t + 2, Slot::tail(v[a]), west | E);
            self.hold(t + 2, Slot::tail(v[b]), follower & onward.into());
            self.hold(t + 2, Slot::head(v[b]), leader | W | east);
            self.film.beats[t + 2].contract.push(v[b]);
        }
        let every_other = |first: usize| v[first..].iter().step_by(2).copied().collect();
        (every_other(l % 2), every_other(1 - l % 2))
    }

    /// Rule 4: after rule 3d, both halves lie down without dipping below the base.
    ///
    /// ```text
    ///     e f        e f
    ///    c d        c   d
    ///   a b        a     b      a c e f d b
    /// ```
    fn rule4(&mut self, v: &[Id], t: usize) {
        let (rule, _) = self.begin("rule4", (v, 0, 0), t, if v.len() == 2 { 3 } else { 7 }, None);
        let (left, right) = self.halve(v, 0, t, Some(rule));
        let (m, right) = (left.len(), reversed(&right));
        if m == 1 {
            return;
        }
        for (t, (i, &id)) in
            (t + 3..t + 5).flat_map(|t| left.iter().enumerate().map(move |at| (t, at)))
        {
            self.hold(
                t,
                Slot::tail(id),
                vertical(i, m) | DirSet::when(i == 0, W) | DirSet::when(i == m - 1, E),
            );
        }
        let [left, right] = [&left, &right].map(|path| Line {
            path,
            members: self.film.spans.list(path.iter().copied()),
            from: W.into(),
            to: E.into(),
        });
        self.shear(t + 3, right, (SW, SE), End::Head, rule);
        self.shear(t + 5, left, (NE, E), End::Tail, rule);
        self.shear(t + 5, right, (SE, E), End::Tail, rule);
    }

    /// The shearing primitive. If the far end expands, what it holds goes to its `load` end.
    fn shear(&mut self, t: usize, line: Line, (old, new): (Dir, Dir), load: End, rule: SpanId) {
        let last = line.path.len() - 1;
        let turned = Shear { old: self.axes.dir(old), new: self.axes.dir(new) };
        let span = turned.span(line.members, [line.path[0], line.path[last]]);
        self.film.spans.push(span.during(t, 2).inside(rule));
        for (&id, role) in
            line.path.iter().zip(Shear { old, new }.roles(last, [line.from, line.to], load))
        {
            self.hold(t, Slot::tail(id), role.first_round);
            self.hold(t + 1, Slot::tail(id), role.second_round[0]);
            if let Some((dir, carry)) = role.expansion {
                self.expand(t, id, dir, carry);
                self.hold(t + 1, Slot::head(id), role.second_round[1]);
                self.film.beats[t + 1].contract.push(id);
            }
        }
    }

    fn begin(
        &mut self,
        name: &'static str,
        (v, l, r): (&[Id], usize, usize),
        t: usize,
        rounds: usize,
        parent: Option<SpanId>,
    ) -> (SpanId, Members) {
        if self.film.beats.len() < t + rounds {
            self.film.beats.resize(t + rounds, Round::new());
        }
        let members = self.film.spans.list(v.iter().copied());
        let detail = Detail::Column([l + 1, r + 1, v.len()].map(|value| value as u32));
        let span = Span { detail, ..Span::new(name, members) };
        (self.film.spans.push(span.during(t, rounds).inside(parent)), members)
    }

    fn hold(&mut self, t: usize, slot: Slot, held: DirSet) {
        self.film.beats[t].let_go(slot, self.released[held.bits() as usize]);
    }

    fn expand(&mut self, t: usize, id: Id, dir: Dir, carry: DirSet) {
        let carry = !self.released[carry.bits() as usize];
        self.film.beats[t].expand_carrying(id, self.axes.dir(dir), carry);
    }
}
