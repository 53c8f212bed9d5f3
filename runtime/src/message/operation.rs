//! What middleware can learn of the operation that a request is for.

use std::fmt;
use std::sync::OnceLock;

use http::Method;
use serde_json::Value;
use specus_core::operation::OperationRef;

use super::Request;

/// The operation that a request is for, from [`Request::operation`].
///
/// ```
/// # use specus::Request;
/// /// What the document says that a call costs, as in `x-cost: 5`.
/// fn cost(request: &Request) -> u64 {
///     let stated = request.operation().and_then(|operation| operation.extension("x-cost"));
///     stated.and_then(|cost| cost.as_u64()).unwrap_or(1)
/// }
/// ```
#[derive(Clone)]
pub struct OperationInfo {
    id: &'static str,
    generated: Option<OperationRef>,
    /// It is read on first use, so that a large API starts quickly.
    outline: OnceLock<Outline>,
}

#[derive(Clone, Default)]
struct Outline {
    tags: Vec<String>,
    extensions: Vec<(String, Value)>,
}

impl OperationInfo {
    pub(crate) fn generated(operation: OperationRef) -> Self {
        let id = operation.id().unwrap_or(operation.name());
        Self { id, generated: Some(operation), outline: OnceLock::new() }
    }

    pub(crate) fn handwritten(id: &'static str, tags: Vec<String>) -> Self {
        Self { id, generated: None, outline: Outline { tags, extensions: Vec::new() }.into() }
    }

    /// Its `operationId`, or the name of its Rust function if it has none.
    pub fn id(&self) -> &'static str {
        self.id
    }

    /// Its tags.
    pub fn tags(&self) -> &[String] {
        &self.outline().tags
    }

    /// One of its `x-` extensions, by the whole name. A hand-written operation has none.
    pub fn extension(&self, name: &str) -> Option<&Value> {
        self.extensions().find(|(known, _)| *known == name).map(|(_, value)| value)
    }

    /// All of its `x-` extensions.
    pub fn extensions(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.outline().extensions.iter().map(|(name, value)| (name.as_str(), value))
    }

    pub(crate) fn is_generated(&self) -> bool {
        self.generated.is_some()
    }

    fn outline(&self) -> &Outline {
        self.outline.get_or_init(|| {
            let fields = self.generated.map(OperationRef::outline).unwrap_or_default();
            let extensions = fields.members().filter(|(name, _)| name.starts_with("x-"));
            Outline {
                tags: fields.list("tags").iter().filter_map(|tag| Some(tag.as_str()?.to_owned())).collect(),
                extensions: extensions.map(|(name, value)| (name.to_owned(), value.to_value())).collect(),
            }
        })
    }
}

impl fmt::Debug for OperationInfo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("OperationInfo").field("id", &self.id).finish_non_exhaustive()
    }
}

impl Request {
    /// The operation that the request is routed to, generated or written by hand. Middleware knows it
    /// before the operation runs. It is `None` for an unknown path or method, and for a route that ends in a
    /// plain controller or a function.
    pub fn operation(&self) -> Option<&OperationInfo> {
        let operations = &self.route_info().operations;
        let serving = |wanted: &Method| {
            operations.iter().find(|(method, _)| method.as_ref().is_none_or(|method| method == wanted))
        };
        let found = serving(self.method())
            .or_else(|| serving(&Method::GET).filter(|_| self.method() == Method::HEAD));
        found.map(|(_, operation)| operation)
    }
}
