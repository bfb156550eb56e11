//! What the user has: a scenario with its edits, and the files that it was read from and saved in.

use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::debugger::Force;
use crate::edit::{Basis, Draft, History, Lines, Revision};
use crate::error::{Error, Result};
use crate::format::{Protection, is_same_file, plan_syntax, read_file, rewrite, write_file_with};

/// Tells whether two contents are the same.
pub(super) type Digest = u64;

pub(super) fn digest(bytes: &[u8]) -> Digest {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    hasher.finish()
}

/// A pipe or a device has no content to lose, and can be read only once.
fn digest_of_file(path: &Path) -> Option<Digest> {
    if path.is_file() { Some(digest(&read_file(path).ok()?)) } else { None }
}

pub(super) struct Document {
    pub history: History,
    /// The file that was last read or saved, which `save` by itself writes.
    pub file: Option<PathBuf>,
    pub lines: Lines,
    /// The drafts that the file holds. A reload of the same text makes that more than one.
    saved: Vec<Revision>,
    known_files: Vec<KnownFile>,
}

/// A file as it was when it was last read or saved.
struct KnownFile {
    path: PathBuf,
    /// None if there was no file.
    digest: Option<Digest>,
    /// If a draft has been written to it: that draft's basis, whose losses have then been accepted.
    saved_from: Option<Arc<Basis>>,
}

impl Document {
    pub fn new(draft: Draft) -> Document {
        let (lines, saved) = (Lines::of(&draft, []), Vec::new());
        let history = History::new(draft);
        let mut document = Document { history, file: None, lines, saved, known_files: Vec::new() };
        document.note_as_read();
        document
    }

    pub fn draft(&self) -> &Arc<Draft> {
        self.history.draft()
    }

    pub fn is_unsaved(&self) -> bool {
        !self.saved.contains(&self.draft().revision)
    }

    pub fn reload(&mut self, draft: Draft) {
        let (file, digest, saved) = (self.file.clone(), self.digest(), self.saved.clone());
        self.history.reload(draft);
        self.note_as_read();
        if self.file == file && self.digest() == digest {
            self.saved.extend(saved);
        }
    }

    /// Notes that the file holds the text that the draft was read from.
    fn note_as_read(&mut self) {
        let draft = self.draft().clone();
        let Basis { file, original, places, .. } = &*draft.basis;
        (self.saved, self.lines) =
            (vec![draft.revision], Lines::of(&draft, places.iter().cloned()));
        self.file = None;
        if let Some(path) = file.clone() {
            let digest = original.as_ref().map(|original| digest(&original.bytes));
            self.note_file(KnownFile { path, digest, saved_from: None });
        }
    }

    fn note_file(&mut self, file: KnownFile) {
        self.known_files.retain(|known| !is_same_file(&known.path, &file.path));
        self.file = Some(file.path.clone());
        self.known_files.push(file);
    }

    fn known(&self, path: &Path) -> Option<&KnownFile> {
        self.known_files.iter().find(|known| is_same_file(&known.path, path))
    }

    /// Whether the scenario has been read from this file, or saved in it.
    pub fn knows(&self, path: &Path) -> bool {
        self.known(path).is_some()
    }

    /// That of the document's file, as it was last read or saved.
    pub fn digest(&self) -> Option<Digest> {
        self.known(self.file.as_ref()?)?.digest
    }

    /// Whether a known file holds something else than was last read or saved.
    pub fn has_changed_on_disk(&self, path: &Path) -> bool {
        let (Some(known), Some(now)) = (self.known(path), digest_of_file(path)) else {
            return false;
        };
        known.digest != Some(now)
    }

    /// Whether the draft was read from this file.
    fn is_read_from(&self, path: &Path) -> bool {
        self.draft().basis.file.as_ref().is_some_and(|own| is_same_file(own, path))
    }

    /// Whether the file is the one that was last read or saved, or the one that the draft is from.
    pub fn is_own(&self, path: &Path) -> bool {
        self.is_read_from(path) || self.file.as_ref().is_some_and(|own| is_same_file(own, path))
    }

    /// What a file holds that saving the draft over it would drop, though no edit has.
    pub fn losses(&self, path: &Path) -> &[String] {
        let basis = &self.draft().basis;
        let saved_from = self.known(path).and_then(|known| known.saved_from.as_ref());
        let are_accepted = saved_from.is_some_and(|own| Arc::ptr_eq(own, basis));
        if self.is_read_from(path) && path.is_file() && !are_accepted { &basis.losses } else { &[] }
    }

    /// Returns the sentence that says what it has done.
    pub fn save(&mut self, path: &Path, force: Force) -> Result<String> {
        let (draft, shown) = (self.draft().clone(), path.display());
        let refuse = |cause: String| match force {
            Force::Forced => Ok(()),
            Force::Careful => Err(Error::new(cause)
                .cure(format!("`save! {shown}` replaces it; or save under another name"))),
        };
        let protection = match force {
            Force::Forced => Protection::Override,
            Force::Careful => Protection::Respect,
        };
        if self.has_changed_on_disk(path) {
            refuse(format!("{shown} has changed on disk since it was read"))?;
        }
        // With no edit, the scenario's own file is to hold what was read, whatever the flags.
        if let Some(original) = &draft.basis.original
            && draft.is_unedited()
            && self.is_read_from(path)
        {
            let is_a_pipe = path.exists() && !path.is_file();
            let is_unchanged = is_a_pipe || digest_of_file(path) == Some(digest(&original.bytes));
            if !is_unchanged {
                write_file_with(protection, path, |out| out.write_all(&original.bytes))?;
            }
            self.note_as_read();
            return Ok(format!(
                "saved {shown}{}",
                if is_unchanged { ": it has no edits" } else { "" }
            ));
        }
        plan_syntax(path)?;
        draft.require_finished_drawings()?;
        if let losses @ [_, ..] = self.losses(path) {
            refuse(format!(
                "what is shown is not all of {shown}, which would lose {}",
                losses.join(" and ")
            ))?;
        }
        let new =
            rewrite(draft.basis.original.as_deref(), draft.scenario(), &draft.origins(), path)?;
        write_file_with(protection, path, |out| out.write_all(&new.bytes))?;

        let steps = new.read_back.schedule.unwrap_or_default().steps;
        self.lines = Lines::of(&draft, steps.into_iter().map(|step| step.place));
        self.saved = vec![draft.revision];
        let (digest, saved_from) = (Some(digest(&new.bytes)), Some(draft.basis.clone()));
        self.note_file(KnownFile { path: path.into(), digest, saved_from });
        let layout = "; its layout could not be kept, and its comments are now at the top";
        Ok(format!("saved {shown}{}", if new.has_lost_its_layout { layout } else { "" }))
    }
}
