//! Controllers made with `#[resource]`.

mod answers;
mod bodies;
mod choice;
mod documentation;
mod fields;
mod hooks;
mod parameters;
mod scopes;
