//! A planner while it runs: its pipes, its time limit, and whatever it starts.

use std::io::{Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, Once, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::group::{self, Attendance, Pipe, State};
use super::python;
use crate::error::ErrorKind;

const MAX_OUTPUT_BYTES: usize = 256 << 20;

/// How much of the end of its standard error is kept.
const LOG_BYTES: usize = 1 << 16;

/// How often a running planner is looked at, at most.
const POLL: Duration = Duration::from_millis(10);

/// A longer wait between two looks means that we were stopped, and the planner's pipes with us.
const LONGEST_LOOK: Duration = Duration::from_millis(200);

/// The process ids of the planners that are running.
fn running() -> MutexGuard<'static, Vec<u32>> {
    static RUNNING: Mutex<Vec<u32>> = Mutex::new(Vec::new());
    RUNNING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What a planner did in place of giving a plan, and the cure.
pub(super) struct Mishap(pub ErrorKind, pub String, pub &'static str);

impl Mishap {
    pub fn failure(what: String, cure: &'static str) -> Mishap {
        Mishap(ErrorKind::PlannerFailed, what, cure)
    }
}

/// It has threads at its pipes, so that none of them can block it.
pub(super) struct Process {
    child: Child,
    output: Option<JoinHandle<Vec<u8>>>,
    log: JoinHandle<Vec<u8>>,
    /// Tells those threads that all it wrote is in the pipes. Others may keep them open for long.
    has_ended: Arc<AtomicBool>,
}

/// Reads a pipe to its end, or to what is in it once the planner has ended. `keep` says whether to go on.
fn drain(
    pipe: Option<impl Pipe>,
    has_ended: &Arc<AtomicBool>,
    keep: fn(&mut Vec<u8>) -> bool,
) -> JoinHandle<Vec<u8>> {
    let has_ended = has_ended.clone();
    thread::spawn(move || {
        let (mut bytes, mut chunk) = (Vec::new(), vec![0; 1 << 16]);
        let Some(mut pipe) = pipe else { return bytes };
        while keep(&mut bytes) {
            if has_ended.load(Relaxed) {
                let waiting = pipe.waiting();
                let _ = pipe.take(waiting).read_to_end(&mut bytes);
                break;
            }
            if !pipe.is_ready_within(POLL) {
                continue;
            }
            match pipe.read(&mut chunk) {
                Ok(length @ 1..) => bytes.extend(&chunk[..length]),
                Err(error) if error.kind() == std::io::ErrorKind::Interrupted => {}
                _ => break,
            }
        }
        bytes
    })
}

impl Process {
    pub fn start(line: &str, request: Vec<u8>) -> std::io::Result<Process> {
        static HOOK: Once = Once::new();
        HOOK.call_once(|| {
            #[cfg(unix)]
            crate::exit::let_children_be_stopped();
            crate::exit::on_termination(|| running().iter().copied().for_each(group::kill));
        });
        let mut command = Command::new(if cfg!(windows) { "cmd" } else { "sh" });
        command.args([if cfg!(windows) { "/C" } else { "-c" }, line]).envs(python::environment());
        // In a group of its own, whatever it starts can be ended with it.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        running().push(child.id());
        // A planner need not read its request, so a closed pipe is no failure.
        let (stdin, has_ended) = (child.stdin.take(), Arc::default());
        thread::spawn(move || stdin.map(|mut stdin| stdin.write_all(&request)));
        let output =
            drain(child.stdout.take(), &has_ended, |bytes| bytes.len() <= MAX_OUTPUT_BYTES);
        let log = drain(child.stderr.take(), &has_ended, |bytes| {
            bytes.drain(..bytes.len().saturating_sub(LOG_BYTES));
            true
        });
        Ok(Process { child, output: Some(output), log, has_ended })
    }

    /// Waits for its output.
    pub fn finish(&mut self, timeout: Duration, stop: &AtomicBool) -> Result<Vec<u8>, Mishap> {
        let status = self.wait(timeout, stop);
        group::kill(self.child.id());
        self.has_ended.store(true, Relaxed);
        let status = status?;
        let output = self.output.take().and_then(|output| output.join().ok()).unwrap_or_default();
        if output.len() > MAX_OUTPUT_BYTES {
            let what = format!("printed more than the limit of {} MiB", MAX_OUTPUT_BYTES >> 20);
            Err(Mishap::failure(what, "look for an endless loop"))
        } else if status.success() {
            Ok(output)
        } else {
            Err(Mishap::failure(format!("failed with {status}"), "run it by itself to see why"))
        }
    }

    /// Only the time counts in which it can run, and does not wait for the user.
    fn wait(&mut self, timeout: Duration, stop: &AtomicBool) -> Result<ExitStatus, Mishap> {
        let (mut used, mut attendance) = (Duration::ZERO, Attendance::of(self.child.id()));
        loop {
            if let Ok(Some(status)) = self.child.try_wait() {
                return Ok(status);
            }
            let looked = Instant::now();
            thread::sleep((used / 8).clamp(POLL / 10, POLL));
            match attendance.look() {
                State::Running => used += looked.elapsed().min(LONGEST_LOOK),
                State::Waiting => thread::sleep(POLL),
                State::Unheard => {
                    let what = "asks at the terminal, and amoebug has none to give it".into();
                    let cure = "run amoebug in the foreground, or spare it the question, as ssh-agent does";
                    return Err(Mishap::failure(what, cure));
                }
            }
            if stop.load(Relaxed) {
                let cure = "let it run to its end";
                return Err(Mishap(ErrorKind::Interrupted, "was interrupted".into(), cure));
            }
            if used > timeout {
                let seconds = timeout.as_secs_f64();
                let what =
                    format!("timed out: it did not finish within the time limit of {seconds} s");
                let cure = "raise --planner-timeout if it needs longer";
                return Err(Mishap(ErrorKind::PlannerTimedOut, what, cure));
            }
        }
    }

    /// Returns the end of its standard error.
    pub fn end(mut self) -> String {
        let _ = self.child.kill().and_then(|()| self.child.wait());
        running().retain(|&id| id != self.child.id());
        String::from_utf8_lossy(&self.log.join().unwrap_or_default()).into_owned()
    }
}
