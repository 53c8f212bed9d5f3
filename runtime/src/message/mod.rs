//! Requests, responses and errors.

mod error;
mod loan;
mod path;
mod rejection;
mod request;
mod response;
mod shutdown;
mod upgrade;

pub use error::{BoxError, Error, HandlerError, Result};
pub(crate) use loan::Loan;
pub(crate) use rejection::MOST_FAULTS;
pub use rejection::{Fault, Location, Rejection};
pub use request::{PeerCertificates, Request};
pub use response::Response;
pub(crate) use shutdown::Shutdown;
pub use upgrade::Upgraded;
