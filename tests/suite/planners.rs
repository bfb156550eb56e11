//! Planners that can see: `serve`, the Python module, and planners as processes.

use std::process::Command;

use serde_json::{Value, json};

use crate::support::{PYTHON, ROOT, Scratch, amoebug, amoebug_in, assert_contains};

#[test]
fn serve_steps_tries_and_undoes_and_a_failed_request_changes_nothing() {
    let shear = |onto: &str| json!({"call": "shear", "from": 0, "to": 2, "onto": onto});
    let hook = json!([[0, 0], [1, 0], [2, 0], [-1, 1], [-1, 2], [0, 2]]);
    let requests = [
        json!({"op": "state"}),
        json!({"op": "start", "start": hook, "target": [[0, 0], [1, 0], [0, 1], [1, 1], [0, 2], [1, 2, "E"]]}),
        json!({"op": "step", "step": shear("NE")}),
        json!({"op": "try", "step": shear("SE")}),
        json!({"op": "start", "start": [[0, 0], [5, 5]]}),
        json!({"op": "step", "step": {"expnd": []}}),
        json!({"op": "undo"}),
        json!({"op": "state"}),
        json!({"op": "step", "step": shear("SE")}),
        json!({"op": "step", "step": {}}),
        json!({"op": "undo"}),
        json!({"op": "step", "step": {"call": "auto"}}),
        json!({"op": "plan"}),
    ];
    let input: String = requests.iter().map(|request| format!("{request}\n")).collect();
    let out = amoebug_in(ROOT.as_ref(), "serve", &(input + "nonsense\n")).exits(0);
    let answers: Vec<Value> = out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let failed: Vec<usize> = (0..answers.len()).filter(|&k| answers[k]["ok"] == false).collect();
    assert_eq!(failed, [0, 2, 4, 5, 6, 13]);
    assert_eq!((&answers[2]["fault"]["kind"], &answers[7]["state"]), (&json!("overlap"), &hook));
    assert_eq!([3, 8, 9, 10].map(|k| &answers[k]["rounds"]), [2, 2, 3, 2]);
    let replay =
        amoebug_in(ROOT.as_ref(), "run - --json", &answers[12]["plan"].to_string()).json(0);
    assert_eq!((&replay["reached"], &replay["rounds"]), (&json!(true), &answers[11]["rounds"]));
}

#[test]
fn serve_tells_what_has_changed_since_it_was_last_asked() {
    let (start, changes) =
        (json!({"op": "start", "start": [[0, 0], [1, 0]]}), json!({"op": "changes"}));
    let expand = json!({"op": "step", "step": {"expand": [{"id": 1, "dir": "NE"}]}});
    let requests = [
        &start,
        &changes,
        &expand,
        &changes,
        &changes,
        &json!({"op": "undo"}),
        &changes,
        &start,
        &changes,
    ];
    let input: String = requests.iter().map(|request| format!("{request}\n")).collect();
    let out = amoebug_in(ROOT.as_ref(), "serve", &input).exits(0);
    let answers = out.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let told: Value = answers.filter_map(|answer| answer.get("changes").cloned()).collect();
    let all = json!([[0, 0, 0], [1, 1, 0]]);
    assert_eq!(told, json!([all, [[1, 1, 0, "NE"]], [], [[1, 1, 0]], all]));
}

#[test]
fn the_module_that_is_written_out_passes_its_own_tests() {
    let scratch = Scratch::new();
    scratch.run("python .").exits(0);
    let output = Command::new(&*PYTHON)
        .args(["-B", "-m", "unittest", "discover", "tests/python"])
        .envs([("PYTHONPATH", scratch.path("")), ("AMOEBUG", env!("CARGO_BIN_EXE_amoebug").into())])
        .output();
    let output = output.unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn the_example_plans_as_the_one_of_version_1_does() {
    let [new, old] = ["fixtures/planners", "tests/version1"]
        .map(|folder| format!("'{} {folder}/comb.py'", *PYTHON));
    amoebug(&format!("diff fixtures/universal.yaml --planner {new} --against-planner {old}"))
        .exits(0);
}

#[test]
fn the_module_of_version_1_and_its_example_still_work() {
    let scratch = Scratch::new();
    // Away from the old module, the old example gets today's.
    let moved = scratch.write("comb.py", std::fs::read("tests/version1/module/comb.py").unwrap());
    let [old, new] = ["tests/version1/module/comb.py", moved.to_str().unwrap()]
        .map(|script| format!("'{} -B {script}'", *PYTHON));
    amoebug(&format!("diff fixtures/universal.yaml --planner {new} --against-planner {old}"))
        .exits(0);
    amoebug(&format!("stress --planner {old} --kind sponge --max-n 30 --cases 4")).exits(0);
}

#[test]
fn a_fault_and_list_lead_to_the_python_line_and_prints_are_seen() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", "start: o o o");
    scratch.write(
        "mine.py",
        "import amoebug\ndef mine(plan):\n    print('thinking')\n    with plan.span('push'):\n        \
         plan.round(expand={0: amoebug.E})\n        plan.round(release=[(1, 2)])\namoebug.main(mine)\n",
    );
    let output = scratch.run("run a.yaml --planner 'python3 mine.py' --json");
    assert_contains(&output.err, &["thinking"]);
    let fault = &output.json(1)["fault"];
    assert_eq!(
        [&fault["file"], &fault["line"], &fault["stack"]],
        [&json!("mine.py"), &json!(6), &json!(["push"])]
    );
    let out = scratch.run("a.yaml --planner 'python3 mine.py' --batch -x list -x log").exits(0);
    assert_contains(&out, &["> 5          plan.round(expand", "\nthinking"]);
    scratch.write("b.yaml", "start: o\nsteps: [{source: 'secret:1'}]");
    scratch.run("run b.yaml").is_refused(&["only a planner's step"]);
}

#[test]
fn a_last_call_of_auto_reaches_the_target_and_an_earlier_one_stops_at_its_line() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", "start: [[0, 0], [1, 0], [1, 1]]\ntarget: [[0, 0], [1, 0], [0, 1]]");
    let run = |steps: Value| {
        scratch.write("answer", json!({"steps": steps}).to_string());
        scratch.run("run a.yaml --planner 'cat answer' --json").status
    };
    assert_eq!([run(json!([{"call": "auto"}])), run(json!([{"call": "auto"}, {}]))], [0, 1]);
}

const ANSWER: &str = "echo '{\"steps\": []}'";

#[test]
fn a_planner_is_done_when_it_exits_whoever_holds_its_pipes() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", "start: o");
    // The daemon lives for as long as the test's folder.
    let daemon = "import os, time; os.setsid(); open('up', 'w')\nwhile os.path.exists('up'): time.sleep(0.1)";
    scratch.write("daemon.py", daemon);
    scratch.write(
        "p.sh",
        format!("python3 daemon.py &\nuntil [ -e up ]; do sleep 0.05; done; {ANSWER}"),
    );
    scratch.run("run a.yaml --planner 'sh p.sh'").exits(0);
}

#[test]
fn neither_an_ignored_hang_up_nor_being_stopped_ends_a_planner() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", "start: o");
    for trouble in [
        "kill -HUP $1; sleep 0.2",
        "(sleep 3; kill -CONT $1) & kill -STOP $1; wait",
        "(sleep 3; kill -CONT $2) & kill -STOP $2; wait",
    ] {
        scratch.write("p.sh", format!("{trouble}; {ANSWER}"));
        let line =
            "trap '' HUP; exec \"$0\" run a.yaml --planner 'sh p.sh $PPID $$' --planner-timeout 2";
        let mut shell = Command::new("sh");
        shell.args(["-c", line, env!("CARGO_BIN_EXE_amoebug")]).current_dir(scratch.path(""));
        assert!(shell.output().unwrap().status.success(), "{trouble}");
    }
}

#[test]
fn the_slip_in_the_docs_is_what_the_example_plans_without_its_test_for_the_row() {
    let (scratch, read) = (Scratch::new(), |name| std::fs::read_to_string(name).unwrap());
    scratch.write("slip.py", read("fixtures/planners/comb.py").replace(" if node.y >= y", ""));
    let planner = format!("'{} slip.py'", *PYTHON);
    scratch.run(&format!("run --example universal --planner {planner} --save slip.yaml")).exits(1);
    assert_eq!(scratch.read("slip.yaml"), read("docs/slip.yaml"));
}

#[test]
fn a_planner_that_runs_out_of_time_is_told_whether_more_would_help() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", "start: o");
    let run = |body: &str| {
        scratch.write(
            "p.py",
            format!("import amoebug, time\ndef p(plan):\n    {body}\namoebug.main(p)"),
        );
        scratch.run(&format!("run a.yaml --planner '{} p.py' --planner-timeout 3", *PYTHON))
    };
    run("while True: plan.round(); time.sleep(0.01)")
        .is_refused(&["still making steps", "--planner-timeout 30"]);
    run("plan.round(); time.sleep(60)").is_refused(&["had 1 round, and made none", "endless loop"]);
}

#[test]
fn a_pool_that_is_left_open_neither_holds_nor_spoils_the_plan() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", "start: o o");
    let script = "import amoebug, concurrent.futures, multiprocessing, sys
pools = []
def p(plan):
    pools.append(concurrent.futures.ProcessPoolExecutor(2, multiprocessing.get_context(sys.argv[1])))
    pools[0].submit(print, 'noise', flush=True).result()
    plan.round(expand={pools[0].submit(len, plan.state).result() - 1: amoebug.E})
if __name__ == '__main__':
    amoebug.main(p)
";
    scratch.write("p.py", script);
    for link in ["", "AMOEBUG_LINK=nowhere"] {
        for method in ["fork", "spawn"] {
            let planner = format!("'{link} {} p.py {method}'", *PYTHON);
            assert_eq!(
                scratch.run(&format!("run a.yaml --planner {planner} --json")).json(0)["rounds"],
                1
            );
        }
    }
}

#[test]
fn the_examples_on_the_page_of_the_module_run() {
    let (scratch, page) = (Scratch::new(), std::fs::read_to_string("docs/python.md").unwrap());
    scratch.run("python .").exits(0);
    for block in page.split("```python\n").skip(1) {
        let mut python = Command::new(&*PYTHON);
        python.args(["-c", block.split_once("```").unwrap().0]).current_dir(scratch.path(""));
        let output = python.env("AMOEBUG", env!("CARGO_BIN_EXE_amoebug")).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }
    assert_contains(&scratch.run("run turned.yaml").exits(0), &["2 rounds, target reached"]);
}

#[test]
fn no_two_parts_of_the_module_define_one_name() {
    let module = amoebug("python").exits(0);
    let mut names = std::collections::BTreeSet::new();
    for line in module.lines() {
        let defined = line.strip_prefix("def ").or(line.strip_prefix("class "));
        let constant = line.split_once(" = ").filter(|_| !line.starts_with([' ', '#']));
        let Some(name) = defined.or(constant.map(|(name, _)| name)) else { continue };
        assert!(names.insert(name.split(['(', ':']).next()), "{name}");
    }
    assert!(names.len() > 40);
}
