//! Controllers, their operations, and the security schemes that guard those.
//!
//! A parameter or a body is its declaration together with a Rust type, which a declaration never knows.

use specus_common::Json;
use specus_common::declaration::{self, ParameterIn};

use super::model::{Note, Ty};

#[derive(Debug)]
pub(crate) struct Controller {
    pub module: String,
    /// The name of its trait.
    pub name: String,
    pub tag: Option<String>,
    pub doc: String,
    /// False for webhooks and callbacks, which this API sends and someone else receives.
    pub served: bool,
    /// Whether its operations that declare no body ignore one.
    pub ignores_bodies: bool,
    pub operations: Vec<Operation>,
}

impl Controller {
    pub fn is_secured(&self) -> bool {
        self.operations.iter().any(|operation| operation.caller != Caller::None)
    }
}

#[derive(Debug)]
pub(crate) struct Operation {
    /// The names of its method, and of its input and response types.
    pub name: String,
    pub input: String,
    pub output: String,
    pub method: String,
    pub path: String,
    pub id: Option<String>,
    pub doc: Option<String>,
    pub deprecated: bool,
    /// The requirements that apply, if any names a scheme.
    pub security: Option<Json>,
    pub caller: Caller,
    /// The constants that tell it from another operation of the same path and method.
    pub when: Option<Json>,
    /// The segments of each path variable that takes several.
    pub spans: Vec<(String, String)>,
    /// Whether an empty query value or form field counts as absent, where it is no value of its schema.
    pub empty_is_absent: bool,
    pub parameters: Vec<Parameter>,
    pub body: Option<RequestBody>,
    pub responses: Vec<Response>,
    pub note: Option<Note>,
}

impl Operation {
    /// Whether its input has any field.
    pub fn has_input(&self) -> bool {
        !self.parameters.is_empty() || self.body.is_some()
    }

    /// Its `spans` as an object, unless it has none.
    pub fn spans_by_name(&self) -> Option<Json> {
        let all = self.spans.iter().map(|(name, segments)| (name.as_str(), segments.as_str().into()));
        (!self.spans.is_empty()).then(|| Json::object(all))
    }

    /// The types of all that it reads.
    pub fn request_types(&self) -> impl Iterator<Item = &Ty> {
        let bodies = self.body.iter().flat_map(|body| &body.content.representations);
        self.parameters.iter().map(|parameter| &parameter.ty).chain(bodies.map(|body| &body.ty))
    }

    /// The types of all that it reads or writes.
    pub fn types(&self) -> impl Iterator<Item = &Ty> {
        let headers = self.responses.iter().flat_map(|response| &response.headers).map(|it| &it.ty);
        let bodies = self.responses.iter().flat_map(|it| &it.content).flat_map(|it| &it.representations);
        self.request_types().chain(headers).chain(bodies.map(|body| &body.ty))
    }

    /// The types of all that it writes.
    pub fn response_types(&mut self) -> impl Iterator<Item = &mut Ty> {
        self.responses.iter_mut().flat_map(|response| {
            let bodies = response.content.iter_mut().flat_map(|content| &mut content.representations);
            response.headers.iter_mut().map(|header| &mut header.ty).chain(bodies.map(|body| &mut body.ty))
        })
    }
}

/// Whether an operation is told who called.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Caller {
    None,
    Optional,
    Required,
}

/// A parameter, or a header of a response.
#[derive(Debug)]
pub(crate) struct Parameter {
    /// The name of its field.
    pub field: String,
    /// The type of its value, without the `Option` that stands for absence.
    pub ty: Ty,
    pub declared: declaration::Parameter,
}

#[derive(Debug)]
pub(crate) struct RequestBody {
    pub required: bool,
    /// Whether it may be null, which is the same `None` as its absence.
    pub null_is_absent: bool,
    pub doc: Option<String>,
    pub content: Content,
}

/// The representations that a body can have. Several make an enum.
#[derive(Debug, Clone)]
pub(crate) struct Content {
    /// The name of that enum.
    pub name: String,
    pub representations: Vec<Representation>,
}

/// The media types of a body that share one Rust type.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Representation {
    /// The name of its variant.
    pub name: String,
    pub payload: Payload,
    /// The model, or the type of each item.
    pub ty: Ty,
    /// It always lists its media types.
    pub declared: declaration::Representation,
}

impl Representation {
    /// Whether it is a model as plain JSON, which the attribute of a body need not say.
    pub fn has_default_media_type(&self) -> bool {
        self.payload == Payload::Model && self.declared.media_types == ["application/json"]
    }
}

/// What a body is in Rust.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Payload {
    /// The type itself.
    Model,
    /// A `ByteStream`.
    Bytes,
    /// `Items` of the type.
    Items,
    /// `Events` of the type.
    Events,
}

#[derive(Debug)]
pub(crate) struct Response {
    /// The name of its variant.
    pub name: String,
    /// A status, a range such as `4XX`, or `default`.
    pub status: String,
    pub doc: Option<String>,
    pub headers: Vec<Parameter>,
    pub content: Option<Content>,
}

#[derive(Debug)]
pub(crate) struct Scheme {
    /// The name of its method.
    pub name: String,
    pub wire_name: String,
    pub doc: Option<String>,
    pub credentials: Credentials,
}

#[derive(Debug)]
pub(crate) enum Credentials {
    Bearer,
    Basic,
    MutualTls,
    /// Another HTTP authentication scheme.
    Http(String),
    /// An API key: its location and its name.
    Key(ParameterIn, String),
}
