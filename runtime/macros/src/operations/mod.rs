//! The macros that declare operations: what they bind, what they answer and who may call them.
//!
//! Each puts its declaration in one string literal, which the runtime reads on first
//! use, and expands to little else: a large API then costs the compiler little.

mod binding;
pub(crate) mod bindings;
pub(crate) mod content;
pub(crate) mod controller;
mod errors;
pub(crate) mod recyclable;
pub(crate) mod resource;
pub(crate) mod responses;
pub(crate) mod security;
mod success;
mod syntax;
