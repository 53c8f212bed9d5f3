//! What `#[controller]` leaves of a trait.

use std::fmt;
use std::sync::OnceLock;

use specus_common::Json;
use specus_common::declaration::GeneratedOperation;
use specus_common::describe::{self, OperationParts};

use super::{Api, Inputs, Outputs, Plan, Requirements, Schemes};
use crate::model::{Components, Notes, read_declaration};

/// The operations of one generated controller, apart from any implementation.
///
/// `#[controller]` makes one, named `CONTROLLER`, for the API's list.
pub struct ControllerDeclaration {
    api: Link,
    tag: Option<&'static str>,
    operations: &'static [OperationDeclaration],
}

/// An API and its controllers refer to each other. Statics can do that at once, and other values in two steps.
enum Link {
    Static(&'static Api),
    #[cfg(feature = "dynamic")]
    Later(OnceLock<&'static Api>),
}

#[doc(hidden)]
impl ControllerDeclaration {
    /// Takes what the macro wrote.
    pub const fn __new(
        api: &'static Api,
        tag: Option<&'static str>,
        operations: &'static [OperationDeclaration],
    ) -> Self {
        Self { api: Link::Static(api), tag, operations }
    }

    /// Declares a controller at run time, for [`Api::made`].
    #[cfg(feature = "dynamic")]
    pub fn made(tag: Option<&'static str>, operations: Vec<OperationDeclaration>) -> Self {
        Self { api: Link::Later(OnceLock::new()), tag, operations: operations.leak() }
    }

    #[cfg(feature = "dynamic")]
    pub(super) fn belongs_to(&self, api: &'static Api) {
        if let Link::Later(own) = &self.api {
            own.get_or_init(|| api);
        }
    }

    /// Its operations, in the order of the trait's methods.
    pub fn operations(&'static self) -> impl Iterator<Item = OperationRef> {
        self.operations.iter().map(move |operation| OperationRef { controller: self, operation })
    }
}

impl fmt::Debug for ControllerDeclaration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.operations.iter().map(|operation| operation.name)).finish()
    }
}

/// The path variables that span segments, each with the segments that it takes, such as `shelves/*/books/**`.
pub type Spans = &'static [(&'static str, &'static str)];

/// One method of a controller's trait. What routing needs stands apart from the declaration's text, so
/// that nothing is parsed at startup.
pub struct OperationDeclaration {
    method: &'static str,
    path: &'static str,
    name: &'static str,
    id: Option<&'static str>,
    text: &'static str,
    notes: &'static str,
    spans: Spans,
    signature: Signature,
    declared: OnceLock<Box<GeneratedOperation>>,
    plan: OnceLock<Box<Plan>>,
}

/// What an operation takes and answers.
enum Signature {
    Derived(fn() -> &'static Inputs, fn() -> &'static Outputs),
    #[cfg(feature = "dynamic")]
    Made(&'static (Inputs, Outputs)),
}

impl Signature {
    fn get(&self) -> (&'static Inputs, &'static Outputs) {
        match self {
            Self::Derived(inputs, outputs) => (inputs(), outputs()),
            #[cfg(feature = "dynamic")]
            Self::Made((inputs, outputs)) => (inputs, outputs),
        }
    }
}

/// What is needed to declare an operation at run time.
#[cfg(feature = "dynamic")]
#[expect(missing_docs, reason = "`OperationRef` has a method for each, which says what it is")]
pub struct MadeOperation {
    pub method: &'static str,
    pub path: &'static str,
    pub name: &'static str,
    pub id: Option<&'static str>,
    pub declared: GeneratedOperation,
    pub spans: Spans,
    pub inputs: Inputs,
    pub outputs: Outputs,
}

#[cfg(feature = "dynamic")]
impl From<MadeOperation> for OperationDeclaration {
    fn from(made: MadeOperation) -> Self {
        let MadeOperation { method, path, name, id, declared, spans, inputs, outputs } = made;
        let signature = Signature::Made(Box::leak(Box::new((inputs, outputs))));
        let (declared, plan) = (Box::new(declared).into(), OnceLock::new());
        Self { method, path, name, id, text: "", notes: "", spans, signature, declared, plan }
    }
}

impl OperationDeclaration {
    /// Takes what the macro wrote.
    #[expect(clippy::too_many_arguments, reason = "one call is the cheapest to compile")]
    pub const fn new(
        method: &'static str,
        path: &'static str,
        name: &'static str,
        id: Option<&'static str>,
        text: &'static str,
        notes: &'static str,
        spans: Spans,
        inputs: fn() -> &'static Inputs,
        outputs: fn() -> &'static Outputs,
    ) -> Self {
        Self {
            method,
            path,
            name,
            id,
            text,
            notes,
            spans,
            signature: Signature::Derived(inputs, outputs),
            declared: OnceLock::new(),
            plan: OnceLock::new(),
        }
    }
}

/// A generated operation, with its controller.
#[derive(Clone, Copy)]
pub struct OperationRef {
    controller: &'static ControllerDeclaration,
    operation: &'static OperationDeclaration,
}

impl OperationRef {
    /// The document's key, verbatim. The route ends at a `?` or `#`.
    pub fn path(self) -> &'static str {
        self.operation.path
    }

    /// Those of its path variables that span segments.
    pub fn spans(self) -> Spans {
        self.operation.spans
    }

    /// Its HTTP method.
    pub fn method(self) -> &'static str {
        self.operation.method
    }

    /// Its `operationId`.
    pub fn id(self) -> Option<&'static str> {
        self.operation.id
    }

    /// The name of the Rust method.
    pub fn name(self) -> &'static str {
        self.operation.name
    }

    /// The API that it is a part of.
    pub fn api(self) -> &'static Api {
        match &self.controller.api {
            Link::Static(api) => api,
            #[cfg(feature = "dynamic")]
            Link::Later(api) => api.get().copied().unwrap_or(const { &Api::new("{}", &[], &[]) }),
        }
    }

    /// The Operation Object, with its notes applied.
    pub fn describe(self, components: &mut Components) -> Json {
        let (inputs, outputs) = self.operation.signature.get();
        let (declared, inputs) = (self.declared(), inputs.plan());
        let derived = describe::operation(OperationParts {
            tags: self.controller.tag.into_iter().collect(),
            id: self.id(),
            parameters: inputs.parameters.iter().map(|it| it.describe(components)).collect(),
            body: inputs.body.as_ref().map(|body| body.describe(&[], components)),
            responses: outputs.describe(&[], components),
            security: declared.security.as_ref(),
            ..OperationParts::from_doc(&declared.doc)
        });
        Notes { text: self.operation.notes, origin: None }
            .apply(derived, &mut |name| components.outline_of(self.api(), name))
    }

    /// The Operation Object with its true tags and extensions, which is quick since it describes no model.
    /// Its other fields are not to be relied on.
    pub fn outline(self) -> Json {
        let tags = self.controller.tag.map(|tag| ("tags", Json::from(vec![Json::from(tag)])));
        Notes { text: self.operation.notes, origin: None }.apply(Json::object(tags), &mut |_| None)
    }

    /// What its attribute says.
    pub fn declared(self) -> &'static GeneratedOperation {
        // A requirement that is no object is one that nobody meets.
        let closed = |_| GeneratedOperation { security: Some(vec![Json::Null].into()), ..Default::default() };
        self.operation
            .declared
            .get_or_init(|| Box::new(read_declaration(self.operation.text).unwrap_or_else(closed)))
    }

    /// `schemes` are those of the API's one `Security` trait, whoever implements it.
    #[inline]
    pub fn plan(self, schemes: Option<&'static Schemes>) -> &'static Plan {
        self.operation.plan.get_or_init(|| self.make_plan(schemes))
    }

    #[cold]
    fn make_plan(self, schemes: Option<&'static Schemes>) -> Box<Plan> {
        let (inputs, outputs) = self.operation.signature.get();
        let security = self.declared().security.as_ref().and_then(Json::as_array).unwrap_or_default();
        let security = Requirements::new(security, schemes);
        let plan = Plan::new(vec![inputs.plan()], &[], outputs, &[]);
        Box::new(Plan { security, ignores_body: self.declared().ignores_body && plan.body.is_none(), ..plan })
    }
}
