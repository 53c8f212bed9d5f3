//! Where each part of a rearranged document came from.

use foldhash::HashMap;

use super::{FileId, Place};
use crate::tree::longest_prefix;

/// What one stage moved. Whatever lies below a moved value moved with it, unless it has its own entry.
#[derive(Debug, Default)]
pub(crate) struct Moves(HashMap<String, (Option<FileId>, String)>);

impl Moves {
    /// Whether the value now at `to` has an entry of its own.
    pub fn has(&self, to: &str) -> bool {
        self.0.contains_key(to)
    }

    /// Drops the entry of a value that is being replaced.
    pub fn forget(&mut self, to: &str) {
        self.0.remove(to);
    }

    /// The value now at `to` was at `from` before this stage.
    pub fn moved(&mut self, from: impl Into<String>, to: impl Into<String>) {
        self.0.insert(to.into(), (None, from.into()));
    }

    /// The value now at `to` is a copy of the one at `from` in another file.
    pub fn copied(&mut self, file: FileId, from: impl Into<String>, to: impl Into<String>) {
        self.0.insert(to.into(), (Some(file), from.into()));
    }
}

/// The moves of every stage so far, first to last.
#[derive(Debug)]
pub(crate) struct Origins {
    entry: FileId,
    stages: Vec<Moves>,
}

impl Origins {
    /// The origins of a document that is still as its file has it.
    pub fn new(entry: FileId) -> Self {
        Self { entry, stages: Vec::new() }
    }

    pub fn push(&mut self, moves: Moves) {
        if !moves.0.is_empty() {
            self.stages.push(moves);
        }
    }

    /// Where the key of the value now at `pointer` was written. A value that a reference has brought there
    /// comes from elsewhere, but its key does not.
    pub fn trace_key(&self, pointer: &str) -> Place {
        let (parent, key) = pointer.split_at(pointer.rfind('/').unwrap_or_default());
        match (self.trace(pointer), self.trace(parent)) {
            (Place::Value(file, own), _) if own.ends_with(key) => Place::Key(file, own),
            (_, Place::Value(file, parent)) => Place::Key(file, parent + key),
            (place, _) => place,
        }
    }

    /// Where the value now at `pointer` was written.
    pub fn trace(&self, pointer: &str) -> Place {
        let mut pointer = pointer.to_owned();
        for Moves(moves) in self.stages.iter().rev() {
            if let Some(((file, from), rest)) = longest_prefix(moves, &pointer) {
                pointer = format!("{from}{rest}");
                if let Some(file) = file {
                    return Place::Value(*file, pointer);
                }
            }
        }
        Place::Value(self.entry, pointer)
    }
}
