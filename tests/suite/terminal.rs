//! The program on a real pseudo-terminal, with a model of the screen.

use std::fs::File;
use std::io::{Read, Write};
use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{LocalModes, Winsize, tcgetattr, tcsetwinsize};

use crate::support::{PYTHON, ROOT, Scratch};

/// Only a test that is failing anyway waits this long.
const PATIENCE: Duration = Duration::from_secs(30);

pub const RIGHT: &str = "\x1b[C";

/// Gives a shell command a session of its own, with the pty as its controlling terminal.
const LOGIN: &str = "import os, sys; os.setsid(); fd = os.open(sys.argv[1], os.O_RDWR); \
    [os.dup2(fd, n) for n in range(3)]; os.execvp('sh', ['sh', '-c', sys.argv[2]])";

pub struct Pty {
    pub master: Option<File>,
    /// Held so that the terminal's modes can be read after the program has ended.
    pub slave: File,
    pub child: Child,
    pub screen: vt100::Parser,
    pub sent: Vec<u8>,
    /// For what the program remembers, in place of the user's home.
    _state: Scratch,
}

impl Pty {
    /// `$A` in the command is the program.
    pub fn start(command: &str) -> Pty {
        Pty::sized(command, 80, 24)
    }

    pub fn sized(command: &str, ws_col: u16, ws_row: u16) -> Pty {
        let master =
            openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
        grantpt(&master).and_then(|()| unlockpt(&master)).unwrap();
        tcsetwinsize(&master, Winsize { ws_row, ws_col, ws_xpixel: 0, ws_ypixel: 0 }).unwrap();
        let name = ptsname(&master, Vec::new()).unwrap().into_string().unwrap();
        let flags =
            rustix::fs::OFlags::RDWR | rustix::fs::OFlags::NOCTTY | rustix::fs::OFlags::CLOEXEC;
        let slave = rustix::fs::open(&name, flags, rustix::fs::Mode::empty()).unwrap().into();
        let state = Scratch::new();
        let mut login = Command::new(&*PYTHON);
        login
            .args(["-c", LOGIN, &name, command])
            .current_dir(ROOT)
            .env("A", env!("CARGO_BIN_EXE_amoebug"));
        let child = login
            .envs([("TERM", "xterm"), ("LC_ALL", "C.UTF-8"), ("NO_COLOR", "")])
            .env("XDG_STATE_HOME", state.path("state"))
            .spawn()
            .unwrap();
        Pty {
            master: Some(master.into()),
            slave,
            child,
            screen: vt100::Parser::default(),
            sent: Vec::new(),
            _state: state,
        }
    }

    /// Reads what arrives within a time, and says whether anything did.
    pub fn listen(&mut self, milliseconds: i64) -> bool {
        let Some(master) = &mut self.master else { return false };
        let mut chunk = [0; 1 << 16];
        let timeout = Timespec { tv_sec: 0, tv_nsec: milliseconds * 1_000_000 };
        let is_ready = poll(&mut [PollFd::new(master, PollFlags::IN)], Some(&timeout)) == Ok(1);
        let length = if is_ready { master.read(&mut chunk).unwrap_or(0) } else { 0 };
        self.screen.process(&chunk[..length]);
        self.sent.extend(&chunk[..length]);
        length > 0
    }

    #[track_caller]
    pub fn until<T>(&mut self, what: &str, mut outcome: impl FnMut(&mut Pty) -> Option<T>) -> T {
        let start = Instant::now();
        loop {
            if let Some(outcome) = outcome(self) {
                return outcome;
            }
            assert!(
                start.elapsed() < PATIENCE,
                "waited in vain for {what}:\n{}",
                self.screen.screen().contents()
            );
            if !self.listen(10) {
                std::thread::sleep(Duration::from_millis(1));
            }
        }
    }

    #[track_caller]
    pub fn shows(&mut self, text: &str) -> &mut Pty {
        self.until(text, |pty| pty.screen.screen().contents().contains(text).then_some(()));
        self
    }

    pub fn keys(&mut self, keys: &str) -> &mut Pty {
        self.master.as_ref().unwrap().write_all(keys.as_bytes()).unwrap();
        self
    }

    pub fn resize(&mut self, ws_col: u16, ws_row: u16) -> &mut Pty {
        tcsetwinsize(&self.slave, Winsize { ws_row, ws_col, ws_xpixel: 0, ws_ypixel: 0 }).unwrap();
        self
    }

    #[track_caller]
    pub fn ends(&mut self) -> ExitStatus {
        let status = self.until("the end", |pty| pty.child.try_wait().unwrap());
        while self.listen(20) {}
        status
    }

    #[track_caller]
    pub fn assert_restored(&self) {
        let screen = self.screen.screen();
        assert!(!screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste());
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        assert!(
            tcgetattr(&self.slave)
                .unwrap()
                .local_modes
                .contains(LocalModes::ICANON | LocalModes::ECHO)
        );
    }

    pub fn count(&self, text: &str) -> usize {
        String::from_utf8_lossy(&self.sent).matches(text).count()
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

pub const DEBUG: &str = "exec $A fixtures/universal.yaml";
pub const OPENED: &str = "before round 1 of 28";
