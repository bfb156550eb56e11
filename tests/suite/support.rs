//! What the tests share.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

use amoebug::{Algorithm, Dir, Node, Position, Run, Scenario, Structure};

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The interpreter itself: a version manager's `python3` can take ten times as long to start.
pub static PYTHON: LazyLock<String> = LazyLock::new(|| {
    let output = Command::new("python3").args(["-c", "import sys; print(sys.executable)"]).output();
    String::from_utf8(output.expect("the tests need python3").stdout).unwrap().trim().to_owned()
});

/// Xorshift: seeded, and independent of the generator under test.
pub struct Rng(u64);

impl Rng {
    pub fn new(seed: u64) -> Rng {
        Rng(seed.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 16) as usize % bound
    }

    pub fn percent(&mut self, chance: usize) -> bool {
        self.below(100) < chance
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }
}

/// All structures of 1 to 7 amoebots, by size less one, each grown from a smaller one.
pub static SMALL: LazyLock<Vec<Vec<Vec<Node>>>> = LazyLock::new(|| {
    let grown = |smaller: &Vec<Vec<Node>>| {
        let mut larger = BTreeSet::new();
        for nodes in smaller {
            let free = nodes
                .iter()
                .flat_map(|node| node.neighbours())
                .filter(|node| !nodes.contains(node));
            larger.extend(free.map(|node| normalised(nodes.iter().copied().chain([node]))));
        }
        Some(larger.into_iter().collect())
    };
    std::iter::successors(Some(vec![vec![Node::new(0, 0)]]), grown).take(7).collect()
});

/// Sorted, and moved so that the first is at the origin.
pub fn normalised(nodes: impl IntoIterator<Item = Node>) -> Vec<Node> {
    let nodes: BTreeSet<Node> = nodes.into_iter().collect();
    let shift = Node::new(0, 0) - *nodes.first().unwrap();
    nodes.into_iter().map(|node| node + shift).collect()
}

pub fn walk(start: Node, legs: &[(i32, Dir)]) -> Vec<Node> {
    let mut nodes = vec![start];
    for &(count, dir) in legs {
        (0..count).for_each(|_| nodes.push(nodes[nodes.len() - 1] + dir));
    }
    nodes
}

/// One of the 12 symmetries: where east goes, and 1 or -1 for the sense of rotation.
#[derive(Clone, Copy, Debug)]
pub struct View(Dir, i32);

impl View {
    pub fn all() -> Vec<View> {
        Dir::ALL.into_iter().flat_map(|east| [View(east, 1), View(east, -1)]).collect()
    }

    pub fn dir(self, dir: Dir) -> Dir {
        self.0.turned(self.1 * dir as i32)
    }

    /// Turned, and moved off the origin.
    pub fn nodes(self, nodes: &[Node]) -> Vec<Node> {
        nodes
            .iter()
            .map(|node| Node::new(3, -5) + self.dir(Dir::E) * node.x + self.dir(Dir::NE) * node.y)
            .collect()
    }
}

pub fn structure(nodes: &[Node]) -> Structure {
    Structure::new(nodes.iter().copied()).unwrap()
}

pub fn nodes(structure: &Structure) -> Vec<Node> {
    structure.bodies().flat_map(|body| [Some(body.tail()), body.head()]).flatten().collect()
}

/// The start, and the state after each round.
pub fn states(run: &Run) -> Vec<Structure> {
    (0..=run.rounds()).map(|rounds| run.structure_at(Position::after(rounds))).collect()
}

/// A run that must have no fault.
#[track_caller]
pub fn plan(start: &Structure, algorithm: Algorithm) -> Run {
    let run = Scenario::new(start.clone()).with_algorithm(algorithm).run().unwrap();
    assert!(run.is_ok(), "{algorithm} on {start:?}: {run}");
    run
}

/// Tests run in the checkout, and a relative path keeps messages the same everywhere.
pub fn fixture(name: &str) -> PathBuf {
    format!("fixtures/{name}.yaml").into()
}

/// The names of all fixtures, like `rules/rule1`.
pub fn fixtures() -> Vec<String> {
    let in_folder = |folder: &'static str| {
        let files = std::fs::read_dir(Path::new(ROOT).join("fixtures").join(folder)).unwrap();
        files.filter_map(move |file| {
            Some(format!("{folder}{}", file.unwrap().file_name().to_str()?.strip_suffix(".yaml")?))
        })
    };
    let mut names: Vec<String> = ["", "algorithms/", "faults/", "primitives/", "rules/"]
        .into_iter()
        .flat_map(in_folder)
        .collect();
    names.sort();
    names
}

pub fn run_fixture(name: &str) -> Run {
    Scenario::load(fixture(name)).unwrap().run().unwrap()
}

#[track_caller]
pub fn assert_snapshot(name: &str, text: &str) {
    insta::with_settings!({snapshot_path => format!("{ROOT}/snapshots"), prepend_module_to_snapshot => false, omit_expression => true}, {
        insta::assert_snapshot!(name, text);
    });
}

#[derive(Debug)]
pub struct Output {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Output {
    /// The standard output of a command that must end with this status.
    #[track_caller]
    pub fn exits(self, status: i32) -> String {
        assert_eq!(self.status, status, "{}{}", self.out, self.err);
        self.out
    }

    #[track_caller]
    pub fn json(self, status: i32) -> serde_json::Value {
        serde_json::from_str(&self.exits(status)).unwrap()
    }

    /// The command must exit 2 with an error that has all these parts, and a cure.
    #[track_caller]
    pub fn is_refused(&self, parts: &[&str]) {
        assert_eq!(self.status, 2, "{self:?}");
        assert_contains(&self.err, parts);
        assert!(self.err.contains("help"), "no cure in: {}", self.err);
    }
}

#[track_caller]
pub fn assert_contains(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "`{part}` is missing from:\n{text}");
    }
}

/// Runs the program in a folder, with arguments as a shell would split them.
pub fn amoebug_in(folder: &Path, arguments: &str, input: &str) -> Output {
    let mut child = Command::new(env!("CARGO_BIN_EXE_amoebug"))
        .args(shlex::split(arguments).unwrap())
        .current_dir(folder)
        .env("LC_ALL", "C.UTF-8")
        .env("XDG_STATE_HOME", folder.join("no-state"))
        .env_remove("NO_COLOR")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // The program need not read its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Output {
        status: output.status.code().expect("no signal"),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

/// Runs the program in the checkout.
pub fn amoebug(arguments: &str) -> Output {
    amoebug_in(Path::new(ROOT), arguments, "")
}

/// A folder that is gone after the test.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Scratch {
        Scratch(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self.path(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn run(&self, arguments: &str) -> Output {
        amoebug_in(self.0.path(), arguments, "")
    }

    /// Runs the editor as a batch. The commands are separated by `; `.
    pub fn edit(&self, arguments: &str, commands: &str) -> Output {
        let flags: String =
            commands.split("; ").map(|command| format!(" -x '{command}'")).collect();
        self.run(&format!("edit {arguments} --batch{flags}"))
    }
}
