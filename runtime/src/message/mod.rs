//! Requests, responses and errors.

mod error;
mod loan;
mod path;
mod rejection;
mod request;
mod response;
mod upgrade;

pub use error::{BoxError, Error, HandlerError, Result};
pub(crate) use loan::Loan;
pub use rejection::{Fault, Location, Rejection, RejectionKind};
pub use request::{PeerCertificates, Request};
pub use response::Response;
pub use upgrade::Upgraded;
