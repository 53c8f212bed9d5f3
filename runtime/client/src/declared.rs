//! What generated code declares of an API and of each operation, in the form that is quick to use.

use std::any::TypeId;
use std::fmt;
use std::sync::OnceLock;

use specus_common::Json;
use specus_common::declaration::{self, SchemeKind};
use specus_core::Method;
use specus_core::http::HeaderValue;
use specus_core::model::{Registry, read_declaration};
use specus_core::operation::{Inputs, Media, Outputs, Plan, Requirements, Scheme, Schemes, Source};

use crate::error::{Error, Result};

/// The servers and security schemes of one API. Only generated code makes one.
pub struct Service {
    text: &'static str,
    declared: OnceLock<Result<declaration::Service, String>>,
    each_scheme: OnceLock<Vec<Scheme>>,
    schemes: OnceLock<Schemes>,
}

impl Service {
    /// Takes the declaration as JSON text.
    pub const fn new(text: &'static str) -> Self {
        Self { text, declared: OnceLock::new(), each_scheme: OnceLock::new(), schemes: OnceLock::new() }
    }

    pub(crate) fn declared(&self) -> Result<&declaration::Service> {
        self.declared.get_or_init(|| read_declaration(self.text)).as_ref().map_err(Error::setup)
    }

    fn schemes(&'static self) -> &'static Schemes {
        let scheme = |declared: &'static declaration::SecurityScheme| {
            let source = match declared.kind {
                SchemeKind::Http => Source::Http(&declared.key),
                SchemeKind::Basic => Source::Basic,
                SchemeKind::Header => Source::Header(&declared.key),
                SchemeKind::Query => Source::Query(&declared.key),
                SchemeKind::Cookie => Source::Cookie(&declared.key),
                SchemeKind::MutualTls => Source::MutualTls,
            };
            Scheme::new(&declared.name, source)
        };
        let each = || self.declared().into_iter().flat_map(|it| &it.schemes).map(scheme).collect();
        self.schemes.get_or_init(|| Schemes::new(self.each_scheme.get_or_init(each)))
    }
}

impl fmt::Debug for Service {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Service").finish_non_exhaustive()
    }
}

/// What a generated method says of its operation.
#[derive(Clone, Copy)]
pub(crate) struct Signature {
    /// The type of its input, which no other operation has.
    pub(crate) key: TypeId,
    /// The method and the path, with a space between them.
    pub(crate) route: &'static str,
    pub(crate) text: &'static str,
    pub(crate) inputs: fn() -> &'static Inputs,
    pub(crate) outputs: fn() -> &'static Outputs,
}

pub(crate) struct Operation {
    pub(crate) route: &'static str,
    pub(crate) method: Method,
    pub(crate) path: &'static str,
    pub(crate) declared: &'static declaration::Call,
    pub(crate) plan: Plan,
    pub(crate) accept: Option<HeaderValue>,
}

impl Signature {
    /// The operation, which is worked out on its first call.
    pub(crate) fn operation(self, service: &'static Service) -> Result<&'static Operation> {
        static ALL: Registry<Result<Operation, String>> = Registry::new();
        ALL.get(self.key, || self.make(service)).as_ref().map_err(Error::setup)
    }

    #[cold]
    fn make(self, service: &'static Service) -> Result<Operation, String> {
        let Self { route, text, inputs, outputs, .. } = self;
        let (method, path) = route.split_once(' ').ok_or("the route has no method")?;
        let method = method.parse().map_err(|_| "the route's method is not valid")?;
        // It lives as long as the registry does.
        let declared: &declaration::Call = Box::leak(Box::new(read_declaration(text)?));
        let security = declared.security.as_ref().and_then(Json::as_array).unwrap_or_default();
        let security = Requirements::new(security, Some(service.schemes()));
        let plan = Plan { security, ..Plan::new(vec![inputs().plan()], &[], outputs(), &[]) };
        Ok(Operation { route, method, path, declared, accept: accept(plan.outputs), plan })
    }
}

/// The media types of the successes, with JSON first, and then at a lower quality those of the others.
fn accept(outputs: &Outputs) -> Option<HeaderValue> {
    let mut all: Vec<(bool, &str)> = Vec::new();
    for variant in outputs.variants() {
        let types = variant.representations.iter().flat_map(|it| it.produced(&[]));
        all.extend(types.map(|media| (!variant.key().starts_with('2'), media)));
    }
    all.sort_by_key(|(is_failure, media)| (*is_failure, *media != Media::JSON));
    let has_success = all.first().is_some_and(|(is_failure, _)| !is_failure);
    let mut ranges = Vec::new();
    for (index, (is_failure, media)) in all.iter().enumerate() {
        if all.iter().take(index).all(|(_, known)| known != media) && HeaderValue::from_str(media).is_ok() {
            ranges.push(format!("{media}{}", if *is_failure && has_success { ";q=0.5" } else { "" }));
        }
    }
    // A success without a declared body may have one all the same, and must not become a 406.
    if !has_success && !ranges.is_empty() {
        ranges.push("*/*;q=0.5".to_owned());
    }
    match ranges.join(", ").as_str() {
        "" => None,
        Media::JSON => Some(HeaderValue::from_static(Media::JSON)),
        text => HeaderValue::from_str(text).ok(),
    }
}
