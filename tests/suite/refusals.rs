//! Bad input exits 2 with the file, the line, the cause and the cure.

use crate::support::Scratch;

#[track_caller]
fn check(name: &str, content: impl AsRef<[u8]>, parts: &[&str]) {
    let scratch = Scratch::new();
    scratch.write(name, content);
    scratch.run(&format!("run {name}")).is_refused(parts);
}

#[test]
fn unknown_keys_and_names_get_the_nearest_known_one() {
    check(
        "a.yaml",
        "start: o\n\ntraget: line",
        &["a.yaml:3:", "`traget`", "did you mean `target`"],
    );
    check(
        "a.json",
        "{\"start\": [[0, 0]],\n\"steps\": [\n{\"expnd\": []}]}",
        &["a.json:3:", "did you mean `expand`"],
    );
    check(
        "a.yaml",
        "start: o\nsteps:\n- expand:\n  - {id: 0, dir: E, cary: []}",
        &["a.yaml:4:", "did you mean `carry`"],
    );
    check("a.yaml", "start: o\nalgorithm: universl", &["a.yaml:2:", "did you mean `universal`"]);
    check("a.yaml", "start: o\nsteps:\n- {call: sheer}", &["a.yaml:3:", "did you mean `shear`"]);
    check("a.yaml", "start: [[0, 0, N]]", &["a.yaml:1:", "`N`", "NE"]);
    check("a.yaml", "start: o\ntarget: lines", &["a.yaml:2:", "`line`"]);
}

#[test]
fn an_error_shows_its_line_with_a_mark_under_the_place() {
    check(
        "a.yaml",
        "start: o\nsteps: [{contract: [0, x]}]",
        &["\n  2 | steps: [{contract: [0, x]}]\n    |                        ^\n  help:"],
    );
    let long = format!("{{\"start\": [{}[0, \"\\u001b\"]]}}", "[0, 0], ".repeat(500));
    check("a.json", long, &["\n  1 | ...", "^"]);
    check("a.csv", "x,y\n0,0\n1,one\n", &["  3 | 1,one\n    |   ^^^\n"]);
}

#[test]
fn steps_that_cannot_be_read() {
    let step = |step: &str, part: &str| {
        check("a.yaml", format!("start: o o\nsteps:\n- {{}}\n- {step}"), &["a.yaml:4:", part])
    };
    step("{keep: [], release: []}", "both `keep` and `release`");
    step("{call: shear, from: 0, to: 1}", "needs `onto`");
    step("{call: shear, from: 0, to: 1, onto: NE, quick: true}", "takes no `quick`");
    step("{call: triangle, from: 0, via: [], to: 1}", "exactly 1");
    step("{from: 0}", "takes no `from`");
    step("{parallel: [{call: universal}]}", "only calls of primitives");
    step("{release: [[0, 1, 2]]}", "two entries");
    step("{contract: [-1]}", "`-1`");
    step("{contract: [0.5]}", "`0.5`");
    step("{anchor: 0x}", "3t");
    step("{contract: [0], contract: [1]}", "duplicate key");
    check(
        "a.yaml",
        "start: o\nsteps: [{}]\nspans:\n- {name: a, rounds: [1, 1]}\n- {name: b, rounds: [1, 1], amoebots: [4]}",
        &["a.yaml:5:", "amoebot 4"],
    );
    check(
        "a.yaml",
        "start: o\nsteps: [{}]\nspans:\n- {name: a, rounds: [1, 1], parent: 0}",
        &["a.yaml:4:", "earlier span"],
    );
}

#[test]
fn structures_that_are_none() {
    check(
        "a.yaml",
        "start:\n- [0, 0]\n- [1, 0]\n- [0, 1, SW]",
        &["a.yaml:4:", "(0, 0) is used twice", "0 and 2"],
    );
    check(
        "a.json",
        "{\"start\": [\n[0, 0],\n[0, 1],\n[1, 2]]}",
        &["a.json:4:", "2 pieces", "{0, 1}", "{2} at (1, 2)"],
    );
    check("a.csv", "x,y\n0,0\n\n0,0\n", &["a.csv:4:", "used twice"]);
    check("a.yaml", "start: []", &["a.yaml:1:", "0 amoebots"]);
    check("a.yaml", "name: x", &["no `start`"]);
    check("a.yaml", "", &["empty"]);
    check("a.yaml", "start: o\ntarget: o o", &["a.yaml:2:", "1 amoebot", "has 2"]);
}

#[test]
fn pictures_that_cannot_be_read() {
    check("a.yaml", "name: x\nstart: |\n  o o\n  o o\n", &["a.yaml:4:", "off the lattice"]);
    check("a.txt", "o o\n oo\n", &["a.txt:2:", "column 3", "off the lattice"]);
    check("a.txt", "o o\n\to\n", &["a.txt:2:", "tab"]);
    check("a.txt", "o o\n x\n", &["a.txt:2:", "`x`"]);
    check("a.txt", "o o\n # #\n", &["a.txt:2:", "`#`"]);
    check("a.yaml", "start: o o\n  o o\n", &["a.yaml:1:", "fold", "`|`"]);
    check("a.txt", "o o\n\no o\n", &["a.txt:3:", "2 pieces"]);
}

#[test]
fn lists_that_could_be_misread() {
    check("a.csv", "0,O\n1,0\n2,0\n", &["a.csv:1:", "`O`"]);
    check("a.csv", "0,0\n1,0.5\n2,0\n", &["a.csv:2:", "`0.5`"]);
    check("a.csv", "0,0,0\n1,0,1\n2,0,2\n", &["ambiguous", "header"]);
    check("a.txt", "9 9\n3\n0 0\n1 0\n", &["a.txt:2:", "count", "2 lines"]);
    check("a.csv", "x,y\n0,0\n1,0\n#N/A,0\n", &["a.csv:4:", "`#N/A`"]);
    check("a.csv", "#REF!,0\n0,0\n1,0\n", &["a.csv:1:", "`#REF!`"]);
    check("a.csv", "x,y\n0,0\n5,\n1,0\n", &["a.csv:3:", "should hold y"]);
    check("a.csv", "x,y\n1,\n1,0\n", &["a.csv:2:", "should hold y"]);
    check("a.csv", "x,y,dir\n0,0,up\n", &["a.csv:2:", "`up`"]);
}

#[test]
fn files_that_are_not_ours() {
    check("a.yaml", "future: 1\nversion: 2\nstart: o", &["a.yaml:2:", "version 2", "newer"]);
    check("a.yaml", "start:\n\t- [0, 0]", &["a.yaml:2:", "tab"]);
    check("a.yaml", "start:\u{a0}o", &["a.yaml:1:", "non-breaking space"]);
    check("a.yaml", "start: o\n---\nstart: o o", &["a.yaml:2:", "more than one"]);
    check("a.json", "{\"start\": [[0, 0],]}", &["a.json:1:", "not valid JSON"]);
    check("a.yaml", b"\x89PNG\0\0\0", &["not text"]);
    Scratch::new().run("run missing.yaml").is_refused(&["missing.yaml: cannot be read"]);
    Scratch::new().run("run missing.yaml --save plan.pdf").is_refused(&["plan.pdf", ".yaml"]);
}

#[test]
fn many_spans_that_share_one_long_list_are_no_quadratic_work() {
    let (scratch, n) = (Scratch::new(), 200_000);
    let (start, ids): (Vec<[i32; 2]>, Vec<i32>) = (0..n).map(|x| ([x, 0], x)).unzip();
    let children = "- {name: child, parent: 0, rounds: [1, 1]}\n".repeat(n as usize);
    let spans = format!("- {{name: all, rounds: [1, 1], amoebots: {ids:?}}}\n{children}");
    scratch
        .write("a.yaml", format!("start: {start:?}\nsteps: [{{contract: [5]}}]\nspans:\n{spans}"));
    assert_eq!(
        scratch.run("run a.yaml --json").json(1)["fault"]["stack"],
        serde_json::json!(["all", "child"])
    );
}

#[test]
fn limits_are_refused_by_name() {
    check("a.yaml", "start: [[100000001, 0]]", &["a.yaml:1:", "100000000"]);
    check("a.json", "{\"start\": [[1e300, 0]]}", &["a.json:1:", "limit"]);
    check("a.yaml", format!("start: {}", "[".repeat(100_000)), &["a.yaml:1:", "nesting"]);
    check("a.json", format!("{{\"start\": {}", "[".repeat(100_000)), &["a.json:1:"]);
    check(
        "a.yaml",
        format!(
            "start: o\nsteps:\n- &a {{contract: [{}0]}}\n{}",
            "0, ".repeat(3000),
            "- *a\n".repeat(3000)
        ),
        &["aliases"],
    );
    check("a.txt", "o ".repeat(4_000_001), &["4000000"]);
    check(
        "a.amalgo",
        "{\"latestRound\": 99999999, \"particles\": [{\"tailPos\": {\"x\": 0, \"y\": 0}}]}",
        &["limit"],
    );
    let scratch = Scratch::new();
    std::fs::File::create(scratch.path("huge.yaml")).unwrap().set_len(600 << 20).unwrap();
    scratch.run("run huge.yaml").is_refused(&["512 MiB"]);
}

#[test]
fn errors_have_kinds_whatever_their_words() {
    use amoebug::{ErrorKind::*, Scenario};
    let kind = |text: &str| Scenario::parse(text).and_then(Scenario::run).unwrap_err().kind();
    assert_eq!(kind("start: 7\nversion: 2"), UnknownVersion);
    assert_eq!(kind("{\"new\": 1, \"version\": 2}"), UnknownVersion);
    assert_eq!(kind("start: o\nalgorithm: unknown format version"), Invalid);
    assert_eq!(kind("start: [[0, 0, E]]\nalgorithm: unroll"), DoesNotApply);
    assert_eq!(Scenario::load("no such file").unwrap_err().kind(), Io);
}
