//! The debugger without a screen.

use std::io::{BufRead, IsTerminal, Read};
use std::path::Path;
use std::time::Duration;

use super::options::At;
use super::output::{note, note_log, print, print_lines};
use super::{Status, complain};
use crate::debugger::{Command, Line, describe, parse};
use crate::error::{Error, ErrorKind, Result};
use crate::job::Job;
use crate::plan::Unfit;
use crate::view::to_text;
use crate::workspace::{Opened, Request, Window, Workspace};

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

struct Batch {
    workspace: Workspace,
    has_quit: bool,
}

fn command_of(line: &str) -> Option<Command> {
    Some(parse(line).ok()??.command)
}

fn reads_commands_from_input(line: &str) -> bool {
    matches!(command_of(line), Some(Command::Source(path)) if path == Path::new("-"))
}

pub(super) fn main(job: &Job, mut script: Script, window: Window) -> Result<Status> {
    let workspace = open(job, &script, window)?;
    let run = workspace.session.timeline.run();
    let Some(crash) = job.crash_of(run) else {
        note_log(run);
        return run_script(workspace, script);
    };
    // The commands run at the crash, and the status is that of a planner that gives no plan.
    let status = complain(&crash);
    script.at = script.at.or(Some(At::End));
    run_script(workspace, script).map(|_| status)
}

fn run_script(workspace: Workspace, mut script: Script) -> Result<Status> {
    let mut batch = Batch { workspace, has_quit: false };
    let run = batch.workspace.session.timeline.run().clone();
    if script.reads_input && !std::io::stdin().is_terminal() {
        look_at_the_input(&mut script.commands);
    }
    if script.edit {
        batch.run_silently("edit on")?;
    }
    if let Some(at) = script.at.or(script.commands.is_empty().then_some(At::End)) {
        batch.run_silently(&At::Position(at.of(&run)?).command())?;
    }
    if script.commands.is_empty() {
        print_lines([describe::summary(&run)])?;
        print(to_text(&batch.workspace.frame()))?;
        return Ok(Status::of(run.is_ok()));
    }
    if batch.workspace.is_the_planner_idle() {
        note(format_args!("note: {}", describe::FINISHED));
    }
    drop(run);
    for line in script.commands {
        if reads_commands_from_input(&line) {
            batch.run_input()
        } else {
            batch.run(Line::typed(line))
        }?;
    }
    Ok(Status::of(!batch.workspace.session.has_seen_failure))
}

fn open(job: &Job, script: &Script, window: Window) -> Result<Workspace> {
    let unfit = if script.edit { Unfit::IsAFault } else { Unfit::IsAnError };
    let (opened, failure) = match Opened::of_job(job, unfit) {
        Ok(opened) => (opened, None),
        Err(error) => (Opened::stand_in(job, None), Some(error)),
    };
    let mut workspace = Workspace::new(opened, Some(job.clone()), window);
    workspace.unfit = unfit;
    workspace.use_the_state_folder();
    let first = script.commands.first().and_then(|line| command_of(line));
    // Edits can be recovered whatever has become of their file.
    if matches!(first, Some(Command::Recover(_))) && script.at.is_none() {
        return Ok(workspace);
    }
    if workspace.has_left_edits() {
        note("note: unsaved edits to this scenario were left; -x recover takes them back");
    }
    failure.map_or(Ok(workspace), Err)
}

/// Without -x, the commands are those on standard input. With -x that stays unread, since a shell's
/// loop may be reading it.
fn look_at_the_input(commands: &mut Vec<String>) {
    if commands.iter().any(|line| reads_commands_from_input(line)) {
        return;
    }
    let patience = if commands.is_empty() { PATIENCE } else { Duration::ZERO };
    match (commands.is_empty(), input_within(patience)) {
        (true, Some(true)) => commands.push("source -".into()),
        (false, Some(true)) | (true, None) => {
            note("note: standard input is not read; -x 'source -' reads commands from it")
        }
        _ => {}
    }
}

impl Batch {
    fn run(&mut self, line: Line) -> Result<()> {
        if !self.has_quit {
            self.has_quit = self.workspace.execute(line, print_lines)? == Some(Request::Quit);
        }
        Ok(())
    }

    fn run_silently(&mut self, line: &str) -> Result<()> {
        self.workspace.execute(Line::typed(line), |_| Ok(())).map(drop)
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
