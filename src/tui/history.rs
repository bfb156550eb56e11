//! The lines typed at the prompt, kept from one run of the program to the next.
//!
//! They are a convenience, so a file that cannot be read or written is no error.

use std::fs;
use std::io::Write;
use std::path::PathBuf;

use crate::format::write_file;

const KEPT_LINES: usize = 500;

/// The folder for what amoebug remembers: `$XDG_STATE_HOME/amoebug`, or `~/.local/state/amoebug`.
pub(crate) fn state_folder() -> Option<PathBuf> {
    let chosen =
        std::env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    Some(chosen.or_else(|| Some(std::env::home_dir()?.join(".local/state")))?.join("amoebug"))
}

fn path() -> Option<PathBuf> {
    Some(state_folder()?.join("history"))
}

pub(crate) fn load() -> Vec<String> {
    let Some((path, Ok(text))) = path().map(|path| (path.clone(), fs::read_to_string(path))) else {
        return Vec::new();
    };
    let mut lines: Vec<String> = text.lines().map(String::from).collect();
    if lines.len() > 2 * KEPT_LINES {
        lines.drain(..lines.len() - KEPT_LINES);
        let _ = write_file(&path, |out| lines.iter().try_for_each(|line| writeln!(out, "{line}")));
    }
    lines
}

/// One write to the end, so that a dropped link loses nothing and two debuggers do not mix.
pub(crate) fn add(line: &str) -> Option<()> {
    fs::create_dir_all(state_folder()?).ok()?;
    let mut file = fs::OpenOptions::new().append(true).create(true).open(path()?).ok()?;
    file.write_all(format!("{line}\n").as_bytes()).ok()
}
