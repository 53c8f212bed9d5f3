//! What is generated, with every name and type decided.

use std::collections::BTreeSet;

use specus_common::{Json, Object};

use super::types::{Model, Note, Ty, Use};

#[derive(Debug)]
pub(crate) struct Api {
    pub models: Vec<Model>,
    /// The schema whose `$defs` the checks of models share.
    pub definitions: Option<Json>,
    pub controllers: Vec<Controller>,
    /// The security schemes that are defined and used.
    pub schemes: Vec<Scheme>,
    /// The document, less what the declarations say.
    pub head: Json,
    pub mock: bool,
    /// How many levels the compiler needs for the models.
    pub depth: usize,
    pub(super) features: BTreeSet<&'static str>,
}

impl Api {
    pub fn operation_count(&self) -> usize {
        self.controllers.iter().map(|controller| controller.operations.len()).sum()
    }

    pub fn model_count(&self) -> usize {
        self.models.len()
    }

    pub fn controller_count(&self) -> usize {
        self.controllers.len()
    }

    /// The features of `specus` that the code needs.
    pub fn features(&self) -> Vec<&'static str> {
        self.features.iter().copied().collect()
    }

    /// The `recursion_limit` to give a crate, with room for the models to grow, unless the default is enough.
    pub fn recursion_limit(&self) -> Option<usize> {
        const DEFAULT: usize = 128;
        (self.depth > DEFAULT).then(|| (self.depth + self.depth / 4).next_power_of_two())
    }

    /// The controllers that `router` mounts.
    pub fn served(&self) -> impl Iterator<Item = &Controller> {
        self.controllers.iter().filter(|controller| controller.served)
    }
}

#[derive(Debug)]
pub(crate) struct Controller {
    pub module: String,
    /// The name of its trait.
    pub name: String,
    pub tag: Option<String>,
    pub doc: String,
    /// False for webhooks and callbacks, which this API sends and someone else receives.
    pub served: bool,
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
    pub parameters: Vec<Parameter>,
    pub body: Option<RequestBody>,
    pub responses: Vec<Response>,
    pub note: Option<Note>,
}

impl Operation {
    /// The types of all that it reads.
    pub fn request_types(&self) -> impl Iterator<Item = &Ty> {
        let forms = self.body.iter().flat_map(|body| &body.content.forms);
        self.parameters.iter().map(|parameter| &parameter.value.ty).chain(forms.map(|form| &form.value.ty))
    }

    /// The types of all that it reads or writes.
    pub fn types(&self) -> impl Iterator<Item = &Ty> {
        let headers = self.responses.iter().flat_map(|response| &response.headers).map(|it| &it.value.ty);
        let forms = self.responses.iter().flat_map(|response| &response.content).flat_map(|it| &it.forms);
        self.request_types().chain(headers).chain(forms.map(|form| &form.value.ty))
    }

    /// The types of all that it writes.
    pub fn response_types(&mut self) -> impl Iterator<Item = &mut Ty> {
        self.responses.iter_mut().flat_map(|response| {
            let forms = response.content.iter_mut().flat_map(|content| &mut content.forms);
            response
                .headers
                .iter_mut()
                .map(|header| &mut header.value.ty)
                .chain(forms.map(|form| &mut form.value.ty))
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
    pub name: String,
    pub wire: String,
    pub location: &'static str,
    pub required: bool,
    pub value: Use,
    pub doc: Option<String>,
    /// `style`, `explode` and the like, under their names in an attribute.
    pub options: Object,
}

impl Parameter {
    pub fn has_default(&self) -> bool {
        self.value.keywords.contains_key("default")
    }
}

#[derive(Debug)]
pub(crate) struct RequestBody {
    pub required: bool,
    pub doc: Option<String>,
    pub content: Content,
}

/// The forms that a body can take. Several make an enum.
#[derive(Debug, Clone)]
pub(crate) struct Content {
    /// The name of that enum.
    pub name: String,
    pub forms: Vec<Form>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Form {
    /// The name of its variant.
    pub name: String,
    pub media_types: Vec<String>,
    pub payload: Payload,
    /// The model, or the type of each item.
    pub value: Use,
    pub encoding: Option<Json>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Payload {
    Model,
    Bytes,
    Items,
    Events,
}

#[derive(Debug)]
pub(crate) struct Response {
    /// The name of its variant.
    pub name: String,
    /// A status, a range such as `4XX`, or `default`.
    pub key: String,
    pub doc: Option<String>,
    pub headers: Vec<Parameter>,
    pub content: Option<Content>,
}

#[derive(Debug)]
pub(crate) struct Scheme {
    /// The name of its method.
    pub name: String,
    pub wire: String,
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
    Key(&'static str, String),
}
