//! Planners that stay between the cases of `stress` and `snap`, since Python takes long to start.
//!
//! ```text
//!   amoebug                        keeper: the script, in `main`        a fork for each case
//!     starts the command     -->
//!                            <--   offers itself at the link
//!     a link and three pipes -->   forks                          -->   plans, as a process would
//!                            <--   the fork's id, then its status <--   exits
//! ```
//!
//! A planner that makes no offer just answers, and is started anew for the next case.

use std::ffi::OsString;
use std::io::{self, IoSlice, Read};
use std::mem::MaybeUninit;
use std::os::fd::AsFd;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::net::UnixStream;
use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use rustix::net::{SendAncillaryBuffer, SendAncillaryMessage, SendFlags, sendmsg};

use super::errand::{Clock, Ended, Errand, Mishap};
use super::group::Pipe;
use super::pipes::{Ends, Pipes};
use super::process::{self, Group, POLL, Process};

/// How long a keeper that is no longer needed may take to clean up.
const GRACE: Duration = Duration::from_secs(1);

/// A keeper that takes longer to fork, or to see that a case was killed, counts as gone.
const PATIENCE: Duration = Duration::from_secs(10);

/// The keepers of one command: as many as have been needed at once.
#[derive(Default)]
pub(crate) struct Keepers {
    idle: Mutex<Vec<Keeper>>,
    /// Whether one has ended by itself, as it does under `timeout`. None is tried again then.
    are_unreliable: AtomicBool,
}

impl Keepers {
    pub(super) fn ask(&self, errand: &Errand) -> Ended {
        if self.are_unreliable.load(Relaxed) {
            return process::ask(errand);
        }
        let idle = self.idle().pop();
        let mut keeper = match idle.map_or_else(|| Keeper::start(errand), Ok) {
            Ok(keeper) => keeper,
            Err(answered) => return answered,
        };
        if let Ok(ended) = keeper.ask(errand) {
            self.idle().push(keeper);
            return ended;
        }
        // What has become of the keeper says nothing about the case.
        self.are_unreliable.store(true, Relaxed);
        keeper.dismiss();
        process::ask(errand)
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Keeper>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Keepers {
    fn drop(&mut self) {
        self.idle().drain(..).for_each(Keeper::dismiss);
    }
}

struct Keeper {
    process: Process,
    socket: UnixStream,
}

impl Keeper {
    /// A keeper, or how the errand has ended in a planner that has not offered to be one.
    fn start(errand: &Errand) -> Result<Keeper, Ended> {
        let mut process =
            Process::start(errand, invitation).map_err(|error| Ended::unstarted(&error))?;
        let mut offer = None;
        let status = process.wait(errand, || {
            offer = errand.link.take_keeper();
            offer.is_some()
        });
        match status.transpose() {
            Some(status) => Err(process.end(status)),
            None => Ok(Keeper { process, socket: offer.expect("it has been waited for") }),
        }
    }

    /// An error means that the keeper is gone.
    fn ask(&mut self, errand: &Errand) -> io::Result<Ended> {
        let (pipes, ends) = Pipes::open(errand.request.clone())?;
        let status = self.send(errand, ends).and_then(|()| self.attend(errand));
        match status {
            Ok(status) => Ok(Ended::with(status, pipes)),
            Err(error) => {
                pipes.close();
                Err(error)
            }
        }
    }

    fn send(&self, errand: &Errand, ends: Ends) -> io::Result<()> {
        let streams = [ends.input.as_fd(), ends.output.as_fd(), ends.log.as_fd()];
        let mut space = [MaybeUninit::uninit(); rustix::cmsg_space!(ScmRights(3))];
        let mut attached = SendAncillaryBuffer::new(&mut space);
        attached.push(SendAncillaryMessage::ScmRights(&streams));
        let link = IoSlice::new(errand.link.path().as_os_str().as_bytes());
        if sendmsg(&self.socket, &[link], &mut attached, SendFlags::empty())? == 0 {
            return Err(io::Error::other("there is no link for the case"));
        }
        Ok(())
    }

    /// Waits for the case that has been sent, and ends all that it has started.
    fn attend(&mut self, errand: &Errand) -> io::Result<Result<ExitStatus, Mishap>> {
        let group = Group::led_by(self.number()? as u32);
        let mut clock = Clock::start(errand);
        loop {
            let looked = Instant::now();
            if self.socket.is_ready_within(POLL) {
                return Ok(Ok(ExitStatus::from_raw(self.number()?)));
            }
            if let Err(mishap) = clock.tick(looked.elapsed()) {
                drop(group);
                self.number()?;
                return Ok(Err(mishap));
            }
        }
    }

    /// The next that the keeper sends, which it does at once.
    fn number(&mut self) -> io::Result<i32> {
        let mut bytes = [0; 4];
        self.socket.set_read_timeout(Some(PATIENCE))?;
        self.socket.read_exact(&mut bytes)?;
        Ok(i32::from_ne_bytes(bytes))
    }

    /// It exits when we hang up, and its script may have temporary files to remove.
    fn dismiss(self) {
        let Keeper { mut process, socket } = self;
        drop(socket);
        let since = Instant::now();
        while process.status().is_none() && since.elapsed() < GRACE {
            std::thread::sleep(POLL / 10);
        }
        process.end(Ok(ExitStatus::default()));
    }
}

/// Asks for an offer, and names the pipes by which the module knows that it has them from us.
fn invitation(ends: &Ends) -> Option<(&'static str, OsString)> {
    let mut inodes = Vec::new();
    for pipe in [ends.input.as_fd(), ends.output.as_fd(), ends.log.as_fd()] {
        inodes.push(rustix::fs::fstat(pipe).ok()?.st_ino.to_string());
    }
    Some(("AMOEBUG_KEEP", inodes.join(" ").into()))
}
