//! The folder of snapshots, and which scenario each belongs to.
//!
//! A snapshot is named by its scenario's path below the folder that it shares with the store, so
//! that it is the same file from any working directory and in any checkout.

use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};

use crate::format::{is_same_file, real, spelled};
use crate::job::examples;

const EXTENSION: &str = ".frames";

/// The folder in a store that holds the snapshots of the built-in examples.
const EXAMPLES: &str = "examples";

pub(crate) struct Store {
    folder: PathBuf,
    /// The snapshots there are, by the real path of their scenario.
    stored: BTreeMap<PathBuf, PathBuf>,
    /// Those that no scenario uses.
    orphans: Vec<PathBuf>,
}

fn below(scenario: &Path, folder: &Path) -> PathBuf {
    let shared = scenario.components().zip(folder.components()).take_while(|(a, b)| a == b).count();
    scenario.components().skip(shared).filter(|part| matches!(part, Component::Normal(_))).collect()
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let own = |entry: std::fs::DirEntry| match entry.file_type() {
        Ok(kind) if kind.is_dir() => files(&entry.path()),
        _ => vec![entry.path()],
    };
    entries.flat_map(own).collect()
}

/// Whether some store could find a scenario or an example for this snapshot. Stores may lie in one
/// another, as `snapshots/mine` does in `snapshots`, so each folder around it may be its store.
fn may_be_in_use(snapshot: &Path) -> bool {
    let folder = snapshot.parent().unwrap_or(Path::new(""));
    let name = snapshot.file_stem().unwrap_or_default();
    if folder.ends_with(EXAMPLES) && examples::all().iter().any(|example| name == example.name) {
        return true;
    }
    for folder in [real(folder), spelled(folder)] {
        for store in folder.ancestors() {
            let scenario = folder.strip_prefix(store).unwrap_or(&folder).join(name);
            if store.ancestors().any(|above| may_exist(&above.join(&scenario))) {
                return true;
            }
        }
    }
    false
}

/// A file in a folder that we may not enter is not gone, and neither is a link that leads nowhere
/// while a disk is not mounted.
fn may_exist(path: &Path) -> bool {
    match path.symlink_metadata() {
        Ok(about) => !about.is_dir(),
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            path.ancestors().any(|folder| folder.is_symlink() && !folder.exists())
        }
        Err(_) => true,
    }
}

impl Store {
    pub fn open(folder: &Path) -> Store {
        let mut store =
            Store { folder: folder.into(), stored: BTreeMap::new(), orphans: Vec::new() };
        let (mut all, bases) = (files(folder), [real(folder), spelled(folder)]);
        all.sort();
        let links: Vec<PathBuf> = all.iter().filter(|path| path.is_symlink()).cloned().collect();
        for snapshot in all {
            let name = snapshot.strip_prefix(folder).ok().and_then(Path::to_str);
            let Some(name) = name.and_then(|name| name.strip_suffix(EXTENSION)) else { continue };
            let places =
                bases.iter().flat_map(|base| base.ancestors()).map(|above| above.join(name));
            match places.into_iter().find(|place| place.is_file()) {
                Some(scenario) => _ = store.stored.entry(real(&scenario)).or_insert(snapshot),
                None if may_be_in_use(&snapshot) => {}
                None => store.orphans.push(snapshot),
            }
        }
        // One snapshot may be a link to another.
        for link in links {
            if !store.orphans.contains(&link) {
                store.orphans.retain(|orphan| !is_same_file(orphan, &link));
            }
        }
        store
    }

    fn named(&self, name: PathBuf) -> PathBuf {
        let mut name = name.into_os_string();
        name.push(EXTENSION);
        self.folder.join(name)
    }

    /// The one that is stored under any spelling of its path, or else where a new one belongs.
    pub fn of(&self, scenario: &Path) -> PathBuf {
        let [new, as_spelled] =
            [real, spelled].map(|way| self.named(below(&way(scenario), &way(&self.folder))));
        let stored = self.stored.get(&real(scenario)).cloned();
        [new.clone()]
            .into_iter()
            .chain(stored)
            .chain([as_spelled])
            .find(|path| path.exists())
            .unwrap_or(new)
    }

    pub fn of_example(&self, name: &str) -> PathBuf {
        self.named(Path::new(EXAMPLES).join(name))
    }

    /// Those of some files and folders of scenarios.
    pub fn orphans_of(&self, paths: &[PathBuf]) -> Vec<&Path> {
        let ways = paths
            .iter()
            .flat_map(|path| [real, spelled].map(|way| below(&way(path), &way(&self.folder))));
        let own: Vec<PathBuf> =
            ways.flat_map(|name| [self.folder.join(&name), self.named(name)]).collect();
        let orphans = self.orphans.iter().map(PathBuf::as_path);
        orphans.filter(|orphan| own.iter().any(|place| orphan.starts_with(place))).collect()
    }
}
