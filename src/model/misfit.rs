//! How a structure misses its target, with the target laid where it fits best.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Body, Id, Structure, Target};
use crate::grid::{Axes, Dir, Node, Offset};

/// How many pairs of an amoebot and a body of the target vote for a translation. Up to 3,000
/// amoebots that is all pairs, and the winner is the best.
const VOTES: usize = 9_000_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Misfit {
    pub misplaced: Vec<Id>,
    /// The bodies of the target that no amoebot has.
    pub vacant: Vec<Body>,
}

impl Misfit {
    pub fn of(structure: &Structure, target: &Target) -> Misfit {
        let own: Vec<Body> = structure.bodies().map(Body::unheaded).collect();
        let wanted = match target {
            Target::Line => best_line(&own),
            Target::Shape(shape) => {
                let shape: Vec<Body> = shape.bodies().map(Body::unheaded).collect();
                let shift = best_shift(&own, &shape, VOTES);
                shape.into_iter().map(|body| body.shifted(shift)).collect()
            }
        };
        let [has, wants] = [&own, &wanted].map(|all| all.iter().copied().collect::<FxHashSet<_>>());
        Misfit {
            misplaced: structure.ids().filter(|id| !wants.contains(&own[id.index()])).collect(),
            vacant: wanted.into_iter().filter(|body| !has.contains(body)).collect(),
        }
    }
}

/// The line that holds the most contracted amoebots.
fn best_line(own: &[Body]) -> Vec<Body> {
    let length = own.len() as i32 - 1;
    let mut best = (0, own[0].tail, Dir::E);
    for axes in Axes::all().take(3) {
        let contracted = own.iter().filter(|body| body.dir.is_none());
        let mut nodes: Vec<Node> = contracted.map(|body| axes.local(body.tail)).collect();
        nodes.sort_unstable_by_key(|node| (node.y, node.x));
        for row in nodes.chunk_by(|a, b| a.y == b.y) {
            let mut end = 0;
            for (k, first) in row.iter().enumerate() {
                end += row[end..].iter().take_while(|node| node.x - first.x <= length).count();
                if end - k > best.0 {
                    best = (end - k, axes.global(*first), axes.dir(Dir::E));
                }
            }
        }
    }
    best.1.walk([(length, best.2)]).map(Body::contracted).collect()
}

/// The translation that lays the most bodies of `shape` on those of `own`. Where there are more pairs
/// of bodies than `most_votes`, it is the best that a search finds.
pub(crate) fn best_shift(own: &[Body], shape: &[Body], most_votes: usize) -> Offset {
    let mut votes: FxHashMap<Offset, u32> = FxHashMap::default();
    let stride = (own.len() * shape.len()).div_ceil(most_votes).max(1);
    // A sample of a large structure votes less often, since it only has to find the neighbourhood.
    for body in own.iter().step_by(if stride > 1 { 4 * stride } else { 1 }) {
        for wanted in shape.iter().filter(|wanted| wanted.dir == body.dir) {
            *votes.entry(body.tail - wanted.tail).or_default() += 1;
        }
    }
    let winner = votes
        .into_iter()
        .max_by_key(|&(way, votes)| (votes, Reverse((way.length(), way.x, way.y))));
    let best = winner.map_or(Offset::ZERO, |(way, _)| way);
    if stride > 1 { climb(own, shape, best) } else { best }
}

/// From the best of a guess, of the match of the centres and of those of the ends, to a translation
/// that no single step improves.
fn climb(own: &[Body], shape: &[Body], guess: Offset) -> Offset {
    let has: FxHashSet<Body> = own.iter().copied().collect();
    let score =
        |way: Offset| (shape.iter().filter(|body| has.contains(&body.shifted(way))).count(), way);
    let landmarks = |bodies: &[Body]| {
        let tails = || bodies.iter().map(|body| body.tail);
        [Node::mean(tails()), tails().min(), tails().max()].map(Option::unwrap_or_default)
    };
    let matches = landmarks(own).into_iter().zip(landmarks(shape)).map(|(a, b)| a - b);
    let mut best = matches.map(score).fold(score(guess), |a, b| if b.0 > a.0 { b } else { a });
    // Each step costs a pass over all, so a long slope is left unclimbed.
    for _ in 0..32 {
        let Some(better) = Dir::ALL
            .map(|dir| best.1 + dir.offset())
            .into_iter()
            .map(score)
            .find(|next| next.0 > best.0)
        else {
            break;
        };
        best = better;
    }
    best.1
}
