//! A planner's process while it runs, and whatever it starts.

use std::convert::Infallible;
use std::ffi::OsString;
use std::process::{Child, Command, ExitStatus};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::time::{Duration, Instant};
use std::{io, thread};

use super::errand::{Clock, Ended, Errand, Mishap};
use super::group::{self, Attendance, State};
use super::pipes::{Ends, Pipes};
use super::python;

/// How often a running planner is looked at, at most.
pub(super) const POLL: Duration = Duration::from_millis(10);

/// The process groups of the planners that are running.
fn running() -> MutexGuard<'static, Vec<u32>> {
    static RUNNING: Mutex<Vec<u32>> = Mutex::new(Vec::new());
    RUNNING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A process group that is ended when this is dropped, or with amoebug.
pub(super) struct Group(u32);

impl Group {
    pub fn led_by(id: u32) -> Group {
        running().push(id);
        Group(id)
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        group::kill(self.0);
        running().retain(|&id| id != self.0);
    }
}

pub(super) struct Process {
    child: Child,
    group: Group,
    pub pipes: Pipes,
}

/// Gives the errand a process of its own.
pub(super) fn ask(errand: &Errand) -> Ended {
    let mut process = match Process::start(errand, |_| None) {
        Ok(process) => process,
        Err(error) => return Ended::unstarted(&error),
    };
    let Waited::Ended(status) = process.wait(errand, || None::<Infallible>);
    process.end(status)
}

pub(super) enum Waited<T> {
    /// It has exited, or is to be killed after a mishap.
    Ended(Result<ExitStatus, Mishap>),
    Found(T),
}

impl Process {
    /// `variable` may add one to its environment.
    pub fn start(
        errand: &Errand,
        variable: impl FnOnce(&Ends) -> Option<(&'static str, OsString)>,
    ) -> io::Result<Process> {
        static HOOK: Once = Once::new();
        HOOK.call_once(|| {
            #[cfg(unix)]
            crate::exit::let_children_be_stopped();
            crate::exit::on_termination(|| running().iter().copied().for_each(group::kill));
        });
        let (pipes, ends) = Pipes::open(errand.request.clone())?;
        let mut command = Command::new(if cfg!(windows) { "cmd" } else { "sh" });
        command.args([if cfg!(windows) { "/C" } else { "-c" }, errand.command]);
        command.envs(python::environment()).envs(variable(&ends));
        command.env("AMOEBUG_LINK", errand.link.path());
        // In a group of its own, whatever it starts can be ended with it.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let child = command.stdin(ends.input).stdout(ends.output).stderr(ends.log).spawn()?;
        Ok(Process { group: Group::led_by(child.id()), child, pipes })
    }

    /// Waits until it exits, or `look` finds something. Only the time counts in which it can run,
    /// and does not wait for the user.
    pub fn wait<T>(&mut self, errand: &Errand, look: impl Fn() -> Option<T>) -> Waited<T> {
        let (mut clock, mut attendance) = (Clock::start(errand), Attendance::of(self.child.id()));
        loop {
            if let Some(status) = self.status() {
                return Waited::Ended(Ok(status));
            }
            if let Some(found) = look() {
                return Waited::Found(found);
            }
            let looked = Instant::now();
            thread::sleep((clock.used / 8).clamp(POLL / 10, POLL));
            let may_go_on = match attendance.look() {
                State::Running => clock.tick(looked.elapsed()),
                State::Waiting => {
                    thread::sleep(POLL);
                    clock.tick(Duration::ZERO)
                }
                State::Unheard => Err(Mishap::failure(
                    "asks at the terminal, and amoebug has none to give it",
                    "run amoebug in the foreground, or spare it the question, as ssh-agent does",
                )),
            };
            if let Err(mishap) = may_go_on {
                return Waited::Ended(Err(mishap));
            }
        }
    }

    /// None while it runs.
    pub fn status(&mut self) -> Option<ExitStatus> {
        self.child.try_wait().ok().flatten()
    }

    pub fn end(self, status: Result<ExitStatus, Mishap>) -> Ended {
        Ended::with(status, self.kill())
    }

    /// Kills what is left of it.
    pub fn kill(mut self) -> Pipes {
        drop(self.group);
        let _ = self.child.kill().and_then(|()| self.child.wait());
        self.pipes
    }
}
