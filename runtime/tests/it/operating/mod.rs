//! What an application needs around its operations.

mod around;
mod base_paths;
mod callers;
mod errors;
mod limits;
mod peers;
#[cfg(feature = "telemetry")]
mod telemetry;
mod till;
