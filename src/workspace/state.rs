//! The workspace itself. Its commands are in the files beside this one.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::document::Document;
use super::measuring::Measuring;
use super::opening::Opened;
use super::recovery::{Identity, Recovery};
use super::state_folder::state_folder;
use super::viewer::{Viewer, Window};
use super::watcher::Watcher;
use super::worker::{Wake, Work, Worker};
use crate::debugger::{Line, Session, Stop, describe};
use crate::edit::Renumbering;
use crate::error::Error;
use crate::job::Job;
use crate::plan::{Run, Unfit};
use crate::view::{Charted, Tone};

/// How much of a traceback a greeting has.
const CALLS_SHOWN: usize = 3;

pub(crate) struct Workspace {
    pub session: Session,
    pub viewer: Viewer,
    /// What a reload makes of an algorithm that does not apply.
    pub unfit: Unfit,
    /// The crash of a planner, if that is what the program is to end with.
    pub crash: Option<Error>,
    /// What the command line has named. A run that was handed over has none.
    pub(super) job: Option<Job>,
    pub(super) document: Document,
    /// False while only a stand-in for the run is on show.
    pub(super) has_plan: bool,
    /// Whether the run on show has the draft's steps, and the draft's spans before all others.
    /// A planner's spans come after those of the file's calls, so such a run is made again for an edit.
    pub(super) is_aligned: bool,
    pub(super) worker: Worker,
    /// Of the run on show, once that has been begun behind the keys.
    pub(super) measuring: Option<Measuring>,
    /// The commands that have not run yet, the next ones first.
    pub(super) queue: VecDeque<Submitted>,
    pub(super) recovery: Option<Recovery>,
    pub(super) watcher: Option<Watcher>,
    /// The watched files whose change waits until there are no unsaved edits.
    pub(super) changed_files: Vec<PathBuf>,
}

/// Lines that were submitted together. An error in one drops the rest.
pub(super) struct Submitted {
    pub lines: VecDeque<Line>,
    /// Whether they have passed the others in the queue, and wait for nothing.
    pub is_urgent: bool,
}

pub(super) fn is_aligned(run: &Run) -> bool {
    run.script.as_ref().is_some_and(|script| script.parts <= 1)
}

impl Workspace {
    /// For a script, until [`Workspace::attend`] says otherwise.
    pub fn new(opened: Opened, job: Option<Job>, window: Window) -> Workspace {
        let Opened { run, draft, is_planned } = opened;
        let (is_aligned, session) = (is_aligned(&run), Session::new(Arc::new(run)));
        let mut workspace = Workspace {
            viewer: Viewer::new(&session, draft.goal.clone(), window),
            session,
            unfit: Unfit::IsAnError,
            crash: None,
            job,
            document: Document::new(draft),
            has_plan: is_planned,
            is_aligned,
            worker: Worker::default(),
            measuring: None,
            queue: VecDeque::new(),
            recovery: None,
            watcher: None,
            changed_files: Vec::new(),
        };
        if is_planned {
            workspace.greet("");
        }
        workspace
    }

    /// Someone is at a screen from now on. They can be asked, and are not kept waiting for slow work.
    pub fn attend(&mut self, wake: Wake) {
        self.worker.wake = Some(wake);
    }

    pub(super) fn is_attended(&self) -> bool {
        self.worker.wake.is_some()
    }

    /// Lets it keep unsaved edits in the user's state folder, and find those that were left there.
    pub fn use_the_state_folder(&mut self) {
        self.recovery = state_folder().map(Recovery::new);
    }

    pub fn work(&self) -> Work {
        self.worker.work()
    }

    /// The file that `save` by itself writes.
    pub fn file(&self) -> Option<&Path> {
        self.document.file.as_deref()
    }

    /// For a scenario that has no file.
    pub(super) fn input_name(&self) -> String {
        self.job.as_ref().map_or("run".into(), |job| job.input.name())
    }

    pub(super) fn identity(&self) -> Identity {
        Identity::new(self.file(), &self.input_name(), self.document.digest())
    }

    /// Whether an earlier run of the program has left unsaved edits to this scenario.
    pub fn has_left_edits(&self) -> bool {
        let Some(recovery) = &self.recovery else { return false };
        let identity = self.identity();
        recovery.left().iter().any(|left| left.is_for(&identity))
    }

    /// For when there are no unsaved edits any more, and none has been saved either.
    pub(super) fn let_the_kept_edits_go(&mut self) {
        if let Some(recovery) = &mut self.recovery {
            recovery.let_go();
        }
    }

    /// Lets all that the user has set follow the ids. Returns the breakpoints whose amoebot is gone.
    pub(super) fn renumber(&mut self, all: &[Renumbering]) -> Vec<usize> {
        let (mut held, mut aside) = (self.viewer.choices.held, Vec::new());
        for &ids in all {
            held = held.and_then(|id| ids.of(id));
            if let Charted::Named(reference) = &self.viewer.charted {
                self.viewer.charted =
                    reference.renumbered(ids).map_or(Charted::Progress, Charted::Named);
            }
            aside.extend(self.session.renumber(ids).iter().map(|number| number.0));
        }
        self.viewer.choices.held = held;
        aside
    }

    /// Goes on with a run of the current draft, where the last one was.
    pub(super) fn show_run(&mut self, mut run: Run, stop: Stop) {
        let draft = self.document.draft();
        self.document.lines.cite(draft, &mut run);
        self.viewer.goal = draft.goal.clone();
        self.measuring = None;
        self.session.replace_run(Arc::new(run));
        self.viewer.restart(&self.session, stop);
    }

    /// Says at once how the run ends, and how to get to a fault.
    pub(super) fn greet(&mut self, first_words: &str) {
        let (timeline, run) = (&self.session.timeline, self.session.timeline.run());
        let verdict = match run.fault() {
            Some(fault) if timeline.is_at_end() => describe::fault(fault),
            Some(fault) if run.crash.is_some() => {
                format!("The planner crashes in round {}. Press ! to go there.", fault.round())
            }
            Some(fault) => {
                let span = fault.culprit().map_or(String::new(), |name| format!(" in {name}"));
                let round = run.length.place_of(fault.round());
                format!("Round {round} fails{span}: {}. Press ! to go there.", fault.kind())
            }
            None if run.has_failed() && !timeline.is_at_end() => {
                format!("{run}. Press ! to go there.")
            }
            None => describe::summary(run),
        };
        let mut lines = vec![format!("{first_words}{verdict}")];
        if let Some(crash) = &run.crash {
            lines.extend(crash.traceback.iter().take(CALLS_SHOWN).map(|call| format!("at {call}")));
        }
        lines.extend(self.watcher.as_ref().map(|watcher| watcher.describe()));
        if run.crash.is_some() {
            lines.push("`list` shows the line, and `log` the whole traceback".into());
        } else if run.log.is_some() {
            lines.push("`log` shows what the planner printed".into());
        }
        // Edits to a scenario whose file is gone are offered nowhere else.
        let is_blank = self.document.draft().basis.original.is_none();
        if is_blank && self.recovery.as_ref().is_some_and(|recovery| !recovery.left().is_empty()) {
            lines.push("`recover list` shows the unsaved edits that were left".into());
        }
        self.viewer.say(if run.is_ok() { Tone::Plain } else { Tone::Bad }, lines.join("\n"));
    }
}
