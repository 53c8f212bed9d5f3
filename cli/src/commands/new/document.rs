//! Where a new crate finds its document.

use std::path::{Component, Path, PathBuf};

use crate::load::{Document, Input, absolute};
use crate::options::Options;
use crate::report::{Sources, Syntax};

/// The document and the options as the build script names them, relative to the crate.
pub(super) struct Placed {
    pub path: PathBuf,
    /// What to write at `path`, unless the document stays where it is.
    pub copy: Option<String>,
    pub options: Options,
}

pub(super) fn place(
    root: &Path,
    input: &Input,
    options: &Options,
    document: &Document,
    sources: &Sources,
) -> Placed {
    let mut options = options.clone();
    let paths = options.overlays.iter_mut().chain(options.maps.iter_mut().map(|(_, path)| path));
    paths.for_each(|path| *path = relative(path, root));

    let is_alone = sources.all().len() == 1;
    let (path, copy) = match (input, sources.all()) {
        // A copy of some files of a larger whole would be a fork of it.
        (Input::File(path), _) if path.is_file() && (!is_alone || absolute(path).starts_with(root)) => {
            (relative(path, root), None)
        }
        (_, [source]) => (file_name(source.syntax), Some(source.text.clone())),
        // What came through a pipe has no place that its references could be relative to.
        _ => {
            (options.overlays, options.maps, options.only) = Default::default();
            (file_name(Syntax::Yaml), Some(document.root.to_yaml()))
        }
    };
    Placed { path, copy, options }
}

fn file_name(syntax: Syntax) -> PathBuf {
    if syntax == Syntax::Json { "openapi.json" } else { "openapi.yaml" }.into()
}

/// The way from `root` to a path; where they share no folder, the whole path.
fn relative(path: &Path, root: &Path) -> PathBuf {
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
