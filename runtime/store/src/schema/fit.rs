//! The ways in which a table can fail to fit its entity.

use super::catalog::{Existing, ExistingColumn};
use crate::database::Engine;
use crate::entity::declaration::{Index, OnDelete};
use crate::entity::{Column, Fallback, Kind, Table};

pub(super) fn misfits(engine: Engine, table: &Table, existing: &Existing) -> Vec<String> {
    let mut misfits = Vec::new();
    for column in &table.columns {
        match existing.columns.iter().find(|other| engine.is_same(&other.name, column.name)) {
            Some(found) => {
                misfits.extend(of_column(engine, column, found));
                misfits.extend(of_reference(engine, column, existing));
            }
            None => misfits.push(format!(
                "it has no column `{}` ({})",
                column.name,
                engine.type_name(column.kind)
            )),
        }
    }
    for other in existing.columns.iter().filter(|other| other.not_null && !other.filled) {
        if !table.columns.iter().any(|column| engine.is_same(&other.name, column.name)) {
            misfits.push(format!("`{}` needs a value in every insert, but is not a field", other.name));
        }
    }
    let key = table.key_column().name;
    let keys: Vec<_> = existing.columns.iter().filter(|other| other.in_key).collect();
    if !matches!(keys.as_slice(), [only] if engine.is_same(&only.name, key)) {
        misfits.push(format!("its primary key is not `{key}`"));
    }
    misfits.extend(table.indexes.iter().filter_map(|index| of_index(engine, table, index, existing)));
    misfits
}

fn of_column(engine: Engine, column: &Column, found: &ExistingColumn) -> Vec<String> {
    let (name, wanted) = (column.name, engine.type_name(column.kind));
    let mut misfits = Vec::new();
    if !engine.holds(&found.type_name, column.kind) {
        misfits.push(format!("`{name}` has the type `{}`, but its field needs `{wanted}`", found.type_name));
    }
    match (column.nullable, found.not_null) {
        (false, false) => misfits.push(format!("`{name}` can be null, but its field cannot")),
        (true, true) => misfits.push(format!("`{name}` cannot be null, but its field can")),
        _ => {}
    }
    if matches!(column.fallback, Some(Fallback::Database)) && !found.filled {
        misfits.push(format!("`{name}` is left to the database, which has no default for it"));
    }
    misfits
}

fn of_reference(engine: Engine, column: &Column, existing: &Existing) -> Option<String> {
    let reference = column.references?;
    let (name, target) = (column.name, (reference.table)().name);
    let mut keys = existing.references.iter();
    let Some(key) = keys.find(|key| engine.is_same(&key.column, name) && engine.is_same(&key.table, target))
    else {
        return Some(format!("`{name}` has no foreign key to `{target}`"));
    };
    let action = match reference.on_delete {
        OnDelete::Restrict => "NO ACTION",
        OnDelete::Cascade => "CASCADE",
        OnDelete::SetNull => "SET NULL",
    };
    (key.on_delete != Some(reference.on_delete))
        .then(|| format!("the foreign key of `{name}` is not `ON DELETE {action}`"))
}

fn of_index(engine: Engine, table: &Table, index: &Index, existing: &Existing) -> Option<String> {
    let names: Vec<_> = index.columns.iter().map(|column| table.columns[*column].name).collect();
    let is_there = existing.indexes.iter().any(|other| {
        let has = |name: &&str| other.columns.iter().any(|column| engine.is_same(column, name));
        match index.unique {
            true => other.unique && other.columns.len() == names.len() && names.iter().all(has),
            false => {
                other.columns.len() >= names.len()
                    && names.iter().zip(&other.columns).all(|(name, column)| engine.is_same(column, name))
            }
        }
    });
    let what = if index.unique { "unique index" } else { "index" };
    (!is_there).then(|| format!("it has no {what} on `{}`", names.join("`, `")))
}

/// What is wrong with the foreign keys that an entity declares.
pub(super) fn unfit_references(table: &Table) -> impl Iterator<Item = String> {
    table.columns.iter().filter_map(|column| {
        let (reference, field) = (column.references?, column.field);
        let target = (reference.table)();
        let key = target.key_column().kind;
        if column.kind != key && !(column.kind.is_integer() && key.is_integer()) {
            return Some(format!("`{field}` refers to `{}`, whose key has another type", target.entity));
        }
        let is_stuck = reference.on_delete == OnDelete::SetNull && !column.nullable;
        is_stuck.then(|| format!("`{field}` is set to null on a delete, so it must be an `Option`"))
    })
}

impl Engine {
    fn is_same(self, one: &str, other: &str) -> bool {
        one == other || (self == Self::Sqlite && one.eq_ignore_ascii_case(other))
    }

    /// Whether a column of the named type gives back the values of this kind as they went in.
    fn holds(self, type_name: &str, kind: Kind) -> bool {
        if self == Self::Postgres {
            return match type_name {
                "smallint" | "integer" | "bigint" => kind.is_integer(),
                "character varying" => kind == Kind::Text,
                "timestamp with time zone" => kind == Kind::Timestamp,
                _ => type_name == self.type_name(kind),
            };
        }
        // SQLite converts values by the parts of a type's name, tried in this order.
        let has = |parts: &[&str]| parts.iter().any(|part| type_name.contains(part));
        match () {
            () if has(&["int"]) => kind.is_integer() || kind == Kind::Boolean,
            () if has(&["char", "clob", "text"]) => self.type_name(kind) == "text",
            () if has(&["blob"]) => kind == Kind::Bytes,
            () if type_name.is_empty() || type_name == "any" => true,
            () if has(&["real", "floa", "doub"]) => kind == Kind::Float,
            // All others turn text that looks like a number into one.
            () => !matches!(kind, Kind::Text | Kind::Json),
        }
    }
}
