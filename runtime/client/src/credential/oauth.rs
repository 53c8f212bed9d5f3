//! OAuth's client-credentials flow, by RFC 6749, section 4.4.

use std::fmt;
use std::time::Duration;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use specus_common::Json;
use specus_core::http::HeaderValue;
use specus_core::http::header::{ACCEPT, AUTHORIZATION, CONTENT_TYPE};
use specus_core::{BoxError, http};

use super::{Asking, Token};
use crate::address::{self, escape};
use crate::error::{Error, ErrorKind, Result};
use crate::transport::{self, HoldsKey, Request, Response};

/// OAuth's client-credentials flow, as a [`Credential`](super::Credential).
///
/// It asks the document's `tokenUrl`, through the client's transport, for the scopes that each operation
/// names. A token is kept until it expires or is refused.
#[derive(Clone)]
#[must_use]
pub struct ClientCredentials {
    id: String,
    secret: String,
    token_url: Option<String>,
    scope: Option<String>,
    parameters: Vec<(String, String)>,
    is_in_body: bool,
}

impl ClientCredentials {
    /// Takes what the authorization server knows the client by.
    pub fn new(id: impl Into<String>, secret: impl Into<String>) -> Self {
        let (id, secret) = (id.into(), secret.into());
        Self { id, secret, token_url: None, scope: None, parameters: Vec::new(), is_in_body: false }
    }

    /// Asks there, and not where the document says. It may be relative to the base URL.
    pub fn token_url(self, url: impl Into<String>) -> Self {
        Self { token_url: Some(url.into()), ..self }
    }

    /// Asks for one token with these scopes, whatever the operation.
    pub fn scopes(self, scopes: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { scope: Some(Vec::from_iter(scopes.into_iter().map(Into::into)).join(" ")), ..self }
    }

    /// Adds a field to the request for a token, such as `audience`.
    pub fn parameter(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.parameters.push((name.into(), value.into()));
        self
    }

    /// Sends the id and the secret as fields, for a server that does not take Basic authentication.
    pub fn secret_in_body(self) -> Self {
        Self { is_in_body: true, ..self }
    }

    pub(super) fn scope(&self, of_operation: &[&str]) -> String {
        self.scope.clone().unwrap_or_else(|| of_operation.join(" "))
    }

    pub(super) async fn ask(&self, asking: Asking<'_>, scope: &str) -> Result<Token> {
        let reference = self.token_url.as_deref().or(asking.token_url).ok_or_else(|| {
            failed("the document has no client-credentials flow for this scheme; give it a `token_url`")
        })?;
        let (url, _) = address::follow(&format!("{}/", asking.base.as_str()), reference)
            .ok_or_else(|| failed("the token URL is not valid"))?;
        let request = self.request(url, scope).map_err(|_| failed("the token URL is not valid"))?;
        let unanswered =
            |cause| failed("the token endpoint did not answer").caused_by(transport::failure(cause));
        let response = asking.transport.send(request).await.map_err(unanswered)?;
        let response = collect(response).await.map_err(unanswered)?;

        let answer = str::from_utf8(response.body()).ok().and_then(|text| Json::parse(text).ok());
        let (answer, status) = (answer.unwrap_or_default(), response.status());
        if !status.is_success() {
            let code = answer.text("error").map(|code| format!(", {code:.40?}")).unwrap_or_default();
            return Err(failed(format!("the token endpoint answered {status}{code}")).with_response(response));
        }
        let secret = answer.text("access_token").ok_or_else(|| failed("the token endpoint gave no token"))?;
        // Some servers write the number as a string.
        let seconds = answer.get("expires_in").and_then(|it| it.to_string().trim_matches('"').parse().ok());
        let lifetime = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        Ok(lifetime.into_iter().fold(Token::new(secret), Token::expires_in))
    }

    fn request(&self, url: String, scope: &str) -> Result<Request, http::Error> {
        let mut fields = vec![("grant_type", "client_credentials")];
        fields.extend((!scope.is_empty()).then_some(("scope", scope)));
        fields.extend(self.parameters.iter().map(|(name, value)| (name.as_str(), value.as_str())));
        let mut request = http::Request::post(url)
            .header(ACCEPT, "application/json")
            .header(CONTENT_TYPE, "application/x-www-form-urlencoded");
        if self.is_in_body {
            fields.extend([("client_id", self.id.as_str()), ("client_secret", &self.secret)]);
            request = request.extension(HoldsKey);
        } else {
            let pair = STANDARD.encode(format!("{}:{}", escape(&self.id), escape(&self.secret)));
            let mut value = HeaderValue::try_from(format!("Basic {pair}"))?;
            value.set_sensitive(true);
            request = request.header(AUTHORIZATION, value);
        }
        let fields = fields.into_iter().map(|(name, value)| format!("{}={}", escape(name), escape(value)));
        request.body(Vec::from_iter(fields).join("&").into())
    }
}

fn failed(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Credentials, message)
}

async fn collect(response: Response) -> Result<http::Response<specus_core::Bytes>, BoxError> {
    const LARGEST: usize = 1 << 20;
    let ((head, mut body), mut bytes) = (response.into_parts(), Vec::new());
    while let Some(chunk) = body.next().await {
        bytes.extend_from_slice(&chunk.map_err(|error| error.to_string())?);
        if bytes.len() > LARGEST {
            return Err("its response is over 1 MiB".into());
        }
    }
    Ok(http::Response::from_parts(head, bytes.into()))
}

impl fmt::Debug for ClientCredentials {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ClientCredentials").field("id", &self.id).finish_non_exhaustive()
    }
}
