//! The links of each round must connect its nodes. That takes many clauses to say in advance, so
//! the solver is told only when it has cut a node off: some link across that cut must stay.

use batsat::{Theory, TheoryArg, lbool};
use rustc_hash::FxHashMap;

use super::formula::{Formula, Lit};
use super::round::{Moves, State, edge};
use crate::grid::{Dir, Node};

/// By index, with the root first: whether a node is occupied, and its links to others.
type Graph = Vec<(Lit, Vec<(usize, Lit)>)>;

#[derive(Default)]
pub(super) struct Connectivity {
    rounds: Vec<Graph>,
    levels: usize,
    /// By index: the side of the cut that a node is known to be on.
    sides: Vec<Side>,
    waiting: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Unknown,
    Root,
    Loose,
}

impl Connectivity {
    pub fn add_round(&mut self, formula: &mut Formula, state: &State, moves: &Moves, root: Node) {
        let others = state.nodes.iter().copied().filter(|&node| node != root);
        let nodes: Vec<Node> = [root].into_iter().chain(others).collect();
        let index: FxHashMap<Node, usize> = nodes.iter().copied().zip(0..).collect();
        let links = |node: Node| -> Vec<(usize, Lit)> {
            let link = |dir| Some((*index.get(&(node + dir))?, moves.links.get(edge(node, dir))));
            Dir::ALL.into_iter().filter_map(link).collect()
        };
        let graph: Graph = nodes.iter().map(|&node| (state.full.get(node), links(node))).collect();
        for (full, links) in &graph[1..] {
            formula.implies([*full], links.iter().map(|&(_, link)| link));
        }
        self.rounds.push(graph);
    }

    /// Marks all that can be reached from a node over links that `passes`.
    fn flood(&mut self, round: usize, (from, side): (usize, Side), passes: impl Fn(Lit) -> bool) {
        self.sides[from] = side;
        self.waiting.push(from);
        while let Some(node) = self.waiting.pop() {
            for &(other, link) in &self.rounds[round][node].1 {
                if self.sides[other] == Side::Unknown && passes(link) {
                    self.sides[other] = side;
                    self.waiting.push(other);
                }
            }
        }
    }

    /// A clause that the assignment breaks: a node is free, or a link around it stays.
    fn cut(&mut self, round: usize, holds: impl Fn(Lit) -> bool) -> Option<Vec<Lit>> {
        self.sides.clear();
        self.sides.resize(self.rounds[round].len(), Side::Unknown);
        self.flood(round, (0, Side::Root), |link| !holds(!link));
        let graph = &self.rounds[round];
        let loose =
            (0..graph.len()).find(|&k| self.sides[k] == Side::Unknown && holds(graph[k].0))?;
        self.flood(round, (loose, Side::Loose), |link| !holds(!link));
        let (graph, sides) = (&self.rounds[round], &self.sides);
        let around = |side: Side| -> Vec<Lit> {
            let inside = graph.iter().zip(sides).filter(|&(_, &own)| own == side);
            let links = inside.flat_map(|((_, links), _)| links);
            links.filter(|&&(other, _)| sides[other] != side).map(|&(_, link)| link).collect()
        };
        let mut clause = std::cmp::min_by_key(around(Side::Loose), around(Side::Root), Vec::len);
        clause.push(!graph[loose].0);
        Some(clause)
    }
}

impl Theory for Connectivity {
    fn final_check(&mut self, solver: &mut TheoryArg) {
        let holds = |lit: Lit| solver.value(lit.var()) == lbool::new(lit.sign());
        if let Some(clause) = (0..self.rounds.len()).find_map(|round| self.cut(round, holds)) {
            solver.raise_conflict(&clause, true);
        }
    }

    fn partial_check(&mut self, solver: &mut TheoryArg) {
        self.final_check(solver);
    }

    fn create_level(&mut self) {
        self.levels += 1;
    }

    fn pop_levels(&mut self, levels: usize) {
        self.levels -= levels;
    }

    fn n_levels(&self) -> usize {
        self.levels
    }

    fn explain_propagation(&mut self, _: Lit) -> &[Lit] {
        unreachable!("it only raises conflicts")
    }
}
