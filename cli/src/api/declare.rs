//! From the lowered API to its declarations: the values that the macros make of the attributes which `emit`
//! writes.
//!
//! With these, the generator can ask the runtime's own functions about code that has not been compiled. A
//! change to an attribute in `emit` needs the same change here.

use specus_common::declaration::{self, Constants, GeneratedOperation, Inputs, Member, ModelKind, Role};
use specus_common::{Json, Object};

use super::model::{Constant, Field, Model, Shape, Variant};
use super::operation::{Content, Operation, Response};

impl Model {
    /// What `#[derive(Model)]` declares. An alias derives nothing. The members are in the order of
    /// [`Shape::members`], which has their Rust types.
    pub fn declaration(&self) -> Option<declaration::Model> {
        let of_fields = |fields: &[Field], are_named| fields.iter().map(|it| field(it, are_named)).collect();
        let (kind, members) = match &self.shape {
            Shape::Record { fields, .. } => (ModelKind::Record, of_fields(fields, true)),
            Shape::Tuple(fields) => (ModelKind::Tuple, of_fields(fields, false)),
            Shape::Overlap(fields) => (ModelKind::Overlap, of_fields(fields, false)),
            Shape::Newtype(_) => {
                (ModelKind::Newtype, vec![Member { role: Role::Required, ..Member::default() }])
            }
            Shape::Constants(all) => (ModelKind::Enumeration, all.iter().map(constant).collect()),
            Shape::Union(union) => {
                let kind = if union.any_of { ModelKind::AnyOf } else { ModelKind::OneOf };
                (kind, union.variants.iter().map(variant).collect())
            }
            Shape::Alias(_) | Shape::Foreign(_) => return None,
        };
        Some(declaration::Model {
            kind,
            name: self.component.clone(),
            nullable: self.nullable,
            closest: matches!(&self.shape, Shape::Union(union) if union.closest),
            closed: matches!(self.shape, Shape::Record { closed: true, .. }),
            discriminator: if let Shape::Union(union) = &self.shape {
                union.discriminator.clone()
            } else {
                None
            },
            keywords: keywords(self.doc.as_deref(), &self.keywords),
            members,
        })
    }
}

fn field(field: &Field, is_named: bool) -> Member {
    Member {
        name: (is_named && field.role != Role::Rest).then(|| field.wire_name.clone()),
        role: field.role,
        optional: field.is_optional(),
        keywords: keywords(field.doc.as_deref(), &field.value.keywords),
        ..Member::default()
    }
}

fn constant(Constant { value, doc, .. }: &Constant) -> Member {
    Member {
        value: Some(value.clone()),
        keywords: keywords(doc.as_deref(), &Object::new()),
        ..Member::default()
    }
}

fn variant(Variant { value, doc, tags, fallback, .. }: &Variant) -> Member {
    let keywords = keywords(doc.as_deref(), &value.keywords);
    Member { tags: tags.clone(), fallback: *fallback, keywords, ..Member::default() }
}

/// The macros take a doc comment for the `description`, and put it before the keywords of the attribute.
fn keywords(doc: Option<&str>, keywords: &Object) -> Json {
    let description = doc.map(|doc| ("description", doc.into()));
    Json::object(
        description.into_iter().chain(keywords.iter().map(|(keyword, value)| (keyword, value.clone()))),
    )
}

impl Operation {
    /// What `#[operation]` declares, with the security that it inherits from its trait.
    pub fn declaration(&self) -> GeneratedOperation {
        let constants =
            |location| self.when.as_ref().and_then(|all| all.get(location)).cloned().unwrap_or_default();
        GeneratedOperation {
            doc: self.doc.clone().unwrap_or_default(),
            security: self.security.clone(),
            when: Constants { header: constants("header"), query: constants("query") },
            ..GeneratedOperation::default()
        }
    }

    /// What `#[derive(Bindings)]` declares of its input.
    pub fn inputs(&self) -> Inputs {
        let body = self.body.as_ref().map(|body| declaration::Body {
            required: body.required,
            null_is_absent: body.null_is_absent,
            description: body.doc.clone(),
            representation: representation(&body.content),
            filters: Default::default(),
        });
        Inputs {
            parameters: self.parameters.iter().map(|it| it.declared.clone()).collect(),
            body,
            empty_is_absent: self.empty_is_absent,
        }
    }
}

impl Response {
    /// What `#[derive(Responses)]` declares of its variant.
    pub fn declaration(&self) -> declaration::Response {
        declaration::Response {
            status: self.status.clone(),
            description: self.doc.clone(),
            headers: self.headers.iter().map(|header| header.declared.clone()).collect(),
            body: self.content.as_ref().map(representation),
        }
    }
}

/// What the attribute of a body says. Of an enum it says nothing, since each variant declares its own.
fn representation(content: &Content) -> declaration::Representation {
    let [only] = content.representations.as_slice() else { return Default::default() };
    let media_types =
        if only.has_default_media_type() { Vec::new() } else { only.declared.media_types.clone() };
    declaration::Representation {
        media_types,
        keywords: only.declared.keywords.clone(),
        encoding: only.declared.encoding.clone(),
    }
}
