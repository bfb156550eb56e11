//! The debugger's commands, through `--batch` and the library.

use amoebug::{Algorithm, Debugger, Kind, Position, Run, Scenario};

use crate::support::{
    Output, Rng, Scratch, amoebug, assert_contains, assert_snapshot, plan, run_fixture,
};

fn batch(fixture: &str, commands: &str) -> Output {
    let flags: String = commands.split("; ").map(|command| format!(" -x '{command}'")).collect();
    amoebug(&format!("fixtures/{fixture}.yaml --batch{flags}"))
}

fn transcript(run: Run, commands: &str) -> String {
    let mut debugger = Debugger::new(run);
    let answer = |command| {
        format!(
            "> {command}\n{}",
            debugger.execute(command).unwrap_or_else(|error| format!("error: {error}\n"))
        )
    };
    commands.split("; ").map(answer).collect()
}

/// The position after each command that moves.
fn positions(run: Run, commands: &str) -> Vec<String> {
    let mut debugger = Debugger::new(run);
    let mut run = |command: &str| {
        debugger.execute(command).unwrap_or_else(|error| panic!("{command}: {error}"))
    };
    let stays = [
        "break",
        "tbreak",
        "watch",
        "ignore",
        "delete",
        "disable",
        "enable",
        "condition",
        "up",
        "down",
        "select",
    ];
    let moved = commands.split("; ").filter_map(|command| {
        run(command);
        (!stays.contains(&command.split(' ').next().unwrap()))
            .then(|| run("print position").trim().to_owned())
    });
    moved.collect()
}

/// Shears of 3 amoebots in rounds 1, 5 and 9, and of 5 in rounds 3 and 7. Amoebot 5 is in the latter only.
fn wiggle() -> Run {
    let steps = [(2, "NE"), (4, "SE"), (2, "E"), (4, "E"), (2, "NE")].map(|(length, onto)| {
        let from = if length == 2 { 0 } else { 2 };
        format!("{{call: shear, from: {from}, to: {}, onto: {onto}}}", from + length)
    });
    Scenario::parse(&format!("start: o o o o o o o\nsteps: [{}]", steps.join(", ")))
        .unwrap()
        .run()
        .unwrap()
}

#[test]
fn moving_in_both_directions() {
    let commands = "step; step 4; next; next 2; back; prev; prev 2; back 9; next 99; goto 2.5; reverse-finish; finish; goto 77; rc; play";
    assert_eq!(
        positions(wiggle(), commands),
        ["0.5", "2.5", "3", "5", "4.5", "4", "2", "0", "10", "2.5", "2", "4", "10", "0", "10"]
    );
}

#[test]
fn breakpoints_stop_before_their_span_and_never_where_they_stand() {
    assert_eq!(
        positions(wiggle(), "break shear; c; c; rc; rc; rc; goto 7.5; c; c"),
        ["2", "4", "2", "0", "0", "7.5", "8", "10"]
    );
    assert_eq!(
        positions(wiggle(), "break round 4; tbreak round 2; c; c; c; rc; rc"),
        ["1", "3", "10", "3", "0"]
    );
    assert_eq!(
        positions(wiggle(), "break SHEAR; disable 1; c; enable; rc; delete 1; rc"),
        ["10", "8", "0"]
    );
}

#[test]
fn conditions_ask_for_the_round_the_size_and_the_amoebots() {
    for (condition, stops) in [
        ("size == 5", ["2", "6"]),
        ("round>=5 and size<5", ["4", "8"]),
        ("amoebot == 5", ["2", "6"]),
        ("amoebot != 0 && round > 3", ["6", "10"]),
        ("round == 9 or round = 3 || length != 2", ["2", "8"]),
    ] {
        assert_eq!(
            positions(wiggle(), &format!("break shear if {condition}; c; c")),
            stops,
            "{condition}"
        );
    }
    assert_eq!(
        positions(wiggle(), "break shear; condition 1 round > 5; c; condition 1; rc"),
        ["6", "4"]
    );
}

#[test]
fn rewinding_corrupts_neither_hit_counts_nor_ignores() {
    assert_eq!(
        positions(wiggle(), "break shear; ignore 1 2; c; goto 0; c; rc; goto 10; ignore 1 1; rc"),
        ["6", "0", "6", "4", "10", "6"]
    );
    let straight = transcript(wiggle(), "break shear; c; c; breakpoints");
    let roundabout =
        transcript(wiggle(), "break shear; c; c; c; rc; rc; goto end; goto 3; c; breakpoints");
    assert_eq!(
        (straight.lines().last(), roundabout.lines().last()),
        (Some("1: shear, hit 3 of 5"), Some("1: shear, hit 3 of 5"))
    );
}

#[test]
fn watchpoints_see_own_moves_and_changes_of_hands() {
    // Amoebot 2 is only ever carried.
    assert_eq!(positions(wiggle(), "watch 2; c"), ["10"]);
    assert_eq!(positions(wiggle(), "watch 3; c; c; c; rc"), ["3", "4", "7", "4"]);
    assert_eq!(positions(wiggle(), "watch 0,2; c; c; c"), ["2", "5", "10"]);
}

#[test]
fn without_a_span_a_condition_asks_for_those_whom_the_stop_is_about() {
    for (breakpoint, stops) in [
        ("watch 0,2 if amoebot == 2", ["2", "5"]),
        ("watch 0,2 if amoebot == 6", ["10", "10"]),
        ("watch 3 if amoebot == 3", ["3", "4"]),
        ("watch 3 if amoebot == 4", ["10", "10"]),
        ("break round 3 if amoebot == 5", ["2", "10"]),
        ("break round 3 if amoebot == 1", ["10", "10"]),
    ] {
        assert_eq!(positions(wiggle(), &format!("{breakpoint}; c; c")), stops, "{breakpoint}");
    }
}

#[test]
fn finish_follows_the_selected_span_and_amoebot() {
    let run = || run_fixture("rules/rule2");
    assert_eq!(
        positions(run(), "finish; goto 0; up; finish; goto 3; up; down; reverse-finish"),
        ["2", "0", "4", "3", "2"]
    );
    assert_eq!(positions(run(), "goto 3; up; reverse-finish; finish"), ["3", "0", "4"]);
    let stack = |id: u32| {
        transcript(run_fixture("primitives/parallel"), &format!("select {id}; print span"))
    };
    assert_contains(&stack(1), &["shear E to NE"]);
    assert_contains(&stack(6), &["shear NE to E"]);
}

#[test]
fn a_fault_is_the_last_position_and_exits_one() {
    assert_eq!(
        batch("faults/connectivity", "continue; print position").exits(1).lines().last(),
        Some("0")
    );
    assert_eq!(
        batch("faults/illegal", "next 9; print position").exits(1).lines().last(),
        Some("1.5")
    );
    assert_eq!(
        batch("faults/illegal", "step; print position").exits(0).lines().last(),
        Some("0.5")
    );
    assert_eq!(
        batch("needle", "break failing; continue; print position").exits(0).lines().last(),
        Some("10")
    );
}

#[test]
fn a_command_that_cannot_be_used_exits_two() {
    batch("rounds", "contineu").is_refused(&["did you mean `continue`"]);
    batch("rules/rule1", "break sheer").is_refused(&["did you mean `shear`"]);
    batch("rounds", "select 3").is_refused(&["from 0 to 2"]);
    batch("rounds", "goto 1.2").is_refused(&["not a position"]);
    batch("rounds", "break round 1 if rounds > 1").is_refused(&["did you mean `round`"]);
    assert_eq!(batch("rounds", "quit; select 3").exits(0), "");
}

#[test]
fn transcripts() {
    let finding = "print verdict; break failing; continue; where; up; print span; sibling; print round; continue; print 13; print 25; print 7,0; breakpoints";
    assert_snapshot("transcript_finding", &transcript(run_fixture("needle"), finding));
    let managing = "break half way; break rule3e; tbreak round 2; watch 1 if round > 1; watch 1,1; ignore 5 1; disable 2; breakpoints; c; c; c; rc; delete; ignore 1 1; finish; help break; step x; re";
    assert_snapshot("transcript_managing", &transcript(run_fixture("rounds"), managing));
}

#[test]
fn any_walk_through_time_shows_the_same_as_going_straight_there() {
    let runs = [
        plan(&Kind::Sponge.generate(70, 1).unwrap(), Algorithm::Universal),
        run_fixture("needle"),
        run_fixture("algorithms/any-to-any"),
    ];
    let view = |debugger: &mut Debugger| {
        let grid = ["select none", "zoom full", "print round", "print 0", "print 5", "print 11"]
            .map(|command| debugger.execute(command).unwrap());
        let nodes: String = (0..400)
            .map(|k| debugger.execute(&format!("print {},{}", k % 20 - 8, k / 20 - 8)).unwrap())
            .collect();
        grid.concat() + &nodes
    };
    for (seed, run) in (0..).zip(runs) {
        let (rng, mut wanderer) = (&mut Rng::new(seed), Debugger::new(run.clone()));
        wanderer.execute("break tunnel").unwrap();
        for _ in 0..150 {
            let command = rng.pick(&[
                "step N",
                "back N",
                "next N",
                "prev N",
                "goto N",
                "goto N.5",
                "continue",
                "reverse-continue",
                "goto end",
            ]);
            wanderer.execute(&command.replace('N', &rng.below(14).to_string())).unwrap();
            let position: Position =
                wanderer.execute("print position").unwrap().trim().parse().unwrap();
            let mut direct = Debugger::new(run.clone());
            (0..2 * position.rounds_done() + usize::from(position.is_half()))
                .for_each(|_| drop(direct.execute("step")));
            assert_eq!(view(&mut wanderer), view(&mut direct), "at {position}");
        }
    }
}

#[test]
fn among_a_thousand_parallel_spans_a_stop_shows_the_one_that_caused_it() {
    let start: Vec<[i32; 2]> = (0..=2000).map(|x| [x, 0]).collect();
    let calls: Vec<String> = (0..1000)
        .map(|k| format!("{{call: shear, from: {}, to: {}, onto: NE}}", 2 * k, 2 * k + 2))
        .collect();
    let scratch = Scratch::new();
    scratch.write(
        "many.yaml",
        format!("start: {start:?}\nsteps: [{{}}, {{parallel: [{}]}}]", calls.join(", ")),
    );
    let screen = scratch.run("many.yaml --batch -x 'break shear if amoebot == 1401' -x continue -x 'ids on' -x frame").exits(0);
    assert_contains(&screen, &["place 701 of 1000", "amoebots 1400, 1401, 1402"]);
    let row = screen.lines().find(|row| row.contains("(1401)")).expect(&screen);
    let row = row.split("││").next().unwrap();
    let drawn = row.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty());
    let ids: Vec<u32> = drawn.map(|digits| digits.parse().unwrap()).collect();
    assert!(ids.len() > 2 && ids.iter().all(|id| id.abs_diff(1401) < 12), "an id is cut: {row}");
}

#[test]
fn scripts_that_fan_out_are_refused_even_if_they_hold_no_command() {
    let scratch = Scratch::new();
    scratch.write("a.yaml", "start: o");
    for level in 0..12 {
        scratch.write(&format!("{level}.txt"), format!("source {}.txt\n", level + 1).repeat(10));
    }
    for (last, limit) in [(String::new(), "50000 files"), ("\n".repeat(1000), "1000000 lines")] {
        scratch.write("12.txt", last);
        scratch.run("a.yaml --batch -x 'source 0.txt'").is_refused(&[".txt:", limit]);
    }
    scratch.run("a.yaml --batch -x 'source 11.txt'").exits(0);
}
