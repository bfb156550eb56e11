//! Printing that neither panics on a closed pipe nor loses an error.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use crate::error::{Error, ErrorKind, Result};

/// A reader that has seen enough, like `head`, is no error.
pub(super) fn write(content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match content(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::of(ErrorKind::Io, format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

pub(super) fn print(text: impl Display) -> Result<()> {
    write(|out| write!(out, "{text}"))
}

/// Each on a line of its own, with whatever a terminal would obey escaped.
pub(super) fn print_lines<T: AsRef<str>>(lines: impl IntoIterator<Item = T>) -> Result<()> {
    write(|out| {
        lines
            .into_iter()
            .try_for_each(|line| writeln!(out, "{}", crate::text::printable(line.as_ref())))
    })
}

pub(super) fn print_json(value: &serde_json::Value) -> Result<()> {
    print(crate::format::json_line(value))
}

/// A line on standard error.
pub(super) fn note(text: impl Display) {
    let _ = writeln!(io::stderr(), "{text}");
}

/// Passes on what a run's planner has printed to its standard error.
pub(super) fn note_log(run: &crate::Run) {
    run.log.iter().flat_map(|log| log.lines()).for_each(|line| note(crate::text::printable(line)));
}

/// To a file, or else to standard output.
pub(super) fn write_to(
    path: Option<&std::path::Path>,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    match path {
        Some(path) => crate::format::write_file(path, content),
        None => write(content),
    }
}
