//! How far `amoebug solve` reaches, and the fewest rounds to a line beside those of `auto`.
//!
//! `cargo bench --bench solve` prints the tables of `docs/solve.md`. `-- lines` prints only the last.

#![allow(clippy::print_stdout)]

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use amoebug::{Kind, Node, Scenario, Structure};
use serde_json::{Value, json};

const SECONDS: &str = "30";

/// The answer, and the seconds that it took.
fn solve(folder: &Path, problem: &Value, flags: &str) -> (Value, f64) {
    std::fs::write(folder.join("problem.json"), problem.to_string()).unwrap();
    let began = Instant::now();
    let output = Command::new(env!("CARGO_BIN_EXE_amoebug"))
        .args(["solve", "problem.json", "--json", "--timeout", SECONDS])
        .args(flags.split_whitespace())
        .current_dir(folder)
        .output();
    (serde_json::from_slice(&output.unwrap().stdout).unwrap(), began.elapsed().as_secs_f64())
}

fn list(nodes: &[Node]) -> Value {
    nodes.iter().map(|node| json!([node.x, node.y])).collect()
}

/// A connected part of a region that grows from its first node.
fn part(region: &[Node], size: usize, seed: &mut u64) -> Vec<Node> {
    let mut part = vec![region[0]];
    while part.len() < size {
        *seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        let node = region[(*seed >> 33) as usize % region.len()];
        if !part.contains(&node) && node.neighbours().iter().any(|other| part.contains(other)) {
            part.push(node);
        }
    }
    part
}

fn regions(folder: &Path) {
    println!(
        "| amoebots | problems | settled | within 1 s | the slowest |\n| ---: | ---: | ---: | ---: | ---: |"
    );
    for size in [6, 8, 10] {
        let outcome = |mut seed: u64| {
            let kind = [Kind::Hexagon, Kind::Blob][seed as usize % 2];
            let mut region: Vec<Node> =
                kind.generate(19, seed).unwrap().bodies().map(|b| b.tail()).collect();
            region.swap(0, seed as usize % 19);
            std::fs::write(folder.join("region.json"), json!({"start": list(&region)}).to_string())
                .unwrap();
            let [start, target] = [(); 2].map(|()| list(&part(&region, size, &mut seed)));
            let flags = "--pin 0 --within region.json --max-rounds 4";
            let (answer, seconds) =
                solve(folder, &json!({"start": start, "target": target}), flags);
            (answer["optimal"] == true || answer["at_least"] == 5).then_some(seconds)
        };
        let settled: Vec<f64> = (0..30).filter_map(outcome).collect();
        let quick = settled.iter().filter(|&&seconds| seconds < 1.0).count();
        let slowest = settled.iter().copied().fold(0.0, f64::max);
        println!("| {size} | 30 | {} | {quick} | {slowest:.1} s |", settled.len());
    }
}

fn triangles(folder: &Path) {
    println!("\n| side | rounds | at least | time |\n| ---: | ---: | ---: | ---: |");
    for side in 3..=8 {
        let leg = || (0..=side).map(|y| Node::new(0, y));
        let start: Vec<Node> = leg().chain((1..=side).map(|x| Node::new(x, side - x))).collect();
        let target: Vec<Node> = leg().chain((1..=side).map(|x| Node::new(x, 0))).collect();
        let flags = format!("--pin 0 --pin {} --within hull", 2 * side);
        let (answer, seconds) =
            solve(folder, &json!({"start": list(&start), "target": list(&target)}), &flags);
        println!("| {side} | {} | {} | {seconds:.1} s |", answer["rounds"], answer["at_least"]);
    }
}

fn normalised(nodes: impl Iterator<Item = Node>) -> Vec<Node> {
    let nodes: BTreeSet<Node> = nodes.collect();
    let shift = Node::new(0, 0) - *nodes.first().unwrap();
    nodes.into_iter().map(|node| node + shift).collect()
}

/// The least of a structure's 12 orientations, which all need the same rounds.
fn canonical(nodes: &[Node]) -> Vec<Node> {
    let turned =
        |nodes: &Vec<Node>| Some(normalised(nodes.iter().map(|n| Node::new(-n.y, n.x + n.y))));
    let mirrored = normalised(nodes.iter().map(|node| Node::new(node.y, node.x)));
    let turns = |nodes| std::iter::successors(Some(nodes), turned).take(6);
    turns(nodes.to_vec()).chain(turns(mirrored)).min().unwrap()
}

fn lines(folder: &Path) {
    println!(
        "\n| amoebots | structures | the fewest rounds | `auto` |\n| ---: | ---: | --- | --- |"
    );
    let (mut all, mut known) = (BTreeSet::from([vec![Node::new(0, 0)]]), BTreeMap::new());
    for size in 2..=5 {
        let grown = |nodes: &Vec<Node>| {
            let free = nodes
                .iter()
                .flat_map(|node| node.neighbours())
                .filter(|node| !nodes.contains(node));
            free.map(|node| normalised(nodes.iter().copied().chain([node]))).collect::<Vec<_>>()
        };
        all = all.iter().flat_map(grown).collect();
        let mut tallies = [BTreeMap::<String, usize>::new(), BTreeMap::new()];
        for nodes in &all {
            let fewest = known.entry(canonical(nodes)).or_insert_with(|| {
                match solve(folder, &json!({"start": list(nodes)}), "").0 {
                    answer if answer["optimal"] == true => answer["rounds"].to_string(),
                    answer => format!("{} to {}", answer["at_least"], answer["rounds"]),
                }
            });
            let auto = Scenario::new(Structure::new(nodes.iter().copied()).unwrap()).run().unwrap();
            for (tally, rounds) in
                tallies.iter_mut().zip([fewest.clone(), auto.rounds().to_string()])
            {
                *tally.entry(rounds).or_default() += 1;
            }
        }
        let [fewest, auto] = tallies.map(|tally| {
            tally
                .iter()
                .map(|(rounds, times)| format!("{rounds} ({times})"))
                .collect::<Vec<_>>()
                .join(", ")
        });
        println!("| {size} | {} | {fewest} | {auto} |", all.len());
    }
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    if !std::env::args().any(|word| word == "lines") {
        regions(folder.path());
        triangles(folder.path());
    }
    lines(folder.path());
}
