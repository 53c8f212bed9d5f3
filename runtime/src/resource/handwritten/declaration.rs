//! What `#[resource]` leaves of an `impl`.

use std::any::Any;
use std::sync::OnceLock;

use http::Method;
use specus_common::declaration::{Resource, ResourceMethod};

use specus_core::model::read_declaration;
use specus_core::operation::{Inputs, Media, Plan};

use super::{Answers, Overrides};
use crate::channel::Offer;
use crate::message::{Rejection, Request, Response, Result};
use crate::resource::dispatch::Chosen;
use crate::resource::{Group, Start};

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

    /// What is the same for every value of the controller's type.
    pub fn declaration(&self) -> &ResourceDeclaration {
        &self.declaration
    }
}

/// One operation, and the function that starts it.
pub struct ResourceOperation<C> {
    operation: MethodDeclaration,
    start: Start<C>,
}

impl<C> ResourceOperation<C> {
    /// Takes what the macro wrote.
    pub fn new(
        text: &str,
        arguments: Inputs,
        groups: &[Group],
        answers: Answers,
        overrides: Overrides,
        start: Start<C>,
    ) -> Self {
        Self { operation: MethodDeclaration::new(text, arguments, groups, answers, overrides), start }
    }

    /// Sets the largest body, in place of the route's and the router's.
    pub fn body_limit(mut self, bytes: u64) -> Self {
        self.operation.body_limit = Some(bytes);
        self
    }
}

/// One operation of a hand-written controller.
pub(super) struct MethodDeclaration {
    pub(super) declared: ResourceMethod,
    /// Why that cannot be read, which is a startup error.
    pub(super) error: Option<String>,
    pub(super) method: Method,
    body_limit: Option<u64>,
    arguments: Inputs,
    groups: Vec<Group>,
    pub(super) answers: Answers,
    pub(super) overrides: Overrides,
    pub(super) accepts: Vec<Media>,
    produces: Vec<Media>,
    plan: OnceLock<Plan>,
}

impl MethodDeclaration {
    /// Stands for one path variable of any name.
    pub(super) const ANY_VARIABLE: &str = "_";

    fn new(text: &str, arguments: Inputs, groups: &[Group], answers: Answers, overrides: Overrides) -> Self {
        let read = read_declaration::<ResourceMethod>(text);
        let (error, declared) = (read.as_ref().err().cloned(), read.unwrap_or_default());
        Self {
            // The macro lets only tokens through.
            method: declared.method.parse().unwrap_or_default(),
            body_limit: None,
            accepts: Media::list(&declared.accepts),
            produces: Media::list(&declared.produces),
            groups: groups.to_vec(),
            plan: OnceLock::new(),
            declared,
            error,
            arguments,
            answers,
            overrides,
        }
    }

    /// What logs call it: the id that the user gave, or else the function's name.
    pub(super) fn id(&self) -> &str {
        self.declared.document.id.as_ref().unwrap_or(&self.declared.name)
    }

    /// Whether the operation is for exactly these path variables.
    pub(super) fn serves(&self, variables: &[impl AsRef<str>]) -> bool {
        let is_there =
            |own: &String| own == Self::ANY_VARIABLE || variables.iter().any(|it| it.as_ref() == own);
        self.declared.variables.len() == variables.len() && self.declared.variables.iter().all(is_there)
    }

    pub(super) fn plan(&'static self) -> &'static Plan {
        self.plan.get_or_init(|| {
            let groups = std::iter::once(&self.arguments)
                .chain(self.groups.iter().map(|group| group.inputs))
                .map(Inputs::plan);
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
    pub(super) declared: Resource,
    pub(super) error: Option<String>,
    pub(super) has_fields: bool,
    pub(super) operations: Vec<MethodDeclaration>,
    produces: Vec<Media>,
}

impl ResourceDeclaration {
    fn new(text: &str, fields: Option<&'static Inputs>, mut operations: Vec<MethodDeclaration>) -> Self {
        let read = read_declaration::<Resource>(text);
        let (error, declared) = (read.as_ref().err().cloned(), read.unwrap_or_default());
        let (accepts, produces) = (Media::list(&declared.accepts), Media::list(&declared.produces));
        for operation in &mut operations {
            operation.groups.extend(fields.map(|inputs| Group { inputs, check_path: |_| None }));
            for (own, shared) in [(&mut operation.accepts, &accepts), (&mut operation.produces, &produces)] {
                if own.is_empty() {
                    own.clone_from(shared);
                }
            }
        }
        let has_fields = fields.is_some_and(|fields| !fields.plan().parameters.is_empty());
        Self { declared, error, has_fields, operations, produces }
    }

    /// The operations for a request's path variables, with their indexes.
    fn candidates<'a>(
        &'static self,
        request: &'a Request,
    ) -> impl Iterator<Item = (usize, &'static MethodDeclaration)> + 'a {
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
        if !operation.declared.scopes.is_empty() {
            request.require_scopes(&operation.declared.scopes)?;
        }
        if let Some(limit) = operation.body_limit {
            request.body_mut().set_limit(limit);
        }
        Ok(Chosen { index, plan: operation.plan(), groups: &operation.groups })
    }

    /// Tells a preflight the methods and request headers of the request's path.
    pub fn offer(&'static self, request: &Request, offer: &mut Offer) {
        offer.methods(self.candidates(request).map(|(_, operation)| operation.method.clone()));
        self.candidates(request).for_each(|(_, operation)| offer.headers_of(operation.plan()));
    }

    /// Gives the controller's content type to a response that came by a hook or as an error.
    pub fn set_content_type(&self, request: &Request, response: &mut Response) {
        response.choose_content_type(|headers| {
            Media::set_default(&self.produces, Some(request.headers()), headers)
        });
    }
}
