//! What an operation binds.

use std::any::TypeId;
use std::sync::OnceLock;

use specus_common::Json;

use super::{Binder, BodyType, Form, ValueType, facts, keywords};
use crate::codec::{Parameter, Place};
use crate::model::{Registry, Rules};
use crate::{Fault, Location, Request};

/// A struct whose fields are bound from a request. Derive it.
///
/// ```
/// use specus::{Bindings, Uuid};
///
/// #[derive(Bindings)]
/// struct ListPets {
///     /// How many to return.
///     #[bind(query, maximum = 100, default = 20)]
///     limit: i32,
///     #[bind(header, rename = "X-Request-Id")]
///     request_id: Option<Uuid>,
/// }
/// ```
///
/// The [guide](crate::guides::resources) lists the options.
#[diagnostic::on_unimplemented(
    message = "nothing says where in a request `{Self}` is",
    note = "mark the argument with `#[path]`, `#[query]`, `#[header]`, `#[cookie]` or `#[body]`",
    note = "or derive `specus::Bindings` for a struct of such values"
)]
pub trait Bindings: Sized + Send + 'static {
    #[doc(hidden)]
    fn __inputs() -> &'static Inputs;

    /// `None` if anything was wrong so far. The binder knows what.
    #[doc(hidden)]
    fn __bind(request: &mut Request, binder: &mut Binder<'_>) -> Option<Self>;
}

/// The declaration of one group of bindings: a struct's fields, or a function's arguments.
pub struct Inputs {
    facts: &'static str,
    parameters: &'static [fn() -> ValueType],
    body: Option<fn() -> BodyType>,
    path: Option<PathCheck>,
    plan: OnceLock<Box<InputPlan>>,
}

/// Finds a fault in the path, for bindings that read it themselves.
type PathCheck = fn(&Request) -> Option<Fault>;

impl Inputs {
    /// Takes what a macro wrote.
    pub const fn new(
        facts: &'static str,
        parameters: &'static [fn() -> ValueType],
        body: Option<fn() -> BodyType>,
    ) -> Self {
        Self { facts, parameters, body, path: None, plan: OnceLock::new() }
    }

    /// The same, kept for the type that derives `Bindings`.
    #[inline]
    pub fn of<T: 'static>(
        facts: &'static str,
        parameters: &'static [fn() -> ValueType],
        body: Option<fn() -> BodyType>,
    ) -> &'static Self {
        Self::registered(TypeId::of::<T>(), facts, parameters, body)
    }

    fn registered(
        key: TypeId,
        facts: &'static str,
        parameters: &'static [fn() -> ValueType],
        body: Option<fn() -> BodyType>,
    ) -> &'static Self {
        static ALL: Registry<Inputs> = Registry::new();
        ALL.get(key, move || Self::new(facts, parameters, body))
    }

    /// For bindings that read the path themselves. The check lets their 404 come before the body is read.
    pub const fn of_path(check: PathCheck) -> Self {
        Self { facts: "{}", parameters: &[], body: None, path: Some(check), plan: OnceLock::new() }
    }

    pub(crate) fn plan(&self) -> &InputPlan {
        self.plan.get_or_init(|| {
            let facts = facts(self.facts);
            let parameters = std::iter::zip(facts.list("parameters"), self.parameters);
            let parameters: Vec<_> = parameters.map(|(facts, ty)| BoundParameter::new(facts, ty())).collect();
            Box::new(InputPlan {
                reads_query: parameters.iter().any(|parameter| parameter.location == Location::Query),
                parameters,
                path: self.path,
                body: self.body.zip(facts.get("body")).map(|(ty, facts)| BoundBody::new(facts, ty())),
            })
        })
    }
}

pub(crate) struct InputPlan {
    pub(crate) parameters: Vec<BoundParameter>,
    pub(crate) body: Option<BoundBody>,
    pub(super) path: Option<PathCheck>,
    pub(super) reads_query: bool,
}

/// A parameter of a request, or a header of a response.
pub(crate) struct BoundParameter {
    pub(crate) name: String,
    pub(crate) place: Place,
    pub(crate) location: Location,
    pub(crate) required: bool,
    /// How the value is spelled, or why the declaration cannot be served.
    pub(crate) style: Result<Parameter, String>,
    pub(super) ty: ValueType,
    pub(super) rules: Rules,
    /// JSON text.
    pub(super) default: Option<String>,
    pub(super) facts: Json,
}

impl BoundParameter {
    pub(super) fn new(facts: &Json, ty: ValueType) -> Self {
        let (place, location) = match facts.text("in") {
            Some("path") => (Place::Path, Location::Path),
            Some("query") => (Place::Query, Location::Query),
            Some("querystring") => (Place::QueryString, Location::Query),
            Some("cookie") => (Place::Cookie, Location::Cookie),
            _ => (Place::Header, Location::Header),
        };
        let name = facts.text("name").unwrap_or_default().to_owned();
        let keywords = keywords(facts);
        let default = keywords.get("default").filter(|_| location != Location::Path).map(Json::to_string);
        let required = facts.flag("required") && default.is_none();
        let mut facts = facts.clone();
        facts.set("required", required);
        let style = Parameter::new(&name, place, &facts, ty.describe)
            .map_err(|cause| format!("the {} value `{name}` cannot be served: {cause}", location.as_str()));
        Self { name, place, location, required, style, ty, rules: Rules::new(&keywords), default, facts }
    }
}

pub(crate) struct BoundBody {
    pub(crate) required: bool,
    pub(crate) forms: Vec<Form>,
    pub(super) ty: BodyType,
    pub(super) description: Option<String>,
}

impl BoundBody {
    fn new(facts: &Json, ty: BodyType) -> Self {
        let description = facts.text("doc").map(str::to_owned);
        Self { required: facts.flag("required"), forms: ty.forms.plan(facts), ty, description }
    }
}
