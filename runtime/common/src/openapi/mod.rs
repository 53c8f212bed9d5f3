//! Work on an OpenAPI 3 document as a tree: walking it, and pruning, renaming and upgrading its parts.
//!
//! The generator does this to the document that it reads, and the export to the one that it writes.

mod prune;
mod rename;
mod tree;
mod version;
mod walk;

pub use prune::{Graph, inline_lost, prune};
pub use rename::{Names, rename_entries, rename_uses};
pub use tree::{ADDITIONAL, ADDITIONAL_EXTENSION, METHODS, free_name, operation_place, section};
pub use version::{OpenApiVersion, upgrade};
pub use walk::{
    Component, Place, component_of, components_named, is_method, local_pointer, local_reference,
    mapped_component, members_mut, operations, operations_mut, place_of_section, walk, walk_mut,
};
