//! The files that a run has read.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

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

/// Another version of the files than the one on disk, such as a git revision.
pub(crate) trait Archive: std::fmt::Debug + Send + Sync {
    /// What diagnostics put before the names of its files.
    fn name(&self) -> &str;

    /// The bytes of a file, or `None` if it is to be read from disk.
    fn read(&self, path: &Path) -> io::Result<Option<Vec<u8>>>;
}

/// Every text that was read, and every path that was tried.
#[derive(Debug, Default)]
pub(crate) struct Sources {
    files: Vec<Source>,
    paths: Vec<PathBuf>,
    /// Where this is set, each file's bytes as they were read. The file itself may have been saved again since.
    pub contents: Option<Vec<(PathBuf, Vec<u8>)>>,
    /// Where files are read from for now, if not from disk.
    pub archive: Option<Arc<dyn Archive>>,
}

impl Sources {
    pub fn add(&mut self, source: Source) -> FileId {
        self.files.push(source);
        FileId(self.files.len() - 1)
    }

    pub fn exists(&self, path: &Path) -> bool {
        path.exists() || self.archive.as_ref().is_some_and(|it| matches!(it.read(path), Ok(Some(_))))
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
