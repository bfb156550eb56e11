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
