//! Controllers made with `#[resource]`.

mod answers;
mod bodies;
mod choice;
mod fields;
mod hooks;
mod parameters;
mod scopes;
