//! Types that are strings on the wire, by way of their `FromStr` and `Display`.

use std::fmt;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::ops::{Deref, DerefMut};
use std::str::FromStr;

use specus_common::describe::Scalar;
use specus_common::format::Format;

use super::scalars::scalar;
use crate::model::{Decoded, Decoder, Encoder, Model, Rules, Type};

/// Lets any type that has `FromStr` and `Display` stand for a string.
///
/// The string's own constraints are checked before it is parsed. For a type of your own,
/// `#[model(text)]` does the same without a wrapper.
///
/// ```
/// # extern crate specus_core as specus;
/// use std::net::SocketAddr;
///
/// use specus::{Model, Text, serde_json};
///
/// #[derive(Model)]
/// struct Peer {
///     address: Text<SocketAddr>,
/// }
///
/// # fn main() -> serde_json::Result<()> {
/// let peer: Peer = serde_json::from_str(r#"{"address": "127.0.0.1:80"}"#)?;
/// assert_eq!(peer.address.port(), 80);
/// # Ok(()) }
/// ```
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Text<T>(pub T);

impl<T> Deref for Text<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for Text<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

impl<T> From<T> for Text<T> {
    fn from(value: T) -> Self {
        Self(value)
    }
}

impl<T: fmt::Display> fmt::Display for Text<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl<T: FromStr + fmt::Display + Send + Sync + 'static> Model for Text<T> {
    fn decode(decoder: &mut Decoder<'_>, rules: &Rules) -> Decoded<Self> {
        // The parser's own message might repeat the value.
        decoder.owned_string(rules)?.parse().map(Self).map_err(|_| decoder.refuse("is not valid"))
    }

    fn encode(&self, encoder: &mut Encoder) {
        encoder.displayed(&self.0);
    }

    fn describe() -> Type {
        Type::Scalar(Scalar::TEXT)
    }
}

macro_rules! addresses {
    ($($type:ty: $scalar:expr, $demand:expr;)*) => {$(
        scalar!(
            $type,
            $scalar,
            |decoder, rules| decoder.string(rules)?.parse().map_err(|_| decoder.refuse($demand)),
            |value, encoder| encoder.displayed(value)
        );
    )*};
}

addresses! {
    Ipv4Addr: Scalar::IPV4, Format::IPV4.demand;
    Ipv6Addr: Scalar::IPV6, Format::IPV6.demand;
    IpAddr: Scalar::TEXT, "must be an IP address";
}
