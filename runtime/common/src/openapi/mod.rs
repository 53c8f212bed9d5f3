//! Work on an OpenAPI 3 document as a tree: walking it, following its references, and pruning, renaming and
//! upgrading its parts.
//!
//! The generator works on the document that it reads, and the export and the mock on the one that the code
//! gives. Nothing here reads a file or knows a declaration.

mod component;
mod place;
mod prune;
mod reference;
mod rename;
mod server;
mod tree;
mod version;
mod walk;

pub use component::{Component, component_of, components_named, mapped_component, place_of_section};
pub use place::{Place, walk, walk_mut};
pub use prune::{Graph, inline_lost, prune};
pub use reference::{Resolver, local_pointer, local_reference, resolve, target};
pub use rename::{Names, rename_entries, rename_uses};
pub use server::server_path;
pub use tree::{
    ADDITIONAL, ADDITIONAL_EXTENSION, ADDITIONAL_FIELDS, METHODS, free_name, is_method, members_mut,
    operations, operations_mut, section,
};
pub use version::{OpenApiVersion, operation_place, upgrade};
pub use walk::{Position, descend_mut, is_collection, walk_at};
