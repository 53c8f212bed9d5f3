//! Tokens that are asked for, kept, and asked for again.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use async_lock::Mutex;
use specus_core::BoxError;

use super::ClientCredentials;
use crate::address::Base;
use crate::clock::Instant;
use crate::error::{Error, ErrorKind, Result};
use crate::transport::{BoxFuture, Transport};

/// A token, with its lifetime if that is known. Text converts into one.
#[derive(Clone)]
pub struct Token {
    secret: Arc<str>,
    lifetime: Option<Duration>,
}

impl Token {
    /// A token that is good until a server refuses it.
    pub fn new(secret: impl AsRef<str>) -> Self {
        Self { secret: secret.as_ref().into(), lifetime: None }
    }

    /// Says how long it is good for. A new one is asked for shortly before that.
    #[must_use]
    pub fn expires_in(self, lifetime: Duration) -> Self {
        Self { lifetime: Some(lifetime), ..self }
    }
}

impl<T: AsRef<str>> From<T> for Token {
    fn from(secret: T) -> Self {
        Self::new(secret)
    }
}

impl fmt::Debug for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Token").field("lifetime", &self.lifetime).finish_non_exhaustive()
    }
}

type Function = Box<dyn Fn() -> BoxFuture<Result<Token, BoxError>> + Send + Sync>;

/// What a call knows that a flow needs.
#[derive(Clone, Copy)]
pub(crate) struct Asking<'a> {
    pub(crate) transport: &'a Transport,
    pub(crate) base: &'a Base,
    /// As the document has it.
    pub(crate) token_url: Option<&'a str>,
    /// Those that the operation asks for.
    pub(crate) scopes: &'a [&'a str],
}

pub(crate) struct Source {
    origin: Origin,
    /// It stays locked while a token is asked for, so that happens once at a time.
    held: Mutex<Vec<Held>>,
}

enum Origin {
    Function(Function),
    OAuth(ClientCredentials),
}

struct Held {
    scope: String,
    token: Token,
    asked: Instant,
}

impl Held {
    /// The margin keeps a token from expiring on its way.
    fn is_good(&self) -> bool {
        const MARGIN: Duration = Duration::from_secs(30);
        self.token.lifetime.is_none_or(|lifetime| self.asked.elapsed() < lifetime - MARGIN.min(lifetime / 10))
    }
}

impl Source {
    pub(super) fn function(function: Function) -> Self {
        Self { origin: Origin::Function(function), held: Mutex::default() }
    }

    pub(super) fn oauth(flow: ClientCredentials) -> Self {
        Self { origin: Origin::OAuth(flow), held: Mutex::default() }
    }

    pub(super) async fn token(&self, asking: Asking<'_>) -> Result<Arc<str>> {
        let scope =
            if let Origin::OAuth(flow) = &self.origin { flow.scope(asking.scopes) } else { String::new() };
        let mut held = self.held.lock().await;
        held.retain(Held::is_good);
        if let Some(known) = held.iter().find(|known| known.scope == scope) {
            return Ok(known.token.secret.clone());
        }
        let asked = Instant::now();
        let token = match &self.origin {
            Origin::Function(ask) => ask().await.map_err(|cause| {
                Error::new(ErrorKind::Credentials, "the source of tokens failed").caused_by(cause)
            })?,
            Origin::OAuth(flow) => flow.ask(asking, &scope).await?,
        };
        let secret = token.secret.clone();
        held.push(Held { scope, token, asked });
        Ok(secret)
    }

    /// Drops a token that was refused. One that has taken its place meanwhile stays.
    pub(super) async fn forget(&self, refused: &Arc<str>) {
        self.held.lock().await.retain(|held| !Arc::ptr_eq(&held.token.secret, refused));
    }
}
