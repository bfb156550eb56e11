//! The subcommands: their output, their exit statuses, and users' text in them.

use std::io::Read;
use std::process::{Command, Stdio};

use amoebug::{Body, Dir, Scenario};
use serde_json::json;

use crate::support::{ROOT, Scratch, amoebug, amoebug_in, assert_contains, fixture, fixtures};

#[test]
fn run_prints_the_verdict_as_json() {
    let verdict = amoebug("run fixtures/faults/shear-no-room.yaml --json").json(1);
    assert_eq!(
        [&verdict["ok"], &verdict["amoebots"], &verdict["rounds"], &verdict["reached"]],
        [&json!(false), &json!(10), &json!(1), &json!(null)]
    );
    assert_eq!(
        (&verdict["spans"], &verdict["fault"]["stack"]),
        (&json!({"shear": 1}), &json!(["shear"]))
    );
    assert_eq!(
        (&verdict["fault"]["kind"], &verdict["fault"]["round"]),
        (&json!("overlap"), &json!(2))
    );
    let verdict = amoebug("run fixtures/rules/rule1.yaml -a AUTO --json").json(0);
    assert_eq!(
        (&verdict["reached"], &verdict["algorithm"], &verdict["fault"]),
        (&json!(true), &json!("monotone2line"), &json!(null))
    );
    assert_eq!(
        amoebug("run fixtures/universal.yaml -a arbitrary2bounded --json").json(1)["reached"],
        false
    );
}

#[test]
fn the_command_that_run_prints_opens_the_fault() {
    let report = amoebug("run fixtures/needle.yaml").exits(1);
    let command = report.lines().last().unwrap().strip_prefix("to look at it: amoebug ").unwrap();
    assert_contains(
        &amoebug(&format!("{command} --batch -x frame")).exits(1),
        &["overlap fault in round 11", "!B25!"],
    );
}

#[test]
fn gen_prints_exactly_n_of_the_class_and_follows_its_seed() {
    let kinds =
        ["line", "monotone", "spiral", "histogram", "star-convex", "convex", "path", "tree"];
    for (kind, n) in kinds.into_iter().flat_map(|kind| [(kind, 1), (kind, 97)]) {
        let classes = amoebug_in(
            ROOT.as_ref(),
            "classify - --json",
            &amoebug(&format!("gen {kind} -n {n} --seed 3")).exits(0),
        )
        .json(0);
        assert!(
            classes["amoebots"] == n
                && classes["classes"].as_array().unwrap().contains(&json!(kind)),
            "{kind}: {classes}"
        );
    }
    let [a, b, c] = [1, 1, 2].map(|seed| {
        amoebug(&format!("gen blob -n 50 --json --seed {seed}")).json(0)["start"].take()
    });
    assert!(a == b && b != c);
    amoebug("gen blob -n 0").is_refused(&["0 amoebots"]);
}

#[test]
fn to_makes_another_files_start_the_target() {
    let scratch = Scratch::new();
    for (name, kind) in
        [("a.yaml", "ring -n 30"), ("b.json", "maze -n 30 --json"), ("c.yaml", "line -n 31")]
    {
        scratch.write(name, amoebug(&format!("gen {kind}")).exits(0));
    }
    let verdict = scratch.run("run a.yaml --to b.json --json --save plan.yaml").json(0);
    assert_eq!((&verdict["reached"], &verdict["spans"]["reverse"]), (&json!(true), &json!(1)));
    assert_eq!(scratch.run("run plan.yaml --json").json(0)["spans"], verdict["spans"]);
    let plan = scratch.read("plan.yaml");
    let steps = plan.split_once("steps:").unwrap().1.split_once("spans:").unwrap().0;
    assert!(
        steps.lines().count() <= 5 * verdict["rounds"].as_u64().unwrap() as usize
            && !plan.contains("algorithm")
    );
    scratch.run("run a.yaml --to c.yaml").is_refused(&["c.yaml", "30 amoebots", "31"]);
}

#[test]
fn a_start_with_expanded_amoebots_is_planned_by_auto_and_refused_by_the_papers_algorithms() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", "start: [[0, 0], [1, 0, NE]]");
    assert_contains(&scratch.run("run a.yaml").exits(0), &["ends in a line", "settle 1"]);
    scratch.run("render a.yaml -a universal").is_refused(&["universal does not apply"]);
}

#[test]
fn without_a_terminal_the_debugger_prints_the_verdict_and_the_last_frame() {
    let output = amoebug("fixtures/universal.yaml");
    assert_contains(&output.err, &["no terminal", "--batch"]);
    let text = output.exits(0);
    assert!(
        text.starts_with("ok: 36 amoebots")
            && text.contains("the end, after")
            && !text.contains('\x1b')
    );
    assert_contains(&amoebug("debug fixtures/needle.yaml").exits(1), &["overlap fault"]);
}

#[test]
fn every_fixture_is_a_built_in_example_that_works_anywhere() {
    let (scratch, list) = (Scratch::new(), amoebug("").exits(0));
    for name in fixtures() {
        let name = name.rsplit('/').next().unwrap();
        assert_contains(&list, &[&format!("  {name} ")]);
        assert_eq!(
            scratch.run(&format!("--example {name} --batch -x 'print position'")).exits(0),
            "0\n"
        );
    }
    scratch.run("--example sheer").is_refused(&["did you mean `shear`"]);
}

#[test]
fn an_example_stands_wherever_a_file_does() {
    let scratch = Scratch::new();
    scratch.run("convert --example rule2 a.yaml").exits(0);
    for command in ["run", "render --format svg", "classify"] {
        let [example, file] = ["--example rule2", "a.yaml"]
            .map(|source| scratch.run(&format!("{command} {source}")).exits(0));
        assert_eq!(example, file);
    }
    scratch.run("diff --example rule2 a.yaml").exits(0);
    assert_contains(
        &scratch.run("diff --example rule2 --example rule1").exits(1),
        &["debug --example rule1"],
    );
    assert_contains(&scratch.run("run a.yaml --to-example rule1").exits(0), &["reverse 1"]);
    scratch.run("snap --example rule2 --update").exits(0);
    assert_contains(&scratch.read("snapshots/examples/rule2.frames"), &["rounds: 4"]);
    scratch.run("convert a.yaml").is_refused(&["IN OUT"]);
}

#[test]
fn convert_keeps_the_whole_scenario_or_says_what_it_leaves_out() {
    let scratch = Scratch::new();
    for name in fixtures() {
        let original = Scenario::load(fixture(&name)).unwrap();
        std::fs::copy(fixture(&name), scratch.path("in.yaml")).unwrap();
        for (from, to) in [("in.yaml", "a.JSON"), ("a.JSON", "b.yml")] {
            assert_eq!(scratch.run(&format!("convert {from} {to}")).exits(0), "");
            assert_eq!(Scenario::load(scratch.path(to)).unwrap(), original, "{name}");
        }
    }
    std::fs::copy(fixture("expanded"), scratch.path("in.yaml")).unwrap();
    for to in ["a.csv", "a.aminit"] {
        assert_contains(&scratch.run(&format!("convert in.yaml {to}")).err, &["only the start"]);
        assert_eq!(
            Scenario::load(scratch.path(to)).unwrap().start(),
            Scenario::load(fixture("expanded")).unwrap().start()
        );
    }
    scratch.write("a.txt", "old");
    scratch.run("convert in.yaml a.txt").is_refused(&["amoebot 1 is expanded"]);
    assert_eq!(scratch.read("a.txt"), "old");
    scratch.write("p.csv", "0,1\n1,1\n1,0");
    scratch.run("convert p.csv a.txt").exits(0);
    assert_eq!(scratch.read("a.txt"), "o o\n o\n");
    scratch.run("convert p.csv a.amalgo").is_refused(&["`amalgo`"]);
}

#[test]
fn an_aminit_file_has_every_key_that_the_simulator_needs() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", "start: [[0, 0], [1, 0, SE]]");
    scratch.run("convert a.yaml a.aminit").exits(0);
    let save: serde_json::Value = serde_json::from_str(&scratch.read("a.aminit")).unwrap();
    assert_eq!(
        (&save["selectedAlgorithm"], &save["initModeSaveData"]["genAlg_parameters"][0]),
        (&save["initModeSaveData"]["algString"], &json!("2"))
    );
    assert_eq!(
        (&save["particles"][1]["expansionDir"], save["particles"][1].as_object().unwrap().len()),
        (&json!(10), 11)
    );
}

#[test]
fn a_recorded_run_is_stepped_in_the_compass_of_each_amoebot() {
    let path = format!("{ROOT}/fixtures/amoebotsim/shear.amalgo");
    let run = Scenario::load(&path).unwrap().run().unwrap();
    let end = [Body::contracted((0, 0)), Body::expanded((0, 1), Dir::NE), Body::contracted((1, 2))];
    assert_eq!((run.rounds(), run.end().bodies().collect::<Vec<_>>()), (4, end.to_vec()));
    let (scratch, text) = (Scratch::new(), std::fs::read_to_string(path).unwrap());
    scratch
        .write("objects.amalgo", text.replace("\"particles\"", "\"objects\": [{}], \"particles\""));
    scratch.run("run objects.amalgo").is_refused(&["objects.amalgo:1", "`objects`"]);
    scratch.write("moved.amalgo", text.replace("{\"x\": 1, \"y\": 2}", "{\"x\": 5, \"y\": 2}"));
    scratch.run("run moved.amalgo").is_refused(&["round 4", "particle 2"]);
}

#[test]
fn users_text_stays_text_everywhere() {
    let (scratch, text) = (Scratch::new(), "\x1b[2J<b>&\\input{x}$%\u{9b}\u{202e}\n\"é日");
    let step = json!({"label": text, "expand": [{"id": 0, "dir": "E"}, {"id": 0, "dir": "W"}]});
    scratch.write("a.json", json!({"name": text, "start": [[0, 0]], "steps": [step]}).to_string());
    let commands = [
        "run a.json",
        "run a.json --json --save b.yaml",
        "run b.yaml",
        "a.json",
        "render a.json",
        "a.json --batch -x where -x toggle -x c",
        "snap a.json --update",
    ];
    for command in commands.into_iter().chain([
        "render a.json --format svg",
        "render a.json --format tikz",
        "render a.json --format screenshot",
    ]) {
        let output = scratch.run(command);
        assert!(
            output.status < 2 && !output.out.contains(['\x1b', '\u{9b}']),
            "{command}: {output:?}"
        );
        if output.out.starts_with("<svg") {
            assert!(
                !roxmltree::Document::parse(&output.out)
                    .unwrap()
                    .descendants()
                    .any(|node| node.has_tag_name("b"))
            );
        }
    }
    assert_contains(
        &scratch.run("render a.json --format tikz").out,
        &["\\&\\textbackslash{}input\\{x\\}\\$\\%"],
    );
    assert_eq!(scratch.run("run b.yaml --json").json(1)["fault"]["stack"], json!([text]));
}

#[test]
fn a_closed_pipe_ends_the_output_quietly() {
    let mut child = Command::new(env!("CARGO_BIN_EXE_amoebug"))
        .args(["gen", "line", "-n", "200000"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

#[test]
fn render_keeps_to_its_size_and_its_run() {
    let frame = amoebug("render fixtures/universal.yaml --at 3.5 --size 100x30 --ascii").exits(0);
    assert!(
        frame.is_ascii()
            && frame.lines().count() == 30
            && frame.lines().map(str::len).max() == Some(100)
    );
    amoebug("render fixtures/rounds.yaml --at 2.5").is_refused(&["the run ends at 2"]);
}

#[test]
fn help_version_completions_and_the_manual() {
    assert_eq!(amoebug("--version").exits(0), format!("amoebug {}\n", env!("CARGO_PKG_VERSION")));
    for command in
        ["", "debug", "run", "render", "gen", "classify", "snap", "diff", "stress", "convert"]
    {
        assert_contains(&amoebug(&format!("{command} --help")).exits(0), &["Example", "amoebug "]);
    }
    ["bash", "zsh", "fish"].iter().for_each(|shell| {
        assert_contains(
            &amoebug(&format!("completions {shell}")).exits(0),
            &["stress", "universal-fast"],
        )
    });
    amoebug("rnu plan.yaml").is_refused(&["did you mean `run`"]);
    amoebug("figure plan.yaml").is_refused(&["unknown subcommand `figure`", "--help"]);
    assert_contains(&amoebug("man").exits(0), &[".TH amoebug 1", "AMOEBUG SNAP", "\\-\\-update"]);
}
