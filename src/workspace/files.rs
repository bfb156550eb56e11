//! The commands that write files, or could lose edits.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::output::{Output, Request};
use super::recovery::Left;
use super::state::Workspace;
use crate::debugger::{Force, Recover};
use crate::edit::{Applied, Basis};
use crate::error::{Error, Result};
use crate::format::is_same_file;
use crate::job::Input;
use crate::model::Position;
use crate::text::count;

impl Workspace {
    pub(super) fn save(&mut self, path: Option<PathBuf>, force: Force) -> Result<Output> {
        let Some(path) = path.or(self.document.file.clone()) else {
            return Err(
                Error::new("the scenario has no file yet").cure("name one, as in `save idea.yaml`")
            );
        };
        // A script names its files in advance, and may be run again.
        let is_another_file = path.is_file() && !self.document.is_own(&path);
        if is_another_file && self.is_attended() && force == Force::Careful {
            let cure =
                format!("`save! {}` replaces it; or save under another name", path.display());
            return Err(Error::new(format!("{} exists", path.display())).cure(cure));
        }
        let said = match &self.watcher {
            Some(watcher) => watcher.saving(&path, || self.document.save(&path, force))?,
            None => self.document.save(&path, force)?,
        };
        self.forget_the_kept_edits();
        self.unfit = crate::plan::Unfit::IsAFault;
        if self.session.timeline.run().script.is_none() {
            self.align();
        }
        let mut run = (**self.session.timeline.run()).clone();
        self.document.lines.cite(self.document.draft(), &mut run);
        self.session.timeline.exchange_run(run);
        Ok(Output::line(said))
    }

    pub(super) fn save_breakpoints(&self, path: &Path) -> Result<Output> {
        let mut inputs = self.job.iter().flat_map(|job| job.inputs()).filter_map(Input::file);
        if self.document.knows(path) || inputs.any(|input| is_same_file(input, path)) {
            return Err(Error::new(format!("{} holds a scenario that is open", path.display()))
                .cure("save the breakpoints under another name"));
        }
        self.session.save_breakpoints(path).map(Output::line)
    }

    pub(super) fn quit(&mut self, force: Force) -> Output {
        if force == Force::Forced {
            self.forget_the_kept_edits();
        } else if self.document.is_unsaved() && self.is_attended() {
            return Request::AskBeforeQuitting.into();
        }
        Request::Quit.into()
    }

    pub(super) fn recover(&mut self, what: Recover) -> Result<Output> {
        let (identity, all) = (self.identity(), self.recovery.as_ref().map(|own| own.left()));
        let (Some(recovery), Some(all @ [_, ..])) = (&mut self.recovery, all.as_deref()) else {
            let none = "no unsaved edits were left";
            return if what == Recover::List {
                Ok(Output::line(none))
            } else {
                Err(Error::new(none))
            };
        };
        let left = match what {
            Recover::List => return Ok(list(all, |left| left.is_for(&identity))),
            Recover::Take(Some(number)) | Recover::Discard(Some(number)) => {
                all.get(number.wrapping_sub(1)).ok_or(format!("there are no edits number {number}"))
            }
            Recover::Take(None) | Recover::Discard(None) => all
                .iter()
                .find(|left| left.is_for(&identity))
                .ok_or("no unsaved edits to this scenario were left".into()),
        };
        let left =
            left.map_err(|cause| Error::new(cause).cure("`recover list` shows all that were"))?;
        if let Recover::Discard(_) = what {
            recovery.discard(left)?;
            return Ok(Output::line("discarded the edits"));
        }
        let mut losses = left.about.losses.clone();
        if left.about.digest != self.document.digest() {
            losses.push("all that has changed on disk since these edits began".into());
        }
        let (file, older) = (self.document.file.clone(), self.document.draft().clone());
        let basis =
            Basis { file, original: older.basis.original.clone(), losses, ..Basis::default() };
        let draft = left.read()?.unpack(basis).ok_or_else(|| left.damaged())?;
        recovery.adopt(left, &identity)?;

        let applied = Applied::saying("recovered the edits");
        self.document.history.adopt(draft, applied.clone());
        (self.has_plan, self.is_aligned) = (true, true);
        self.session.aim_at(Position::from_halves(left.about.halves));
        Ok(self.show_edit(&older, applied))
    }
}

fn list(all: &[Left], is_for_this_scenario: impl Fn(&Left) -> bool) -> Output {
    let mut lines = Vec::new();
    for (left, number) in all.iter().zip(1..) {
        let scenario = match left.about.of.as_str() {
            _ if is_for_this_scenario(left) => "this scenario",
            "" => "a scenario whose name was not kept",
            name => name,
        };
        lines.push(format!("{number}  {} ago: {scenario}", age(left.time)));
    }
    lines.push("`recover N` takes one back, and `recover discard N` removes it".into());
    lines.into()
}

fn age(time: SystemTime) -> String {
    match time.elapsed().unwrap_or_default().as_secs() as usize / 60 {
        minutes @ ..120 => count(minutes, "minute"),
        minutes @ ..2880 => count(minutes / 60, "hour"),
        minutes => count(minutes / 1440, "day"),
    }
}
