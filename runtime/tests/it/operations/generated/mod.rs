//! Controllers that are declared as the generator declares them.

mod api;
mod security;
mod serving;
mod shop;
