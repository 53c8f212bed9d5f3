//! An entity's table.

use std::fmt;
use std::sync::OnceLock;

use specus::Model;

use super::declaration::{Index, ObjectCheck, Occasion, TableDeclaration};
use super::shapes::Shapes;
use super::{Cell, Column};
use crate::{Error, ErrorKind, Result};

/// PostgreSQL cuts longer names, and two might then be one.
const LONGEST_NAME: usize = 63;

/// The table of an entity, as [`Managed::table`](crate::Managed::table) gives it.
pub struct Table {
    pub(crate) name: &'static str,
    /// The model's name in the document.
    pub(crate) entity: String,
    pub(crate) columns: Vec<Column>,
    pub(crate) key: usize,
    pub(crate) indexes: &'static [Index],
    /// What is wrong with the declaration, and only shows once the fields' types are known.
    pub(crate) problems: Vec<String>,
    pub(super) checks: Vec<(Occasion, ObjectCheck)>,
    pub(super) describe: specus::__private::store::Describe,
    pub(super) shapes: OnceLock<Shapes>,
}

impl Table {
    /// The table's name in the database.
    pub fn name(&self) -> &str {
        self.name
    }

    #[doc(hidden)]
    pub fn __new(declaration: TableDeclaration) -> Self {
        let TableDeclaration { name, entity, describe, key, indexes, checks, columns } = declaration;
        let mut problems = Vec::new();
        let properties = describe().properties();
        if properties.len() != columns.iter().filter(|column| !column.private).count() {
            problems.push("each field must be one property of the model, or else private".to_owned());
        }
        let mut properties = properties.into_iter();
        let mut resolve = |(index, column): (usize, super::declaration::ColumnDeclaration)| {
            let property = if column.private { None } else { properties.next() };
            Column::new(column, property, index == key, &mut problems)
        };
        let columns: Vec<_> = columns.into_iter().enumerate().map(&mut resolve).collect();
        for name in columns.iter().map(|column| column.name).chain([name]) {
            if name.is_empty() || name.len() > LONGEST_NAME || name.contains('\0') {
                problems
                    .push(format!("`{name}` cannot be a name in the database, which takes 1 to 63 bytes"));
            }
        }
        let entity = describe().component_name().unwrap_or_else(|| entity.to_owned());
        Self { name, entity, columns, key, indexes, problems, checks, describe, shapes: OnceLock::new() }
    }

    pub(crate) fn key_column(&self) -> &Column {
        &self.columns[self.key]
    }

    /// Looks up a name that a client sent.
    pub(crate) fn sortable(&self, name: &str) -> Option<usize> {
        self.columns.iter().position(|column| column.is_sortable() && column.wire_name() == Some(name))
    }

    pub(crate) fn sortable_names(&self) -> Vec<&'static str> {
        self.columns.iter().filter(|column| column.is_sortable()).filter_map(Column::wire_name).collect()
    }

    /// Fails if the declaration is wrong.
    pub(crate) fn usable(&self) -> Result<()> {
        match self.problems.as_slice() {
            [] => Ok(()),
            problems => Err(Error::misuse(format!("the entity `{}`: {}", self.entity, problems.join("; ")))),
        }
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Table").field(&self.name).finish()
    }
}

/// The cells of a row, which the derive takes one after another.
pub struct Row {
    table: &'static Table,
    cells: std::iter::Zip<std::slice::Iter<'static, Column>, std::vec::IntoIter<Cell>>,
}

impl Row {
    pub(crate) fn new(table: &'static Table, cells: Vec<Cell>) -> Self {
        Self { table, cells: table.columns.iter().zip(cells) }
    }

    /// The next column's value.
    pub fn take<T: Model>(&mut self) -> Result<T> {
        let table = self.table.name;
        let mismatch = |message| Error::new(ErrorKind::Mismatch, message);
        let (column, cell) =
            self.cells.next().ok_or_else(|| mismatch(format!("a row of `{table}` is short")))?;
        column.read(&cell).map_err(|reason| {
            mismatch(format!("a value in `{table}.{}` does not fit its field: it {reason}", column.name))
        })
    }
}
