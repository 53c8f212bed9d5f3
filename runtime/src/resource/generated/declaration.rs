//! What `#[controller]` leaves of a trait.

use std::fmt;
use std::sync::OnceLock;

use specus_common::Json;
use specus_common::derive::object;

use crate::bind::{Inputs, Outputs, facts};
use crate::generated::Api;
use crate::model::{Components, Notes};
use crate::resource::Plan;
use crate::security::{Requirements, Schemes};

/// The operations of one generated controller, apart from any implementation.
///
/// [`#[controller]`](macro@crate::controller) makes one, named `CONTROLLER`, for the API's list.
pub struct ControllerDeclaration {
    api: &'static Api,
    tag: Option<&'static str>,
    operations: &'static [OperationDeclaration],
}

impl ControllerDeclaration {
    #[doc(hidden)]
    pub const fn __new(
        api: &'static Api,
        tag: Option<&'static str>,
        operations: &'static [OperationDeclaration],
    ) -> Self {
        Self { api, tag, operations }
    }

    pub(crate) fn operations(&'static self) -> impl Iterator<Item = Declared> {
        self.operations.iter().map(move |operation| Declared { controller: self, operation })
    }
}

impl fmt::Debug for ControllerDeclaration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.operations.iter().map(|operation| operation.name)).finish()
    }
}

/// One method of a controller's trait. What routing needs stands apart from the facts, so that
/// nothing is parsed at startup.
pub struct OperationDeclaration {
    method: &'static str,
    path: &'static str,
    name: &'static str,
    id: Option<&'static str>,
    text: &'static str,
    notes: &'static str,
    inputs: fn() -> &'static Inputs,
    outputs: fn() -> &'static Outputs,
    facts: OnceLock<Box<Json>>,
    plan: OnceLock<Box<Plan>>,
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
            inputs,
            outputs,
            facts: OnceLock::new(),
            plan: OnceLock::new(),
        }
    }
}

/// A generated operation, with its controller.
#[derive(Clone, Copy)]
pub(crate) struct Declared {
    controller: &'static ControllerDeclaration,
    operation: &'static OperationDeclaration,
}

impl Declared {
    /// The document's key, verbatim.
    pub(crate) fn path(self) -> &'static str {
        self.operation.path
    }

    pub(crate) fn method(self) -> &'static str {
        self.operation.method
    }

    pub(crate) fn id(self) -> Option<&'static str> {
        self.operation.id
    }

    /// The name of the Rust method.
    pub(crate) fn name(self) -> &'static str {
        self.operation.name
    }

    pub(crate) fn api(self) -> &'static Api {
        self.controller.api
    }

    /// The Operation Object, with its notes applied.
    pub(crate) fn describe(self, components: &mut Components) -> Json {
        let doc = self.facts().text("doc").unwrap_or_default();
        let (summary, description) = doc.split_once("\n\n").unwrap_or((doc, ""));
        let inputs = (self.operation.inputs)().plan();
        let derived = object([
            ("tags", Some(self.controller.tag.into_iter().collect())),
            ("summary", Some(summary.into())),
            ("description", Some(description.into())),
            ("operationId", self.id().map(Json::from)),
            ("parameters", Some(inputs.parameters.iter().map(|it| it.describe(components)).collect())),
            ("requestBody", inputs.body.as_ref().map(|body| body.describe(&[], components))),
            ("responses", Some((self.operation.outputs)().describe(&[], components))),
            ("security", self.facts().get("security").cloned()),
        ]);
        Notes { text: self.operation.notes, api: None }.apply(derived)
    }

    pub(super) fn facts(self) -> &'static Json {
        self.operation.facts.get_or_init(|| Box::new(facts(self.operation.text)))
    }

    /// `schemes` are those of the API's one `Security` trait, whoever implements it.
    pub(super) fn plan(self, schemes: Option<&'static Schemes>) -> &'static Plan {
        self.operation.plan.get_or_init(|| {
            let mut plan =
                Plan::new(vec![(self.operation.inputs)().plan()], &[], (self.operation.outputs)(), &[]);
            plan.security = Requirements::new(self.facts().list("security"), schemes);
            Box::new(plan)
        })
    }
}
