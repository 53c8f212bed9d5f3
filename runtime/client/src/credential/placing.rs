//! Which credentials an operation gets, and where in a request each goes.

use std::sync::Arc;

use specus_core::http::header::{AUTHORIZATION, COOKIE};
use specus_core::http::request::Parts;
use specus_core::http::{HeaderName, HeaderValue};
use specus_core::operation::{Demand, Requirements, Scheme, Source as Place};

use super::{Asking, Credential, Kind};
use crate::address;
use crate::error::{Error, ErrorKind, Result};
use crate::transport::HoldsKey;

/// The first alternative that `credentials`, by scheme, satisfy. Failing that, the one that they come
/// closest to, since a layer or the transport may add the rest.
pub(crate) fn choose<'a>(
    requirements: &'a Requirements,
    credentials: &'a [Option<Credential>],
) -> impl Iterator<Item = (&'a Demand, &'a Credential)> + Send {
    let had = move |at: &usize| {
        let demand = requirements.demands.get(*at)?;
        Some((demand, credentials.get(demand.index)?.as_ref()?))
    };
    let count = |alternative: &&Vec<usize>| alternative.iter().filter_map(had).count();
    let complete = requirements.alternatives.iter().find(|it| count(it) == it.len());
    let closest = || requirements.alternatives.iter().rev().max_by_key(count);
    complete.or_else(closest).into_iter().flatten().filter_map(had)
}

/// A credential, as one request shows it.
pub(crate) struct Shown<'a> {
    scheme: &'a Scheme,
    credential: &'a Credential,
    secret: Arc<str>,
}

impl<'a> Shown<'a> {
    pub(crate) async fn new(
        scheme: &'a Scheme,
        credential: &'a Credential,
        asking: Asking<'_>,
    ) -> Result<Self> {
        let secret = match &credential.0 {
            Kind::Fixed(secret) => secret.clone(),
            // Boxed, so that every other call's future stays small.
            Kind::Source(source) => Box::pin(source.token(asking)).await?,
            Kind::Certificate(_) => Arc::default(),
        };
        Ok(Self { scheme, credential, secret })
    }

    /// Tells its source that it was refused, and says whether there is one to give another.
    pub(crate) async fn refused(&self) -> bool {
        let Kind::Source(source) = &self.credential.0 else { return false };
        source.forget(&self.secret).await;
        true
    }

    /// Puts it into a request. A header that the caller has set stays as it is.
    pub(crate) fn place(&self, url: &mut String, head: &mut Parts) -> Result<()> {
        let secret = &*self.secret;
        let (name, text) = match self.scheme.source {
            Place::Http(word) => (AUTHORIZATION, format!("{word} {secret}").into_bytes()),
            Place::Basic => (AUTHORIZATION, format!("Basic {secret}").into_bytes()),
            Place::Header(name) => {
                let name = HeaderName::try_from(name).map_err(|_| self.unsendable())?;
                if name != AUTHORIZATION {
                    head.extensions.insert(HoldsKey);
                }
                (name, secret.into())
            }
            Place::Cookie(_) if secret.contains(';') => return Err(self.unsendable()),
            Place::Cookie(name) => {
                let others = head.headers.remove(COOKIE).map(|others| [others.as_bytes(), b"; "].concat());
                (COOKIE, [others.unwrap_or_default(), format!("{name}={secret}").into_bytes()].concat())
            }
            Place::Query(name) => {
                *url = address::with_query_value(url, name, secret);
                head.extensions.insert(HoldsKey);
                return Ok(());
            }
            Place::MutualTls => {
                if let Kind::Certificate(certificate) = &self.credential.0 {
                    head.extensions.insert(certificate.clone());
                }
                return Ok(());
            }
        };
        let mut value = HeaderValue::try_from(text).map_err(|_| self.unsendable())?;
        value.set_sensitive(true);
        head.headers.entry(name).or_insert(value);
        Ok(())
    }

    fn unsendable(&self) -> Error {
        let cause = "holds a line break, or another character that has no place there";
        Error::new(ErrorKind::Credentials, format!("the credential for `{}` {cause}", self.scheme.name))
    }
}
