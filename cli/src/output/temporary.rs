//! Names temporary files, and removes those that a killed run has left.
//!
//! A run holds a shared lock on each folder in which it has temporary files. The system releases that
//! however the run ends, so whoever can lock the folder alone knows that those in it are abandoned.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::time::Duration;

use foldhash::{HashMap, HashSet};

/// Where the lock cannot tell, as on Windows, a temporary file counts as abandoned at this age.
const LONGEST_RUN: Duration = Duration::from_secs(600);

/// The file that a write to `path` replaces. Renaming onto a symbolic link would replace the link.
pub(super) fn destination(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

/// This run's temporary file for a destination.
pub(super) fn beside(destination: &Path) -> PathBuf {
    destination.with_file_name(format!(".{}.{}.tmp", name_of(destination), std::process::id()))
}

/// The name of the destination, if this is the name of some run's temporary file.
fn destination_name(temporary: &str) -> Option<&str> {
    let (name, process) = temporary.strip_prefix('.')?.strip_suffix(".tmp")?.rsplit_once('.')?;
    process.parse::<u32>().is_ok().then_some(name)
}

/// The locks on the folders in which this run has temporary files.
#[derive(Default)]
pub(super) struct Claims(HashMap<PathBuf, Option<File>>);

impl Claims {
    pub fn add(&mut self, temporary: &Path) {
        self.0.entry(folder_of(temporary).to_owned()).or_insert_with_key(|folder| {
            let lock = File::open(folder).ok()?;
            // Another run locks it alone only for a moment, but `flock folder specus gen` does so for good.
            for _ in 0..100 {
                match lock.try_lock_shared() {
                    Err(TryLockError::WouldBlock) => std::thread::sleep(Duration::from_millis(10)),
                    _ => break,
                }
            }
            Some(lock)
        });
    }
}

/// Removes the abandoned temporary files of `paths`, and of any Rust file in a module folder, since the
/// killed run may have had other modules. One that cannot be removed is no reason to fail.
pub(super) fn remove_abandoned<'p>(paths: impl Iterator<Item = &'p Path>, modules: Option<&Path>) {
    let mut folders: HashMap<PathBuf, HashSet<String>> = HashMap::default();
    for path in paths.map(destination) {
        folders.entry(folder_of(&path).to_owned()).or_default().insert(name_of(&path));
    }
    for (folder, names) in folders {
        sweep(&folder, |name| names.contains(name));
    }
    if let Some(folder) = modules {
        sweep(folder, |name| name.ends_with(".rs"));
    }
}

fn sweep(folder: &Path, is_ours: impl Fn(&str) -> bool) {
    let alone = File::open(folder).ok().filter(|lock| lock.try_lock().is_ok());
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let age = || entry.metadata().ok()?.modified().ok()?.elapsed().ok();
        if destination_name(&entry.file_name().to_string_lossy()).is_some_and(&is_ours)
            && (alone.is_some() || age().is_some_and(|age| age > LONGEST_RUN))
        {
            let _ = fs::remove_file(entry.path());
        }
    }
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
