//! What the `document_*` hooks of a controller are handed.

use http::{Method, StatusCode};
use serde_json::Value;
use specus_common::{Json, Object};

use super::{Components, Operation};

/// One path and its operations.
#[derive(Debug)]
pub(crate) struct Path {
    pub(crate) template: String,
    pub(crate) operations: Vec<Operation>,
}

/// The operations of one path, as the controllers further down the chain have described them.
#[derive(Debug)]
pub struct Operations<'a> {
    pub(crate) path: &'a mut Path,
    pub(crate) components: &'a mut Components,
}

impl Operations<'_> {
    /// The path, such as `/cities/{name}`.
    pub fn path(&self) -> &str {
        &self.path.template
    }

    /// The names of the path's variables.
    pub fn variables(&self) -> impl Iterator<Item = &str> {
        variables(&self.path.template)
    }

    /// Adds an operation, in place of any other with that method.
    pub fn add(&mut self, method: Method) -> &mut Operation {
        self.push(Operation::new(method.as_str(), None, Object::new().into()))
    }

    /// The operations, to amend.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Operation> {
        self.path.operations.iter_mut()
    }

    /// Keeps only these operations in the document. The others are still served.
    pub fn retain(&mut self, keep: impl FnMut(&Operation) -> bool) {
        self.path.operations.retain(keep);
    }

    /// The components of the document.
    pub fn components(&mut self) -> &mut Components {
        self.components
    }

    /// Adds a Security Scheme Object to the document, and to each operation the requirement with its
    /// scopes, 401 and 403.
    ///
    /// If another scheme has that name, a number is appended to it.
    pub fn require_security(&mut self, name: &str, scheme: Value, scopes: &[impl AsRef<str>]) {
        let scopes: Vec<&str> = scopes.iter().map(AsRef::as_ref).collect();
        for operation in &mut self.path.operations {
            let name = self.components.insert("securitySchemes", name, Json::from_value(&scheme));
            operation.require_scheme(&name, &scopes);
            for (status, description) in [
                (StatusCode::UNAUTHORIZED, "The credentials are missing or were refused."),
                (StatusCode::FORBIDDEN, "The credentials do not allow this operation."),
            ] {
                operation.add_response_json(status, || self.components.refusal(description));
            }
        }
    }

    /// Adds what a hand-written operation derives. Without an id, it gets one from `function`.
    pub(crate) fn declare(&mut self, method: &str, function: &str, derived: Json) -> &mut Operation {
        self.push(Operation::new(method, Some(function), derived))
    }

    /// Where the schemas of models are gathered.
    pub(crate) fn schemas(&mut self) -> &mut specus_core::model::Components {
        &mut self.components.models
    }

    /// A Response Object with the body that every refusal has.
    pub(crate) fn refusal(&mut self, description: &str) -> Json {
        self.components.refusal(description)
    }

    fn push(&mut self, operation: Operation) -> &mut Operation {
        let operations = &mut self.path.operations;
        operations.retain(|known| known.method != operation.method);
        let position = operations.len();
        operations.push(operation);
        &mut operations[position]
    }
}

/// The paths of one chain, as the controllers further down have described them.
#[derive(Debug)]
pub struct Paths<'a> {
    pub(crate) paths: &'a mut Vec<Path>,
    pub(crate) components: &'a mut Components,
}

impl Paths<'_> {
    /// The paths, such as `/cities` and `/cities/{name}`.
    pub fn templates(&self) -> impl Iterator<Item = &str> {
        self.paths.iter().map(|path| path.template.as_str())
    }

    /// The operations of a path, which is added if it is new.
    pub fn path(&mut self, template: &str) -> Operations<'_> {
        let position = self.paths.iter().position(|path| path.template == template).unwrap_or_else(|| {
            self.paths.push(Path { template: template.to_owned(), operations: Vec::new() });
            self.paths.len() - 1
        });
        Operations { path: &mut self.paths[position], components: self.components }
    }

    /// Keeps only these paths in the document. The others are still served.
    pub fn retain(&mut self, mut keep: impl FnMut(&str) -> bool) {
        self.paths.retain(|path| keep(&path.template));
    }

    /// The components of the document.
    pub fn components(&mut self) -> &mut Components {
        self.components
    }
}

/// The names between braces.
pub(crate) fn variables(template: &str) -> impl Iterator<Item = &str> {
    template.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0))
}
