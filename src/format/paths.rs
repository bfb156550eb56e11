//! One spelling for each path.

use std::path::{Component, Path, PathBuf};

use crate::error::{Error, ErrorKind};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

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

/// Where a chain of links ends, whether or not there is a file. The links by which a process finds
/// its open streams, like /dev/stdout, lead to no place of their own, and are not followed.
pub(super) fn followed(path: &Path) -> std::io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let folder = path.parent().unwrap_or(Path::new(""));
        match path.read_link() {
            Ok(_) if real(&folder.join(".")).starts_with("/proc") => return Ok(path),
            Ok(target) => path = folder.join(target),
            Err(_) => return Ok(path),
        }
    }
    let error = Error::of(ErrorKind::Io, "its links go round in a circle");
    Err(std::io::Error::other(error.cure("remove the link, or use another name")))
}

/// Whether writing to one path would change what is read from the other.
pub(crate) fn is_same_file(a: &Path, b: &Path) -> bool {
    #[cfg(unix)]
    if let (Ok(a), Ok(b)) = (a.metadata(), b.metadata()) {
        use std::os::unix::fs::MetadataExt;
        return (a.dev(), a.ino()) == (b.dev(), b.ino());
    }
    let place = |path: &Path| real(&followed(path).unwrap_or(path.into()));
    place(a) == place(b)
}

/// Whether something other than a plain file is there, like a pipe or a device.
pub(crate) fn is_a_stream(path: &Path) -> bool {
    path.exists() && !path.is_file()
}

/// Without its folders, for a title.
pub(crate) fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}
