//! What is being done, where, and how far it has got.

use amoebug::{Debugger, Scenario};

use crate::support::assert_contains;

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
