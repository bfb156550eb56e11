//! Cleaning up when a signal ends the process: the terminal, and users' planners.

use std::sync::Mutex;

static HOOKS: Mutex<Vec<fn()>> = Mutex::new(Vec::new());

/// Runs `hook` before a signal ends the process. It may be run more than once.
pub(crate) fn on_termination(hook: fn()) {
    let Ok(mut hooks) = HOOKS.lock() else { return };
    #[cfg(unix)]
    if hooks.is_empty() {
        use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
        if let Ok(mut signals) =
            signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])
        {
            // A thread of its own acts at once, whatever the others are busy with.
            std::thread::spawn(move || signals.forever().for_each(terminate));
        }
    }
    hooks.push(hook);
}

pub(crate) fn clean_up() {
    let hooks = HOOKS.lock().map(|hooks| hooks.clone()).unwrap_or_default();
    hooks.iter().for_each(|hook| hook());
}

/// Cleans up, and ends with the status of the signal.
#[cfg(unix)]
pub(crate) fn terminate(signal: i32) {
    clean_up();
    let _ = signal_hook::low_level::emulate_default_handler(signal);
}
