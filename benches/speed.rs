//! Speed and memory: `cargo bench --bench speed`, or with `-- engine`, `run`, `fold`, `debugger`,
//! `edits`, `measures`, `swept` or `small`.
//!
//! Times are also given in yardsticks, which carry over between machines better than nanoseconds.
//! One yardstick is the time for each node of a breadth-first search over the same structure in a
//! standard `HashMap<(i32, i32), u32>`, with six look-ups a node.
#![allow(clippy::print_stdout)]

use std::collections::{HashMap, VecDeque};
use std::hint::black_box;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Instant;

use amoebug::{Algorithm, Builder, Debugger, Dir, Id, Kind, Node, Round, Scenario, Structure};

/// Makes this program run `amoebug` itself, so that it can report its peak memory afterwards.
const AS_AMOEBUG: &str = "AMOEBUG_BENCH_CHILD";

fn seconds<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let result = black_box(work());
    (start.elapsed().as_secs_f64(), result)
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Seconds for some work, for a yardstick, and their ratio.
struct Timing {
    work: f64,
    yardstick: f64,
    ratio: f64,
}

/// The medians of some runs. A yardstick is taken around each, since a machine's speed drifts.
fn measure(structure: &Structure, runs: usize, mut work: impl FnMut() -> f64) -> Timing {
    let nodes: Vec<(i32, i32)> =
        structure.bodies().map(|body| (body.tail().x, body.tail().y)).collect();
    let ids: HashMap<(i32, i32), u32> = nodes.iter().copied().zip(0..).collect();
    let search = || {
        let (mut seen, mut queue) = (vec![false; nodes.len()], VecDeque::from([0]));
        seen[0] = true;
        while let Some(id) = queue.pop_front() {
            let (x, y) = nodes[id as usize];
            for (dx, dy) in [(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)] {
                let next = ids.get(&(x + dx, y + dy));
                queue.extend(
                    next.filter(|&&next| !std::mem::replace(&mut seen[next as usize], true)),
                );
            }
        }
        seen
    };
    // The first search warms the cache, which makes the yardstick short and the test strict.
    let yardstick = || [seconds(search).0, seconds(search).0][1] / nodes.len() as f64;
    let samples: Vec<[f64; 3]> = (0..runs).map(|_| [yardstick(), work(), yardstick()]).collect();
    let of = |value: fn(&[f64; 3]) -> f64| median(samples.iter().map(value).collect());
    Timing {
        work: of(|s| s[1]),
        yardstick: of(|s| (s[0] + s[2]) / 2.0),
        ratio: of(|s| 2.0 * s[1] / (s[0] + s[2])),
    }
}

fn heading(title: &str) {
    println!(
        "\n{title}\n{:<28} {:>9} {:>7} {:>9} {:>7} {:>10}",
        "", "n", "rounds", "yardstick", "ns", "yardsticks"
    );
}

fn report(name: &str, n: usize, rounds: usize, timing: &Timing, remark: &str) {
    let steps = (n * rounds) as f64;
    let (yardstick, each, ratio) =
        (timing.yardstick * 1e9, timing.work / steps * 1e9, timing.ratio / steps);
    println!(
        "{name:<28} {n:>9} {rounds:>7} {yardstick:>6.0} ns {each:>7.1} {ratio:>10.3} {:>7.2} s  {remark}",
        timing.work
    );
}

/// A parallelogram, and two rounds in which all its amoebots expand east and contract again.
/// The rounds name their bonds by ids, as a user's would.
fn breathing(width: u32, height: u32) -> (Structure, [Round; 2]) {
    let nodes = (0..width * height).map(|id| Node::new((id % width) as i32, (id / width) as i32));
    let (mut expand, mut contract) = (Round::new(), Round::new());
    for id in 0..width * height {
        (expand, contract) = (expand.expand(id, Dir::E), contract.contract(id));
        // Each row is bonded to the one above by upright bonds, at the tails.
        if id + width < width * height {
            contract = contract.release(Id(id).head(), Id(id + width).tail());
            if id % width > 0 {
                expand = expand.release(id, id + width - 1);
                contract = contract.release(Id(id).tail(), Id(id + width - 1).head());
            }
        }
    }
    (Structure::new(nodes).unwrap(), [expand, contract])
}

fn engine() {
    heading("The engine, with every amoebot moving in every round; for each amoebot and round");
    for (name, n) in ["line", "block"]
        .into_iter()
        .flat_map(|name| [10_000u32, 100_000, 1_000_000].map(|n| (name, n)))
    {
        let height = if name == "line" { 1 } else { n.isqrt() };
        let (start, pair) = breathing(n / height, height);
        let rounds = 20;
        let timing = measure(&start, (1_000_000 / n as usize).clamp(3, 25), || {
            let mut plan = Builder::new(start.clone());
            let mut total = 0.0;
            for number in 0..rounds {
                let round = pair[number % 2].clone();
                total += seconds(|| plan.round(round).unwrap()).0;
            }
            total
        });
        report(name, start.size(), rounds, &timing, "");
    }
}

/// The whole command, from reading the file to the verdict.
fn run_command(folder: &Path, kind: Kind, n: usize, algorithm: Algorithm) {
    let (start, file) = (kind.generate(n, 0).unwrap(), folder.join("start.yaml"));
    Builder::new(start.clone()).finish(None).save(&file).unwrap();
    let mut output = None;
    let timing = measure(&start, if n < 1_000_000 { 5 } else { 3 }, || {
        let mut command = Command::new(std::env::current_exe().unwrap());
        command.env(AS_AMOEBUG, "1").args(["run", "--json", "-a", algorithm.name()]).arg(&file);
        seconds(|| output = command.output().ok()).0
    });
    let output = String::from_utf8(output.unwrap().stdout).unwrap();
    let (verdict, memory) = output.split_once('\n').unwrap();
    let verdict: serde_json::Value = serde_json::from_str(verdict).unwrap();
    assert_eq!(verdict["ok"], true);
    let rounds = verdict["rounds"].as_u64().unwrap() as usize;
    report(&format!("{algorithm}, {kind:?}"), n, rounds, &timing, memory.trim());
}

fn peak_memory() -> String {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kilobytes = status.lines().find_map(|line| {
        line.strip_prefix("VmHWM:")?.trim_end_matches("kB").trim().parse::<u64>().ok()
    });
    kilobytes
        .map_or("memory unknown".into(), |kilobytes| format!("{} MB", kilobytes * 1024 / 1_000_000))
}

fn run() {
    use Kind::*;
    heading("`amoebug run`, with reading and planning; for each amoebot and round");
    let folder = tempfile::tempdir().unwrap();
    for (kind, n) in [Blob, Tree, Maze, Sponge, Walk, Ring, Ladder]
        .into_iter()
        .flat_map(|kind| [(kind, 10_000), (kind, 100_000)])
    {
        run_command(folder.path(), kind, n, Algorithm::UniversalFast);
    }
    for n in [10_000, 100_000, 1_000_000] {
        run_command(folder.path(), Monotone, n, Algorithm::Monotone2Line);
        run_command(folder.path(), Monotone, n, Algorithm::Monotone2LineFast);
    }
}

fn fold() {
    use Kind::*;
    println!("\n`amoebug run` on a million: `fold` and `auto` against `universal-fast`");
    println!(
        "{:<10} {:>14} {:>9} {:>7} {:>7} {:>9}",
        "", "universal-fast", "fold", "ratio", "MB", "auto"
    );
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("start.yaml");
    for kind in [Blob, Tree, Maze, Spiral, Teeth, Ring] {
        Builder::new(kind.generate(1_000_000, 0).unwrap()).finish(None).save(&file).unwrap();
        let [[fast, _], [fold, memory], [auto, _]] =
            ["universal-fast", "fold", "auto"].map(|name| process(&["run", "-a", name], &file));
        let name = format!("{kind:?}");
        println!(
            "{name:<10} {fast:>12.1} s {fold:>7.1} s {:>7.2} {memory:>7} {auto:>7.1} s",
            fold / fast
        );
    }
}

/// Names another build of `amoebug`, which `debugger` then measures beside this one.
const OTHER_BUILD: &str = "AMOEBUG_BENCH_OTHER";

/// A debugger in a process of its own, as a script drives it.
struct Batch {
    child: Child,
    output: BufReader<ChildStdout>,
}

impl Batch {
    fn open(program: &Path, start: &Path, algorithm: Algorithm) -> Batch {
        let mut command = Command::new(program);
        command.arg(start).args([
            "-a",
            &algorithm.to_string(),
            "--batch",
            "--unicode",
            "-x",
            "source -",
        ]);
        let mut child = command
            .env(AS_AMOEBUG, "1")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let output = BufReader::new(child.stdout.take().unwrap());
        Batch { child, output }
    }

    /// The milliseconds until the frame after a command has arrived. None if the debugger has ended.
    fn time(&mut self, command: &str) -> Option<f64> {
        let (time, answered) = seconds(|| {
            writeln!(self.child.stdin.as_ref()?, "{command}\nframe").ok()?;
            let mut answer = String::new();
            while !answer.ends_with("q quit\n") {
                if self.output.read_line(&mut answer).ok()? == 0 {
                    return None;
                }
            }
            Some(())
        });
        answered.map(|()| 1e3 * time)
    }
}

impl Drop for Batch {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

/// For each build, the slowest step, back and jump. The builds take turns, and each move counts
/// with the quickest of three passes, so that a hiccup of the machine decides nothing.
fn slowest_moves(builds: &mut [Batch], rounds: usize) -> Vec<[f64; 3]> {
    let mut moves = Vec::new();
    for stop in (1..=20).map(|k| rounds * (k * 7 % 20 + 1) / 20) {
        moves.push((2, format!("goto {stop}")));
        moves.extend(std::iter::repeat_n((1, "back".to_owned()), 20));
        moves.extend(std::iter::repeat_n((0, "step".to_owned()), 20));
    }
    let mut quickest = vec![vec![f64::INFINITY; moves.len()]; builds.len()];
    for _ in 0..3 {
        for (index, (_, command)) in moves.iter().enumerate() {
            for (build, times) in builds.iter_mut().zip(&mut quickest) {
                times[index] = times[index].min(build.time(command).unwrap());
            }
        }
    }
    let slowest_of = |times: &Vec<f64>| {
        let mut slowest = [0.0; 3];
        for (&(kind, _), &time) in moves.iter().zip(times) {
            slowest[kind] = time.max(slowest[kind]);
        }
        slowest
    };
    quickest.iter().map(slowest_of).collect()
}

fn debugger() {
    println!("\nThe debugger at 80x24, each command with its frame; the slowest, in ms");
    println!(
        "{:<24} {:>9} {:>7} {:>7} {:>7} {:>7}   the other build",
        "", "n", "rounds", "step", "back", "goto"
    );
    let mut programs = vec![std::env::current_exe().unwrap()];
    programs.extend(std::env::var_os(OTHER_BUILD).map(PathBuf::from));
    let (fast, paper) = (Algorithm::UniversalFast, Algorithm::Universal);
    for (kind, n, algorithm) in [
        (Kind::Blob, 1000, fast),
        (Kind::Blob, 100_000, fast),
        (Kind::Walk, 100_000, fast),
        (Kind::Walk, 100_000, paper),
        (Kind::Walk, 100_000, Algorithm::Fold),
    ] {
        let (start, folder) = (kind.generate(n, 0).unwrap(), tempfile::tempdir().unwrap());
        let path = folder.path().join("start.json");
        Builder::new(start.clone()).finish(None).save(&path).unwrap();
        let rounds = Scenario::new(start).with_algorithm(algorithm).run().unwrap().rounds();
        let mut builds = Vec::new();
        for program in &programs {
            let mut build = Batch::open(program, &path, algorithm);
            // A build that does not have the algorithm says so, and is left out.
            if build.time("print position").is_some() {
                builds.push(build);
            }
        }
        print!("{:<24} {n:>9} {rounds:>7}", format!("{algorithm}, {kind:?}"));
        for [step, back, goto] in slowest_moves(&mut builds, rounds) {
            print!(" {step:>7.1} {back:>7.1} {goto:>7.1}");
        }
        println!();
    }
}

/// Without a terminal the later rounds are checked before the frame, so this is an upper bound.
fn edits() {
    println!("\nEdits on 2,000 amoebots, with the whole check and a frame; the slowest, in ms");
    println!("{:<28} {:>7} {:>7} {:>7} {:>7}", "", "rounds", "edit", "undo", "redo");
    for algorithm in [Algorithm::UniversalFast, Algorithm::Universal] {
        let start = Kind::Walk.generate(2000, 0).unwrap();
        let run = Scenario::new(start).with_algorithm(algorithm).run().unwrap();
        let (rounds, mut debugger) = (run.rounds(), Debugger::new(run));
        let mut slowest = [0.0; 3];
        for round in (0..20).map(|k| k * rounds / 20) {
            debugger.execute(&format!("goto {round}")).unwrap();
            for (slowest, command) in slowest.iter_mut().zip(["release 1000", "undo", "redo"]) {
                let work = || [command, "frame"].map(|line| debugger.execute(line).unwrap());
                *slowest = f64::max(*slowest, 1e3 * seconds(work).0);
            }
            debugger.execute("undo").unwrap();
        }
        let ([edit, undo, redo], name) = (slowest, format!("{algorithm}, Walk"));
        println!("{name:<28} {rounds:>7} {edit:>7.1} {undo:>7.1} {redo:>7.1}");
    }
}

fn swept() {
    heading("Planning and checking with `--swept`; for each amoebot and round");
    let upright = |n: i32| Structure::new((0..n).map(|y| (0, y))).unwrap();
    let lines = [10_000, 100_000].map(|n| ("one shear", upright(n), Algorithm::Monotone2Line));
    let monotone = [10_000, 100_000].map(|n| {
        ("monotone2line", Kind::Monotone.generate(n, 0).unwrap(), Algorithm::Monotone2Line)
    });
    let fast = [1000, 10_000].map(|n| {
        ("universal-fast, Blob", Kind::Blob.generate(n, 0).unwrap(), Algorithm::UniversalFast)
    });
    for (name, start, algorithm) in lines.into_iter().chain(monotone).chain(fast) {
        let mut rounds = 0;
        let timing = measure(&start, 3, || {
            let (time, run) = seconds(|| {
                Scenario::new(start.clone()).with_algorithm(algorithm).swept().run().unwrap()
            });
            assert!(run.is_ok(), "{run}");
            rounds = run.rounds();
            time
        });
        report(name, start.size(), rounds, &timing, "");
    }
}

/// The seconds and the peak megabytes of one `amoebug` process: the medians of three.
fn process(arguments: &[&str], file: &Path) -> [f64; 2] {
    let samples = [0; 3].map(|_| {
        let mut command = Command::new(std::env::current_exe().unwrap());
        let (time, output) =
            seconds(|| command.env(AS_AMOEBUG, "1").args(arguments).arg(file).output());
        let output = String::from_utf8(output.unwrap().stdout).unwrap();
        assert!(output.contains("ok: "), "{output}");
        [time, output.lines().last().unwrap().trim_end_matches(" MB").parse().unwrap_or(f64::NAN)]
    });
    [0, 1].map(|k| median(samples.iter().map(|sample| sample[k]).collect()))
}

/// A line of 100,000, or a block of that size with a tail, on which amoebots `at` and the next two
/// lie in a row. Each of the three schedules there takes 1,000 rounds.
fn small_steps(name: &str, start: Vec<[i32; 2]>, at: usize, folder: &Path) {
    let (mover, last) = (at + 1, at + 2);
    let write = |name: &str, pair: String, times: usize| {
        let steps = vec![pair; times].join(",\n");
        std::fs::write(
            folder.join(name),
            format!("{{\"start\": {start:?}, \"steps\": [{steps}]}}"),
        )
        .unwrap();
        folder.join(name)
    };
    let grow =
        format!(r#"{{"expand": [{{"id": {mover}, "dir": "E"}}]}}, {{"contract": [{mover}]}}"#);
    let turn =
        |onto| format!(r#"{{"call": "shear", "from": {mover}, "to": {last}, "onto": "{onto}"}}"#);
    let rounds = write("rounds.json", grow, 500);
    let shears = write("shears.json", format!("{}, {}", turn("NE"), turn("E")), 250);
    let debug = ["debug", "--batch", "-x", "print verdict"];
    let [written, called] = [&rounds, &shears].map(|file| process(&["run"], file)[0]);
    let [kept, kept_calls] = [&rounds, &shears].map(|file| process(&debug, file)[1]);
    let swept = process(&["run", "--swept"], &rounds)[0];
    let ratios = [called / written, kept_calls / kept, swept / written];
    println!(
        "{name:<28} {written:>7.2} s {:>9.2} {:>9.2} {:>9.2}",
        ratios[0], ratios[1], ratios[2]
    );
}

fn small() {
    let (folder, n) = (tempfile::tempdir().unwrap(), 100_000);
    println!("\nOn 100,000 amoebots, against 1,000 written rounds of one mover");
    println!("{:<28} {:>9} {:>9} {:>9} {:>9}", "", "those", "shears", "memory", "--swept");
    let line = || (0..n).map(|x| [x, 0]).collect::<Vec<_>>();
    let block = (0..n - 3).map(|k| [-1 - k / 316, -(k % 316)]).chain((0..3).map(|x| [x, 0]));
    small_steps("the end of a line", line(), n as usize - 3, folder.path());
    small_steps("the middle of a line", line(), n as usize / 2, folder.path());
    small_steps("the tail of a block", block.collect(), n as usize - 3, folder.path());

    println!("\n`auto` against `monotone2line`");
    let kinds = [Kind::Monotone, Kind::Histogram, Kind::Hexagon];
    for (kind, n) in kinds.into_iter().flat_map(|kind| [(kind, 100_000), (kind, 1_000_000)]) {
        let file = folder.path().join("start.yaml");
        Builder::new(kind.generate(n, 0).unwrap()).finish(None).save(&file).unwrap();
        let [auto, named] =
            ["auto", "monotone2line"].map(|name| process(&["run", "-a", name], &file)[0]);
        println!("{:<28} {n:>9} {named:>7.2} s {:>9.2}", format!("{kind:?}"), auto / named);
    }
}

/// `run --measures` measures each round as it is made, and the debugger replays the run for them.
fn measures() {
    let (folder, n) = (tempfile::tempdir().unwrap(), 100_000);
    let (file, table) = (folder.path().join("start.json"), folder.path().join("measures.csv"));
    println!(
        "\nAll measures of a run on 100,000 amoebots: the time that they add, as a share of the run's"
    );
    println!("{:<28} {:>9} {:>10} {:>9}", "", "run", "--measures", "debugger");
    let time = |name: &str, planning: &[&str], scenario: Scenario| {
        let with = |arguments: &[&str]| process(&[arguments, planning].concat(), &file)[0];
        let run = with(&["run"]);
        let written = with(&["run", "--measures", table.to_str().unwrap()]) - run;
        let mut debugger = Debugger::new(scenario.run().unwrap());
        let replayed = seconds(|| debugger.execute("watch holes").unwrap()).0;
        println!("{name:<28} {run:>7.2} s {:>10.2} {:>9.2}", written / run, replayed / run);
    };
    let runs = [
        (Algorithm::UniversalFast, Kind::Blob),
        (Algorithm::UniversalFast, Kind::Walk),
        (Algorithm::Universal, Kind::Walk),
        (Algorithm::Fold, Kind::Walk),
    ];
    for (algorithm, kind) in runs {
        let start = kind.generate(n, 0).unwrap();
        Builder::new(start.clone()).finish(None).save(&file).unwrap();
        let scenario = Scenario::new(start).with_algorithm(algorithm);
        time(&format!("{algorithm}, {kind:?}"), &["-a", algorithm.name()], scenario);
    }
    // Here the run is hardly more than the engine, and a line has the most tiles.
    let mut plan = Builder::new(Structure::new((0..n as i32).map(|x| (x, 0))).unwrap());
    for _ in 0..500 {
        plan.round(Round::new().expand(n as u32 - 1, Dir::E)).unwrap();
        plan.round(Round::new().contract(n as u32 - 1)).unwrap();
    }
    plan.finish(None).save(&file).unwrap();
    time("one mover, Line", &[], Scenario::load(&file).unwrap());
}

fn main() {
    if std::env::var_os(AS_AMOEBUG).is_some() {
        amoebug::main();
        return println!("{}", peak_memory());
    }
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    for (name, part) in [
        ("engine", engine as fn()),
        ("run", run),
        ("fold", fold),
        ("debugger", debugger),
        ("edits", edits),
        ("measures", measures),
        ("swept", swept),
        ("small", small),
    ] {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            part();
        }
    }
}
