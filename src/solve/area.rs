//! The nodes that can be occupied after each round.

use std::collections::BTreeSet;

use super::Problem;
use crate::grid::{Node, Offset};
use crate::model::Body;

pub(super) type Nodes = BTreeSet<Node>;

pub(super) struct Area {
    /// For the start, and after each round.
    pub states: Vec<Nodes>,
    /// The displacements that a node may have in one round.
    pub ways: Vec<Offset>,
}

fn disc(radius: i32) -> Vec<Offset> {
    let square = (-radius..=radius).flat_map(|x| (-radius..=radius).map(move |y| Offset { x, y }));
    square.filter(|way| way.length() <= radius as u32).collect()
}

impl Problem {
    /// No node is displaced further in a round: each amoebot between it and the root adds at most 1.
    pub(super) fn full_reach(&self) -> usize {
        let movers = self.start.size() - usize::from(!self.pins.is_empty());
        let Some(nodes) = &self.within else { return movers };
        let apart = |a: &Node| nodes.iter().map(|b| (*b - *a).length() as usize).max();
        // A large region cannot beat the other bound.
        if nodes.len() > 2000 {
            movers
        } else {
            nodes.iter().filter_map(apart).max().unwrap_or(0).min(movers)
        }
    }
}

impl Area {
    /// If no node is displaced by more than `reach` in a round. With the full reach, every plan of
    /// so many rounds lies in it.
    pub fn new(problem: &Problem, endings: &[Vec<Body>], rounds: usize, reach: usize) -> Area {
        let pins: Vec<Node> =
            problem.pinned_bodies().map(Body::tail).chain([problem.root()]).collect();
        // A connected state has at most two nodes for each amoebot, and a pin grows no second one.
        let contracted_pin = problem.pinned_bodies().any(|pin| pin.dir.is_none());
        let radius = 2 * problem.start.size() as u32 - 1 - u32::from(contracted_pin);
        let is_usable = |node: &Node| {
            problem.allows(*node) && pins.iter().all(|&pin| (*node - pin).length() <= radius)
        };
        // One more than the reach, for a new head.
        let steps = disc(reach as i32 + 1);
        let spread = |nodes: &Nodes| {
            let around = nodes.iter().flat_map(|&node| steps.iter().map(move |&way| node + way));
            let around: rustc_hash::FxHashSet<Node> = around.collect();
            Some(around.into_iter().filter(is_usable).collect())
        };
        let start: Nodes = problem.start.scan().map(|(_, node)| node).collect();
        let end: Nodes = endings.iter().flatten().flat_map(|body| body.nodes()).collect();
        let from = |first: Nodes| std::iter::successors(Some(first), spread).take(rounds + 1);
        let backwards: Vec<Nodes> = from(end).collect();
        let mut states: Vec<Nodes> =
            from(start.clone()).zip(backwards.iter().rev()).map(|(a, b)| &a & b).collect();
        states[0] = start;
        Area { states, ways: disc(reach as i32) }
    }

    /// The pairs of a node and a place for it, which is what a formula's size goes by.
    pub fn size(&self) -> usize {
        let pairs = |states: &[Nodes]| states[0].len() * states[1].len().min(self.ways.len());
        self.states.windows(2).map(pairs).sum()
    }
}
