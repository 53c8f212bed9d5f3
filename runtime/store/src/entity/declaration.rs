//! What `#[derive(Managed)]` says of an entity.

use std::any::Any;
use std::borrow::Cow;

use specus::__private::store::{Describe, Slot};
use specus::Model;

use super::{Stored, Table};

/// The end of a sentence about a value that is refused: "must be at most 100".
pub type Reason = Cow<'static, str>;

/// An entity.
pub struct TableDeclaration {
    /// The name of the table.
    pub name: &'static str,
    /// The name of the type.
    pub entity: &'static str,
    /// The model.
    pub describe: Describe,
    /// One for each field, in their order.
    pub columns: Vec<ColumnDeclaration>,
    /// The position of the primary key.
    pub key: usize,
    /// Those of one column too.
    pub indexes: &'static [Index],
    /// The validations of the object as a whole. Each is given the query.
    pub checks: Vec<(Occasion, ObjectCheck)>,
}

/// A user's validation of a whole object.
pub type ObjectCheck = fn(&dyn Any) -> Result<(), Reason>;

/// An index.
pub struct Index {
    /// The positions of its columns.
    pub columns: &'static [usize],
    /// Whether no two rows may agree in all of them.
    pub unique: bool,
}

/// A field.
pub struct ColumnDeclaration {
    /// The name of the column.
    pub name: &'static str,
    /// The name of the field.
    pub field: &'static str,
    /// The field's type.
    pub declared: FieldType,
    /// The same, less any `Option` or `Maybe`.
    pub held: FieldType,
    /// Whether it stays off the wire.
    pub private: bool,
    /// Whether it is sent to clients, but not taken from them.
    pub read_only: bool,
    /// What an insert stores where it is given nothing.
    pub default: Option<DefaultValue>,
    /// The row that it names.
    pub references: Option<Reference>,
    /// What a value must pass to be written.
    pub rules: Vec<(Occasion, Rule)>,
}

/// What can be done with a field's type without knowing it.
#[derive(Clone, Copy)]
pub struct FieldType {
    pub(crate) describe: Describe,
    pub(crate) slot: fn() -> Box<dyn Slot>,
}

impl FieldType {
    /// That of a model.
    pub fn of<T: Model>() -> Self {
        Self { describe: Describe::of::<T>(), slot: || Box::new(None::<T>) }
    }
}

/// A column's default.
pub enum DefaultValue {
    /// JSON text.
    Json(&'static str),
    /// The time of the insert.
    Now,
    /// Whatever the table itself says.
    Database,
}

/// A foreign key.
#[derive(Clone, Copy)]
pub struct Reference {
    /// The table whose primary key it holds. A function, since tables can refer to each other.
    pub table: fn() -> &'static Table,
    /// What happens to this row when that one is deleted.
    pub on_delete: OnDelete,
}

/// What a deletion does to the rows that refer to the deleted one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OnDelete {
    /// They prevent it.
    Restrict,
    /// They are deleted too.
    Cascade,
    /// Their column is cleared.
    SetNull,
}

/// The writes that a validation applies to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Occasion {
    /// Inserts.
    Insert,
    /// Updates.
    Update,
    /// Both.
    Always,
}

/// A validation of one field.
pub enum Rule {
    /// A keyword of JSON Schema, and its value as JSON text.
    Keyword(&'static str, &'static str),
    /// The write must give the field a value or null.
    Present,
    /// It must not.
    Absent,
    /// A user's function.
    Custom(fn(Stored<'_>) -> Result<(), Reason>),
}
