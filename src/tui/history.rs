//! The lines typed at the prompt, kept from one run of the program to the next.
//!
//! They are a convenience, so a file that cannot be read or written is no error.

use std::io::Write;

use crate::format::{Protection, write_file_with};
use crate::workspace::{make_private_folder, private_file, state_folder};

const FILE: &str = "history";
const KEPT_LINES: usize = 500;

pub(super) fn load() -> Vec<String> {
    let Some(path) = state_folder().map(|folder| folder.join(FILE)) else { return Vec::new() };
    let text = std::fs::read_to_string(&path).unwrap_or_default();
    let mut lines: Vec<String> = text.lines().map(String::from).collect();
    if lines.len() > 2 * KEPT_LINES {
        lines.drain(..lines.len() - KEPT_LINES);
        let _ = write_file_with(Protection::Private, &path, |out| {
            writeln!(out, "{}", lines.join("\n"))
        });
    }
    lines
}

/// One write to the end, so that a dropped link loses nothing and two debuggers do not mix.
pub(super) fn add(line: &str) -> Option<()> {
    let folder = state_folder()?;
    make_private_folder(&folder).ok()?;
    private_file(&folder.join(FILE)).ok()?.write_all(format!("{line}\n").as_bytes()).ok()
}
