//! The base line through a spiral.
//!
//! From each left and right corner a ray runs outwards to the next segment. A parallelogram fills
//! each ray with amoebots of the x-segment beside it. Where that is too short for the rays on
//! both its sides, a trapezoid first sinks it inwards, which lengthens it and leaves a spike.
//!
//! ```text
//!       6 7 7       Each amoebot has the number of the segment that leads to it.
//!      6            The ray ~ runs west from the left corner S of the inner winding.
//!     6   0 1       The next left corner L lies `rise` = 1 row below S, so the ray
//!    H ~ S   2      hits segment 6 at H, with a `skip` of 1 and a `width` of 1.
//!   L         2
//!    5       3
//!     4 4 4 3
//! ```

use super::Segments;
use super::align::{Chain, Tree, Turn};
use crate::grid::{Dir, Node};
use crate::model::{Members, Span, Structure};
use crate::plan::{Builder, Cast, Film, Halt, Spot, Triangles};
use crate::primitives::{parallelogram, trapezoid};
use crate::shapes::gap;

/// Where a ray hits a segment. Both are 0 for a segment that none hits.
#[derive(Clone, Copy, Default)]
struct Hit {
    /// The distance from the segment's left or right corner.
    skip: i32,
    /// The free nodes that the ray crosses.
    width: i32,
}

fn hits(a: &[i32]) -> Vec<Hit> {
    let mut hits = vec![Hit::default(); a.len() + 1];
    for i in (6..a.len()).step_by(3) {
        // Of the six segments of a winding, two lead down and two up.
        let (down, up) = (a[i - 4] + a[i - 3], a[i - 6] + a[i - 1]);
        let rise = down - up;
        let k = if rise > 0 { i } else { i - 1 };
        hits[k] = Hit { skip: rise.abs(), width: gap(a, k) - 1 };
    }
    hits
}

/// The last segment must be an x-segment, and long enough for its parallelogram: it has no second
/// leg for a trapezoid.
pub(super) fn must_unroll(segments: &Segments) -> bool {
    let (a, m) = (&segments.lengths, segments.lengths.len());
    m % 3 != 2 || a[m - 1] < hits(a)[m - 2].width
}

/// The part of a y- or z-segment from the ray's hit to the x-segment that fills the ray.
struct Side {
    hit: Node,
    up: Dir,
    height: i32,
    inward: Dir,
}

pub(super) struct Layout {
    segments: Segments,
    /// Where each segment starts.
    corners: Vec<Node>,
    hits: Vec<Hit>,
    /// By x-segment: how far it sinks.
    sinks: Vec<i32>,
}

fn walk(structure: &Structure, start: Node, legs: &[(i32, Dir)]) -> Vec<Spot> {
    let spot = |node| (structure.id_at(node).expect("the spiral is as laid out"), node);
    start.walk(legs.iter().copied()).map(spot).collect()
}

impl Layout {
    pub fn new(structure: &Structure, segments: Segments) -> Layout {
        let (a, m) = (&segments.lengths, segments.lengths.len());
        let mut corners = vec![structure.body(segments.ids[0]).tail];
        (0..m).for_each(|k| corners.push(corners[k] + segments.dir(k) * a[k]));
        let (hits, mut sinks) = (hits(a), vec![0; m]);
        for k in (4..m - 1).step_by(3) {
            // One edge must remain between the two parallelograms.
            sinks[k] = (hits[k - 1].width + hits[k + 1].width + 1 - a[k]).max(0);
        }
        Layout { segments, corners, hits, sinks }
    }

    /// The y- and z-segments that become arms.
    fn sides(&self) -> impl Iterator<Item = (usize, Side)> {
        let (a, dir) = (&self.segments.lengths, |k| self.segments.dir(k));
        (3..a.len()).filter(|k| k % 3 != 1).map(move |k| {
            let (corner, up, x_segment, inward) = match k % 3 {
                0 => (self.corners[k], dir(k), k + 1, dir(k + 1)),
                _ => (self.corners[k + 1], -dir(k), k - 1, -dir(k - 1)),
            };
            let skip = self.hits[k].skip;
            (
                k,
                Side {
                    hit: corner + up * skip,
                    up,
                    height: a[k] - skip - self.sinks[x_segment],
                    inward,
                },
            )
        })
    }

    /// Fills the rays. The polygons of each stage are disjoint and empty, so all run at once.
    pub fn build_base_line(
        &self,
        builder: &mut Builder,
        triangles: Triangles,
    ) -> Result<Tree, Halt> {
        let (a, dir) = (&self.segments.lengths, |k| self.segments.dir(k));
        let zone = |structure: &Structure, k: usize| {
            let sink = self.sinks[k];
            let legs = [(sink, dir(k - 1)), (a[k], dir(k)), (sink, dir(k + 1))];
            walk(structure, self.corners[k] + dir(k - 1) * -sink, &legs)
        };
        if self.hits.iter().any(|hit| hit.width > 0) {
            builder.within(Span::new("base-line", Members::Everyone), |builder| {
                let sinking = (0..a.len()).filter(|&k| self.sinks[k] > 0);
                let films = sinking.map(|k| {
                    trapezoid(&zone(builder.structure(), k), self.hits[k - 1].width + 1, triangles)
                });
                let film = Film::together(films);
                Cast::perform(builder, film)?;
                let films =
                    self.sides().filter(|(k, _)| self.hits[*k].width > 0).map(|(k, side)| {
                        let legs = [(side.height, side.up), (self.hits[k].width, side.inward)];
                        parallelogram(&walk(builder.structure(), side.hit, &legs))
                    });
                let film = Film::together(films);
                Cast::perform(builder, film)
            })?;
        }
        Ok(self.tree(builder.structure()))
    }

    /// The structure once the rays are filled: the base line, with an arm for each side.
    fn tree(&self, structure: &Structure) -> Tree {
        let (a, m, dir) =
            (&self.segments.lengths, self.segments.lengths.len(), |k| self.segments.dir(k));
        let chain = |start, legs: &[(i32, Dir)]| Chain::along(&walk(structure, start, legs));
        let id_at = |node| walk(structure, node, &[])[0].0;
        let mut halves = [Vec::new(), (0..m.min(3)).map(|k| (a[k], dir(k))).collect()];
        for i in (6..m).step_by(3) {
            let (k, down) = if self.hits[i].skip > 0 { (i, -dir(i)) } else { (i - 1, dir(i - 1)) };
            halves[i % 2].extend([(self.hits[k].width + 1, dir(i - 2)), (self.hits[k].skip, down)]);
        }
        let mut tree = Tree {
            chains: halves.map(|legs| chain(self.corners[0], &legs)).into(),
            ..Tree::default()
        };
        for (k, Side { hit, up, height, inward }) in self.sides() {
            let (foot, index) = (hit + inward * self.hits[k].width, tree.chains.len());
            if k % 3 == 2 {
                // The spike runs on in the arm's direction until it meets the trapezoid's other leg.
                let (sink, start) = (self.sinks[k - 1], self.hits[k - 2].width + 1);
                let straight = sink.min(start);
                tree.chains
                    .push(chain(foot, &[(height + straight, up), (sink - straight, dir(k - 2))]));
                tree.z.turns.push(Turn { chain: index, old: up, new: dir(k - 2) });
                tree.z.spacers.insert(id_at(foot), dir(k - 1));
            } else {
                let given = if k + 2 < m { self.hits[k + 2].width + 1 } else { 0 };
                let rest = a[k + 1] + self.sinks[k + 1] - self.hits[k].width - given;
                tree.chains.push(chain(foot, &[(height, up), (rest, inward)]));
                tree.x.spacers.insert(id_at(self.corners[k]), dir(k - 1));
                if rest > 0 {
                    tree.x.turns.push(Turn { chain: index, old: inward, new: up });
                    tree.x.spacers.insert(id_at(foot + up * height), dir(k - 1));
                }
            }
        }
        tree
    }
}
