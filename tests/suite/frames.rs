//! Snapshots of rendered frames, from the fixtures.

use amoebug::{Debugger, Position};

use crate::support::{amoebug, assert_contains, assert_snapshot, fixtures, run_fixture};

/// The grid pane of the debugger's screen, with the side panes folded away.
fn grid_pane(debugger: &mut Debugger) -> String {
    let screen = debugger.execute("frame").unwrap();
    let rows: Vec<String> = screen
        .lines()
        .skip(1)
        .take(16)
        .map(|row| row.replace('.', " ").trim_end().to_owned())
        .collect();
    let indent = |row: &String| row.find(|c| c != ' ');
    let indent = rows.iter().filter_map(indent).min().unwrap();
    let rows: Vec<&str> = rows.iter().map(|row| row.get(indent..).unwrap_or("")).collect();
    rows.join("\n").trim_matches('\n').to_owned()
}

/// Each half-round of the first span of a name, with the stack and the grid as the debugger shows them.
fn film(fixture: &str, span: &str) -> String {
    let mut debugger = Debugger::new(run_fixture(fixture));
    let mut run = |command: &str| debugger.execute(command).unwrap();
    for command in [
        "panes off",
        "chart none",
        "zoom full",
        "goto end",
        &format!("break {span}"),
        "reverse-continue",
    ] {
        run(command);
    }
    let mut repeat_until = |command: &str, question: &str, is_there: &dyn Fn(&str) -> bool| {
        let mut tries = 0..100;
        while !is_there(&run(question)) {
            assert!(tries.next().is_some(), "`{command}` never gets to {span} in {fixture}");
            run(command);
        }
    };
    repeat_until("reverse-continue", "breakpoints", &|answer| answer.contains("hit 1 of"));
    repeat_until("up", "print span", &|answer| answer.split([' ', ',']).next() == Some(span));
    let from: Position = run("print position").trim().parse().unwrap();
    run("finish");
    let end = run("print position");
    run(&format!("goto {from}"));
    let mut film = String::new();
    for _ in 0..200 {
        let position = debugger.execute("print position").unwrap();
        film += &format!(
            "== {position}{}\n{}\n\n",
            debugger.execute("where").unwrap(),
            grid_pane(&mut debugger)
        );
        if position == end {
            return film;
        }
        debugger.execute("step").unwrap();
    }
    panic!("stepping never gets from {from} to {end} in {fixture}");
}

#[test]
fn every_half_round_of_each_rule() {
    for rule in [
        "rule0", "rule1", "rule2", "rule3a", "rule3b", "rule3c", "rule3d", "rule3e", "rule4",
        "merge", "comb",
    ] {
        assert_snapshot(&format!("rule_{rule}"), &film(&format!("rules/{rule}"), rule));
    }
}

#[test]
fn every_half_round_of_the_short_primitives() {
    for primitive in ["tunnel", "shear", "parallelogram"] {
        assert_snapshot(
            &format!("primitive_{primitive}"),
            &film(&format!("primitives/{primitive}"), primitive),
        );
    }
}

#[test]
fn a_breakpoint_catches_each_phase() {
    let triangle = ["triangle-phase1", "triangle-phase2", "triangle-phase3", "triangle-phase4"];
    let trapezoid =
        ["trapezoid-phase1", "trapezoid-phase2", "trapezoid-phase3", "trapezoid-phase4"];
    let cases: [(&str, &[&str]); 5] = [
        ("primitives/triangle", &triangle),
        ("primitives/triangle-quick", &triangle[1..]),
        ("primitives/trapezoid", &trapezoid),
        ("algorithms/spiral2monotone", &["base-line", "parallelogram", "align-z", "align-x"]),
        ("algorithms/any-to-any", &["merge-phase2", "reverse"]),
    ];
    for (fixture, phases) in cases {
        let run = run_fixture(fixture);
        let at_the_start_of = |phase: &&str| {
            let mut debugger = Debugger::new(run.clone());
            let [.., stop] = ["goto end", &format!("break {phase}"), "reverse-continue"]
                .map(|command| debugger.execute(command).unwrap());
            assert_contains(&stop, &["breakpoint 1", phase]);
            stop + &run.frame(debugger.execute("print position").unwrap().trim().parse().unwrap())
                + "\n"
        };
        let name = format!("phases_{}", fixture.rsplit('/').next().unwrap());
        assert_snapshot(
            &name,
            &(phases.iter().map(at_the_start_of).collect::<String>()
                + "the end\n"
                + &run.frame(run.last_position())),
        );
    }
}

#[test]
fn the_screen_and_the_report_at_each_fault() {
    for fault in fixtures().iter().filter_map(|name| name.strip_prefix("faults/")) {
        let screen = amoebug(&format!("render fixtures/faults/{fault}.yaml --at end")).exits(1);
        let report = amoebug(&format!("run fixtures/faults/{fault}.yaml")).exits(1);
        assert_snapshot(&format!("fault_{fault}"), &format!("{screen}\n{report}"));
    }
}

#[test]
fn frames_with_styles() {
    for (name, arguments) in [
        ("rule2", "rules/rule2.yaml --at 1.5 -x 'select 2'"),
        ("fault", "faults/structural.yaml --at end"),
    ] {
        let frame = amoebug(&format!("render fixtures/{arguments} --format ansi --size 66x16")).out;
        assert_snapshot(
            &format!("styles_{name}"),
            &frame.replace("\x1b[0m", "»").replace("\x1b[", "«"),
        );
    }
}

#[test]
fn our_own_fixtures_pass_snap() {
    let report = amoebug("snap fixtures").exits(0);
    assert_contains(&report, &[&format!("{} ok, 0 failed", fixtures().len() + 2)]);
}

#[test]
fn a_figure_is_well_formed_and_has_every_amoebot_of_every_panel() {
    let svg = amoebug("render fixtures/rounds.yaml --at 0,0.5,1..end --format svg").exits(0);
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts: Vec<&str> = document
        .descendants()
        .filter(|node| node.has_tag_name("text"))
        .filter_map(|node| node.text())
        .collect();
    assert_eq!(texts, ["0", "0.5", "1", "2", "half way"]);
    // Three amoebots in four panels, one head with the dot in it, and the legend.
    assert_eq!(
        document.descendants().filter(|node| node.has_tag_name("circle")).count(),
        3 * 4 + 2 + 1
    );
    assert_snapshot(
        "figure_tikz",
        &amoebug("render fixtures/faults/overlap.yaml --at end --format tikz").exits(1),
    );
}

/// The frame says in its corner, or in its border, where there is more to see.
fn is_whole(screen: &str) -> bool {
    !["<", "^", "v", ">"].iter().any(|arrow| screen.contains(&format!(" more {arrow}")))
}

#[test]
fn every_rule_and_primitive_is_whole_at_80_by_24_at_every_position() {
    let is_wanted = |name: &&String| name.starts_with("rules/") || name.starts_with("primitives/");
    for fixture in fixtures().iter().filter(is_wanted) {
        let run = run_fixture(fixture);
        let (halves, mut debugger) = (2 * run.rounds(), Debugger::new(run));
        for _ in 0..=halves {
            let screen = debugger.execute("frame").unwrap();
            assert!(is_whole(&screen), "{fixture}:\n{screen}");
            debugger.execute("step").unwrap();
        }
    }
    let mut debugger = Debugger::new(run_fixture("universal"));
    debugger.execute("zoom close").unwrap();
    assert!(!is_whole(&debugger.execute("frame").unwrap()));
}

/// Amoebot 0 rolls along a line. It is the anchor, so it is the line whose coordinates change.
const ROLL: &str = "start: [[0, 1], [0, 0], [1, 0], [2, 0], [3, 0]]
steps: [{expand: [{id: 0, dir: E}]}, {release: [[0t, 1], [0t, 2]], contract: [0]}, {}]";

#[test]
fn the_larger_part_stays_where_it_is_on_the_screen_or_the_amoebot_that_is_held() {
    let mut debugger = Debugger::new(amoebug::Scenario::parse(ROLL).unwrap().run().unwrap());
    let mut places_of = |id: &str, commands: &[&str]| -> Vec<(usize, usize)> {
        let place = |command: &&str| {
            debugger.execute(command).unwrap();
            let screen = debugger.execute("frame").unwrap();
            let found = |(row, line): (usize, &str)| Some((row, line[..46].find(id)?));
            screen.lines().enumerate().skip(2).take(16).find_map(found).expect(&screen)
        };
        commands.iter().map(place).collect()
    };
    let line = places_of("4", &["goto 0", "step", "step", "step"]);
    assert!(line.iter().all(|&place| place == line[0]), "{line:?}");
    places_of("4", &["goto 0", "hold 0"]);
    let pushed = places_of("4", &["goto 0", "next 2"]);
    assert_ne!(pushed[0], pushed[1]);
}

#[test]
fn help_explains_and_draws_every_name() {
    let mut debugger = Debugger::new(run_fixture("rounds"));
    let help = debugger.execute("help").unwrap();
    let names = help.split("each of these:\n").nth(1).unwrap().split_whitespace();
    let all: Vec<String> =
        names.map(|name| debugger.execute(&format!("help {name}")).unwrap()).collect();
    assert!(all.len() > 40);
    all.iter().for_each(|help| assert_contains(help, &["before", "after", "--example"]));
    let some = ["rule2", "merge", "triangle-phase2"];
    assert_snapshot(
        "help_names",
        &some.map(|name| debugger.execute(&format!("help {name}")).unwrap()).join("\n"),
    );
}
