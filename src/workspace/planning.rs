//! Planning the job: for the first time behind a screen, and again on `reload` or a change.

use std::path::PathBuf;

use super::document::Document;
use super::opening::{Loaded, Opened};
use super::output::{Output, Request};
use super::state::{Workspace, is_aligned};
use super::viewer::Window;
use super::watcher::Watcher;
use super::worker::{Outcome, Wake, Work};
use crate::debugger::{Force, Stop};
use crate::error::{Error, ErrorKind, Result};
use crate::format::is_same_file;
use crate::job::{Input, Job, Recipe, Watched};
use crate::plan::{Run, Unfit};
use crate::view::Tone;

impl Workspace {
    /// For a screen, which shows the start while the job is planned. With `watch`, it watches those
    /// paths and the job's own files.
    pub fn open(
        job: &Job,
        unfit: Unfit,
        watch: Option<&[PathBuf]>,
        window: Window,
        wake: Wake,
    ) -> Result<Workspace> {
        // The watcher comes first, so that no change can slip in after the reading.
        let watcher = watch.map(|more| Watcher::start(Watched::new(job, more), wake.clone()));
        let loaded = Loaded::of(job);
        let stand_in = Opened::stand_in(job, loaded.as_ref().ok().map(|loaded| &loaded.scenario));
        let mut workspace = Workspace::new(stand_in, Some(job.clone()), window);
        workspace.unfit = unfit;
        workspace.watcher = watcher;
        workspace.attend(wake);
        workspace.use_the_state_folder();
        if let Err(error) = &loaded {
            // While watching, a file that is wrong may soon be right.
            let may_mend = watch.is_some() && error.kind() != ErrorKind::Io;
            if !may_mend && !workspace.has_left_edits() {
                return Err(error.clone());
            }
        }
        workspace.start_planning(job.clone(), |_| loaded);
        Ok(workspace)
    }

    fn start_planning(
        &mut self,
        job: Job,
        load: impl FnOnce(&Job) -> Result<Loaded> + Send + 'static,
    ) {
        let unfit = self.unfit;
        self.worker.start(Work::Planning, move |progress| {
            Outcome::Planned(Box::new(
                load(&job).and_then(|loaded| loaded.plan(&job, unfit, progress)),
            ))
        });
    }

    pub(super) fn reload(&mut self, force: Force) -> Result<Output> {
        let Some(job) = &self.job else { return Ok(Output::default()) };
        if self.document.is_unsaved() && force == Force::Careful {
            if self.is_attended() {
                return Ok(Request::AskBeforeReloading.into());
            }
            return Err(
                Error::new("there are unsaved edits").cure("`save` them, or write `reload!`")
            );
        }
        // A saved file holds a planner's steps, but not the planner.
        let wanted = match job.input.file() {
            _ if job.recipe.planner.is_some() => None,
            Some(input) if self.document.has_changed_on_disk(input) => Some(input.to_owned()),
            _ => self.document.file.clone(),
        };
        self.plan_again(Vec::from_iter(wanted));
        Ok(Output::default())
    }

    /// Plans again if a watched file has changed, unless that would put unsaved edits out of sight.
    pub(super) fn follow_the_watched_files(&mut self) {
        let Some(watcher) = &self.watcher else { return };
        if matches!(self.work(), Work::Checking | Work::Searching) {
            return;
        }
        let news = watcher.take_changes();
        if self.document.is_unsaved() && !news.is_empty() {
            let text = "a watched file has changed; `reload` shows it in the place of your edits";
            self.viewer.say(Tone::Notable, text);
        }
        self.changed_files.extend(news);
        if !self.document.is_unsaved() && !self.changed_files.is_empty() {
            self.plan_again(self.changed_files.clone());
        }
    }

    /// Plans the job, unless a file that `save` has written is among the `wanted` ones. That holds
    /// all that the flags have said, and is planned without them.
    fn plan_again(&mut self, wanted: Vec<PathBuf>) {
        let Some(mut job) = self.job.clone() else { return };
        let is_flagless = |file: &PathBuf| match job.input.file() {
            // The job's own file keeps its planner, which may have changed.
            Some(input) if is_same_file(input, file) => {
                job.recipe.planner.is_none() && self.document.holds_a_draft(file)
            }
            _ => self.document.knows(file),
        };
        if let Some(file) = wanted.into_iter().find(is_flagless) {
            job = Job { input: Input::File(file), recipe: Recipe::default() };
        }
        self.changed_files.clear();
        self.start_planning(job, Loaded::of);
    }

    pub(super) fn take_plan(&mut self, planned: Result<Opened>) -> Result<Output> {
        let Opened { run, draft, .. } = match planned {
            Ok(opened) if opened.run.stopped && self.has_plan => {
                let error = Error::of(ErrorKind::Interrupted, "planning was interrupted");
                return self.go_without_a_plan(error);
            }
            Ok(opened) => opened,
            Err(error) => return self.go_without_a_plan(error),
        };
        self.is_aligned = is_aligned(&run);
        self.note_any_crash(&run);
        if self.has_plan {
            let ids = self.document.reload(draft);
            self.renumber(&ids);
            self.let_the_kept_edits_go();
            self.show_run(run, Stop::Step);
            self.greet("reloaded; ");
        } else {
            self.document = Document::new(draft);
            self.has_plan = true;
            if run.crash.is_some() {
                self.session.aim_at(run.last_position());
            }
            self.show_run(run, Stop::Jump);
            self.greet("");
        }
        Ok(Output::default())
    }

    /// The program ends with a crash only if no plan has been whole. Under `--watch` it never does.
    fn note_any_crash(&mut self, run: &Run) {
        let has_had_a_whole_plan = self.has_plan && self.crash.is_none();
        if !has_had_a_whole_plan && self.watcher.is_none() {
            self.crash = self.job.as_ref().and_then(|job| job.crash_of(run));
        }
    }

    fn go_without_a_plan(&mut self, error: Error) -> Result<Output> {
        if !self.is_attended() {
            return Err(error);
        }
        let why = error.one_line();
        let text = match &self.watcher {
            _ if self.has_plan => format!("kept the last good run: {why}"),
            Some(watcher) => format!("{}\nthere is no plan yet: {why}", watcher.describe()),
            None if self.has_left_edits() => {
                format!("there is no plan, but `recover` takes back your edits: {why}")
            }
            None => return Ok(Request::Fail(error).into()),
        };
        self.viewer.say(Tone::Bad, text);
        Ok(Output::default())
    }
}
