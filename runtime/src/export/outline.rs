//! What a router tells the export about itself.

use std::sync::Arc;

use super::{Components, Operations, Paths};

/// The `document_*` hooks of one link of a chain.
pub(crate) trait Documented: Send + Sync {
    fn document_operations(&self, operations: &mut Operations<'_>);
    fn document_paths(&self, paths: &mut Paths<'_>);
    fn document_components(&self, components: &mut Components);
}

/// All that is mounted, with nothing described yet.
pub(crate) struct Outline {
    pub(crate) settings: Settings,
    pub(crate) base_path: Option<String>,
    /// In the order of mounting.
    pub(crate) entries: Vec<Entry>,
}

/// A route's chain, or one generated operation.
pub(crate) struct Entry {
    pub(crate) source: Source,
    /// First to last, the middleware included.
    pub(crate) links: Vec<Arc<dyn Documented>>,
}

pub(crate) enum Source {
    /// Every form of a route's pattern.
    Route(Vec<Form>),
}

/// One of the shapes that a route's optional parts give.
pub(crate) struct Form {
    /// Such as `/a/{id}`, without the base path and without a final `*`.
    pub(crate) path: String,
    pub(crate) variables: Vec<Variable>,
    /// Whether the remaining path follows.
    pub(crate) wildcard: bool,
}

pub(crate) struct Variable {
    pub(crate) name: String,
    /// The regex that the whole segment must match.
    pub(crate) pattern: Option<String>,
}

/// What the user has said about the document.
#[derive(Debug, Clone, Default)]
pub(crate) struct Settings {}
