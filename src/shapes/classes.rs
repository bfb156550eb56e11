//! Which classes a structure belongs to, each in linear time.

use super::{Columns, Spiral};
use crate::grid::{Axes, Dir, Node};
use crate::model::{Slot, Structure};

/// A class of structures, from section 2.2 of the paper.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Class {
    /// A line segment.
    Line,
    /// No cycle, and no amoebot with more than two neighbours.
    Path,
    /// A path that winds outwards, with all its corners turning the same way.
    Spiral,
    /// On some axis, every section is connected.
    Monotone,
    /// Connected columns that all stand on one line.
    Histogram,
    /// All shortest paths between any two amoebots are occupied.
    Convex,
    /// Some shortest path between any two amoebots is occupied.
    WeaklyConvex,
    /// All shortest paths from one amoebot to the others are occupied.
    StarConvex,
    /// No cycle.
    Tree,
}

impl Class {
    pub(crate) const ALL: [Class; 9] = {
        use Class::*;
        [Line, Path, Spiral, Monotone, Histogram, Convex, WeaklyConvex, StarConvex, Tree]
    };

    pub(crate) fn name(self) -> &'static str {
        match self {
            Class::Line => "line",
            Class::Path => "path",
            Class::Spiral => "spiral",
            Class::Monotone => "monotone",
            Class::Histogram => "histogram",
            Class::Convex => "convex",
            Class::WeaklyConvex => "weakly-convex",
            Class::StarConvex => "star-convex",
            Class::Tree => "tree",
        }
    }

    /// Whether a structure belongs to it. The paper's classes hold contracted amoebots only.
    pub fn holds(self, structure: &Structure) -> bool {
        let degrees = || structure.ids().map(|id| structure.bonds_at(Slot::tail(id)).count());
        let is_tree = || degrees().sum::<usize>() == 2 * (structure.size() - 1);
        structure.first_expanded().is_none()
            && match self {
                Class::Line => structure.is_line(),
                Class::Path => is_tree() && degrees().all(|degree| degree <= 2),
                Class::Spiral => Spiral::of(structure).is_some(),
                Class::Monotone => Columns::monotone(structure).next().is_some(),
                Class::Histogram => Columns::histogram(structure).is_some(),
                Class::Convex => fills_its_hull(structure),
                // A shortest path can only be blocked where some section has a gap.
                Class::WeaklyConvex => Columns::monotone(structure).count() == 3,
                Class::StarConvex => star_centre(structure).is_some(),
                Class::Tree => is_tree(),
            }
    }
}

/// The least and greatest value of a function over the nodes.
fn range(structure: &Structure, value: impl Fn(Node) -> i32) -> (i32, i32) {
    let values = structure.scan().map(|(_, node)| value(node));
    values.fold((i32::MAX, i32::MIN), |(low, high), value| (low.min(value), high.max(value)))
}

/// The least `k` with the structure in Bounded(k), and axes in which it has that many rows.
pub(crate) fn fewest_sections(structure: &Structure) -> (usize, Axes) {
    let rows = |axes: Axes| {
        let (low, high) = range(structure, |node| axes.local(node).y);
        ((high - low + 1) as usize, axes)
    };
    Axes::all().take(3).map(rows).min_by_key(|&(rows, _)| rows).expect("there are three axes")
}

/// x, y and x + y are monotone along a shortest path, so the convex sets are the full hexagons.
fn fills_its_hull(structure: &Structure) -> bool {
    let (x, y) = (range(structure, |node| node.x), range(structure, |node| node.y));
    let sum = range(structure, |node| node.x + node.y);
    let row = |y: i32| i64::from(x.1.min(sum.1 - y) - x.0.max(sum.0 - y) + 1);
    (y.0..=y.1).map(row).sum::<i64>() == structure.size() as i64
}

/// A node with all shortest paths to all others, the one nearest to the middle.
pub(crate) fn star_centre(structure: &Structure) -> Option<Node> {
    let mut centres: Vec<Node> = structure.tails().collect();
    for dir in Dir::ALL {
        // If the node east of v is free, no centre has both a greater x and a greater x + y than v.
        let axes = Axes::new(dir, dir.turned(1));
        let (left, right) = range(structure, |node| axes.local(node).x);
        let mut limit = vec![i32::MAX; (right - left + 2) as usize];
        for node in structure.tails().filter(|&node| structure.id_at(node + dir).is_none()) {
            let Node { x, y } = axes.local(node);
            let limit = &mut limit[(x - left + 1) as usize];
            *limit = (x + y).min(*limit);
        }
        (1..limit.len()).for_each(|k| limit[k] = limit[k].min(limit[k - 1]));
        centres.retain(|&node| {
            let Node { x, y } = axes.local(node);
            x + y <= limit[(x - left) as usize]
        });
        centres.first()?;
    }
    let middle = Node::mean(structure.tails())?;
    centres.into_iter().min_by_key(|&node| ((node - middle).length(), node))
}
