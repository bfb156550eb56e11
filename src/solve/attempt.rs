//! The question for one number of rounds and one reach, which can be worked on in slices.

use super::Problem;
use super::area::Area;
use super::connectivity::Connectivity;
use super::formula::{Formula, Table};
use super::reading::Reading;
use super::round::{Edge, Encoder, Moves, State, edge};
use crate::error::{Error, Result};
use crate::grid::Offset;
use crate::model::{Body, Evidence, Round};
use crate::plan::{Builder, Run};

pub(super) enum Finding {
    Plan(Box<Run>),
    Impossible,
    Unknown,
}

pub(super) struct Attempt {
    pub formula: Formula,
    connectivity: Connectivity,
    /// Each round's variables, and for the check in motion, its choices between head and tail.
    rounds: Vec<(Moves, Table<Edge>)>,
    ways: Vec<Offset>,
}

impl Attempt {
    pub fn new(
        mut formula: Formula,
        problem: &Problem,
        endings: &[Vec<Body>],
        area: Area,
    ) -> Attempt {
        let Area { states, ways } = area;
        let (last, ends_expanded) =
            (states.len() - 1, endings.iter().flatten().any(|b| b.dir.is_some()));
        let unknown = |(nodes, index)| match index {
            0 => known(&formula, problem),
            _ => State::unknown(&mut formula, nodes, index < last || ends_expanded),
        };
        let states: Vec<State> = states.into_iter().zip(0..).map(unknown).collect();
        states[1..last].iter().for_each(|state| state.count(&mut formula, problem.start.size()));
        end_in_one_of(&mut formula, &states[last], endings);
        let (mut connectivity, mut rounds) = (Connectivity::default(), Vec::new());
        for pair in states.windows(2) {
            let moves = Encoder::encode(&mut formula, problem, [&pair[0], &pair[1]], &ways);
            connectivity.add_round(&mut formula, &pair[0], &moves, problem.root());
            let mut choices = Table::new(&formula);
            let edges = pair[0].edges().into_iter().filter(|_| problem.swept);
            edges.for_each(|own| _ = choices.set(own, formula.fresh()));
            rounds.push((moves, choices));
        }
        Attempt { formula, connectivity, rounds, ways }
    }

    /// Two edges that collide in motion are ruled out as they are found.
    pub fn work(&mut self, problem: &Problem, conflicts: u64) -> Result<Finding> {
        match self.formula.solve(&mut self.connectivity, conflicts) {
            None => return Ok(Finding::Unknown),
            Some(false) => return Ok(Finding::Impossible),
            Some(true) => {}
        }
        let mut plan = Builder::new(problem.start.clone());
        plan.settings.swept = problem.swept;
        for (moves, choices) in &self.rounds {
            let (state, formula) = (plan.structure().clone(), &self.formula);
            let prefers_heads = &|node, dir| choices.get((node, dir));
            let reading =
                Reading { formula, moves, state: &state, ways: &self.ways, prefers_heads };
            let round =
                Round { anchor: state.slot_at(problem.root()).map(Into::into), ..reading.round() };
            if round.movers().next().is_none() {
                continue;
            }
            let Err(fault) = plan.attempt(|plan| plan.round(round)) else { continue };
            let Evidence::Crossing(segments) = fault.evidence else {
                return Err(Error::new(format!("the search has proposed a plan with a {fault}")));
            };
            let collision: Vec<_> =
                segments.iter().flat_map(|own| reading.motion(own.slots)).collect();
            self.formula.clause(collision.into_iter().map(|lit| !lit));
            return Ok(Finding::Unknown);
        }
        let run = plan.finish(Some(problem.target.clone()));
        match run.is_ok() {
            true => Ok(Finding::Plan(Box::new(run))),
            false => Err(Error::new(format!("the search has proposed a plan that ends so: {run}"))),
        }
    }
}

fn bodies_as_edges(bodies: impl Iterator<Item = Body>) -> impl Iterator<Item = Edge> {
    bodies.filter_map(|body| Some(edge(body.tail, body.dir?)))
}

fn known(formula: &Formula, problem: &Problem) -> State {
    let nodes = problem.start.scan().map(|(_, node)| node).collect();
    let (full, body) = (Table::new(formula), Table::new(formula));
    let mut state = State { nodes, full, body, may_have_bodies: true };
    state.nodes.iter().for_each(|&node| _ = state.full.set(node, formula.yes));
    bodies_as_edges(problem.start.bodies()).for_each(|own| _ = state.body.set(own, formula.yes));
    state
}

/// The free nodes are named too. That the amoebots are used up would be hard to prove.
fn end_in_one_of(formula: &mut Formula, state: &State, endings: &[Vec<Body>]) {
    let mut choices = Vec::new();
    for bodies in endings {
        let (chosen, edges) =
            (formula.fresh(), Vec::from_iter(bodies_as_edges(bodies.iter().copied())));
        let nodes: Vec<_> = bodies.iter().flat_map(|body| body.nodes()).collect();
        let wanted = nodes.iter().map(|&node| state.full.get(node));
        let wanted = wanted.chain(edges.iter().map(|&own| state.body.get(own)));
        let free = state
            .nodes
            .iter()
            .filter(|node| !nodes.contains(node))
            .map(|&node| !state.full.get(node));
        let apart = state
            .edges()
            .into_iter()
            .filter(|own| !edges.contains(own))
            .map(|own| !state.body.get(own));
        wanted.chain(free).chain(apart).for_each(|lit| formula.implies([chosen], [lit]));
        choices.push(chosen);
    }
    formula.clause(choices);
}
