//! reqwest, as a transport.

use std::error::Error as StdError;
use std::future::ready;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use rustls::crypto::CryptoProvider;
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer};
use rustls::{ClientConfig, RootCertStore};
use rustls_platform_verifier::BuilderVerifierExt;
use specus_core::http::header::CONTENT_LENGTH;
use specus_core::http::{self, Uri};
use specus_core::{BoxError, ByteStream, Method};
use url::Url;

use super::{HoldsKey, Request, Sending, Transport};
use crate::error::{Error, Result};

/// A client certificate, as connections of its own. Only requests that have it as an extension use those.
#[derive(Clone)]
pub(crate) struct Certificate(reqwest::Client);

impl Certificate {
    pub(crate) fn from_pem(pem: &[u8]) -> Result<Self> {
        let unusable =
            || Error::setup("the client certificate must be PEM, with a chain and its private key");
        let chain = CertificateDer::pem_slice_iter(pem).collect::<Result<_, _>>().map_err(|_| unusable())?;
        let key = PrivateKeyDer::from_pem_slice(pem).map_err(|_| unusable())?;
        build(Some((chain, key))).map(Self).map_err(|cause| unusable().caused_by(cause))
    }
}

fn build(
    identity: Option<(Vec<CertificateDer<'static>>, PrivateKeyDer<'static>)>,
) -> Result<reqwest::Client, BoxError> {
    #[allow(deprecated, reason = "ring lacks post-quantum key exchange, but is far cheaper to build")]
    let ring = || rustls::crypto::ring::default_provider().into();
    let provider = CryptoProvider::get_default().cloned().unwrap_or_else(ring);
    let builder = ClientConfig::builder_with_provider(provider).with_safe_default_protocol_versions()?;
    // A container may have no certificates at all, and plain HTTP must still work there.
    let builder = builder.clone().with_platform_verifier().unwrap_or_else(|error| {
        tracing::warn!(target: "specus::client", "no server can be trusted over HTTPS: {error}");
        builder.with_root_certificates(RootCertStore::empty())
    });
    let mut tls = match identity {
        Some((chain, key)) => builder.with_client_auth_cert(chain, key)?,
        None => builder.with_no_client_auth(),
    };
    tls.alpn_protocols = vec![b"h2".to_vec(), b"http/1.1".to_vec()];
    let builder = reqwest::Client::builder()
        .tls_backend_preconfigured(tls)
        .redirect(reqwest::redirect::Policy::none())
        .connect_timeout(Duration::from_secs(10))
        .user_agent(concat!("specus/", env!("CARGO_PKG_VERSION")));
    Ok(builder.build()?)
}

/// Reads the system's certificates on its first request, so that a client which is given another
/// transport never does.
impl Default for Transport {
    fn default() -> Self {
        let (own, origin) = (OnceLock::new(), Origin::default());
        Self(Arc::new(move |mut request| {
            if let Some(Certificate(client)) = request.extensions_mut().remove() {
                return send(&client, &origin, request);
            }
            match own.get_or_init(|| build(None).map_err(|error| error.to_string())) {
                Ok(client) => send(client, &origin, request),
                Err(cause) => refuse(format!("the HTTP client cannot be set up: {cause}")),
            }
        }))
    }
}

/// Build the client with `.redirect(Policy::none())`. Otherwise it follows redirects itself, and would take
/// an API key to any host, so calls that need one are refused.
impl From<reqwest::Client> for Transport {
    fn from(client: reqwest::Client) -> Self {
        // reqwest shows its policy in no other way. Should this text change, keys are refused and not leaked.
        let follows = !format!("{client:?}").contains(r#"redirect_policy: "Policy(None)""#);
        let origin = Origin::default();
        Self(Arc::new(move |request| {
            if follows && request.extensions().get::<HoldsKey>().is_some() {
                return refuse(
                    "the `reqwest::Client` follows redirects itself, and would take the API key to any host; \
                     build it with `.redirect(reqwest::redirect::Policy::none())`",
                );
            }
            if request.extensions().get::<Certificate>().is_some() {
                return refuse("a `reqwest::Client` of your own needs the certificate as its `identity`");
            }
            send(&client, &origin, request)
        }))
    }
}

fn refuse(message: impl Into<String>) -> Sending {
    Box::pin(ready(Err(Error::setup(message).into())))
}

/// The URL of the first request. Most others have its origin, and copying that is cheaper than parsing it.
#[derive(Default)]
struct Origin(OnceLock<(Uri, Url)>);

impl Origin {
    fn url(&self, uri: &Uri) -> Result<Url, url::ParseError> {
        fn origin(uri: &Uri) -> (Option<&str>, Option<&str>) {
            (uri.scheme_str(), uri.authority().map(|authority| authority.as_str()))
        }
        let is_same = |first: &Uri| origin(first) == origin(uri);
        let Some((_, first)) = self.0.get().filter(|(first, _)| is_same(first)) else {
            let url = Url::parse(&uri.to_string())?;
            let mut bare = url.clone();
            bare.set_query(None);
            self.0.get_or_init(|| (uri.clone(), bare));
            return Ok(url);
        };
        let mut url = first.clone();
        url.set_path(uri.path());
        url.set_query(uri.query());
        Ok(url)
    }
}

fn send(client: &reqwest::Client, origin: &Origin, request: Request) -> Sending {
    let (mut head, body) = request.into_parts();
    // hyper states no length for an empty body, which some servers answer with 411.
    if body.length() == Some(0) && [Method::POST, Method::PUT, Method::PATCH].contains(&head.method) {
        head.headers.insert(CONTENT_LENGTH, 0.into());
    }
    let mut request = match origin.url(&head.uri) {
        Ok(url) => reqwest::Request::new(head.method, url),
        Err(error) => return refuse(format!("the URL is not valid: {error}")),
    };
    (*request.headers_mut(), *request.version_mut()) = (head.headers, head.version);
    *request.body_mut() =
        Some(body.as_bytes().cloned().map_or_else(|| reqwest::Body::wrap(body), Into::into));
    let sending = client.execute(request);
    Box::pin(async move {
        // The URL's query may hold a key.
        let response = sending.await.map_err(reqwest::Error::without_url)?;
        Ok(http::Response::from(response).map(ByteStream::from_unpin_body))
    })
}

fn of_reqwest<'a>(error: &'a (dyn StdError + 'static)) -> Option<&'a reqwest::Error> {
    std::iter::successors(Some(error), |error| (*error).source()).find_map(|error| error.downcast_ref())
}

/// Whether it is certain that the server has seen nothing of the request.
pub(crate) fn is_unsent(error: &(dyn StdError + 'static)) -> bool {
    of_reqwest(error).is_some_and(reqwest::Error::is_connect)
}

pub(crate) fn is_timeout(error: &(dyn StdError + 'static)) -> bool {
    of_reqwest(error).is_some_and(reqwest::Error::is_timeout)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_url_is_the_same_whichever_came_first() {
        let origin = Origin::default();
        for text in [
            "http://a/b?key=1",
            "http://a/%2F/c%3F?d=%26",
            "http://a//e",
            "https://a/b",
            "http://a:81/",
            "http://a/",
        ] {
            assert_eq!(origin.url(&text.parse().unwrap()).unwrap().as_str(), text);
        }
    }
}
