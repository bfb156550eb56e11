//! `save` changes what was edited, and nothing else.

use crate::support::{Scratch, assert_contains};

/// The file after some commands and `save`.
#[track_caller]
fn saved_bytes(name: &str, bytes: &[u8], commands: &str) -> Vec<u8> {
    let scratch = Scratch::new();
    scratch.write(name, bytes);
    let output = scratch.edit(name, &format!("{commands}; save"));
    assert!(output.status < 2 && !output.out.contains("layout"), "{output:?}");
    std::fs::read(scratch.path(name)).unwrap()
}

#[track_caller]
fn check(before: &str, commands: &str, after: &str) {
    let name = if before.starts_with("{\n") { "a.json" } else { "a.yaml" };
    assert_eq!(String::from_utf8(saved_bytes(name, before.as_bytes(), commands)).unwrap(), after);
}

#[test]
fn comments_stay_beside_the_entries_of_a_list() {
    let dashes = "start:\n  - [0, 0]   # the base\n  - [1,0]    # the tip\nsteps: []\n";
    let added = "start:\n  - [0, 0]   # the base\n  - [1,0]    # the tip\n  - [2, 0]\nsteps: []\n";
    check(dashes, "add 2,0", added);
    check(dashes, "remove 0", "start:\n  # the base\n  - [1,0]    # the tip\nsteps: []\n");

    let brackets = "start: [\n  [0, 0],  # the base\n  [1,0]  # the tip\n]";
    check(brackets, "add 2,0", "start: [\n  [0, 0],  # the base\n  [1,0],  # the tip\n  [2, 0]\n]");
    check(brackets, "remove 1", "start: [\n  [0, 0]  # the base\n  # the tip\n]");

    let line = "start: [[0,0], [1,0], [2,0]] # three";
    check(line, "remove 0", "start: [[1,0], [2,0]] # three");
    check(line, "remove 2; add 0,1 NE", "start: [[0,0], [1,0], [0, 1, NE]] # three");
}

#[test]
fn in_an_edited_step_the_other_keys_stay() {
    let step = |keys: &str| format!("start: o o o\nsteps:\n- {keys}\n");
    let before = step("Label: 'a # b'  # why\n  expand: [{id: 2, dir: e}]  # out");
    let turned = step("Label: 'a # b'  # why\n  expand: [{id: 2, dir: NE}]  # out");
    check(&before, "expand 2 NE", &turned);
    check(&before, "idle 2", &step("Label: 'a # b'  # why\n  # out"));

    let before = step("release:\n    - [0, 1]  # left\n    - [1, 2]  # right\n  anchor: 1");
    check(&before, "bond 0 1", &step("release:\n    # left\n    - [1, 2]  # right\n  anchor: 1"));
}

#[test]
fn comments_in_a_round_stay_with_their_amoebots() {
    let round = |first: i32, entries: &str| {
        format!(
            "start: {:?}\nsteps:\n- expand:\n{entries}",
            Vec::from_iter((first..3).map(|x| [x, 0]))
        )
    };
    let all =
        "  - {id: 0, dir: NE} # zero\n  - {id: 1, dir: NE} # one\n  - {id: 2, dir: NE} # two\n";
    let rest = "  # zero\n  - {id: 0, dir: NE} # one\n  - {id: 1, dir: NE} # two\n";
    check(&round(0, all), "remove 0", &round(1, rest));
    check(&round(0, all), "expand 0 NW", &round(0, &all.replacen("NE", "NW", 1)));
}

#[test]
fn a_picture_stays_one_while_it_gives_the_same_ids() {
    let hook = "# a hook\nstart: |  # drawn\n   o\n  o o\nalgorithm: auto   # whichever\n";
    check(hook, "add 2,0", &hook.replace("o o", "o o o"));
    check(hook, "target line", &format!("{hook}target: line\n"));
    let list = "start: [[0, 1], [0, 0], [1, 0], [1, 1]]  # drawn\n";
    check(hook, "add 1,1", &hook.replace("start: |  # drawn\n   o\n  o o\n", list));
    let dotted = "start: |\n   . O . .\n  . o o .\n  # the base\n";
    check(dotted, "add 2,0", &dotted.replace("o o .", "o o o"));
    check(dotted, "remove 1,0", &dotted.replace("o o .", "o . ."));
    check("start: o o  # two", "add 2,0", "start: o o o  # two");
    check("# bare\n o\no o\n", "cut", "# bare\nstart: |\n   o\n  o o\nsteps: []\n");
}

#[test]
fn a_list_of_steps_gets_rows_and_loses_them() {
    let (empty, one) = ("start: o\nsteps: []  # later\n", "start: o\nsteps:  # later\n  - {}\n");
    check(empty, "do {}", one);
    check(one, "cut", empty);
    let hook = "start: [[0, 0], [1, 0], [0, 1]]";
    check(hook, "do {}", &format!("{hook}\nalgorithm: auto\nsteps:\n  - {{}}"));
}

#[test]
fn json_and_flow_maps_keep_their_layout() {
    let json =
        "{\n\t\"name\": \"\\ud83d\\ude00\",\n\t\"steps\": [\n\t\t{}\n\t],\n\t\"start\": [[0,0]]\n}";
    let edited = json
        .replace("{}", "{},\n\t\t{\"expand\": [{\"id\": 0, \"dir\": \"E\"}]}")
        .replace("]]", "]],\n\t\"target\": \"line\"");
    check(json, "next; expand 0 E; target line", &edited);
    let flow = "{start: [[0, 0]], # one\n name: \"a # b\", steps: []} # two\n";
    check(flow, "add 1,0", &flow.replace("[0, 0]", "[0, 0], [1, 0]"));
}

#[test]
fn an_alias_is_written_out_only_if_its_anchor_changes() {
    let before = "start: &s [[0, 0]]\ntarget: *s  # as it was\nsteps: []\n";
    check(before, "do {}", &before.replace("[]", "\n  - {}").replace(": \n", ":\n"));
    let after = "start: &s [[0, 0], [1, 0]]\ntarget: [[0, 0], [0, 1]]  # as it was\nsteps: []\n";
    check(before, "add 1,0; target add 0,1", after);
    let twice = "start: o\nsteps:\n- &a {label: wait}\n- *a\n";
    let after = "start: o\nsteps:\n- &a {label: \"wait\", expand: [{id: 0, dir: E}]}\n- {label: \"wait\"}\n";
    check(twice, "expand 0 E", after);
}

#[test]
fn the_encoding_and_the_line_ends_stay() {
    let text = |more: &str| format!("# é\r\nstart:\n- [0, 0]\r\n{more}steps: []\r\u{1a}");
    let encodings: [fn(String) -> Vec<u8>; 5] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.chars().map(|c| c as u8).collect(),
    ];
    for encode in encodings {
        let saved = saved_bytes("a.yaml", &encode(text("")), "add 1,0");
        assert_eq!(saved, encode(text("- [1, 0]\r\n")));
    }
    // A comment in Windows-1251, and a label that its file has no byte for.
    let saved =
        saved_bytes("a.yaml", b"start: o # \xea\xf0\xfe\xea\nsteps: []", "do {label: \u{44f}}");
    assert_eq!(saved, b"start: o # \xea\xf0\xfe\xea\nsteps:\n  - {label: \"\\u044f\"}");
}

#[test]
fn a_copy_has_the_comments_of_its_own_scenario() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", "start: o o # mine\n");
    scratch.write("b.yaml", "start: o o # another's\n");
    scratch.edit("a.yaml", "save b.yaml").exits(0);
    assert_eq!(scratch.read("b.yaml"), scratch.read("a.yaml"));
}

const FULL: &str = "name: mine\nstart: o o o  # three\ntarget: line\nalgorithm: universal\nswept: false\nsteps: [{}, {}]\n";

/// Flags, and what of `FULL` they lie over.
#[cfg(unix)]
const FLAGS: [(&str, &str); 6] = [
    ("--swept", "its `swept: false`"),
    ("--from-start", "its 2 steps"),
    ("-a auto", "its algorithm universal"),
    ("--to b.yaml", "its target"),
    (r#"--planner "echo '{\"steps\": [{}]}'""#, "its algorithm universal"),
    (r#"--planner "echo '{\"name\": \"its\", \"algorithm\": \"universal\"}'""#, "its name `mine`"),
];

#[cfg(unix)]
#[test]
fn flags_reach_the_scenarios_own_file_only_with_an_edit_and_when_forced() {
    for (flags, loss) in FLAGS {
        let (scratch, arguments) = (Scratch::new(), format!("a.yaml {flags}"));
        scratch.write("a.yaml", FULL);
        scratch.write("b.yaml", "start: [[0, 0], [1, 0], [0, 1]]");
        for no_edit in
            ["save", "save!", "save ./a.yaml", "do {}; undo; save", "save c.yaml; save a.yaml"]
        {
            scratch.edit(&arguments, no_edit).exits(0);
            assert_eq!(scratch.read("a.yaml"), FULL, "{flags}: {no_edit}");
        }
        for edit in ["do {}; save", "do {}; save c.yaml; save a.yaml"] {
            scratch.edit(&arguments, edit).is_refused(&[loss, "save!"]);
        }
        assert_eq!(scratch.read("a.yaml"), FULL);
        scratch.edit(&arguments, "do {}; save!; save").exits(0);
        assert_eq!(scratch.read("a.yaml"), scratch.read("c.yaml"));
    }
}

#[test]
fn with_no_edit_a_file_of_any_format_stays() {
    for (name, text) in [("a.txt", " o\no o"), ("a.csv", "x,y\n0,0"), ("a.yaml", "[[0, 0]]")] {
        assert_eq!(saved_bytes(name, text.as_bytes(), "step"), text.as_bytes());
    }
}

#[test]
fn nothing_else_is_written_over_an_open_scenario() {
    let scratch = Scratch::new();
    std::fs::hard_link(scratch.write("a.yaml", FULL), scratch.path("link")).unwrap();
    scratch.write("b.yaml", FULL);
    for name in ["a.yaml", "./a.yaml", "link", "b.yaml", "c.yaml"] {
        let commands = format!("save c.yaml; break 1; save breakpoints {name}");
        scratch.edit("a.yaml --to b.yaml", &commands).is_refused(&["this run is made from"]);
    }
    scratch.write("p.sh", "echo '{\"steps\": []}'");
    if cfg!(unix) {
        scratch
            .edit("a.yaml --planner 'sh p.sh'", "save breakpoints p.sh")
            .is_refused(&["is made from"]);
    }
    scratch.run("render a.yaml -x 'save breakpoints a.yaml'").is_refused(&["is made from"]);
    scratch.run("render a.yaml --format text -o link").is_refused(&["is made from"]);
    assert_eq!([scratch.read("a.yaml"), scratch.read("b.yaml")], [FULL; 2]);
}

#[test]
fn an_algorithm_that_no_longer_applies_opens_as_a_fault() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", "start: [[0, 0], [1, 0], [2, 0]]\nalgorithm: unroll\n");
    let shown = scratch.edit("a.yaml", "add 1,1; save; reload; print verdict").exits(0);
    let opened = scratch.edit("a.yaml", "print verdict").exits(0);
    assert!(shown.ends_with(&opened) && opened.contains("unroll does not apply"), "{opened}");
    scratch.run("run a.yaml").is_refused(&["unroll does not apply"]);
}

#[test]
fn a_fault_cites_its_line_in_the_file_as_that_is_now() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", "start: o o\nsteps:\n- contract: [0]\n");
    let commands = "print verdict; do {}; do {}; print verdict; save; print verdict; undo; print verdict; \
        save b.yaml; print verdict";
    let printed = scratch.edit("a.yaml", commands).exits(0);
    let places = printed.lines().filter_map(|line| line.strip_suffix(')')?.rsplit_once('('));
    let places: Vec<&str> = places.map(|(_, place)| place).collect();
    assert_eq!(places, ["a.yaml:3", "a.yaml:3", "a.yaml:5", "a.yaml:5", "b.yaml:4"]);
}

#[cfg(unix)]
#[test]
fn after_a_copy_is_saved_reload_still_runs_the_planner() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", "start: o o");
    scratch.write("p.sh", "echo run >> runs; cat runs >&2; echo '{\"steps\": [{}]}'");
    let printed =
        scratch.edit("a.yaml --planner 'sh p.sh'", "save b.yaml; reload; log; print verdict");
    assert!(printed.exits(0).ends_with("run\nrun\nok: 2 amoebots, 1 round, ends in a line\n"));
    let printed = scratch.edit("a.yaml", "add 2,0; save b.yaml; reload; print verdict").exits(0);
    assert!(printed.ends_with("\nok: 3 amoebots, 0 rounds, ends in a line\n"));
}

#[test]
fn flags_are_not_laid_over_a_file_that_already_holds_them() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", "start: o o\nsteps: []");
    let printed = scratch.edit("a.yaml --from-start", "expand 1 E; save; reload; print verdict");
    assert!(printed.exits(0).ends_with("\nok: 2 amoebots, 1 round\n"));
    // Neither a detour through a copy nor an edit that changes nothing opens the way to its step.
    scratch
        .edit("a.yaml --from-start", "save c.yaml; reload; add 2,0; save a.yaml")
        .is_refused(&["its 1 step"]);
    scratch.edit("a.yaml --from-start", "target none; line 0,0 1,0; save").exits(0);
    assert_contains(&scratch.read("a.yaml"), &["expand"]);
    scratch.edit("a.yaml", "save c.yaml; reload; add -1,0; save a.yaml").exits(0);
}
