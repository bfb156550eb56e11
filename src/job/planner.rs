//! A user's planner: any program that reads a start and prints steps.

use std::io::{Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, Once};
use std::thread;
use std::time::{Duration, Instant};

use crate::algorithms;
use crate::error::{Error, ErrorKind, Result};
use crate::format::{decode, read_answer, write_request};
use crate::model::{Structure, Target};
use crate::plan::Builder;
use crate::scenario::{Aim, Scenario};
use crate::text::quoted;

/// In seconds.
pub(crate) const DEFAULT_TIMEOUT: &str = "30";

const MAX_OUTPUT_BYTES: u64 = 256 << 20;

/// How much of the end of its standard error is shown.
const TAIL_BYTES: usize = 2000;
const TAIL_LINES: usize = 12;

/// How often a running planner is looked at.
const POLL: Duration = Duration::from_millis(10);

/// The process ids of the planners that are running.
static RUNNING: Mutex<Vec<u32>> = Mutex::new(Vec::new());

#[derive(Clone, Debug)]
pub(crate) struct External {
    /// For the shell.
    pub command: String,
    pub timeout: Duration,
}

impl External {
    /// Asks the planner how to go on, and does all that it says.
    pub fn plan(&self, builder: &mut Builder, aim: &mut Aim) -> Result<()> {
        let answer =
            self.ask(builder.structure(), aim.target.as_ref(), &builder.settings.progress.stop)?;
        // Taken apart, so that no key can be dropped.
        let Scenario { name, start: _, target, algorithm, schedule, swept } = answer;
        (aim.name, aim.target) = (name.or(aim.name.take()), aim.target.take().or(target));
        builder.settings.swept |= swept;
        builder.script.iter_mut().for_each(|script| script.algorithm = algorithm);
        // A halt is no error: the builder keeps the fault for the run.
        match (schedule.unwrap_or_default().perform(builder), algorithm) {
            (Ok(()), Some(algorithm)) => {
                algorithms::plan_to(builder, algorithm, aim.target.as_ref())
            }
            _ => Ok(()),
        }
    }

    fn ask(
        &self,
        start: &Structure,
        target: Option<&Target>,
        stop: &AtomicBool,
    ) -> Result<Scenario> {
        let failed = |Mishap(kind, what, cure): Mishap, tail: &str| {
            let tail = if tail.is_empty() {
                String::new()
            } else {
                format!("\nthe end of its standard error:\n{tail}")
            };
            Error::of(kind, format!("the planner {} {what}{tail}", quoted(&self.command)))
                .cure(cure)
        };
        let mut request = Vec::new();
        let process = write_request(&mut request, start, target)
            .and_then(|()| Process::start(&self.command, request));
        let mut process = process.map_err(|error| {
            failed(Mishap::failure(format!("cannot be started: {error}"), "check the command"), "")
        })?;
        let outcome = process.finish(self.timeout, stop);
        let tail = process.tail();
        let output = outcome.map_err(|mishap| failed(mishap, &tail))?;
        let text = decode(output).unwrap_or_else(|_| "binary data".into());
        read_answer(&text, start, target).map_err(|error| {
            let what = match text.trim() {
                "" => "printed nothing".into(),
                text if !text.starts_with('{') => {
                    format!("printed {}, which is no JSON object", quoted(text))
                }
                _ => format!("printed no usable plan: {}", error.one_line()),
            };
            let cure = "print one JSON object with `steps`, and anything else to standard error";
            failed(Mishap::failure(what, cure), &tail)
        })
    }
}

/// What a planner did in place of giving a plan, and the cure.
struct Mishap(ErrorKind, String, &'static str);

impl Mishap {
    fn failure(what: String, cure: &'static str) -> Mishap {
        Mishap(ErrorKind::PlannerFailed, what, cure)
    }
}

/// A planner that is running, with threads at its pipes so that none of them can block it.
struct Process {
    child: Child,
    output: mpsc::Receiver<Vec<u8>>,
    errors: Arc<Mutex<Vec<u8>>>,
    errors_end: mpsc::Receiver<()>,
}

impl Process {
    fn start(line: &str, request: Vec<u8>) -> std::io::Result<Process> {
        static HOOK: Once = Once::new();
        HOOK.call_once(|| {
            crate::exit::on_termination(|| {
                RUNNING.lock().iter().for_each(|ids| ids.iter().copied().for_each(kill_group))
            })
        });
        let mut command = Command::new(if cfg!(windows) { "cmd" } else { "sh" });
        command.args([if cfg!(windows) { "/C" } else { "-c" }, line]);
        // In a group of its own, whatever it starts can be ended with it.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        RUNNING.lock().iter_mut().for_each(|ids| ids.push(child.id()));
        let (stdin, stdout, stderr) =
            (child.stdin.take(), child.stdout.take(), child.stderr.take());
        // A planner need not read its request, so a closed pipe is no failure.
        thread::spawn(move || stdin.map(|mut stdin| stdin.write_all(&request)));
        let (send_output, output) = mpsc::channel();
        thread::spawn(move || {
            let mut bytes = Vec::new();
            let _ = stdout.map(|stdout| stdout.take(MAX_OUTPUT_BYTES + 1).read_to_end(&mut bytes));
            send_output.send(bytes)
        });
        let (errors, (send_end, errors_end)) = (Arc::<Mutex<Vec<u8>>>::default(), mpsc::channel());
        let shared = errors.clone();
        thread::spawn(move || {
            let (mut stderr, mut chunk) = (stderr?, [0; 8192]);
            while let Ok(length @ 1..) = stderr.read(&mut chunk) {
                let mut tail = shared.lock().ok()?;
                tail.extend(&chunk[..length]);
                let excess = tail.len().saturating_sub(TAIL_BYTES);
                tail.drain(..excess);
            }
            send_end.send(()).ok()
        });
        Ok(Process { child, output, errors, errors_end })
    }

    /// Waits for its output.
    fn finish(&mut self, timeout: Duration, stop: &AtomicBool) -> Result<Vec<u8>, Mishap> {
        let (started, mut output, mut status) = (Instant::now(), None, None::<ExitStatus>);
        loop {
            match self.output.recv_timeout(POLL) {
                Ok(bytes) if bytes.len() as u64 > MAX_OUTPUT_BYTES => {
                    return Err(Mishap::failure(
                        format!("printed more than the limit of {} MiB", MAX_OUTPUT_BYTES >> 20),
                        "look for an endless loop",
                    ));
                }
                Ok(bytes) => output = Some(bytes),
                Err(RecvTimeoutError::Disconnected) => thread::sleep(POLL / 10),
                Err(RecvTimeoutError::Timeout) => {}
            }
            if status.is_none() {
                status = self.child.try_wait().ok().flatten();
                // Something that it left behind may hold the pipe open.
                status.inspect(|_| kill_group(self.child.id()));
            }
            match status {
                Some(status) if output.is_some() && !status.success() => {
                    return Err(Mishap::failure(
                        format!("failed with {status}"),
                        "run it by itself to see why",
                    ));
                }
                Some(_) if output.is_some() => return Ok(output.unwrap_or_default()),
                _ if stop.load(Relaxed) => {
                    return Err(Mishap(
                        ErrorKind::Interrupted,
                        "was interrupted".into(),
                        "let it run to its end",
                    ));
                }
                _ if started.elapsed() > timeout => {
                    let what = format!(
                        "timed out: it did not finish within the time limit of {} s",
                        timeout.as_secs_f64()
                    );
                    return Err(Mishap(
                        ErrorKind::PlannerTimedOut,
                        what,
                        "raise --planner-timeout if it needs longer",
                    ));
                }
                _ => {}
            }
        }
    }

    /// Ends it, and returns the last lines of its standard error.
    fn tail(mut self) -> String {
        if !matches!(self.child.try_wait(), Ok(Some(_))) {
            kill_group(self.child.id());
            let _ = self.child.kill().and_then(|()| self.child.wait());
        }
        RUNNING.lock().iter_mut().for_each(|ids| ids.retain(|&id| id != self.child.id()));
        let _ = self.errors_end.recv_timeout(20 * POLL);
        let text = self
            .errors
            .lock()
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned())
            .unwrap_or_default();
        let lines: Vec<&str> = text.trim_end().lines().collect();
        lines[lines.len().saturating_sub(TAIL_LINES)..]
            .iter()
            .map(|line| format!("| {line}"))
            .collect::<Vec<_>>()
            .join("\n")
    }
}

#[cfg(unix)]
fn kill_group(id: u32) {
    use rustix::process::{Pid, Signal, kill_process_group};
    let _ = Pid::from_raw(id as i32).map(|group| kill_process_group(group, Signal::KILL));
}

#[cfg(not(unix))]
fn kill_group(_: u32) {}
