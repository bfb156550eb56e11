//! `--watch`. Polling also sees editors that replace a file, and works on network drives.

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::worker::Wake;
use crate::format::is_same_file;
use crate::job::{Stamps, Watched};

const LOOK_EVERY: Duration = Duration::from_millis(200);

pub(super) struct Watcher {
    /// The files, and how they were at the latest look.
    files: Mutex<(Watched, Stamps)>,
    has_news: AtomicBool,
}

impl Watcher {
    /// It watches for as long as it is held.
    pub fn start(watched: Watched, wake: Wake) -> Arc<Watcher> {
        let stamps = watched.stamps();
        let watcher =
            Arc::new(Watcher { files: Mutex::new((watched, stamps)), has_news: false.into() });
        let held = Arc::downgrade(&watcher);
        std::thread::spawn(move || {
            let mut was_changing = false;
            loop {
                std::thread::sleep(if was_changing { LOOK_EVERY / 4 } else { LOOK_EVERY });
                let Some(watcher) = held.upgrade() else { return };
                let is_changing = watcher.look();
                // A change counts once the files have come to rest, so that none is read half written.
                if was_changing && !is_changing {
                    watcher.has_news.store(true, Relaxed);
                    wake();
                }
                was_changing = is_changing;
            }
        });
        watcher
    }

    fn files(&self) -> MutexGuard<'_, (Watched, Stamps)> {
        self.files.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Whether anything has changed since the latest look.
    fn look(&self) -> bool {
        let (watched, known) = &mut *self.files();
        let now = watched.stamps();
        let has_changed = now != *known;
        *known = now;
        has_changed
    }

    pub fn take_news(&self) -> bool {
        self.has_news.swap(false, Relaxed)
    }

    pub fn describe(&self) -> String {
        self.files().0.describe()
    }

    /// Watches a file that `save` writes from then on, and does not take that writing for a change.
    pub fn saving<T, E>(&self, path: &Path, save: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
        let (watched, known) = &mut *self.files();
        let saved = save()?;
        watched.include(path);
        known.retain(|(own, _)| !is_same_file(own, path));
        known.extend(watched.stamps().into_iter().filter(|(own, _)| is_same_file(own, path)));
        known.sort();
        Ok(saved)
    }
}
