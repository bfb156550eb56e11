//! The commands that edit, through `--batch`.

use amoebug::{Body, Dir, Scenario};

use crate::support::{Rng, Scratch, assert_contains};

const COMMENTED: &str = "\
# my idea
start: |   # a hook
  o o o o o
steps:
  # up
  - {call: shear, from: 0, to: 4, onto: NE}   # two rounds

  # and down
  - call: shear   # the second
    from: 0
    to: 4
    onto: E
# the end
";

#[test]
fn saving_keeps_comments_and_untouched_calls_and_an_edited_call_its_span() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", COMMENTED);
    scratch.edit("a.yaml", "save").exits(0);
    assert_eq!(scratch.read("a.yaml"), COMMENTED);
    scratch.edit("a.yaml", "goto 3; idle 3; save").exits(0);
    let text = scratch.read("a.yaml");
    assert!(text.starts_with(&COMMENTED[..COMMENTED.find("\n\n").unwrap()]), "{text}");
    assert_contains(
        &text,
        &["  # and down\n  # the second\n  - {", "# the end", "name: \"shear\""],
    );
    assert_eq!(scratch.run("run a.yaml --json").json(0)["spans"]["shear"], 2);
}

#[cfg(unix)]
#[test]
fn a_file_that_has_changed_meanwhile_is_replaced_only_when_told() {
    let scratch = Scratch::new();
    // The planner runs after the file has been read.
    let meddled = r#"a.yaml --planner 'echo "name: theirs" >> a.yaml; echo {\"steps\": []}'"#;
    scratch.write("a.yaml", COMMENTED);
    scratch.edit(meddled, "cut; save").is_refused(&["changed on disk", "save!"]);
    assert_contains(&scratch.read("a.yaml"), &["theirs"]);
    scratch.write("a.yaml", COMMENTED);
    scratch.edit(meddled, "cut; save!").exits(0);
    assert_contains(&scratch.read("a.yaml"), &["steps: []"]);
    scratch.edit("a.yaml", "add 5,0; reload").is_refused(&["unsaved", "reload!"]);
}

#[test]
fn removing_an_amoebot_renumbers_the_steps() {
    let scratch = Scratch::new();
    let steps = "steps: [{call: shear, from: 1, to: 3, onto: NE}, {expand: [{id: 0, dir: W}, {id: 3, dir: E}]}]";
    scratch.write("a.yaml", format!("start: o o o o\n{steps}"));
    scratch.edit("a.yaml", "remove 1").is_refused(&["step 1", "amoebot 1"]);
    scratch.edit("a.yaml", "next; remove 0").is_refused(&["position 0"]);
    scratch.edit("a.yaml", "remove 0; save").exits(0);
    assert_contains(&scratch.read("a.yaml"), &["from: 0", "to: 2", "expand: [{id: 2, dir: E}]"]);
}

#[test]
fn mend_displaces_only_the_row_that_is_pushed() {
    let scratch = Scratch::new();
    scratch.edit("a.yaml", "fill 0,0 4,4; expand 12 E; mend; save").exits(0);
    let run = Scenario::load(scratch.path("a.yaml")).unwrap().run().unwrap();
    let pairs = run.start().bodies().zip(run.end().bodies());
    let moved = pairs.filter(|(before, after)| before.tail() != after.tail());
    let moved: Vec<Body> = moved.map(|(before, _)| before).collect();
    assert_eq!((run.is_ok(), moved), (true, vec![(3, 2).into(), (4, 2).into()]));
}

#[test]
fn an_algorithm_goes_on_from_the_middle_of_a_plan_to_its_target() {
    let scratch = Scratch::new();
    let flags = "--example any-to-any";
    scratch.edit(flags, "goto 3.5; plan universal").is_refused(&["is expanded", "auto"]);
    scratch.edit(flags, "goto 3.5; plan; save a.yaml").exits(0);
    let json = scratch.run("run a.yaml --json").json(0);
    assert_eq!((&json["written"], &json["reached"]), (&3.into(), &true.into()));
    assert_eq!(json["spans"]["settle"], 1);
}

#[test]
fn polygons_are_filled_and_do_still_goes_down() {
    let scratch = Scratch::new();
    let size = |commands: &str| {
        scratch.edit("", &format!("{commands}; save a.json")).exits(0);
        Scenario::load(scratch.path("a.json")).unwrap().start().size()
    };
    let sizes =
        ["fill 0,0 4,0 0,4", "fill 2,0 0,2 -2,2 -2,0 0,-2 2,-2", "line 0,0 3,2", "gen ring 12"];
    assert_eq!(sizes.map(size), [15, 19, 6, 12]);
    let down =
        |word: &str| scratch.edit("--example rule2", &format!("up 2; {word} 1; where")).exits(0);
    assert_eq!(down("do"), down("down"));
}

#[test]
fn an_algorithm_that_is_spoiled_misses_its_line() {
    let scratch = Scratch::new();
    for algorithm in ["algorithm: monotone2line-fast", "steps: [{call: monotone2line-fast}]"] {
        for spoil in ["goto 1; do {}; goto 2; idle 0; idle 2", "goto 1; idle 0; idle 2"] {
            scratch.write("a.yaml", format!("start: [[0, 0], [1, 0], [0, 1]]\n{algorithm}\n"));
            scratch.edit("a.yaml", &format!("{spoil}; save")).exits(0);
            assert_contains(&scratch.read("a.yaml"), &["target: line"]);
            scratch.run("run a.yaml").exits(1);
        }
    }
}

#[test]
fn a_step_that_does_not_fit_gives_way_only_to_a_move() {
    let scratch = Scratch::new();
    for step in ["{call: shear, from: 0, to: 4, onto: NW}", "{call: tunnel, path: [0, 2], dir: E}"]
    {
        scratch.write("a.yaml", format!("start: o o o o o\nsteps: [{step}]"));
        for command in ["mend", "idle 0", "bond 0 1", "release 0 1"] {
            scratch.edit("a.yaml", command).is_refused(&["gives no round to change"]);
        }
        assert_contains(&scratch.edit("a.yaml", "expand 4 E").exits(0), &["in place of", "ok: 5"]);
    }
}

#[test]
fn a_drawing_stays_within_the_limit_of_a_file() {
    let refusal = Scratch::new().edit("", "target gen line 4000000; target add 0,1");
    refusal.is_refused(&["limit of 4000000"]);
}

/// Whole drafts would take over 200 MB in each case.
#[cfg(target_os = "linux")]
#[test]
fn undo_takes_memory_for_what_has_changed() {
    let scratch = Scratch::new();
    let spans = "{name: s, rounds: [1, 1]}, ".repeat(12_000);
    scratch.write("a.yaml", format!("start: o\nsteps: [{{}}]\nspans: [{spans}]"));
    let adds: String = (0..200).map(|x| format!("add {x},-1\n")).collect();
    for (file, edits, verdict) in [
        ("", format!("fill 0,0 299,299\n{adds}"), "ok: 90000 amoebots, 0 rounds"),
        ("a.yaml", "do {}\n".repeat(200), "ok: 1 amoebot, 1 round, ends in a line"),
    ] {
        scratch.write("script", edits + &"undo\n".repeat(200));
        let command =
            format!("ulimit -v 150000; exec \"$0\" edit {file} --batch -x 'source script'");
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &command, env!("CARGO_BIN_EXE_amoebug")]).current_dir(scratch.path(""));
        let output = shell.env("XDG_STATE_HOME", scratch.path("")).output().unwrap();
        assert!(
            output.status.success() && output.stdout.ends_with(format!("{verdict}\n").as_bytes())
        );
    }
}

#[test]
fn edits_that_cancel_out_leave_the_file_as_it_was() {
    let scratch = Scratch::new();
    let text = format!("{COMMENTED}algorithm: auto\n").replace("onto: E", "onto: NW");
    for commands in [
        "idle 1; expand 1 NW; carry 1 2",
        "release 3 4; release 0 1; bond 3 4; bond 0 1",
        "goto 2; release 0 1; goto 0; release 3 4; bond 3 4; goto 2; bond 0 1",
        "goto end; expand 0 E; idle 0",
        "add 9,9; remove 9,9",
    ] {
        scratch.write("a.yaml", &text);
        assert_contains(&scratch.edit("a.yaml", &format!("{commands}; save")).out, &["saved"]);
        assert_eq!(scratch.read("a.yaml"), text, "{commands}");
    }
}

#[test]
fn undo_counts_a_drawing_target_or_plan_that_changes_nothing() {
    let scratch = Scratch::new();
    let text = "start: o o o\nalgorithm: auto\n";
    scratch.write("a.yaml", text);
    for same in ["target none", "line 0,0 1,0", "fill 0,0 1,0", "gen line 3", "plan"] {
        assert_contains(&scratch.edit("a.yaml", &format!("{same}; save")).exits(0), &["no edits"]);
        scratch.edit("a.yaml", &format!("{same}; undo; redo; reload")).exits(0);
    }
    let printed = scratch.edit("a.yaml", "add 3,0; target none; undo; print verdict").exits(0);
    assert!(printed.ends_with("\nok: 4 amoebots, 0 rounds, ends in a line\n"), "{printed}");
    for nothing in ["idle 0", "mend", "cut"] {
        let output = scratch.edit("a.yaml", &format!("{nothing}; undo"));
        assert_eq!((output.status, &*output.err), (2, "error: there is nothing to undo\n"));
    }
}

#[test]
fn mend_releases_what_the_pane_shows_and_no_bond_that_was_kept() {
    let (rng, scratch, mut mended) = (&mut Rng::new(3), Scratch::new(), 0);
    scratch.write("a.yaml", "start: [[0, 0], [1, 0], [2, 0], [0, 1], [1, 1], [0, 2]]\nsteps: []");
    let bonds: Vec<_> = Scenario::load(scratch.path("a.yaml")).unwrap().start().bonds().collect();
    for _ in 0..40 {
        let (id, dir, [a, b]) = (rng.below(6), rng.pick(&Dir::ALL), rng.pick(&bonds));
        let commands = format!("expand {id} {dir}; bond {a} {b}; frame; mend");
        let printed = scratch.edit("a.yaml --size 200x24", &commands).out;
        let after =
            |words: &str| Some(printed.rsplit_once(words)?.1.split(['│', '\n']).next()?.trim());
        let released = after(" bonds: ").or(after(" bond: "));
        assert_eq!(after("cure: release "), released, "{printed}");
        if let Some(released) = released {
            assert_contains(after("; releasing ").unwrap(), &[released]);
            assert!(!released.contains(&format!("{a}-{b}")), "{printed}");
            mended += 1;
        }
    }
    assert!(mended > 10, "{mended}");
    let hopeless = scratch.edit("a.yaml", "expand 0 E; bond 0; bond 1; mend");
    hopeless.is_refused(&["while you keep"]);
    assert_contains(&hopeless.out, &["only the release of a bond that you keep"]);
}

#[test]
fn what_the_user_has_set_follows_the_ids_through_a_removal_and_its_undoing() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", "start: o o o o\nsteps: [{expand: [{id: 3, dir: E}]}]");
    let set = "watch 0; watch 3; break round 1 if amoebot == 3; display 0; display 3; select 3";
    let listed = |edits: &str| {
        let printed =
            scratch.edit("a.yaml", &format!("{set}; {edits}; print position; info; display; who"));
        printed.exits(0).rsplit_once("\n0\n").unwrap().1.to_owned()
    };
    let removed = listed("remove 0");
    assert!(
        removed.starts_with(
            "2: amoebot 2, hit 0 of 1\n3: round 1 if amoebot == 2, hit 1 of 1\n2: amoebot 2\n"
        ),
        "{removed}"
    );
    assert!(removed.ends_with("amoebot 2 has not moved yet\n"));
    assert_eq!(listed("remove 0; undo; redo"), removed);
    assert_eq!(listed("remove 0; reload!"), listed("step 0"));
    assert_eq!(listed("remove 0; reload!; undo"), removed);
    assert_eq!(listed("remove 0; save b.yaml; undo; reload!"), removed);
    assert_eq!(listed("remove 0; remove 2; undo; undo; select 3"), listed("step 0"));
}
