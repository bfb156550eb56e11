//! The measures, against a plain count.

use std::collections::BTreeSet;

use amoebug::{Algorithm, Debugger, Kind, Node, Run, Scenario, Structure};

use crate::support::{Scratch, amoebug, assert_contains, nodes, plan, states};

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

#[test]
fn the_debugger_prints_and_watches_the_same_numbers() {
    let run = plan(&Kind::Sponge.generate(120, 3).unwrap(), Algorithm::Universal);
    let table = plain_table(&run);
    let rows: Vec<Vec<&str>> = table.lines().map(|line| line.split(',').collect()).collect();
    let (names, rows) = rows.split_first().unwrap();
    for (column, name) in names.iter().enumerate().skip(1) {
        let mut debugger = Debugger::new(run.clone());
        debugger.execute(&format!("watch {name}")).unwrap();
        for pair in rows.windows(2).filter(|pair| pair[0][column] != pair[1][column]) {
            let (at, old, new) = (pair[1][0], pair[0][column], pair[1][column]);
            let stop = debugger.execute("continue").unwrap();
            assert!(
                stop.starts_with(&format!("watchpoint 1 at {at}: {name} = {new}, was {old}\n")),
                "{stop}"
            );
            assert_eq!(
                debugger.execute(&format!("print {name}")).unwrap(),
                format!("{name} = {new}\n")
            );
        }
        assert!(!debugger.execute("continue").unwrap().contains("watchpoint"));
    }
}

/// The line over the timeline, at some position.
fn chart(arguments: &str) -> String {
    let frame = amoebug(&format!("render {arguments} --unicode --size 100x30")).exits(0);
    let bar = frame
        .lines()
        .position(|line| line.contains(" 0 ") && line.contains(['━', '─']) && !line.contains('│'));
    frame.lines().nth(bar.unwrap() - 1).unwrap().into()
}

#[test]
fn each_algorithm_charts_a_measure_that_ends_below_its_start() {
    let examples = [
        "algorithms/arbitrary2bounded",
        "algorithms/bounded2monotone",
        "algorithms/fold",
        "algorithms/fold-maze",
        "algorithms/histogram2line",
        "algorithms/monotone2line",
        "algorithms/monotone2line-fast",
        "algorithms/settle",
        "algorithms/spiral2line",
        "algorithms/spiral2monotone",
        "algorithms/starconvex2line",
        "algorithms/starconvex2monotone",
        "algorithms/universal-fast",
        "algorithms/unroll",
        "universal",
    ];
    for example in examples {
        let [first, last] =
            ["0", "end"].map(|at| chart(&format!("fixtures/{example}.yaml --at {at}")));
        let number = |line: &str| line.split_whitespace().nth(1).unwrap().parse::<u32>().unwrap();
        assert!(number(&last) < number(&first), "{example}:\n{first}\n{last}");
    }
}

#[test]
fn a_chart_can_be_chosen_and_taken_away_and_a_saved_plan_has_one_too() {
    assert!(chart("fixtures/universal.yaml -x 'chart movers'").starts_with(" movers 0 "));
    assert!(chart("fixtures/universal.yaml -x 'chart none'").starts_with('└'));
    let scratch = Scratch::new();
    scratch.run("run --example settle --save a.yaml").exits(0);
    assert_contains(&chart(scratch.path("a.yaml").to_str().unwrap()), &["expanded", "█", "▁"]);
}

#[test]
fn a_drawing_in_pieces_has_no_measures_until_it_is_joined() {
    let commands =
        "watch if holes > 0; chart gaps; display rows; add 0,2; frame; display; add 0,1; display";
    let printed = Scratch::new().edit("", commands).exits(0);
    assert_contains(
        &printed,
        &["1: the measures are unknown, since the start is in 2 pieces", "1: rows = 3"],
    );
}
