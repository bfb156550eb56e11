//! What the subcommands say is true: of targets, of who planned what, and of how to look at it.

use amoebug::{Builder, Dir, Id, Kind, Node, Round, Structure, Target};
use serde_json::{Value, json};

use crate::support::{
    Rng, SMALL, Scratch, amoebug, assert_contains, assert_snapshot, nodes, structure,
};

fn misplaced(end: Structure, target: impl Into<Target>) -> Vec<Id> {
    Builder::new(end).finish(Some(target.into())).misplaced().to_vec()
}

#[test]
fn as_few_amoebots_are_misplaced_as_under_any_translation() {
    let rng = &mut Rng::new(1);
    for _ in 0..300 {
        let (end, shape) = (rng.pick(&SMALL[5]), rng.pick(&SMALL[5]));
        let fewest = |shape: &[Node]| {
            let ways = end.iter().flat_map(|&a| shape.iter().map(move |&b| b - a));
            ways.map(|way| end.iter().filter(|&&node| !shape.contains(&(node + way))).count()).min()
        };
        assert_eq!(Some(misplaced(structure(&end), structure(&shape)).len()), fewest(&shape));
        let lines =
            Dir::ALL.map(|dir| (0..6).map(|k| Node::new(0, 0) + dir * k).collect::<Vec<_>>());
        let to_a_line = lines.iter().filter_map(|line| fewest(line)).min();
        assert_eq!(Some(misplaced(structure(&end), Target::Line).len()), to_a_line);
    }
}

#[test]
fn one_misplaced_amoebot_is_found_among_many() {
    for kind in [Kind::Blob, Kind::Maze, Kind::Line] {
        let start = kind.generate(20_000, 1).unwrap();
        let (id, _) = (0..).zip(nodes(&start)).max_by_key(|&(_, node)| node).unwrap();
        let far = nodes(&start).into_iter().map(|node| node + Dir::NW * 77);
        let mut plan = Builder::new(start.clone());
        plan.round(Round::new().expand(id, Dir::E)).unwrap();
        assert_eq!(misplaced(plan.structure().clone(), Structure::new(far).unwrap()), [Id(id)]);
    }
}

#[test]
fn a_missed_target_is_named_drawn_and_gone_to() {
    let scratch = Scratch::new();
    scratch.write(
        "a.yaml",
        "start: o o o o\ntarget: line\nsteps: [{call: shear, from: 2, to: 3, onto: NE}]",
    );
    assert_eq!(scratch.run("run a.yaml --json").json(1)["misplaced"], json!([3]));
    let screens = scratch.run("a.yaml --batch -x frame -x 'goto fault' -x frame").exits(1);
    assert_snapshot("target_missed", &(scratch.run("run a.yaml").exits(1) + &screens));
}

#[test]
fn a_saved_plan_keeps_its_algorithms_promise_of_a_line() {
    let scratch = Scratch::new();
    scratch.write("a.txt", "  o\n o\no o\n");
    scratch.run("run a.txt -a monotone2line --save plan.json").exits(0);
    scratch.run("diff a.txt plan.json -a monotone2line").exits(0);
    let mut plan: Value = serde_json::from_str(&scratch.read("plan.json")).unwrap();
    let last = plan["steps"].as_array_mut().unwrap().last_mut().unwrap();
    last["contract"].as_array_mut().unwrap().pop();
    scratch.write("plan.json", plan.to_string());
    assert_eq!(scratch.run("run plan.json --json").json(1)["reached"], false);
    scratch.run("run a.txt -a bounded2monotone --save other.json").exits(0);
    assert!(!scratch.read("other.json").contains("target"));
}

#[test]
fn a_finished_plan_is_credited_to_nobody_and_compared_only_from_its_start() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", amoebug("gen maze -n 30").exits(0));
    scratch.write("b.yaml", amoebug("gen ring -n 30").exits(0));
    for to in ["--to b.yaml", ""] {
        scratch.run(&format!("run a.yaml -a universal {to} --save plan.yaml")).exits(0);
        for against in ["--against universal", "-a auto --against universal"] {
            scratch.run(&format!("diff plan.yaml {against}")).is_refused(&["--from-start"]);
        }
        scratch.run("diff plan.yaml --against universal --from-start").exits(0);
        scratch.run("diff plan.yaml --against universal-fast --from-start").exits(1);
        assert_contains(&scratch.run("run plan.yaml -a universal").exits(0), &["--from-start"]);
    }
    scratch.run("diff a.yaml plan.yaml -a universal --from-start").exits(0);
    let [own, idle, anew] = ["", "-a universal-fast", "-a universal-fast --from-start"]
        .map(|flags| scratch.run(&format!("run plan.yaml {flags} --json")).json(0));
    assert_eq!((&idle["algorithm"], &idle["written"]), (&Value::Null, &own["rounds"]));
    assert_eq!((&anew["algorithm"], &anew["written"]), (&json!("universal-fast"), &json!(0)));
    assert_contains(
        &amoebug("run fixtures/expanded.yaml").exits(0),
        &["3 from the file's steps and"],
    );
}

#[cfg(unix)]
#[test]
fn no_key_of_a_planner_is_ignored() {
    let scratch = Scratch::new();
    let with = |start: &str, answer: Value| {
        scratch.write("a.yaml", start);
        scratch.write("answer", answer.to_string());
        scratch.run("run a.yaml --planner 'cat answer' --json")
    };
    let hook = "start: [[0, 0], [1, 0], [1, 1]]";
    let verdict =
        with(hook, json!({"steps": [], "algorithm": "universal", "target": "line"})).json(0);
    assert_eq!((&verdict["algorithm"], &verdict["reached"]), (&json!("universal"), &json!(true)));
    with(hook, json!({"steps": [], "start": [[0, 0], [1, 0], [1, 1]], "target": null})).exits(0);
    with(hook, json!({"steps": [], "start": [[0, 0]]})).is_refused(&["`start` is not"]);
    with(&format!("{hook}\ntarget: o o o"), json!({"steps": [], "target": "line"}))
        .is_refused(&["`target` is not"]);

    amoebug(&format!("convert fixtures/faults/swept.yaml {:?}", scratch.path("swept.json")))
        .exits(0);
    let answer: Value = serde_json::from_str(&scratch.read("swept.json")).unwrap();
    let verdict = with(&json!({"start": answer["start"]}).to_string(), answer).json(1);
    assert_eq!(
        (&verdict["fault"]["kind"], &verdict["fault"]["line"]),
        (&json!("swept"), &Value::Null)
    );
}

#[cfg(unix)]
#[test]
fn the_command_to_look_at_a_failure_has_every_flag_that_planned_it() {
    let scratch = Scratch::new();
    scratch.write("-a.yaml", "start: o o\nsteps: [{}]");
    scratch.write("answer", r#"{"steps": [{"contract": [0]}]}"#);
    let flags = "--planner 'cat answer' --planner-timeout 90.5 --to ./-a.yaml --swept --from-start";
    let report = scratch.run(&format!("run ./-a.yaml {flags}")).exits(1);
    assert_contains(&report, &[&format!("amoebug debug ./-a.yaml {flags} --at 0.5")]);
}

#[test]
fn convert_writes_the_state_at_a_whole_position_as_a_start() {
    let scratch = Scratch::new();
    let convert = |at: &str| {
        amoebug(&format!("convert fixtures/rounds.yaml {:?} --at {at}", scratch.path("a.yaml")))
    };
    convert("1").exits(0);
    assert_contains(&scratch.read("a.yaml"), &["start: [[0, 0], [1, 0, NW], [1, 1]]\ntarget:"]);
    assert!(!scratch.read("a.yaml").contains("steps"));
    convert("0.5").is_refused(&["whole position"]);
    convert("3").is_refused(&["the run ends at 2"]);
}
