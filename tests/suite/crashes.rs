//! A Python planner that raises an exception: its rounds are kept, and it still counts as a crash.

use serde_json::json;

use crate::support::{PYTHON, Scratch, assert_contains};

/// With four amoebots or more it fails in line 5, and with three in another way.
const PLANNER: &str = "import amoebug

def check(state):
    # Too many for this planner.
    assert len(state) < 4, 'no room \x1b[31m'
    return 1 / (len(state) - 3)

def mine(plan):
    with plan.span('outer'):
        plan.set('phase', 'reach')
        plan.round()
        plan.round(label='rest')
        with plan.span('inner'):
            check(plan.state)
    plan.call('auto')

amoebug.main(mine)
";

fn project() -> (Scratch, String) {
    let scratch = Scratch::new();
    scratch.write("a.yaml", "start: o o o o");
    scratch.write("mine.py", PLANNER);
    (scratch, format!("--planner '{} mine.py'", *PYTHON))
}

#[test]
fn the_debugger_opens_at_the_crash_with_its_line_spans_and_variables() {
    let (scratch, planner) = project();
    let commands = "-x list -x where -x 'print phase' -x log -x back -x 'print position'";
    let output = scratch.run(&format!("a.yaml {planner} --batch {commands}"));
    output.is_refused(&["AssertionError at mine.py:5", "Traceback"]);
    assert_contains(
        &output.out,
        &[
            "> 5      assert len",
            "outer, rounds 1-3",
            ">   inner",
            "phase = reach",
            "line 14",
            "\n1.5\n",
        ],
    );
    assert!(!output.out.contains('\x1b') && !output.err.contains('\x1b'), "{output:?}");
}

#[test]
fn other_commands_refuse_as_they_do_without_a_plan() {
    let (scratch, planner) = project();
    scratch.write("plan.yaml", "mine");
    for command in ["run a.yaml --json --save plan.yaml", "render a.yaml", "diff a.yaml a.yaml"] {
        let output = scratch.run(&format!("{command} {planner}"));
        output.is_refused(&["exit status: 1", "its 2 rounds so far: amoebug debug a.yaml"]);
        assert_eq!(output.out, "");
    }
    scratch.run(&format!("snap a.yaml --update {planner}")).is_refused(&["AssertionError"]);
    assert!(!scratch.path("snapshots").exists() && scratch.read("plan.yaml") == "mine");
}

#[test]
fn stress_shrinks_to_the_same_exception_and_saves_its_rounds() {
    let (scratch, planner) = project();
    let failure = &scratch.run(&format!("stress {planner} --sizes 20 --json")).json(2)["failure"];
    assert_eq!(failure["smallest"], json!(null));
    assert_contains(failure["error"].as_str().unwrap(), &["AssertionError", "--from-start"]);
    let saved = scratch.run("run failure.yaml --json").json(1);
    assert_eq!([&saved["amoebots"], &saved["rounds"]], [4, 2]);
    assert_eq!(saved["fault"]["stack"], json!(["outer", "inner"]));
}

#[test]
fn an_exit_and_an_error_are_crashes_too() {
    let (scratch, planner) = project();
    for (line, name) in [
        ("raise SystemExit('giving up')", "SystemExit"),
        ("plan.call('sheer')", "Error"),
        ("raise KeyboardInterrupt", "KeyboardInterrupt"),
        ("plan.span(5).__enter__()", "Error"),
    ] {
        scratch.write("mine.py", PLANNER.replace("check(plan.state)", line));
        let output = scratch.run(&format!("a.yaml {planner} --batch -x 'print position'"));
        output.is_refused(&[&format!("after {name} at mine.py:14")]);
        assert_eq!(output.out, "2\n");
    }
}

#[test]
fn a_script_or_a_shell_can_still_catch_the_exception() {
    let (scratch, planner) = project();
    scratch.write("answer", r#"{"steps": []}"#);
    scratch
        .run(&format!("run a.yaml {}", planner.replace("mine.py", "mine.py || cat answer")))
        .exits(0);
    let catching = "try: amoebug.main(mine)\nexcept AssertionError: print(open('answer').read())";
    scratch.write("mine.py", PLANNER.replace("amoebug.main(mine)", catching));
    scratch.run(&format!("run a.yaml {planner}")).exits(0);
}

#[test]
fn the_fault_of_another_plan_ends_this_one_and_is_no_crash() {
    let (scratch, planner) = project();
    let other = "amoebug.Plan([(0, 0)]).round(contract=[0])";
    scratch.write("mine.py", PLANNER.replace("check(plan.state)", other));
    let fault = &scratch.run(&format!("run a.yaml {planner} --json")).json(1)["fault"];
    assert_eq!([&fault["round"], &fault["line"]], [3, 14]);
    assert_contains(fault["message"].as_str().unwrap(), &["another plan", "cannot contract"]);
}
