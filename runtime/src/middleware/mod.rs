//! Ready-made controllers and policies.

mod authorizer;
mod cors;
pub(crate) mod credentials;
#[cfg(feature = "files")]
mod files;

pub use authorizer::{Authorization, Authorizer, Validator};
pub use cors::Cors;
pub(crate) use cors::preflight;
#[cfg(feature = "compression")]
pub(crate) use cors::vary;
pub use credentials::{ApiKey, Basic};
#[cfg(feature = "files")]
pub use files::FileController;
