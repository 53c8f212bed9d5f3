//! Where a request comes from: the other end of its connection, or the client behind trusted proxies.

use std::net::{IpAddr, SocketAddr};

use http::header::FORWARDED;
use http::{Extensions, HeaderMap, HeaderName};

use super::Request;

/// What a router has been told about finding the address of a client.
#[derive(Clone, Default)]
pub(crate) struct Peers {
    /// Finds the address that another server has left in a request's extensions.
    pub(crate) in_extensions: Option<fn(&Extensions) -> Option<SocketAddr>>,
    pub(crate) proxies: Vec<Network>,
    /// The header in which those proxies name their clients, unless it is `X-Forwarded-For`.
    pub(crate) header: Option<HeaderName>,
}

/// A range of addresses. IPv4 is held as IPv6 maps it, so that both spellings of an address are in it.
#[derive(Clone, Copy)]
pub(crate) struct Network {
    address: u128,
    host_bits: u32,
}

impl Network {
    /// Reads `10.0.0.0/8`, `fd00::/8`, or one address.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let (address, length) = text.split_once('/').map_or((text, None), |(ip, length)| (ip, Some(length)));
        let address: IpAddr = address.parse().ok()?;
        let width: u32 = if address.is_ipv4() { 32 } else { 128 };
        let length = length.map_or(Some(width), |length| length.parse().ok())?;
        Some(Self { address: bits(address), host_bits: width.checked_sub(length)? })
    }

    fn contains(self, address: IpAddr) -> bool {
        (self.address ^ bits(address)).unbounded_shr(self.host_bits) == 0
    }
}

fn bits(address: IpAddr) -> u128 {
    match address {
        IpAddr::V4(address) => address.to_ipv6_mapped().to_bits(),
        IpAddr::V6(address) => address.to_bits(),
    }
}

impl Peers {
    /// Each proxy appends its own client, so the list is read from the end, and only for as long as a
    /// trusted proxy has written it. What stands before that is whatever the client chose to send.
    fn client(&self, mut peer: SocketAddr, headers: &HeaderMap) -> SocketAddr {
        let name = self.header.as_ref().map_or("x-forwarded-for", HeaderName::as_str);
        let lists = headers.get_all(name).iter().rev();
        let mut hops = lists.flat_map(|list| list.as_bytes().rsplit(|byte| *byte == b','));
        while self.proxies.iter().any(|network| network.contains(peer.ip())) {
            let hop = hops.next().and_then(|hop| str::from_utf8(hop).ok());
            let hop = if name == FORWARDED { hop.and_then(forwarded_for) } else { hop };
            let Some(earlier) = hop.and_then(address) else { break };
            peer = earlier;
        }
        peer
    }
}

/// The `for` of one element of RFC 7239's header.
fn forwarded_for(element: &str) -> Option<&str> {
    let mut pairs = element.split(';').filter_map(|pair| pair.trim().split_once('='));
    pairs.find(|(name, _)| name.eq_ignore_ascii_case("for")).map(|(_, node)| node.trim_matches('"'))
}

fn address(text: &str) -> Option<SocketAddr> {
    let text = text.trim();
    let without_port = || Some(SocketAddr::new(text.trim_matches(['[', ']']).parse().ok()?, 0));
    text.parse().ok().or_else(without_port)
}

impl Request {
    /// The address of the other end of the connection, or of the client behind the router's
    /// [trusted proxies](crate::Router::trust_proxies), where its port is usually 0.
    ///
    /// Under another server than ours, the other end is the `SocketAddr` in the request's extensions, or what
    /// [`Router::peer_addr_from`](crate::Router::peer_addr_from) finds there.
    pub fn peer_addr(&self) -> Option<SocketAddr> {
        let peers = &self.settings().peers;
        let peer = self.connection.peer.or_else(|| peers.in_extensions?(&self.parts.extensions));
        let peer = peer.or_else(|| self.attachment().copied())?;
        Some(if peers.proxies.is_empty() { peer } else { peers.client(peer, self.headers()) })
    }
}
