//! Calls with releases and rounds of the user's own, and the cure that a call's fault offers.

use amoebug::Dir::{self, E, NE, NW, SE, W};
use amoebug::{Body, Builder, Call, FaultKind, Id, Kind, Node, Round, Run, Scenario, Structure};
use serde_json::json;

use crate::support::{Rng, Scratch, assert_contains, states};

/// Amoebot 1 holds both ends of the line from 2 to 3.
const HELD_TWICE: &str = "start: [[0, 0], [0, -1], [0, -2], [1, -2]]
steps:
  - {call: shear, from: 2, to: 3, onto: SE}  # mine
";

fn run(text: &str) -> Run {
    Scenario::parse(text).unwrap().run().unwrap()
}

fn tails(state: &Structure) -> Vec<(i32, i32)> {
    state.bodies().map(|body| (body.tail().x, body.tail().y)).collect()
}

#[test]
fn the_cure_for_a_call_that_is_held_twice_goes_on_the_call() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", HELD_TWICE);
    assert_eq!(scratch.run("run a.yaml --json").json(1)["fault"]["release"], json!([[1, 3]]));
    assert_contains(&scratch.run("run a.yaml").exits(1), &["releasing 1-3", "call's `release`"]);
    assert_contains(&scratch.run("a.yaml --batch -x 'goto fault'").exits(1), &["releasing 1-3"]);

    scratch.edit("a.yaml", "mend; save").exits(0);
    let mended = HELD_TWICE.replace("SE}", "SE, release: [[1, 3]]}");
    assert_eq!(scratch.read("a.yaml"), mended);
    assert_eq!(tails(run(&mended).end()), [(0, 0), (0, -1), (0, -2), (1, -3)]);
}

/// Shears of up to three edges, from and onto anywhere.
fn some_shear(start: &Structure, rng: &mut Rng) -> Option<(Call, [Id; 2], Node)> {
    let from = Id::from(rng.below(start.size()) as u32);
    let (dir, length) = (rng.pick(&Dir::ALL), 1 + rng.below(3) as i32);
    let (pivot, onto) = (start.get(from)?.tail(), dir.turned(rng.pick(&[1, -1])));
    let to = start.id_at(pivot + dir * length)?;
    Some((Call::shear(from, to, onto), [from, to], Node::new(0, 0) + onto * length))
}

#[test]
fn an_offered_cure_lets_the_shear_do_its_work_unless_it_warns() {
    let (mut rng, mut cured, mut in_round_two) = (Rng::new(1), 0, 0);
    for seed in 0..4000 {
        let start = rng.pick(&[Kind::Blob, Kind::Sponge, Kind::Walk]).generate(12, seed).unwrap();
        let Some((call, [from, to], way)) = some_shear(&start, &mut rng) else { continue };
        let mut plan = Builder::new(start);
        let Err(fault) = plan.attempt(|plan| plan.call(call.clone())) else { continue };
        if fault.kind() != FaultKind::Structural {
            continue;
        }
        let mended = fault.releases().iter().fold(call, |call, &[a, b]| call.release(a, b));
        let works = plan.call(mended).is_ok();
        assert_eq!(works, !fault.message().contains("another fault"), "{seed}: {fault}");
        if works {
            let [from, to] = [from, to].map(|id| plan.structure().get(id).unwrap());
            assert_eq!(Body::contracted(Node::new(0, 0) + (to.tail() - from.tail())), way.into());
            cured += 1;
            in_round_two += usize::from(fault.round() == 2);
        }
    }
    assert!(cured > 100 && in_round_two > 0, "{cured}, {in_round_two}");
}

#[test]
fn rounds_beside_a_call_end_as_they_would_after_it() {
    // Amoebot 7 walks along the row to the call's `from`, and then around it.
    let start = (-3..4).map(|x| (x, 0)).chain([(-3, 1)]);
    let (tail, start) = (Id::from(7).tail(), Structure::new(start).unwrap());
    let walk = [
        Round::new().expand(7, E),
        Round::new().release(tail, 0).release(tail, 1).contract(7),
        Round::new().expand(7, E),
        Round::new().release(tail, 1).release(tail, 2).contract(7),
        Round::new().expand(7, E),
        Round::new().release(tail, 2).release(tail, 3).contract(7),
    ];
    let legs = [(1, -1), (2, -2), (2, -1), (-3, 1), (2, 0)];
    let long = Structure::new((-3..1).map(|x| (x, 0)).chain(legs)).unwrap();
    for (start, call) in [(start, Call::shear(3, 6, SE)), (long, Call::triangle(3, 5, 8))] {
        let mut together = Builder::new(start.clone());
        let _ = together.parallel_with(std::slice::from_ref(&call), walk.clone());
        let together = together.finish(None);
        assert!(together.is_ok(), "{together}");

        let mut in_turn = Builder::new(start);
        walk.iter().for_each(|round| in_turn.round(round.clone()).unwrap());
        let walked = in_turn.structure().get(7.into()).unwrap();
        assert_eq!(states(&together)[6].get(7.into()), Some(walked));
    }
}

#[test]
fn an_empty_round_beside_a_call_changes_nothing() {
    let (mut rng, mut sound) = (Rng::new(2), 0);
    for seed in 0..3000 {
        let start = rng.pick(&[Kind::Tree, Kind::Maze, Kind::Walk]).generate(16, seed).unwrap();
        let calls = [some_shear(&start, &mut rng), some_shear(&start, &mut rng)];
        let calls: Vec<Call> = calls.into_iter().flatten().map(|(call, ..)| call).collect();
        if calls.is_empty() {
            continue;
        }
        let (mut alone, mut beside) = (Builder::new(start.clone()), Builder::new(start));
        sound += usize::from(alone.parallel(&calls).is_ok());
        let _ = beside.parallel_with(&calls, [Round::new()]);
        assert_eq!(alone.finish(None).frames(), beside.finish(None).frames(), "{seed}");
    }
    assert!(sound > 200, "{sound}");
}

#[test]
fn nothing_beside_a_call_may_change_what_the_call_does() {
    let refusal = |call: Call, round: Round| {
        let mut plan = Builder::new(Structure::new((0..5).map(|x| (x, 0))).unwrap());
        let fault = plan.attempt(|plan| plan.parallel_with(&[call], [Round::new(), round]));
        let fault = fault.unwrap_err();
        assert_eq!((fault.kind(), fault.round()), (FaultKind::Illegal, 1));
        fault.message().to_owned()
    };
    let shear = || Call::shear(1, 3, NE);
    for (message, part) in [
        (refusal(shear().release(1, 2), Round::new()), "own bond"),
        (refusal(shear().release(0, 4), Round::new()), "no bond 0-4"),
        (refusal(shear().release(0, 99), Round::new()), "no bond 0-99"),
        (refusal(shear(), Round::new().expand(3, NW)), "round 2 of the `steps` beside it moves"),
        (refusal(shear(), Round::new().release(2, 3)), "own bond"),
        (refusal(shear(), Round::new().keep(0, 1).expand(0, W)), "write `release`"),
    ] {
        assert_contains(&message, &[part]);
    }
}

const BESIDE: &str = "start: [[-2, 1], [0, 0], [1, 0], [2, 0], [-1, 0], [-2, 0]]
steps:
  - {}
  - parallel:
      - {call: shear, from: 1, to: 3, onto: NE}
      - steps:
          - {label: \"reach\", expand: [{id: 5, dir: W}]}  # out
          - {contract: [5]}  # and in
          - {label: \"late\", contract: [5]}
";

#[test]
fn own_rounds_are_read_blamed_saved_and_renumbered() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", BESIDE);
    let verdict = scratch.run("run a.yaml --save plan.yaml --json").json(1);
    assert_eq!(verdict["spans"], json!({"late": 1, "reach": 1, "shear": 1}));
    assert_eq!(
        [&verdict["fault"]["round"], &verdict["fault"]["stack"]],
        [&json!(4), &json!(["late"])]
    );
    for copy in ["b.yaml", "b.json"] {
        scratch.run(&format!("convert a.yaml {copy}")).exits(0);
        assert_eq!(Scenario::load(scratch.path(copy)).unwrap(), Scenario::parse(BESIDE).unwrap());
    }
    scratch.run("diff a.yaml plan.yaml").exits(0);

    scratch.edit("a.yaml", "remove 0; save");
    let renumbered = BESIDE.replace("[-2, 1], ", "").replace('5', "4");
    assert_eq!(scratch.read("a.yaml"), renumbered.replace("from: 1, to: 3", "from: 0, to: 2"));

    scratch.write("c.yaml", "start: o o\nsteps: [{parallel: [{steps: [{call: auto}]}]}]");
    scratch.run("run c.yaml").is_refused(&["are rounds"]);
}

#[test]
fn the_cure_for_an_own_round_goes_into_that_round() {
    let scratch = Scratch::new();
    let text = "start: [[0, 0], [1, 0], [2, 0], [-1, 0], [-2, 0], [-2, 1]]
steps:
  - parallel:
      - {call: shear, from: 0, to: 2, onto: NE}
      - steps: [{}, {expand: [{id: 3, dir: W}]}]
";
    scratch.write("a.yaml", text);
    assert_contains(&scratch.run("run a.yaml").exits(1), &["of this round in `steps`"]);
    scratch.edit("a.yaml", "goto 1; mend; save").exits(0);
    assert_contains(&scratch.read("a.yaml"), &["{call: shear", "[{}, {release: [[3, 5]], expand"]);
    scratch.run("run a.yaml").exits(0);
}

#[test]
fn no_edit_loses_the_own_rounds_that_a_fault_has_kept_from_running() {
    let scratch = Scratch::new();
    let text = "start: [[0, 0], [1, 0], [2, 0], [-1, 0, NE]]
steps:
  - parallel:
      - {call: shear, from: 0, to: 2, onto: SE}
      - steps: [{}, {}, {contract: [3]}, {label: out, expand: [{id: 3, dir: W}]}, {contract: [3]}]
";
    for (edit, is_still_a_call) in [("mend", true), ("release 3t 0", false)] {
        scratch.write("a.yaml", text);
        scratch.edit("a.yaml", &format!("goto 2; {edit}; save")).exits(0);
        let verdict = scratch.run("run a.yaml --json").json(0);
        assert_eq!([&verdict["rounds"], &verdict["spans"]["out"]], [5, 1]);
        assert_eq!(scratch.read("a.yaml").contains("call: shear"), is_still_a_call);
    }
}

#[test]
fn a_release_of_one_end_follows_its_bond_when_the_amoebot_contracts() {
    // The other end keeps its bond, and so does the contracted amoebot.
    let kept = run("start: [[0, 0], [1, 0], [2, 0], [-1, 0, NE]]
steps: [parallel: [{call: shear, from: 0, to: 2, onto: SE, release: [[3h, 0]]}, steps: [contract: [3]]]]");
    assert!(kept.is_ok(), "{kept}");

    // The only bond of 8 and 0 is released, and cannot hold 8 later under another name.
    let gone = run("start: [[0,0], [0,1], [0,2], [0,3], [1,2], [2,1], [3,0], [-1,0], [0,-2,NE], [-1,-1]]
steps:
  - parallel:
      - {call: triangle, from: 0, via: [3], to: 6, release: [[8h, 0]]}
      - steps: [{release: [[8t, 9]], contract: [8]}, expand: [{id: 8, dir: SE}], release: [[8, 7], [8, 9]]]");
    let fault = gone.fault().unwrap();
    assert_eq!((fault.kind(), fault.round()), (FaultKind::Connectivity, 3));
}

#[test]
fn a_cure_in_the_first_own_round_is_tried_on_the_whole_step() {
    let (mut rng, mut cured) = (Rng::new(3), 0);
    for seed in 0..1500 {
        let start = Kind::Blob.generate(7, seed).unwrap();
        let Some((call, ..)) = some_shear(&start, &mut rng) else { continue };
        let round = Round::new().expand(rng.below(7) as u32, rng.pick(&Dir::ALL));
        let mut plan = Builder::new(start);
        let step = |call, round| move |plan: &mut Builder| plan.parallel_with(&[call], [round]);
        let Err(fault) = plan.attempt(step(call.clone(), round.clone())) else { continue };
        if fault.round() > 1 || fault.releases().is_empty() {
            continue;
        }
        let bonds = fault.releases().iter();
        let mended = if fault.message().contains("the call's `release`") {
            step(bonds.fold(call, |call, &[a, b]| call.release(a, b)), round)
        } else {
            step(call, bonds.fold(round, |round, &[a, b]| round.release(a, b)))
        };
        let works = plan.attempt(mended).is_ok();
        assert_eq!(works, !fault.message().contains("another fault"), "{seed}: {fault}");
        cured += usize::from(works);
    }
    assert!(cured > 50, "{cured}");
}

#[test]
fn own_rounds_outlive_a_call_that_does_not_fit() {
    let scratch = Scratch::new();
    let text = "start: [[0, 0], [1, 0], [2, 0], [-1, 0]]
steps:
  - parallel:
      - {call: shear, from: 0, to: 2, onto: W}
      - steps: [{label: first, expand: [{id: 3, dir: W}]}, {contract: [3]}]
";
    scratch.write("a.yaml", text);
    scratch.edit("a.yaml", "expand 2 E; save").exits(0);
    let verdict = scratch.run("run a.yaml --json").json(0);
    assert_eq!([&verdict["rounds"], &verdict["spans"]["first"]], [3, 1]);
}
