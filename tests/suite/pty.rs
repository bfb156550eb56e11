//! The debugger on a real pseudo-terminal: raw mode, signals, hang-up, and what is sent.

use std::fs::File;
use std::io::{Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{LocalModes, Winsize, tcgetattr, tcsetwinsize};

use crate::support::{PYTHON, ROOT, Scratch, assert_contains};

/// Only a test that is failing anyway waits this long.
const PATIENCE: Duration = Duration::from_secs(30);

const RIGHT: &str = "\x1b[C";

/// Gives a shell command a session of its own, with the pty as its controlling terminal.
const LOGIN: &str = "import os, sys; os.setsid(); fd = os.open(sys.argv[1], os.O_RDWR); \
    [os.dup2(fd, n) for n in range(3)]; os.execvp('sh', ['sh', '-c', sys.argv[2]])";

struct Pty {
    master: Option<File>,
    /// Held so that the terminal's modes can be read after the program has ended.
    slave: File,
    child: Child,
    screen: vt100::Parser,
    sent: Vec<u8>,
    /// For what the program remembers, in place of the user's home.
    _state: Scratch,
}

impl Pty {
    /// `$A` in the command is the program.
    fn start(command: &str) -> Pty {
        Pty::sized(command, 80, 24)
    }

    fn sized(command: &str, ws_col: u16, ws_row: u16) -> Pty {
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
    fn listen(&mut self, milliseconds: i64) -> bool {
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
    fn until<T>(&mut self, what: &str, mut outcome: impl FnMut(&mut Pty) -> Option<T>) -> T {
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
    fn shows(&mut self, text: &str) -> &mut Pty {
        self.until(text, |pty| pty.screen.screen().contents().contains(text).then_some(()));
        self
    }

    fn keys(&mut self, keys: &str) -> &mut Pty {
        self.master.as_ref().unwrap().write_all(keys.as_bytes()).unwrap();
        self
    }

    fn resize(&mut self, ws_col: u16, ws_row: u16) -> &mut Pty {
        tcsetwinsize(&self.slave, Winsize { ws_row, ws_col, ws_xpixel: 0, ws_ypixel: 0 }).unwrap();
        self
    }

    #[track_caller]
    fn ends(&mut self) -> ExitStatus {
        let status = self.until("the end", |pty| pty.child.try_wait().unwrap());
        while self.listen(20) {}
        status
    }

    #[track_caller]
    fn assert_restored(&self) {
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

    fn count(&self, text: &str) -> usize {
        String::from_utf8_lossy(&self.sent).matches(text).count()
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

const DEBUG: &str = "exec $A fixtures/universal.yaml";
const OPENED: &str = "before round 1 of 28";

#[test]
fn it_starts_steps_and_quits_leaving_the_terminal_as_it_was() {
    let mut pty = Pty::start(DEBUG);
    pty.shows(OPENED)
        .keys(RIGHT)
        .shows("at 0.5")
        .keys(":break comb\rc")
        .shows("breakpoint 1 at 17");
    assert_eq!(pty.screen.screen().mouse_protocol_mode(), vt100::MouseProtocolMode::None);
    assert!(pty.keys("m").shows("mouse on").keys("q").ends().success());
    pty.assert_restored();
    // The alternate screen is left once, and the terminal is never asked where its cursor is.
    assert_eq!((pty.count("\x1b[?1049l"), pty.count("\x1b[6n")), (1, 0));
}

#[test]
fn a_step_sends_under_four_kilobytes_and_idling_nothing() {
    let mut pty = Pty::start("$A gen blob -n 120 | $A - -a universal");
    let before = pty.shows("before round 1").sent.len();
    for halves in 1..=60 {
        pty.keys(RIGHT).shows(&format!("at {}:", f64::from(halves) / 2.0));
    }
    while pty.listen(300) {}
    assert!(
        (pty.sent.len() - before) / 60 < 4096,
        "{} bytes a step",
        (pty.sent.len() - before) / 60
    );
    assert!(!pty.listen(700));
}

#[test]
fn a_burst_of_keys_is_handled_whole_and_drawn_seldom() {
    let mut pty = Pty::start(DEBUG);
    pty.shows(OPENED).keys(&("np".repeat(1500) + "nnn")).shows("at 3:");
    assert!(pty.sent.len() < 1_000_000);
}

#[test]
fn it_recovers_from_a_tiny_window_and_takes_no_size_as_80_by_24() {
    let mut pty = Pty::sized(DEBUG, 0, 0);
    pty.shows(OPENED).keys("?").shows("Keys:").resize(30, 5).shows("needs 40x12").resize(1, 1);
    pty.until("one cell", |pty| (pty.screen.screen().contents().trim().len() <= 1).then_some(()));
    pty.resize(80, 24).shows("Keys:").keys("q").shows("? help");
}

#[test]
fn a_signal_restores_the_terminal_and_ends_with_its_status() {
    for signal in [Signal::TERM, Signal::INT, Signal::QUIT] {
        let mut pty = Pty::start(&format!("ulimit -c 0; {DEBUG} --mouse"));
        kill_process(Pid::from_child(&pty.shows(OPENED).child), signal).unwrap();
        assert_eq!(pty.ends().signal(), Some(signal.as_raw()));
        pty.assert_restored();
    }
}

#[test]
fn a_hang_up_ends_it_even_if_no_signal_reaches_it() {
    for command in [DEBUG, "trap '' HUP; $A fixtures/universal.yaml; exit $?"] {
        let mut pty = Pty::start(command);
        pty.shows(OPENED).master = None;
        let status = pty.ends();
        assert!(
            status.signal() != Some(Signal::ABORT.as_raw())
                && !matches!(status.code(), Some(101 | 134)),
            "{status}"
        );
    }
}

#[test]
fn it_suspends_to_the_shell_and_repaints_on_return() {
    let mut pty = Pty::start("PS1='shell> ' exec sh -i");
    pty.shows("shell>")
        .keys("$A fixtures/universal.yaml\r")
        .shows(OPENED)
        .keys("n\x1a")
        .shows("Stopped");
    assert!(!pty.screen.screen().alternate_screen());
    pty.keys("fg\r")
        .shows("before round 2")
        .keys("n")
        .shows("before round 3")
        .keys("q")
        .shows("shell>");
    Pty::start(DEBUG)
        .shows(OPENED)
        .keys("\x1a")
        .shows("no shell to suspend to")
        .keys("n")
        .shows("before round 2");
}

#[test]
fn no_color_and_the_c_locale_are_respected() {
    let sent = |settings: &str, flags: &str| {
        let mut pty = Pty::start(&format!("{settings} $A fixtures/universal.yaml {flags}"));
        pty.shows(OPENED).keys(RIGHT).keys(":zoom overview\r").shows("overview");
        let title = (0..80).filter_map(|column| pty.screen.screen().cell(0, column));
        let has_colour = title.into_iter().any(|cell| cell.fgcolor() != vt100::Color::Default);
        pty.keys("q").ends();
        (has_colour, pty.sent.is_ascii())
    };
    assert_eq!(
        [sent("", ""), sent("NO_COLOR=1", ""), sent("LC_ALL=C", "")],
        [(true, false), (false, false), (true, true)]
    );
    assert_eq!(sent("NO_COLOR=1 LC_ALL=C", "--color always --unicode"), (true, false));
}

#[test]
fn pasted_text_never_runs_as_keys() {
    let mut pty = Pty::start(DEBUG);
    pty.shows(OPENED)
        .keys("\x1b[200~q\ngoto 3\n\x1b[201~")
        .shows(":q goto 3")
        .keys("\x03")
        .shows("? help");
    assert!(pty.keys("\x03").ends().success());
}

#[test]
fn a_bad_file_or_a_dumb_terminal_never_takes_the_screen() {
    for (command, status, text) in [
        ("$A missing.yaml", 2, "cannot be read"),
        ("TERM=dumb $A fixtures/rounds.yaml", 0, "--batch"),
    ] {
        let mut pty = Pty::start(command);
        assert_eq!((pty.ends().code(), pty.count("\x1b"), pty.count(text)), (Some(status), 0, 1));
    }
}

#[test]
fn the_first_frame_comes_before_planning_ends_and_ctrl_c_stops_it() {
    let mut pty = Pty::start("$A gen walk -n 300000 | $A - -a universal");
    pty.shows("planning: ").shows("overview").keys("\x03").shows("planning was interrupted");
    assert!(pty.keys("q").ends().success());
}

#[test]
fn watching_keeps_position_and_breakpoints_and_the_last_good_run() {
    let scratch = Scratch::new();
    let shears = |count: usize| {
        format!(
            "start: o o o\nsteps:\n{}",
            "- {call: shear, from: 0, to: 2, onto: NE}\n- {call: shear, from: 0, to: 2, onto: E}\n"
                .repeat(count)
        )
    };
    let mut pty = Pty::start(&format!(
        "exec $A {} --watch -x 'break shear' -x continue",
        scratch.write("a.yaml", shears(1)).display()
    ));
    pty.shows("before round 3 of 4");
    scratch.write("a.yaml", shears(2));
    pty.shows("before round 3 of 8").keys("c").shows("breakpoint 1 at 4");
    scratch.write("a.yaml", "strat: o");
    pty.shows("kept the last good run").shows("`strat`").keys("c").shows("before round 7 of 8");
}

#[test]
fn the_prompt_remembers_its_lines_from_one_start_to_the_next() {
    let scratch = Scratch::new();
    let command = format!("XDG_STATE_HOME={} {DEBUG}", scratch.path("state").display());
    Pty::start(&command).shows(OPENED).keys(":goto 12\r").shows("at 12").keys("q").ends();
    Pty::start(&command).shows(OPENED).keys(":\x1b[A\r").shows("at 12");
}

#[test]
fn edits_are_offered_back_after_a_hang_up_or_a_signal() {
    let scratch = Scratch::new();
    let command =
        format!("cd {}; XDG_STATE_HOME=$PWD exec $A edit a.yaml", scratch.path("").display());
    let mut pty = Pty::start(&command);
    pty.shows("edit the start").keys("l ll ").shows("in 2 pieces").master = None;
    pty.ends();
    let mut pty = Pty::start(&command);
    pty.shows("Recover them?").keys("y").shows("3 amoebots").keys(":add 2,0\r:expand 0 W\r");
    kill_process(Pid::from_child(&pty.shows("0 expands W").child), Signal::TERM).unwrap();
    pty.ends();
    assert!(Pty::start(&command).shows("Recover them?").keys("yqs").ends().success());
    assert_contains(&scratch.read("a.yaml"), &["[3, 0], [2, 0]]", "{id: 0, dir: W}"]);
    assert_eq!(std::fs::read_dir(scratch.path("amoebug/edits")).unwrap().count(), 0);
}

#[test]
fn r_plans_again() {
    let scratch = Scratch::new();
    let mut pty =
        Pty::start(&format!("exec $A {}", scratch.write("a.yaml", "start: o o").display()));
    pty.shows("2 amoebots");
    scratch.write("a.yaml", "start: o o o");
    pty.keys("r").shows("reloaded; ok: 3 amoebots");
}

#[test]
fn with_no_file_an_example_is_picked_from_a_list() {
    let mut pty = Pty::start("cd /; exec $A");
    assert_contains(
        &pty.shows("Enter open").screen.screen().contents(),
        &["> universal", "needle"],
    );
    assert!(
        pty.keys("j\r")
            .shows("Press ! to go there")
            .keys("!")
            .shows("overlap fault in round 11")
            .keys("q")
            .ends()
            .success()
    );
    pty.assert_restored();
}
