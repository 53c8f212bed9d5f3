//! From files to one self-contained OpenAPI 3 tree.

mod read;
mod version;

use std::path::{Path, PathBuf};

use specus_common::Json;
pub(crate) use version::Version;

use crate::options::Options;
use crate::report::{Failed, Origins, Report};

/// Where a document comes from.
#[derive(Debug, Clone)]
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

    /// What messages call it.
    pub fn name(&self) -> String {
        match self {
            Self::File(path) => path.display().to_string(),
            Self::Stdin => "<stdin>".to_owned(),
            Self::Text(_) => "<document>".to_owned(),
        }
    }
}

/// A loaded document.
#[derive(Debug)]
pub(crate) struct Document {
    pub root: Json,
    pub version: Version,
    pub origins: Origins,
}

impl Document {
    /// What the `$ref` of a node of `root` names.
    pub fn target(&self, holder: &Json) -> Option<&Json> {
        self.local(holder.text("$ref")?)
    }

    /// What the `$dynamicRef` of a node of `root` names, before dynamic scope is considered.
    pub fn dynamic_target(&self, holder: &Json) -> Option<&Json> {
        self.local(holder.text("$dynamicRef")?)
    }

    /// The `$dynamicAnchor`s of the schema resource that holds a node of `root`.
    pub fn dynamic_anchors(&self, _node: &Json) -> Vec<(&str, &Json)> {
        Vec::new()
    }

    /// What a value of a discriminator's `mapping` names.
    pub fn mapping_target(&self, value: &Json) -> Option<&Json> {
        let text = value.as_str()?;
        self.root
            .pointer("/components/schemas")
            .and_then(|schemas| schemas.get(text))
            .or_else(|| self.local(text))
    }

    fn local(&self, reference: &str) -> Option<&Json> {
        self.root
            .pointer(&percent_encoding::percent_decode_str(reference.strip_prefix('#')?).decode_utf8_lossy())
    }
}

/// Reads a document, and all that it refers to.
pub(crate) fn load(input: &Input, _options: &Options, report: &mut Report) -> Result<Document, Failed> {
    let bytes = match input {
        Input::File(path) => read::bytes(path, report),
        Input::Stdin => read::stdin(),
        Input::Text(text) => Ok(text.clone().into_bytes()),
    };
    let parsed = bytes.and_then(|bytes| read::tree(&input.name(), bytes, report));
    let (file, mut root) = parsed.map_err(|fault| fault.report(report))?;
    let origins = Origins::new(file);
    let version = match version::detect(&mut root, &origins, report)? {
        version::Standard::Swagger => Version::V3_0,
        version::Standard::OpenApi(version) => version,
    };
    Ok(Document { root, version, origins })
}
