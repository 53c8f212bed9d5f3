//! The Specus generator.
