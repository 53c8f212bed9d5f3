//! Entities: models whose fields are the columns of a table.
//!
//! It describes tables, columns and their values, and knows nothing of databases or queries.

pub(crate) mod cell;
mod column;
pub(crate) mod declaration;
mod shapes;
mod table;
mod validation;

pub(crate) use cell::{Cell, Kind, timestamp_cell};
pub use column::Stored;
pub(crate) use column::{Column, Fallback};
pub(crate) use shapes::Shape;
pub use table::{Row, Table};
pub(crate) use validation::Write;
