//! The folder for what amoebug remembers. Only its owner may look into it.

use std::io;
use std::path::{Path, PathBuf};

/// `$XDG_STATE_HOME/amoebug`, or `~/.local/state/amoebug`.
pub(crate) fn state_folder() -> Option<PathBuf> {
    let states = match std::env::var_os("XDG_STATE_HOME").map(PathBuf::from) {
        Some(chosen) if chosen.is_absolute() => chosen,
        _ => std::env::home_dir()?.join(".local/state"),
    };
    Some(states.join("amoebug"))
}

/// Makes a folder and those around it, and closes it to others if it was there before.
pub(crate) fn make_private_folder(path: &Path) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{DirBuilderExt, PermissionsExt};
        std::fs::DirBuilder::new().recursive(true).mode(0o700).create(path)?;
        std::fs::set_permissions(path, PermissionsExt::from_mode(0o700))
    }
    #[cfg(not(unix))]
    std::fs::create_dir_all(path)
}

/// Opens a file to append to. A new one is closed to others.
pub(crate) fn private_file(path: &Path) -> io::Result<std::fs::File> {
    let mut options = std::fs::File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.append(true).create(true).open(path)
}
