//! A generated API as a whole.

/// The declarations of one generated API.
pub struct Api {}
