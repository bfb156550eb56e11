//! A search for structures that take long to squeeze, by mutating small ones:
//! `cargo test --release --lib attack -- --ignored --nocapture`.
//!
//! It attacks one halving in fixed axes, so that choosing others is no way out.
#![allow(clippy::print_stdout)]

use std::collections::BTreeSet;

use super::halving::{FirstBand, Halving};
use super::rows::Rows;
use crate::grid::{Dir, Node};
use crate::model::Structure;
use crate::shapes::{Kind, Rng};

type Shape = BTreeSet<Node>;

const MUTATIONS: usize = 100_000;

/// The rounds of a halving, and a score that also rewards those who stay loose for long.
fn judge(shape: &Shape) -> (usize, f64) {
    let rows = Rows::of(&Structure::new(shape.iter().copied()).unwrap());
    let is_even = shape.iter().map(|node| node.y).min().unwrap() % 2 == 0;
    let first_band = if is_even { FirstBand::TwoRows } else { FirstBand::OneRow };
    let halving = Halving::plan(&rows, first_band, usize::MAX).unwrap();
    let (mut loose, mut score) = (halving.roles.loose.len(), 0.0);
    for (round, number) in halving.rounds[1..].iter().zip(2..) {
        score += 1.0 + 0.15 * f64::from(number).sqrt() * (loose as f64).ln_1p();
        loose = loose.saturating_sub(round.contract.len());
    }
    (halving.rounds.len(), score)
}

fn any_node(shape: &Shape, rng: &mut Rng) -> Node {
    *shape.iter().nth(rng.below(shape.len())).unwrap()
}

fn mutate(shape: &mut Shape, rng: &mut Rng) {
    let at = any_node(shape, rng);
    match rng.below(10) {
        0..3 if shape.len() > 1 => drop(shape.remove(&at)),
        0..7 => shape.extend(at.walk([(rng.between(1, 3), rng.pick(&Dir::ALL))])),
        // Repeat some columns, or take one out.
        7 | 8 => {
            let width = rng.pick(&[-1, -1, -1, 1, 1, 2, 4, 8]);
            let staying = shape.iter().copied().filter(|node| node.x < at.x + width.max(0));
            let moving = shape.iter().filter(|node| node.x >= at.x);
            *shape = staying.chain(moving.map(|&node| node + Dir::E * width)).collect();
        }
        // Copy a patch, by whole bands.
        _ => {
            let (reach, way) = (
                rng.between(1, 7),
                Dir::E * rng.between(-6, 6) + Dir::NE * (2 * rng.between(-2, 2)),
            );
            let patch = shape.iter().filter(|&&node| (node - at).length() <= reach as u32);
            let copy: Vec<Node> = patch.map(|&node| node + way).collect();
            shape.extend(copy);
        }
    }
}

/// The connected piece that holds a node.
fn piece_at(mut shape: Shape, node: Node) -> Shape {
    let (mut piece, mut waiting) = (Shape::new(), vec![node]);
    while let Some(node) = waiting.pop() {
        if shape.remove(&node) {
            piece.insert(node);
            waiting.extend(node.neighbours());
        }
    }
    piece
}

/// Simulated annealing. Returns the most rounds that it has met, and the structure that takes them.
fn search(kind: Kind, most_amoebots: usize, rng: &mut Rng) -> (usize, Shape) {
    let mut current: Shape =
        kind.generate(most_amoebots / 2, rng.next()).unwrap().tails().collect();
    let (rounds, mut score) = judge(&current);
    let mut worst = (rounds, current.clone());
    for left in (0..MUTATIONS).rev() {
        let mut shape = current.clone();
        for _ in 0..rng.between(1, 3) {
            mutate(&mut shape, rng);
        }
        let node = any_node(&shape, rng);
        let shape = piece_at(shape, node);
        if shape.len() > most_amoebots {
            continue;
        }
        let (rounds, new_score) = judge(&shape);
        if rounds > worst.0 {
            worst = (rounds, shape.clone());
        }
        let luck = -(f64::from(rng.between(1, 1000)) / 1000.0).ln();
        if new_score >= score - 0.05 * luck * left as f64 / MUTATIONS as f64 {
            (current, score) = (shape, new_score);
        }
    }
    worst
}

#[test]
#[ignore = "it takes minutes"]
fn no_mutation_makes_a_halving_slow() {
    let rng = &mut Rng::new(0);
    for most_amoebots in [125, 250, 500, 1000] {
        for kind in [Kind::Tree, Kind::Maze, Kind::Teeth] {
            let (rounds, shape) = search(kind, most_amoebots, rng);
            println!("from a {kind:?}, up to {most_amoebots} amoebots: {rounds} rounds");
            let nodes: Vec<[i32; 2]> = shape.iter().map(|node| [node.x, node.y]).collect();
            assert!(rounds <= 12, "start: {nodes:?}");
        }
    }
}
