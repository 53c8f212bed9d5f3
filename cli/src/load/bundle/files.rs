//! The files of a document, each read once, on demand.

use std::path::{Path, PathBuf};

use foldhash::HashMap;
use specus_common::Json;

use crate::load::read::{self, Unreadable};
use crate::load::resources::Resources;
use crate::load::structure::Kind;
use crate::load::uri;
use crate::load::version::Standard;
use crate::report::{FileId, Origins, Place, Report};

/// The index of the document that was named, among the files.
pub(super) const ENTRY: usize = 0;

/// A value in one of the files.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Location {
    pub file: usize,
    pub pointer: String,
}

pub(super) struct File {
    /// None for the entry, whose values are traced through the stages before this one.
    pub source: Option<FileId>,
    /// Where it lies on disk.
    pub uri: String,
    pub tree: Json,
    pub resources: Resources,
}

pub(super) struct Files<'a> {
    pub standard: Standard,
    entry: File,
    others: Vec<File>,
    origins: &'a Origins,
    /// By canonical path, so that a file reached through a link is the same file.
    opened: HashMap<PathBuf, Result<usize, Unreadable>>,
    /// The file that declares each `$id` and `$self`.
    declared: HashMap<String, usize>,
}

impl<'a> Files<'a> {
    pub fn new(tree: Json, uri: &str, standard: Standard, origins: &'a Origins) -> Self {
        let entry = File { source: None, uri: uri.to_owned(), resources: Resources::new(&tree, uri), tree };
        let opened = uri::to_path(uri).map(|path| (canonical(&path), Ok(ENTRY))).into_iter().collect();
        Self { standard, entry, others: Vec::new(), origins, opened, declared: HashMap::default() }
    }

    pub fn get(&self, file: usize) -> &File {
        file.checked_sub(1).and_then(|index| self.others.get(index)).unwrap_or(&self.entry)
    }

    pub fn count(&self) -> usize {
        self.others.len() + 1
    }

    pub fn node(&self, location: &Location) -> Option<&Json> {
        self.get(location.file).tree.pointer(&location.pointer)
    }

    pub fn place(&self, file: usize, pointer: &str) -> Place {
        match self.get(file).source {
            Some(source) => Place::Value(source, pointer.to_owned()),
            None => self.origins.trace(pointer),
        }
    }

    pub fn into_entry(self) -> Json {
        self.entry.tree
    }

    /// Adds the identifiers of a part of a file, now that its kind is known.
    pub fn index(&mut self, location: &Location, kind: Kind) {
        let file = location
            .file
            .checked_sub(1)
            .and_then(|index| self.others.get_mut(index))
            .unwrap_or(&mut self.entry);
        if self.standard.has_identifiers()
            && let Some(part) = file.tree.pointer(&location.pointer)
        {
            for uri in file.resources.index(part, kind, &location.pointer) {
                self.declared.entry(uri).or_insert(location.file);
            }
        }
    }

    /// The resource that declares a URI: in the file that asks, or else in any that has been read.
    pub fn declaring(&self, uri: &str, asking: usize) -> Option<Location> {
        let within = |file| Some(Location { file, pointer: self.get(file).resources.named(uri)?.to_owned() });
        within(asking).or_else(|| within(*self.declared.get(uri)?))
    }

    /// Reads a file, unless it has been read. `base` is the URI that its references are relative to.
    pub fn open(
        &mut self,
        path: &Path,
        base: &str,
        as_prose: bool,
        report: &mut Report,
    ) -> Result<usize, Unreadable> {
        let key = canonical(path);
        if let Some(known) = self.opened.get(&key) {
            return known.clone();
        }
        let opened = self.read(path, base, as_prose, report);
        self.opened.insert(key, opened.clone());
        opened
    }

    fn read(
        &mut self,
        path: &Path,
        base: &str,
        as_prose: bool,
        report: &mut Report,
    ) -> Result<usize, Unreadable> {
        let here = std::env::current_dir().unwrap_or_default();
        let shown = path.strip_prefix(here).unwrap_or(path);
        let name = shown.display().to_string();
        // A pipe or a device might never end.
        if path.exists() && !path.is_file() {
            let message = format!("cannot read `{name}`: it is not a regular file");
            return Err(Unreadable { place: Place::Nowhere, message, help: None });
        }
        let bytes = read::bytes(shown, report)?;
        let (source, mut tree) =
            if as_prose { read::prose(&name, bytes, report)? } else { read::tree(&name, bytes, report)? };
        let uri = uri::from_path(path);
        let kind = kind_of(&tree);
        let is_dynamic =
            report.sources.get(source).is_some_and(|source| source.text.contains("$dynamicAnchor"));
        // Dynamic scope tells files apart, so in the bundle this one has to stay a resource of its own.
        if self.standard.has_identifiers()
            && is_dynamic
            && kind == Some(Kind::SCHEMA)
            && tree.get("$id").is_none()
        {
            tree.set("$id", uri.rsplit('/').next().unwrap_or_default());
        }
        let resources = Resources::new(&tree, base);
        self.others.push(File { source: Some(source), uri, tree, resources });
        let whole = Location { file: self.others.len(), pointer: String::new() };
        if let Some(kind) = kind {
            self.index(&whole, kind);
        }
        Ok(whole.file)
    }
}

/// What a file is as a whole, where it shows that. A file of loose parts does not.
fn kind_of(tree: &Json) -> Option<Kind> {
    let has = |keys: &[&str]| keys.iter().any(|key| tree.get(key).is_some());
    if has(&["openapi", "swagger", "components"]) {
        return Some(Kind::ROOT);
    }
    let has_keyword =
        has(&["$id", "$schema", "$defs", "$anchor", "$dynamicAnchor", "definitions", "properties", "allOf"]);
    (has_keyword || tree.text("type").is_some()).then_some(Kind::SCHEMA)
}

fn canonical(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
