//! What the runtime derives from a model, by the functions that it derives with.

use foldhash::HashSet;
use specus_common::derive::{self, Dialect, Member, Role};
use specus_common::{Json, Object};

use super::difference::UNKNOWN;
use crate::lower::passes::cycles;
use crate::lower::schema::Source;
use crate::lower::types::{Field, Model, Shape, Ty, Use};

pub(super) struct Predictor<'a> {
    models: &'a [Model],
    /// What each inline model exports, where its notes make that certain.
    spellings: Vec<Option<&'a Json>>,
    dialect: Dialect,
}

pub(super) fn unknown() -> Json {
    Json::object([(UNKNOWN, Json::Null)])
}

impl<'a> Predictor<'a> {
    pub fn new(models: &'a [Model], sources: &'a [Source<'_>], dialect: Dialect) -> Self {
        let mut spellings: Vec<Option<&Json>> =
            sources.iter().map(|source| source.spelling.as_ref()).collect();
        let inline = models.iter().enumerate().filter(|(_, model)| model.component.is_none());
        let edges = inline.flat_map(|(id, model)| {
            model.shape.members().into_iter().filter_map(Ty::model).map(move |to| (id, to))
        });
        // Of inline models that hold each other, the runtime cuts short whichever it meets twice.
        for id in cycles(models.len(), edges).into_iter().filter(|set| set.len() > 1).flatten() {
            spellings[id] = None;
        }
        Self { models, spellings, dialect }
    }

    fn ty(&self, ty: &Ty, within: Option<&Model>) -> Json {
        let known = |schema: Json, then: &dyn Fn(Json) -> Json| {
            if schema.get(UNKNOWN).is_some() { schema } else { then(schema) }
        };
        match ty {
            Ty::Scalar(scalar) => scalar.schema(self.dialect),
            Ty::List(item) => derive::list(self.ty(item, within)),
            Ty::Map(value) => derive::map(self.ty(value, within)),
            Ty::Loose(inner) => derive::loose(self.ty(inner, within)),
            Ty::Nullable(inner) => match **inner {
                Ty::Named(id) | Ty::Boxed(id) if self.models[id].nullable => self.ty(inner, within),
                _ => known(self.ty(inner, within), &|schema| derive::nullable(schema, self.dialect)),
            },
            Ty::Named(id) | Ty::Boxed(id) => match (&self.models[*id], self.spellings[*id]) {
                (Model { shape, .. }, _) if !shape.is_declared() => unknown(),
                (Model { component: Some(name), .. }, _) => derive::reference(name),
                (model, Some(spelling)) if !within.is_some_and(|within| std::ptr::eq(within, model)) => {
                    spelling.clone()
                }
                _ => unknown(),
            },
        }
    }

    fn decorate(&self, schema: Json, doc: Option<&String>, keywords: &Object) -> Json {
        if schema.get(UNKNOWN).is_some() || doc.is_none() && keywords.is_empty() {
            return schema;
        }
        let description = doc.map(|doc| ("description", Json::from(doc.as_str())));
        let all =
            description.into_iter().chain(keywords.iter().map(|(keyword, value)| (keyword, value.clone())));
        derive::decorate(schema, &Json::object(all), self.dialect)
    }

    /// The schema of a parameter, header or body.
    pub fn place(&self, value: &Use) -> Json {
        self.decorate(self.ty(&value.ty, None), None, &value.keywords)
    }

    /// `source` is what the result will be compared with.
    pub fn definition(&self, model: &Model, source: &Json) -> Json {
        let place = |value: &Use, doc: &Option<String>| {
            self.decorate(self.ty(&value.ty, Some(model)), doc.as_ref(), &value.keywords)
        };
        let members = |fields: &'_ [Field]| -> Vec<Json> {
            fields.iter().map(|field| place(&field.value, &field.doc)).collect()
        };
        let schema = match &model.shape {
            Shape::Record { fields, closed } => {
                // An inherited property is only ever removed, so its schema, which may be huge, is not needed.
                let mut written: HashSet<&str> = HashSet::default();
                add_property_names(source, &mut written);
                let schemas = fields.iter().map(|field| match field.role {
                    Role::Required | Role::Optional if !written.contains(&*field.wire) => Json::Null,
                    _ => place(&field.value, &field.doc),
                });
                derive::record(fields.iter().zip(schemas).map(member), *closed, self.dialect)
            }
            Shape::Tuple(fields) => {
                derive::tuple(fields.iter().zip(members(fields)).map(member), self.dialect)
            }
            Shape::Newtype(ty) => self.ty(ty, Some(model)),
            Shape::Constants(all) => {
                derive::enumeration(all.iter().map(|constant| constant.value.clone()).collect())
            }
            Shape::Overlap(fields) => {
                derive::union("anyOf", members(fields).into_iter().map(|it| (it, &[][..])).collect(), None)
            }
            Shape::Union(union) => {
                let members: Vec<(Json, &[String])> =
                    union.variants.iter().map(|it| (place(&it.value, &it.doc), &it.tags[..])).collect();
                let is_certain =
                    members.iter().all(|(schema, tags)| tags.is_empty() || schema.get(UNKNOWN).is_none());
                let mut schema = derive::union(
                    if union.any_of { "anyOf" } else { "oneOf" },
                    members,
                    union.discriminator.as_deref(),
                );
                if !is_certain {
                    schema.set("discriminator", unknown());
                }
                schema
            }
            Shape::Alias(_) | Shape::Foreign(_) => unknown(),
        };
        let schema = if model.nullable && schema.get(UNKNOWN).is_none() {
            derive::nullable(schema, self.dialect)
        } else {
            schema
        };
        self.decorate(schema, model.doc.as_ref(), &model.keywords)
    }
}

/// Adds the properties that a schema and its members declare, short of those behind a `$ref`.
fn add_property_names<'a>(schema: &'a Json, names: &mut HashSet<&'a str>) {
    names.extend(schema.members_of("properties").map(|(name, _)| name));
    for keyword in ["allOf", "anyOf", "oneOf"] {
        schema.list(keyword).iter().for_each(|member| add_property_names(member, names));
    }
}

fn member((field, schema): (&Field, Json)) -> Member<'_> {
    Member { name: &field.wire, role: field.role, schema }
}
