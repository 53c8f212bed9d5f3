//! `specus.lock`, by which `specus-build` knows whether checked-in code is up to date.

use std::path::{Component, Path, PathBuf};

pub(super) use specus_build::lock::NAME;

use crate::load::absolute;
use crate::report::Sources;

/// The contents of each file that a run depends on, by its path from the package.
pub(super) type Inputs = Vec<(String, Vec<u8>)>;

/// Those of a run that was told to keep its `contents`.
pub(super) fn inputs(sources: &Sources, root: &Path) -> Inputs {
    let contents = sources.contents.iter().flatten();
    contents.map(|(path, bytes)| (portable(&relative(path, root)), bytes.clone())).collect()
}

pub(super) fn text(manifest: &[u8], inputs: &Inputs) -> String {
    specus_build::lock::text(manifest, inputs.iter().map(|(path, bytes)| (path.as_str(), bytes.as_slice())))
}

/// Every system takes `/` in a path.
pub(super) fn portable(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

/// The way from `root` to a path; where they share no folder, the whole path.
pub(super) fn relative(path: &Path, root: &Path) -> PathBuf {
    let path = absolute(path);
    let shared: Vec<_> =
        path.components().zip(root.components()).take_while(|(ours, theirs)| ours == theirs).collect();
    if !shared.iter().any(|(step, _)| matches!(step, Component::Normal(_))) {
        return path;
    }
    let up = root.components().skip(shared.len()).map(|_| Component::ParentDir);
    let way: PathBuf = up.chain(path.components().skip(shared.len())).collect();
    if way.as_os_str().is_empty() { ".".into() } else { way }
}
