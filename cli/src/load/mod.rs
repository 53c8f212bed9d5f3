//! From files to one self-contained OpenAPI 3 tree.
//!
//! `read` parses a file, `overlay` edits it, `bundle` brings in the files that it refers to, `lift` converts
//! Swagger 2.0, and `only` keeps a part. Each step that moves a value records that in the report's `Origins`,
//! so that a diagnostic still finds its line. Nothing here knows of Rust, and nothing uses the network.

mod bundle;
mod document;
mod lift;
mod only;
mod overlay;
mod read;
mod resources;
mod structure;
mod uri;
mod version;

use std::path::{Path, PathBuf};

pub(crate) use document::Document;
use specus_common::Json;
use specus_common::openapi::OpenApiVersion;
pub(crate) use uri::absolute;
pub(crate) use version::Standard;

use crate::options::Options;
use crate::report::{Failed, FileId, Origins, Report};

/// Where a document comes from.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Input {
    File(PathBuf),
    Stdin,
    /// JSON text, whose references are relative to the working directory.
    Text(String),
}

impl Input {
    /// A command's argument, where `-` is standard input.
    pub fn from_argument(path: &Path) -> Self {
        if path == Path::new("-") { Self::Stdin } else { Self::File(path.to_owned()) }
    }

    /// The name that stands for standard input puts it in the working directory.
    fn uri(&self) -> String {
        uri::from_path(Path::new(&self.name()))
    }

    /// What messages call it.
    pub fn name(&self) -> String {
        match self {
            Self::File(path) => path.display().to_string(),
            Self::Stdin => "<stdin>".to_owned(),
            Self::Text(_) => "<document>".to_owned(),
        }
    }
}

/// Reads a document and all that it refers to, and applies `--overlay`, `--map` and `--only`.
pub(crate) fn load(input: &Input, options: &Options, report: &mut Report) -> Result<Document, Failed> {
    Bundle::read(input, options, report)?.into_document(report)?.keep_only(input, options, report)
}

/// A document's files as one tree, which is still in the version that it was written in.
pub(crate) struct Bundle {
    pub root: Json,
    pub standard: Standard,
    pub origins: Origins,
    uri: String,
}

impl Bundle {
    /// The first step of [`load`].
    pub fn read(input: &Input, options: &Options, report: &mut Report) -> Result<Self, Failed> {
        let bytes = match input {
            Input::File(path) => read::bytes(path, report),
            Input::Stdin => read::stdin(),
            Input::Text(text) => Ok(text.clone().into_bytes()),
        };
        let parsed = bytes.and_then(|bytes| read::tree(&input.name(), bytes, report));
        let (file, mut root) = parsed.map_err(|fault| fault.report(report))?;
        let uri = input.uri();
        let mut origins = Origins::new(file);
        version::detect(&mut root, &origins, report)?;

        let mut actions = Vec::new();
        for path in &options.overlays {
            actions.extend(overlay::read(path, report)?);
        }
        let waiting = overlay::apply(actions, &mut root, &mut origins, report)?;
        let standard = version::detect(&mut root, &origins, report)?;
        root = bundle::bundle(root, &uri, standard, &options.maps, &mut origins, report)?;
        // An action that found nothing may aim at what another file holds, and may add references there.
        let count = waiting.len();
        let idle = overlay::apply(waiting, &mut root, &mut origins, report)?;
        if idle.len() < count {
            root = bundle::bundle(root, &uri, standard, &options.maps, &mut origins, report)?;
        }
        for action in idle {
            report.warn_at(
                "idle-action",
                action.place("target"),
                "this target selects nothing in the document",
            );
        }
        Ok(Self { root, standard, origins, uri })
    }

    /// The second, which converts Swagger 2.0.
    pub fn into_document(self, report: &mut Report) -> Result<Document, Failed> {
        let Self { root, standard, mut origins, uri } = self;
        let (root, version) = match standard {
            Standard::Swagger => (lift::lift(&root, &mut origins, report)?, OpenApiVersion::V3_0),
            Standard::OpenApi(version) => (root, version),
        };
        Ok(Document::new(root, version, origins, &uri))
    }
}

impl Document {
    /// The last step of [`load`], which applies `--only`.
    pub fn keep_only(self, input: &Input, options: &Options, report: &mut Report) -> Result<Self, Failed> {
        if options.only.is_empty() { Ok(self) } else { only::keep(self, &options.only, &input.uri(), report) }
    }
}

/// Reads a file of JSON or YAML that is no OpenAPI document.
pub(crate) fn data(path: &Path, report: &mut Report) -> Result<(FileId, Json), Failed> {
    let parsed =
        read::bytes(path, report).and_then(|bytes| read::tree(&path.display().to_string(), bytes, report));
    parsed.map_err(|fault| fault.report(report))
}
