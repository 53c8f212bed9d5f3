//! Requests, responses and errors, and the settings that hold for them all.
//!
//! It is the lowest layer of the server, and uses only the core. A request has to know its route and its
//! application, which lie higher, so it holds them in the plain forms that `context` defines.

#[cfg(feature = "compression")]
mod compression;
mod context;
mod derived;
mod error;
mod headers;
mod limits;
mod operation;
mod path;
mod peer;
mod pool;
mod rejection;
mod request;
mod response;
mod return_slot;
mod settings;
mod shutdown;
mod upgrade;

#[cfg(feature = "compression")]
pub(crate) use compression::compress;
pub(crate) use context::{
    AppInfo, Application, BoxFuture, Captures, Connection, Identities, Position, RouteInfo,
};
pub use derived::{AsSource, DerivedError, ErrorStatus};
pub(crate) use error::caught;
pub use error::{Error, HandlerError, Refusal, Result, response_of};
pub(crate) use headers::{add_methods, quoted, vary};
pub use limits::Limits;
pub use operation::OperationInfo;
pub(crate) use path::CapturedPath;
pub(crate) use peer::Network;
pub use rejection::Rejection;
pub(crate) use request::is_traced;
pub use request::{PeerCertificates, Request};
pub use response::Response;
pub(crate) use response::last_resort;
pub(crate) use return_slot::ReturnSlot;
pub(crate) use settings::{ReadinessCheck, Settings};
pub(crate) use shutdown::Shutdown;
pub use upgrade::Upgraded;
