//! The Python module for planners, and how `import amoebug` finds it.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::OnceLock;

const HEAD: &str = include_str!("../python/amoebug/__init__.py");

/// Each imports only from those before it.
const PARTS: &[&str] = &[
    include_str!("../python/amoebug/grid.py"),
    include_str!("../python/amoebug/errors.py"),
    include_str!("../python/amoebug/encoding.py"),
    include_str!("../python/amoebug/program.py"),
    include_str!("../python/amoebug/state.py"),
    include_str!("../python/amoebug/link.py"),
    include_str!("../python/amoebug/engine.py"),
    include_str!("../python/amoebug/record.py"),
    include_str!("../python/amoebug/variables.py"),
    include_str!("../python/amoebug/spans.py"),
    include_str!("../python/amoebug/steps.py"),
    include_str!("../python/amoebug/plan.py"),
    include_str!("../python/amoebug/crash.py"),
    include_str!("../python/amoebug/forkable.py"),
    include_str!("../python/amoebug/keeper.py"),
    include_str!("../python/amoebug/planner.py"),
];

/// What `from amoebug import *` has given since version 1, beside the package's own names.
const ALSO_EXPORTED: &str = "contextlib enum json os subprocess sys \
    Callable Iterable Iterator Mapping Sequence dataclass Any NamedTuple Union";

/// The package as one file: its docstring, the imports from Python's library, each part, and `__all__`.
pub(crate) fn module() -> String {
    let (mut imports, mut parts) = (BTreeSet::new(), String::new());
    for part in PARTS {
        let (about, code) = docstring_and_code(part);
        let mut body = String::new();
        for line in code.lines() {
            let is_an_import = line.starts_with("import ") || line.starts_with("from ");
            if !is_an_import {
                body += &format!("{line}\n");
            } else if !line.starts_with("from .") {
                // `from __future__` sorts first, as it must.
                imports.insert(format!("{line}\n"));
            }
        }
        let comment: String = about.lines().map(|line| format!("# {line}\n")).collect();
        parts += &format!("\n\n# {:-<98}\n{comment}\n\n{}\n", "", body.trim());
    }
    let (about, code) = docstring_and_code(HEAD);
    let exports = &code[code.find("__all__").expect("the package lists its names")..];
    let (imports, older) = (String::from_iter(imports), Vec::from_iter(ALSO_EXPORTED.split(' ')));
    format!("\"\"\"{about}\"\"\"\n\n{imports}{parts}\n\n{exports}__all__ += {older:?}\n")
}

fn docstring_and_code(file: &str) -> (&str, &str) {
    const QUOTES: &str = "\"\"\"";
    let parts = file.strip_prefix(QUOTES).and_then(|rest| rest.split_once(QUOTES));
    parts.expect("each file of the package begins with a docstring")
}

/// Holds the module for as long as the program runs.
static FOLDER: OnceLock<Option<PathBuf>> = OnceLock::new();

/// What a planner gets on top of our environment. If the module cannot be written, only planners
/// that import it fail, and say so.
pub(super) fn environment() -> Vec<(&'static str, OsString)> {
    let folder = FOLDER.get_or_init(|| {
        let folder = tempfile::Builder::new().prefix("amoebug").tempdir().ok()?;
        std::fs::write(folder.path().join("amoebug.py"), module()).ok()?;
        Some(crate::exit::keep_to_the_end(folder))
    });
    let known = std::env::var_os("PYTHONPATH").filter(|known| !known.is_empty());
    let path = known.iter().flat_map(std::env::split_paths).chain(folder.clone());
    let mut variables = Vec::new();
    variables.extend(std::env::join_paths(path).map(|path| ("PYTHONPATH", path)));
    variables.extend(std::env::current_exe().map(|program| ("AMOEBUG", program.into())));
    variables
}
