//! All that a client has been told. A call that is told more gets a copy.

use std::sync::Arc;
use std::time::Duration;

use specus_core::HeaderMap;
use specus_core::codec::BodyLimits;
use specus_core::http::{self, HeaderName, HeaderValue};
use specus_core::model::Strictness;
use specus_core::operation::MessageOptions;

use crate::address::{self, Base, Variables};
use crate::credential::Credential;
use crate::declared::{Operation, Service};
use crate::error::Result;
use crate::retry::Retries;
use crate::transport::Transport;

/// How much a server may ask of a client. A response that is beyond them is an error.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes of a body that is read whole, or of one item of a stream: 10 MiB.
    pub buffered_body: usize,
    /// Bytes of a streamed body, which takes no memory: no limit.
    pub streamed_body: u64,
    /// Bytes of memory that one body may decode into. Unless you set it, it is 256 MiB, or 25 times
    /// [`buffered_body`](Self::buffered_body) if that is more.
    pub decoded_body: Option<usize>,
    /// Nesting of JSON or XML: 128.
    pub depth: usize,
    /// Silence within a body, such as a stream of events: 5 minutes. It does not hold in WebAssembly.
    pub body_timeout: Duration,
    /// Redirects of one call: 10. With 0 none is followed.
    pub redirects: u32,
}

impl Default for Limits {
    fn default() -> Self {
        let bodies = BodyLimits::default();
        Self {
            buffered_body: bodies.buffered,
            streamed_body: u64::MAX,
            decoded_body: bodies.decoded,
            depth: bodies.depth,
            body_timeout: Duration::from_secs(300),
            redirects: 10,
        }
    }
}

/// Which of the servers that operations have of their own are used.
#[derive(Clone)]
pub(crate) enum OwnServers {
    /// None, since a router serves every path as it is written.
    None,
    /// Those that are relative. Another host must not get the credentials that were meant for this one.
    Relative,
    All(Variables),
}

#[derive(Clone)]
pub(crate) struct Settings {
    pub(crate) service: &'static Service,
    pub(crate) base: Base,
    pub(crate) own_servers: OwnServers,
    /// With its layers around it.
    pub(crate) transport: Transport,
    pub(crate) layers: Vec<Arc<dyn Fn(Transport) -> Transport + Send + Sync>>,
    /// By the index of their scheme.
    pub(crate) credentials: Vec<Option<Credential>>,
    pub(crate) headers: HeaderMap,
    pub(crate) timeout: Option<Duration>,
    /// Whether the timeout also cuts off an upload that is making progress.
    pub(crate) is_deadline: bool,
    pub(crate) retries: Retries,
    /// What the caller says in the place of the method.
    pub(crate) is_idempotent: Option<bool>,
    pub(crate) limits: Limits,
    pub(crate) writing: Strictness,
    pub(crate) reading: MessageOptions,
    /// Why no call can be made. It is kept so that a setter never fails.
    pub(crate) fault: Option<String>,
}

impl Settings {
    pub(crate) fn new(service: &'static Service, base: Base, own_servers: OwnServers) -> Self {
        let mut this = Self {
            service,
            base,
            own_servers,
            transport: Transport::default(),
            layers: Vec::new(),
            credentials: Vec::new(),
            headers: HeaderMap::new(),
            timeout: Some(Duration::from_secs(60)),
            is_deadline: false,
            retries: Retries::default(),
            is_idempotent: None,
            limits: Limits::default(),
            writing: Strictness::Strict,
            reading: MessageOptions { strictness: Strictness::Tolerant, ..MessageOptions::default() },
            fault: None,
        };
        this.change_limits(|_| {});
        this
    }

    pub(crate) fn change_limits(&mut self, change: impl FnOnce(&mut Limits)) {
        change(&mut self.limits);
        let limits = &self.limits;
        self.reading.limits = BodyLimits {
            buffered: limits.buffered_body,
            streamed: limits.streamed_body,
            decoded: limits.decoded_body,
            depth: limits.depth,
            silence: limits.body_timeout,
            // The call's timeout ends a body that trickles.
            rate: 0,
            ..BodyLimits::default()
        };
    }

    /// `None` stands for a credential that cannot be sent.
    pub(crate) fn set_credential(&mut self, scheme: &str, credential: Option<Credential>) {
        let schemes = self.service.declared().map(|it| it.schemes.as_slice()).unwrap_or_default();
        self.credentials.resize(schemes.len(), None);
        let index = schemes.iter().position(|known| known.name == scheme);
        match (index.and_then(|index| self.credentials.get_mut(index)), credential) {
            (Some(place), Some(credential)) => *place = Some(credential),
            (None, _) => self.fault = Some(format!("the API has no security scheme `{scheme}`")),
            (_, None) => self.fault = Some(format!("the user name for `{scheme}` must not hold a colon")),
        }
    }

    /// The base URL of an operation's own server, if it has one that is used.
    pub(crate) fn own_base(&self, operation: &Operation) -> Result<Option<Base>> {
        let Some(server) = &operation.declared.server else { return Ok(None) };
        let variables = match &self.own_servers {
            OwnServers::All(variables) => variables.as_slice(),
            OwnServers::Relative if address::is_relative(server) => &[],
            OwnServers::Relative | OwnServers::None => return Ok(None),
        };
        let url = address::server_url(server, variables)?;
        if address::is_relative(server) { self.base.join(&url) } else { Base::new(&url) }.map(Some)
    }
}

pub(crate) fn strictness(is_strict: bool) -> Strictness {
    if is_strict { Strictness::Strict } else { Strictness::Tolerant }
}

/// A header of the user's. Any may be a credential, so none is shown in a log.
pub(crate) fn header(
    name: impl TryInto<HeaderName, Error: Into<http::Error>>,
    value: impl TryInto<HeaderValue, Error: Into<http::Error>>,
) -> Result<(HeaderName, HeaderValue), String> {
    let name = name.try_into().map_err(|_| "the name of a header is not valid")?;
    let mut value = value.try_into().map_err(|_| format!("the value of the header `{name}` is not valid"))?;
    value.set_sensitive(true);
    Ok((name, value))
}
