//! Files of commands.

use std::path::Path;
use std::sync::Arc;

use super::command::Command;
use super::line::parse;
use crate::error::{Error, Result};
use crate::format::{MAX_FILE_BYTES, decode, read_file};

/// A script that sources itself would never end.
const DEEPEST: usize = 16;

/// For one `source` with all that it sources. A file counts each time that it is read.
const MOST_FILES: usize = 50_000;
const MOST_LINES: usize = 1_000_000;

/// A command, with its file and line if it is from one.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub text: String,
    pub place: Option<(Arc<str>, usize)>,
}

impl Line {
    pub fn typed(text: impl Into<String>) -> Line {
        Line { text: text.into(), place: None }
    }

    /// Gives an error the place of this line.
    pub fn blame(&self, error: Error) -> Error {
        match &self.place {
            Some((file, line)) => error.in_file(file).on_line(*line),
            None => error,
        }
    }
}

/// The line, or for `source` the lines of its file. All are checked before any is run.
pub(crate) fn expand(line: Line) -> Result<Vec<Line>> {
    let mut expansion = Expansion::default();
    expansion.add(line, 0)?;
    Ok(expansion.lines)
}

#[derive(Default)]
struct Expansion {
    lines: Vec<Line>,
    files_read: usize,
    lines_read: usize,
    bytes_read: u64,
}

impl Expansion {
    fn add(&mut self, line: Line, depth: usize) -> Result<()> {
        let parsed = parse(&line.text).map_err(|error| line.blame(error))?;
        let Some(Command::Source(path)) = parsed.map(|parsed| parsed.command) else {
            self.lines.push(line);
            return Ok(());
        };
        if depth == DEEPEST {
            let error = Error::new("the scripts source each other without end");
            return Err(line.blame(error.cure("take one `source` out")));
        }
        if path == Path::new("-") {
            let error = Error::new("only a batch reads its standard input");
            return Err(line.blame(error.cure("use --batch -x 'source -'")));
        }
        let script =
            read_file(&path).and_then(decode).map_err(|error| error.in_file(path.display()))?;
        self.count(&script).map_err(|error| line.blame(error))?;
        let name: Arc<str> = path.display().to_string().into();
        for (text, number) in script.lines().zip(1..) {
            let place = Some((name.clone(), number));
            self.add(Line { text: text.into(), place }, depth + 1)?;
        }
        Ok(())
    }

    fn count(&mut self, script: &str) -> Result<()> {
        self.files_read += 1;
        self.lines_read += script.lines().count();
        self.bytes_read += script.len() as u64;
        let limit = if self.files_read > MOST_FILES {
            format!("{MOST_FILES} files")
        } else if self.lines_read > MOST_LINES {
            format!("{MOST_LINES} lines")
        } else if self.bytes_read > MAX_FILE_BYTES {
            format!("{} MiB", MAX_FILE_BYTES >> 20)
        } else {
            return Ok(());
        };
        Err(Error::new(format!("the scripts add up to more than the limit of {limit}"))
            .cure("source each of them less often"))
    }
}
