//! Unsaved edits, kept on the disk so that a dropped link or a signal loses none.
//!
//! A file in `edits/` has a line of JSON about the edits, and then one with the draft. An unnumbered
//! one has all its keys in one line. An editor that is running holds a lock on the file of the same
//! name in `locks/`, which the system lets go however the editor ends.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, Once, PoisonError};
use std::time::{SystemTime, UNIX_EPOCH};

use serde::{Deserialize, Serialize};

use super::state_folder::{make_private_folder, private_file};
use crate::edit::{Draft, Packed, Revision};
use crate::error::{Error, ErrorKind, Result};
use crate::format::{Digest, Protection, digest, read_file, real, spelled, write_file_with};

const VERSION: u32 = 2;

/// The latest edits that are not written yet, and where they go.
static WAITING: Mutex<Option<(PathBuf, Header, Arc<Draft>)>> = Mutex::new(None);
/// Why the latest write has failed. Whoever writes holds this.
static WRITING: Mutex<Option<Error>> = Mutex::new(None);

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Header {
    pub version: u32,
    /// The scenario's whole path, or its name if it has no file.
    pub of: String,
    /// That of the file which the edits began from.
    pub digest: Option<Digest>,
    /// What saving them over that file would drop.
    pub losses: Vec<String>,
    /// The position.
    pub halves: usize,
}

/// What tells the edits of one scenario from those of another.
pub(super) struct Identity {
    name: String,
    /// The start of the names of its files.
    key: String,
    digest: Option<Digest>,
}

impl Identity {
    /// `name` is for a scenario that has no file.
    pub fn new(file: Option<&Path>, name: &str, content: Option<Digest>) -> Identity {
        let key = digest(file.map_or(name.into(), real).as_os_str().as_encoded_bytes());
        let name = file.map_or(name.into(), |file| spelled(file).display().to_string());
        Identity { name, key: format!("{key:016x}-"), digest: content }
    }
}

/// Edits whose editor is no longer running.
pub(super) struct LeftEdits {
    path: PathBuf,
    pub header: Header,
    pub time: SystemTime,
}

impl LeftEdits {
    pub fn is_for(&self, scenario: &Identity) -> bool {
        let name = self.path.file_name().unwrap_or_default().to_string_lossy();
        let was_moved = scenario.digest.is_some()
            && self.header.digest == scenario.digest
            && !self.header.of.is_empty()
            && !Path::new(&self.header.of).exists();
        name.starts_with(&scenario.key) || self.header.of == scenario.name || was_moved
    }

    pub fn read(&self) -> Result<Packed> {
        if self.header.version > VERSION {
            let error =
                Error::of(ErrorKind::UnknownVersion, "a newer amoebug has kept these edits");
            return Err(error.cure("recover them with that").in_file(self.path.display()));
        }
        let bytes = read_file(&self.path)?;
        let last_line = bytes.trim_ascii_end().rsplit(|&byte| byte == b'\n').next();
        serde_json::from_slice(last_line.unwrap_or_default()).map_err(|_| self.damaged())
    }

    pub fn damaged(&self) -> Error {
        let error = Error::new("the edits cannot be read").in_file(self.path.display());
        error.cure("`recover list` shows any others, and `recover discard` removes these")
    }
}

/// The sole right to a file of edits.
struct Claim {
    edits: PathBuf,
    lock: PathBuf,
    _held: File,
}

impl Drop for Claim {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.lock);
    }
}

/// Whether someone else holds the lock. If not, this handle now does. A file system that has no
/// locks leaves all edits in reach.
fn is_taken(lock: &File) -> bool {
    #[cfg(unix)]
    return rustix::fs::flock(lock, rustix::fs::FlockOperation::NonBlockingLockExclusive)
        == Err(rustix::io::Errno::WOULDBLOCK);
    #[cfg(not(unix))]
    false
}

pub(super) struct Recovery {
    /// The state folder.
    folder: PathBuf,
    /// The file of this editor's unsaved edits, while it has any.
    own: Option<Claim>,
    /// The draft that it holds, or soon will.
    latest: Option<Revision>,
    /// If that file was left by another editor: the draft as it was recovered.
    recovered: Option<Arc<Draft>>,
    /// The edits that were last discarded, and their file, in case that was a slip.
    discarded: Option<(PathBuf, Vec<u8>)>,
}

impl Recovery {
    pub fn new(folder: PathBuf) -> Recovery {
        let recovery =
            Recovery { folder, own: None, latest: None, recovered: None, discarded: None };
        // The folder of unnumbered edits may be open to all.
        if recovery.folder.join("edits").is_dir() {
            let _ = recovery.make_folders();
        }
        recovery
    }

    fn make_folders(&self) -> io::Result<()> {
        ["", "edits", "locks"]
            .iter()
            .try_for_each(|name| make_private_folder(&self.folder.join(name)))
    }

    fn lock_of(&self, edits: &Path) -> PathBuf {
        self.folder.join("locks").join(edits.file_name().unwrap_or_default())
    }

    fn claim(&self, edits: PathBuf) -> Result<Claim> {
        let lock = self.lock_of(&edits);
        let held = self.make_folders().and_then(|()| private_file(&lock)).map_err(|error| {
            Error::of(ErrorKind::Io, format!("cannot be written: {}", error.kind()))
                .cure("set XDG_STATE_HOME to a folder that you may write to")
                .in_file(self.folder.display())
        })?;
        if is_taken(&held) {
            return Err(Error::new("another editor has just taken these edits"));
        }
        Ok(Claim { edits, lock, _held: held })
    }

    fn claim_a_new_file(&self, scenario: &Identity) -> Result<Claim> {
        let now = UNIX_EPOCH.elapsed().unwrap_or_default().as_micros();
        let name = format!("{}{now}-{}.json", scenario.key, std::process::id());
        self.claim(self.folder.join("edits").join(name))
    }

    /// Those of all scenarios, the newest first.
    pub fn left(&self) -> Vec<LeftEdits> {
        let mut all = Vec::new();
        for entry in fs::read_dir(self.folder.join("edits")).into_iter().flatten().flatten() {
            let path = entry.path();
            let lock = File::options().write(true).open(self.lock_of(&path));
            let is_in_use = lock.is_ok_and(|lock| is_taken(&lock));
            if is_in_use || path.extension().is_none_or(|extension| extension != "json") {
                continue;
            }
            let mut first_line = Vec::new();
            let _ = File::open(&path)
                .and_then(|file| BufReader::new(file).read_until(b'\n', &mut first_line));
            let header = serde_json::from_slice(&first_line).unwrap_or_default();
            let time = entry.metadata().and_then(|about| about.modified()).unwrap_or(UNIX_EPOCH);
            all.push(LeftEdits { path, header, time });
        }
        all.sort_by(|a, b| (b.time, &b.path).cmp(&(a.time, &a.path)));
        all
    }

    /// Has a draft written in the background. An error may be that of the draft before it.
    pub fn keep(&mut self, scenario: Identity, draft: Arc<Draft>, header: Header) -> Result<()> {
        static HOOK: Once = Once::new();
        HOOK.call_once(|| crate::exit::on_termination(flush));
        if self.recovered.as_ref().is_some_and(|recovered| !is_made_from(&draft, recovered)) {
            self.let_go();
        }
        if self.own.is_some() && self.latest == Some(draft.revision) {
            return Ok(());
        }
        self.latest = Some(draft.revision);
        let own = match &self.own {
            Some(own) => own,
            None => self.own.insert(self.claim_a_new_file(&scenario)?),
        };
        let header =
            Header { version: VERSION, of: scenario.name, digest: scenario.digest, ..header };
        if locked(&WAITING).replace((own.edits.clone(), header, draft)).is_none() {
            std::thread::spawn(flush);
        }
        match WRITING.try_lock().ok().and_then(|mut failure| failure.take()) {
            Some(error) => Err(error),
            None => Ok(()),
        }
    }

    /// Removes this editor's file, once a draft is saved or given up. Recovered edits go only with
    /// a draft that is made from them.
    pub fn forget(&mut self, draft: &Draft) {
        self.recovered.take_if(|recovered| is_made_from(draft, recovered));
        self.let_go();
    }

    /// Gives up this editor's file. Recovered edits stay in it, to be recovered again.
    pub fn let_go(&mut self) {
        let Some(own) = self.own.take() else { return };
        if self.recovered.take().is_some() {
            return flush();
        }
        let _no_write_is_under_way = locked(&WRITING);
        locked(&WAITING).take();
        let _ = fs::remove_file(&own.edits);
    }

    /// Makes edits that were left this editor's own. Any that it had are left in their turn.
    pub fn adopt(&mut self, left: &LeftEdits, draft: Draft) -> Result<()> {
        let claim = self.claim(left.path.clone())?;
        flush();
        self.own = Some(claim);
        self.latest = Some(draft.revision);
        self.recovered = Some(Arc::new(draft));
        Ok(())
    }

    pub fn discard(&mut self, left: &LeftEdits) -> Result<()> {
        let claim = self.claim(left.path.clone())?;
        self.discarded = read_file(&claim.edits).ok().map(|bytes| (left.path.clone(), bytes));
        fs::remove_file(&claim.edits).map_err(|error| {
            let cause = format!("cannot be removed: {}", error.kind());
            Error::of(ErrorKind::Io, cause).in_file(left.path.display())
        })
    }

    /// Puts the edits that were last discarded back among those that were left.
    pub fn restore_the_discarded(&mut self) -> Result<()> {
        let Some((path, bytes)) = self.discarded.take() else { return Ok(()) };
        write_file_with(Protection::Private, &path, |out| out.write_all(&bytes))
    }
}

fn is_made_from(draft: &Draft, recovered: &Draft) -> bool {
    Arc::ptr_eq(&draft.basis, &recovered.basis)
}

impl Drop for Recovery {
    /// The edits are whole before their lock goes.
    fn drop(&mut self) {
        flush();
    }
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn flush() {
    let mut failure = locked(&WRITING);
    let Some((path, header, draft)) = locked(&WAITING).take() else { return };
    let written = write_file_with(Protection::Private, &path, |out| {
        serde_json::to_writer(&mut *out, &header)?;
        writeln!(out)?;
        Ok(serde_json::to_writer(out, &Packed::of(&draft)?)?)
    });
    *failure = written.err();
}
