//! What an operation takes: its parameters and its body.

use std::any::TypeId;
use std::sync::OnceLock;

use specus_common::declaration;

use super::types::Table;
use super::{BodyType, BoundParameter, Representation, RequestWriter, Slot, ValueType};
use crate::fault::Location;
use crate::model::{Registry, read_declaration};
#[cfg(feature = "dynamic")]
use {super::ContentType, crate::model::Describe, declaration::Literal};

/// A struct that is read from a request. `#[derive(Bindings)]` implements it.
#[diagnostic::on_unimplemented(
    message = "nothing says where in a request `{Self}` is",
    note = "derive `specus::Bindings` for it"
)]
pub trait ReadRequest: Sized + Send + 'static {
    /// Its declaration.
    fn inputs() -> &'static Inputs;

    /// `None` if anything was wrong so far. The source knows what.
    fn read(source: &mut dyn RequestSource) -> Option<Self>;
}

/// A request that is being read. A server puts its hooks around a [`RequestReader`](super::RequestReader).
pub trait RequestSource {
    /// Fills a slot for each parameter, and the last one with the body. Says whether all is well so far.
    fn fill(&mut self, inputs: &'static Inputs, slots: &mut [Slot<'_>]) -> bool;
}

/// The other direction, which `#[bind(client)]` adds. A server does not pay for compiling it.
#[diagnostic::on_unimplemented(note = "put `#[bind(client)]` on the struct")]
pub trait WriteRequest: ReadRequest {
    /// Hands its fields to the writer.
    fn write(self, writer: &mut RequestWriter);
}

/// The declaration of one group of bindings: a struct's fields, or a function's arguments.
pub struct Inputs {
    text: &'static str,
    parameters: Table<ValueType>,
    body: Option<BodySource>,
    plan: OnceLock<Box<InputPlan>>,
}

#[derive(Clone, Copy)]
enum BodySource {
    Derived(fn() -> BodyType),
    #[cfg(feature = "dynamic")]
    Made(&'static BodyType),
}

impl BodySource {
    fn get(self) -> BodyType {
        match self {
            Self::Derived(body) => body(),
            #[cfg(feature = "dynamic")]
            Self::Made(body) => *body,
        }
    }
}

impl Inputs {
    /// Takes what a macro wrote.
    pub const fn new(
        text: &'static str,
        parameters: &'static [fn() -> ValueType],
        body: Option<fn() -> BodyType>,
    ) -> Self {
        let body = if let Some(body) = body { Some(BodySource::Derived(body)) } else { None };
        Self { text, parameters: Table::Derived(parameters), body, plan: OnceLock::new() }
    }

    /// Declares a group at run time, with the type of each parameter and of the body.
    #[cfg(feature = "dynamic")]
    pub fn made(
        declared: &declaration::Inputs,
        parameters: Vec<Describe>,
        body: Option<ContentType>,
    ) -> Self {
        Self {
            text: declared.to_text().leak(),
            parameters: Table::Made(Vec::from_iter(parameters.into_iter().map(ValueType::dynamic)).leak()),
            body: body.map(|body| BodySource::Made(Box::leak(Box::new(BodyType::dynamic(body))))),
            plan: OnceLock::new(),
        }
    }

    /// What a macro wrote, kept for the type that derives `Bindings`.
    #[inline]
    pub fn of<T: 'static>(
        text: &'static str,
        parameters: &'static [fn() -> ValueType],
        body: Option<fn() -> BodyType>,
    ) -> &'static Self {
        Self::registered(TypeId::of::<T>(), text, parameters, body)
    }

    fn registered(
        key: TypeId,
        text: &'static str,
        parameters: &'static [fn() -> ValueType],
        body: Option<fn() -> BodyType>,
    ) -> &'static Self {
        static ALL: Registry<Inputs> = Registry::new();
        ALL.get(key, move || Self::new(text, parameters, body))
    }

    /// A group without parameters or a body.
    pub fn none() -> &'static Self {
        static NONE: Inputs = Inputs::new("{}", &[], None);
        &NONE
    }

    /// The form that is quick to use, which is made on first use.
    #[inline]
    pub fn plan(&self) -> &InputPlan {
        self.plan.get_or_init(|| Box::new(InputPlan::new(self)))
    }
}

/// The parameters and the body of one group.
pub struct InputPlan {
    /// In the order of their slots.
    pub parameters: Vec<BoundParameter>,
    /// Its slot is the last.
    pub body: Option<BoundBody>,
    pub(super) reads_query: bool,
    /// Why the declaration cannot be read, in which case no request is taken.
    pub(super) error: Option<String>,
}

impl InputPlan {
    #[cold]
    fn new(inputs: &Inputs) -> Self {
        let read = read_declaration::<declaration::Inputs>(inputs.text);
        let error = read.as_ref().err().cloned();
        let declaration::Inputs { parameters, body, empty_is_absent } = read.unwrap_or_default();
        let parameters = std::iter::zip(parameters, inputs.parameters.iter());
        let mut parameters: Vec<_> =
            parameters.map(|(declared, ty)| BoundParameter::new(declared, ty)).collect();
        let mut body = body.zip(inputs.body).map(|(declared, ty)| BoundBody::new(declared, ty.get()));
        for parameter in parameters.iter_mut().filter(|parameter| parameter.location == Location::Query) {
            parameter.empty_is_absent = empty_is_absent;
        }
        for representation in body.iter_mut().flat_map(|body| &mut body.representations) {
            representation.format.empty_is_absent = empty_is_absent;
        }
        Self {
            reads_query: parameters.iter().any(|parameter| parameter.location == Location::Query),
            parameters,
            body,
            error,
        }
    }
}

/// The body of a request, with its Rust type.
pub struct BoundBody {
    /// What its attribute says.
    pub declared: declaration::Body,
    /// One for each variant of its type, or else one.
    pub representations: Vec<Representation>,
    pub(super) ty: BodyType,
}

impl BoundBody {
    /// Binds a declared body to a type.
    pub fn new(declared: declaration::Body, ty: BodyType) -> Self {
        Self { representations: ty.content.plan(&declared.representation, &declared.filters), declared, ty }
    }
}
