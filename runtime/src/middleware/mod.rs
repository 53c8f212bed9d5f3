//! Ready-made controllers. They use no more than a controller of the user's could.

mod authorizer;
#[cfg(feature = "files")]
mod files;

pub use authorizer::{Authorization, Authorizer, Validator};
#[cfg(feature = "files")]
pub use files::FileController;
