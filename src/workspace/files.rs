//! The commands that write files, or could lose edits.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::document::needs_force;
use super::output::{Output, Request};
use super::recovery::{Identity, LeftEdits};
use super::state::Workspace;
use crate::debugger::{Force, Recover};
use crate::edit::{Applied, Basis};
use crate::error::{Error, Result};
use crate::format::is_same_file;
use crate::job::is_read_by;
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
        let is_another_file = path.is_file() && !self.document.knows(&path);
        if is_another_file && self.is_attended() && force == Force::Careful {
            return Err(needs_force(&path, format!("{} exists", path.display())));
        }
        let said = match &self.watcher {
            Some(watcher) => watcher.saving(&path, || self.document.save(&path, force))?,
            None => self.document.save(&path, force)?,
        };
        self.forget_the_kept_edits();
        self.changed_files.retain(|file| !is_same_file(file, &path));
        // Only a run that was made from a scenario has the steps that have just got their lines.
        if self.session.timeline.run().script.is_none() {
            self.align();
        }
        let mut run = (**self.session.timeline.run()).clone();
        self.document.lines.cite(self.document.draft(), &mut run);
        self.session.timeline.exchange_run(run);
        Ok(Output::line(said))
    }

    pub(super) fn save_breakpoints(&self, path: &Path) -> Result<Output> {
        if self.document.knows(path) || self.job.as_ref().is_some_and(|job| is_read_by(job, path)) {
            let cause = format!("{} is a file that this run is made from", path.display());
            return Err(Error::new(cause).cure("save the breakpoints under another name"));
        }
        self.session.save_breakpoints(path).map(Output::line)
    }

    fn forget_the_kept_edits(&mut self) {
        if let Some(recovery) = &mut self.recovery {
            recovery.forget(self.document.draft());
        }
    }

    pub(super) fn quit(&mut self, force: Force) -> Output {
        if self.is_attended() && self.document.is_unsaved() {
            if force == Force::Careful {
                return Request::AskBeforeQuitting.into();
            }
            self.forget_the_kept_edits();
        }
        Request::Quit.into()
    }

    pub(super) fn recover(&mut self, what: Recover) -> Result<Output> {
        let may_be_a_slip = self.is_attended();
        let (identity, has_left_edits) = (self.identity(), self.has_left_edits());
        let none = "no unsaved edits were left";
        let Some(recovery) = &mut self.recovery else { return Err(Error::new(none)) };
        if what == Recover::Take(None) && may_be_a_slip && !has_left_edits {
            recovery.restore_the_discarded()?;
        }
        let all = recovery.left();
        let left = match what {
            Recover::List if all.is_empty() => return Ok(Output::line(none)),
            Recover::List => return Ok(list(&all, &identity)),
            _ if all.is_empty() => return Err(Error::new(none)),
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
            let mut said = String::from("discarded the edits");
            if may_be_a_slip && left.is_for(&identity) && !self.has_left_edits() {
                said += "; `recover` brings them back until you quit";
            }
            return Ok(Output::line(said));
        }
        let mut losses = left.header.losses.clone();
        if !left.is_for(&identity) {
            losses = vec!["its scenario, which these edits were not made in".into()];
        } else if left.header.digest != self.document.digest() {
            losses.push("all that has changed on disk since these edits began".into());
        }
        let older = self.document.draft().clone();
        let (file, digest) = (self.document.file.clone(), self.document.digest());
        let basis = Basis {
            file,
            digest,
            original: older.basis.original.clone(),
            losses,
            ..Basis::default()
        };
        let draft = left.read()?.unpack(basis).ok_or_else(|| left.damaged())?;
        recovery.adopt(left, draft.clone())?;

        let applied = Applied::saying("recovered the edits");
        self.document.history.adopt(draft, applied.clone());
        self.has_plan = true;
        self.is_aligned = true;
        self.session.aim_at(Position::from_halves(left.header.halves));
        Ok(self.show_edit(&older, applied))
    }
}

fn list(all: &[LeftEdits], open: &Identity) -> Output {
    let mut lines = Vec::new();
    for (left, number) in all.iter().zip(1..) {
        let scenario = match left.header.of.as_str() {
            _ if left.is_for(open) => "this scenario",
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
