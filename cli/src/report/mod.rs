//! Diagnostics. Reporting one costs next to nothing: its line and column are found in a second pass,
//! and only if it is shown.
//!
//! A stage names a node by its address. `origins` traces that to a pointer in a file, `locate` finds the
//! pointer in the file's text, and `render` shows it. `rules` names the kinds of fault, and `policy` says which
//! of them count in a run. Every stage uses this module, so it uses none of them.

mod events;
mod locate;
mod location;
mod origins;
mod policy;
mod render;
mod rules;
mod sources;

pub(crate) use events::without_bare_tags;
#[cfg(feature = "command")]
pub(crate) use location::Location;
pub(crate) use origins::{Moves, Origins};
pub(crate) use policy::Policy;
pub(crate) use rules::Rule;
use rules::UNUSABLE;
#[cfg(feature = "command")]
pub(crate) use sources::Archive;
pub(crate) use sources::{FileId, Source, Sources, Syntax};
use specus_common::{Json, pointer};

use crate::text::nearest;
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
    /// The key of such a value.
    Key(FileId, String),
    /// A byte of a file's text.
    Byte(FileId, usize),
}

impl Place {
    fn pointer(&self) -> Option<(FileId, &str)> {
        match self {
            Self::Value(file, pointer) | Self::Key(file, pointer) => Some((*file, pointer)),
            _ => None,
        }
    }
}

impl From<&Json> for Place {
    fn from(node: &Json) -> Self {
        Self::Node(address(node))
    }
}

/// One fault.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Diagnostic {
    rule: &'static str,
    pub place: Place,
    pub message: String,
    pub help: Option<String>,
    is_of_key: bool,
}

impl Diagnostic {
    /// Adds the way out.
    pub fn help(&mut self, help: impl Into<String>) -> &mut Self {
        self.help = Some(help.into());
        self
    }

    /// Asks whether the known name nearest to `name` was meant, if any is near.
    pub fn suggest<'a>(&mut self, name: &str, known: impl IntoIterator<Item = &'a str>) -> &mut Self {
        match nearest(name, known) {
            Some(known) => self.help(format!("did you mean `{known}`?")),
            None => self,
        }
    }

    /// Points at the key of the node that was reported, and not at its value.
    pub fn at_key(&mut self) -> &mut Self {
        self.is_of_key = true;
        self
    }
}

/// The diagnostics of one run, and the files that they point into.
#[derive(Debug, Default)]
pub(crate) struct Report {
    pub sources: Sources,
    diagnostics: Vec<Diagnostic>,
    /// What the user has to do about the code. Unlike a warning, it does not fail a strict run.
    pub notices: Vec<String>,
    pub policy: Policy,
    is_stopped: bool,
    has_broken_references: bool,
    /// The rules whose faults may only follow from a broken reference.
    doubted: foldhash::HashSet<&'static str>,
}

impl Report {
    /// An empty report. A strict one fails the run on a warning.
    pub fn new(strict: bool) -> Self {
        let mut report = Self::default();
        report.policy.strict = strict;
        report
    }

    /// Reports something sloppy. `rule` is a name in `rules`, which says in which runs it counts.
    pub fn warn(&mut self, rule: &'static str, at: &Json, message: impl Into<String>) -> &mut Diagnostic {
        self.add(rule, at.into(), message)
    }

    /// Reports something that no code can be generated from.
    pub fn error(&mut self, at: &Json, message: impl Into<String>) -> &mut Diagnostic {
        self.add(UNUSABLE, at.into(), message)
    }

    /// As [`Self::warn`], where there is no node of the loaded document to point at.
    pub fn warn_at(
        &mut self,
        rule: &'static str,
        place: Place,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        self.add(rule, place, message)
    }

    /// As [`Self::error`], where there is no node of the loaded document to point at.
    pub fn error_at(&mut self, place: Place, message: impl Into<String>) -> &mut Diagnostic {
        self.add(UNUSABLE, place, message)
    }

    /// Reports an error that ends the run.
    pub fn fail(&mut self, place: Place, message: impl Into<String>) -> Failed {
        self.add(UNUSABLE, place, message);
        Failed
    }

    /// Reports a reference that code depends on, and that names nothing. `check` goes on without it, so that
    /// one run finds every fault, but it leaves out the rules whose faults could follow from this one.
    pub fn broken(&mut self, place: Place, message: String, doubted: &[&'static str]) -> &mut Diagnostic {
        self.has_broken_references = true;
        self.is_stopped |= !self.policy.is_thorough;
        self.doubted.extend(doubted);
        self.add("broken-reference", place, message)
    }

    pub fn has_broken_references(&self) -> bool {
        self.has_broken_references
    }

    /// Ends the run if it cannot go on. Other faults wait for the verdict, so that a run finds them all.
    pub fn proceed(&self) -> Result<(), Failed> {
        if self.is_stopped { Err(Failed) } else { Ok(()) }
    }

    /// Ends the run if there is an error, or a warning in a strict report.
    pub fn verdict(&self) -> Result<(), Failed> {
        if self.counts().0 > 0 { Err(Failed) } else { Ok(()) }
    }

    /// The numbers of errors and of warnings, as the user sees them.
    pub fn counts(&self) -> (usize, usize) {
        let faults = self.faults();
        let errors = faults.iter().filter(|fault| fault.is_error).count();
        (errors, faults.len() - errors)
    }

    /// Traces the nodes reported so far to the files that they came from. Call it while `root` is
    /// still where it was when they were reported.
    pub fn trace_nodes(&mut self, root: &Json, origins: &Origins) {
        let nodes = self.diagnostics.iter().filter_map(|diagnostic| match diagnostic.place {
            Place::Node(node) => Some(node),
            _ => None,
        });
        let pointers = pointers(root, nodes);
        for diagnostic in &mut self.diagnostics {
            if let Place::Node(node) = diagnostic.place {
                let pointer = pointers.get(&node).and_then(Option::as_deref);
                diagnostic.place = match pointer {
                    Some(pointer) if diagnostic.is_of_key => origins.trace_key(pointer),
                    Some(pointer) => origins.trace(pointer),
                    None => Place::Nowhere,
                };
            }
        }
    }

    fn add(&mut self, rule: &'static str, place: Place, message: impl Into<String>) -> &mut Diagnostic {
        debug_assert!(Rule::named(rule).is_some(), "`{rule}` is missing from `RULES`");
        self.is_stopped |= rule == UNUSABLE;
        let index = self.diagnostics.len();
        self.diagnostics.push(Diagnostic {
            rule,
            place,
            message: message.into(),
            help: None,
            is_of_key: false,
        });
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
