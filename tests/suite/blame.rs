//! A fault is blamed on a span that had a part in it, or on none.

use amoebug::{Algorithm, FaultKind, Kind, NodeName, Position, Round, Run, Scenario};
use serde_json::{Value, json};

use crate::support::amoebug;
use crate::support::assert_contains;
use crate::support::{Rng, Scratch, plan};

fn run(text: &str) -> Run {
    Scenario::parse(text).unwrap().run().unwrap()
}

/// The stack at the fault, which saving the plan must not change.
#[track_caller]
fn stack(text: &str) -> Vec<String> {
    let (first, scratch) = (run(text), Scratch::new());
    first.save(scratch.path("plan.yaml")).unwrap();
    let again = run(&scratch.read("plan.yaml"));
    assert_eq!(first.fault().unwrap().stack(), again.fault().unwrap().stack());
    first.fault().unwrap().stack().to_vec()
}

#[test]
fn a_span_that_had_no_part_in_a_fault_is_not_blamed() {
    let line = "start: o o o o o o\nspans: [{name: innocent, rounds: [1, 1], amoebots: [0]}]";
    for step in
        ["{release: [[4, 5]]}", "{contract: [3]}", "{contract: [99]}", "{release: [[2, 5]]}"]
    {
        assert_eq!(stack(&format!("{line}\nsteps: [{step}]")), [""; 0], "{step}");
    }
    // Amoebot 4 stands still and is run into, and 3 only lies on the cycle.
    let hit = "start: [[0, 1], [0, 0], [1, 0], [2, 0], [2, 1], [1, 1]]\n\
        steps: [{release: [[0, 5], [2, 5], [3, 5]], expand: [{id: 0, dir: E}]}]\n\
        spans: [{name: victim, rounds: [1, 1], amoebots: [5]}]";
    assert_eq!(stack(hit), [""; 0]);
    let ring = "start: [[0, 0], [1, 0], [1, 1], [0, 2], [-1, 2], [-1, 1]]\n\
        steps: [{expand: [{id: 0, dir: E}]}]\nspans: [{name: far, rounds: [1, 1], amoebots: [3]}]";
    assert_eq!(stack(ring), [""; 0]);
}

#[test]
fn a_label_owns_all_that_its_round_asks_for() {
    for step in ["release: [[4, 5]]", "contract: [99]", "release: [[2, 5]]"] {
        let text = format!(
            "start: o o o o o o\nsteps: [{{label: x, expand: [{{id: 0, dir: W}}], {step}}}]"
        );
        assert_eq!(stack(&text), ["x"], "{step}");
    }
}

#[test]
fn a_written_span_adopts_the_calls_and_labels_whose_amoebots_it_includes() {
    let hook = |label: &str, spans: &str| {
        stack(&format!(
            "start: [[0, 0], [1, 0], [2, 0], [3, 0], [4, 0], [-1, 1], [-1, 2], [-1, 3], [-1, 4], [0, 4]]\n\
             steps: [{{{label} call: shear, from: 0, to: 4, onto: NE}}]\nspans: [{spans}]"
        ))
    };
    let phase = "{name: phase, rounds: [1, 2], amoebots: [0, 1, 2, 3, 4]}";
    assert_eq!(hook("", phase), ["phase", "shear"]);
    assert_eq!(hook("label: turn,", phase), ["phase", "turn", "shear"]);
    let nested =
        "{name: all, rounds: [1, 2]}, {name: part, parent: 0, rounds: [1, 2], amoebots: [1, 3]}";
    assert_eq!(hook("", nested), ["all", "shear"]);
    assert_eq!(hook("", "{name: late, rounds: [2, 2], amoebots: [0, 1, 2, 3, 4]}"), ["shear"]);
}

#[test]
fn a_shared_connection_point_moves_for_the_shear_that_ends_on_it() {
    let text = "start: [[0, 0], [1, 0], [2, 0], [3, 0], [-1, 1], [0, 1]]\nsteps:\n\
        - {release: [[0, 5], [1, 5]], expand: [{id: 1, dir: NW}]}\nspans:\n\
        - {name: shear, detail: left, rounds: [1, 1], points: [0, 1], amoebots: [0, 1]}\n\
        - {name: triangle, rounds: [1, 1], points: [1, 3], amoebots: [1, 2, 3]}";
    assert_eq!(stack(text), ["shear"]);
}

/// Spoils one round in one place, and returns the amoebots there.
fn plant(rng: &mut Rng, round: &mut Value) -> Option<Vec<u64>> {
    let key = rng.pick(&["release", "keep", "expand", "contract", "handover", "dir"]);
    let list = round.get_mut(if key == "dir" { "expand" } else { key })?.as_array_mut()?;
    let index = (!list.is_empty()).then(|| rng.below(list.len()))?;
    let id = |name: &Value| name.to_string().trim_matches(['"', 't', 'h']).parse().unwrap();
    Some(match key {
        "dir" => {
            list[index]["dir"] = json!(rng.pick(&["E", "NE", "NW", "W", "SW", "SE"]));
            vec![id(&list[index]["id"])]
        }
        "expand" => vec![id(&list.remove(index)["id"])],
        "contract" => vec![id(&list.remove(index))],
        _ => list.remove(index).as_array().unwrap().iter().map(id).collect(),
    })
}

#[test]
fn a_planted_fault_is_blamed_on_a_span_that_holds_one_of_its_causes() {
    use Algorithm::*;
    let algorithms = [
        (Kind::Monotone, &[Monotone2Line, Auto][..]),
        (Kind::Histogram, &[Histogram2Line]),
        (Kind::StarConvex, &[StarConvex2Monotone, StarConvex2Line]),
        (Kind::Sponge, &[Arbitrary2Bounded, Bounded2Monotone, Universal, UniversalFast]),
        (Kind::Spiral, &[Unroll, Spiral2Monotone, Spiral2Line]),
    ];
    let (scratch, mut at_once, mut on_the_spot) = (Scratch::new(), 0, 0);
    for (kind, &algorithm) in algorithms.iter().flat_map(|(k, all)| all.iter().map(move |a| (k, a)))
    {
        let mut faults = 0;
        for seed in 0..3 {
            plan(&kind.generate(70, seed).unwrap(), algorithm)
                .save(scratch.path("p.json"))
                .unwrap();
            let sound: Value = serde_json::from_str(&scratch.read("p.json")).unwrap();
            let rng = &mut Rng::new(seed);
            for _ in 0..60 {
                let mut spoilt = sound.clone();
                let round = rng.below(sound["steps"].as_array().unwrap().len().max(1));
                let Some(planted) = spoilt["steps"].get_mut(round).and_then(|r| plant(rng, r))
                else {
                    continue;
                };
                let run = run(&spoilt.to_string());
                let Some(fault) = run.fault() else { continue };
                let span = run.spans().find(|span| span.is_at_fault()).expect("one holds everyone");
                let holds =
                    |id: u64| span.amoebots().is_none_or(|ids| ids.contains(&(id as u32).into()));
                assert!(span.rounds().contains(&fault.round()), "{algorithm}: {fault}");
                assert!(fault.causes().iter().any(|id| holds(id.0.into())), "{algorithm}: {fault}");
                faults += 1;
                if fault.round() == round + 1 {
                    at_once += 1;
                    on_the_spot += usize::from(planted.into_iter().any(holds));
                }
            }
        }
        assert!(faults >= 20, "{algorithm}: {faults}");
    }
    // The engine cannot know which of the causes was the slip, but it should mostly be that one.
    assert!(10 * on_the_spot >= 9 * at_once, "{on_the_spot} of {at_once}");
}

#[test]
fn a_fault_in_a_written_step_gives_its_file_and_line() {
    let scratch = Scratch::new();
    let yaml = "start: |\n  o o o\nsteps:\n  - {call: shear, from: 0, to: 2, onto: NE}\n\n  # now\n  \
        - label: cut\n    release: [[0, 1]]\n  - {}\n";
    scratch.write("a.yaml", yaml);
    assert_contains(&scratch.run("run a.yaml --save a.json").exits(1), &["a.yaml:7"]);
    let fault = &scratch.run("run a.json --json").json(1)["fault"];
    let line = scratch.read("a.json").lines().position(|line| line.contains("[[0, 1]]")).unwrap();
    assert_eq!((&fault["file"], &fault["line"]), (&json!("a.json"), &json!(line + 1)));
    // From this size on, YAML takes another path.
    let large =
        format!("start: [[0, 0]]\nsteps:\n{}  - contract: [0]\n", "  - {}\n".repeat(50_000));
    assert_eq!(run(&large).fault().unwrap().line(), Some(50_003));
}

#[test]
fn a_structural_fault_names_its_bonds_and_the_fewest_releases_found() {
    let fault = &amoebug("run fixtures/faults/structural.yaml --json").json(1)["fault"];
    let sizes = [&fault["cycle"], &fault["release"]].map(|bonds| bonds.as_array().unwrap().len());
    assert_eq!(sizes, [6, 1]);
    // Each of the three needs its bond to the next.
    let hopeless = "start: [[0, 0], [1, 0], [0, 1]]\nsteps:\n- expand: [{id: 0, dir: SE, carry: [1]}, \
        {id: 1, dir: NE, carry: [2]}, {id: 2, dir: SE, carry: [0]}]";
    let hopeless = run(hopeless);
    assert_contains(hopeless.fault().unwrap().message(), &["no release would close it"]);
}

#[test]
fn the_cure_closes_all_cycles_and_restores_a_forgotten_release() {
    let (mut cured, mut restored) = (0, 0);
    for seed in 0..12 {
        let sound = plan(&Kind::Monotone.generate(50, seed).unwrap(), Algorithm::Monotone2Line);
        let rng = &mut Rng::new(seed);
        for (done, round) in sound.schedule().enumerate() {
            let mut fork = sound.fork(Position::after(done));
            // The round's moves, with all of its releases but one, or with none.
            let mut bare = Round::new();
            for (id, dir, carried) in round.expansions() {
                bare = carried.into_iter().fold(bare.expand(id, dir), Round::carry);
            }
            bare = round.contractions().iter().fold(bare, |bare, &id| bare.contract(id));
            bare = round.handovers().iter().fold(bare, |bare, &(id, node)| bare.handover(id, node));
            let with = |round: &Round, bonds: &[[NodeName; 2]]| {
                bonds.iter().fold(round.clone(), |round, &[a, b]| round.release(a, b))
            };
            let bonds = fork.structure().bonds();
            let mut released: Vec<_> = bonds.filter(|&[a, b]| round.releases(a, b)).collect();
            if !released.is_empty() {
                released.remove(rng.below(released.len()));
            }
            for (spoilt, is_one_slip) in [(with(&bare, &released), true), (bare, false)] {
                let Err(fault) = fork.attempt(|plan| plan.round(spoilt.clone())) else {
                    assert!(fork.undo());
                    continue;
                };
                if fault.kind() == FaultKind::Structural {
                    let after = fork.attempt(|plan| plan.round(with(&spoilt, fault.releases())));
                    assert!(after.as_ref().err().is_none_or(|f| f.kind() == FaultKind::Overlap));
                    assert!(
                        !is_one_slip || after.is_ok() && fault.releases().len() == 1,
                        "{fault}"
                    );
                    (cured, restored) = (cured + 1, restored + usize::from(is_one_slip));
                    assert!(after.is_err() || fork.undo());
                }
            }
        }
    }
    assert!(cured > 150 && restored > 50, "{cured}, {restored}");
}

#[test]
fn a_fault_names_each_mover_once() {
    let twice = "start: [[0, 0], [1, 0], [0, 1], [1, 1], [2, 0]]\n\
        steps: [{expand: [{id: 3, dir: SE}, {id: 4, dir: W, carry: [3]}]}]";
    assert_contains(run(twice).fault().unwrap().message(), &["the moves of 4, 3 open"]);
}
