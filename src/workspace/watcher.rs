//! `--watch`. Polling also sees editors that replace a file, and works on network drives.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::worker::Wake;
use crate::format::is_same_file;
use crate::job::{Stamps, Watched};

const LOOK_EVERY: Duration = Duration::from_millis(200);

/// It watches for as long as it lives.
pub(super) struct Watcher(Arc<Mutex<Files>>);

struct Files {
    watched: Watched,
    /// How they were at the latest look.
    known: Stamps,
    /// A change counts once the files have come to rest, so that none is read half written.
    changing: Vec<PathBuf>,
    changed: Vec<PathBuf>,
}

impl Files {
    /// Says whether a change has come to rest.
    fn look(&mut self) -> bool {
        let now = self.watched.stamps();
        if now == self.known {
            let has_news = !self.changing.is_empty();
            self.changed.append(&mut self.changing);
            return has_news;
        }
        for (these, others) in [(&now, &self.known), (&self.known, &now)] {
            let differing = these.iter().filter(|stamp| others.binary_search(stamp).is_err());
            self.changing.extend(differing.map(|(path, _)| path.clone()));
        }
        self.known = now;
        false
    }
}

impl Watcher {
    pub fn start(watched: Watched, wake: Wake) -> Watcher {
        let files =
            Files { known: watched.stamps(), watched, changing: Vec::new(), changed: Vec::new() };
        let watcher = Watcher(Arc::new(Mutex::new(files)));
        let shared = Arc::downgrade(&watcher.0);
        std::thread::spawn(move || {
            while let Some(watcher) = shared.upgrade().map(Watcher) {
                if watcher.files().look() {
                    wake();
                }
                let is_changing = !watcher.files().changing.is_empty();
                std::thread::sleep(if is_changing { LOOK_EVERY / 4 } else { LOOK_EVERY });
            }
        });
        watcher
    }

    fn files(&self) -> MutexGuard<'_, Files> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The files that have changed since it was last asked.
    pub fn take_changes(&self) -> Vec<PathBuf> {
        std::mem::take(&mut self.files().changed)
    }

    pub fn describe(&self) -> String {
        self.files().watched.describe()
    }

    /// Watches a file that `save` writes from then on, and does not take that writing for a change.
    pub fn saving<T, E>(&self, path: &Path, save: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
        let Files { watched, known, .. } = &mut *self.files();
        let saved = save()?;
        watched.include(path);
        known.retain(|(own, _)| !is_same_file(own, path));
        known.extend(watched.stamps().into_iter().filter(|(own, _)| is_same_file(own, path)));
        known.sort();
        Ok(saved)
    }
}
