//! Seeded structures of an exact size.

use rustc_hash::FxHashSet;

use super::{Rng, gap};
use crate::error::Error;
use crate::grid::{Dir, Node};
use crate::model::{MAX_AMOEBOTS, Structure};

/// A family of structures to generate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Kind {
    /// A line segment
    Line,
    /// A filled hexagon, whose outer layer may be partial
    Hexagon,
    /// The outline of a hexagon
    Ring,
    /// Grown at random from one node: dense, with a few holes
    Blob,
    /// Grown without ever closing a cycle
    Tree,
    /// Long winding corridors
    Maze,
    /// A blob grown only at nodes with fewer than three neighbours: full of holes
    Sponge,
    /// The nodes that a random walk visits
    Walk,
    /// Three arms with pairs of rungs 2, 4, 8, ... apart: the paper's worst case
    Ladder,
    /// Connected columns
    Monotone,
    /// A spiral, numbered from the inside out
    Spiral,
    /// Columns on a base line
    Histogram,
    /// Six staircases around a centre
    StarConvex,
    /// A full hexagon with sides of any length
    Convex,
    /// A path that never touches itself
    Path,
    /// Wires whose teeth catch on posts, one after another: built to slow `fold` down
    Teeth,
}

impl Kind {
    /// A structure of exactly `size` contracted amoebots. The same seed gives the same structure.
    ///
    /// # Errors
    /// If `size` is 0 or beyond the limit.
    pub fn generate(self, size: usize, seed: u64) -> Result<Structure, Error> {
        if !(1..=MAX_AMOEBOTS).contains(&size) {
            let cause = format!("cannot generate {size} amoebots");
            return Err(Error::new(cause).cure(format!("ask for 1 to {MAX_AMOEBOTS}")));
        }
        let rng = &mut Rng::new(seed);
        // Each generator gives at least `size` nodes, in an order in which every start is connected.
        let mut nodes = match self {
            Kind::Line => trace([(Dir::E, size as i32)], size),
            Kind::Hexagon => hexagon(size),
            Kind::Ring => ring(size),
            Kind::Blob => grown(size, rng, 0, |_, _| true),
            Kind::Tree => grown(size, rng, 0, |node, taken| neighbours(node, taken) == 1),
            Kind::Maze => maze(size, rng),
            Kind::Sponge => grown(size, rng, 0, |node, taken| neighbours(node, taken) < 3),
            Kind::Walk => walk(size, rng),
            Kind::Ladder => ladder(size),
            Kind::Monotone => columns(size, rng, true),
            Kind::Spiral => spiral(size, rng),
            Kind::Histogram => columns(size, rng, false),
            Kind::StarConvex => grown(size, rng, 3, sees_origin),
            Kind::Convex => convex(size, rng),
            Kind::Path => path(size, rng),
            Kind::Teeth => teeth(size),
        };
        nodes.truncate(size);
        Structure::new(nodes)
    }
}

type Taken = FxHashSet<Node>;

fn neighbours(node: Node, taken: &Taken) -> usize {
    node.neighbours().iter().filter(|next| taken.contains(next)).count()
}

fn sees_origin(node: Node, taken: &Taken) -> bool {
    let distance = |node: Node| (node - Node::ORIGIN).length();
    node.neighbours()
        .into_iter()
        .all(|next| distance(next) >= distance(node) || taken.contains(&next))
}

/// The first `size` nodes of a path from the origin.
fn trace(segments: impl IntoIterator<Item = (Dir, i32)>, size: usize) -> Vec<Node> {
    Node::ORIGIN.walk(segments.into_iter().map(|(dir, length)| (length, dir))).take(size).collect()
}

fn hexagon(size: usize) -> Vec<Node> {
    use Dir::*;
    trace(
        (1..).flat_map(|r| [(E, 1), (NE, r - 1), (NW, r), (W, r), (SW, r), (SE, r), (E, r)]),
        size,
    )
}

/// No cycle around a hole has 7 nodes or fewer than 6, so those sizes are a part or have a spur.
fn ring(size: usize) -> Vec<Node> {
    if size == 7 {
        return [ring(6), vec![Node::new(2, 0)]].concat();
    }
    let odd = size as i32 % 2;
    let half = (size as i32 - 3 * odd) / 2;
    let side = |k: i32| ((half + k % 3) / 3).max(1) + odd * (k % 2);
    trace((0..6).map(|k| (Dir::E.turned(k), side(k))), size)
}

/// Adds random neighbours that `admits` allows. The greater `haste`, the more it follows the
/// latest one, which makes spikes.
fn grown(size: usize, rng: &mut Rng, haste: usize, admits: fn(Node, &Taken) -> bool) -> Vec<Node> {
    let (mut nodes, mut taken) = (Vec::new(), Taken::default());
    let (mut frontier, mut waiting) = (vec![Node::ORIGIN], Taken::default());
    while nodes.len() < size {
        if frontier.is_empty() {
            // Growth has walled itself in, which only a tiny structure can.
            return grown(size, rng, haste, admits);
        }
        let choice = if rng.below(haste + 1) == 0 { frontier.len() } else { frontier.len().min(3) };
        let node = frontier.swap_remove(frontier.len() - 1 - rng.below(choice));
        waiting.remove(&node);
        if nodes.is_empty() || admits(node, &taken) {
            nodes.push(node);
            taken.insert(node);
            let free = node.neighbours().into_iter().filter(|next| !taken.contains(next));
            frontier.extend(free.filter(|&next| waiting.insert(next)));
        }
    }
    nodes
}

/// A depth-first search through a square of rooms that lie two apart.
fn maze(size: usize, rng: &mut Rng) -> Vec<Node> {
    let side = 2 * ((size / 2).isqrt() as i32 + 1);
    let (mut nodes, mut trail) = (vec![Node::ORIGIN], vec![Node::ORIGIN]);
    let mut seen = Taken::from_iter([Node::ORIGIN]);
    while let Some(&room) = trail.last() {
        let is_new = |&dir: &Dir| {
            let next = room + dir * 2;
            (0..side).contains(&next.x) && (0..side).contains(&next.y) && !seen.contains(&next)
        };
        let doors: Vec<Dir> =
            [Dir::E, Dir::NE, Dir::W, Dir::SW].into_iter().filter(is_new).collect();
        if doors.is_empty() {
            trail.pop();
        } else {
            let door = rng.pick(&doors);
            nodes.extend([room + door, room + door * 2]);
            seen.insert(room + door * 2);
            trail.push(room + door * 2);
        }
    }
    nodes
}

fn walk(size: usize, rng: &mut Rng) -> Vec<Node> {
    let mut seen = Taken::default();
    let steps = std::iter::successors(Some(Node::ORIGIN), |&node| Some(node + rng.pick(&Dir::ALL)));
    steps.filter(|&node| seen.insert(node)).take(size).collect()
}

fn ladder(size: usize) -> Vec<Node> {
    let rung = (size.isqrt() as i32 / 2).max(1);
    // The pair that lies `apart` apart has its rungs at twice and three times that distance.
    let has_rung = |at: i32| at >= 4 && matches!(at >> at.trailing_zeros(), 1 | 3);
    let outwards = (1..).flat_map(|at| {
        [Dir::NE, Dir::W, Dir::SE].into_iter().flat_map(move |arm| {
            let length = if has_rung(at) { rung } else { 0 };
            (0..=length).map(move |k| Node::ORIGIN + arm * at + arm.turned(-1) * k)
        })
    });
    std::iter::once(Node::ORIGIN).chain(outwards).take(size).collect()
}

/// Two decks like this on one spine. They lie an odd number of rows apart, so that one base is a
/// band of `fold` wherever the bands begin. The gaps narrow eastwards.
///
/// ```text
///       o o o o o o o o o o o o o o o     the wire, which stays as long as it is,
///      o     o           o         o      with its teeth
///     o     o     o     o   o     o
///    o           o         o              the posts
///   o o o o o o o o o o o o o o o         and the base, which a halving makes twice as long
///  o o o o o o o o o o o o o o o
/// ```
fn teeth(size: usize) -> Vec<Node> {
    const DECKS: [i32; 2] = [0, 11];
    const WIRE: i32 = 8;
    let mut nodes: Vec<Node> = (0..=DECKS[1] + WIRE).map(|y| Node::new(0, y)).collect();
    let (mut gap, mut x) = ((size / 6).isqrt() as i32, 0);
    while nodes.len() < size {
        // A tooth hangs down from the wire, and a post stands on the base.
        for upright in [[7, 6, 5, 4], [2, 3, 4, 5]] {
            for _ in 0..=gap.max(1) {
                x += 1;
                for deck in DECKS {
                    nodes.extend([0, 1, WIRE].map(|y| Node::new(x, deck + y)));
                }
            }
            for deck in DECKS {
                nodes.extend(upright.map(|y| Node::new(x, deck + y)));
            }
        }
        gap -= 1;
    }
    nodes
}

fn columns(size: usize, rng: &mut Rng, shifted: bool) -> Vec<Node> {
    let tallest = 2 * size.isqrt() as i32;
    let (mut nodes, mut bottom, mut top) = (Vec::new(), 0, 0);
    for x in 0.. {
        let left = (size - nodes.len()) as i32;
        if left == 0 {
            break;
        }
        let most = if rng.one_in(4) { 3 } else { tallest };
        let height = rng.between(1, most).min(left);
        if shifted && x > 0 {
            bottom = rng.between(bottom - height, top);
        }
        top = bottom + height - 1;
        nodes.extend((bottom..=top).map(|y| Node::new(x, y)));
    }
    nodes
}

/// Each length is the least that keeps the next gap positive, plus some slack.
fn spiral(size: usize, rng: &mut Rng) -> Vec<Node> {
    let (first, turn) = (rng.pick(&Dir::ALL), rng.pick(&[-1, 1]));
    let (slack, tightness) = (rng.pick(&[1, 2, 4, 9]), rng.pick(&[1, 2, 4]));
    let mut lengths: Vec<i32> = Vec::new();
    let segments = (0..).map(|k: usize| {
        lengths.push(0);
        let least = if k < 3 { 1 } else { (1 - gap(&lengths, k + 1)).max(1) };
        lengths[k] = least + if rng.one_in(tightness) { rng.between(0, slack) } else { 0 };
        (first.turned(k as i32 * turn), lengths[k])
    });
    trace(segments, size)
}

/// A parallelogram with its two acute corners cut off, drawn until the count comes out.
fn convex(size: usize, rng: &mut Rng) -> Vec<Node> {
    let (size, root) = (size as i32, size.isqrt() as i32);
    let mut attempts = 0;
    loop {
        attempts += 1;
        // In the end this allows a line, which always fits.
        let height = rng.between((root - attempts / 1000).max(1), root + root / 3 + 1);
        let cuts = [rng.between(0, height - 1), rng.between(0, height - 1)];
        let area = size + cuts.iter().map(|cut| cut * (cut + 1) / 2).sum::<i32>();
        let width = area / height;
        if area % height == 0 && cuts.iter().all(|&cut| cut < width) {
            let all = (0..height).flat_map(|y| (0..width).map(move |x| Node::new(x, y)));
            return all
                .filter(|n| (cuts[0]..width + height - 1 - cuts[1]).contains(&(n.x + n.y)))
                .collect();
        }
    }
}

/// Winds at random, but never far back from the easternmost point, so no trap is deep.
fn path(size: usize, rng: &mut Rng) -> Vec<Node> {
    let (mut nodes, mut taken) = (vec![Node::ORIGIN], Taken::from_iter([Node::ORIGIN]));
    let (mut tried, mut furthest) = (taken.clone(), 0);
    while nodes.len() < size {
        let Some(&end) = nodes.last() else { return path(size, rng) };
        let is_open = |next: &Node| {
            next.x > furthest - 6 && !tried.contains(next) && neighbours(*next, &taken) == 1
        };
        let open: Vec<Node> = end.neighbours().into_iter().filter(is_open).collect();
        if open.is_empty() {
            taken.remove(&end);
            nodes.pop();
            furthest = furthest.min(end.x + 4);
        } else {
            let next = rng.pick(&open);
            furthest = furthest.max(next.x);
            nodes.push(next);
            taken.insert(next);
            tried.insert(next);
        }
    }
    nodes
}
