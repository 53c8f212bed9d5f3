//! What an operation answers.

use std::any::TypeId;
use std::sync::OnceLock;

use http::{HeaderName, StatusCode};

use super::{BoundParameter, Form, Forms, Replier, ValueType, facts};
use crate::Response;
use crate::model::Registry;

/// An enum with a variant for each response of an operation. Derive it.
///
/// ```
/// use specus::{Responses, StatusCode};
///
/// #[derive(Responses)]
/// enum ListNames {
///     /// One page of names.
///     Ok {
///         body: Vec<String>,
///         #[header("X-Next")]
///         next: Option<String>,
///     },
///     NotFound,
///     #[response(content = "text/plain")]
///     Default(StatusCode, String),
/// }
///
/// assert_eq!(ListNames::NotFound.into_response().status(), 404);
/// ```
///
/// The [guide](crate::guides::resources) lists the options.
#[diagnostic::on_unimplemented(
    note = "derive `specus::Responses` for an enum with a variant for each status"
)]
pub trait Responses: Sized + Send + 'static {
    /// The response, in the first of its media types: for middleware, and for errors.
    fn into_response(self) -> Response {
        self.__reply(Replier::new(Self::__outputs(), &[]))
    }

    #[doc(hidden)]
    fn __outputs() -> &'static Outputs;

    #[doc(hidden)]
    fn __reply(self, replier: Replier) -> Response;
}

/// The declaration of an operation's responses.
pub struct Outputs {
    facts: &'static str,
    /// The types of all headers and of all bodies, in the order of the variants.
    headers: &'static [fn() -> ValueType],
    bodies: &'static [fn() -> Forms],
    plan: OnceLock<Box<[Variant]>>,
}

pub(crate) struct Variant {
    /// Such as `200`, `4XX` or `default`.
    pub(crate) key: String,
    /// `None` where the key stands for several.
    pub(crate) status: Option<StatusCode>,
    pub(super) description: Option<String>,
    pub(crate) headers: Vec<(Option<HeaderName>, BoundParameter)>,
    /// Empty where there is no body.
    pub(crate) forms: Vec<Form>,
}

impl Outputs {
    pub(crate) const fn new(
        facts: &'static str,
        headers: &'static [fn() -> ValueType],
        bodies: &'static [fn() -> Forms],
    ) -> Self {
        Self { facts, headers, bodies, plan: OnceLock::new() }
    }

    /// Takes what the derive wrote, and keeps it for the type.
    pub fn of<T: 'static>(
        facts: &'static str,
        headers: &'static [fn() -> ValueType],
        bodies: &'static [fn() -> Forms],
    ) -> &'static Self {
        Self::registered(TypeId::of::<T>(), facts, headers, bodies)
    }

    fn registered(
        key: TypeId,
        facts: &'static str,
        headers: &'static [fn() -> ValueType],
        bodies: &'static [fn() -> Forms],
    ) -> &'static Self {
        static ALL: Registry<Outputs> = Registry::new();
        ALL.get(key, move || Self::new(facts, headers, bodies))
    }

    pub(crate) fn variants(&self) -> &[Variant] {
        self.plan.get_or_init(|| {
            let (mut headers, mut bodies) = (self.headers.iter(), self.bodies.iter());
            let variant = |facts: &specus_common::Json| {
                let key = facts.text("status").unwrap_or_default();
                let headers = facts.list("headers").iter().zip(&mut headers);
                let headers = headers.map(|(facts, ty)| BoundParameter::new(facts, ty()));
                let body = if facts.flag("body") { bodies.next() } else { None };
                Variant {
                    key: key.to_owned(),
                    status: key.parse().ok(),
                    description: facts.text("doc").map(str::to_owned),
                    headers: headers.map(|header| (header.name.parse().ok(), header)).collect(),
                    forms: body.map(|forms| forms().plan(facts)).unwrap_or_default(),
                }
            };
            facts(self.facts).as_array().unwrap_or_default().iter().map(variant).collect()
        })
    }
}

impl Variant {
    /// How closely the key covers a status: exactly, by its range, or as the default.
    pub(super) fn covers(&self, status: StatusCode) -> Option<u8> {
        match self.status {
            Some(own) => (own == status).then_some(2),
            None if self.key == "default" => Some(0),
            None => (self.key.bytes().next() == status.as_str().bytes().next()).then_some(1),
        }
    }
}
