//! The engine against the plain one, on random rounds valid and not, and on our own plans.

use std::collections::{BTreeSet, HashMap};

use amoebug::{
    Algorithm, Body, Builder, Dir, FaultKind, Id, Kind, Node, Position, Round, Run, Scenario,
    Structure,
};
use serde_json::{Value, json};

use crate::plain::{self, Bond, End, State};
use crate::support::{Rng, Scratch, fixture, fixtures, nodes};

fn exact_name((id, end): End) -> Value {
    format!("{id}{}", ["t", "h"][end]).into()
}

fn name(rng: &mut Rng, end: End) -> Value {
    if rng.percent(8) { end.0.into() } else { exact_name(end) }
}

/// A random spanning tree, and each other bond with some chance.
fn connecting_bonds(rng: &mut Rng, state: &State, extra: usize) -> BTreeSet<Bond> {
    let mut bonds: Vec<Bond> = plain::bonds(state).into_iter().collect();
    let (mut kept, mut piece) = (BTreeSet::new(), (0..state.len()).collect::<Vec<_>>());
    while !bonds.is_empty() {
        let (a, b) = bonds.swap_remove(rng.below(bonds.len()));
        let (joined, into) = (piece[a.0], piece[b.0]);
        if joined != into || rng.percent(extra) {
            kept.insert((a, b));
            piece.iter_mut().filter(|piece| **piece == joined).for_each(|piece| *piece = into);
        }
    }
    kept
}

fn random_round(rng: &mut Rng, state: &State) -> Value {
    let extra = rng.pick(&[0, 0, 0, 10, 100]);
    let mut kept = connecting_bonds(rng, state, extra);
    if rng.percent(5) {
        kept.pop_first();
    }
    let (key, named) = if rng.percent(50) {
        ("keep", kept.clone())
    } else {
        ("release", &plain::bonds(state) - &kept)
    };
    let mut bonds: Vec<Value> =
        named.into_iter().map(|(a, b)| json!([name(rng, a), name(rng, b)])).collect();
    let (mut expand, mut contract, mut handover, mut busy) =
        (Vec::new(), Vec::new(), Vec::new(), BTreeSet::new());
    let is_sloppy = rng.percent(10);
    for _ in 0..rng.pick(&[1, 1, 2, 3, 6]) {
        let id = rng.below(state.len());
        let others: Vec<End> = kept
            .iter()
            .flat_map(|&(a, b)| [(a, b), (b, a)])
            .filter(|(own, _)| own.0 == id)
            .map(|(_, other)| other)
            .collect();
        let giver = others
            .iter()
            .copied()
            .find(|other| state[other.0].len() == 2 && (is_sloppy || !busy.contains(&other.0)));
        match (state[id].len() == 2, giver) {
            _ if !busy.insert(id) && !is_sloppy => {}
            (is_expanded, _) if is_expanded != (is_sloppy && rng.percent(20)) => contract.push(id),
            (_, Some(giver)) if rng.percent(50) => {
                busy.insert(giver.0);
                handover.push(json!([id, name(rng, giver)]));
            }
            _ => {
                let dir = rng.pick(&Dir::ALL);
                let may_go = others
                    .into_iter()
                    .filter(|&(other, end)| is_sloppy || state[other][end] + dir != state[id][0]);
                let carried: Vec<End> = may_go.filter(|_| rng.percent(50)).collect();
                let carry: Vec<Value> = carried.into_iter().map(|other| name(rng, other)).collect();
                expand.push(json!({"id": id, "dir": dir.to_string(), "carry": carry}));
            }
        }
    }
    let anyone = |rng: &mut Rng| {
        let end = (rng.below(state.len() + 1), rng.below(2));
        name(rng, end)
    };
    if is_sloppy && rng.percent(20) {
        bonds.push(json!([anyone(rng), anyone(rng)]));
    }
    let id = rng.below(state.len());
    let anchor = if is_sloppy && rng.percent(20) {
        anyone(rng)
    } else {
        name(rng, (id, state[id].len() - 1))
    };
    json!({key: bonds, "expand": expand, "contract": contract, "handover": handover, "anchor": anchor})
}

/// A stretch of a path expands and pushes the rest far, or contracts and pulls it back.
fn pushing_round(rng: &mut Rng, state: &State) -> Value {
    let bonds = plain::bonds(state);
    let links: Vec<Bond> = (1..state.len())
        .filter_map(|id| bonds.iter().copied().find(|(a, b)| (a.0, b.0) == (id - 1, id)))
        .collect();
    let (first, heading) = (rng.below(state.len()), rng.pick(&Dir::ALL));
    let (mut expand, mut contract) = (Vec::new(), Vec::new());
    for &((id, _), (next, end)) in links.iter().skip(first).take(2 + rng.below(8)) {
        let dir = heading.turned(rng.below(2) as i32);
        match state[id][..] {
            [node] if state[next][end] + dir != node => {
                expand.push(json!({"id": id, "dir": dir.to_string(), "carry": [next]}))
            }
            [_, _] => contract.push(id),
            _ => {}
        }
    }
    let keep: Vec<Value> =
        links.into_iter().map(|(a, b)| json!([exact_name(a), exact_name(b)])).collect();
    json!({"keep": keep, "expand": expand, "contract": contract})
}

fn run_rounds(start: &[Node], steps: &[Value], swept: bool) -> Run {
    let start: Vec<[i32; 2]> = start.iter().map(|node| [node.x, node.y]).collect();
    Scenario::parse(&json!({"start": start, "steps": steps, "swept": swept}).to_string())
        .unwrap()
        .run()
        .unwrap()
}

/// The states that some sound random rounds go through, by the plain engine.
pub fn random_states(seed: u64) -> Vec<Structure> {
    let rng = &mut Rng::new(seed);
    let kind = rng.pick(&[Kind::Blob, Kind::Tree, Kind::Sponge, Kind::Path]);
    let mut states = vec![kind.generate(2 + rng.below(12), seed).unwrap()];
    for _ in 0..40 {
        let state = plain::state(&states[states.len() - 1]);
        let round = random_round(rng, &state);
        let kept = plain::release(&state, &round);
        let next = kept.and_then(|kept| plain::advance(&state, &kept, &round, false));
        states.extend(next.map(|next| Structure::new(plain::bodies(&next)).unwrap()));
    }
    states
}

/// Grows runs round by round, trying each new round at the end. With `swept` few rounds are kept,
/// so that the path stays whole and tightly wound.
fn compare_on_random_rounds(
    kinds: &[Kind],
    sizes: &[usize],
    swept: bool,
) -> HashMap<Option<FaultKind>, usize> {
    let mut seen = HashMap::new();
    for seed in 0..if swept { 800 } else { 400 } {
        let rng = &mut Rng::new(seed);
        let kind = rng.pick(kinds);
        // Shifted, so that the structure meets the borders of the engine's tiles in every way.
        let shift = Dir::E * (rng.below(16) as i32 - 8) + Dir::NE * (rng.below(16) as i32 - 8);
        let start: Vec<Node> = nodes(&kind.generate(rng.pick(sizes), seed).unwrap())
            .into_iter()
            .map(|node| node + shift)
            .collect();
        let (mut state, mut steps): (State, _) =
            (start.iter().map(|&node| vec![node]).collect(), Vec::new());
        for _ in 0..30 {
            let round = if swept && rng.percent(75) {
                pushing_round(rng, &state)
            } else {
                random_round(rng, &state)
            };
            let kept = plain::release(&state, &round);
            let outcome =
                kept.clone().and_then(|kept| plain::advance(&state, &kept, &round, swept));
            steps.push(round);
            let run = run_rounds(&start, &steps, swept);
            let case = || format!("seed {seed}: {} on {state:?}: {run}", steps[steps.len() - 1]);
            assert_eq!(run.fault().map(|fault| fault.kind()), outcome.clone().err(), "{}", case());
            assert_eq!(
                run.last_position().is_half(),
                outcome.is_err() && kept.is_ok(),
                "{}",
                case()
            );
            assert_eq!(&plain::state(run.end()), outcome.as_ref().unwrap_or(&state), "{}", case());
            *seen.entry(outcome.clone().err()).or_default() += 1;
            match outcome {
                Ok(next) if !swept || rng.percent(10) => state = next,
                _ => drop(steps.pop()),
            }
        }
    }
    seen
}

#[test]
fn random_rounds_agree_with_the_plain_engine() {
    use FaultKind::*;
    let kinds = [Kind::Blob, Kind::Tree, Kind::Sponge, Kind::Path, Kind::Ring, Kind::Walk];
    let seen = compare_on_random_rounds(&kinds, &[1, 2, 3, 5, 8, 12, 20, 40, 90], false);
    for outcome in [None, Some(Illegal), Some(Connectivity), Some(Structural), Some(Overlap)] {
        assert!(seen[&outcome] > 300, "too few of {outcome:?}: {seen:?}");
    }
}

#[test]
fn the_swept_check_agrees_with_trying_all_pairs() {
    let seen = compare_on_random_rounds(&[Kind::Path, Kind::Spiral], &[12, 20, 30, 45], true);
    assert!(seen[&Some(FaultKind::Swept)] > 100 && seen[&None] > 3000, "{seen:?}");
}

/// In a large structure only the tiles near what moves are checked. A long tail makes it large.
#[test]
fn a_collision_in_motion_is_found_wherever_it_lies_on_the_tiles() {
    let text = std::fs::read_to_string(fixture("faults/swept")).unwrap();
    let small = Scenario::parse(&text).unwrap().run().unwrap();
    let (round, sound) = (small.schedule().next().unwrap(), Round::new().expand(309, Dir::SW));
    for (still, shift) in (0..128).map(|k| (k / 64, Dir::E * (k / 8) + Dir::NE * (k % 8))) {
        let tail = (1..=300).map(|k| Node::new(0, -k));
        let start = nodes(small.start()).into_iter().chain(tail).map(|node| node + shift);
        let mut plan = Builder::new(Structure::new(start).unwrap()).swept();
        plan.round(sound.clone()).unwrap();
        let anchor = [2, 309][still as usize];
        let fault = plan.attempt(|plan| plan.round(round.clone().anchor(anchor))).unwrap_err();
        assert_eq!(fault.kind(), FaultKind::Swept, "{shift}");
    }
}

/// Saves a run, and has both the plain engine and our own replay the file.
#[track_caller]
fn check_saved(start: &Structure, run: &Run, swept: bool) {
    let scratch = Scratch::new();
    for file in ["plan.json", "plan.yaml"] {
        run.save(scratch.path(file)).unwrap();
        let again = Scenario::load(scratch.path(file)).unwrap().run().unwrap();
        assert_eq!(
            (again.to_string(), again.span_counts(), again.end()),
            (run.to_string(), run.span_counts(), run.end())
        );
        again.save(scratch.path("again.json")).unwrap();
        assert_eq!(scratch.read("again.json"), scratch.read("plan.json"));
    }
    let (end, fault) =
        plain::replay(start, &serde_json::from_str(&scratch.read("plan.json")).unwrap(), swept);
    assert_eq!(fault, run.fault().map(|fault| (fault.kind(), fault.round())));
    assert_eq!(plain::bodies(&end), run.end().bodies().collect::<Vec<_>>());
}

#[test]
fn every_fixture_saves_as_a_plan_that_both_engines_replay_alike() {
    for name in fixtures() {
        let scenario = Scenario::load(fixture(&name)).unwrap().swept();
        check_saved(scenario.start(), &scenario.clone().run().unwrap(), true);
    }
}

#[test]
fn plans_of_larger_structures_satisfy_the_plain_engine() {
    for (seed, kind) in
        (0..).zip([Kind::Blob, Kind::Maze, Kind::Sponge, Kind::Walk, Kind::Ladder, Kind::Spiral])
    {
        let (start, target) =
            (kind.generate(200, seed).unwrap(), Kind::Tree.generate(200, seed).unwrap());
        for algorithm in [Algorithm::Universal, Algorithm::Auto] {
            let run = Scenario::new(start.clone())
                .with_algorithm(algorithm)
                .with_target(target.clone())
                .run()
                .unwrap();
            assert_eq!(run.reached(), Some(true), "{run}");
            check_saved(&start, &run, false);
        }
    }
}

#[test]
fn an_amoebot_may_contract_while_its_neighbour_splits_their_two_bonds() {
    let start = [Body::contracted((0, 0)), Body::expanded((-1, 1), Dir::E)];
    let mut plan = Builder::new(Structure::new(start).unwrap());
    plan.round(Round::new().expand(0, Dir::E).carry(Id(1).tail()).contract(1)).unwrap();
    assert_eq!(
        plan.structure().bodies().collect::<Vec<_>>(),
        [Body::expanded((0, 0), Dir::E), Body::contracted((0, 1))]
    );
}

#[test]
fn after_a_fault_nothing_more_happens() {
    let line = Kind::Line.generate(3, 0).unwrap();
    let mut plan = Builder::new(line.clone());
    assert!(plan.span("mine", |plan| plan.round(Round::new().release(0, 1))).is_err());
    assert!(
        plan.round(Round::new().expand(0, Dir::W)).is_err()
            && plan.algorithm(Algorithm::Universal).is_err()
    );
    let run = plan.finish(None);
    assert_eq!(
        (run.end(), run.last_position(), run.fault().unwrap().stack()),
        (&line, Position::START, &["mine".to_owned()][..])
    );
}

#[test]
fn a_long_line_on_any_axis_needs_neither_a_box_nor_recursion() {
    for dir in [Dir::E, Dir::NE, Dir::NW] {
        let mut plan =
            Builder::new(Structure::new((0..200_000).map(|k| Node::new(0, 0) + dir * k)).unwrap());
        plan.round((0..200_000).fold(Round::new(), |round, id| round.expand(id, dir))).unwrap();
        assert_eq!(
            plan.structure().get(Id(199_999)).unwrap().head(),
            Some(Node::new(0, 0) + dir * 399_999)
        );
    }
}
