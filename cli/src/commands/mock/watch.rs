//! Loads a site, and loads it again when a file that was read for it changes.
//!
//! It looks at the files in turn and asks the system for no events. Those are not sent for a folder that is
//! mounted into a container, and do not follow a file that an editor replaces or a link that is turned.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::front::Front;
use super::site::{Recipe, Site};
use crate::commands::conclude;
use crate::report::Report;
use crate::text::counted;

const PAUSE: Duration = Duration::from_millis(100);

/// When a file was changed, and its size. `None` if it is not there.
type Stamp = Option<(SystemTime, u64)>;

/// The files that a site depends on, as they were when it was loaded.
#[derive(Default, PartialEq)]
pub(super) struct Files(BTreeMap<PathBuf, Stamp>);

impl Files {
    /// Loads a site for `serve`, prints its diagnostics, and takes note of its files. It says whether it could.
    pub fn load(&mut self, recipe: &Recipe, serve: impl FnOnce(Site)) -> bool {
        let (is_first, mut report) = (self.0.is_empty(), Report::new(recipe.options.strict));
        // Taken before the reading, so that an edit during it counts as another change.
        let mut before = self.now();
        let site = Site::load(recipe, &mut report);
        let read = report.sources.paths().iter().cloned();
        let mut paths = Vec::from_iter(read);
        if site.is_err() {
            // The run may have stopped short of some files, or at one that is yet to be made.
            paths.extend(Vec::from_iter(paths.iter().map(|path| folder_of(path))));
            paths.extend(before.0.keys().cloned());
            paths.sort();
            paths.dedup();
        }
        let stamped = |path: PathBuf| (path.clone(), before.0.remove(&path).unwrap_or_else(|| stamp(&path)));
        self.0 = paths.into_iter().map(stamped).collect();

        // The site comes first, so that whoever waits for the message gets the new answers.
        let operations = site.map(|site| {
            let count = site.api.operations().count();
            serve(site);
            counted(count, "operation")
        });
        let is_loaded = operations.is_ok();
        if !is_loaded && !is_first {
            report.notices.push(format!("the last good version of {} is still served", recipe.input.name()));
        }
        let summary =
            |operations| (!is_first).then(|| ("Reloaded", format!("{}: {operations}", recipe.input.name())));
        conclude(&report, operations.map(summary));
        is_loaded
    }

    fn now(&self) -> Self {
        Self(self.0.keys().map(|path| (path.clone(), stamp(path))).collect())
    }

    /// Whether any has changed, and has then been left alone for a moment. An editor saves in several steps.
    fn have_changed(&self) -> bool {
        let now = self.now();
        now != *self && {
            std::thread::sleep(PAUSE);
            now == self.now()
        }
    }
}

fn stamp(path: &Path) -> Stamp {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

fn folder_of(path: &Path) -> PathBuf {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new(".")).to_owned()
}

/// Watches for as long as the process runs. `watched` is in the order of the front's sites.
pub(super) fn start(mut watched: Vec<(Recipe, Files)>, front: Front) -> io::Result<()> {
    let watching = std::thread::Builder::new().name("watch".into()).spawn(move || {
        loop {
            std::thread::sleep(PAUSE);
            for (index, (recipe, files)) in watched.iter_mut().enumerate() {
                if files.have_changed() {
                    files.load(recipe, |site| front.replace(index, site));
                }
            }
        }
    });
    watching.map(drop)
}
