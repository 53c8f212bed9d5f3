//! What a controller learns about its place in the router, and tells about itself.

use http::{HeaderName, Method};

use specus_core::Location;
use specus_core::codec::Codecs;
use specus_core::operation::Plan;

use crate::message::{OperationInfo, add_methods};

/// Where a controller stands, for finding startup errors.
pub struct Placement<'a> {
    pub(crate) place: &'a str,
    /// The names of the path variables, for each form of the route.
    pub(crate) forms: &'a [&'a [String]],
    /// Whether any form of the route ends in `*`.
    #[cfg_attr(not(feature = "files"), expect(dead_code, reason = "only `Files` asks"))]
    pub(crate) has_wildcard: bool,
    pub(crate) codecs: &'a Codecs,
    pub(crate) authorized: bool,
    pub(crate) recycled: bool,
    pub(crate) errors: &'a mut Vec<String>,
    /// The hand-written operations that are met, each with the index of its form and its method.
    pub(crate) operations: Vec<(usize, Method, OperationInfo)>,
}

impl<'a> Placement<'a> {
    /// The names of the path variables, for each form of the route.
    pub fn forms(&self) -> impl Iterator<Item = &'a [String]> + use<'a> {
        self.forms.iter().copied()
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
        add_methods(self.methods.get_or_insert_default(), methods);
    }

    /// Declares the request headers that an operation reads, credentials among them.
    pub(crate) fn headers_of(&mut self, operation: &Plan) {
        let bound = operation.parameters().map(|parameter| (parameter.location, parameter.name()));
        let places = bound.chain(operation.security.places());
        places.filter(|(location, _)| *location == Location::Header).for_each(|(_, name)| self.header(name));
    }

    /// Declares a request header that is read.
    pub fn header(&mut self, name: &str) {
        self.headers.extend(HeaderName::try_from(name).ok());
    }
}
