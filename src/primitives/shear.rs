//! The shearing primitive (Lemma 2): a line turns by 60 degrees in two rounds.
//!
//! ```text
//!                             d     E onto NE, around `from` = a. The 1st, 3rd, ... after a
//!                   D        c      expand by NE - E = NW and carry what follows. Then each
//!                B c D      b       holds the one before by its head and the one after by its
//!   a b c d     a B        a        tail, and contracts.
//! ```

use super::edges;
use crate::grid::{Dir, DirSet};
use crate::model::{Body, Detail, End, Id, Members, Span};
use crate::plan::{Film, Pose, Spot};

/// The direction of a line before and after. With the same one twice, it is only carried along.
#[derive(Clone, Copy)]
pub(crate) struct Shear {
    pub old: Dir,
    pub new: Dir,
}

/// What one amoebot of a shear does, by the ports that it holds.
pub(crate) struct Role {
    pub first_round: DirSet,
    /// Where it expands, and what it carries. It then contracts in the second round.
    pub expansion: Option<(Dir, DirSet)>,
    /// At its tail, and at its head.
    pub second_round: [DirSet; 2],
}

impl Shear {
    /// Where the amoebot `k` places after `from` expands, if it does.
    pub fn growth(self, k: usize) -> Option<Dir> {
        (self.new.offset() - self.old.offset()).dir().filter(|_| k % 2 == 1)
    }

    pub fn span(self, members: Members, [from, to]: [Id; 2]) -> Span {
        Span { detail: Detail::Turn(self.old, self.new), ..Span::new("shear", members) }
            .between(from, to)
    }

    /// The roles from `from` to `to`, for a line whose two ends hold loads at some ports. If `to`
    /// expands, its load goes to the end `load`.
    pub fn roles(
        self,
        length: usize,
        [from, to]: [DirSet; 2],
        load: End,
    ) -> impl Iterator<Item = Role> {
        (0..=length).map(move |k| {
            let behind = |dir: Dir| if k == 0 { from } else { (-dir).into() };
            let ahead = |dir: Dir| if k == length { to } else { dir.into() };
            let on_head = if k == length && load == End::Head { to } else { DirSet::NONE };
            let carried = if k == length { on_head } else { self.old.into() };
            let expansion = self.growth(k).map(|dir| (dir, carried));
            let second_round = match expansion {
                Some(_) => [ahead(self.new) & !on_head, behind(self.new) | on_head],
                None => [behind(self.new) | ahead(self.new), DirSet::NONE],
            };
            Role { first_round: behind(self.old) | ahead(self.old), expansion, second_round }
        })
    }
}

/// Shears several pieces of one path at once, around its first amoebot. Each run `(count, onto)`
/// gives the next `count` edges their new direction. Edges after the last run are carried along.
pub(crate) fn bend(path: &[Spot], runs: &[(i32, Dir)]) -> Film<Pose> {
    let old = edges(path);
    let turned =
        runs.iter().flat_map(|&(count, onto)| (1..=count as usize).map(move |k| Some((onto, k))));
    let (mut half, mut full) = (Pose::default(), Pose::default());
    let (mut midway, mut last) = (path[0].1, path[0].1);
    for ((&(id, _), &old), turn) in
        path[1..].iter().zip(&old).zip(turned.chain(std::iter::repeat(None)))
    {
        let (new, k) = turn.unwrap_or((old, 0));
        let body = Body { tail: midway + old, dir: Shear { old, new }.growth(k) };
        (midway, last) = (body.end(End::Head), last + new);
        half.bodies.push((id, body));
        full.bodies.push((id, last.into()));
    }
    let mut film = Film::of([half, full]);
    let mut start = 0;
    for &(count, new) in runs {
        let end = start + count as usize;
        if count > 0 && old[start] != new {
            let members = film.spans.list(path[start..=end].iter().map(|&(id, _)| id));
            let span = Shear { old: old[start], new }.span(members, [path[start].0, path[end].0]);
            film.spans.push(span.during(0, 2));
        }
        start = end;
    }
    if film.spans.len() == 0 { Film::default() } else { film }
}
