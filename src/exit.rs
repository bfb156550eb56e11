//! Cleaning up when a signal ends the process: the terminal, users' planners, and unsaved edits.

use std::path::PathBuf;
use std::sync::{Mutex, OnceLock, PoisonError};

static HOOKS: Mutex<Vec<fn()>> = Mutex::new(Vec::new());

/// Puts the terminal back as it was, if a screen has it.
pub(crate) static LEAVE_SCREEN: OnceLock<fn()> = OnceLock::new();

/// Runs `hook` before a signal ends the process. It may be run more than once.
pub(crate) fn on_termination(hook: fn()) {
    let Ok(mut hooks) = HOOKS.lock() else { return };
    #[cfg(unix)]
    if hooks.is_empty()
        && let Ok(mut signals) = catch(deadly_signals())
    {
        // A thread of its own acts at once, whatever the others are busy with.
        std::thread::spawn(move || signals.forever().for_each(terminate));
    }
    hooks.push(hook);
}

/// Keeps a temporary folder for as long as the program runs.
pub(crate) fn keep_to_the_end(folder: tempfile::TempDir) -> PathBuf {
    static FOLDERS: Mutex<Vec<tempfile::TempDir>> = Mutex::new(Vec::new());
    let path = folder.path().to_owned();
    FOLDERS.lock().unwrap_or_else(PoisonError::into_inner).push(folder);
    // Dropping one removes it.
    on_termination(|| FOLDERS.lock().unwrap_or_else(PoisonError::into_inner).clear());
    path
}

/// The latest first, since each may build on what was there before it.
pub(crate) fn clean_up() {
    let hooks = HOOKS.lock().map(|hooks| hooks.clone()).unwrap_or_default();
    hooks.iter().rev().for_each(|hook| hook());
}

/// For a planner that asks at the terminal.
#[cfg(unix)]
pub(crate) fn give_up_the_screen() {
    LEAVE_SCREEN.get().into_iter().for_each(|leave| leave());
}

/// Cleans up, and ends with the status of the signal.
#[cfg(unix)]
pub(crate) fn terminate(signal: i32) {
    clean_up();
    let _ = signal_hook::low_level::emulate_default_handler(signal);
    // That knows only the common signals.
    signal_hook::low_level::exit(128 + signal);
}

/// All that end a process and may be caught. Those of a crash, like SIGSEGV, may not.
#[cfg(unix)]
fn deadly_signals() -> impl Iterator<Item = i32> {
    use signal_hook::consts::*;
    let everywhere = [
        SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGALRM, SIGVTALRM, SIGPROF, SIGXCPU,
        SIGXFSZ, SIGSYS, SIGTRAP, SIGABRT, SIGBUS,
    ];
    #[cfg(target_os = "linux")]
    let here = {
        use nix::libc::{SIGPWR, SIGRTMAX, SIGRTMIN, SIGSTKFLT};
        [SIGIO, SIGPWR, SIGSTKFLT].into_iter().chain(SIGRTMIN()..=SIGRTMAX())
    };
    #[cfg(not(target_os = "linux"))]
    let here = [];
    everywhere.into_iter().chain(here)
}

/// A signal that was ignored when the program started, as under `nohup`, stays so.
#[cfg(unix)]
pub(crate) fn catch(
    signals: impl IntoIterator<Item = i32>,
) -> std::io::Result<signal_hook::iterator::Signals> {
    signal_hook::iterator::Signals::new(signals.into_iter().filter(|&signal| !was_ignored(signal)))
}

/// tmux starts a command with the terminal's stop signals ignored. A planner would inherit that, and
/// get an error where it should wait for the terminal. A signal that is caught is not passed on.
#[cfg(unix)]
pub(crate) fn let_children_be_stopped() {
    use signal_hook::consts::{SIGTTIN, SIGTTOU};
    for signal in [SIGTTIN, SIGTTOU].into_iter().filter(|&signal| was_ignored(signal)) {
        let _ = signal_hook::flag::register(
            signal,
            std::sync::Arc::new(std::sync::atomic::AtomicBool::new(false)),
        );
    }
}

#[cfg(unix)]
fn was_ignored(signal: i32) -> bool {
    static IGNORED: OnceLock<u64> = OnceLock::new();
    IGNORED.get_or_init(|| ignored_signals().unwrap_or(0)) >> (signal - 1) & 1 == 1
}

/// A bit for each. Asking `sigaction` would need unsafe code.
#[cfg(unix)]
fn ignored_signals() -> Option<u64> {
    let from_proc = std::fs::read_to_string("/proc/self/status").ok().and_then(|status| {
        status.lines().find_map(|line| Some(line.strip_prefix("SigIgn:")?.to_owned()))
    });
    let from_ps = || {
        let arguments = ["-o", "sigignore=", "-p", &std::process::id().to_string()];
        String::from_utf8(std::process::Command::new("ps").args(arguments).output().ok()?.stdout)
            .ok()
    };
    u64::from_str_radix(from_proc.or_else(from_ps)?.trim(), 16).ok()
}
