//! The file that a draft came from, and saving without loss.

use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Draft;
use crate::error::{Error, Result};
use crate::format::{self, Original, Protection, read_file, write_file_with};
use crate::job::Input;

#[derive(Clone, Default)]
pub(crate) struct Home {
    pub(super) path: Option<PathBuf>,
    /// Of the file as it was read or last saved. None if there was no file.
    pub(super) digest: Option<u64>,
    original: Option<Arc<Original>>,
    /// Whether someone is there to be asked before another file is replaced.
    pub is_attended: bool,
}

pub(super) fn digest(bytes: &[u8]) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    hasher.finish()
}

/// A pipe or a device has no content to lose, and can be read only once.
fn content(path: &Path) -> Option<Vec<u8>> {
    path.is_file().then(|| read_file(path).ok())?
}

impl Home {
    /// To be called before the input is read, so that no change can slip in between.
    pub fn of(input: &Input) -> Home {
        let (path, bytes) = match input {
            Input::File(path) | Input::Blank(Some(path)) => (Some(path.clone()), content(path)),
            Input::Blank(None) => (None, None),
            Input::Piped(bytes) => (None, Some(bytes.clone())),
            Input::Example(_, text) => (None, Some(text.as_bytes().to_vec())),
        };
        let digest = path.as_ref().and(bytes.as_deref()).map(digest);
        let original = bytes.map(|bytes| Arc::new(Original { name: input.name().into(), bytes }));
        Home { path, digest, original, is_attended: false }
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Whether the file holds what was read or last saved.
    pub fn is_unchanged(&self) -> bool {
        self.path().and_then(content).map(|bytes| digest(&bytes)) == self.digest
    }

    /// Writes the draft, to another file if one is named, which then becomes its home.
    pub fn save(&mut self, draft: &Draft, path: Option<&Path>, is_forced: bool) -> Result<PathBuf> {
        let path = path.or(self.path()).map(Path::to_owned).ok_or_else(|| {
            Error::new("the scenario has no file yet").cure("name one, as in `save idea.yaml`")
        })?;
        draft.require_finished_drawings()?;
        let (old, shown) = (content(&path), path.display());
        let is_home = self.path().is_some_and(|home| format::is_same_file(home, &path));
        let obstacle = match &old {
            Some(old) if is_home && Some(digest(old)) != self.digest => {
                Some("has changed on disk since it was read")
            }
            Some(_) if !is_home && self.is_attended => Some("exists"),
            _ => None,
        };
        if let Some(obstacle) = obstacle.filter(|_| !is_forced) {
            return Err(Error::new(format!("{shown} {obstacle}"))
                .cure(format!("`save! {shown}` replaces it; or save under another name")));
        }
        let rewritten = format::rewrite(self.original.as_deref(), draft.scenario(), &[], &path)?;
        let bytes = rewritten.bytes;
        let protection = if is_forced { Protection::Override } else { Protection::Respect };
        write_file_with(protection, &path, |out| out.write_all(&bytes))?;
        (self.path, self.digest) = (Some(path.clone()), Some(digest(&bytes)));
        Ok(path)
    }
}
