//! Credentials: where they come from, and how they are put into a request.
//!
//! Nothing here has a `Debug` that shows a secret, and no error repeats one.

mod oauth;
mod placing;
mod source;

use std::fmt;
use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use specus_core::BoxError;

pub use self::oauth::ClientCredentials;
pub(crate) use self::placing::{Shown, choose};
pub use self::source::Token;
pub(crate) use self::source::{Asking, Source};
use crate::error::Result;
use crate::transport::Certificate;

/// What the setter of a security scheme takes: a key or a token, or a source of them.
///
/// Text and [`ClientCredentials`] convert into one. Clones of a source share its token.
///
/// ```
/// use specus_client::client::{ClientCredentials, Credential};
///
/// let fixed = Credential::from("a token");
/// let renewed = Credential::from(ClientCredentials::new("an id", "a secret").parameter("audience", "shop"));
/// ```
#[derive(Clone)]
pub struct Credential(Kind);

#[derive(Clone)]
enum Kind {
    Fixed(Arc<str>),
    Source(Arc<Source>),
    Certificate(Certificate),
}

impl Credential {
    /// Asks a function for a token, which may be text or a [`Token`] with a lifetime.
    ///
    /// The token is kept until it expires or draws a 401. After a 401 the function is asked again, and the
    /// call is repeated once. It never runs twice at a time: other calls wait for its token.
    pub fn from_fn<F, T, E>(ask: impl Fn() -> F + Send + Sync + 'static) -> Self
    where
        F: Future<Output = Result<T, E>> + Send + 'static,
        T: Into<Token>,
        E: Into<BoxError>,
    {
        Self(Kind::Source(Arc::new(Source::function(Box::new(move || {
            let asking = ask();
            Box::pin(async { asking.await.map(Into::into).map_err(Into::into) })
        })))))
    }

    /// `None` if the user name has a colon, since the server would take that for its end.
    pub(crate) fn basic(username: &str, password: &str) -> Option<Self> {
        (!username.contains(':')).then(|| STANDARD.encode(format!("{username}:{password}")).into())
    }

    pub(crate) fn certificate(pem: &[u8]) -> Result<Self> {
        Certificate::from_pem(pem).map(|certificate| Self(Kind::Certificate(certificate)))
    }
}

impl From<&str> for Credential {
    fn from(secret: &str) -> Self {
        Self(Kind::Fixed(secret.into()))
    }
}

impl From<&String> for Credential {
    fn from(secret: &String) -> Self {
        secret.as_str().into()
    }
}

impl From<String> for Credential {
    fn from(secret: String) -> Self {
        secret.as_str().into()
    }
}

impl From<ClientCredentials> for Credential {
    fn from(flow: ClientCredentials) -> Self {
        Self(Kind::Source(Arc::new(Source::oauth(flow))))
    }
}

impl fmt::Debug for Credential {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Credential").finish_non_exhaustive()
    }
}
