//! The Python module for planners, and how `import amoebug` finds it.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::OnceLock;

pub(crate) const MODULE: &str = include_str!("../python/amoebug.py");

/// Holds the module for as long as the program runs.
static FOLDER: OnceLock<Option<PathBuf>> = OnceLock::new();

/// What a planner gets on top of our environment. If the module cannot be written, only planners
/// that import it fail, and say so.
pub(super) fn environment() -> Vec<(&'static str, OsString)> {
    let folder = FOLDER.get_or_init(|| {
        let folder = tempfile::Builder::new().prefix("amoebug").tempdir().ok()?;
        std::fs::write(folder.path().join("amoebug.py"), MODULE).ok()?;
        crate::exit::on_termination(|| {
            if let Some(Some(folder)) = FOLDER.get() {
                let _ = std::fs::remove_dir_all(folder);
            }
        });
        Some(folder.keep())
    });
    let known = std::env::var_os("PYTHONPATH").filter(|known| !known.is_empty());
    let path = known.iter().flat_map(std::env::split_paths).chain(folder.clone());
    let mut variables = Vec::new();
    variables.extend(std::env::join_paths(path).map(|path| ("PYTHONPATH", path)));
    variables.extend(std::env::current_exe().map(|program| ("AMOEBUG", program.into())));
    variables
}
