//! What the user has: a scenario with its edits, and the files that it was read from and saved in.
//!
//! A file may be saved over if the draft stems from what it holds. So the document remembers every
//! text that it has read or written, and which line of descent that belongs to:
//!
//! ```text
//! read a.yaml -> edit -> save b.yaml -> reload b.yaml        one line
//! a.yaml is changed from outside -> reload a.yaml            another
//! ```
//!
//! After `undo` of that last reload the draft is of the first line again, and a.yaml needs `save!`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::debugger::Force;
use crate::edit::{Basis, Draft, History, Lines, Renumbering, Revision};
use crate::error::{Error, Result};
use crate::format::{Digest, Protection, digest, is_a_stream, is_same_file, plan_syntax};
use crate::format::{read_file, rewrite, write_file_with};

pub(super) struct Document {
    pub history: History,
    /// The file that was last read or saved, which `save` by itself writes.
    pub file: Option<PathBuf>,
    pub lines: Lines,
    /// The drafts that `file` holds. A reload of the same text makes that more than one.
    saved: Vec<Revision>,
    /// The files that a draft has been written to.
    written: Vec<PathBuf>,
    /// Each file with its text, as it was last read or saved. One that was yet to be made has none.
    files: Vec<(PathBuf, Option<Digest>)>,
    texts: FxHashMap<Option<Digest>, Text>,
}

struct Text {
    /// The first text of its line of descent.
    ancestor: Option<Digest>,
    /// The draft that it was read as, or written from.
    draft: Revision,
    /// What it holds and that draft lacks.
    losses: Vec<String>,
}

/// A pipe or a device has no content to lose, and can be read only once.
fn digest_of_file(path: &Path) -> Option<Digest> {
    if path.is_file() { Some(digest(&read_file(path).ok()?)) } else { None }
}

pub(super) fn needs_force(path: &Path, cause: String) -> Error {
    let cure = format!("`save! {}` replaces it; or save under another name", path.display());
    Error::new(cause).cure(cure)
}

impl Document {
    pub fn new(draft: Draft) -> Document {
        let (file, written, lines, saved, files, texts) = Default::default();
        let history = History::new(draft);
        let mut document = Document { history, file, written, lines, saved, files, texts };
        document.note_as_read();
        document
    }

    pub fn draft(&self) -> &Arc<Draft> {
        self.history.draft()
    }

    pub fn is_unsaved(&self) -> bool {
        !self.saved.contains(&self.draft().revision)
    }

    /// Returns what leads to the new ids, as far as edits that the file does not hold have changed them.
    pub fn reload(&mut self, draft: Draft) -> Vec<Renumbering> {
        let known = draft.basis.file.as_ref().and_then(|file| self.known_text(file));
        let held = self.texts.get(&known.unwrap_or(draft.basis.digest));
        let ids = held.map_or(Vec::new(), |text| self.history.ids_towards(text.draft));
        let is_the_same =
            draft.basis.file == self.file && known.is_none_or(|text| text == draft.basis.digest);
        let saved_before = if is_the_same { self.saved.clone() } else { Vec::new() };
        self.history.reload(draft, &ids);
        self.note_as_read();
        self.saved.extend(saved_before);
        ids
    }

    /// Notes that the draft's own file holds the text that it was read from.
    fn note_as_read(&mut self) {
        let draft = self.draft().clone();
        let Basis { file, digest, places, losses, .. } = &*draft.basis;
        self.lines = Lines::of(&draft, places.iter().cloned());
        self.note(file.as_deref(), *digest, losses.clone());
    }

    /// Notes that a file holds the draft, as some text.
    fn note(&mut self, file: Option<&Path>, text: Option<Digest>, losses: Vec<String>) {
        let (draft, ancestor) = (self.draft().revision, self.ancestor());
        self.texts.insert(text, Text { ancestor, draft, losses });
        self.saved = vec![draft];
        self.file = file.map(Path::to_owned);
        if let Some(file) = file {
            self.files.retain(|(known, _)| !is_same_file(known, file));
            self.files.push((file.into(), text));
        }
    }

    /// The first text of the draft's line of descent.
    fn ancestor(&self) -> Option<Digest> {
        let own = self.draft().basis.digest;
        self.texts.get(&own).map_or(own, |text| text.ancestor)
    }

    /// What a file held when it was last read or saved, if it ever was.
    fn known_text(&self, path: &Path) -> Option<Option<Digest>> {
        self.files.iter().find(|(known, _)| is_same_file(known, path)).map(|&(_, text)| text)
    }

    /// Whether the scenario has been read from this file, or saved in it.
    pub fn knows(&self, path: &Path) -> bool {
        self.known_text(path).is_some()
    }

    /// Whether a draft has been saved in this file, and with it all that the flags have said.
    pub fn holds_a_draft(&self, path: &Path) -> bool {
        self.written.iter().any(|file| is_same_file(file, path))
    }

    /// That of the document's file, as it was last read or saved.
    pub fn digest(&self) -> Option<Digest> {
        self.known_text(self.file.as_ref()?)?
    }

    /// Whether a known file holds something else than was last read or saved.
    pub fn has_changed_on_disk(&self, path: &Path) -> bool {
        let Some(known) = self.known_text(path) else { return false };
        digest_of_file(path).is_some_and(|now| known != Some(now))
    }

    /// What a known file holds that saving the draft over it would drop, though no edit has.
    pub fn losses(&self, path: &Path) -> Vec<String> {
        let (Some(known), true) = (self.known_text(path), path.is_file()) else {
            return Vec::new();
        };
        let (basis, text) = (&self.draft().basis, &self.texts[&known]);
        if known == basis.digest {
            basis.losses.clone()
        } else if text.ancestor == self.ancestor() {
            text.losses.clone()
        } else {
            vec!["a version that these edits were not made in".into()]
        }
    }

    /// Returns the sentence that says what it has done.
    pub fn save(&mut self, path: &Path, force: Force) -> Result<String> {
        let (draft, shown) = (self.draft().clone(), path.display());
        let is_its_own = draft.basis.file.as_ref().is_some_and(|own| is_same_file(own, path));
        // With no edit, the scenario's own file is to hold what was read, whatever the flags.
        let is_as_read = is_its_own && draft.is_unedited();
        let protection =
            if force == Force::Forced { Protection::Override } else { Protection::Respect };
        if let Some(original) = &draft.basis.original
            && is_as_read
        {
            let is_unchanged = is_a_stream(path) || digest_of_file(path) == draft.basis.digest;
            if !is_unchanged {
                self.require_no_loss(path, force)?;
                write_file_with(protection, path, |out| out.write_all(&original.bytes))?;
                self.written.retain(|file| !is_same_file(file, path));
            }
            self.note_as_read();
            return Ok(format!(
                "saved {shown}{}",
                if is_unchanged { ": it has no edits" } else { "" }
            ));
        }
        plan_syntax(path)?;
        draft.require_finished_drawings()?;
        self.require_no_loss(path, force)?;
        let new =
            rewrite(draft.basis.original.as_deref(), draft.scenario(), &draft.origins(), path)?;
        write_file_with(protection, path, |out| out.write_all(&new.bytes))?;

        let steps = new.read_back.schedule.unwrap_or_default().steps;
        self.lines = Lines::of(&draft, steps.into_iter().map(|step| step.place));
        self.note(Some(path), Some(digest(&new.bytes)), Vec::new());
        if !self.holds_a_draft(path) {
            self.written.push(path.into());
        }
        let layout = "; its layout could not be kept, and its comments are now at the top";
        Ok(format!("saved {shown}{}", if new.has_lost_its_layout { layout } else { "" }))
    }

    fn require_no_loss(&self, path: &Path, force: Force) -> Result<()> {
        let (shown, losses) = (path.display(), self.losses(path).join(" and "));
        if force == Force::Forced {
            Ok(())
        } else if self.has_changed_on_disk(path) {
            Err(needs_force(path, format!("{shown} has changed on disk since it was read")))
        } else if !losses.is_empty() {
            Err(needs_force(path, format!("saving this over {shown} would lose {losses}")))
        } else {
            Ok(())
        }
    }
}
