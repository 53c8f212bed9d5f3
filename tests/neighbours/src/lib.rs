//! Generated code, beside the crates of the manifest.

#[path = "../../golden/tour.rs"]
pub mod tour;
