//! A polygon's own coordinates, in which `from` is (0, 0) and the path starts NE and ends SE.

use rustc_hash::FxHashMap;

use super::{bend, edges};
use crate::grid::{Axes, Dir, Node};
use crate::model::Id;
use crate::plan::{Film, Pose, Spot};

/// A number of edges, their direction, and the direction that they are to get.
pub(super) type Piece = (i32, Dir, Dir);

/// A piece that is only carried along.
pub(super) fn carried(count: i32, dir: Dir) -> Piece {
    (count, dir, dir)
}

/// Knows who is where between the phases of a primitive, in which amoebots change their order.
pub(super) struct Patch {
    origin: Node,
    pub axes: Axes,
    ids: FxHashMap<Node, Id>,
}

impl Patch {
    pub fn new(path: &[Spot], riders: &[Spot]) -> Patch {
        let edges = edges(path);
        let east = (edges[0].offset() + edges[edges.len() - 1].offset()).dir();
        let axes = Axes::new(east.expect("the legs are 120 degrees apart"), edges[0]);
        Patch {
            origin: path[0].1,
            axes,
            ids: path.iter().chain(riders).map(|&(id, node)| (node, id)).collect(),
        }
    }

    pub fn node(&self, local: (i32, i32)) -> Node {
        self.origin + (self.axes.global(local.into()) - Node::ORIGIN)
    }

    /// The amoebots met by walking each `(count, direction)` in turn.
    pub fn path(&self, start: (i32, i32), legs: &[(i32, Dir)]) -> Vec<Spot> {
        let legs = legs.iter().map(|&(count, dir)| (count, self.axes.dir(dir)));
        self.node(start).walk(legs).map(|node| (self.ids[&node], node)).collect()
    }

    pub fn bend(&self, start: (i32, i32), pieces: &[Piece]) -> Film<Pose> {
        let legs: Vec<_> = pieces.iter().map(|&(count, dir, _)| (count, dir)).collect();
        let runs: Vec<_> =
            pieces.iter().map(|&(count, _, onto)| (count, self.axes.dir(onto))).collect();
        bend(&self.path(start, &legs), &runs)
    }

    /// Follows a film that ends with every amoebot contracted.
    pub fn play(&mut self, film: Film<Pose>) -> Film<Pose> {
        let mut nodes: FxHashMap<Id, Node> =
            self.ids.drain().map(|(node, id)| (id, node)).collect();
        nodes.extend(
            film.beats.iter().flat_map(|pose| &pose.bodies).map(|&(id, body)| (id, body.tail)),
        );
        self.ids.extend(nodes.into_iter().map(|(id, node)| (node, id)));
        film
    }

    pub fn play_bend(&mut self, start: (i32, i32), pieces: &[Piece]) -> Film<Pose> {
        let film = self.bend(start, pieces);
        self.play(film)
    }
}
