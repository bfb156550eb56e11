//! Poses: whatever one round can do, the pose of its end finds a round for.

use amoebug::{Algorithm, Body, Builder, FaultKind, Id, Kind, Offset, Run, Scenario, Structure};

use crate::engine::random_states;
use crate::support::{Rng, Scratch, assert_contains, fixtures, plan, run_fixture, states};

fn run(text: &str) -> Run {
    Scenario::parse(text).unwrap().run().unwrap()
}

/// Each amoebot's nodes, whichever is the head, moved by an offset.
fn outline(structure: &Structure, by: Offset) -> Vec<[amoebug::Node; 2]> {
    let ends = |body: Body| [body.tail() + by, body.head().unwrap_or(body.tail()) + by];
    structure.bodies().map(ends).map(|[a, b]| [a.min(b), a.max(b)]).collect()
}

/// Poses `after` in three ways: what changes, everything, and everything elsewhere and reversed.
#[track_caller]
fn check(before: &Structure, after: &Structure, rng: &mut Rng) {
    let all = || (0..).map(Id).zip(after.bodies());
    let far = Offset { x: 50, y: -7 };
    let mut elsewhere = |body: Body| match (body.head(), body.dir()) {
        (Some(head), Some(dir)) if rng.percent(50) => Body::expanded(head + far, -dir),
        (_, Some(dir)) => Body::expanded(body.tail() + far, dir),
        _ => Body::contracted(body.tail() + far),
    };
    let poses: [Vec<(Id, Body)>; 3] = [
        all().filter(|&(id, body)| before.get(id) != Some(body)).collect(),
        all().collect(),
        all().map(|(id, body)| (id, elsewhere(body))).collect(),
    ];
    for pose in poses {
        let (mut plan, is_whole) = (Builder::new(before.clone()), pose.len() == after.size());
        let outcome = plan.attempt(|plan| plan.pose(pose));
        assert!(outcome.is_ok(), "{before:?} to {after:?}: {}", outcome.unwrap_err());
        let [got, wanted] = [plan.structure(), after].map(|s| outline(s, Offset::default()));
        let shift = if is_whole { wanted[0][0] - got[0][0] } else { Offset::default() };
        assert_eq!(outline(plan.structure(), shift), wanted);
    }
}

#[test]
fn every_round_of_our_plans_is_found_from_its_pose() {
    let large = [Algorithm::Universal, Algorithm::UniversalFast]
        .map(|algorithm| plan(&Kind::Sponge.generate(300, 1).unwrap(), algorithm));
    let rng = &mut Rng::new(1);
    for run in fixtures().iter().map(|name| run_fixture(name)).chain(large) {
        states(&run).windows(2).for_each(|pair| check(&pair[0], &pair[1], rng));
    }
}

#[test]
fn every_sound_random_round_is_found_from_its_pose() {
    let (rng, mut rounds) = (&mut Rng::new(2), 0);
    for seed in 0..400 {
        for pair in random_states(seed).windows(2) {
            check(&pair[0], &pair[1], rng);
            rounds += 1;
        }
    }
    assert!(rounds > 1000, "{rounds}");
}

#[test]
fn poses_in_a_file_become_rounds_in_a_saved_plan() {
    let scratch = Scratch::new();
    let text = "start: [[0, 0], [1, 0], [2, 0]]\nsteps:\n- pose: [[1, 1, 0, NW], [2, 1, 1]]\n\
        - {label: up, pose: [[1, 0, 1], [2, 0, 2]]}\n- pose: [[2, 0, 2, NE]]\n\
        - pose: [[1, 0, 1, NE], [2, 0, 3]]\n";
    scratch.write("a.yaml", text);
    scratch.run("run a.yaml --save b.yaml").exits(0);
    let rounds = ["{id: 1, dir: NW, carry: [2]}", "contract: [1]", "handover: [[1, 2t]]", "\"up\""];
    assert_contains(&scratch.read("b.yaml"), &rounds);
    scratch.run("convert a.yaml c.json").exits(0);
    assert_eq!(Scenario::load(scratch.path("c.json")), Scenario::parse(text));
    scratch.write("a.yaml", "start: o\nsteps:\n- pose: [[0, 1]]");
    scratch.run("run a.yaml").is_refused(&["a.yaml:3", "[id, x, y]"]);
}

#[test]
fn a_pose_that_no_round_gives_names_the_amoebots_in_the_way() {
    for (pose, kind, amoebots) in [
        ("[0, 0, 0, E]", FaultKind::Illegal, &[0, 1][..]),
        ("[0, 0, 1]", FaultKind::Connectivity, &[0]),
        ("[2, 2, 0, NE]", FaultKind::Illegal, &[2]),
        ("[0, 0, 0], [0, 0, 0]", FaultKind::Illegal, &[0]),
        ("[7, 0, 0]", FaultKind::Illegal, &[]),
    ] {
        let run = run(&format!("start: [[0, 0], [1, 0], [2, 0, E]]\nsteps:\n- pose: [{pose}]"));
        let fault = run.fault().unwrap();
        let ids: Vec<u32> = fault.amoebots().iter().map(|id| id.0).collect();
        assert_eq!((fault.kind(), &ids[..], fault.line()), (kind, amoebots, Some(3)), "{pose}");
        assert_contains(fault.message(), &["no round gives this pose"]);
    }
}
