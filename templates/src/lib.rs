//! The templates from which Specus writes Rust.
