//! Unsaved edits, kept on disk so that a dropped link or a signal loses none.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, Once, PoisonError};

use serde::{Deserialize, Serialize};

use super::draft::{Drawing, Goal};
use super::home::digest;
use super::{Draft, Home};
use crate::error::{Error, Result};
use crate::format::{Protection, Syntax, read_file, real, write_file_with, write_scenario};
use crate::grid::Dir;
use crate::model::{Body, Position, Structure};
use crate::scenario::Scenario;

/// The latest draft that is not written yet. Whoever holds `WRITING` takes it.
static WAITING: Mutex<Option<Note>> = Mutex::new(None);
static WRITING: Mutex<Option<Error>> = Mutex::new(None);

/// A file, and what it should hold. Without a draft it is removed.
struct Note(PathBuf, Option<(Arc<Draft>, Position, Option<u64>)>);

/// A scenario cannot be in pieces, so the drawings stand beside one that starts from a line.
#[derive(Serialize, Deserialize)]
struct Stored {
    halves: usize,
    /// Of the file that the edits began from.
    digest: Option<u64>,
    start: Vec<(i32, i32, Option<usize>)>,
    target: Option<Vec<(i32, i32, Option<usize>)>>,
    scenario: String,
}

/// The place for the edits to one scenario.
pub(crate) struct Recovery {
    own: PathBuf,
    /// Left by earlier runs of the program, the newest last.
    found: Vec<PathBuf>,
}

impl Recovery {
    /// `name` tells scenarios apart that have no file.
    pub fn new(folder: &Path, home: &Home, name: &str) -> Recovery {
        let identity = home.path().map_or(name.into(), real);
        let key = format!("{:016x}-", digest(identity.as_os_str().as_encoded_bytes()));
        let files = fs::read_dir(folder).into_iter().flatten().flatten();
        let files = files.filter(|file| file.file_name().to_string_lossy().starts_with(&key));
        let mut found: Vec<PathBuf> = files.map(|file| file.path()).collect();
        found.sort_by_key(|path| path.metadata().and_then(|about| about.modified()).ok());
        let now = std::time::UNIX_EPOCH.elapsed().unwrap_or_default().as_millis();
        Recovery { own: folder.join(format!("{key}{now}-{}.json", std::process::id())), found }
    }

    pub fn has_offer(&self) -> bool {
        !self.found.is_empty()
    }

    /// Has a draft written in the background, or the file removed. Returns why the last one failed.
    pub fn keep(&self, draft: Option<(&Arc<Draft>, Position)>, home: &Home) -> Option<Error> {
        static HOOK: Once = Once::new();
        HOOK.call_once(|| crate::exit::on_termination(flush));
        let draft = draft.map(|(draft, position)| (draft.clone(), position, home.digest));
        let note = Note(self.own.clone(), draft);
        if WAITING.lock().unwrap_or_else(PoisonError::into_inner).replace(note).is_none() {
            std::thread::spawn(flush);
        }
        WRITING.try_lock().ok()?.take()
    }

    /// The newest edits that were left, and where. Their file becomes this run's own.
    pub fn take(&mut self, home: &mut Home) -> Result<(Draft, Position)> {
        let path = self.found.pop().ok_or_else(|| Error::new("no unsaved edits were left"))?;
        let damaged = || Error::new("the edits cannot be read").in_file(path.display());
        let stored: Stored = serde_json::from_slice(&read_file(&path)?).map_err(|_| damaged())?;
        let mut draft = Draft::from_scenario(Scenario::parse(&stored.scenario)?);
        draft.start = unpack(&stored.start).ok_or_else(damaged)?;
        if let Some(target) = &stored.target {
            draft.goal = Goal::Drawn(unpack(target).ok_or_else(damaged)?);
        }
        home.digest = stored.digest;
        let _ = fs::rename(path, &self.own);
        Ok((draft, Position::from_halves(stored.halves)))
    }

    pub fn discard(&mut self) {
        self.found.pop().into_iter().for_each(|path| _ = fs::remove_file(path));
    }
}

fn flush() {
    let mut failure = WRITING.lock().unwrap_or_else(PoisonError::into_inner);
    let note = WAITING.lock().unwrap_or_else(PoisonError::into_inner).take();
    match note {
        Some(Note(path, Some(kept))) => *failure = write(&path, kept).err(),
        Some(Note(path, None)) => _ = fs::remove_file(path),
        None => {}
    }
}

fn write(
    path: &Path,
    (draft, position, digest): (Arc<Draft>, Position, Option<u64>),
) -> Result<()> {
    let target = if let Goal::Drawn(target) = &draft.goal { Some(pack(target)) } else { None };
    let mut scenario = draft.scenario();
    scenario.start = Structure::new((0..scenario.start.size() as i32).map(|x| (x, 0)))?;
    scenario.target.take_if(|_| target.is_some());
    let _ = path.parent().map(fs::create_dir_all);
    write_file_with(Protection::Private, path, |out| {
        let mut text = Vec::new();
        write_scenario(&mut text, Syntax::Json, &scenario)?;
        let (scenario, start) = (String::from_utf8_lossy(&text).into(), pack(&draft.start));
        let stored = Stored { halves: position.halves(), digest, start, target, scenario };
        Ok(serde_json::to_writer(out, &stored)?)
    })
}

fn pack(drawing: &Drawing) -> Vec<(i32, i32, Option<usize>)> {
    let packed = |Body { tail, dir }| (tail.x, tail.y, dir.map(|dir| dir as usize));
    drawing.structure.bodies().map(packed).collect()
}

fn unpack(packed: &[(i32, i32, Option<usize>)]) -> Option<Drawing> {
    let body = |&(x, y, dir): &(i32, i32, Option<usize>)| {
        let is_near = x.unsigned_abs().max(y.unsigned_abs()) <= crate::model::MAX_COORDINATE as u32;
        is_near.then(|| Body { tail: (x, y).into(), dir: dir.map(|dir| Dir::ALL[dir % 6]) })
    };
    let bodies: Vec<Body> = packed.iter().map(body).collect::<Option<_>>()?;
    let mut taken = rustc_hash::FxHashSet::default();
    let is_apart = bodies.iter().flat_map(|body| body.nodes()).all(|node| taken.insert(node));
    (is_apart && !bodies.is_empty()).then(|| Drawing::new(&bodies))
}
