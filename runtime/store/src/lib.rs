//! Typed queries and ready-made resource controllers for Specus, on SQLite and PostgreSQL.
//!
//! Derive [`Managed`](trait@Managed) for each table, open a [`Context`], and run a [`Query`] on it:
//!
//! ```
//! use specus_store::{Context, Managed};
//!
//! #[derive(specus::Model, Managed)]
//! struct City {
//!     #[managed(primary_key)]
//!     id: i64,
//!     #[managed(unique)]
//!     name: String,
//! }
//!
//! # #[tokio::main] async fn main() -> specus_store::Result<()> {
//! let db = Context::connect(":memory:").await?;
//! db.create_tables([City::table()]).await?;
//! assert_eq!(City::query(&db).set(City::NAME, "Ostia").insert().await?.id, 1);
//! # Ok(()) }
//! ```
//!
//! In Specus's repository, `docs/recipes/database.md` builds a server on it, and `docs/reference/store.md` has
//! the rest.

mod controller;
mod database;
mod entity;
mod error;
mod query;
mod schema;

pub use controller::{ManagedHooks, ManagedObjectController, QueryController};
pub use database::{Context, Transaction};
pub use entity::Table;
pub use error::{Error, ErrorKind, Result};
pub use query::{Field, Filter, Managed, Operand, Page, Partial, Query, Sort};
/// Makes a model an entity. `docs/reference/store.md` lists the options.
pub use specus_store_macros::Managed;
/// The version of sqlx whose pools a [`Context`] takes.
pub use sqlx;

/// What the derive expands to. Nothing here is stable.
#[doc(hidden)]
pub mod __private {
    pub use std::option::Option::{None, Some};
    pub use std::result::Result::Ok;
    pub use std::sync::OnceLock;
    pub use std::vec;
    pub use std::vec::Vec;

    pub use specus::__private::store::{Describe, Encode, Model};

    pub use crate::entity::Row;
    pub use crate::entity::declaration::*;
    pub use crate::{Field, Managed, Query, Result, Table};
}
