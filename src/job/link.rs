//! The socket at which the Python module reaches the amoebug that has started it.
//!
//! The plan still comes on standard output, and a planner that cannot reach the socket loses nothing
//! but these services. The first line of a connection says which one it wants:
//!
//! - `engine`: the lines of `serve` follow. That spares a process, and shows us the rounds so far.
//! - `crash`: a report follows, with the steps up to an exception.
//! - `keeper`: the planner offers to stay for more cases. `keeper.rs` goes on from there.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::Shutdown;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::net::{UnixListener, UnixStream};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread;

use super::pipes::MAX_OUTPUT_BYTES;
use super::server::Server;
use crate::plan::Progress;

/// Each request to a planner has its own, so nothing of one case can reach the next.
pub(super) struct Link {
    /// Empty if no socket could be made.
    path: PathBuf,
    shared: Arc<Shared>,
}

struct Shared {
    /// Where the user sees the rounds so far, and the number that was there before the planner.
    shown: Arc<Progress>,
    rounds_before: usize,
    /// That of the planner's engine. It is told to stop when the link is closed.
    engine: Arc<Progress>,
    heard: Mutex<Heard>,
}

#[derive(Default)]
struct Heard {
    /// The rounds of its plan, while its engine is ours.
    rounds: Option<usize>,
    crash: Option<String>,
    keeper: Option<UnixStream>,
    /// To be shut down with the link, whoever still holds their other ends.
    engines: Vec<UnixStream>,
}

/// A folder that only the user can enter.
fn folder() -> Option<&'static Path> {
    static FOLDER: OnceLock<Option<PathBuf>> = OnceLock::new();
    let make = || {
        // A socket's whole path may have about 100 bytes.
        let usual = std::env::temp_dir();
        let parent = if usual.as_os_str().len() < 70 { usual } else { "/tmp".into() };
        let private = std::fs::Permissions::from_mode(0o700);
        let folder =
            tempfile::Builder::new().prefix("amoebug").permissions(private).tempdir_in(parent);
        folder.ok().map(crate::exit::keep_to_the_end)
    };
    FOLDER.get_or_init(make).as_deref()
}

impl Link {
    pub fn open(shown: Arc<Progress>) -> Link {
        static OPENED: AtomicUsize = AtomicUsize::new(0);
        let (rounds_before, engine, heard) =
            (shown.rounds.load(Relaxed), Arc::default(), Mutex::default());
        let shared = Arc::new(Shared { shown, rounds_before, engine, heard });
        let path = folder().map(|folder| folder.join(OPENED.fetch_add(1, Relaxed).to_string()));
        let Some((Ok(listener), path)) = path.map(|path| (UnixListener::bind(&path), path)) else {
            return Link { path: PathBuf::new(), shared };
        };
        let theirs = shared.clone();
        thread::spawn(move || admit(&listener, &theirs));
        Link { path, shared }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The rounds of the planner's plan so far, if they are known.
    pub fn rounds(&self) -> Option<usize> {
        self.shared.heard().rounds
    }

    /// All rounds that its engine has run, also those that were taken back.
    pub fn effort(&self) -> usize {
        self.shared.engine.rounds.load(Relaxed)
    }

    pub fn take_crash(&self) -> Option<String> {
        self.shared.heard().crash.take()
    }

    pub fn take_keeper(&self) -> Option<UnixStream> {
        self.shared.heard().keeper.take()
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        let heard = self.shared.heard();
        self.shared.engine.stop.store(true, Relaxed);
        for stream in &heard.engines {
            let _ = stream.shutdown(Shutdown::Both);
        }
        // The plan's rounds are counted again when its steps are carried out.
        self.shared.shown.rounds.store(self.shared.rounds_before, Relaxed);
        // This wakes the thread that admits.
        let _ = UnixStream::connect(&self.path);
        let _ = std::fs::remove_file(&self.path);
    }
}

fn admit(listener: &UnixListener, shared: &Arc<Shared>) {
    while let Ok((stream, _)) = listener.accept() {
        if shared.is_closed() {
            return;
        }
        let shared = shared.clone();
        // The planner notices if this fails, as the end of its connection.
        thread::spawn(move || shared.attend(stream));
    }
}

impl Shared {
    fn heard(&self) -> MutexGuard<'_, Heard> {
        self.heard.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn is_closed(&self) -> bool {
        self.engine.stop.load(Relaxed)
    }

    fn attend(&self, stream: UnixStream) -> io::Result<()> {
        let (mut input, mut service) = (BufReader::new(&stream), String::new());
        input.by_ref().take(16).read_line(&mut service)?;
        match service.trim_end() {
            "engine" => {
                self.heard().engines.push(stream.try_clone()?);
                let served = self.serve(&mut input, &stream);
                self.heard().rounds = None;
                stream.shutdown(Shutdown::Both).and(served)?;
            }
            "crash" => {
                let report = io::read_to_string(input.take(MAX_OUTPUT_BYTES as u64))?;
                self.heard().crash = Some(report);
            }
            "keeper" => self.heard().keeper = Some(stream),
            _ => {}
        }
        Ok(())
    }

    fn serve(&self, input: &mut impl BufRead, mut output: &UnixStream) -> io::Result<()> {
        let mut server = Server::new(self.engine.clone());
        while let Ok(Some(answer)) = server.answer_next(input) {
            let mut heard = self.heard();
            if self.is_closed() {
                break;
            }
            heard.rounds = Some(server.rounds());
            self.shown.rounds.store(self.rounds_before + server.rounds(), Relaxed);
            drop(heard);
            output.write_all(answer.as_bytes())?;
        }
        Ok(())
    }
}
