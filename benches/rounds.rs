//! The rounds of `universal-fast` against those of `universal`, and those of `fold`:
//! `cargo bench --bench rounds`.
#![allow(clippy::print_stdout)]

use amoebug::{Algorithm, Kind, Scenario};

const SIZE: usize = 10_000;
const SEEDS: u64 = 5;

/// For each of the seeds.
fn rounds(kind: Kind, size: usize, algorithm: Algorithm) -> Vec<f64> {
    let of_seed = |seed| {
        let scenario = Scenario::new(kind.generate(size, seed).unwrap());
        let run = scenario.with_algorithm(algorithm).run().unwrap();
        assert!(run.is_ok() && run.end().is_line(), "{run}");
        run.rounds() as f64
    };
    (0..SEEDS).map(of_seed).collect()
}

fn universal_fast() {
    use Kind::*;
    println!("n = {SIZE}, means over {SEEDS} seeds");
    println!("{:<8} {:>9} {:>6} {:>6} {:>15}", "", "universal", "fast", "ratio", "most / sqrt(n)");
    let ratios = [Blob, Tree, Maze, Sponge, Walk, Ring, Ladder].map(|kind| {
        let [paper, fast] = [Algorithm::Universal, Algorithm::UniversalFast]
            .map(|algorithm| rounds(kind, SIZE, algorithm));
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

fn fold() {
    use Kind::*;
    let sizes = [1000, 10_000, 100_000, 1_000_000];
    println!("\nfold: the most over {SEEDS} seeds, at n = {sizes:?}");
    for kind in [Blob, Tree, Maze, Sponge, Walk, Path, Spiral, Ring, Ladder, Teeth] {
        let most =
            sizes.map(|size| rounds(kind, size, Algorithm::Fold).into_iter().fold(0.0, f64::max));
        println!("{:<8} {most:>4.0?}", format!("{kind:?}"));
    }
}

fn main() {
    universal_fast();
    fold();
}
