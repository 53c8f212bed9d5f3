//! What the macros say of an operation: its parameters, its body and its responses.

use super::Literal;
use super::text::{enums, structs};
use crate::Json;

structs! {
    /// One group of bindings: the fields of a struct, or the arguments of a function.
    pub struct Inputs {
        /// In the order of their slots.
        pub parameters: Vec<Parameter>,
        /// Its slot is the last.
        pub body: Option<Body>,
        /// Whether an empty query value or form field counts as absent, where it is no value of its schema.
        pub empty_is_absent: bool,
    }

    /// A parameter of a request, or a header of a response.
    pub struct Parameter {
        /// Its name on the wire.
        pub name: String,
        /// Where in a message it is.
        pub location: ParameterIn,
        /// Whether its Rust type needs a value. See [`Self::is_required`].
        pub required: bool,
        /// Its doc comment.
        pub description: Option<String>,
        /// Without one, it has the default style of its location.
        pub style: Option<Style>,
        /// Without it, the style decides.
        pub explode: Option<bool>,
        /// What separates items, where no style has that separator, as for Swagger's `tsv`.
        pub delimiter: Option<String>,
        /// OpenAPI's `allowEmptyValue`.
        pub allow_empty: Option<bool>,
        /// OpenAPI's `allowReserved`.
        pub allow_reserved: Option<bool>,
        /// The media type that it has in the place of a style.
        pub content: Option<String>,
        /// The Encoding Objects of its properties, where that media type is a form.
        pub encoding: Option<Json>,
        /// Its schema keywords.
        pub keywords: Json,
    }

    /// The body of a request.
    pub struct Body {
        /// Whether a request must have one.
        pub required: bool,
        /// Whether JSON's `null` is allowed, and counts as no body.
        pub null_is_absent: bool,
        /// Its doc comment.
        pub description: Option<String>,
        /// How it travels, unless its type is an enum whose variants each say that.
        pub representation: Representation,
        /// What is done to its keys before it is decoded.
        pub filters: KeyFilters,
    }

    /// How one Rust type travels as a body.
    pub struct Representation {
        /// Without any, the controller's hold, or else the type's default.
        pub media_types: Vec<String>,
        /// Its schema keywords.
        pub keywords: Json,
        /// The Encoding Objects of its properties, for forms and multipart bodies.
        pub encoding: Option<Json>,
    }

    /// Filters on the keys of a body that is an object, or of each object of a list.
    pub struct KeyFilters {
        /// All other keys are dropped.
        pub accept: Option<Vec<String>>,
        /// These are dropped.
        pub ignore: Vec<String>,
        /// These must not be there.
        pub reject: Vec<String>,
        /// These must be there.
        pub require: Vec<String>,
    }

    /// One variant of an operation's responses.
    pub struct Response {
        /// A status such as `200`, a range such as `4XX`, or `default`.
        pub status: String,
        /// Its doc comment.
        pub description: Option<String>,
        /// In the order of their fields.
        pub headers: Vec<Parameter>,
        /// How its body travels, if it has one.
        pub body: Option<Representation>,
    }

    /// A method of a generated controller's trait, less what routing needs at startup.
    pub struct GeneratedOperation {
        /// Its doc comment: the summary, and then the description.
        pub doc: String,
        /// Its list of Security Requirement Objects, unless it has no requirement.
        pub security: Option<Json>,
        /// What tells it from other operations of the same path and method.
        pub when: Constants,
        /// Whether a body is ignored, and not refused, if the operation declares none.
        pub ignores_body: bool,
    }

    /// Values that a request has, each as an object by parameter name.
    pub struct Constants {
        /// Those in the headers.
        pub header: Json,
        /// Those in the query.
        pub query: Json,
    }

    /// A hand-written controller.
    pub struct Resource {
        /// The name of its Rust type.
        pub name: String,
        /// The tag of its operations.
        pub tag: String,
        /// The media types of requests, for operations that name none.
        pub accepts: Vec<String>,
        /// The media types of responses, for operations that name none.
        pub produces: Vec<String>,
    }

    /// An operation of a hand-written controller.
    pub struct ResourceMethod {
        /// The name of its Rust function.
        pub name: String,
        /// Its HTTP method.
        pub method: String,
        /// The path variables that a request for it has, sorted. `_` stands for one of any name.
        pub variables: Vec<String>,
        /// Its doc comment: the summary, and then the description.
        pub doc: String,
        /// What an authorizer must have granted.
        pub scopes: Vec<String>,
        /// The media types of its request.
        pub accepts: Vec<String>,
        /// The media types of its responses.
        pub produces: Vec<String>,
        /// What it says of itself in the export, in the place of what is derived.
        pub document: Documentation,
    }

    /// The options of `#[document(…)]` that are neither types nor functions.
    pub struct Documentation {
        /// The `operationId`.
        pub id: Option<String>,
        /// The summary.
        pub summary: Option<String>,
        /// The description.
        pub description: Option<String>,
        /// The tags, in the place of the controller's.
        pub tags: Option<Vec<String>>,
        /// Whether it is marked as deprecated.
        pub deprecated: bool,
        /// Whether it is left out.
        pub hidden: bool,
    }
}

enums! {
    /// A parameter's `in`.
    pub enum ParameterIn {
        /// A path variable.
        Path = "path",
        /// A key of the query.
        #[default]
        Query = "query",
        /// The whole query, as one value.
        QueryString = "querystring",
        /// A header.
        Header = "header",
        /// A cookie.
        Cookie = "cookie",
    }

    /// A parameter's `style`.
    pub enum Style {
        /// `a,b`
        #[default]
        Simple = "simple",
        /// `.a,b`
        Label = "label",
        /// `;name=a,b`
        Matrix = "matrix",
        /// `name=a&name=b`
        Form = "form",
        /// `name=a%20b`
        SpaceDelimited = "spaceDelimited",
        /// `name=a%7Cb`
        PipeDelimited = "pipeDelimited",
        /// `name[key]=a`
        DeepObject = "deepObject",
        /// `name=a; name=b`, without percent-encoding.
        Cookie = "cookie",
    }
}

impl Parameter {
    /// The value that it has when it is absent. A path variable never is.
    pub fn default_value(&self) -> Option<&Json> {
        self.keywords.get("default").filter(|_| self.location != ParameterIn::Path)
    }

    /// Whether a message must have it: its Rust type needs a value, and no default gives one.
    pub fn is_required(&self) -> bool {
        self.required && self.default_value().is_none()
    }
}
