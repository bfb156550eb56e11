//! What is being done, where, and how far it has got.

use amoebug::{Algorithm, Debugger, Kind, Run, Scenario};

use crate::support::{Scratch, amoebug, assert_contains, assert_snapshot, fixtures, run_fixture};

fn open(scenario: &str) -> Debugger {
    Debugger::new(Scenario::parse(scenario).unwrap().run().unwrap())
}

#[test]
fn a_plan_that_fails_says_how_long_it_would_have_been() {
    let hook = "start: [[0, 0], [1, 0], [2, 0], [-1, 1], [-1, 2], [0, 2]]";
    let no_room = "{call: shear, from: 0, to: 2, onto: NE}";
    for (rest, words) in [
        ("steps: [{}, {contract: [0]}, {}, {}, {}]".to_owned(), "round 2 of 5,"),
        ("steps: [{}, {contract: [0]}]".to_owned(), "round 2 of 2,"),
        ("steps: [{}, {contract: [0]}, {}]\nalgorithm: fold".to_owned(), "round 2 of 3+,"),
        ("steps: [{}, {contract: [0]}]\nalgorithm: fold".to_owned(), "round 2,"),
        (format!("steps: [{{contract: [0]}}, {no_room}, {{}}]"), "round 1 of 2+,"),
        (format!("steps: [{no_room}, {{}}]"), "round 2 of 3,"),
    ] {
        let mut debugger = open(&format!("{hook}\n{rest}"));
        debugger.execute("goto fault").unwrap();
        assert_contains(&debugger.execute("frame").unwrap(), &[words]);
    }
}

/// Two spans side by side, of which only the second moves in round 1, and only the first in round 2.
const IN_TURN: &str = "start: o o o o
steps: [{expand: [{id: 3, dir: E}]}, {expand: [{id: 0, dir: W}]}, {}]
spans:
  - {name: left, rounds: [1, 3], amoebots: [0, 1]}
  - {name: right, rounds: [1, 3], amoebots: [2, 3]}";

#[test]
fn the_selected_span_is_one_that_acts_unless_another_was_chosen() {
    let mut debugger = open(IN_TURN);
    let mut selected_after = |command: &str| {
        debugger.execute(command).unwrap();
        debugger.execute("print span").unwrap().split(',').next().unwrap().to_owned()
    };
    let commands = ["goto 0", "next", "next", "goto 0", "sibling", "step", "back"];
    assert_eq!(
        commands.map(&mut selected_after),
        ["right", "left", "left", "right", "left", "left", "left"]
    );
}

#[test]
fn visit_goes_round_the_places_of_action_and_passes_idle_spans() {
    let line = "o ".repeat(40);
    let moves = "[{id: 1, dir: NE}, {id: 2, dir: NE}, {id: 20, dir: SE}, {id: 39, dir: E}]";
    let mut debugger = open(&format!(
        "start: {line}\nsteps: [{{expand: {moves}}}, {{}}]\nspans:
  - {{name: idle, rounds: [1, 1], amoebots: [5]}}
  - {{name: wide, rounds: [1, 1], amoebots: [1, 2, 20]}}
  - {{name: end, rounds: [1, 1], amoebots: [39]}}"
    ));
    let answers =
        ["visit", "visit", "visit", "visit -1"].map(|line| debugger.execute(line).unwrap());
    assert_eq!(
        answers.concat(),
        "place 2 of 3: amoebot 20 expands SE, in wide\nplace 3 of 3: amoebot 39 expands E, in end\n\
         place 1 of 3: amoebot 1 expands NE, in wide\nplace 3 of 3: amoebot 39 expands E, in end\n"
    );
    debugger.execute("next").unwrap();
    assert_eq!(debugger.execute("visit").unwrap(), "nobody moves in this round\n");
}

fn generated(kind: Kind, size: usize, algorithm: Algorithm) -> Run {
    Scenario::new(kind.generate(size, 0).unwrap()).with_algorithm(algorithm).run().unwrap()
}

fn all_runs() -> impl Iterator<Item = Run> {
    let large = [
        generated(Kind::Tree, 300, Algorithm::Universal),
        generated(Kind::Maze, 3000, Algorithm::Fold),
        generated(Kind::Blob, 1000, Algorithm::UniversalFast),
    ];
    fixtures().into_iter().map(|fixture| run_fixture(&fixture)).chain(large)
}

/// The frame without the message, which says how the user has come here.
fn picture(debugger: &mut Debugger) -> String {
    let frame = debugger.execute("frame").unwrap();
    Vec::from_iter(frame.lines().take(20)).join("\n")
}

/// Where the side panes begin, and whether the grid has a border.
fn layout(frame: &str) -> (Option<usize>, bool) {
    let lines: Vec<&str> = frame.lines().collect();
    (lines[1].rfind("+ "), lines[1].starts_with('+'))
}

#[test]
fn a_position_has_one_picture_however_it_is_reached_and_a_run_one_layout() {
    for run in all_runs() {
        let (last, mut debugger) = (run.last_position(), Debugger::new(run));
        let first_layout = layout(&debugger.execute("frame").unwrap());
        let mut forwards = Vec::new();
        loop {
            debugger.execute("step 0").unwrap();
            let position = debugger.execute("print position").unwrap();
            assert_eq!(layout(&debugger.execute("frame").unwrap()), first_layout, "at {position}");
            forwards.push((position.clone(), picture(&mut debugger)));
            if position.trim() == last.to_string() {
                break;
            }
            debugger.execute("step").unwrap();
        }
        debugger.execute("goto end").unwrap();
        for (position, expected) in forwards.iter().rev().skip(1) {
            debugger.execute("back").unwrap();
            assert_eq!(&picture(&mut debugger), expected, "back at {position}");
        }
        for (position, expected) in forwards.iter().step_by(7) {
            debugger.execute(&format!("goto {position}")).unwrap();
            assert_eq!(&picture(&mut debugger), expected, "on a jump to {position}");
        }
    }
}

#[test]
fn a_step_forwards_and_back_keeps_what_the_user_has_chosen() {
    let run = generated(Kind::Tree, 300, Algorithm::Universal);
    for choice in ["visit 2", "sibling 5", "select 7", "hold 7", "pan up", "swap", "zoom in"] {
        let mut debugger = Debugger::new(run.clone());
        for position in ["0.5", "16.5", "74", "75.5"] {
            for command in [&format!("goto {position}"), choice, "step 0"] {
                debugger.execute(command).unwrap();
            }
            let before = picture(&mut debugger);
            debugger.execute("step 3").unwrap();
            debugger.execute("back 3").unwrap();
            assert_eq!(picture(&mut debugger), before, "after `{choice}` at {position}");
        }
    }
}

#[test]
fn the_close_up_shows_a_move_in_every_round_that_has_one() {
    for run in all_runs().filter(Run::is_ok) {
        let (rounds, mut debugger) = (run.rounds(), Debugger::new(run));
        for round in 0..rounds {
            debugger.execute(&format!("goto {round}.5")).unwrap();
            let (counts, legend) =
                (debugger.execute("print round").unwrap(), debugger.execute("legend").unwrap());
            let has_moves =
                ["expansion", "contraction", "handover"].iter().any(|word| counts.contains(word));
            let shows_one =
                ["expands", "contracts", "takes over"].iter().any(|word| legend.contains(word));
            assert_eq!(shows_one, has_moves, "{}", debugger.execute("frame").unwrap());
        }
    }
}

#[test]
fn the_map_tells_movers_from_the_others_and_shows_a_hole_of_one_node() {
    let nodes = (0..60 * 60).map(|k| (k % 60 - k / 120, k / 60)).filter(|&node| node != (20, 30));
    let start = Vec::from_iter(nodes.map(|(x, y)| format!("[{x}, {y}]"))).join(", ");
    let scratch = Scratch::new();
    scratch.write("a.yaml", format!("start: [{start}]\nsteps: [{{expand: [{{id: 59, dir: E}}]}}]"));
    let screen = |flags: &str| scratch.run(&format!("render a.yaml --at 0.5 {flags}")).exits(0);
    assert_snapshot("map_with_a_hole", &(screen("--unicode") + &screen("--ascii -x swap")));
    for zoom in ["", "-x swap"] {
        assert_contains(&screen(&format!("--ascii {zoom}")), &[":.:", "#]"]);
    }
    assert_eq!(screen("--ascii -x swap -x swap"), screen("--ascii"));
}

#[test]
fn the_lanes_carry_the_breakpoints_and_the_fault() {
    let commands = "-x 'break tunnel' -x 'goto 6.5'";
    let screen =
        amoebug(&format!("render --example needle --size 100x32 --unicode {commands}")).exits(1);
    assert_snapshot("lanes", &screen);
}

#[test]
fn an_amoebot_that_the_words_name_has_its_id_on_the_grid() {
    let mut debugger = Debugger::new(generated(Kind::Blob, 20_000, Algorithm::UniversalFast));
    for command in ["goto 4.5", "visit", "visit 7"] {
        let answer = debugger.execute(command).unwrap();
        let Some((_, rest)) = answer.split_once("amoebot ") else { continue };
        let (id, frame) = (rest.split(' ').next().unwrap(), debugger.execute("frame").unwrap());
        assert!(frame.lines().skip(2).take(16).any(|line| line[..48].contains(id)), "{frame}");
    }
}

#[test]
fn the_legend_holds_only_what_is_on_the_screen() {
    let mut debugger = open("start: o o o\nsteps: [{expand: [{id: 2, dir: E}]}, {contract: [2]}]");
    debugger.execute("zoom full").unwrap();
    let mut meanings_at = |position: &str| {
        debugger.execute(&format!("goto {position}")).unwrap();
        let legend = debugger.execute("legend").unwrap();
        let entries = legend.lines().take_while(|line| !line.is_empty());
        Vec::from_iter(entries.map(|line| &line[8..])).join(", ")
    };
    assert_eq!(meanings_at("0"), "contracted, bond");
    assert_eq!(meanings_at("0.5"), "contracted, bond, expands");
    assert_eq!(meanings_at("1.5"), "contracted, expanded, its head, bond, contracts");
}

#[test]
fn a_report_without_colour_explains_every_letter_of_its_drawing() {
    let failing =
        fixtures().into_iter().filter(|name| name.starts_with("faults/") || name == "needle");
    for fixture in failing {
        let report = amoebug(&format!("run fixtures/{fixture}.yaml --ascii")).exits(1);
        let [_, drawing, key, ..] = report.split("\n\n").collect::<Vec<_>>()[..] else {
            panic!("{report}")
        };
        for letter in drawing.chars().filter(char::is_ascii_alphabetic) {
            assert!(
                key.split_whitespace().any(|word| word == letter.to_string()),
                "{letter} in:\n{report}"
            );
        }
    }
}

/// The words of the side panes, in one line.
fn words(arguments: &str) -> String {
    let screen = amoebug(&format!("render {arguments} --size 160x60 --ascii")).exits(0);
    let side = screen.lines().filter_map(|line| line.get(109..159));
    Vec::from_iter(side.flat_map(str::split_whitespace)).join(" ")
}

#[test]
fn the_words_fit_the_algorithm_around_a_span_and_say_why_it_is_there() {
    let comb = |algorithm: &str| {
        words(&format!("--example universal-fast -a {algorithm} -x 'until comb'"))
    };
    assert_contains(&comb("universal"), &["row by row from the top"]);
    assert_contains(&comb("universal-fast"), &["comb: our variant", "floor"]);
    assert!(!comb("universal-fast").contains("from the top"));
    let shear = words("--example spiral2line -x 'until align-z' -x next");
    assert_contains(&shear, &["> shear", "align-z: Section 6.2", "Why: With every arm a column"]);
}

#[test]
fn visit_reaches_every_place_once_where_spans_inside_each_other_both_act() {
    for (selection, way) in
        [("select none", "visit"), ("select none", "visit -1"), ("select 3", "visit")]
    {
        let mut debugger = Debugger::new(run_fixture("algorithms/fold-maze"));
        debugger.execute(selection).unwrap();
        let mut places: Vec<String> =
            (0..6).map(|_| debugger.execute(way).unwrap()[..12].into()).collect();
        places.sort();
        assert_eq!(places, [1, 2, 3, 4, 5, 6].map(|k| format!("place {k} of 6")), "{way}");
    }
}

#[test]
fn a_report_marks_only_the_rows_that_differ_and_shows_a_mangled_frame_as_it_is_stored() {
    let scratch = Scratch::new();
    let write = |dir: &str| {
        let steps = format!("steps: [{{expand: [{{id: 0, dir: {dir}}}]}}]");
        scratch.write("a.yaml", format!("start: [[0, 2], [0, 1], [0, 0], [1, 0]]\n{steps}"));
    };
    let marked_rows = || {
        let report = scratch.run("snap a.yaml").exits(1);
        Vec::from_iter(report.lines().filter(|line| line.starts_with('*')).map(String::from))
    };
    write("E");
    scratch.run("snap a.yaml --update").exits(0);
    write("NW");
    assert_eq!(marked_rows().len(), 3);

    write("E");
    let stored = std::fs::read_to_string(scratch.path("snapshots/a.yaml.frames")).unwrap();
    scratch.write("snapshots/a.yaml.frames", stored.replacen("---", "   ", 1));
    assert!(marked_rows()[0].starts_with("* o   o"), "{:?}", marked_rows());
}

#[test]
fn a_visit_is_seen_while_an_amoebot_is_held_and_a_zoom_outlasts_two_swaps() {
    let mut debugger = Debugger::new(generated(Kind::Tree, 300, Algorithm::Universal));
    for command in ["goto 80.5", "hold 0"] {
        debugger.execute(command).unwrap();
    }
    for _ in 0..4 {
        debugger.execute("visit").unwrap();
        assert_contains(&debugger.execute("legend").unwrap(), &["expands"]);
    }
    for zoom in ["zoom close", "zoom compact"] {
        debugger.execute(zoom).unwrap();
        let before = picture(&mut debugger);
        assert_contains(&before, &[" map"]);
        debugger.execute("swap").unwrap();
        assert_ne!(picture(&mut debugger), before);
        debugger.execute("swap").unwrap();
        assert_eq!(picture(&mut debugger), before);
    }
}
