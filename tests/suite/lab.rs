//! Users' own planners, and `snap`, `diff` and `stress` at work on a planted bug.

use amoebug::{Builder, Call, Dir, Halt, Kind, Round, Scenario, Target};
use serde_json::json;

use crate::support::{PYTHON, Scratch, amoebug, assert_contains, assert_snapshot, fixture};

const PLANNER: &str = include_str!("../../tests/version1/comb.py");

/// The third amoebot of a falling stack forgets to let go.
fn with_bug() -> String {
    let buggy = PLANNER
        .replace("if (x + dx, y + dy) in names", "if (x + dx, y + dy) in names and y != row + 2");
    assert_ne!(buggy, PLANNER);
    buggy
}

fn project() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("mine.py", PLANNER);
    scratch.write("cases/holes.yaml", std::fs::read(fixture("universal")).unwrap());
    scratch.write("cases/more/hook.txt", "o o\n   o\n");
    scratch
}

#[test]
fn a_planners_rounds_calls_labels_and_spans_are_ours() {
    let scratch = project();
    let verdict = scratch.run("run cases/holes.yaml --planner 'python3 mine.py' --json").json(0);
    assert_eq!(
        [
            &verdict["reached"],
            &verdict["spans"]["my-comb"],
            &verdict["spans"]["fall"],
            &verdict["spans"]["histogram2line"]
        ],
        [&json!(true), &json!(1), &json!(6), &json!(1)]
    );
    let stop = scratch
        .run("cases/holes.yaml --planner 'python3 mine.py' --batch -x 'break fall' -x c -x where")
        .exits(0);
    assert_contains(
        &stop,
        &["breakpoint 1 at 1: fall", "  my-comb, rounds 1-12", ">   fall, round 2"],
    );
    scratch
        .run("run cases/more/hook.txt --planner 'cat > request; echo {\\\"steps\\\": []}'")
        .exits(0);
    let request: serde_json::Value = serde_json::from_str(&scratch.read("request")).unwrap();
    assert_eq!(request, json!({"version": 1, "start": [[-2, 1], [-1, 1], [0, 0]], "target": null}));
}

#[test]
fn a_planner_that_misbehaves_gets_a_clear_message() {
    let scratch = project();
    let check = |planner: &str, parts: &[&str]| {
        scratch.run(&format!("run cases/holes.yaml --planner {planner}")).is_refused(parts)
    };
    check("'seq 100 >&2; exit 3'", &["exit status: 3", "| 99\n  | 100"]);
    check(
        "'echo thinking >&2; sleep 60' --planner-timeout 0.5",
        &["time limit of 0.5 s", "| thinking"],
    );
    check("'yes >&2' --planner-timeout 0.5", &["time limit", "| y"]);
    check("yes", &["more than the limit"]);
    check("'echo hello; echo oops >&2'", &["printed `hello`", "| oops"]);
    check("true", &["printed nothing"]);
    check("'echo {\\\"stpes\\\": []}'", &["did you mean `steps`"]);
    check("no-such-planner", &["127", "not found"]);
}

#[test]
fn a_scenario_cannot_name_a_planner() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", "start: o\nplanner: touch ran");
    scratch.run("run a.yaml").is_refused(&["unknown key `planner`"]);
    assert!(!scratch.path("ran").exists());
}

#[test]
fn snap_locates_a_planted_bug_and_overwrites_nothing_unasked() {
    let (scratch, snap) = (project(), "snap cases --planner 'python3 mine.py'");
    assert_contains(
        &scratch.run(snap).exits(1),
        &["MISSING  cases/holes.yaml", "--update", "0 ok, 2 failed"],
    );
    assert!(!scratch.path("snapshots").exists());
    scratch.run(&format!("{snap} --update")).exits(0);
    scratch.run("snap ./cases/more/hook.txt --planner 'python3 mine.py'").exits(0);
    let stored = scratch.read("snapshots/cases/holes.yaml.frames");
    scratch.write("snapshots/cases/holes.yaml.frames", stored.replace('\n', "\r\n"));
    scratch.run(snap).exits(0);

    scratch.write("mine.py", with_bug());
    let report = scratch.run(snap).exits(1);
    assert_snapshot("snap_mismatch", &report);
    assert_eq!(scratch.read("snapshots/cases/holes.yaml.frames"), stored.replace('\n', "\r\n"));
    let command =
        report.lines().find_map(|line| line.strip_prefix("to look at it: amoebug ")).unwrap();
    assert_contains(
        &scratch.run(&format!("{command} --batch -x 'print position' -x where")).out,
        &["7.5\n", "fall"],
    );
    scratch.run(&format!("{snap} --update")).exits(0);
    scratch.run(snap).exits(0);
}

#[test]
fn a_big_runs_snapshot_is_bounded_and_still_locates_the_first_change() {
    let scratch = Scratch::new();
    let start: Vec<[i32; 2]> = (0..9000).map(|y| [0, y]).collect();
    let scenario = |onto: &str| {
        format!(
            "start: {start:?}\nsteps: [{{}}, {{call: shear, from: 8000, to: 8004, onto: {onto}}}]"
        )
    };
    scratch.write("big.yaml", scenario("E"));
    scratch.run("snap big.yaml --update").exits(0);
    assert!(scratch.read("snapshots/big.yaml.frames").len() < 400);
    scratch.write("other.yaml", scenario("E"));
    scratch.write("big.yaml", scenario("NW"));
    assert_contains(
        &scratch.run("snap big.yaml").exits(1),
        &["at position 2,", "stored as a digest", "spans there: shear"],
    );
    assert_contains(&scratch.run("diff big.yaml other.yaml").exits(1), &["at position 2,", "@"]);
    scratch.write("snapshots/big.yaml.frames", "amoebug snapshot, version 2\n");
    scratch.run("snap big.yaml --update").is_refused(&["version `2`", "newer"]);
}

#[test]
fn diff_compares_two_plans_or_two_algorithms() {
    let scratch = project();
    scratch.run("run cases/holes.yaml --save plan.json").exits(0);
    assert_contains(&scratch.run("diff cases/holes.yaml plan.json").exits(0), &["no difference"]);
    assert_contains(
        &scratch.run("diff cases/holes.yaml --against arbitrary2bounded").exits(1),
        &["position 17.5", "(the run has ended)"],
    );
    assert_contains(
        &scratch.run("diff plan.json cases/more/hook.txt").exits(1),
        &["the starts differ"],
    );
    assert_snapshot(
        "diff_algorithms",
        &amoebug("diff fixtures/rules/rule4.yaml --against monotone2line").exits(1),
    );
    scratch.run("diff plan.json").is_refused(&["--against"]);
}

#[test]
fn stress_shrinks_a_planted_bug_whatever_the_threads() {
    let scratch = project();
    scratch.write("mine.py", with_bug());
    let python = &*PYTHON;
    let stress = |threads: u32| {
        scratch.run(&format!("stress --planner '{python} -S mine.py' --kind tree --max-n 60 --cases 3 --json --threads {threads} --save {threads}.yaml")).json(1)["failure"].take()
    };
    let (one, three) = (stress(1), stress(3));
    assert_eq!(
        (&one["case"], &one["smallest"], scratch.read("1.yaml")),
        (&three["case"], &three["smallest"], scratch.read("3.yaml"))
    );
    // A stack of three over a free node, and beside it three more that stand still.
    assert!(one["amoebots"].as_u64() > Some(12) && one["smallest"]["amoebots"] == 6, "{one}");
    let fault = &scratch.run("run 1.yaml --json").json(1)["fault"];
    assert_eq!(
        (&fault["kind"], &fault["stack"]),
        (&json!("structural"), &json!(["my-comb", "fall"]))
    );
}

#[test]
fn stress_saves_the_smallest_start_that_crashes_a_planner() {
    let scratch = Scratch::new();
    scratch.write("failure.yaml", "mine");
    scratch.write(
        "p.sh",
        "[ $(tr -cd '[' | wc -c) -gt 4 ] && exit 7; echo '{\"steps\": [{\"call\": \"auto\"}]}'",
    );
    scratch.run("stress --planner 'sh p.sh' --max-n 30 --cases 2").is_refused(&[
        "shrunk to 4",
        "failure-2.yaml",
        "status: 7",
    ]);
    assert_eq!(
        (
            scratch.read("failure.yaml"),
            Scenario::load(scratch.path("failure-2.yaml")).unwrap().start().size()
        ),
        ("mine".into(), 4)
    );
}

#[test]
fn stress_prints_json_however_it_ends() {
    let scratch = Scratch::new();
    let crash = &scratch.run("stress --planner 'exit 7' --cases 2 --json").json(2);
    assert_eq!((&crash["ok"], &crash["failure"]["saved"]), (&json!(false), &json!("failure.yaml")));
    assert_contains(crash["failure"]["error"].as_str().unwrap(), &["status: 7"]);
    let unfit = scratch.run("stress -a unroll --kind hexagon --max-n 90 --cases 1 --json").json(2);
    assert_contains(unfit["error"].as_str().unwrap(), &["not a spiral"]);
}

#[test]
fn stress_tallies_rounds_and_its_shards_add_up() {
    let all = amoebug("stress -a universal --kind all --max-n 5 --csv").exits(0);
    assert!(
        all.starts_with("n,cases,least,median,most\n1,1,0,0,0\n2,3,0,2,4\n")
            && all.contains("\n5,186,")
    );
    let sweep = |flags: &str| {
        amoebug(&format!("stress --kind maze --max-n 80 --cases 50 --seed 4 {flags}"))
    };
    assert_eq!(sweep("-j 1 --csv").exits(0), sweep("-j 4 --csv").exits(0));
    let cases =
        |shard: u32| sweep(&format!("--json --shard {shard}/3")).json(0)["cases"].as_u64().unwrap();
    assert_eq!([0, 1, 2, 3].map(cases), [16, 17, 17, 16]);
    assert_snapshot(
        "stress_table",
        &amoebug("stress -a universal --kind sponge --max-n 120 --cases 60").exits(0),
    );
    amoebug("stress -a unroll --kind hexagon --max-n 90 --cases 1").is_refused(&["not a spiral"]);
}

#[test]
fn a_planner_in_rust_is_snapshot_tested_with_insta() {
    fn wave(plan: &mut Builder) -> Result<(), Halt> {
        plan.span_of("lift", [0, 1, 2], |plan| plan.call(Call::shear(0, 2, Dir::NE)))?;
        plan.round(Round::new().expand(3, Dir::E))
    }
    let mut plan = Builder::new(Kind::Line.generate(4, 0).unwrap());
    wave(&mut plan).unwrap();
    assert_snapshot("planner_in_rust", &plan.finish(Some(Target::Line)).frames());
}

#[test]
fn stress_compares_several_on_the_same_structures() {
    let scratch = Scratch::new();
    let both = "stress -a universal -a universal-fast --kind walk --sizes 30,300 --cases 3";
    assert_snapshot("stress_comparison", &scratch.run(&format!("{both} --plot p.svg")).exits(0));
    assert!(roxmltree::Document::parse(&scratch.read("p.svg")).is_ok());
    let alone = scratch.run("stress -a universal --kind walk --sizes 300 --cases 3 --csv").exits(0);
    let row = format!("{},universal\n", alone.lines().nth(1).unwrap());
    assert_contains(&scratch.run(&format!("{both} --csv")).exits(0), &["most,algorithm\n", &row]);
    assert_eq!(
        scratch.run(&format!("{both} --json")).json(0)["rounds"][3]["algorithm"],
        "universal-fast"
    );
    scratch.run("run --example rule2 -a auto -a universal").is_refused(&["twice"]);
}

#[test]
fn a_difference_names_who_differs_and_draws_that_place() {
    let scratch = Scratch::new();
    scratch.write("start.yaml", scratch.run("gen monotone -n 2000").exits(0));
    scratch.run("run start.yaml -a monotone2line --save a.json").exits(0);
    let mut plan: serde_json::Value = serde_json::from_str(&scratch.read("a.json")).unwrap();
    let steps = plan["steps"].as_array_mut().unwrap();
    let contract = steps.last_mut().unwrap()["contract"].as_array_mut().unwrap();
    let id = contract.remove(contract.len() / 2);
    scratch.write("b.json", plan.to_string());
    let report = scratch.run("diff a.json b.json").exits(1);
    assert_contains(&report, &[&format!("{id} contracts in A and not in B"), "@", "\n* "]);
}

#[test]
fn snap_says_what_fails_and_what_is_gone_and_prunes_only_that() {
    let scratch = Scratch::new();
    scratch.write("cases/a.yaml", "start: o o\nsteps: [{contract: [0]}]");
    scratch.write("cases/b.yaml", "start: o o");
    scratch.write("other/c.yaml", "start: o o");
    assert_contains(
        &scratch.run("snap cases other --example rule2 --update").exits(0),
        &["FAILS: illegal"],
    );
    ["cases/b.yaml", "other/c.yaml"]
        .into_iter()
        .for_each(|gone| std::fs::remove_file(scratch.path(gone)).unwrap());
    assert_contains(
        &scratch.run("snap cases").exits(0),
        &["ORPHAN   snapshots/cases/b.yaml.frames"],
    );
    let left = || {
        ["cases/a.yaml", "cases/b.yaml", "other/c.yaml", "examples/rule2"]
            .map(|name| scratch.path(&format!("snapshots/{name}.frames")).exists())
    };
    scratch.run("snap cases --prune").exits(0);
    assert_eq!(left(), [true, false, true, true]);
    scratch.run("snap . --prune").exits(0);
    assert_eq!(left(), [true, false, false, true]);
}

#[test]
fn a_scenario_has_one_snapshot_however_its_path_is_spelled() {
    let scratch = Scratch::new();
    scratch.write("project/cases/a.yaml", "start: o o");
    for (target, link) in [("project", "link"), ("cases", "project/alias")] {
        std::os::unix::fs::symlink(target, scratch.path(link)).unwrap();
    }
    scratch.run("snap link/alias --dir project/snapshots --update").exits(0);
    let (new, old) =
        (scratch.path("project/snapshots/cases"), scratch.path("project/snapshots/alias"));
    for _ in 0..2 {
        for spelling in [
            "project/cases --dir link/snapshots",
            "link/alias/../cases/a.yaml --dir link/snapshots",
        ] {
            assert_contains(&scratch.run(&format!("snap {spelling} --prune")).exits(0), &["1 ok"]);
        }
        // Where version 1 has stored it.
        let _ = std::fs::rename(&new, &old);
    }
    assert!(old.join("a.yaml.frames").exists());
}

#[test]
fn prune_spares_every_snapshot_that_a_scenario_may_use() {
    let scratch = Scratch::new();
    let link = |target, name| std::os::unix::fs::symlink(target, scratch.path(name)).unwrap();
    for name in ["cases/a", "cases/twin", "cases/gone", "disk/b"] {
        scratch.write(&format!("{name}.yaml"), "start: o o");
    }
    scratch.run("snap cases disk --update").exits(0);
    scratch.run("snap cases/a.yaml --example rule2 --dir snapshots/mine --update").exits(0);
    for gone in ["cases/twin.yaml", "cases/gone.yaml", "snapshots/cases/a.yaml.frames"] {
        std::fs::remove_file(scratch.path(gone)).unwrap();
    }
    link("twin.yaml.frames", "snapshots/cases/a.yaml.frames");
    std::fs::remove_dir_all(scratch.path("disk")).unwrap();
    link("not-mounted", "disk");

    let report = scratch.run("snap . --prune").exits(0);
    assert_eq!(report, "removed  snapshots/cases/gone.yaml.frames\n1 scenario: 1 ok, 0 failed\n");
    // Seen from the inner store, the outer one's snapshots have no scenario.
    assert!(!scratch.run("snap . --dir snapshots/cases --prune").exits(1).contains("removed"));
}

#[test]
fn the_command_that_stress_suggests_runs_the_live_planner() {
    let scratch = Scratch::new();
    let planner = |steps: &str| format!("echo thinking >&2; echo '{{\"steps\": [{steps}]}}'");
    scratch.write("p.sh", planner(r#"{"contract": [0], "source": "p.sh:1"}"#));
    let report = scratch.run("stress --planner 'sh p.sh' --cases 1").exits(1);
    let command = report.rsplit_once("to look at it: amoebug ").unwrap().1.trim();
    let look = || scratch.run(&format!("{command} --batch -x log -x list -x 'print verdict'"));
    assert_contains(&look().exits(1), &["thinking", "in p.sh:", "illegal fault"]);
    scratch.write("p.sh", planner("{}"));
    assert_contains(&look().exits(0), &["ok: 1 amoebot, 1 round"]);
}
