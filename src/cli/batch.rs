//! The debugger without a screen.

use std::io::{BufRead, IsTerminal, Read};
use std::path::Path;
use std::time::Duration;

use ratatui::layout::Size;

use super::Status;
use super::options::At;
use super::output::{note, note_log, print, print_lines};
use crate::debugger::{Command, Line, describe, expand, parse};
use crate::error::{Error, ErrorKind, Result};
use crate::job::Job;
use crate::tui::{App, Request};
use crate::view::{Theme, to_text};
use crate::workspace::Editing;

/// Without -x, how long a silent standard input is waited for. A script that has only inherited an
/// open pipe must not hang.
const PATIENCE: Duration = Duration::from_secs(2);

/// The longest line of standard input that is a command.
const LINE_BYTES: u64 = 1 << 20;

pub(super) struct Script {
    pub commands: Vec<String>,
    pub at: Option<At>,
    /// Whether standard input may hold commands.
    pub reads_input: bool,
    pub edit: bool,
}

struct Batch<'a> {
    job: &'a Job,
    app: App,
    has_quit: bool,
}

pub(super) fn main(job: &Job, mut script: Script, theme: Theme, size: Size) -> Result<Status> {
    let editing = Editing::of(&job.input, false);
    let run = job.show()?;
    note_log(&run);
    if editing.has_offer() {
        note(
            "note: unsaved edits to this scenario were left; the command `recover` takes them back",
        );
    }
    let is_input = |line: &String| matches!(parse(line), Ok(Some(Command::Source(path))) if path == Path::new("-"));
    if script.reads_input
        && !std::io::stdin().is_terminal()
        && !script.commands.iter().any(is_input)
    {
        // With -x it stays unread, since a shell's loop may be reading it.
        match (
            script.commands.is_empty(),
            input_within(if script.commands.is_empty() { PATIENCE } else { Duration::ZERO }),
        ) {
            (true, Some(true)) => script.commands.push("source -".into()),
            (false, Some(true)) | (true, None) => {
                note("note: standard input is not read; -x 'source -' reads commands from it")
            }
            _ => {}
        }
    }
    let (verdict, is_ok, title) =
        (describe::summary(&run), run.is_ok(), job.title(run.name.as_deref()));
    let start = script
        .at
        .or(script.commands.is_empty().then_some(At::End))
        .map(|at| at.of(&run))
        .transpose()?;
    let mut batch = Batch { job, app: App::new(run, title, theme, size), has_quit: false };
    batch.app.editing = editing;
    if script.edit {
        batch.app.execute("edit on")?;
    }
    if let Some(position) = start {
        batch.app.execute(&At::Position(position).command())?;
    }
    if script.commands.is_empty() {
        print_lines([verdict])?;
        return print(to_text(&batch.app.frame())).map(|()| Status::of(is_ok));
    }
    for line in script.commands {
        if is_input(&line) { batch.run_input() } else { batch.run(Line::typed(line)) }?;
    }
    Ok(Status::of(!batch.app.session.has_seen_failure))
}

impl Batch<'_> {
    fn run(&mut self, line: Line) -> Result<()> {
        for line in if self.has_quit { Vec::new() } else { expand(line)? } {
            let output = self.app.execute(&line.text).map_err(|error| line.blame(error))?;
            print_lines(output.lines)?;
            self.has_quit = output.request == Some(Request::Quit);
            match output.request {
                Some(Request::Quit) => break,
                Some(Request::Reload) => {
                    let run = self.app.editing.job_to_reload(self.job).show()?;
                    self.app.receive(Ok(run));
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Each line is answered before the next is read, so that another program can converse.
    fn run_input(&mut self) -> Result<()> {
        for number in 1.. {
            let mut bytes = Vec::new();
            if !self.has_quit {
                std::io::stdin().lock().take(LINE_BYTES).read_until(b'\n', &mut bytes).map_err(
                    |error| {
                        Error::of(ErrorKind::Io, format!("standard input cannot be read: {error}"))
                    },
                )?;
            }
            if bytes.is_empty() {
                break;
            }
            let text = String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').to_owned();
            self.run(Line { text, place: Some(("standard input".into(), number)) })?;
        }
        Ok(())
    }
}

/// Whether standard input has something to read, or has ended. `None` if neither within the time.
#[cfg(unix)]
fn input_within(time: Duration) -> Option<bool> {
    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    let (input, time) = (std::io::stdin(), Timespec::try_from(time).ok()?);
    poll(&mut [PollFd::new(&input, PollFlags::IN)], Some(&time)).ok().filter(|&ready| ready > 0)?;
    Some(rustix::io::ioctl_fionread(&input).is_ok_and(|bytes| bytes > 0))
}

#[cfg(not(unix))]
fn input_within(time: Duration) -> Option<bool> {
    Some(!time.is_zero() && std::io::stdin().lock().fill_buf().is_ok_and(|bytes| !bytes.is_empty()))
}
