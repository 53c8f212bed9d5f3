//! The ready-made controllers and policies.

mod authorizer;
mod cors;
#[cfg(feature = "files")]
mod files;
