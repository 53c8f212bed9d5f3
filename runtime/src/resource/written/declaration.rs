//! What `#[resource]` leaves of an `impl`.

use std::any::Any;
use std::sync::OnceLock;

use http::Method;
use specus_common::Json;

use super::{Answers, Overrides};
use crate::bind::{Inputs, Media, facts, strings};
use crate::channel::Offer;
use crate::resource::dispatch::Chosen;
use crate::resource::{Plan, Start};
use crate::{Rejection, Request, Response, Result};

/// A value for each type that a generic `impl` is used with, all of which share its statics.
#[derive(Default)]
pub struct PerType {
    value: OnceLock<Box<dyn Any + Send + Sync>>,
    next: OnceLock<Box<PerType>>,
}

impl PerType {
    /// An empty list.
    pub const fn new() -> Self {
        Self { value: OnceLock::new(), next: OnceLock::new() }
    }

    /// The value of this type, which is made on first use.
    pub fn get<T: Send + Sync + 'static>(&self, make: fn() -> T) -> &T {
        let mut entry = self;
        loop {
            match entry.value.get_or_init(|| Box::new(make())).downcast_ref() {
                Some(value) => return value,
                None => entry = entry.next.get_or_init(Box::default),
            }
        }
    }
}

/// A controller's declaration, and the functions that start its operations.
pub struct ResourceOperations<C> {
    pub(super) declaration: ResourceDeclaration,
    pub(super) starts: Vec<Start<C>>,
}

impl<C> ResourceOperations<C> {
    /// Takes what the macro wrote.
    pub fn new(
        text: &str,
        fields: Option<&'static Inputs>,
        all: impl IntoIterator<Item = ResourceOperation<C>>,
    ) -> Self {
        let (operations, starts) = all.into_iter().map(|it| (it.operation, it.start)).unzip();
        Self { declaration: ResourceDeclaration::new(text, fields, operations), starts }
    }
}

/// One operation, and the function that starts it.
pub struct ResourceOperation<C> {
    operation: Operation,
    start: Start<C>,
}

impl<C> ResourceOperation<C> {
    /// Takes what the macro wrote.
    pub fn new(
        text: &str,
        arguments: Inputs,
        groups: &[&'static Inputs],
        answers: Answers,
        overrides: Overrides,
        start: Start<C>,
    ) -> Self {
        Self { operation: Operation::new(text, arguments, groups, answers, overrides), start }
    }

    /// Sets the largest body, in place of the route's and the router's.
    pub fn body_limit(mut self, bytes: u64) -> Self {
        self.operation.body_limit = Some(bytes);
        self
    }
}

pub(super) struct Operation {
    pub(super) facts: Json,
    /// What logs call it: the id that the user gave, or else the function's name.
    pub(super) id: String,
    pub(super) method: Method,
    pub(super) variables: Vec<String>,
    /// What an authorizer must have granted.
    pub(super) scopes: Vec<String>,
    body_limit: Option<u64>,
    arguments: Inputs,
    groups: Vec<&'static Inputs>,
    pub(super) answers: Answers,
    pub(super) overrides: Overrides,
    pub(super) accepts: Vec<Media>,
    produces: Vec<Media>,
    plan: OnceLock<Plan>,
}

impl Operation {
    /// Stands for one path variable of any name.
    pub(super) const ANY_VARIABLE: &str = "_";

    fn new(
        text: &str,
        arguments: Inputs,
        groups: &[&'static Inputs],
        answers: Answers,
        overrides: Overrides,
    ) -> Self {
        let facts = facts(text);
        let id = facts.get("document").and_then(|document| document.text("id"));
        Self {
            id: id.or(facts.text("name")).unwrap_or_default().to_owned(),
            // The macro lets only tokens through.
            method: facts.text("method").and_then(|method| method.parse().ok()).unwrap_or_default(),
            variables: strings(&facts, "variables"),
            scopes: strings(&facts, "scopes"),
            body_limit: None,
            accepts: Media::list(&facts, "accepts"),
            produces: Media::list(&facts, "produces"),
            groups: groups.to_vec(),
            plan: OnceLock::new(),
            facts,
            arguments,
            answers,
            overrides,
        }
    }

    pub(super) fn name(&self) -> &str {
        self.facts.text("name").unwrap_or_default()
    }

    /// Whether the operation is for exactly these path variables.
    pub(super) fn serves(&self, variables: &[impl AsRef<str>]) -> bool {
        let is_there =
            |own: &String| own == Self::ANY_VARIABLE || variables.iter().any(|it| it.as_ref() == own);
        self.variables.len() == variables.len() && self.variables.iter().all(is_there)
    }

    pub(super) fn plan(&'static self) -> &'static Plan {
        self.plan.get_or_init(|| {
            let groups =
                std::iter::once(&self.arguments).chain(self.groups.iter().copied()).map(Inputs::plan);
            let mut plan = Plan::new(groups.collect(), &self.accepts, self.answers.outputs(), &self.produces);
            if plan.body.is_none() {
                plan.accepted =
                    Media::texts_or(&self.accepts, Media::JSON).into_iter().map(|it| (it, 0)).collect();
            }
            plan
        })
    }
}

/// All that is the same for every value of a hand-written controller's type.
pub struct ResourceDeclaration {
    pub(super) facts: Json,
    pub(super) has_fields: bool,
    pub(super) operations: Vec<Operation>,
    produces: Vec<Media>,
}

impl ResourceDeclaration {
    fn new(text: &str, fields: Option<&'static Inputs>, mut operations: Vec<Operation>) -> Self {
        let facts = facts(text);
        let (accepts, produces) = (Media::list(&facts, "accepts"), Media::list(&facts, "produces"));
        for operation in &mut operations {
            operation.groups.extend(fields);
            for (own, shared) in [(&mut operation.accepts, &accepts), (&mut operation.produces, &produces)] {
                if own.is_empty() {
                    own.clone_from(shared);
                }
            }
        }
        let has_fields = fields.is_some_and(|fields| !fields.plan().parameters.is_empty());
        Self { facts, has_fields, operations, produces }
    }

    pub(super) fn name(&self) -> &str {
        self.facts.text("name").unwrap_or_default()
    }

    /// The operations for a request's path variables, with their indexes.
    fn candidates<'a>(
        &'static self,
        request: &'a Request,
    ) -> impl Iterator<Item = (usize, &'static Operation)> + 'a {
        let variables = request.path_variable_names();
        self.operations.iter().enumerate().filter(move |(_, operation)| operation.serves(variables))
    }

    /// The operation for a request, or a 405. Its scopes and its limit then apply.
    pub(in crate::resource) fn choose(&'static self, request: &mut Request) -> Result<Chosen> {
        let with =
            |method: &Method| self.candidates(request).find(|(_, operation)| operation.method == method);
        let found = with(request.method())
            .or_else(|| (request.method() == Method::HEAD).then(|| with(&Method::GET))?);
        let Some((index, operation)) = found else {
            return Err(Rejection::method_not_allowed(
                self.candidates(request).map(|(_, it)| it.method.clone()),
            )
            .into());
        };
        request.record_operation(&operation.id);
        if !operation.scopes.is_empty() {
            request.require_scopes(&operation.scopes)?;
        }
        if let Some(limit) = operation.body_limit {
            request.body_mut().set_limit(limit);
        }
        Ok(Chosen { index, plan: operation.plan() })
    }

    /// Tells a preflight the methods and request headers of the request's path.
    pub fn offer(&'static self, request: &Request, offer: &mut Offer) {
        offer.methods(self.candidates(request).map(|(_, operation)| operation.method.clone()));
        self.candidates(request).for_each(|(_, operation)| operation.plan().offer(offer));
    }

    /// Gives the controller's content type to a response that came by a hook or as an error.
    pub fn set_content_type(&self, request: &Request, response: &mut Response) {
        Media::set_default(&self.produces, Some(request.headers()), response);
    }
}
