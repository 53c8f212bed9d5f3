//! What a controller learns about its place in the router, and tells about itself.

use http::{HeaderName, Method};

use crate::body::Codecs;
use crate::router::Form;

/// Where a controller stands, for finding startup errors.
pub struct Placement<'a> {
    pub(crate) place: &'a str,
    pub(crate) forms: &'a [Form],
    pub(crate) codecs: &'a Codecs,
    pub(crate) authorized: bool,
    pub(crate) recycled: bool,
    pub(crate) errors: &'a mut Vec<String>,
}

impl<'a> Placement<'a> {
    /// The names of the path variables, for each form of the route.
    pub fn forms(&self) -> impl Iterator<Item = &'a [String]> + use<'a> {
        self.forms.iter().map(|form| form.names.as_slice())
    }

    /// Whether an authorizer stands earlier in the chain.
    pub fn has_authorizer(&self) -> bool {
        self.authorized
    }

    /// Whether the controller is linked through a factory.
    pub fn is_recycled(&self) -> bool {
        self.recycled
    }

    /// Reports a startup error. The route is named for the caller.
    pub fn error(&mut self, message: impl std::fmt::Display) {
        self.errors.push(format!("{}: {message}", self.place));
    }

    /// The codecs that the user registered.
    pub(crate) fn codecs(&self) -> &'a Codecs {
        self.codecs
    }
}

/// What the controllers of a path accept, for answering a preflight.
#[derive(Debug, Default)]
pub struct Offer {
    /// `None` where no controller tells methods apart.
    pub(crate) methods: Option<Vec<Method>>,
    pub(crate) headers: Vec<HeaderName>,
}

impl Offer {
    /// Declares methods, if any, of the request's path. `GET` brings `HEAD` with it.
    pub fn methods(&mut self, methods: impl IntoIterator<Item = Method>) {
        let known = self.methods.get_or_insert_default();
        for method in methods {
            let head = (method == Method::GET).then_some(Method::HEAD);
            for method in std::iter::once(method).chain(head) {
                if !known.contains(&method) {
                    known.push(method);
                }
            }
        }
    }

    /// Declares a request header that is read.
    pub fn header(&mut self, name: &str) {
        self.headers.extend(HeaderName::try_from(name).ok());
    }
}
