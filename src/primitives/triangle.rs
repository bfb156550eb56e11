//! The triangle primitive (Lemma 5), in the paper's four phases or by a shorter construction.
//!
//! `from` is (0, 0), the apex (0, l) and `to` (l, 0). The base and the leg at `from` end up occupied.
//! Phase 1 leaves a side of 4k + 1 with its left corner at (a, 0), and c = a + 2k is the middle of
//! that base. Each leg then has three pieces, from the bottom up. Here a = 0 and k = 2:
//!
//! ```text
//!            r
//!           r u              p, s: 2k edges, which turn onto the base
//!          r   u             q, t: k edges, which turn outwards
//!         q     t            r, u: k + 1 and k edges, which are carried
//!        q       t
//!       p         s                   r
//!      p           s                 r u
//!     p             s               r   u
//!    p               s             q     t
//!   F                 T             q   t               r r q q t t u u r
//!                            F p p p p s s s s T       F p p p p s s s s T
//!   after phase 1            after phase 2             after phase 3
//! ```
//!
//! Phase 4 shears the upper row onto the leg.

use super::patch::{Patch, Piece, carried};
use super::{bend, named, tunnel};
use crate::grid::Dir::{self, E, NE, NW, SW, W};
use crate::model::{Body, End};
use crate::plan::{Film, Pose, Spot, Triangles};

/// The `mast` prolongs the leg at `to` beyond the apex. It rides along and ends where it began.
pub(crate) fn triangle(path: &[Spot], mast: &[Spot], how: Triangles) -> Film<Pose> {
    let side = path.len() as i32 / 2;
    if side < 2 {
        return Film::default();
    }
    let mut triangle =
        Triangle { patch: Patch::new(path, mast), side, mast: carried(mast.len() as i32, NW) };
    let (phases, detail) = match how {
        Triangles::Paper => (triangle.as_in_the_paper(), format!("side {side}")),
        Triangles::Quick => (triangle.quick(), format!("side {side}, quick")),
    };
    let phases = phases
        .into_iter()
        .zip(PHASES)
        .map(|(film, (name, detail))| named(name, detail, path, film));
    named("triangle", &detail, path, phases.fold(Film::default(), Film::then))
}

const PHASES: [(&str, &str); 4] = [
    ("triangle-phase1", "reduce"),
    ("triangle-phase2", "close the base"),
    ("triangle-phase3", "fold the arms"),
    ("triangle-phase4", "raise the leg"),
];

struct Triangle {
    patch: Patch,
    side: i32,
    mast: Piece,
}

impl Triangle {
    fn as_in_the_paper(&mut self) -> [Film<Pose>; 4] {
        let (side, mast) = (self.side, self.mast);
        // What is left after phase 1 has its left corner at (a, 0) and a side of 4k + 1, k even.
        let a = (side - 1) % 8;
        let reduce = (0..a).fold(Film::default(), |film, a| film.then(self.reduce(a)));
        let (k, patch) = ((side - a) / 4, &mut self.patch);
        let c = a + 2 * k;
        let (mut base, mut arms) = (Film::default(), Film::default());
        if k > 0 {
            let [p, q, r] = [(2 * k, NE, E), (k, NE, NW), carried(k + 1, NE)];
            let [s, t, u] = [(2 * k, NW, W), (k, NW, NE), carried(k, NW)];
            let left = patch.bend((a, 0), &[p, q, r, mast]);
            let right = patch.bend((side, 0), &[s, t, u]);
            base = patch.play(left.alongside(right));
            // The left arm, on (c - 1, 1), is straightened and laid down to the west. The right one
            // steps to (c, 1), and is straightened and laid down to the east.
            arms = (patch.play_bend((c - 1, 1), &[carried(k - 1, NW), (k, NE, NW)]))
                .then(patch.play_bend((c - 1, 1), &[(2 * k - 1, NW, W)]))
                .then(patch.play_bend(
                    (c + 1, 0),
                    &[(1, NE, NW), carried(k - 1, NE), carried(k + 1, NW), mast],
                ))
                .then(patch.play_bend((c, 1), &[carried(k - 1, NE), (k + 1, NW, NE), mast]))
                .then(patch.play_bend((c, 1), &[(2 * k, NE, E), mast]));
        }
        [reduce, base, arms, patch.bend((0, 1), &[(side - 1, E, NE), mast])]
    }

    /// Five rounds in which the left leg tunnels, pair by pair, from column `a` to the next.
    ///
    /// ```text
    ///       a
    ///      a r             r        The pair a moves two places on, into the next column.
    ///     b   r           a r       The pair b reaches the base after one.
    ///    b     r       b a   r
    ///   F       T     F b     T
    /// ```
    fn reduce(&mut self, a: i32) -> Film<Pose> {
        let (n, patch) = (self.side - a, &self.patch);
        let pairs = (1..n).rev().step_by(2).map(|y| {
            let pair = patch.path((a, y + 1), &[(1, SW)]);
            let chain: Vec<_> =
                pair.into_iter().map(|(id, node)| (id, node.into(), End::Tail)).collect();
            let ahead: Vec<_> = [y - 1, y - 2]
                .into_iter()
                .filter(|&y| y >= 0)
                .map(|y| patch.node((a + 1, y)))
                .collect();
            tunnel(&chain, &ahead)
        });
        let film = Film::together(pairs).alongside(self.lower_mast((a, n)));
        self.patch.play(film)
    }

    /// The apex changes identity in a reduction: round 3 pulls the mast down, and it then steps east.
    fn lower_mast(&self, apex: (i32, i32)) -> Film<Pose> {
        if self.mast.0 == 0 {
            return Film::default();
        }
        let axes = self.patch.axes;
        let stem = self.patch.path(apex, &[(self.mast.0, NW)]);
        let dropped: Vec<Spot> =
            stem.into_iter().map(|(id, node)| (id, node + axes.dir(SW))).collect();
        let pulled = dropped[1..].iter().map(|&(id, node)| (id, node.into())).collect();
        Film::of([Pose::default(), Pose::default(), pulled])
            .then(bend(&dropped, &[(1, axes.dir(NE))]))
    }

    /// As phases 2 to 4, but with both arms leaning the same way, so that they fold at once.
    ///
    /// ```text
    ///       o
    ///      o o                     o        An even side leaves a hole at c, into which
    ///       o o                   o         the root x of the outer arm drops.
    ///        o x           o o o o
    ///   F o o   o o T     F o o x o o T
    /// ```
    fn quick(&mut self) -> [Film<Pose>; 4] {
        let (side, mast) = (self.side, self.mast);
        if side < 5 {
            let sink = (2..=side).rev().fold(Film::default(), |film, n| film.then(self.sink(n)));
            return [sink, Film::default(), Film::default(), Film::default()];
        }
        let (m, hole, patch) = ((side - 1) / 2, (side - 1) % 2, &mut self.patch);
        let c = m + hole;
        // An odd run is split, so that both its ends stay contracted.
        let turn = |dir: Dir, onto: Dir| [(m % 2, dir, onto), (m - m % 2, dir, onto)];
        let left = [&turn(NE, E)[..], &[carried(hole, NE)], &turn(NE, NW), &[carried(1, NE), mast]]
            .concat();
        let right = [&turn(NW, W)[..], &[carried(c, NW)]].concat();
        let base = patch.bend((0, 0), &left).alongside(patch.bend((side, 0), &right));
        let base = patch.play(base);

        let mut outer = patch.bend((c, 1), &[(c, NW, NE), mast]);
        if hole == 1 {
            // The root of the outer arm drops into the hole in the base, and pulls the arm along.
            let ((root, node), down) = (patch.path((c, 1), &[])[0], patch.axes.dir(SW));
            outer.beats[0].bodies.push((root, Body::expanded(node, down)));
            outer.beats[1].bodies.push((root, node.into()));
            outer.beats[1]
                .bodies
                .iter_mut()
                .for_each(|(_, body)| *body = body.shifted(down.offset()));
        }
        let arms = patch.bend((c - 1, 1), &[(c - 1, NW, W)]).alongside(outer);
        let arms = patch.play(arms);
        [Film::default(), base, arms, patch.bend((0, 1), &[(c, E, NE), carried(m, NE), mast])]
    }

    /// Two rounds in which the inner amoebots of the right leg, with x + y = n, step south-west.
    fn sink(&mut self, n: i32) -> Film<Pose> {
        let (leg, down) = (self.patch.path((n, 0), &[(n - 1, NW)]), self.patch.axes.dir(SW));
        let expand = leg[1..].iter().map(|&(id, node)| (id, Body::expanded(node, down))).collect();
        let contract = leg[1..].iter().map(|&(id, node)| (id, (node + down).into())).collect();
        self.patch.play(Film::of([expand, contract]))
    }
}
