//! Middleware that lets only valid credentials through.

use std::fmt;
use std::sync::Arc;

use http::header::WWW_AUTHENTICATE;
use http::{HeaderValue, StatusCode};
use serde_json::{Value, json};

use crate::channel::{Controller, Offer, Outcome, Placement};
use crate::document;
use crate::message::{OperationInfo, Rejection, Request, Response, Result, quoted};
use crate::security::credentials::authorization;
use crate::security::{ApiKey, Basic};

/// Who is calling, and which scopes they hold.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Authorization<I> {
    /// The caller, in the application's own type.
    pub identity: I,
    /// The scopes that are granted.
    pub scopes: Vec<String>,
}

impl<I> Authorization<I> {
    /// A caller without scopes.
    pub fn new(identity: I) -> Self {
        Self { identity, scopes: Vec::new() }
    }

    /// Grants scopes.
    #[must_use]
    pub fn with_scopes(mut self, scopes: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.scopes.extend(scopes.into_iter().map(Into::into));
        self
    }
}

/// Judges credentials of type `C` for an [`Authorizer`].
///
/// An async function of the credentials and a `Vec<String>` of the required scopes is one.
pub trait Validator<C>: Send + Sync + 'static {
    /// What stands for a caller.
    type Identity: Send + Sync + 'static;

    /// Says who the credentials belong to, or `None` if they are invalid. The authorizer then checks
    /// that the required `scopes` are among those granted.
    fn validate(
        &self,
        credentials: C,
        scopes: &[String],
    ) -> impl Future<Output = Result<Option<Authorization<Self::Identity>>>> + Send;
}

impl<C, F, Fut, I> Validator<C> for F
where
    F: Fn(C, Vec<String>) -> Fut + Send + Sync + 'static,
    Fut: Future<Output = Result<Option<Authorization<I>>>> + Send,
    I: Send + Sync + 'static,
{
    type Identity = I;

    fn validate(&self, credentials: C, scopes: &[String]) -> impl Future<Output = Fut::Output> + Send {
        self(credentials, scopes.to_vec())
    }
}

type Parser<C> = Box<dyn Fn(&Request) -> Option<C> + Send + Sync>;

/// Middleware that passes on requests with valid credentials, and answers the others with 401 or 403.
///
/// Later controllers find the caller in [`Request::identity`].
///
/// ```
/// use specus::{Authorization, Authorizer, Response, Router};
///
/// struct User(&'static str);
///
/// let tokens = async |token: String, _required| {
///     Ok((token == "secret").then(|| Authorization::new(User("marcus")).with_scopes(["read"])))
/// };
/// let mut router = Router::new();
/// router.route("/me").link(Authorizer::bearer(tokens).scopes(["read"])).link_fn(async |request| {
///     let User(name) = request.identity()?;
///     Ok(Response::text(*name))
/// });
/// ```
#[must_use]
pub struct Authorizer<C, V> {
    parser: Parser<C>,
    validator: V,
    /// The scheme's name in a challenge.
    scheme: &'static str,
    realm: String,
    scopes: Vec<String>,
    /// The name and definition of the security scheme in the export.
    documented: (String, Value),
}

impl<V: Validator<String>> Authorizer<String, V> {
    /// Reads the token of `Authorization: Bearer`.
    pub fn bearer(validator: V) -> Self {
        let parser = |request: &Request| {
            let token = authorization(request, "Bearer")?;
            (!token.is_empty() && !token.contains(' ')).then(|| token.to_owned())
        };
        Self::custom("Bearer", parser, validator)
    }

    /// Reads an API key.
    pub fn api_key(key: ApiKey, validator: V) -> Self {
        let (location, name) = match key {
            ApiKey::Header(name) => ("header", name),
            ApiKey::Query(name) => ("query", name),
            ApiKey::Cookie(name) => ("cookie", name),
        };
        Self::custom("ApiKey", move |request| key.find(request), validator)
            .documented_as("apiKey", json!({"type": "apiKey", "in": location, "name": name}))
    }
}

impl<V: Validator<Basic>> Authorizer<Basic, V> {
    /// Reads the user name and password of `Authorization: Basic`.
    pub fn basic(validator: V) -> Self {
        Self::custom("Basic", |request| Basic::decode(authorization(request, "Basic")?), validator)
    }
}

impl<C, V: Validator<C>> Authorizer<C, V> {
    /// Reads credentials with `parser`, which gives `None` if they are missing or malformed. `scheme`
    /// is the name in `WWW-Authenticate`, and that of an HTTP scheme in the export.
    pub fn custom(
        scheme: &'static str,
        parser: impl Fn(&Request) -> Option<C> + Send + Sync + 'static,
        validator: V,
    ) -> Self {
        let lower = scheme.to_ascii_lowercase();
        let documented = (format!("{lower}Auth"), json!({"type": "http", "scheme": lower}));
        Self {
            parser: Box::new(parser),
            validator,
            scheme,
            realm: "api".into(),
            scopes: Vec::new(),
            documented,
        }
    }

    /// Requires all of these scopes.
    pub fn scopes(mut self, scopes: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.scopes.extend(scopes.into_iter().map(Into::into));
        self
    }

    /// Sets the realm of the challenge, which is `api` by default.
    pub fn realm(mut self, realm: impl Into<String>) -> Self {
        self.realm = realm.into();
        self
    }

    /// Sets the name and the Security Scheme Object for the export, such as one with OAuth 2 flows.
    pub fn documented_as(mut self, name: impl Into<String>, scheme: Value) -> Self {
        self.documented = (name.into(), scheme);
        self
    }

    fn challenge(&self, error: &str) -> Option<HeaderValue> {
        let error = if self.scheme == "Bearer" { error } else { "" };
        HeaderValue::try_from(format!("{} realm={}{error}", self.scheme, quoted(&self.realm))).ok()
    }

    fn unauthorized(&self, detail: &'static str, error: &str) -> Rejection {
        challenged(Rejection::new(StatusCode::UNAUTHORIZED, detail), self.challenge(error))
    }
}

impl<C: Send + 'static, V: Validator<C>> Controller for Authorizer<C, V> {
    async fn handle(&self, request: &mut Request) -> Result<Outcome> {
        let credentials = (self.parser)(request);
        let credentials =
            credentials.ok_or_else(|| self.unauthorized("credentials are missing or malformed", ""))?;
        let verdict = self.validator.validate(credentials, &self.scopes).await?;
        let Authorization { identity, scopes } = verdict
            .ok_or_else(|| self.unauthorized("the credentials are invalid", r#", error="invalid_token""#))?;
        request.attach(Identity(Arc::new(identity)));
        request.attach(Grant { scopes, bearer: self.scheme == "Bearer" });
        request.require_scopes(&self.scopes)?;
        Ok(Outcome::Pass)
    }

    /// A validator may refuse with a 401 of its own, which needs the challenge too.
    fn will_send_response(&self, _: &Request, response: &mut Response) {
        if response.status() == StatusCode::UNAUTHORIZED
            && let Some(challenge) = self.challenge("")
        {
            response.headers_mut().entry(WWW_AUTHENTICATE).or_insert(challenge);
        }
    }

    fn document_operations(&self, operations: &mut document::Operations<'_>) {
        let (name, scheme) = &self.documented;
        operations.require_security(name, scheme.clone(), &self.scopes);
    }

    fn __inspect(&self, placement: &mut Placement<'_>) {
        placement.authorized = true;
        if self.challenge("").is_none() {
            placement.error("the authorizer's scheme or realm cannot be sent in a header");
        }
    }

    fn __offer(&self, _: &Request, offer: &mut Offer) {
        let (_, scheme) = &self.documented;
        if let (Some("header"), Some(name)) = (scheme["in"].as_str(), scheme["name"].as_str()) {
            offer.header(name);
        }
    }
}

impl<C, V> fmt::Debug for Authorizer<C, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Authorizer").field("scheme", &self.scheme).field("scopes", &self.scopes).finish()
    }
}

/// Shared, since attachments are `Clone` and an identity need not be.
struct Identity<I>(Arc<I>);

impl<I> Clone for Identity<I> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

#[derive(Clone)]
struct Grant {
    scopes: Vec<String>,
    bearer: bool,
}

impl Request {
    /// The caller that an [`Authorizer`]'s validator returned. It is an error, and so a 500, if no
    /// authorizer with this type of identity has run.
    pub fn identity<I: Send + Sync + 'static>(&self) -> Result<&I> {
        let missing = || format!("no authorizer has left a `{}`", std::any::type_name::<I>());
        Ok(&self.attachment::<Identity<I>>().ok_or_else(missing)?.0)
    }

    /// Who made the request, for middleware that stands [after security](crate::Chain::after_security):
    /// what the API's `Security` trait or an [`Authorizer`]'s validator returned. It is `None` if the request
    /// is anonymous.
    ///
    /// A mistake must not pass for an anonymous request. So it is an error, and a 500, to ask for another type
    /// than the identity has, or to ask before the security of a generated operation is checked.
    pub fn caller<I: Send + Sync + 'static>(&self) -> Result<Option<&I>> {
        let is_generated = || self.operation().is_some_and(OperationInfo::is_generated);
        let identities = self.identities.as_deref();
        if let Some((_, identity)) = identities.and_then(|all| all.first()) {
            let mistyped = || format!("the caller is no `{}`", std::any::type_name::<I>());
            Ok(Some(identity.downcast_ref().ok_or_else(mistyped)?))
        } else if self.attachment::<Grant>().is_some() {
            self.identity().map(Some)
        } else if identities.is_none() && is_generated() {
            Err("only middleware that is linked `after_security()` can ask for the caller".into())
        } else {
            Ok(None)
        }
    }

    /// The scopes that the last [`Authorizer`] granted.
    pub fn scopes(&self) -> &[String] {
        self.attachment::<Grant>().map_or(&[], |grant| &grant.scopes)
    }

    /// Fails with a 403 that names the missing scopes, unless all of these are granted.
    pub fn require_scopes(&self, required: &[impl AsRef<str>]) -> Result<()> {
        let required = required.iter().map(AsRef::as_ref);
        let missing: Vec<_> =
            required.clone().filter(|it| !self.scopes().iter().any(|held| held == it)).collect();
        if missing.is_empty() {
            return Ok(());
        }
        let detail = format!("these scopes are required and not granted: {}", missing.join(", "));
        let challenge = self.attachment::<Grant>().filter(|grant| grant.bearer).and_then(|_| {
            let scope = quoted(&required.collect::<Vec<_>>().join(" "));
            HeaderValue::try_from(format!(r#"Bearer error="insufficient_scope", scope={scope}"#)).ok()
        });
        Err(challenged(Rejection::new(StatusCode::FORBIDDEN, detail), challenge).into())
    }
}

fn challenged(rejection: Rejection, challenge: Option<HeaderValue>) -> Rejection {
    match challenge {
        Some(challenge) => rejection.with_header(WWW_AUTHENTICATE, challenge),
        None => rejection,
    }
}
