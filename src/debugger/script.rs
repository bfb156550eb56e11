//! Files of commands.

use std::path::Path;

use super::command::Command;
use super::line::parse;
use crate::error::{Error, Result};
use crate::format::{decode, read_file};

/// A script that sources itself would never end.
const DEEPEST: usize = 16;
const MOST_LINES: usize = 1_000_000;

/// A command, with its file and line if it is from one.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub text: String,
    pub place: Option<(String, usize)>,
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
    let mut lines = Vec::new();
    add(line, 0, &mut lines).map(|()| lines)
}

fn add(line: Line, depth: usize, lines: &mut Vec<Line>) -> Result<()> {
    let parsed = parse(&line.text).map_err(|error| line.blame(error))?;
    let Some(Command::Source(path)) = parsed.map(|parsed| parsed.command) else {
        lines.push(line);
        return Ok(());
    };
    if depth == DEEPEST || lines.len() > MOST_LINES {
        let error =
            Error::new("the scripts source each other without end").cure("take one `source` out");
        return Err(line.blame(error));
    }
    if path == Path::new("-") {
        let error =
            Error::new("only a batch reads its standard input").cure("use --batch -x 'source -'");
        return Err(line.blame(error));
    }
    let script =
        read_file(&path).and_then(decode).map_err(|error| error.in_file(path.display()))?;
    for (text, number) in script.lines().zip(1..) {
        let place = Some((path.display().to_string(), number));
        add(Line { text: text.into(), place }, depth + 1, lines)?;
    }
    Ok(())
}
