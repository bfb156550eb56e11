//! Variables: from files and planners, through edits and saving, to the debugger and figures.

use amoebug::{Builder, Debugger, Dir, Position, Round, Run, Scenario, Structure, Value};

use crate::support::{Output, ROOT, Rng, Scratch, amoebug, assert_contains, assert_snapshot};

const PLAN: &str = "\
start: [[0, 0], [1, 0], [2, 0], [3, 0]]
steps:
  - {expand: [{id: 3, dir: E}]}
  - {contract: [3]}
  - {}
  - {}
variables:
  - {at: 0, name: role, values: {0: leader, 3: follower}}  # at first
  - {at: 2, name: floor, value: -4}
  - {at: 3, name: role, values: {3: null, 1: 'two, words'}}  # later
  - {at: 4, name: floor, value: 0.5}
  - {at: 1, name: rows, value: \"3\"}
  - {at: 1, name: is up, values: {2: true}}
";

/// Runs commands, separated by `; `, on [`PLAN`].
fn batch(commands: &str) -> Output {
    let scratch = Scratch::new();
    scratch.write("a.yaml", PLAN);
    scratch.edit("a.yaml", &format!("edit off; {commands}"))
}

#[test]
fn a_value_holds_from_its_position_until_the_next() {
    let printed = batch(
        "print floor; goto 2.5; print floor; print role; print rows; print $rows; print 2.\"is up\"; \
         goto 3; print 3.role; print 1",
    );
    assert_snapshot("variables_printed", &printed.exits(0));
}

#[test]
fn watchpoints_stop_at_a_change_and_where_a_condition_becomes_true() {
    let stops = |commands: &str| {
        let printed = batch(&format!("{commands}; c; c; c")).exits(0);
        let at = |line: &str| Some(line.strip_prefix("watchpoint 1 at ")?[..1].to_owned());
        printed.lines().filter_map(at).collect::<String>()
    };
    let cases = [
        ("watch role", "3"),
        ("watch 0.role", ""),
        ("watch floor", "24"),
        ("watch floor if floor > 0", "4"),
        ("watch role if amoebot == 0", ""),
        ("watch if floor < 1", "2"),
        ("watch if floor >= -4.5 and round > 2", "3"),
        ("watch if floor <= -4 or expanded = 1", "1"),
        ("watch if floor != -4", "4"),
        ("watch if role == leader", ""),
        ("watch if role == \"two, words\"", "3"),
        ("watch if role > leader", "3"),
        ("watch if 3.role == null", "3"),
        ("watch if \"is up\" == true", "1"),
        ("watch if $rows == \"3\"", "1"),
        ("watch 3 if expanded == 0", "2"),
    ];
    for (command, positions) in cases {
        assert_eq!(stops(command), positions, "{command}");
    }
}

#[test]
fn an_unknown_name_or_a_value_of_another_sort_is_refused_when_it_is_set() {
    let cases = [
        (
            "watch if rolle == leader",
            "did you mean `role`? there are role, floor, $rows, \"is up\", rows",
        ),
        ("break round 1 if depth > 1", "there are role, floor"),
        ("watch 0.holes", "there is no variable `holes`"),
        ("watch if role == 3", "its values are leader, \"two, words\", follower"),
        ("watch if floor == low", "`floor` is a number"),
        ("watch if holes == \"0\"", "`holes` is a number"),
        ("watch if $rows > 2", "`$rows` is text"),
        ("watch if 4.role == leader", "no amoebot 4"),
        ("display 0.floor", "the whole plan"),
        ("watch if floor > 0; condition 1", "nothing but its condition"),
        ("show floor", "`chart`"),
        ("chart role", "`show role`"),
        ("chart $rows", "no number"),
    ];
    for (command, part) in cases {
        batch(command).is_refused(&[part]);
    }
    assert_contains(&batch("watch if role == Leader").exits(0), &["role is never Leader"]);
}

#[test]
fn a_name_that_an_edit_takes_away_has_no_value_and_the_rest_of_the_condition_counts() {
    let printed = batch("watch if floor == -4 or expanded == 1; goto 1; cut; breakpoints");
    assert_contains(
        &printed.exits(0),
        &["hit 1 of 1, but in this run there is no measure or variable `floor`"],
    );
}

#[test]
fn saved_breakpoints_mean_the_same_when_they_are_read() {
    let set = "watch 2.\"is up\"; watch $rows; watch if role != \"two, words\" and $rows == \"3\"; \
               break \"shear\" if role == \"if\"; watch role if 0.role == null";
    let printed =
        batch(&format!("{set}; breakpoints; save breakpoints b; delete; source b; breakpoints"))
            .exits(0);
    let listed: Vec<&str> = printed.lines().filter(|line| line.contains(", hit ")).collect();
    let without_numbers = |lines: &[&str]| {
        lines.iter().map(|line| line.split_once(": ").unwrap().1.to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(without_numbers(&listed[..5]), without_numbers(&listed[5..]));
}

#[test]
fn a_spans_name_may_hold_quotes_and_an_if_though_a_condition_has_quotes_too() {
    let text = r#"{"start": [[0, 0]], "steps": [{"label": "a \"b\" if c"}], "variables": [{"at": 0, "name": "v", "value": "d"}]}"#;
    let run = Scenario::parse(text).unwrap().run().unwrap();
    for condition in ["", " if size == 1", " IF v == \"d\""] {
        let command = format!("break \"a \"b\" if c\"{condition}");
        assert_contains(&printed(&run, &[&command]), &["set on a \"b\" if c", "right here"]);
    }
}

#[test]
fn a_bad_entry_is_refused_with_its_line() {
    let scratch = Scratch::new();
    let cases = [
        ("{at: 0, name: a, values: {4: x}}", "amoebot 4"),
        ("{at: 0, name: a, values: {1: x, 1.0: y}}", "two values"),
        ("{at: 0, name: a}", "either `value` or `values`"),
        ("{at: 0, name: a, value: 1, values: {}}", "either `value` or `values`"),
        ("{at: 0, name: a, value: {0: x}}", "`values`"),
        ("{at: 0.5, name: a, value: 1}", "whole number"),
        ("{name: a, value: 1}", "`at`"),
    ];
    for (entry, part) in cases {
        scratch.write("a.yaml", format!("{PLAN}  - {entry}\n"));
        scratch.run("run a.yaml").is_refused(&["a.yaml:14", part]);
    }
}

#[test]
fn edits_move_the_variables_along_and_saving_keeps_their_comments() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", PLAN);
    let printed = scratch.edit(
        "a.yaml",
        "display 3.role; watch 3.role; remove 0; goto 2; do {}; save; breakpoints; display",
    );
    assert_contains(&printed.exits(0), &["1: 2.role, hit 0 of 1", "1: 2.role = follower"]);
    let saved = scratch.read("a.yaml");
    assert_snapshot("variables_edited", &saved);

    scratch
        .edit("a.yaml", "goto 2; cut; save b.yaml; do {}; do {}; undo; undo; undo; save c.yaml")
        .exits(0);
    assert!(!scratch.read("b.yaml").contains("at: 4") && scratch.read("b.yaml").contains("at: 2"));
    assert_eq!(scratch.read("c.yaml"), saved);
    scratch.edit("a.yaml --from-start", "cut; do {}; save").is_refused(&["its variables"]);
}

#[test]
fn a_value_keeps_its_line_and_its_comment_when_its_id_changes() {
    let scratch = Scratch::new();
    let values = "steps: []\nvariables:\n- at: 0\n  name: a\n  values:\n";
    scratch.write(
        "a.yaml",
        format!("start: o o o\n{values}    0: x\n    1: y # middle\n    '2': z # end\n"),
    );
    scratch.edit("a.yaml", "remove 0; save").exits(0);
    assert!(scratch.read("a.yaml").ends_with("values:\n    0: y # middle\n    '1': z # end\n"));
}

#[test]
fn variables_need_no_steps_and_change_no_run() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", "start: [[0, 0], [1, 0], [0, 1]]\n");
    scratch.write(
        "b.yaml",
        scratch.read("a.yaml") + "variables: [{at: 0, name: a, values: {2: top}}]",
    );
    scratch.run("diff a.yaml b.yaml").exits(0);
    scratch.run("run b.yaml --save c.json").exits(0);
    assert_contains(&scratch.run("c.json --batch -x c -x 'print 2.a'").exits(0), &["2.a = top"]);
}

fn printed(run: &Run, commands: &[&str]) -> String {
    let mut debugger = Debugger::new(run.clone());
    commands.iter().map(|command| debugger.execute(command).unwrap()).last().unwrap()
}

#[test]
fn any_value_is_the_same_after_saving() {
    let texts = [
        "",
        " a ",
        "3",
        "1.5",
        "true",
        "null",
        "~",
        "a: b # c",
        "\"\\",
        "\x1b[2J\n\u{85}",
        "日本",
        ".inf",
    ];
    let mut values: Vec<Value> = texts.map(Value::from).into();
    values.extend([i64::MIN, -1, i64::MAX].map(Value::from));
    values.extend([0.1, -1e-7, 1e300, 5e-324, 0.1 + 0.2, f64::INFINITY].map(Value::from));
    values.extend([true.into(), u64::MAX.into()]);
    let mut plan = Builder::new(Structure::new((0..values.len() as i32).map(|x| (x, 0))).unwrap());
    plan.set_each("1: \"x\"", (0..).zip(values.clone()));
    let (run, scratch) = (plan.finish(None), Scratch::new());
    let print = [r#"print "1: \"x\"""#];
    assert_eq!(printed(&run, &print).lines().count(), values.len());
    for name in ["a.yaml", "a.json"] {
        run.save(scratch.path(name)).unwrap();
        let again = Scenario::load(scratch.path(name)).unwrap().run().unwrap();
        assert_eq!(printed(&again, &print), printed(&run, &print));
    }
}

/// A plain table of all values at all positions, beside a planner that sets, steps and takes back.
#[test]
fn what_a_planner_sets_and_takes_back_is_what_a_plain_table_has() {
    for seed in 0..40 {
        let (rng, mut table) = (&mut Rng::new(seed), vec![[None; 3]]);
        let mut plan = Builder::new(Structure::new([(0, 0), (1, 0), (2, 0)]).unwrap());
        plan.set_each("v", [(0, None::<usize>)]);
        for _ in 0..40 {
            let (id, value, now) =
                (rng.below(3), rng.percent(80).then(|| rng.below(2)), table.len() - 1);
            match rng.below(7) {
                0 | 1 => {
                    plan.round(Round::new()).unwrap();
                    table.push(table[now]);
                }
                2 if now > 0 => {
                    assert!(plan.undo());
                    table.pop();
                }
                3 => {
                    let failing = |plan: &mut Builder| {
                        plan.set_each("v", [(id as u32, value)]);
                        plan.round(Round::new().contract(0))
                    };
                    assert!(plan.attempt(failing).is_err());
                }
                4 => {
                    table.truncate(rng.below(table.len()) + 1);
                    plan = plan.finish(None).fork(Position::after(table.len() - 1));
                }
                _ => {
                    plan.set_each("v", [(id as u32, value)]);
                    table[now][id] = value;
                }
            }
        }
        let mut debugger = Debugger::new(plan.finish(None));
        for (at, values) in table.iter().enumerate() {
            debugger.execute(&format!("goto {at}")).unwrap();
            for (id, &value) in values.iter().enumerate() {
                let wanted = format!("{id}.v = {}\n", Value::from(value));
                assert_eq!(
                    debugger.execute(&format!("print {id}.v")).unwrap(),
                    wanted,
                    "seed {seed} at {at}"
                );
            }
        }
    }
}

#[test]
fn a_value_that_is_set_again_is_kept_once() {
    let mut plan = Builder::new(Structure::new([(0, 0), (1, 0)]).unwrap());
    for round in [Round::new().expand(1, Dir::E), Round::new().contract(1)] {
        plan.set_each("phase", [(0, 0), (1, plan.rounds()), (7, 7)]);
        plan.set("floor", 1);
        plan.round(round).unwrap();
    }
    let scratch = Scratch::new();
    plan.finish(None).save(scratch.path("a.yaml")).unwrap();
    let entries = "variables:\n  - {at: 0, name: \"phase\", values: {0: 0, 1: 0}}\n  \
        - {at: 0, name: \"floor\", value: 1}\n  - {at: 1, name: \"phase\", values: {1: 1}}\n";
    assert!(scratch.read("a.yaml").ends_with(entries), "{}", scratch.read("a.yaml"));
}

#[cfg(unix)]
#[test]
fn a_planners_positions_count_from_its_first_step() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", PLAN);
    scratch.write(
        "answer",
        r#"{"steps": [{}], "variables": [{"at": 1, "name": "floor", "value": 7}]}"#,
    );
    let printed =
        scratch.run("a.yaml --planner 'cat answer' --batch -x 'watch if floor == 7' -x c");
    assert_contains(&printed.exits(0), &["watchpoint 1 at 5"]);
}

#[test]
fn a_client_of_serve_sets_them_too() {
    let requests = r#"{"op": "start", "start": [[0, 0]]}
        {"op": "step", "step": {}}
        {"op": "set", "name": "a", "values": {"0": "3"}}
        {"op": "set", "name": "a", "values": {"1": 3}}
        {"op": "plan"}"#;
    let answers = crate::support::amoebug_in(ROOT.as_ref(), "serve", requests).exits(0);
    assert_contains(
        &answers,
        &["amoebot 1", r#""variables":[{"at":1,"name":"a","values":{"0":"3"}}]"#],
    );
}

#[test]
fn a_recording_brings_its_attributes_and_opens_even_if_they_are_damaged() {
    let text = std::fs::read_to_string("fixtures/amoebotsim/shear.amalgo").unwrap();
    let attributes = r##""enumAttributes": [{"name": "State", "history": {"values": ["IDLE", "ROOT", "DONE"], "rounds": [0, 2, 9]}}],
        "intAttributes": [{"name": "# Steps", "history": {"values": [0, 0, 5], "rounds": [0, 1, 3]}}],
        "stringAttributes": [{"name": "note", "history": {"values": ["7", null], "rounds": [0, 1]}}], "comDir""##;
    let (scratch, text) = (Scratch::new(), text.replace("\"comDir\"", attributes));
    scratch.write("a.amalgo", &text);
    scratch.run("convert a.amalgo a.yaml").exits(0);
    for file in ["a.amalgo", "a.yaml"] {
        let commands =
            "-x 'print 1.note' -x 'watch if 0.State == ROOT' -x 'watch \"# Steps\"' -x c -x c";
        let printed = scratch.run(&format!("{file} --batch {commands}")).exits(0);
        assert_contains(
            &printed,
            &["1.note = \"7\"", "watchpoint 1 at 2", "at 3: 0.# Steps = 5, was 0"],
        );
    }
    scratch.write("b.amalgo", text.replacen("[0, 0, 5]", "[[]]", 1));
    let output = scratch.run("b.amalgo --batch -x 'print \"# Steps\"'");
    assert_contains(&output.err, &["note:", "amoebot 0"]);
    assert_contains(&output.exits(0), &["null: amoebot 0"]);
}

#[test]
fn show_draws_letters_with_a_key_and_the_pane_marks_what_has_changed() {
    let frames = batch("show role; frame; goto 3; select 1; chart floor; frame").exits(0);
    assert_snapshot("variables_shown", &frames);
}

#[test]
fn numbers_share_a_scale_and_a_map_keeps_the_one_that_differs() {
    let start = Structure::new((0..4900).map(|k| (k % 70, k / 70))).unwrap();
    let mut plan = Builder::new(start);
    plan.set_each("x", (0..4900).map(|k| (k, k % 70)));
    plan.set_each("role", (0..4900).map(|k| (k, if k == 2000 { "leader" } else { "follower" })));
    let run = plan.finish(None);
    assert_snapshot("variables_on_a_map", &printed(&run, &["show x", "fit", "frame"]));
    let frame = printed(&run, &["show role", "fit", "frame"]);
    assert_eq!(frame.matches("FLF").count(), 1, "{frame}");
}

#[test]
fn a_figure_has_the_letters_and_the_key_and_text_stays_text() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", PLAN.replace("leader", r#""<l>&\\x$%\e[2J""#).replace("role", "r_<&>"));
    let svg = scratch.run("render a.yaml --show 'r_<&>' --at 0,3 --format svg").exits(0);
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts = document
        .descendants()
        .filter(|node| node.has_tag_name("text"))
        .filter_map(|node| node.text());
    let wanted = "L|F|0|L|T|3|r_<&>:|L|<l>&\\x$%\\u{1b}[2J|F|follower|T|two, words";
    assert_eq!(texts.collect::<Vec<_>>().join("|"), wanted);

    let tikz = scratch.run("render a.yaml --show 'r_<&>' --format tikz").exits(0);
    assert_contains(&tikz, &["r\\_\\textless{}\\&", "\\textbackslash{}x\\$\\%"]);
    roxmltree::Document::parse(
        &scratch.run("render a.yaml --show 'r_<&>' --format svg --animate").exits(0),
    )
    .unwrap();
    let screen =
        scratch.run("a.yaml --batch -x 'show \"r_<&>\"' -x 'select 0' -x 'print 0' -x frame");
    assert!(!screen.exits(0).contains('\x1b'));
    amoebug("render fixtures/universal.yaml --show role --format svg")
        .is_refused(&["no variable `role`"]);
}

#[test]
fn a_number_is_never_cut_short_in_a_chart_and_close_ones_differ_in_a_key() {
    let mut plan = Builder::new(Structure::new((0..12).map(|x| (x, 0))).unwrap());
    plan.set_each("near", (0..12).map(|k| (k, 1000.0 + f64::from(k) / 65536.0)));
    for error in [0.0, 1.5e-12, -123456789.125] {
        plan.set("error", error);
        plan.round(Round::new()).unwrap();
    }
    let run = plan.finish(None);
    assert_contains(&printed(&run, &["chart error", "goto 1", "frame"]), &[" error 1.50e-12 "]);
    assert_contains(&printed(&run, &["chart error", "goto 2", "frame"]), &[" -123456789.125 #"]);
    assert_contains(&printed(&run, &["show near", "frame"]), &["C 1000 to 1000.00001"]);
}

#[test]
fn an_infinite_distance_is_greater_than_any_number() {
    let text = "start: o\nsteps: [{}]\nvariables: [{at: 0, name: d, value: 3}, {at: 1, name: d, value: .inf}]";
    let run = Scenario::parse(text).unwrap().run().unwrap();
    for condition in ["d > 1e300", "d == inf"] {
        assert_contains(&printed(&run, &[&format!("watch if {condition}")]), &["the next at 1"]);
    }
}
