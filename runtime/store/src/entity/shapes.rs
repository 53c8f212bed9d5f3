//! The bodies that go with an entity: what an insert and a patch look like.
//!
//! Each is a declaration like those of `#[derive(Model)]`, so the runtime's one decoder reads it and the
//! export describes it.

use specus::__private::store::{Declaration, Describe};
use specus_common::Json;
use specus_common::declaration::{Member, Model, ModelKind, Role};

use super::{Column, Fallback, Table, Write};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape {
    /// The body of an insert. A key that it holds is dropped.
    Insertion,
    /// The body of an update, which must not hold the key.
    Patch,
    /// Values for any write. A key among them is dropped.
    Values,
}

/// A declaration, and the column of each of its members.
pub(crate) struct Record {
    pub(crate) declaration: &'static Declaration,
    pub(crate) columns: Vec<usize>,
}

pub(super) struct Shapes {
    /// What bodies are read by. Validations and missing values wait until hooks have had their turn.
    read: [Record; 3],
    /// What the export says, which includes both.
    described: [Record; 3],
    partial: Record,
}

/// The keywords of a model that constrain it as a whole, and so hold for an insert but not for a patch.
const OBJECT_KEYWORDS: [&str; 6] =
    ["minProperties", "maxProperties", "dependentRequired", "requiresAny", "requiresOne", "check"];

impl Table {
    fn shapes(&self) -> &Shapes {
        const ALL: [Shape; 3] = [Shape::Insertion, Shape::Patch, Shape::Values];
        self.shapes.get_or_init(|| Shapes {
            read: ALL.map(|shape| self.body(shape, false)),
            described: ALL.map(|shape| self.body(shape, true)),
            partial: self.partial(),
        })
    }

    pub(crate) fn read_as(&self, shape: Shape) -> &Record {
        &self.shapes().read[shape as usize]
    }

    pub(crate) fn described_as(&self, shape: Shape) -> &'static Declaration {
        self.shapes().described[shape as usize].declaration
    }

    pub(crate) fn partial_record(&self) -> &Record {
        &self.shapes().partial
    }

    fn body(&self, shape: Shape, in_full: bool) -> Record {
        let entity = &self.entity;
        let (name, description, write) = match shape {
            Shape::Insertion => {
                (format!("New{entity}"), format!("What a new {entity} is made from."), Write::Insert)
            }
            Shape::Patch => (format!("{entity}Patch"), CHANGES.to_owned(), Write::Update),
            Shape::Values => (format!("{entity}Values"), CHANGES.to_owned(), Write::Update),
        };
        let mut keywords = Json::object([("description", description.into())]);
        let own = (self.describe)().keywords().filter(|_| shape == Shape::Insertion);
        for (keyword, value) in own.into_iter().flat_map(Json::members) {
            if OBJECT_KEYWORDS.contains(&keyword) {
                keywords.set(keyword, value.clone());
            }
        }
        let members = self.columns.iter().enumerate().filter_map(|(index, column)| {
            if (shape == Shape::Patch && index == self.key) || (in_full && column.is_forbidden(write)) {
                return None;
            }
            let describe = if column.nullable { column.declared.describe } else { column.describe() };
            let required = in_full && !column.is_read_only() && column.is_needed(write);
            let keywords = column.body_keywords(write, in_full)?;
            Some((index, member(column.wire_name()?, required, keywords), describe))
        });
        record(&name, keywords, true, members)
    }

    fn partial(&self) -> Record {
        let members = self.columns.iter().enumerate().filter_map(|(index, column)| {
            let property = column.property?;
            Some((index, member(property.name, false, property.keywords.clone()), property.describe))
        });
        record(&format!("Partial{}", self.entity), Json::default(), false, members)
    }
}

const CHANGES: &str = "The values to write. What is left out stays as it is, and null clears a value.";

impl Column {
    fn body_keywords(&self, write: Write, in_full: bool) -> Option<Json> {
        let own = self.property?.keywords.members().filter(|(keyword, _)| *keyword != "default");
        let mut keywords = Json::object(own.map(|(keyword, value)| (keyword, value.clone())));
        if self.is_read_only() {
            keywords.set("readOnly", true);
        }
        for (keyword, value) in self.keywords(write).filter(|_| in_full) {
            keywords.set(*keyword, stricter(keyword, keywords.get(keyword), value));
        }
        if let Some(allowed) = keywords.get_mut("enum").and_then(Json::as_array_mut)
            && self.nullable
            && !allowed.contains(&Json::Null)
        {
            allowed.push(Json::Null);
        }
        if let (Some(Fallback::Value(cell)), Write::Insert) = (&self.fallback, write)
            && let Some(default) = self.json(cell)
        {
            keywords.set("default", default);
        }
        Some(keywords)
    }
}

/// A schema has each keyword once, while the model and a validation may both give it.
fn stricter(keyword: &str, known: Option<&Json>, added: &Json) -> Json {
    let Some(known) = known else { return added.clone() };
    if let (Some(known), Some(added)) = (known.as_array(), added.as_array()) {
        return known.iter().filter(|value| added.contains(value)).cloned().collect();
    }
    let is_lower_bound = matches!(keyword, "minimum" | "exclusiveMinimum" | "minLength");
    match known.as_number().zip(added.as_number()) {
        Some((old, new)) if (new > old) == is_lower_bound => added.clone(),
        _ => known.clone(),
    }
}

fn member(name: &str, required: bool, keywords: Json) -> Member {
    let role = if required { Role::Required } else { Role::Optional };
    Member { name: Some(name.to_owned()), role, optional: true, keywords, ..Member::default() }
}

/// The declaration is leaked, once for each entity, as a derived one is static.
fn record(
    name: &str,
    keywords: Json,
    closed: bool,
    all: impl Iterator<Item = (usize, Member, Describe)>,
) -> Record {
    let (columns, members, types): (Vec<_>, Vec<_>, Vec<_>) = all.collect();
    let name = Some(name.to_owned());
    let model = Model { kind: ModelKind::Record, name, closed, keywords, members, ..Model::default() };
    let declaration = Declaration::made(&model, types);
    Record { declaration: Box::leak(Box::new(declaration)), columns }
}
