//! Telling a router how to find the addresses of its clients.

use std::net::SocketAddr;
use std::ops::Deref;

use super::Router;
use crate::message::Network;

impl Router {
    /// Believes these proxies about who their client is, so that [`peer_addr`](crate::Request::peer_addr) gives
    /// that. Each is an address or a range, such as `10.0.0.0/8`; anything else is a startup error.
    ///
    /// `X-Forwarded-For` is read from its end, and the first address that is no trusted proxy's is the client's.
    /// So a client cannot choose its address by sending the header itself.
    ///
    /// ```
    /// # let mut router = specus::Router::new();
    /// router.trust_proxies(["10.0.0.0/8", "::1"]);
    /// ```
    pub fn trust_proxies(&mut self, networks: impl IntoIterator<Item = impl AsRef<str>>) -> &mut Self {
        let setup = self.setup_mut();
        for network in networks {
            let text = network.as_ref();
            match Network::parse(text.trim()) {
                Some(network) => setup.settings.peers.proxies.push(network),
                None => setup.errors.push(format!(
                    "the trusted proxy `{text}` is neither an IP address nor a range such as `10.0.0.0/8`"
                )),
            }
        }
        self
    }

    /// Names the header that the [trusted proxies](Self::trust_proxies) write, in place of `X-Forwarded-For`:
    /// `Forwarded`, or one with addresses alone, such as `X-Real-IP`. Only one is read, since a proxy passes
    /// the others on as the client sent them.
    pub fn proxy_header(&mut self, name: &str) -> &mut Self {
        let setup = self.setup_mut();
        match name.parse() {
            Ok(name) => setup.settings.peers.header = Some(name),
            Err(_) => setup.errors.push(format!("the proxies' header `{name}` is not a header's name")),
        }
        self
    }

    /// Under another server than ours, has [`peer_addr`](crate::Request::peer_addr) look for this type in the
    /// request's extensions. axum's is `ConnectInfo<SocketAddr>`.
    pub fn peer_addr_from<T: Deref<Target = SocketAddr> + Send + Sync + 'static>(&mut self) -> &mut Self {
        self.setup_mut().settings.peers.in_extensions =
            Some(|extensions| extensions.get::<T>().map(|it| **it));
        self
    }
}
