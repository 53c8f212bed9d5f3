#![doc = include_str!("../guide.md")]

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
/// Makes a model an entity. The [guide](crate#entities) lists the options.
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
