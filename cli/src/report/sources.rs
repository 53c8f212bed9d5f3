//! The files that a run has read.

use std::path::{Path, PathBuf};

/// One of a report's sources.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct FileId(usize);

/// What a file's text was read as.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Syntax {
    Json,
    Yaml,
    /// YAML that libyaml would refuse or might misread.
    Yaml12,
    /// Prose, such as a description kept in a Markdown file.
    Text,
}

/// A file's text, kept for excerpts.
#[derive(Debug)]
pub(crate) struct Source {
    /// What diagnostics call it.
    pub name: String,
    pub text: String,
    pub syntax: Syntax,
}

/// Every text that was read, and every path that was tried.
#[derive(Debug, Default)]
pub(crate) struct Sources {
    files: Vec<Source>,
    paths: Vec<PathBuf>,
}

impl Sources {
    pub fn add(&mut self, source: Source) -> FileId {
        self.files.push(source);
        FileId(self.files.len() - 1)
    }

    /// The id that the next source will get.
    pub fn next_id(&self) -> FileId {
        FileId(self.files.len())
    }

    pub fn get(&self, file: FileId) -> Option<&Source> {
        self.files.get(file.0)
    }

    /// Every text, the document's first.
    pub fn all(&self) -> &[Source] {
        &self.files
    }

    /// The bytes of all the texts together.
    pub fn size(&self) -> usize {
        self.files.iter().map(|source| source.text.len()).sum()
    }

    /// Notes that the run's outcome depends on a file.
    pub fn depend_on(&mut self, path: &Path) {
        self.paths.push(path.to_owned());
    }

    /// The files that the run's outcome depends on.
    pub fn paths(&self) -> &[PathBuf] {
        &self.paths
    }
}
