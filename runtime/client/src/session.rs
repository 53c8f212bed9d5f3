//! What a generated `Client` holds. Its methods are described where users meet them, in `macros`.

use std::any::TypeId;
use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use specus_core::Codec;
use specus_core::http::{self, HeaderName, HeaderValue};
use specus_core::operation::{ReadResponse, WriteRequest};
use tower_layer::Layer;

use crate::address::{self, Base, Variables};
use crate::call::Call;
use crate::credential::Credential;
use crate::declared::{Service, Signature};
use crate::error::{Error, Result};
use crate::retry::Retries;
use crate::settings::{self, Limits, OwnServers, Settings};
use crate::transport::{HttpService, Transport};

/// The settings and the transport of a generated `Client`. Only generated code uses it.
#[derive(Clone)]
#[must_use]
pub struct Session {
    settings: Arc<Settings>,
}

impl Session {
    /// A session with the server of that index among the document's.
    pub fn for_server(service: &'static Service, index: usize, variables: &[(&str, &str)]) -> Result<Self> {
        let server =
            service.declared()?.servers.get(index).ok_or_else(|| Error::setup("there is no such server"))?;
        let is_unknown = |name: &&str| server.variables.iter().all(|known| known.name != *name);
        if let Some(name) = variables.iter().map(|(name, _)| *name).find(is_unknown) {
            return Err(Error::setup(format!("the server `{}` has no variable `{name}`", server.url)));
        }
        let variables = owned(variables);
        let base = Base::new(&address::server_url(server, &variables)?)?;
        Ok(Self::of(Settings::new(service, base, OwnServers::All(variables))))
    }

    /// Sets the key, the token or the source of tokens for a scheme.
    pub fn with_credential(self, scheme: &str, credential: Credential) -> Self {
        self.set(|settings| settings.set_credential(scheme, Some(credential)))
    }

    /// Sets the user name and the password for a scheme.
    pub fn with_password(self, scheme: &str, username: &str, password: &str) -> Self {
        self.set(|settings| settings.set_credential(scheme, Credential::basic(username, password)))
    }

    /// Sets the certificate chain and its private key for a scheme.
    pub fn with_certificate(self, scheme: &str, pem: &[u8]) -> Result<Self> {
        Ok(self.with_credential(scheme, Credential::certificate(pem)?))
    }

    /// A call of the one operation that has this type of input. `route` is its method and its path, and
    /// `declaration` is JSON text.
    pub fn call<I: WriteRequest, R: ReadResponse>(
        &self,
        input: I,
        route: &'static str,
        declaration: &'static str,
    ) -> Call<R> {
        let key = TypeId::of::<I>();
        let signature = Signature { key, route, text: declaration, inputs: I::inputs, outputs: R::outputs };
        Call::new(self.settings.clone(), signature, Box::new(|writer| input.write(writer)))
    }

    fn of(settings: Settings) -> Self {
        Self { settings: Arc::new(settings) }
    }

    fn set(mut self, change: impl FnOnce(&mut Settings)) -> Self {
        change(Arc::make_mut(&mut self.settings));
        self
    }
}

#[doc(hidden)]
impl Session {
    pub fn new(service: &'static Service, base_url: &str) -> Result<Self> {
        let base = Base::new(base_url)?;
        let own_servers = own_servers(service, &base)?;
        Ok(Self::of(Settings::new(service, base, own_servers)))
    }

    pub fn over(service: &'static Service, transport: Transport) -> Self {
        Self::of(Settings { transport, ..Settings::new(service, Base::local(), OwnServers::None) })
    }

    pub fn with_base_url(self, base_url: &str) -> Result<Self> {
        let base = Base::new(base_url)?;
        let own_servers = own_servers(self.settings.service, &base)?;
        Ok(self.set(|settings| (settings.base, settings.own_servers) = (base, own_servers)))
    }

    pub fn with_operation_servers(self, variables: &[(&str, &str)]) -> Self {
        self.set(|settings| match &mut settings.own_servers {
            OwnServers::All(known) => known.extend(owned(variables)),
            other => *other = OwnServers::All(owned(variables)),
        })
    }

    pub fn with_transport(self, transport: Transport) -> Self {
        let layered = self.settings.layers.iter().fold(transport, |inner, layer| layer(inner));
        self.set(|settings| settings.transport = layered)
    }

    pub fn with_layer(
        self,
        layer: impl Layer<Transport, Service: HttpService> + Send + Sync + 'static,
    ) -> Self {
        let layer = Arc::new(move |inner| Transport::new(layer.layer(inner)));
        self.set(|settings| {
            settings.transport = layer(settings.transport.clone());
            settings.layers.push(layer);
        })
    }

    pub fn with_header(
        self,
        name: impl TryInto<HeaderName, Error: Into<http::Error>>,
        value: impl TryInto<HeaderValue, Error: Into<http::Error>>,
    ) -> Self {
        self.set(|settings| match settings::header(name, value) {
            Ok((name, value)) => drop(settings.headers.insert(name, value)),
            Err(fault) => settings.fault = Some(fault),
        })
    }

    pub fn with_timeout(self, timeout: Option<Duration>) -> Self {
        self.set(|settings| settings.timeout = timeout)
    }

    pub fn with_retries(self, retries: Retries) -> Self {
        self.set(|settings| settings.retries = retries)
    }

    pub fn with_limits(self, change: impl FnOnce(&mut Limits)) -> Self {
        self.set(|settings| settings.change_limits(change))
    }

    pub fn with_codec(self, media_type: &str, codec: impl Codec) -> Self {
        self.set(|settings| {
            if let Err(fault) = settings.reading.codecs.add(media_type, codec) {
                settings.fault = Some(fault);
            }
        })
    }

    pub fn with_input_checks(self, on: bool) -> Self {
        self.set(|settings| settings.writing = settings::strictness(on))
    }

    pub fn with_strict_responses(self, on: bool) -> Self {
        self.set(|settings| settings.reading.strictness = settings::strictness(on))
    }
}

fn owned(variables: &[(&str, &str)]) -> Variables {
    variables.iter().map(|(name, value)| ((*name).to_owned(), (*value).to_owned())).collect()
}

/// The servers of single operations belong with those of the document, and not with a copy elsewhere.
fn own_servers(service: &Service, base: &Base) -> Result<OwnServers> {
    let mut known =
        service.declared()?.servers.iter().flat_map(|it| Base::new(&address::server_url(it, &[])?));
    let is_known = known.any(|known| known.as_str() == base.as_str());
    Ok(if is_known { OwnServers::All(Vec::new()) } else { OwnServers::Relative })
}

/// Leaves out the credentials and the headers.
impl fmt::Debug for Session {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Session").field("base_url", &self.settings.base.as_str()).finish_non_exhaustive()
    }
}
