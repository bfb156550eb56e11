//! One spelling for each path.

use std::path::{Component, Path, PathBuf};

/// Absolute, and without `.` and `..`. The file need not exist.
pub(crate) fn spelled(path: &Path) -> PathBuf {
    let mut spelled = PathBuf::new();
    for component in std::path::absolute(path).unwrap_or_else(|_| path.to_owned()).components() {
        match component {
            Component::ParentDir => drop(spelled.pop()),
            component => spelled.push(component),
        }
    }
    spelled
}

/// The same with all links followed, as far as it exists.
pub(crate) fn real(path: &Path) -> PathBuf {
    let whole = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let joined =
        |known: &Path| Some(known.canonicalize().ok()?.join(whole.strip_prefix(known).ok()?));
    spelled(&whole.ancestors().find_map(joined).unwrap_or(whole.clone()))
}
