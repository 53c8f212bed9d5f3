//! The OpenAPI that a [declaration](crate::declaration) stands for.
//!
//! The runtime exports by these functions. The generator predicts the export by the same ones, so that the
//! [notes](crate::notes) that it writes hold exactly the difference to the source. Released notes are
//! patches on what these functions give, so their results must never change.
//!
//! A declaration does not know its Rust types. Each function is therefore given the schemas of those.

mod operation;
mod schema;

pub use operation::{OperationParts, content, object, operation, parameter, request_body, response};
pub use schema::{Dialect, Scalar, decorate, list, loose, map, model, nullable, reference};
