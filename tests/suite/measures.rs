//! The measures, against a plain count.

use std::collections::BTreeSet;

use amoebug::{Node, Run, Scenario, Structure};

use crate::support::{Scratch, nodes, states};

fn plain_gaps(occupied: &BTreeSet<Node>) -> usize {
    let has_one_above = |node: &Node| occupied.iter().any(|up| up.x == node.x && up.y > node.y);
    let is_under_a_free_node = |node: &Node| !occupied.contains(&Node::new(node.x, node.y + 1));
    occupied.iter().filter(|node| is_under_a_free_node(node) && has_one_above(node)).count()
}

/// Floods the free nodes of a box around the structure. One of the sets is the outside.
fn plain_holes(occupied: &BTreeSet<Node>) -> usize {
    let around = |of: fn(&Node) -> i32| {
        occupied.iter().map(of).min().unwrap() - 1..=occupied.iter().map(of).max().unwrap() + 1
    };
    let mut free = BTreeSet::new();
    for x in around(|node| node.x) {
        free.extend(around(|node| node.y).map(|y| Node::new(x, y)));
    }
    free.retain(|node| !occupied.contains(node));
    let mut sets = 0;
    while let Some(first) = free.pop_first() {
        sets += 1;
        let mut reached = vec![first];
        while let Some(node) = reached.pop() {
            reached.extend(node.neighbours().into_iter().filter(|next| free.remove(next)));
        }
    }
    sets - 1
}

/// Whoever makes a move is expanded after it if it was contracted before, and the other way round.
fn plain_movers(before: &Structure, after: &Structure) -> usize {
    let bodies = before.bodies().zip(after.bodies());
    bodies.filter(|(old, new)| old.head().is_some() != new.head().is_some()).count()
}

fn plain_table(run: &Run) -> String {
    let (states, mut table) =
        (states(run), String::from("round,rows,columns,gaps,holes,expanded,movers\n"));
    for (round, state) in states.iter().enumerate() {
        let occupied = BTreeSet::from_iter(nodes(state));
        let rows = BTreeSet::from_iter(occupied.iter().map(|node| node.y)).len();
        let columns = BTreeSet::from_iter(occupied.iter().map(|node| node.x)).len();
        let (gaps, holes) = (plain_gaps(&occupied), plain_holes(&occupied));
        let expanded = occupied.len() - state.size();
        let movers = plain_movers(&states[round.saturating_sub(1)], state);
        table += &format!("{round},{rows},{columns},{gaps},{holes},{expanded},{movers}\n");
    }
    table
}

#[test]
fn the_measures_of_seeded_runs_are_those_of_a_plain_count() {
    let scratch = Scratch::new();
    let kinds = ["sponge", "maze", "ring", "tree", "walk", "blob"];
    for (seed, kind) in kinds.into_iter().enumerate() {
        for algorithm in ["universal", "fold", "auto"] {
            let start = scratch.run(&format!("gen {kind} -n 90 --seed {seed}")).exits(0);
            let path = scratch.write("a.yaml", format!("{start}algorithm: {algorithm}\n"));
            let table = plain_table(&Scenario::load(path).unwrap().run().unwrap());
            scratch.run("run a.yaml --measures a.csv").exits(0);
            assert_eq!(scratch.read("a.csv"), table, "{kind}, {algorithm}");
        }
    }
}

#[test]
fn the_measures_end_before_a_fault_and_replace_no_file_of_the_run() {
    let scratch = Scratch::new();
    let text = "start: [[0, 0], [1, 0]]\nsteps: [{expand: [{id: 1, dir: NE}]}, {contract: [0]}]\n";
    scratch.write("a.yaml", text);
    scratch.run("run a.yaml --measures a.csv").exits(1);
    assert!(scratch.read("a.csv").ends_with("movers\n0,1,2,0,0,0,0\n1,2,2,0,0,1,1\n"));
    scratch.run("run a.yaml --measures ./a.yaml").is_refused(&["is made from"]);
    scratch.run("run a.yaml --save b.yaml --measures ./b.yaml").is_refused(&["saved plan"]);
    assert_eq!(scratch.read("a.yaml"), text);
}
