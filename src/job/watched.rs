//! The files whose change may change a plan.
//!
//! A planner's command is read as the shell reads it, but never run: what is redirected into is an
//! output, and `cd` changes where the later words are looked for.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::input::Input;
use super::recipe::Job;
use super::shell::{Token, tokens};
use crate::format::{is_a_stream, is_same_file};
use crate::text::{matches, some_of};

/// How many files of a folder are looked at.
const MOST_FILES: usize = 5000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Watched {
    /// Files, and folders with all below them.
    paths: Vec<PathBuf>,
    /// What the planner writes.
    outputs: Vec<PathBuf>,
    /// Whether there is a planner, and none of its files is known.
    misses_the_planner: bool,
}

/// Each file, with its time and length.
pub(crate) type Stamps = Vec<(PathBuf, Option<(Option<SystemTime>, u64)>)>;

impl Watched {
    pub fn new(job: &Job, more: &[PathBuf]) -> Watched {
        let mut watched = Watched::default();
        if let Some(planner) = &job.recipe.planner {
            watched.read(&planner.command, PathBuf::new(), 0);
            watched.misses_the_planner = watched.paths.is_empty() && more.is_empty();
        }
        let inputs = job.inputs().filter_map(Input::file).map(Path::to_owned);
        let outputs: Vec<PathBuf> = watched.outputs.iter().map(|path| whole(path)).collect();
        let mut seen = std::collections::BTreeSet::from_iter(outputs.clone());
        let all = inputs.chain(watched.paths).chain(more.iter().cloned());
        Watched { paths: all.filter(|path| seen.insert(whole(path))).collect(), outputs, ..watched }
    }

    pub fn include(&mut self, path: &Path) {
        if !self.paths.iter().any(|own| whole(own) == whole(path)) {
            self.paths.push(path.to_owned());
        }
    }

    pub fn describe(&self) -> String {
        let names = some_of(self.paths.iter().map(|path| path.display()), 4);
        match (self.paths.is_empty(), self.misses_the_planner) {
            (true, _) => "watching nothing; --watch-path adds files".into(),
            (_, true) => {
                format!("watching {names}, but no file of the planner; --watch-path adds them")
            }
            _ => format!("watching {names}"),
        }
    }

    pub fn stamps(&self) -> Stamps {
        let (mut stamps, mut waiting) = (Vec::new(), self.paths.clone());
        while let Some(path) = waiting.pop()
            && stamps.len() < MOST_FILES
        {
            let about = path.metadata().ok();
            if about.as_ref().is_some_and(|about| about.is_dir()) {
                let entries = path.read_dir().into_iter().flatten().flatten();
                // Links to folders could go round in a circle.
                let own =
                    entries.filter(|entry| !entry.path().is_symlink() || entry.path().is_file());
                waiting.extend(own.map(|entry| entry.path()).filter(|path| is_a_source(path)));
            } else if !self.outputs.contains(&whole(&path)) {
                stamps.push((path, about.map(|about| (about.modified().ok(), about.len()))));
            }
        }
        stamps.sort();
        stamps
    }

    fn read(&mut self, command: &str, mut folder: PathBuf, depth: usize) {
        for simple in tokens(command).split(|token| *token == Token::Break) {
            let (mut words, mut before) = (Vec::new(), &Token::Break);
            for token in simple {
                match (before, token) {
                    (Token::Into, Token::Word(word)) => self.outputs.push(folder.join(word)),
                    (Token::From, Token::Word(word)) => self.add(folder.join(word)),
                    (_, Token::Word(word)) => words.push(word.as_str()),
                    _ => {}
                }
                before = token;
            }
            let is_a_prefix =
                |word: &str| word.contains('=') || matches!(word, "exec" | "env" | "time" | "nice");
            let program = words.iter().position(|word| !is_a_prefix(word)).unwrap_or(words.len());
            match words[program..] {
                ["cd", place] => folder = folder.join(place),
                ["tee", ref files @ ..] => {
                    self.outputs.extend(files.iter().map(|file| folder.join(file)))
                }
                ["sh" | "bash" | "zsh", "-c", script, ..] if depth < 4 => {
                    self.read(script, folder.clone(), depth + 1)
                }
                _ => self.read_words(&words, program, &folder),
            }
        }
    }

    fn read_words(&mut self, words: &[&str], program: usize, folder: &Path) {
        for (index, &word) in words.iter().enumerate() {
            let (flag, value) =
                word.split_once('=').unwrap_or((words[..index].last().unwrap_or(&""), word));
            let path = folder.join(value);
            match flag {
                "-o" | "--out" | "--output" | "--log" | "--log-file" => self.outputs.push(path),
                "-m" => {
                    let module = folder.join(value.replace('.', "/"));
                    self.add(module.with_extension("py"));
                    self.paths.extend(module.join("__main__.py").is_file().then_some(module));
                }
                _ if value.contains('*') => {
                    let entries = whole(&path).parent().and_then(|folder| folder.read_dir().ok());
                    let pattern = path.file_name().unwrap_or_default().to_string_lossy();
                    let names =
                        entries.into_iter().flatten().flatten().map(|entry| entry.file_name());
                    for name in names.filter(|name| matches(&pattern, &name.to_string_lossy())) {
                        self.add(path.with_file_name(name));
                    }
                }
                _ if index == program && !value.contains('/') => {
                    self.paths.extend(script_on_the_path(value))
                }
                _ => self.add(path),
            }
        }
    }

    /// With a Python script come the modules beside it that it imports.
    fn add(&mut self, path: PathBuf) {
        if !path.is_file() || self.paths.contains(&path) {
            return;
        }
        self.paths.push(path.clone());
        if path.extension().is_none_or(|extension| extension != "py") {
            return;
        }
        for line in std::fs::read_to_string(&path).unwrap_or_default().lines().map(str::trim_start)
        {
            let names = line.strip_prefix("import ").or(line.strip_prefix("from ")).unwrap_or("");
            for name in names.split([' ', ',']).filter(|name| !name.is_empty()) {
                let module = name.trim_start_matches('.').replace('.', "/");
                self.add(path.with_file_name(module + ".py"));
            }
        }
    }
}

/// Whether a file is the job's scenario or target, or one of its planner's.
pub(crate) fn is_read_by(job: &Job, path: &Path) -> bool {
    let mut files = Watched::new(job, &[]).paths;
    if job.reads_input() {
        files.push("/dev/stdin".into());
    }
    files.iter().any(|file| !is_a_stream(file) && is_same_file(file, path))
}

fn whole(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or(path.into())
}

/// What running a planner or an editor leaves in a folder is no reason to plan again.
fn is_a_source(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let is_built = matches!(&*name, "__pycache__" | "target" | "node_modules");
    !(is_built || name.starts_with(['.', '#']) || name.ends_with('~') || name.ends_with(".log"))
}

/// A command that is found on the path, if it is a script of the user's and no interpreter.
fn script_on_the_path(name: &str) -> Option<PathBuf> {
    let folders = std::env::var_os("PATH")?;
    let path = std::env::split_paths(&folders)
        .map(|folder| folder.join(name))
        .find(|path| path.is_file())?;
    let mut first = [0; 2];
    std::io::Read::read_exact(&mut std::fs::File::open(&path).ok()?, &mut first).ok()?;
    (&first == b"#!" && !name.starts_with("python")).then_some(path)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_command_is_read_as_the_shell_reads_it() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::create_dir(folder.path().join("sub")).unwrap();
        for name in ["a.py", "b c.sh", "log.txt", "sub/d.py", "lib.py"] {
            let text = if name == "a.py" { "import os, lib" } else { "" };
            std::fs::write(folder.path().join(name), text).unwrap();
        }
        for (command, files) in [
            ("python3 a.py 2> log.txt", "a.py, lib.py"),
            ("sh 'b c.sh'>>log.txt 2>&1; cat log.txt", "b c.sh"),
            ("cd sub&&python3 d.py|tee ../log.txt", "sub/d.py"),
            ("X=1 python3 -m sub.d --rules=b\\ c.sh <lib.py # a.py", "lib.py, sub/d.py, b c.sh"),
            ("sh -c \"python3 sub/*.py -o log.txt\"", "sub/d.py"),
        ] {
            let command = format!("cd {}; {command}", folder.path().display());
            let planner = super::super::External::new(command, Default::default());
            let recipe = super::super::Recipe { planner: Some(planner), ..Default::default() };
            let watched =
                Watched::new(&Job { input: Input::Piped(Vec::new()), recipe }, &[]).describe();
            let prefix = format!("{}/", folder.path().display());
            assert_eq!(watched.replace(&prefix, ""), format!("watching {files}"));
        }
    }
}
