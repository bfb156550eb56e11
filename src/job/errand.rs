//! One request to a planner: its time limit, and how it can end.

use std::process::ExitStatus;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use super::link::Link;
use super::pipes::{MAX_OUTPUT_BYTES, Pipes};
use crate::error::ErrorKind;
use crate::text::count;

/// A longer wait between two looks means that we were stopped, and the planner's pipes with us.
const LONGEST_LOOK: Duration = Duration::from_millis(200);

pub(super) struct Errand<'a> {
    /// For the shell.
    pub command: &'a str,
    pub request: Vec<u8>,
    pub link: &'a Link,
    pub timeout: Duration,
    pub stop: &'a AtomicBool,
}

/// What a planner did in place of giving a plan.
pub(super) struct Mishap {
    pub kind: ErrorKind,
    pub what: String,
    pub cure: String,
}

impl Mishap {
    pub fn failure(what: impl Into<String>, cure: &str) -> Mishap {
        Mishap { kind: ErrorKind::PlannerFailed, what: what.into(), cure: cure.into() }
    }
}

pub(super) struct Ended {
    pub output: Result<Vec<u8>, Mishap>,
    /// The end of its standard error.
    pub log: String,
}

impl Ended {
    /// For a planner that has exited, or has been killed after a mishap.
    pub fn with(status: Result<ExitStatus, Mishap>, pipes: Pipes) -> Ended {
        let (output, log) = pipes.close();
        let output = match status {
            Err(mishap) => Err(mishap),
            Ok(_) if output.len() > MAX_OUTPUT_BYTES => {
                let what = format!("printed more than the limit of {} MiB", MAX_OUTPUT_BYTES >> 20);
                Err(Mishap::failure(what, "look for an endless loop"))
            }
            Ok(status) if status.success() => Ok(output),
            Ok(status) => {
                Err(Mishap::failure(format!("failed with {status}"), "run it by itself to see why"))
            }
        };
        Ended { output, log }
    }

    pub fn unstarted(error: &std::io::Error) -> Ended {
        let mishap = Mishap::failure(format!("cannot be started: {error}"), "check the command");
        Ended { output: Err(mishap), log: String::new() }
    }
}

/// The time that a planner has had.
pub(super) struct Clock<'a> {
    errand: &'a Errand<'a>,
    pub used: Duration,
    /// The rounds that its engine had run at the last look, and the time at which that last changed.
    effort: usize,
    last_step: Duration,
}

impl<'a> Clock<'a> {
    pub fn start(errand: &'a Errand) -> Clock<'a> {
        Clock { errand, used: Duration::ZERO, effort: 0, last_step: Duration::ZERO }
    }

    /// Adds some time in which it could run, and says if it must now be ended.
    pub fn tick(&mut self, time: Duration) -> Result<(), Mishap> {
        self.used += time.min(LONGEST_LOOK);
        let effort = self.errand.link.effort();
        if effort != self.effort {
            (self.effort, self.last_step) = (effort, self.used);
        }
        if self.errand.stop.load(Relaxed) {
            let mishap = Mishap::failure("was interrupted", "let it run to its end");
            return Err(Mishap { kind: ErrorKind::Interrupted, ..mishap });
        }
        if self.used > self.errand.timeout { Err(self.time_out()) } else { Ok(()) }
    }

    fn time_out(&self) -> Mishap {
        let seconds = self.errand.timeout.as_secs_f64();
        let mut what = format!("timed out: it did not finish within the time limit of {seconds} s");
        let was_stepping = self.last_step > self.used * 2 / 3;
        let cure = match self.errand.link.rounds() {
            Some(rounds) if was_stepping => {
                what += &format!("\nit had {}, and was still making steps", count(rounds, "round"));
                format!("give it more time, as with --planner-timeout {}", (10.0 * seconds).ceil())
            }
            Some(rounds) => {
                let idle = (self.used - self.last_step).as_secs_f64();
                what +=
                    &format!("\nit had {}, and made none for {idle:.1} s", count(rounds, "round"));
                "look for an endless loop, or raise --planner-timeout".into()
            }
            None => "raise --planner-timeout if it needs longer".into(),
        };
        Mishap { kind: ErrorKind::PlannerTimedOut, what, cure }
    }
}
