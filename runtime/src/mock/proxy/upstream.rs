//! The real server, and the connections to it.
//!
//! It is hyper's client and not the typed client's transport, which would add headers, normalize the path and
//! undo content codings.

use std::fmt;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use http::header::{CONNECTION, HOST};
use http::uri::{Authority, Scheme};
use http::{HeaderMap, HeaderName, Uri};
use hyper_rustls::HttpsConnector;
use hyper_util::client::legacy::Client;
use hyper_util::client::legacy::connect::HttpConnector;
use hyper_util::rt::{TokioExecutor, TokioTimer};
use rustls_platform_verifier::BuilderVerifierExt;
use specus_core::{BoxError, ByteStream};
use tokio_rustls::rustls::crypto::CryptoProvider;
use tokio_rustls::rustls::{self, ClientConfig, RootCertStore};

use crate::message::Request;

/// Headers that are about one connection (RFC 9110, section 7.6.1), besides those that `Connection` lists.
const HOP_BY_HOP: [&str; 8] = [
    "connection",
    "keep-alive",
    "proxy-authenticate",
    "proxy-authorization",
    "proxy-connection",
    "te",
    "transfer-encoding",
    "upgrade",
];

/// Why a text is not the URL of a server.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct InvalidUrl(&'static str);

impl fmt::Display for InvalidUrl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the server's URL {}", self.0)
    }
}

impl std::error::Error for InvalidUrl {}

pub(super) struct Upstream {
    scheme: Scheme,
    authority: Authority,
    /// Without a final slash.
    path: String,
    /// Made for the first request, since that reads the system's certificates.
    client: OnceLock<Result<Client<HttpsConnector<HttpConnector>, ByteStream>, rustls::Error>>,
}

impl Upstream {
    pub(super) fn new(url: &str) -> Result<Self, InvalidUrl> {
        let unusable = InvalidUrl("must begin with `http://` or `https://` and a host");
        let uri: Uri = url.parse().map_err(|_| unusable.clone())?;
        let scheme = uri.scheme().filter(|scheme| [Scheme::HTTP, Scheme::HTTPS].contains(scheme));
        let authority = uri.authority().filter(|authority| !authority.host().is_empty());
        let (scheme, authority) = scheme.cloned().zip(authority.cloned()).ok_or(unusable)?;
        if authority.as_str().contains('@') || url.contains(['?', '#']) {
            return Err(InvalidUrl("cannot have credentials, a query or a fragment"));
        }
        if authority.as_str() != authority.host() && authority.port().is_none() {
            return Err(InvalidUrl("must have a port from 0 to 65535"));
        }
        Ok(Self { scheme, authority, path: uri.path().trim_end_matches('/').into(), client: OnceLock::new() })
    }

    /// The message for the server, as the request's head has it. `template` is the path of its operation.
    pub(super) fn message(
        &self,
        request: &Request,
        template: Option<&str>,
        body: ByteStream,
    ) -> Result<http::Request<ByteStream>, BoxError> {
        let target = request.uri().path_and_query().map_or("/", |target| target.as_str());
        // A client that uses the document's base path has the server's own path already.
        let is_below = |path: &str| path.strip_prefix(&self.path).is_some_and(|rest| rest.starts_with('/'));
        let base = if is_below(target) && !template.is_some_and(is_below) { "" } else { &self.path };
        let uri = Uri::builder().scheme(self.scheme.clone()).authority(self.authority.clone());
        let mut message = http::Request::new(body);
        *message.uri_mut() = uri.path_and_query(format!("{base}{target}")).build()?;
        *message.method_mut() = request.method().clone();
        *message.headers_mut() = end_to_end(request.headers());
        // The client then names the server's own.
        message.headers_mut().remove(HOST);
        Ok(message)
    }

    pub(super) async fn send(
        &self,
        message: http::Request<ByteStream>,
    ) -> Result<http::Response<ByteStream>, BoxError> {
        let client = self.client.get_or_init(|| self.connect()).as_ref().map_err(Clone::clone)?;
        let (head, body) = client.request(message).await?.into_parts();
        let mut response = http::Response::new(ByteStream::from_unpin_body(body));
        (*response.status_mut(), *response.headers_mut()) = (head.status, end_to_end(&head.headers));
        Ok(response)
    }

    fn connect(&self) -> Result<Client<HttpsConnector<HttpConnector>, ByteStream>, rustls::Error> {
        #[allow(deprecated, reason = "ring lacks post-quantum key exchange, but is far cheaper to build")]
        let ring = || Arc::new(rustls::crypto::ring::default_provider());
        let provider = CryptoProvider::get_default().cloned().unwrap_or_else(ring);
        let tls = ClientConfig::builder_with_provider(provider).with_safe_default_protocol_versions()?;
        // A container may have no certificates at all, and plain HTTP must still work there.
        let tls = match self.scheme == Scheme::HTTPS {
            true => tls.with_platform_verifier()?,
            false => tls.with_root_certificates(RootCertStore::empty()),
        };
        let mut tcp = HttpConnector::new();
        tcp.enforce_http(false);
        tcp.set_nodelay(true);
        tcp.set_connect_timeout(Some(Duration::from_secs(10)));
        let mut client = Client::builder(TokioExecutor::new());
        // Some servers close an idle connection after two seconds, and a request that meets that is lost.
        client.pool_timer(TokioTimer::new()).pool_idle_timeout(Duration::from_secs(1));
        Ok(client.build(HttpsConnector::from((tcp, tls.with_no_client_auth()))))
    }
}

fn end_to_end(headers: &HeaderMap) -> HeaderMap {
    let lists = headers.get_all(CONNECTION).iter().filter_map(|list| list.to_str().ok());
    let listed = Vec::from_iter(lists.flat_map(|list| list.split(',')).map(str::trim));
    let is_own = |name: &HeaderName| {
        HOP_BY_HOP.iter().chain(&listed).any(|own| own.eq_ignore_ascii_case(name.as_str()))
    };
    headers
        .iter()
        .filter(|(name, _)| !is_own(name))
        .map(|(name, value)| (name.clone(), value.clone()))
        .collect()
}
