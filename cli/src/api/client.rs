//! The typed client: what it adds to the controllers and their operations.

use specus_common::declaration;

use super::model::Ty;

#[derive(Debug)]
pub(crate) struct Client {
    pub declared: declaration::Service,
    /// The document's description, as text for a doc comment.
    pub description: Option<String>,
    /// The variant for each of the declared servers.
    pub servers: Vec<Named>,
    /// The setter for each of the declared schemes.
    pub setters: Vec<Named>,
    /// One for each controller, in their order. `None` where the API sends the requests itself.
    pub groups: Vec<Option<Group>>,
}

#[derive(Debug)]
pub(crate) struct Named {
    pub name: String,
    pub doc: String,
}

/// The calls of one controller.
#[derive(Debug)]
pub(crate) struct Group {
    /// The names of its type, and of the method of `Client` that gives one.
    pub name: String,
    pub accessor: String,
    /// One for each operation, in their order.
    pub calls: Vec<Call>,
}

#[derive(Debug)]
pub(crate) struct Call {
    pub declared: declaration::Call,
    /// The comment of its method.
    pub doc: Option<String>,
    /// The type of the items on its pages, if it has pages.
    pub item: Option<Ty>,
}

/// The variant of an enum that keeps a value which the document does not list.
#[derive(Debug)]
pub(crate) struct Unknown {
    pub name: String,
    pub ty: Ty,
}
