//! The file that a draft came from, and saving without loss.

use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};

use super::Draft;
use crate::error::{Error, Result};
use crate::format::{self, Protection, Syntax, decode, read_file, write_file_with};
use crate::job::Input;

#[derive(Clone, Default)]
pub(crate) struct Home {
    pub(super) path: Option<PathBuf>,
    /// Of the file as it was read or last saved. None if there was no file.
    pub(super) digest: Option<u64>,
    /// What an example or standard input held.
    text: Option<String>,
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
        let (path, text) = match input {
            Input::File(path) => (Some(path.clone()), None),
            Input::Blank(path) => (path.clone(), None),
            Input::Piped(bytes) => (None, decode(bytes.clone()).ok()),
            Input::Example(_, text) => (None, Some((*text).to_owned())),
        };
        let digest = path.as_deref().and_then(content).map(|bytes| digest(&bytes));
        Home { path, digest, text, is_attended: false }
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
        let syntax = format::plan_syntax(&path)?;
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
        let has_crlf = old.as_ref().is_some_and(|old| old.windows(2).any(|end| end == b"\r\n"));
        // A new file starts as a copy of the old one, comments and all.
        let model = old.or_else(|| self.path().and_then(content)).and_then(|old| decode(old).ok());
        let (scenario, mut bytes) = (draft.loose_scenario(), Vec::new());
        match model.or(self.text.clone()).filter(|_| syntax == Syntax::Yaml) {
            Some(model) => bytes = format::rewrite(&model, &scenario)?.into(),
            None => format::write_scenario(&mut bytes, syntax, &scenario)
                .map_err(|error| Error::new(error.to_string()))?,
        }
        if has_crlf {
            bytes = String::from_utf8_lossy(&bytes).replace('\n', "\r\n").into();
        }
        let protection = if is_forced { Protection::Override } else { Protection::Respect };
        write_file_with(protection, &path, |out| out.write_all(&bytes))?;
        (self.path, self.digest) = (Some(path.clone()), Some(digest(&bytes)));
        Ok(path)
    }
}
