//! Writing a file so that it is either complete or untouched.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::MAX_FILE_BYTES;
use crate::error::{Error, ErrorKind, Result};

pub(crate) fn write_file(
    path: &Path,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    replace(path, content).map_err(|error| {
        let error = match error.downcast::<Error>() {
            Ok(error) => error,
            Err(error) => Error::of(ErrorKind::Io, format!("cannot be written: {}", error.kind()))
                .cure("check that its folder exists, has room, and may be written to"),
        };
        error.in_file(path.display())
    })
}

fn replace(path: &Path, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    // A link stays a link, and a pipe or device is written to rather than replaced.
    let path = &fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fill(&fs::OpenOptions::new().write(true).open(path)?, content);
    }
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let draft = tempfile::Builder::new()
        .prefix(".amoebug")
        .make_in(folder, |path| fs::File::create_new(path))?;
    fill(draft.as_file(), content)?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.as_file().sync_all()?;
    draft.persist(path)?;
    Ok(())
}

fn fill(file: &fs::File, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, Capped { file, written: 0 });
    content(&mut out)?;
    out.flush()
}

/// We write nothing that we would refuse to read.
struct Capped<'a> {
    file: &'a fs::File,
    written: u64,
}

impl Write for Capped<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.written + bytes.len() as u64 > MAX_FILE_BYTES {
            return Err(io::Error::other(super::too_large()));
        }
        let written = self.file.write(bytes)?;
        self.written += written as u64;
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_no_litter() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("plan.yaml");
        write_file(&path, |out| out.write_all(b"old")).unwrap();
        let failing = |out: &mut dyn Write| {
            out.write_all(b"half").and(Err(io::ErrorKind::StorageFull.into()))
        };
        assert!(
            write_file(&path, failing)
                .unwrap_err()
                .to_string()
                .contains("plan.yaml: cannot be written")
        );
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
