//! One column, worked out from its field and from the model's property.

use specus::__private::store::{Describe, Encode, Node, Property, Rules, Type, decode_node};
use specus::{DateTime, Fault, Model};
use specus_common::{Json, pointer};

use super::cell::{self, READING};
use super::declaration::{ColumnDeclaration, DefaultValue, FieldType, Reason, Reference};
use super::validation::Validation;
use super::{Cell, Kind};

pub(crate) struct Column {
    pub(crate) name: &'static str,
    pub(crate) field: &'static str,
    pub(crate) kind: Kind,
    pub(crate) nullable: bool,
    pub(crate) fallback: Option<Fallback>,
    pub(crate) references: Option<Reference>,
    /// `None` for a private column.
    pub(crate) property: Option<Property>,
    /// Whether only the server gives it values, though the model would take one from a client.
    pub(crate) is_guarded: bool,
    pub(super) validations: Vec<Validation>,
    pub(crate) declared: FieldType,
    held: FieldType,
}

/// What an insert stores in a column that it is given no value for.
pub(crate) enum Fallback {
    Value(Cell),
    Now,
    NewUuid,
    Database,
}

impl Column {
    /// What is wrong with the declaration is added to `problems`.
    pub(super) fn new(
        declaration: ColumnDeclaration,
        property: Option<Property>,
        is_key: bool,
        problems: &mut Vec<String>,
    ) -> Self {
        let ColumnDeclaration { name, field, declared, held, read_only, references, .. } = declaration;
        let nullable = match (declared.describe)() {
            // A required property that travels one way is an `Option` only for the other way's sake.
            Type::Nullable(_) => !property.is_some_and(|it| it.required && it.optional),
            ty => matches!(ty, Type::Maybe(_)),
        };
        let mut column = Self {
            name,
            field,
            kind: Kind::of((held.describe)()),
            nullable: nullable && !is_key,
            fallback: None,
            references,
            property,
            is_guarded: read_only || is_key,
            validations: Vec::new(),
            declared,
            held,
        };
        let mut report = |problem: String| problems.push(format!("`{field}` {problem}"));
        if (held.describe)().is_file() {
            report("is a file, which no column can hold; use `Base64`".to_owned());
        }
        match if is_key { column.generator() } else { column.default(declaration.default) } {
            Ok(fallback) => column.fallback = fallback,
            Err(problem) => report(problem),
        }
        for (occasion, rule) in declaration.rules {
            match Validation::new(&column, occasion, rule) {
                Ok(validation) => column.validations.push(validation),
                Err(problem) => report(problem),
            }
        }
        column
    }

    fn generator(&self) -> Result<Option<Fallback>, String> {
        match self.kind {
            Kind::Uuid => Ok(Some(Fallback::NewUuid)),
            kind if kind.is_integer() => Ok(Some(Fallback::Database)),
            _ => Err("is the primary key, so it must be an integer or a UUID".to_owned()),
        }
    }

    fn default(&self, default: Option<DefaultValue>) -> Result<Option<Fallback>, String> {
        let json = match default {
            Some(DefaultValue::Database) => return Ok(Some(Fallback::Database)),
            Some(DefaultValue::Now) if self.kind == Kind::Timestamp => return Ok(Some(Fallback::Now)),
            Some(DefaultValue::Now) => return Err("defaults to `now`, so it must be a `DateTime`".to_owned()),
            Some(DefaultValue::Json(json)) => json.to_owned(),
            None => match self.property.and_then(|it| it.keywords.get("default")) {
                Some(default) if !default.is_null() => default.to_string(),
                _ => return Ok(None),
            },
        };
        let cell =
            self.parse(&Node::Json(json.into())).map_err(|reason| format!("has a default that {reason}"))?;
        Ok(Some(Fallback::Value(cell)))
    }

    /// The value to insert where none is given, unless that is the database's business.
    pub(crate) fn initial(&self) -> Option<Cell> {
        match self.fallback.as_ref()? {
            Fallback::Value(cell) => Some(cell.clone()),
            Fallback::Now => Some(cell::timestamp_cell(DateTime::now().civil())),
            Fallback::NewUuid => Some(Cell::Text(uuid::Uuid::now_v7().to_string())),
            Fallback::Database => None,
        }
    }

    /// Its name on the wire, unless it is private.
    pub(crate) fn wire_name(&self) -> Option<&'static str> {
        self.property.map(|property| property.name)
    }

    pub(super) fn is_read_only(&self) -> bool {
        self.is_guarded || self.property.is_some_and(|it| it.keywords.flag("readOnly"))
    }

    /// Whether a client may sort by it. An order would reveal the values that no response shows.
    pub(crate) fn is_sortable(&self) -> bool {
        self.kind != Kind::Json && self.property.is_some_and(|it| !it.keywords.flag("writeOnly"))
    }

    /// The type of its values, null aside.
    pub(crate) fn describe(&self) -> Describe {
        self.held.describe
    }

    pub(crate) fn cell(&self, value: &dyn Encode) -> Result<Cell, Reason> {
        match cell::encode(value)?.as_str() {
            "null" if self.nullable || self.kind != Kind::Json => Ok(Cell::Null),
            json => self.kind.cell(json),
        }
    }

    /// Reads a value, which is never null, as the field's type would.
    pub(crate) fn parse(&self, node: &Node<'_>) -> Result<Cell, Reason> {
        let mut slot = (self.held.slot)();
        match (decode_node(node, &mut *slot, Rules::none(), READING), slot.filled()) {
            (Ok(()), Some(value)) => self.kind.cell(&cell::encode(value)?),
            (read, _) => {
                Err(read.err().into_iter().flatten().next().map_or("is invalid".into(), |it| it.detail))
            }
        }
    }

    /// The text that [`Self::parse`] reads as this cell.
    pub(crate) fn spell(&self, cell: &Cell) -> Option<String> {
        self.kind.json(cell).ok().map(cell::plain)
    }

    pub(super) fn json(&self, cell: &Cell) -> Option<Json> {
        Json::parse(&self.kind.json(cell).ok()?).ok()
    }

    pub(crate) fn read<T: Model>(&self, cell: &Cell) -> Result<T, Reason> {
        cell::decode(&self.kind.json(cell)?)
    }

    /// A fault of its value. Not even the name of a private column is told.
    pub(crate) fn fault(&self, reason: impl Into<Reason>) -> Fault {
        let reason = reason.into();
        match self.wire_name() {
            Some(name) => Fault::body(format!("/{}", pointer::escape(name)), reason),
            None => {
                tracing::warn!(field = self.field, %reason, "the value of a private field is refused");
                Fault::body("", "cannot be stored as it is")
            }
        }
    }
}

/// A value that is about to be written, for a user's validation.
#[derive(Clone, Copy)]
pub struct Stored<'a> {
    pub(super) column: &'a Column,
    pub(super) cell: &'a Cell,
}

impl Stored<'_> {
    /// The value as the field's type.
    pub fn read<T: Model>(self) -> Result<T, Reason> {
        self.column.read(self.cell)
    }
}
