//! Cross-origin resource sharing.

use std::sync::Arc;
use std::time::Duration;

use http::header::{self, HeaderMap, HeaderName, HeaderValue};
use http::{Method, Uri};

use super::Offer;
use crate::message::{Request, Response, vary};

/// The request headers that a policy allows unless it lists its own.
const USUAL_HEADERS: [&str; 7] = [
    "accept",
    "accept-language",
    "authorization",
    "content-language",
    "content-type",
    "range",
    "x-requested-with",
];

/// Which other origins a browser may let use a route.
///
/// By default a policy allows the methods that are declared for the path, the usual request headers
/// and those that the operations bind.
///
/// ```
/// # use specus::{Cors, Router};
/// let mut router = Router::new();
/// router.cors(Cors::origins(["https://app.example"]).credentials().expose_headers(["Location"]));
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Cors(Arc<Policy>);

#[derive(Debug, Clone, Default)]
struct Policy {
    /// `None` is any.
    origins: Option<Vec<String>>,
    credentials: bool,
    methods: Option<Vec<Method>>,
    headers: Headers,
    exposed: Option<HeaderValue>,
    max_age: Option<Duration>,
    errors: Vec<String>,
}

#[derive(Debug, Clone, Default)]
enum Headers {
    #[default]
    UsualAndBound,
    Listed(Vec<HeaderName>),
    Any,
}

impl Cors {
    /// Allows these origins, each like `https://app.example` or `http://localhost:3000`. With none, it
    /// exempts a controller from the router's policy.
    pub fn origins(origins: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let mut policy = Policy::default();
        let mut known = Vec::new();
        for origin in origins {
            let origin = origin.as_ref();
            match as_browsers_send(origin) {
                Some(origin) => known.push(origin),
                None => policy.errors.push(format!(
                    "the CORS origin `{origin}` is not a scheme, a host and maybe a port; for any, use `Cors::any_origin`"
                )),
            }
        }
        Self(Arc::new(Policy { origins: Some(known), ..policy }))
    }

    /// Allows every origin.
    pub fn any_origin() -> Self {
        Self(Arc::default())
    }

    /// Lets requests carry cookies and other credentials. With any origin, that is a startup error.
    pub fn credentials(self) -> Self {
        self.with(|policy| policy.credentials = true)
    }

    /// Allows these methods, and no others.
    pub fn methods(self, methods: impl IntoIterator<Item = Method>) -> Self {
        self.with(|policy| policy.methods = Some(methods.into_iter().collect()))
    }

    /// Allows these request headers, and no others.
    pub fn request_headers(self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        self.with(|policy| policy.headers = Headers::Listed(policy.header_names(names)))
    }

    /// Allows every request header.
    pub fn any_request_header(self) -> Self {
        self.with(|policy| policy.headers = Headers::Any)
    }

    /// Lets scripts read these response headers.
    pub fn expose_headers(self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        self.with(|policy| policy.exposed = list(&policy.header_names(names)))
    }

    /// Lets a browser keep the answer to a preflight for so long.
    pub fn max_age(self, age: Duration) -> Self {
        self.with(|policy| policy.max_age = Some(age))
    }

    fn with(mut self, change: impl FnOnce(&mut Policy)) -> Self {
        change(Arc::make_mut(&mut self.0));
        self
    }

    pub(crate) fn errors(&self) -> impl Iterator<Item = String> {
        let open = (self.0.credentials && self.0.origins.is_none())
            .then(|| "a CORS policy allows credentials from any origin: list the origins".to_owned());
        self.0.errors.iter().cloned().chain(open)
    }

    /// The answer to a preflight, or why it is refused.
    pub(crate) fn preflight(
        &self,
        request: &Request,
        method: &Method,
        offer: Offer,
    ) -> Result<Response, &'static str> {
        self.0.preflight(request, method, offer)
    }

    /// Adds the headers of an ordinary response.
    pub(crate) fn grant(&self, request: &Request, headers: &mut HeaderMap) {
        if self.0.admit(request, headers)
            && let Some(exposed) = &self.0.exposed
        {
            headers.insert(header::ACCESS_CONTROL_EXPOSE_HEADERS, exposed.clone());
        }
    }
}

impl Policy {
    fn header_names(&mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<HeaderName> {
        let mut parse = |name: &str| {
            let report = |_| self.errors.push(format!("`{name}` in a CORS policy is not a header's name"));
            HeaderName::try_from(name).map_err(report).ok()
        };
        names.into_iter().filter_map(|name| parse(name.as_ref())).collect()
    }

    /// Names the request's origin in the response, if it is allowed.
    fn admit(&self, request: &Request, headers: &mut HeaderMap) -> bool {
        vary(headers, "Origin");
        let Some(origin) = request.headers().get(header::ORIGIN) else { return false };
        let granted = match &self.origins {
            None => HeaderValue::from_static("*"),
            Some(known) if known.iter().any(|known| known == origin) => origin.clone(),
            Some(_) => return false,
        };
        headers.insert(header::ACCESS_CONTROL_ALLOW_ORIGIN, granted);
        if self.credentials {
            headers.insert(header::ACCESS_CONTROL_ALLOW_CREDENTIALS, HeaderValue::from_static("true"));
        }
        true
    }

    fn preflight(&self, request: &Request, method: &Method, offer: Offer) -> Result<Response, &'static str> {
        let mut response = Response::no_content();
        let headers = response.headers_mut();
        if !self.admit(request, headers) {
            return Err("this origin is not allowed");
        }
        // A controller that declares no methods takes them all.
        let methods = self.methods.clone().or(offer.methods).unwrap_or_else(|| vec![method.clone()]);
        if !methods.contains(method) {
            return Err("this method is not allowed from another origin");
        }
        let lists = request.headers().get_all(header::ACCESS_CONTROL_REQUEST_HEADERS).iter();
        let names =
            lists.flat_map(|list| list.as_bytes().split(|byte| *byte == b',')).map(<[u8]>::trim_ascii);
        let allowed = |name: &HeaderName| match &self.headers {
            Headers::UsualAndBound => USUAL_HEADERS.contains(&name.as_str()) || offer.headers.contains(name),
            Headers::Listed(listed) => listed.contains(name),
            Headers::Any => true,
        };
        let names = names
            .filter(|name| !name.is_empty())
            .map(|name| HeaderName::from_bytes(name).ok().filter(allowed));
        let names: Vec<_> =
            names.collect::<Option<_>>().ok_or("a header is not allowed from another origin")?;
        let granted = [
            (header::ACCESS_CONTROL_ALLOW_METHODS, list(&methods)),
            (header::ACCESS_CONTROL_ALLOW_HEADERS, list(&names)),
            (header::ACCESS_CONTROL_MAX_AGE, self.max_age.map(|age| age.as_secs().into())),
        ];
        headers.extend(granted.into_iter().filter_map(|(name, value)| Some((name, value?))));
        Ok(response)
    }
}

fn list(items: &[impl AsRef<str>]) -> Option<HeaderValue> {
    let text = items.iter().map(AsRef::as_ref).collect::<Vec<_>>().join(", ");
    HeaderValue::try_from(text).ok().filter(|list| !list.is_empty())
}

/// An origin in lower case and without a default port, which is the only way that it will ever arrive.
fn as_browsers_send(origin: &str) -> Option<String> {
    let origin = origin.to_ascii_lowercase();
    if origin == "null" {
        return Some(origin);
    }
    let uri: Uri = origin.parse().ok()?;
    let (scheme, host) = (uri.scheme_str()?, uri.host()?);
    if uri.path() != "/" || origin.contains(['*', '?', '#', '@']) {
        return None;
    }
    Some(match (scheme, uri.port_u16()) {
        (_, None) | ("http", Some(80)) | ("https", Some(443)) => format!("{scheme}://{host}"),
        (_, Some(port)) => format!("{scheme}://{host}:{port}"),
    })
}
