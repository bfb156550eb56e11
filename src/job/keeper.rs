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
use super::process::{self, Group, POLL, Process, Waited};

/// How long a keeper that is no longer needed may take to clean up.
const GRACE: Duration = Duration::from_secs(1);

/// A keeper that takes longer to fork, or to see that a case was killed, counts as gone.
const PATIENCE: Duration = Duration::from_secs(10);

/// The keepers of one command: as many as have been needed at once.
#[derive(Default)]
pub(crate) struct Keepers {
    idle: Mutex<Vec<Keeper>>,
    has_had_one: AtomicBool,
    /// Whether each case gets a process of its own from now on.
    are_given_up: AtomicBool,
}

impl Keepers {
    pub(super) fn ask(&self, errand: &Errand) -> Ended {
        let idle = self.idle().pop();
        let mut keeper = match idle.map_or_else(|| Keeper::start(errand), Started::Keeper) {
            Started::Keeper(keeper) => keeper,
            Started::Answered(ended) => return ended,
        };
        self.has_had_one.store(true, Relaxed);
        // What the script has printed before `main` would be a part of each answer.
        if let Ok(ended) = keeper.ask(errand)
            && !keeper.process.pipes.has_printed()
        {
            self.idle().push(keeper);
            return ended;
        }
        // What has become of the keeper, as under `timeout`, says nothing about the case.
        self.give_up();
        keeper.dismiss();
        process::ask(errand)
    }

    pub fn has_had_one(&self) -> bool {
        self.has_had_one.load(Relaxed)
    }

    pub fn are_given_up(&self) -> bool {
        self.are_given_up.load(Relaxed)
    }

    pub fn give_up(&self) {
        self.are_given_up.store(true, Relaxed);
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

enum Started {
    Keeper(Keeper),
    /// The planner has made no offer, and has seen to the errand itself.
    Answered(Ended),
}

impl Keeper {
    fn start(errand: &Errand) -> Started {
        let mut process = match Process::start(errand, invitation) {
            Ok(process) => process,
            Err(error) => return Started::Answered(Ended::unstarted(&error)),
        };
        match process.wait(errand, || errand.link.take_keeper()) {
            Waited::Found(socket) => Started::Keeper(Keeper { process, socket }),
            Waited::Ended(status) => Started::Answered(process.end(status)),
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
        let group = Group::led_by(u32::from_ne_bytes(self.read_number()?));
        let mut clock = Clock::start(errand);
        loop {
            let looked = Instant::now();
            if self.socket.is_ready_within(POLL) {
                return self.read_status().map(Ok);
            }
            if let Err(mishap) = clock.tick(looked.elapsed()) {
                drop(group);
                self.read_status()?;
                return Ok(Err(mishap));
            }
        }
    }

    fn read_status(&mut self) -> io::Result<ExitStatus> {
        Ok(ExitStatus::from_raw(i32::from_ne_bytes(self.read_number()?)))
    }

    /// For when the keeper is about to send one.
    fn read_number(&mut self) -> io::Result<[u8; 4]> {
        let mut bytes = [0; 4];
        self.socket.set_read_timeout(Some(PATIENCE))?;
        self.socket.read_exact(&mut bytes)?;
        Ok(bytes)
    }

    /// It exits when we hang up, and its script may have temporary files to remove.
    fn dismiss(self) {
        let Keeper { mut process, socket } = self;
        drop(socket);
        let since = Instant::now();
        while process.status().is_none() && since.elapsed() < GRACE {
            std::thread::sleep(POLL / 10);
        }
        process.kill().close();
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
