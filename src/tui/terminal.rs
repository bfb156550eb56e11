//! The real terminal. One function undoes every mode, for exit, panic, signal and suspension alike.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Mutex, Once, PoisonError, TryLockError};
use std::time::{Duration, Instant};

use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute, style};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect, Size};

use super::encode::encode;
use super::link::{Link, PROBE};

static IS_TAKEN: AtomicBool = AtomicBool::new(false);
static HAS_MOUSE: AtomicBool = AtomicBool::new(false);

/// Held while writing, so that no frame is sent during or after the restoring.
static WRITING: Mutex<()> = Mutex::new(());

/// Whether there is a screen to draw on and keys to read.
pub(crate) fn is_available() -> bool {
    let has_keys =
        io::stdin().is_terminal() || !cfg!(unix) || std::fs::File::open("/dev/tty").is_ok();
    io::stdout().is_terminal()
        && has_keys
        && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

/// A pty that nobody has given a size reports 0 by 0.
pub(super) fn size() -> Size {
    let reported =
        terminal::window_size().map(|size| (size.columns, size.rows)).or_else(|_| terminal::size());
    match reported {
        Ok((width @ 1.., height @ 1..)) => Size::new(width.min(2000), height.min(1000)),
        _ => Size::new(80, 24),
    }
}

/// Whether another group of processes has the terminal: a planner that asks, or after `bg` the shell.
pub(super) fn is_lent() -> bool {
    #[cfg(unix)]
    return rustix::termios::tcgetpgrp(io::stdout())
        .is_ok_and(|group| group != rustix::process::getpgrp());
    #[cfg(not(unix))]
    false
}

/// A planner that asks at the terminal may copy our modes before it is lent it, and must still get
/// its line. We can do without raw line ends.
#[cfg(unix)]
fn keep_line_ends() -> io::Result<()> {
    use rustix::termios::{InputModes, OptionalActions, OutputModes, tcgetattr, tcsetattr};
    let mut modes = tcgetattr(io::stdout())?;
    modes.input_modes |= InputModes::ICRNL;
    modes.output_modes |= OutputModes::OPOST;
    Ok(tcsetattr(io::stdout(), OptionalActions::Now, &modes)?)
}

/// Errors are ignored: they mean that the terminal is gone.
fn restore() {
    // On a stalled link a frame may never finish. Raw mode can still be left.
    let guard = (0..50).find_map(|_| match WRITING.try_lock() {
        Ok(guard) => Some(guard),
        Err(TryLockError::Poisoned(guard)) => Some(guard.into_inner()),
        Err(TryLockError::WouldBlock) => {
            std::thread::sleep(Duration::from_millis(10));
            None
        }
    });
    if !IS_TAKEN.swap(false, SeqCst) {
        return;
    }
    // From the background, setting modes would stop us, and they are the shell's by now.
    if !is_lent() {
        let _ = terminal::disable_raw_mode();
    }
    if guard.is_some() {
        if HAS_MOUSE.swap(false, SeqCst) {
            let _ = execute!(io::stdout(), DisableMouseCapture);
        }
        let _ = execute!(io::stdout(), style::ResetColor, DisableBracketedPaste);
        let _ = execute!(io::stdout(), LeaveAlternateScreen, cursor::Show);
    }
}

/// Has the terminal for as long as it lives.
pub(super) struct Terminal {
    /// What is on the screen.
    shown: Buffer,
    cursor: Option<Position>,
    pub link: Link,
}

impl Terminal {
    pub fn take() -> io::Result<Terminal> {
        static HOOKS: Once = Once::new();
        HOOKS.call_once(|| {
            crate::exit::on_termination(restore);
            crate::exit::LEAVE_SCREEN.get_or_init(|| restore);
            let report = std::panic::take_hook();
            std::panic::set_hook(Box::new(move |panic| {
                crate::exit::clean_up();
                report(panic);
                // The other threads cannot go on without the screen.
                std::process::exit(101);
            }));
            // Not every process is sent SIGHUP, and the main thread may be busy.
            #[cfg(unix)]
            std::thread::spawn(|| end_on_a_hang_up(None));
        });
        let mut terminal = Terminal { shown: Buffer::default(), cursor: None, link: Link::new() };
        terminal.enter()?;
        Ok(terminal)
    }

    /// Takes the terminal, or takes it again, and makes the next frame a whole one.
    pub fn enter(&mut self) -> io::Result<Size> {
        if is_lent() {
            return Ok(size());
        }
        // After a stop from outside, the shell has set its own modes, and crossterm does not know.
        if IS_TAKEN.swap(true, SeqCst) {
            terminal::disable_raw_mode()?;
        }
        terminal::enable_raw_mode()?;
        #[cfg(unix)]
        keep_line_ends()?;
        execute!(io::stdout(), EnterAlternateScreen, EnableBracketedPaste, cursor::Hide)?;
        if HAS_MOUSE.load(SeqCst) {
            execute!(io::stdout(), EnableMouseCapture)?;
        }
        self.repaint()
    }

    /// Makes the next frame a whole one.
    pub fn repaint(&mut self) -> io::Result<Size> {
        let size = size();
        if IS_TAKEN.load(SeqCst) {
            execute!(io::stdout(), terminal::Clear(terminal::ClearType::All), cursor::Hide)?;
        }
        (self.shown, self.cursor) = (Buffer::empty(Rect::new(0, 0, size.width, size.height)), None);
        Ok(size)
    }

    pub fn set_mouse(&mut self, wanted: bool) -> io::Result<()> {
        if !IS_TAKEN.load(SeqCst) {
            return Ok(());
        }
        match (HAS_MOUSE.swap(wanted, SeqCst), wanted) {
            (false, true) => execute!(io::stdout(), EnableMouseCapture),
            (true, false) => execute!(io::stdout(), DisableMouseCapture),
            _ => Ok(()),
        }
    }

    /// A frame, where its cursor is, and the bytes that would bring it about.
    fn prepare(
        &self,
        draw: impl FnOnce(&mut Buffer) -> Option<Position>,
    ) -> (Buffer, Option<Position>, Vec<u8>) {
        let mut frame = Buffer::empty(self.shown.area);
        let cursor = draw(&mut frame);
        let is_idle = frame == self.shown && cursor == self.cursor;
        let mut bytes = if is_idle { Vec::new() } else { encode(&self.shown, &frame, cursor) };
        bytes.extend(match (self.cursor.is_some(), cursor.is_some()) {
            (false, true) => &b"\x1b[?25h"[..],
            (true, false) => b"\x1b[?25l",
            _ => b"",
        });
        (frame, cursor, bytes)
    }

    /// The bytes that a frame would take.
    pub fn cost(&self, draw: impl FnOnce(&mut Buffer) -> Option<Position>) -> usize {
        self.prepare(draw).2.len()
    }

    /// Sends the cells that have changed.
    pub fn draw(
        &mut self,
        is_playing: bool,
        draw: impl FnOnce(&mut Buffer) -> Option<Position>,
    ) -> io::Result<()> {
        let mut bytes;
        (self.shown, self.cursor, bytes) = self.prepare(draw);
        if cfg!(unix) && !bytes.is_empty() && self.link.announce(bytes.len(), is_playing) {
            bytes.extend(PROBE);
        }
        let (_writing, began) =
            (WRITING.lock().unwrap_or_else(PoisonError::into_inner), Instant::now());
        if IS_TAKEN.load(SeqCst) && !is_lent() {
            io::stdout().write_all(&bytes).and_then(|()| io::stdout().flush())?;
        }
        self.link.spend(bytes.len(), began.elapsed());
        Ok(())
    }

    /// Gives the terminal back and stops until `fg`. Says whether there was a shell to go to.
    #[cfg(unix)]
    pub fn suspend(&mut self) -> bool {
        use rustix::process::{
            Signal, getpgrp, getpid, getsid, kill_current_process_group, kill_process,
        };
        restore();
        // In the session leader's group, as under `ssh -t host amoebug`, nobody could wake us.
        let has_shell = getsid(None).is_ok_and(|session| session != getpgrp());
        // As with the terminal's own Ctrl-Z, the whole job stops: a script that started us too.
        let is_the_job = rustix::termios::tcgetpgrp(io::stdout()) == Ok(getpgrp());
        let stop = || {
            if is_the_job {
                kill_current_process_group(Signal::STOP)
            } else {
                kill_process(getpid(), Signal::STOP)
            }
        };
        has_shell && stop().is_ok()
    }

    #[cfg(not(unix))]
    pub fn suspend(&mut self) -> bool {
        false
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        restore();
        // A hang-up also ends the input and fails the output. Its status is the same whichever is first.
        #[cfg(unix)]
        end_on_a_hang_up(Some(&rustix::event::Timespec::default()));
    }
}

/// Waits for a hang-up, for some time or for ever, and ends the process as SIGHUP would.
#[cfg(unix)]
fn end_on_a_hang_up(patience: Option<&rustix::event::Timespec>) {
    use rustix::event::{PollFd, PollFlags, poll};
    let stdout = io::stdout();
    let mut watched = [PollFd::new(&stdout, PollFlags::empty())];
    while poll(&mut watched, patience) == Err(rustix::io::Errno::INTR) {}
    if watched[0].revents().contains(PollFlags::HUP) {
        crate::exit::terminate(signal_hook::consts::SIGHUP);
    }
}
