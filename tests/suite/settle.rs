//! States with expanded amoebots, as starts and as targets.

use std::collections::BTreeSet;

use amoebug::Algorithm::{self, *};
use amoebug::{Body, Dir, Kind, Node, Run, Scenario, Structure};

use crate::support::{Rng, SMALL, View, nodes, plan, states};

/// Every way to pair some neighbouring nodes into expanded amoebots.
pub fn pairings(nodes: &[Node]) -> Vec<Vec<Body>> {
    let Some((&first, rest)) = nodes.split_first() else { return vec![Vec::new()] };
    let dirs = Dir::ALL.into_iter().filter(|&dir| rest.contains(&(first + dir)));
    let bodies = dirs.map(|dir| Body::expanded(first, dir)).chain([Body::contracted(first)]);
    let with = |body: Body| {
        let rest: Vec<Node> = rest.iter().copied().filter(|&n| Some(n) != body.head()).collect();
        pairings(&rest).into_iter().map(move |others| [others, vec![body]].concat())
    };
    bodies.flat_map(with).collect()
}

#[track_caller]
fn swept(scenario: Scenario, algorithm: Algorithm) -> Run {
    let start = scenario.start().clone();
    let run = scenario.with_algorithm(algorithm).swept().run().unwrap();
    assert!(run.is_ok(), "{algorithm} on {start:?}: {run}");
    run
}

#[track_caller]
fn settles(start: &Structure) -> usize {
    let run = swept(Scenario::new(start.clone()), Settle);
    assert!(run.end().bodies().all(|body| body.head().is_none()), "{start:?}");
    run.rounds()
}

#[test]
fn every_state_on_up_to_six_nodes_settles_and_is_reached_from_a_line() {
    let all = SMALL[..6].iter().flatten().flat_map(|nodes| pairings(nodes));
    let mut count = 0;
    for state in all.map(|bodies| Structure::new(bodies).unwrap()) {
        assert!(settles(&state) <= 2 * state.size());
        let line = Kind::Line.generate(state.size(), 0).unwrap();
        swept(Scenario::new(line).with_target(state), Auto);
        count += 1;
    }
    assert!(count > 10_000, "{count}");
}

#[test]
fn a_line_or_a_block_of_parallel_expanded_amoebots_takes_one_round() {
    let sizes = [(1, 1), (7, 1), (1, 6), (4, 5)];
    for (view, (long, high)) in View::all().into_iter().flat_map(|view| sizes.map(|s| (view, s))) {
        for stagger in [0, 1] {
            let tail = |k: i32| Node::new(k % long * 2 - k / long % 2 * stagger, k / long);
            let tails = view.nodes(&(0..long * high).map(tail).collect::<Vec<_>>());
            let bodies = tails.into_iter().map(|tail| Body::expanded(tail, view.dir(Dir::E)));
            assert_eq!(settles(&Structure::new(bodies).unwrap()), 1);
        }
    }
}

#[test]
fn states_from_the_middle_of_plans_settle_and_lead_to_each_other() {
    let kinds = [Kind::Blob, Kind::Maze, Kind::Walk, Kind::Spiral];
    let mut longest = 0;
    for (kind, seed) in kinds.into_iter().cycle().zip(0..16) {
        let start = kind.generate(20 + 6 * seed as usize, seed).unwrap();
        let states = states(&plan(&start, [Universal, UniversalFast, Auto][seed as usize % 3]));
        longest = states.iter().map(settles).fold(longest, usize::max);
        for pair in states.chunks_exact(5) {
            swept(Scenario::new(pair[4].clone()).with_target(pair[1].clone()), Auto);
        }
    }
    assert!(longest > 1, "all states could contract jointly");
}

/// The nodes of a structure, with neighbours paired at random into expanded amoebots.
fn paired(kind: Kind, size: usize, seed: u64) -> Structure {
    let (rng, mut order) = (&mut Rng::new(seed), nodes(&kind.generate(size, seed).unwrap()));
    (1..order.len()).for_each(|k| order.swap(k, rng.below(k + 1)));
    let (mut free, mut bodies) = (BTreeSet::from_iter(order.iter().copied()), Vec::new());
    for node in order {
        if !free.remove(&node) {
            continue;
        }
        let dirs: Vec<Dir> =
            Dir::ALL.into_iter().filter(|&dir| free.contains(&(node + dir))).collect();
        if dirs.is_empty() {
            bodies.push(Body::contracted(node));
        } else {
            let dir = rng.pick(&dirs);
            free.remove(&(node + dir));
            bodies.push(Body::expanded(node, dir));
        }
    }
    Structure::new(bodies).unwrap()
}

#[test]
fn mazes_of_expanded_amoebots_take_a_few_rounds() {
    for seed in 0..3 {
        let [small, large] = [200, 5000].map(|size| settles(&paired(Kind::Maze, size, seed)));
        assert!(small <= 6 && large <= 10, "seed {seed}: {small} and {large} rounds");
    }
}

#[test]
fn paired_structures_of_every_tangled_kind_settle_and_are_reached_from_a_line() {
    let kinds =
        [Kind::Blob, Kind::Tree, Kind::Maze, Kind::Sponge, Kind::Walk, Kind::Spiral, Kind::Path];
    for (kind, seed) in kinds.into_iter().cycle().zip(0..210) {
        let state = paired(kind, 10 + seed as usize, seed);
        assert!(settles(&state) <= 8, "{state:?}");
        let line = Kind::Line.generate(state.size(), 0).unwrap();
        swept(Scenario::new(line).with_target(state), Auto);
    }
}

#[test]
fn auto_keeps_the_handovers_where_they_end_in_a_better_shape() {
    let start = "start: [[0, 0, E], [0, 6, E], [0, 3, NE], [6, 0, E], [2, 10, E], [0, 8, NE], [0, 5], \
        [10, 6, W], [10, 7, NW], [6, 4, W], [6, 5, NE], [4, 8, SW], [3, 8, W], [8, 1, NE], \
        [8, 4, NE], [6, 8, E], [2, 0, NE], [6, 10, W], [8, 6], [8, 3], [4, 0, NE], \
        [0, 10, E], [8, 8], [2, 2, E], [2, 6, SW], [6, 3, SW], [5, 6, W], [1, 8], \
        [5, 0], [10, 8], [8, 0], [3, 4, E], [4, 2], [2, 4], [6, 9], \
        [4, 10]]";
    let scenario = Scenario::parse(start).unwrap();
    let settled = swept(scenario.clone(), Settle);
    let one_after_the_other = settled.rounds() + plan(settled.end(), Auto).rounds();
    assert_eq!((swept(scenario, Auto).rounds(), one_after_the_other), (10, 11));
}
