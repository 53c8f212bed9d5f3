//! What an operation answers.

use std::any::TypeId;
use std::sync::OnceLock;

use http::{HeaderName, StatusCode};
use specus_common::declaration::{self, KeyFilters};

use super::types::Table;
use super::{
    BoundParameter, ContentType, OutgoingResponse, Representation, ResponseReader, ResponseWriter, ValueType,
};
use crate::model::{Registry, read_declaration};
#[cfg(feature = "dynamic")]
use {crate::model::Describe, declaration::Literal};

/// An enum that is written as a response. `#[derive(Responses)]` implements it.
#[diagnostic::on_unimplemented(
    note = "derive `specus::Responses` for an enum with a variant for each status"
)]
pub trait WriteResponse: Sized + Send + 'static {
    /// Its declaration.
    fn outputs() -> &'static Outputs;

    /// Hands the fields of its variant to the writer.
    fn write(self, writer: ResponseWriter) -> OutgoingResponse;
}

/// The other direction, which `#[response(client)]` adds. A server does not pay for compiling it.
#[diagnostic::on_unimplemented(note = "put `#[response(client)]` on the enum")]
pub trait ReadResponse: WriteResponse {
    /// The variant that the reader has chosen. `None` if anything is wrong, and the reader knows what.
    fn read(reader: &mut ResponseReader) -> Option<Self>;
}

/// The status of a variant. The derive has checked the number.
pub fn status(code: u16) -> StatusCode {
    StatusCode::from_u16(code).unwrap_or_default()
}

/// The declaration of an operation's responses.
pub struct Outputs {
    text: &'static str,
    /// The types of all headers and of all bodies, in the order of the variants.
    headers: Table<ValueType>,
    bodies: Table<ContentType>,
    plan: OnceLock<Box<[Variant]>>,
}

/// One declared response, in the form that is quick to use.
pub struct Variant {
    pub(super) declared: declaration::Response,
    /// `None` where its key stands for several.
    pub(super) status: Option<StatusCode>,
    /// Each with its name, if HTTP allows that.
    pub headers: Vec<(Option<HeaderName>, BoundParameter)>,
    /// Empty where there is no body.
    pub representations: Vec<Representation>,
}

impl Outputs {
    /// Takes what the derive wrote, and keeps it for the type.
    pub fn of<T: 'static>(
        text: &'static str,
        headers: &'static [fn() -> ValueType],
        bodies: &'static [fn() -> ContentType],
    ) -> &'static Self {
        Self::registered(TypeId::of::<T>(), text, headers, bodies)
    }

    fn registered(
        key: TypeId,
        text: &'static str,
        headers: &'static [fn() -> ValueType],
        bodies: &'static [fn() -> ContentType],
    ) -> &'static Self {
        static ALL: Registry<Outputs> = Registry::new();
        let (headers, bodies) = (Table::Derived(headers), Table::Derived(bodies));
        ALL.get(key, move || Self { text, headers, bodies, plan: OnceLock::new() })
    }

    /// Declares responses at run time, with the types of all their headers and of all their bodies.
    #[cfg(feature = "dynamic")]
    pub fn made(
        declared: Vec<declaration::Response>,
        headers: Vec<Describe>,
        bodies: Vec<ContentType>,
    ) -> Self {
        Self {
            text: declared.to_text().leak(),
            headers: Table::Made(Vec::from_iter(headers.into_iter().map(ValueType::dynamic)).leak()),
            bodies: Table::Made(bodies.leak()),
            plan: OnceLock::new(),
        }
    }

    /// One response without headers, as the return type of a hand-written operation implies it.
    pub fn only(declared: declaration::Response, body: Option<ContentType>) -> Self {
        let variants: Box<[Variant]> = Box::new([Variant::new(declared, Vec::new(), body)]);
        Self { text: "", headers: Table::Derived(&[]), bodies: Table::Derived(&[]), plan: variants.into() }
    }

    /// Its responses. If the declaration cannot be read there are none, and so none can be sent.
    #[inline]
    pub fn variants(&self) -> &[Variant] {
        self.plan.get_or_init(|| {
            let (mut headers, mut bodies) = (self.headers.iter(), self.bodies.iter());
            let variant = |declared: declaration::Response| {
                let types = headers.by_ref().take(declared.headers.len()).collect();
                let body = declared.body.as_ref().and_then(|_| bodies.next());
                Variant::new(declared, types, body)
            };
            read_declaration::<Vec<_>>(self.text).unwrap_or_default().into_iter().map(variant).collect()
        })
    }

    /// The response that covers a status most closely, and its index.
    pub fn variant_of(&self, status: StatusCode) -> Option<(usize, &Variant)> {
        let covering = self.variants().iter().enumerate().filter(|(_, it)| it.covers(status).is_some());
        covering.max_by_key(|(_, it)| it.covers(status))
    }
}

impl Variant {
    fn new(declared: declaration::Response, headers: Vec<ValueType>, body: Option<ContentType>) -> Self {
        let headers = declared.headers.iter().zip(headers);
        let headers = headers.map(|(it, ty)| (it.name.parse().ok(), BoundParameter::new(it.clone(), ty)));
        let body = body.zip(declared.body.as_ref());
        Self {
            status: declared.status.parse().ok(),
            headers: headers.collect(),
            representations: body.map(|(ty, it)| ty.plan(it, &KeyFilters::default())).unwrap_or_default(),
            declared,
        }
    }

    /// Its key among the responses, such as `200`, `4XX` or `default`.
    pub fn key(&self) -> &str {
        &self.declared.status
    }

    /// How closely the key covers a status: exactly, by its range, or as the default.
    pub fn covers(&self, status: StatusCode) -> Option<u8> {
        match self.status {
            Some(own) => (own == status).then_some(2),
            None if self.key() == "default" => Some(0),
            None => (self.key().bytes().next() == status.as_str().bytes().next()).then_some(1),
        }
    }
}
