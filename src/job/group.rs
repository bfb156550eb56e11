//! A planner's process group, and the terminal.
//!
//! The group is in the background, so the system stops it when it turns to the terminal, as `ssh`
//! does for a passphrase. It is then lent the terminal, as a shell lends it to a job.

pub(super) use system::{Attendance, Pipe, kill};

pub(super) enum State {
    Running,
    /// It is stopped, or has the terminal.
    Waiting,
    /// It wants a terminal that is not ours to lend.
    Unheard,
}

#[cfg(unix)]
mod system {
    use std::fs::File;
    use std::io::Read;
    use std::os::fd::AsFd;
    use std::sync::{Mutex, Once, PoisonError};
    use std::time::Duration;

    use nix::sys::signal::{SigSet, SigmaskHow, Signal::SIGTTOU};
    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    use rustix::process::{
        Pid, Signal, WaitId, WaitIdOptions, getpgrp, getpid, kill_current_process_group,
        kill_process, kill_process_group, waitid,
    };
    use rustix::termios::{
        LocalModes, OptionalActions, Termios, tcgetattr, tcgetpgrp, tcsetattr, tcsetpgrp,
    };

    use super::State;

    /// The terminal while it is lent, and its modes from before.
    static LENT: Mutex<Option<(File, Termios)>> = Mutex::new(None);

    pub(in crate::job) trait Pipe: Read + AsFd + Send + Sized + 'static {
        fn is_ready_within(&self, time: Duration) -> bool {
            let time = Timespec::try_from(time).ok();
            poll(&mut [PollFd::new(self, PollFlags::IN)], time.as_ref())
                .is_ok_and(|ready| ready > 0)
        }

        /// The bytes that can be read at once.
        fn waiting(&self) -> u64 {
            rustix::io::ioctl_fionread(self).unwrap_or(0)
        }
    }

    impl<T: Read + AsFd + Send + 'static> Pipe for T {}

    pub(in crate::job) fn kill(id: u32) {
        let _ = Pid::from_raw(id as i32).map(|group| kill_process_group(group, Signal::KILL));
    }

    pub(in crate::job) struct Attendance {
        group: Option<Pid>,
        has_the_terminal: bool,
    }

    impl Attendance {
        pub fn of(id: u32) -> Attendance {
            Attendance { group: Pid::from_raw(id as i32), has_the_terminal: false }
        }

        pub fn look(&mut self) -> State {
            let Some(group) = self.group else { return State::Running };
            let options = WaitIdOptions::STOPPED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
            let stop = waitid(WaitId::Pid(group), options).ok().flatten();
            match stop.and_then(|stop| Signal::from_named_raw(stop.stopping_signal()?)) {
                Some(Signal::TTIN | Signal::TTOU) => self.lend(group).unwrap_or(State::Unheard),
                // Ctrl-Z has reached only the planner. It asks again once we are back.
                Some(Signal::TSTP) if std::mem::take(&mut self.has_the_terminal) => {
                    take_back();
                    let _ = kill_current_process_group(Signal::TSTP);
                    let _ = kill_process_group(group, Signal::CONT);
                    State::Waiting
                }
                None if !self.has_the_terminal => State::Running,
                None => {
                    give_lines_back();
                    State::Waiting
                }
                _ => State::Waiting,
            }
        }

        fn lend(&mut self, group: Pid) -> Option<State> {
            static HOOK: Once = Once::new();
            HOOK.call_once(|| crate::exit::on_termination(take_back));
            let mut lent = LENT.lock().unwrap_or_else(PoisonError::into_inner);
            if lent.is_some() {
                return Some(State::Waiting);
            }
            let terminal = File::open("/dev/tty").ok()?;
            if tcgetpgrp(&terminal).ok()? != getpgrp() {
                return None;
            }
            crate::exit::give_up_the_screen();
            let modes = tcgetattr(&terminal).ok()?;
            tcsetpgrp(&terminal, group).ok()?;
            (*lent, self.has_the_terminal) = (Some((terminal, modes)), true);
            kill_process_group(group, Signal::CONT).ok().map(|()| State::Waiting)
        }
    }

    impl Drop for Attendance {
        fn drop(&mut self) {
            if self.has_the_terminal {
                take_back();
                // A screen takes the terminal again on this, as after `fg`.
                let _ = kill_process(getpid(), Signal::CONT);
            }
        }
    }

    /// From the background we would be stopped for changing the terminal.
    fn unstopped(change: impl FnOnce()) {
        let mask = SigSet::from(SIGTTOU).thread_swap_mask(SigmaskHow::SIG_BLOCK);
        change();
        let _ = mask.and_then(|mask| mask.thread_set_mask());
    }

    /// A planner that has copied a screen's modes would read without Ctrl-C and without Backspace.
    fn give_lines_back() -> Option<()> {
        let lent = LENT.lock().ok()?;
        let (terminal, usual) = lent.as_ref()?;
        let mut modes =
            tcgetattr(terminal).ok().filter(|own| !own.local_modes.contains(LocalModes::ISIG))?;
        modes.local_modes |= usual.local_modes & (LocalModes::ISIG | LocalModes::ICANON);
        unstopped(|| _ = tcsetattr(terminal, OptionalActions::Now, &modes));
        Some(())
    }

    fn take_back() {
        let mut lent = LENT.lock().unwrap_or_else(PoisonError::into_inner);
        let Some((terminal, modes)) = lent.take() else { return };
        unstopped(|| {
            let _ = tcsetpgrp(&terminal, getpgrp());
            let _ = tcsetattr(&terminal, OptionalActions::Now, &modes);
        });
    }
}

#[cfg(not(unix))]
mod system {
    pub(in crate::job) trait Pipe: std::io::Read + Send + Sized + 'static {
        fn is_ready_within(&self, _: std::time::Duration) -> bool {
            true
        }

        fn waiting(&self) -> u64 {
            u64::MAX
        }
    }

    impl<T: std::io::Read + Send + 'static> Pipe for T {}

    pub(in crate::job) fn kill(_: u32) {}

    pub(in crate::job) struct Attendance;

    impl Attendance {
        pub fn of(_: u32) -> Attendance {
            Attendance
        }

        pub fn look(&mut self) -> super::State {
            super::State::Running
        }
    }
}
