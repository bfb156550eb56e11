//! Work that takes too long to be done between two keys. There is one piece of it at a time.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{Receiver, TryRecvError, channel};

use super::opening::Opened;
use crate::error::Result;
use crate::plan::{Progress, Run};
use crate::solve;
use crate::text::count;

/// Tells a screen that the workspace has news.
pub(crate) type Wake = Arc<dyn Fn() + Send + Sync>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Work {
    Idle,
    /// The scenario is being read and planned.
    Planning,
    /// The run on show is a first look at an edit, and the rest is being run.
    Checking,
    Searching,
}

pub(super) enum Outcome {
    Planned(Box<Result<Opened>>),
    /// The draft's run, and what its edit said.
    Checked(Box<Run>, String),
    Solved(Box<Result<solve::Answer>>),
}

struct Task {
    work: Work,
    progress: Arc<Progress>,
    outcome: Receiver<Outcome>,
}

impl Drop for Task {
    fn drop(&mut self) {
        self.progress.stop.store(true, Relaxed);
    }
}

#[derive(Default)]
pub(super) struct Worker {
    /// Without a screen to wake, work is done on the spot.
    pub wake: Option<Wake>,
    task: Option<Task>,
}

impl Worker {
    pub fn work(&self) -> Work {
        self.task.as_ref().map_or(Work::Idle, |task| task.work)
    }

    /// Gives up what it was doing.
    pub fn start(
        &mut self,
        work: Work,
        task: impl FnOnce(Arc<Progress>) -> Outcome + Send + 'static,
    ) {
        let (progress, (sender, outcome)) = (Arc::<Progress>::default(), channel());
        self.task = Some(Task { work, progress: progress.clone(), outcome });
        let Some(wake) = self.wake.clone() else {
            let _ = sender.send(task(progress));
            return;
        };
        std::thread::spawn(move || {
            // Nobody listens once the work has been given up.
            let _ = sender.send(task(progress));
            wake();
        });
    }

    pub fn give_up(&mut self) {
        self.task = None;
    }

    /// Asks the work to end now, with what it has.
    pub fn cut_short(&self) {
        if let Some(task) = &self.task {
            task.progress.stop.store(true, Relaxed);
        }
    }

    pub fn take_outcome(&mut self) -> Option<Outcome> {
        let outcome = match self.task.as_ref()?.outcome.try_recv() {
            Ok(outcome) => outcome,
            Err(TryRecvError::Empty) => return None,
            Err(TryRecvError::Disconnected) => panic!("the worker has panicked"),
        };
        self.task = None;
        Some(outcome)
    }

    /// How far the work has got, in words.
    pub fn activity(&self) -> Option<String> {
        let Task { work, progress, .. } = self.task.as_ref()?;
        let news = progress.news.lock().ok().and_then(|news| news.clone());
        Some(match work {
            Work::Planning => {
                format!("planning: {} so far", count(progress.rounds.load(Relaxed), "round"))
            }
            Work::Searching => news.unwrap_or("searching".into()),
            Work::Checking | Work::Idle => "checking the later rounds".into(),
        })
    }
}
