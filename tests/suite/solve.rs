//! The search for the fewest rounds, against trying every round.

use std::collections::BTreeMap;

use amoebug::{Body, Builder, Dir, Id, Node, NodeName, Round, Scenario, Structure};
use serde_json::{Value, json};

use crate::support::{Rng, Scratch, assert_contains, states};

/// The bodies, each by its sorted nodes, in order.
type Shape = Vec<Vec<Node>>;

fn shape(state: &Structure, floats: bool) -> Shape {
    let nodes = |body: Body| {
        let mut nodes: Vec<Node> = [body.tail()].into_iter().chain(body.head()).collect();
        nodes.sort();
        nodes
    };
    let mut shape: Shape = state.bodies().map(nodes).collect();
    shape.sort();
    let shift = Node::new(0, 0) - if floats { shape[0][0] } else { Node::new(0, 0) };
    shape.iter().map(|body| body.iter().map(|&node| node + shift).collect()).collect()
}

/// All rounds that keep just a spanning tree of bonds, which is as good as any. A pinned amoebot 0
/// makes no move.
fn all_rounds(state: &Structure, is_pinned: bool) -> Vec<Round> {
    let bonds: Vec<[NodeName; 2]> = state.bonds().collect();
    let trees =
        (0..1u32 << bonds.len()).filter(|set| set.count_ones() as usize + 1 == state.size());
    let with_moves = |set: u32| {
        let kept: Vec<_> =
            (0..).zip(&bonds).filter(|(k, _)| set >> k & 1 == 1).map(|b| *b.1).collect();
        let mut rounds = vec![kept.iter().fold(Round::new(), |round, &[a, b]| round.keep(a, b))];
        for (id, body) in (0..).map(Id).zip(state.bodies()).skip(usize::from(is_pinned)) {
            let far =
                kept.iter().flat_map(|&[a, b]| [(a, b), (b, a)]).filter(|bond| bond.0.id() == id);
            let far: Vec<NodeName> = far.map(|bond| bond.1).collect();
            let options = |round: Round| {
                if body.head().is_some() {
                    return vec![round.clone().contract(id), round];
                }
                let mut options: Vec<Round> =
                    Dir::ALL.map(|dir| round.clone().expand(id, dir)).into();
                for &name in &far {
                    options.extend(options.clone().into_iter().map(|round| round.carry(name)));
                }
                options.extend(far.iter().map(|&name| round.clone().handover(id, name)));
                options.into_iter().chain([round]).collect()
            };
            rounds = rounds.into_iter().flat_map(options).collect();
        }
        rounds
    };
    trees.flat_map(with_moves).collect()
}

/// Each state that can be reached, up to translation, and in how few rounds. With a region,
/// amoebot 0 is pinned.
fn distances(start: &Structure, region: Option<&[Node]>, swept: bool) -> BTreeMap<Shape, usize> {
    let mut seen = std::collections::BTreeSet::from([shape(start, region.is_none())]);
    let (mut distances, mut layer) = (BTreeMap::new(), vec![start.clone()]);
    for distance in 0.. {
        for state in std::mem::take(&mut layer) {
            distances.entry(shape(&state, true)).or_insert(distance);
            let plan = Builder::new(state.clone());
            let mut plan = if swept { plan.swept() } else { plan };
            for round in all_rounds(&state, region.is_some()) {
                if plan.attempt(|plan| plan.round(round)).is_ok() {
                    let next = shape(plan.structure(), region.is_none());
                    let fits = region
                        .is_none_or(|region| next.concat().iter().all(|n| region.contains(n)));
                    layer.extend((fits && seen.insert(next)).then(|| plan.structure().clone()));
                    plan.undo();
                }
            }
        }
        if layer.is_empty() {
            break;
        }
    }
    distances
}

fn list(shape: &[Vec<Node>]) -> Value {
    let entry = |body: &Vec<Node>| match body[..] {
        [a, b] => {
            json!([a.x, a.y, Dir::ALL.into_iter().find(|&dir| a + dir == b).unwrap().to_string()])
        }
        _ => json!([body[0].x, body[0].y]),
    };
    shape.iter().map(entry).collect()
}

#[test]
fn optimal_is_what_trying_every_round_gives() {
    let nodes = |list: &[(i32, i32)]| list.iter().map(|&node| Node::from(node)).collect::<Vec<_>>();
    let hook = nodes(&[(0, 0), (1, 0), (2, 0), (2, 1), (0, 1), (-1, 1), (1, -1)]);
    let cases = [
        (vec![nodes(&[(0, 0)]), nodes(&[(1, 0), (1, 1)])], None, false),
        (vec![nodes(&[(0, 0)]), nodes(&[(1, 0)])], None, true),
        (
            vec![nodes(&[(0, 0)]), nodes(&[(1, 0)]), nodes(&[(2, 0), (2, 1)])],
            Some(&hook[..]),
            false,
        ),
        (vec![nodes(&[(0, 0)]), nodes(&[(1, 0)]), nodes(&[(2, 0)])], Some(&hook[..]), true),
    ];
    let (scratch, rng, mut longest) = (Scratch::new(), &mut Rng::new(1), 0);
    scratch.write(
        "region.json",
        json!({"start": list(&hook.iter().map(|&n| vec![n]).collect::<Shape>())}).to_string(),
    );
    for (start, region, swept) in cases {
        let state =
            Scenario::parse(&json!({"start": list(&start)}).to_string()).unwrap().start().clone();
        let distances: Vec<_> = distances(&state, region, swept).into_iter().collect();
        let flags = [(region.is_some(), " --pin 0 --within region.json"), (swept, " --swept")];
        let flags: String = flags.into_iter().filter(|flag| flag.0).map(|flag| flag.1).collect();
        let furthest = distances.iter().max_by_key(|own| own.1).cloned();
        for (target, rounds) in (0..15).map(|_| rng.pick(&distances)).chain(furthest) {
            scratch.write(
                "a.json",
                json!({"start": list(&start), "target": list(&target)}).to_string(),
            );
            let answer = scratch.run(&format!("solve a.json --json{flags}")).json(0);
            let found = [&answer["rounds"], &answer["at_least"], &answer["optimal"]];
            assert_eq!(found, [&json!(rounds), &json!(rounds), &json!(true)], "{target:?}{flags}");
            longest = longest.max(rounds);
        }
    }
    assert!(longest >= 3);
}

const TRIANGLE: &str =
    "start: [[0, 0], [0, 1], [0, 2], [0, 3], [0, 4], [1, 3], [2, 2], [3, 1], [4, 0]]
target: [[0, 0], [0, 1], [0, 2], [0, 3], [0, 4], [1, 0], [2, 0], [3, 0], [4, 0]]";

#[test]
fn the_triangle_of_side_4_takes_3_rounds_in_its_hull_with_its_points_at_rest() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", TRIANGLE);
    let solve =
        |flags: &str| scratch.run(&format!("solve a.yaml --pin 0 --pin 8 --within hull {flags}"));
    assert_contains(&solve("--swept --save plan.yaml").exits(0), &["3 rounds, which is optimal"]);
    let run = Scenario::load(scratch.path("plan.yaml")).unwrap().swept().run().unwrap();
    assert_eq!((run.reached(), run.rounds()), (Some(true), 3));
    for state in states(&run) {
        assert!([Id(0), Id(8)].iter().all(|&pin| state.get(pin) == run.start().get(pin)));
        assert!(
            crate::support::nodes(&state).iter().all(|n| n.x >= 0 && n.y >= 0 && n.x + n.y <= 4)
        );
    }
    let answer = solve("--max-rounds 2 --json").json(1);
    assert_eq!(
        [&answer["rounds"], &answer["at_least"], &answer["optimal"]],
        [&json!(null), &json!(3), &json!(false)]
    );
}

#[test]
fn a_problem_that_is_too_large_or_out_of_time_keeps_the_first_plan_and_claims_nothing() {
    let scratch = Scratch::new();
    for (size, flags, why) in [(5000, "", "too large"), (28, "--timeout 0.001", "time limit")] {
        scratch.write("a.yaml", scratch.run(&format!("gen ring -n {size}")).exits(0));
        let answer = scratch.run(&format!("solve a.yaml --json {flags}")).json(0);
        assert_eq!((&answer["optimal"], &answer["at_least"]), (&json!(false), &json!(2)));
        assert_contains(answer["stopped"].as_str().unwrap(), &[why]);
    }
    scratch.run("solve a.yaml --pin 99").is_refused(&["no amoebot 99"]);
    scratch.write("b.yaml", "start: o o");
    scratch.run("solve a.yaml --pin 0 --within b.yaml").is_refused(&["outside the region"]);
    assert_contains(&scratch.run("solve a.yaml --pin 0 --within hull").exits(1), &["none at all"]);
}

#[test]
fn a_long_search_shows_its_time_and_bounds_and_says_that_a_proof_is_out_of_reach() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", scratch.run("gen ring -n 30").exits(0));
    let output = scratch.run("solve a.yaml --timeout 2.5");
    let said =
        [" s of 2.5: ", "and at least 2; Ctrl-C keeps the best plan", "out of reach", "--within"];
    assert_contains(&output.err, &said);
    assert_contains(&output.exits(0), &["the time limit was reached"]);
}

#[test]
fn the_debugger_solves_from_its_position_to_a_target_drawn_on_the_spot() {
    let scratch = Scratch::new();
    let commands =
        "-x 'line 0,0 2,0' -x 'expand 2 NE' -x next -x 'target fill 0,0 1,0 0,1' -x solve";
    let out = scratch.run(&format!("edit a.yaml --batch {commands} -x save")).exits(0);
    assert_contains(&out, &["solved: 2 rounds, which is optimal"]);
    let json = scratch.run("run a.yaml --json").json(0);
    assert_eq!((&json["rounds"], &json["reached"]), (&json!(3), &json!(true)));
}
