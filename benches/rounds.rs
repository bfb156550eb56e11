//! The rounds of `universal-fast` against those of `universal`: `cargo bench --bench rounds`.
#![allow(clippy::print_stdout)]

use amoebug::{Algorithm, Kind, Scenario};

const SIZE: usize = 10_000;
const SEEDS: u64 = 5;

fn main() {
    use Kind::*;
    println!("n = {SIZE}, means over {SEEDS} seeds");
    println!("{:<8} {:>9} {:>6} {:>6} {:>15}", "", "universal", "fast", "ratio", "most / sqrt(n)");
    let ratios = [Blob, Tree, Maze, Sponge, Walk, Ring, Ladder].map(|kind| {
        let [paper, fast] = [Algorithm::Universal, Algorithm::UniversalFast].map(|algorithm| {
            let rounds = |seed| {
                let run = Scenario::new(kind.generate(SIZE, seed).unwrap())
                    .with_algorithm(algorithm)
                    .run()
                    .unwrap();
                assert!(run.is_ok() && run.end().is_line(), "{run}");
                run.rounds() as f64
            };
            (0..SEEDS).map(rounds).collect::<Vec<f64>>()
        });
        let most = fast.iter().copied().fold(0.0, f64::max) / (SIZE as f64).sqrt();
        let [paper, fast] = [paper, fast].map(|rounds| rounds.iter().sum::<f64>() / SEEDS as f64);
        println!(
            "{:<8} {paper:>9.0} {fast:>6.0} {:>6.3} {most:>15.2}",
            format!("{kind:?}"),
            fast / paper
        );
        fast / paper
    });
    println!(
        "geometric mean of the ratios: {:.3}",
        ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64)
    );
}
