//! The one way in which the program writes a file: as a good text editor does.
//!
//! The content goes into a new file, which then takes the old one's place, so that nobody ever sees
//! half of it. Where a new file would not be the same file to its users, the old one is overwritten.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::Path;
use std::sync::{Mutex, Once, PoisonError};

use tempfile::NamedTempFile;

use super::paths::followed;
use super::{MAX_FILE_BYTES, too_large};
use crate::error::{Error, ErrorKind, Result};

/// How a file's permissions are treated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Protection {
    /// A read-only file is refused, also for root.
    Respect,
    /// A read-only file of the user's own is written, and stays read-only.
    Override,
    /// Only the owner may read the file.
    Private,
}

/// Held while a file is half overwritten, so that a signal waits for the other half.
static OVERWRITING: Mutex<()> = Mutex::new(());

pub(crate) fn write_file(
    path: &Path,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    write_file_with(Protection::Respect, path, content)
}

pub(crate) fn write_file_with(
    protection: Protection,
    path: &Path,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let Err(failure) = write(protection, path, content) else { return Ok(()) };
    let error = match failure.downcast::<Error>() {
        Ok(error) => error,
        Err(failure) => unwritable(failure.kind())
            .cure("check that its folder exists, has room, and may be written to"),
    };
    Err(error.in_file(path.display()))
}

fn unwritable(why: impl std::fmt::Display) -> Error {
    Error::of(ErrorKind::Io, format!("cannot be written: {why}"))
}

fn write(
    protection: Protection,
    path: &Path,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    // A link stays a link, also one whose file is yet to be made.
    let path = &followed(path)?;
    let old = match fs::metadata(path) {
        Ok(old) => old,
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            let new = file_beside(path, protection)?;
            fill(new.as_file(), content)?;
            new.as_file().sync_all()?;
            return put_in_place(new, path).map_err(|failure| failure.error);
        }
        Err(error) => return Err(error),
    };
    // What is still a link is an open stream like /dev/stdout, which its owner may be appending to.
    if !old.is_file() || path.is_symlink() {
        return fill(&OpenOptions::new().append(true).open(path)?, content);
    }
    let file = open_for_writing(path, &old, protection)?;
    let Some(new) = replacement(path, &file, &old, protection) else {
        let mut bytes = Vec::new();
        fill(&mut bytes, content)?;
        return overwrite(file, &bytes);
    };
    fill(new.as_file(), content)?;
    new.as_file().sync_all()?;
    match put_in_place(new, path) {
        Ok(()) => Ok(()),
        // A file that is mounted by itself, as in a container, cannot be replaced.
        Err(failure) => overwrite(file, &fs::read(failure.file.path())?),
    }
}

/// Replacing a file needs only the folder's permission, so this is what asks for the file's own.
fn open_for_writing(path: &Path, old: &Metadata, protection: Protection) -> io::Result<File> {
    let open = || OpenOptions::new().write(true).open(path);
    let protected = |why: &str| {
        io::Error::other(unwritable(why).cure("change its permissions, or use another name"))
    };
    if !old.permissions().readonly() {
        return open().map_err(|error| protected(&error.kind().to_string()));
    }
    if protection == Protection::Respect {
        return Err(protected("it is read-only"));
    }
    fs::set_permissions(path, system::writable(old.permissions()))
        .map_err(|_| protected("it is read-only, and someone else's"))?;
    let file = open();
    fs::set_permissions(path, old.permissions())?;
    file
}

/// An empty file that can take the old one's place with nothing lost, if there can be one.
fn replacement(
    path: &Path,
    file: &File,
    old: &Metadata,
    protection: Protection,
) -> Option<NamedTempFile> {
    let new = file_beside(path, Protection::Private).ok()?;
    if protection == Protection::Private || system::make_alike(new.as_file(), file, old) {
        return Some(new);
    }
    None
}

fn file_beside(path: &Path, protection: Protection) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".amoebug");
    if protection == Protection::Private {
        return builder.tempfile_in(folder_of(path));
    }
    builder.make_in(folder_of(path), |name| File::create_new(name))
}

fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    }
}

fn put_in_place(new: NamedTempFile, path: &Path) -> Result<(), tempfile::PersistError> {
    new.persist(path)?;
    // The new name is on the disk only once its folder is. Not every system can be asked for that.
    let _ = File::open(folder_of(path)).and_then(|folder| folder.sync_all());
    Ok(())
}

/// Until this has ended, the temporary folder holds a whole copy of the new content, if it can.
fn overwrite(mut file: File, bytes: &[u8]) -> io::Result<()> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| crate::exit::on_termination(|| drop(OVERWRITING.lock())));
    let _until_done = OVERWRITING.lock().unwrap_or_else(PoisonError::into_inner);
    let copy = NamedTempFile::with_prefix("amoebug-saving-").and_then(|mut copy| {
        copy.write_all(bytes)?;
        copy.as_file().sync_all()?;
        Ok(copy)
    });

    // The part beyond the old end goes first, so a disk that is full leaves the old content whole.
    let old_length = file.seek(SeekFrom::End(0))?;
    let (front, beyond) = bytes.split_at(bytes.len().min(old_length as usize));
    if let Err(error) = file.write_all(beyond).and_then(|()| file.sync_all()) {
        file.set_len(old_length)?;
        return Err(error);
    }
    let mut finish = || {
        file.rewind()?;
        file.write_all(front)?;
        file.set_len(bytes.len() as u64)?;
        file.sync_all()
    };
    let Err(error) = finish() else { return Ok(()) };
    let cure = match copy.map(NamedTempFile::keep) {
        Ok(Ok((_, path))) => format!("all of the new content is in {}", path.display()),
        _ => "write it again, or under another name".into(),
    };
    Err(io::Error::other(unwritable(format!("{}, half-way", error.kind())).cure(cure)))
}

fn fill(
    sink: impl Write,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, Capped { sink, written: 0 });
    content(&mut out)?;
    out.flush()
}

/// We write nothing that we would refuse to read.
struct Capped<S> {
    sink: S,
    written: u64,
}

impl<S: Write> Write for Capped<S> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.written + bytes.len() as u64 > MAX_FILE_BYTES {
            return Err(io::Error::other(too_large()));
        }
        let written = self.sink.write(bytes)?;
        self.written += written as u64;
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.sink.flush()
    }
}

#[cfg(unix)]
mod system {
    use std::collections::BTreeMap;
    use std::fs::{File, Metadata, Permissions};
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    use xattr::FileExt;

    pub(super) fn writable(permissions: Permissions) -> Permissions {
        Permissions::from_mode(permissions.mode() | 0o200)
    }

    /// Gives a new file the owner, the permissions and the attributes of an old one. Says whether
    /// it can now stand in for it, which it never can for a file that has a second name.
    pub(super) fn make_alike(new: &File, old: &File, about_old: &Metadata) -> bool {
        if about_old.nlink() > 1 {
            return false;
        }
        // Access control lists are among these. What cannot be copied shows in the comparison.
        let wanted = attributes(old);
        for (name, value) in &wanted {
            let _ = new.set_xattr(name, value);
        }
        fchown(new, Some(about_old.uid()), Some(about_old.gid())).is_ok()
            && new.set_permissions(about_old.permissions()).is_ok()
            && attributes(new) == wanted
    }

    fn attributes(file: &File) -> BTreeMap<std::ffi::OsString, Vec<u8>> {
        let mut attributes = BTreeMap::new();
        for name in file.list_xattr().into_iter().flatten() {
            let value = file.get_xattr(&name).ok().flatten();
            attributes.insert(name, value.unwrap_or_default());
        }
        attributes
    }
}

#[cfg(not(unix))]
mod system {
    use std::fs::{File, Metadata, Permissions};

    pub(super) fn writable(mut permissions: Permissions) -> Permissions {
        permissions.set_readonly(false);
        permissions
    }

    pub(super) fn make_alike(new: &File, _: &File, about_old: &Metadata) -> bool {
        new.set_permissions(about_old.permissions()).is_ok()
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
        for names in [1, 2] {
            let failing = |out: &mut dyn Write| {
                out.write_all(b"half").and(Err(io::ErrorKind::StorageFull.into()))
            };
            let error = write_file(&path, failing).unwrap_err();
            assert!(error.to_string().contains("plan.yaml: cannot be written"));
            assert_eq!(fs::read(&path).unwrap(), b"old");
            assert_eq!(fs::read_dir(folder.path()).unwrap().count(), names);
            // With a second name it is overwritten, and not replaced.
            fs::hard_link(&path, folder.path().join(format!("{names}.yaml"))).unwrap();
        }
    }
}
