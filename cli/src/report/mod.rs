//! Diagnostics. Reporting one costs next to nothing: its line and column are found in a second pass,
//! and only if it is shown.
//!
//! A stage names a node by its address. `origins` traces that to a pointer in a file, `locate` finds the
//! pointer in the file's text, and `render` shows it. Every stage uses this module, so it uses none of
//! them.

mod events;
mod locate;
mod location;
mod origins;
mod render;
mod sources;

use std::collections::HashSet;

pub(crate) use events::without_bare_tags;
pub(crate) use location::Location;
pub(crate) use origins::{Moves, Origins};
#[cfg(feature = "command")]
pub(crate) use sources::Archive;
pub(crate) use sources::{FileId, Source, Sources, Syntax};
use specus_common::{Json, pointer};

use crate::tree::address;

/// The run cannot go on, and the report says why.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Failed;

/// What a diagnostic is about.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Place {
    /// No part of any file.
    Nowhere,
    /// A node of the loaded document, by its address, until [`Report::trace_nodes`] traces it.
    Node(usize),
    /// A value in a file, by JSON pointer.
    Value(FileId, String),
    /// A byte of a file's text.
    Byte(FileId, usize),
}

impl From<&Json> for Place {
    fn from(node: &Json) -> Self {
        Self::Node(address(node))
    }
}

/// One fault.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Diagnostic {
    /// What a warning is summed up under. An error has no kind.
    pub kind: Option<&'static str>,
    pub place: Place,
    pub message: String,
    pub help: Option<String>,
}

impl Diagnostic {
    /// Adds the way out.
    pub fn help(&mut self, help: impl Into<String>) -> &mut Self {
        self.help = Some(help.into());
        self
    }

    /// Asks whether the known name nearest to `name` was meant, if any is near.
    pub fn suggest<'a>(&mut self, name: &str, known: impl IntoIterator<Item = &'a str>) -> &mut Self {
        let (name, reach) = (name.to_lowercase(), (name.chars().count() / 3).clamp(1, 8));
        let near =
            known.into_iter().filter(|known| known.len().abs_diff(name.len()) <= reach && name.len() < 200);
        match near.map(|known| (strsim::osa_distance(&name, &known.to_lowercase()), known)).min() {
            Some((distance, known)) if distance <= reach => self.help(format!("did you mean `{known}`?")),
            _ => self,
        }
    }
}

/// A diagnostic as the user sees it.
pub(crate) struct Fault<'r> {
    pub diagnostic: &'r Diagnostic,
    pub is_error: bool,
}

/// The diagnostics of one run, and the files that they point into.
#[derive(Debug, Default)]
pub(crate) struct Report {
    pub sources: Sources,
    diagnostics: Vec<Diagnostic>,
    /// What the user has to do about the code. Unlike a warning, it does not fail a strict run.
    pub notices: Vec<String>,
    errors: usize,
    strict: bool,
}

impl Report {
    /// An empty report. A strict one fails the run on a warning.
    pub fn new(strict: bool) -> Self {
        Self { strict, ..Self::default() }
    }

    /// Reports something sloppy. `kind` is a short kebab-case name; warnings of one kind are summed up.
    pub fn warn(&mut self, kind: &'static str, at: &Json, message: impl Into<String>) -> &mut Diagnostic {
        self.add(Some(kind), at.into(), message)
    }

    /// Reports something that no code can be generated from.
    pub fn error(&mut self, at: &Json, message: impl Into<String>) -> &mut Diagnostic {
        self.add(None, at.into(), message)
    }

    /// As [`Self::warn`], where there is no node of the loaded document to point at.
    pub fn warn_at(
        &mut self,
        kind: &'static str,
        place: Place,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        self.add(Some(kind), place, message)
    }

    /// As [`Self::error`], where there is no node of the loaded document to point at.
    pub fn error_at(&mut self, place: Place, message: impl Into<String>) -> &mut Diagnostic {
        self.add(None, place, message)
    }

    /// Reports an error that ends the run.
    pub fn fail(&mut self, place: Place, message: impl Into<String>) -> Failed {
        self.add(None, place, message);
        Failed
    }

    /// Whether there is an error. A strict report's warnings do not count, so that a run finds them all.
    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Ends the run if there is an error.
    pub fn proceed(&self) -> Result<(), Failed> {
        if self.has_errors() { Err(Failed) } else { Ok(()) }
    }

    /// Ends the run if there is an error, or a warning in a strict report.
    pub fn verdict(&self) -> Result<(), Failed> {
        if self.strict && !self.diagnostics.is_empty() { Err(Failed) } else { self.proceed() }
    }

    /// The numbers of errors and of warnings, as the user sees them.
    pub fn counts(&self) -> (usize, usize) {
        let distinct = self.distinct();
        let errors = distinct.iter().filter(|diagnostic| self.strict || diagnostic.kind.is_none()).count();
        (errors, distinct.len() - errors)
    }

    /// Each fault once, in the order in which they were found.
    pub fn faults(&self) -> Vec<Fault<'_>> {
        let fault = |diagnostic: &'_ Diagnostic| diagnostic.kind.is_none() || self.strict;
        self.distinct()
            .into_iter()
            .map(|diagnostic| Fault { diagnostic, is_error: fault(diagnostic) })
            .collect()
    }

    /// Traces the nodes reported so far to the files that they came from. Call it while `root` is
    /// still where it was when they were reported.
    pub fn trace_nodes(&mut self, root: &Json, origins: &Origins) {
        let nodes = self.diagnostics.iter().filter_map(|diagnostic| match diagnostic.place {
            Place::Node(node) => Some((node, None)),
            _ => None,
        });
        let mut pointers: Pointers = nodes.collect();
        if pointers.is_empty() {
            return;
        }
        find(root, &mut String::new(), &mut pointers);
        for diagnostic in &mut self.diagnostics {
            if let Place::Node(node) = diagnostic.place {
                let pointer = pointers.get(&node).and_then(Option::as_deref);
                diagnostic.place = pointer.map_or(Place::Nowhere, |pointer| origins.trace(pointer));
            }
        }
    }

    /// A shared component is met once for each use, but is at fault only once.
    fn distinct(&self) -> Vec<&Diagnostic> {
        let mut seen = HashSet::new();
        self.diagnostics.iter().filter(|diagnostic| seen.insert(*diagnostic)).collect()
    }

    fn add(
        &mut self,
        kind: Option<&'static str>,
        place: Place,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        self.errors += usize::from(kind.is_none());
        let index = self.diagnostics.len();
        self.diagnostics.push(Diagnostic { kind, place, message: message.into(), help: None });
        &mut self.diagnostics[index]
    }
}

type Pointers = foldhash::HashMap<usize, Option<String>>;

/// The pointer of each of these nodes that lies within `root`, by its address.
pub(crate) fn pointers(root: &Json, nodes: impl Iterator<Item = usize>) -> Pointers {
    let mut pointers: Pointers = nodes.map(|node| (node, None)).collect();
    if !pointers.is_empty() {
        find(root, &mut String::new(), &mut pointers);
    }
    pointers
}

/// Fills in the pointer of each wanted node.
fn find(node: &Json, at: &mut String, wanted: &mut Pointers) {
    if let Some(found) = wanted.get_mut(&address(node)) {
        *found = Some(at.clone());
    }
    let length = at.len();
    let mut descend = |step: &str, child| {
        at.push('/');
        at.push_str(step);
        find(child, at, wanted);
        at.truncate(length);
    };
    match node {
        Json::Object(object) => object.iter().for_each(|(key, child)| descend(&pointer::escape(key), child)),
        Json::Array(items) => {
            items.iter().enumerate().for_each(|(index, item)| descend(&index.to_string(), item))
        }
        _ => {}
    }
}
