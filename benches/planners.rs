//! The Python module beside the one of version 1: `cargo bench --bench planners`.
//!
//! Python looks beside a script first, so the example in `tests/version1/module/` gets the old
//! module, and a copy of it elsewhere gets today's.
#![allow(clippy::print_stdout)]

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use amoebug::{Builder, Kind};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Names another build of `amoebug`, which then runs the old module in the place of this one.
const OTHER_BUILD: &str = "AMOEBUG_BENCH_OTHER";

/// The interpreter itself: a version manager's `python3` would add to the old module's time.
fn python() -> String {
    let output = Command::new("python3").args(["-c", "import sys; print(sys.executable)"]).output();
    String::from_utf8(output.unwrap().stdout).unwrap().trim().to_owned()
}

fn seconds(program: &str, arguments: &str, planner: &str, folder: &Path) -> f64 {
    let mut command = Command::new(program);
    command.args(arguments.split(' ')).args(["--timeout", "600", "--planner", planner]);
    let start = Instant::now();
    let output = command.current_dir(folder).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    start.elapsed().as_secs_f64()
}

fn write_sponge(path: &Path, size: usize, seed: u64) {
    Builder::new(Kind::Sponge.generate(size, seed).unwrap()).finish(None).save(path).unwrap();
}

fn main() {
    let (folder, python) = (tempfile::tempdir().unwrap(), python());
    let folder = folder.path();
    write_sponge(&folder.join("large.json"), 5000, 0);
    std::fs::create_dir(folder.join("small")).unwrap();
    for seed in 0..200 {
        write_sponge(&folder.join(format!("small/{seed}.json")), 10, seed);
    }
    // The old module runs from a copy too, so that Python can keep it compiled.
    std::fs::create_dir(folder.join("old")).unwrap();
    for (from, to) in [
        ("tests/version1/module/amoebug.py", "old/amoebug.py"),
        ("tests/version1/module/comb.py", "old/comb.py"),
        ("tests/version1/module/comb.py", "comb.py"),
        ("fixtures/planners/comb.py", "with_variables.py"),
    ] {
        std::fs::copy(Path::new(ROOT).join(from), folder.join(to)).unwrap();
    }
    let ours = env!("CARGO_BIN_EXE_amoebug");
    let other = std::env::var(OTHER_BUILD).unwrap_or(ours.into());
    let entrants = [(&other[..], "old/comb.py"), (ours, "comb.py"), (ours, "with_variables.py")];
    seconds(ours, "snap small --update", &format!("{python} comb.py"), folder);

    println!("The example planner: the medians of three turns, and how many times faster");
    println!("{:<30} {:>9} {:>16} {:>16}", "", "old", "today", "with variables");
    for arguments in ["run large.json", "stress --kind all --max-n 6", "snap small"] {
        let mut times = [const { Vec::new() }; 3];
        for _ in 0..3 {
            for ((program, script), times) in entrants.iter().zip(&mut times) {
                times.push(seconds(program, arguments, &format!("{python} {script}"), folder));
            }
        }
        let [old, new, full] = times.map(|mut times| {
            times.sort_by(f64::total_cmp);
            times[1]
        });
        let [first, second] = [new, full].map(|time| format!("{time:.2} s {:>5.1}", old / time));
        println!("{arguments:<30} {old:>7.2} s {first:>16} {second:>16}");
    }
}
