//! What is asked.

use rustc_hash::FxHashSet;

use crate::error::{Error, Result};
use crate::grid::{Dir, Node, Offset};
use crate::model::{Body, Id, Structure, Target};

/// Beyond this size, nothing is searched.
pub(super) const MOST_AMOEBOTS: usize = 32;

#[derive(Clone)]
pub(crate) struct Problem {
    pub start: Structure,
    pub target: Target,
    /// They make no move, and are not moved.
    pub pins: Vec<Id>,
    /// The nodes that may be used. This needs a pin to mean anything.
    pub within: Option<FxHashSet<Node>>,
    pub swept: bool,
}

fn coordinates(node: Node) -> [i32; 3] {
    [node.x, node.y, node.x + node.y]
}

/// The smallest structure around another that is convex in the paper's sense: it holds all
/// shortest paths between its nodes. There is none for a structure too large to be searched.
pub(crate) fn hull(structure: &Structure) -> Option<FxHashSet<Node>> {
    if structure.size() > MOST_AMOEBOTS {
        return None;
    }
    let all: Vec<[i32; 3]> = structure.scan().map(|(_, node)| coordinates(node)).collect();
    let extent = |axis: usize| {
        let values = || all.iter().map(move |node| node[axis]);
        values().min().unwrap_or(0)..=values().max().unwrap_or(0)
    };
    let (ys, sums) = (extent(1), extent(2));
    let nodes = extent(0).flat_map(|x| ys.clone().map(move |y| Node::new(x, y)));
    Some(nodes.filter(|node| sums.contains(&(node.x + node.y))).collect())
}

impl Problem {
    pub fn new(start: Structure, target: Option<Target>, swept: bool) -> Problem {
        let target = target.unwrap_or(Target::Line);
        Problem { start, target, pins: Vec::new(), within: None, swept }
    }

    pub(super) fn check(&self) -> Result<()> {
        if let Some(id) = self.pins.iter().find(|&&id| self.start.get(id).is_none()) {
            return Err(Error::new(format!("there is no amoebot {id} to pin"))
                .cure(format!("the ids go from 0 to {}", self.start.size() - 1)));
        }
        let is_outside = |&(_, node): &(_, Node)| !self.allows(node);
        match self.start.scan().filter(is_outside).min() {
            Some((slot, node)) => {
                Err(Error::new(format!("amoebot {} starts on {node}, outside the region", slot.id()))
                    .cure("give the region in the start's coordinates; a picture has its first amoebot of the bottom row on (0, 0)"))
            }
            None => Ok(()),
        }
    }

    pub(super) fn allows(&self, node: Node) -> bool {
        self.within.as_ref().is_none_or(|nodes| nodes.contains(&node))
    }

    pub(super) fn pinned_bodies(&self) -> impl Iterator<Item = Body> {
        self.pins.iter().map(|&id| self.start.body(id))
    }

    /// A node that is occupied and at rest in every round. Without a pin, rounds hold only up to
    /// translation, so any will do. One in the middle keeps the area small.
    pub(super) fn root(&self) -> Node {
        let nodes = || self.start.scan().map(|(_, node)| node);
        let furthest = |&node: &Node| (nodes().map(|other| (other - node).length()).max(), node);
        let central = || nodes().min_by_key(furthest).expect("a structure is not empty");
        self.pinned_bodies().next().map_or_else(central, Body::tail)
    }

    /// Every way to lay the target so that it covers the root, keeps the pins, and is in the region.
    pub(super) fn endings(&self) -> Vec<Vec<Body>> {
        let line =
            |dir: Dir| (0..self.start.size() as i32).map(move |k| (Node::ORIGIN + dir * k).into());
        let shapes: Vec<Vec<Body>> = match &self.target {
            Target::Line => Dir::FORWARD.map(|dir| line(dir).collect()).into(),
            Target::Shape(shape) => vec![shape.bodies().collect()],
        };
        let (root, mut endings) = (self.root(), Vec::new());
        for shape in shapes {
            let shifts: Vec<Offset> =
                shape.iter().flat_map(|body| body.nodes()).map(|node| root - node).collect();
            let laid =
                |&shift: &Offset| shape.iter().map(|body| body.shifted(shift).unheaded()).collect();
            endings.extend(shifts.iter().map(laid).filter(|bodies: &Vec<Body>| {
                self.pinned_bodies().all(|pin| bodies.contains(&pin.unheaded()))
                    && bodies.iter().flat_map(|body| body.nodes()).all(|node| self.allows(node))
            }));
        }
        endings
    }

    /// Says so if a proof is likely to take too long, and what would help. The sizes are measured
    /// ones, from the tables of `docs/solve.md`.
    pub fn beyond_a_proof(&self) -> Option<String> {
        const AMOEBOTS_WITHOUT_A_REGION: usize = 5;
        const NODES_OF_A_REGION: usize = 28;
        let nodes = self.within.as_ref().map(|nodes| nodes.len());
        let size = self.start.size();
        let has_a_small_region = nodes.is_some_and(|nodes| nodes <= NODES_OF_A_REGION);
        // A structure that is too large to search gets that as its answer.
        if size <= AMOEBOTS_WITHOUT_A_REGION || has_a_small_region || size > MOST_AMOEBOTS {
            return None;
        }
        let place = nodes.map_or("without a region".into(), |nodes| format!("on {nodes} nodes"));
        Some(format!(
            "a proof is probably out of reach for {size} amoebots {place}; proofs reach \
             {AMOEBOTS_WITHOUT_A_REGION} amoebots, or about 10 with --pin and --within a region of 20 nodes"
        ))
    }

    /// What needs no search: a round from contracted amoebots can only expand some.
    pub(super) fn least_rounds(&self) -> usize {
        let ends_expanded =
            matches!(&self.target, Target::Shape(shape) if shape.first_expanded().is_some());
        match self.start.first_expanded() {
            _ if self.target.is_met_by(&self.start) => 0,
            None if !ends_expanded => 2,
            _ => 1,
        }
    }
}
