//! `stress` and `snap` keep a Python planner running, unless that could change what it does.

use crate::support::{PYTHON, Scratch, assert_contains};

/// Notes each start of the script in `starts`, and each case in `cases`.
const PLANNER: &str = "import amoebug, os, random, sys, time
with open('starts', 'a') as starts: starts.write('x')
random.seed(1)
seen = []
# BEFORE
def mine(plan):
    global unclosed
    assert not seen and 'MINE' not in os.environ and random.random() == random.Random(1).random()
    seen.append(plan)
    os.environ['MINE'] = 'set'
    unclosed = open('cases', 'a')
    unclosed.write('x')
    size = len(plan.state)
    print('size', size)
    # DURING
    plan.call('auto')

if __name__ == '__main__':
    amoebug.main(mine)
";

/// Scenarios of 1 to 5 amoebots, in that order.
fn project(planner: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("mine.py", planner);
    for size in 1..=5 {
        scratch.write(&format!("lines/{size}.yaml"), format!("start: {}", "o ".repeat(size)));
    }
    scratch
}

/// How often the script is started for five cases. `PYTHON` in the command is the interpreter.
fn starts(planner: &str, command: &str) -> usize {
    let (scratch, command) = (project(planner), command.replace("PYTHON", &PYTHON));
    scratch.write("stats.py", "import atexit");
    scratch.write("wrapper.sh", format!("{} mine.py", *PYTHON));
    scratch.run(&format!("snap lines --update --planner '{command}'")).exits(0);
    assert_eq!(scratch.read("cases").len(), 5);
    scratch.read("starts").len()
}

#[test]
fn the_script_starts_once_and_no_case_sees_another() {
    for command in ["PYTHON mine.py", "cd . && A=1 PYTHON -m mine", "sh wrapper.sh"] {
        assert_eq!(starts(PLANNER, command), 1, "{command}");
    }
    let in_a_function =
        PLANNER.replace("    amoebug.main(mine)", "    def go(): amoebug.main(mine)\n    go()");
    assert_eq!(starts(&in_a_function, "PYTHON mine.py"), 1);

    let scratch = project(PLANNER);
    scratch.run(&format!("stress --planner '{} mine.py' --cases 40 -j 2", *PYTHON)).exits(0);
    assert!(scratch.read("starts").len() <= 2 && scratch.read("cases").len() == 40);
}

#[test]
fn what_a_fork_would_change_gets_a_process_for_each_case() {
    for command in ["PYTHON mine.py | cat", "PYTHON mine.py; true", "PYTHON mine.py 2>log"] {
        assert_eq!(starts(PLANNER, command), 5, "{command}");
    }
    let call = "    amoebug.main(mine)\n";
    for (old, new) in [
        ("# BEFORE", "log = open('log', 'w')"),
        ("# BEFORE", "from atexit import register"),
        ("# BEFORE", "import stats"),
        ("# BEFORE", "deadline = time.monotonic() + 5"),
        ("# BEFORE", "chance = random.Random()"),
        ("# BEFORE", "import tempfile; folder = tempfile.TemporaryDirectory()"),
        ("# BEFORE", "import tempfile; folder = (lambda: tempfile.TemporaryDirectory())()"),
        (
            "# BEFORE",
            "import threading; threading.Thread(target=time.sleep, args=[60], daemon=True).start()",
        ),
        ("# BEFORE", "import io; sys.stdin = io.StringIO(sys.stdin.read())"),
        (call, "    amoebug.main(mine)\nassert seen\n"),
        (call, "    amoebug.main(mine); assert seen\n"),
        (call, "    try: amoebug.main(mine)\n    finally: assert seen\n"),
    ] {
        assert_eq!(starts(&PLANNER.replace(old, new), "PYTHON mine.py"), 5, "{new}");
    }
}

#[test]
fn a_crash_a_kill_and_a_time_out_stay_with_their_own_case() {
    let trouble = "assert size != 1\n    if size == 2: os.kill(os.getpid(), 9)\n    if size == 3: time.sleep(60)";
    let scratch = project(&PLANNER.replace("# DURING", trouble));
    let output =
        scratch.run(&format!("snap lines --update --planner '{} mine.py' --timeout 3", *PYTHON));
    let errors: Vec<&str> = output.err.split("error: ").skip(1).collect();
    let expected =
        [["size 1", "AssertionError"], ["size 2", "failed with"], ["size 3", "timed out"]];
    assert_eq!(errors.len(), 3, "{output:?}");
    for (error, parts) in errors.iter().zip(expected) {
        assert_contains(error, &parts);
        assert_eq!(error.matches("| size").count(), 1, "{error}");
    }
    assert_contains(&output.exits(2), &["2 ok, 3 failed"]);
    // The keeper, and a process of its own for each failure.
    assert_eq!(scratch.read("starts").len(), 4);
}

#[test]
fn a_keeper_that_is_lost_costs_no_case() {
    let before = "script = (lambda: os.getpid())()";
    let during = "if size == 2 and os.getpid() != script: os.kill(script, 9); os._exit(1)";
    let planner = PLANNER.replace("# BEFORE", before).replace("# DURING", during);
    assert_eq!(starts(&planner, "PYTHON mine.py"), 5);
}

#[test]
fn a_failure_that_comes_from_being_kept_is_none_and_one_by_chance_is_reported() {
    let during = "assert size < 3 or os.getpid() == script";
    let planner =
        PLANNER.replace("# BEFORE", "script = (lambda: os.getpid())()").replace("# DURING", during);
    let scratch = project(&planner);
    let snap = format!("snap lines --update --planner '{} mine.py'", *PYTHON);
    scratch.run(&snap).exits(0);

    let once = "if not os.path.exists('once'): os.mkdir('once'); 1 / 0";
    scratch.write("mine.py", PLANNER.replace("# DURING", once));
    scratch.run(&snap).is_refused(&["ZeroDivisionError"]);

    let first_and_third = "assert os.path.getsize('cases') not in (0, 2)";
    scratch.write("cases", "");
    scratch.write("mine.py", PLANNER.replace("# DURING", first_and_third));
    scratch.run(&snap).is_refused(&["AssertionError"]);

    scratch.write("mine.py", PLANNER.replace("# BEFORE", "print('loading')"));
    assert_contains(&scratch.run(&snap).exits(2), &["0 ok, 5 failed"]);
}

#[test]
fn each_case_finishes_what_it_leaves_open_and_has_its_own_chance() {
    let planner = "import amoebug, random, tempfile, zipfile
open('starts', 'a').write('x')
def mine(plan):
    global archive, folder
    if len(plan.state) == 1:
        archive = zipfile.ZipFile('all.zip', 'w')
        archive.writestr('last', '')
    folder = tempfile.TemporaryDirectory(dir='left')
    print(random.random(), file=open('numbers', 'a'))
amoebug.main(mine)
";
    let scratch = project(planner);
    std::fs::create_dir(scratch.path("left")).unwrap();
    scratch.run(&format!("snap lines --update --planner '{} mine.py'", *PYTHON)).exits(0);
    assert_eq!(scratch.read("starts"), "x");
    assert_eq!(std::collections::BTreeSet::from_iter(scratch.read("numbers").lines()).len(), 5);
    assert_eq!(std::fs::read_dir(scratch.path("left")).unwrap().count(), 0);
    // The record that ends an archive is its last 22 bytes.
    let archive = std::fs::read(scratch.path("all.zip")).unwrap();
    assert!(archive[archive.len() - 22..].starts_with(b"PK\x05\x06"));
}
