//! The derives and attributes of Specus. Use them through the `specus` crate.
