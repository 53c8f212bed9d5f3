//! Where a new crate finds its document.

use std::path::{Path, PathBuf};

use crate::commands::lock::{self, relative};
use crate::load::{Document, Input, absolute};
use crate::options::Options;
use crate::report::{Sources, Syntax};

/// The document and the options as the manifest names them, relative to the crate.
pub(super) struct Placed {
    pub path: PathBuf,
    /// What to write at `path`, unless the document stays where it is.
    pub copy: Option<String>,
    pub options: Options,
    /// The files that the code is made from, unless they are no longer those that were read.
    pub inputs: Option<lock::Inputs>,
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
    let (path, copy, inputs) = match (input, sources.all()) {
        // A copy of some files of a larger whole would be a fork of it.
        (Input::File(path), _) if path.is_file() && (!is_alone || absolute(path).starts_with(root)) => {
            (relative(path, root), None, Some(lock::inputs(sources, root)))
        }
        (_, [source]) => {
            let name = file_name(source.syntax);
            (
                name.into(),
                Some(source.text.clone()),
                Some(vec![(name.to_owned(), source.text.clone().into())]),
            )
        }
        // What came through a pipe has no place that its references could be relative to.
        _ => {
            (options.overlays, options.maps, options.only) = Default::default();
            (file_name(Syntax::Yaml).into(), Some(document.root.to_yaml()), None)
        }
    };
    Placed { path, copy, options, inputs }
}

fn file_name(syntax: Syntax) -> &'static str {
    if syntax == Syntax::Json { "openapi.json" } else { "openapi.yaml" }
}
