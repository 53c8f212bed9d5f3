//! Predicts the schema that the runtime gives a model, by the function that the runtime itself calls.

use foldhash::HashSet;
use specus_common::Json;
use specus_common::declaration::Role;
use specus_common::describe::{self, Dialect};

use super::difference::UNKNOWN;
use crate::api::{Model, Shape, Ty};
use crate::lower::passes::cycles;
use crate::lower::schema::Source;

/// Stands in for the runtime, which asks each Rust type for its schema.
pub(super) struct Predictor<'a> {
    models: &'a [Model],
    /// What each inline model exports, where its notes make that certain.
    inline_schemas: Vec<Option<&'a Json>>,
    pub dialect: Dialect,
}

/// Stands for a schema that only the compiled code knows. A note replaces it whole, whatever keywords it
/// gains.
pub(super) fn unknown() -> Json {
    Json::object([(UNKNOWN, Json::Null)])
}

fn is_unknown(schema: &Json) -> bool {
    schema.get(UNKNOWN).is_some()
}

impl<'a> Predictor<'a> {
    pub fn new(models: &'a [Model], sources: &'a [Source<'_>], dialect: Dialect) -> Self {
        let mut inline_schemas: Vec<Option<&Json>> =
            sources.iter().map(|source| source.inline_schema.as_ref()).collect();
        let inline = models.iter().enumerate().filter(|(_, model)| model.component.is_none());
        let edges = inline.flat_map(|(id, model)| {
            model.shape.members().into_iter().filter_map(Ty::model).map(move |to| (id, to))
        });
        // Of inline models that hold each other, the runtime cuts short whichever it meets twice.
        for id in cycles(models.len(), edges).into_iter().filter(|set| set.len() > 1).flatten() {
            inline_schemas[id] = None;
        }
        Self { models, inline_schemas, dialect }
    }

    /// The schema of a Rust type. `within` is the model that holds it.
    pub fn ty(&self, ty: &Ty, within: Option<&Model>) -> Json {
        match ty {
            Ty::Scalar(scalar) => scalar.schema(self.dialect),
            Ty::Foreign(_) => unknown(),
            Ty::List(item) => describe::list(self.ty(item, within)),
            Ty::Map(value) => describe::map(self.ty(value, within)),
            Ty::Loose(inner) => describe::loose(self.ty(inner, within)),
            Ty::Nullable(inner) => match **inner {
                Ty::Named(id) | Ty::Boxed(id) if self.models[id].nullable => self.ty(inner, within),
                _ => match self.ty(inner, within) {
                    schema if is_unknown(&schema) => schema,
                    schema => describe::nullable(schema, self.dialect),
                },
            },
            Ty::Named(id) | Ty::Boxed(id) => match (&self.models[*id], self.inline_schemas[*id]) {
                (Model { shape, .. }, _) if !shape.is_declared() => unknown(),
                (Model { component: Some(name), .. }, _) => describe::reference(name),
                (model, Some(inline_schema)) if !within.is_some_and(|within| std::ptr::eq(within, model)) => {
                    inline_schema.clone()
                }
                _ => unknown(),
            },
        }
    }

    /// The schema of a model. `source` is what that will be compared with.
    pub fn model(&self, model: &Model, source: &Json) -> Json {
        let Some(declared) = model.declaration() else { return unknown() };
        let types = model.shape.members();
        let mut stated: HashSet<&str> = HashSet::default();
        add_property_names(source, &mut stated);
        let (mut is_certain, mut is_mapping_certain) = (true, true);
        let mut schema = describe::model(&declared, self.dialect, |index| {
            let (member, ty) = (&declared.members[index], types[index]);
            // An inherited property is only ever removed, so its schema, which may be huge, is not needed.
            if member.role != Role::Matching && member.name.as_deref().is_some_and(|it| !stated.contains(it))
            {
                return Json::Null;
            }
            let schema = self.ty(ty, Some(model));
            if is_unknown(&schema) {
                is_certain &= !matches!(model.shape, Shape::Newtype(_));
                is_mapping_certain &= member.tags.is_empty();
            }
            schema
        });
        // A tag is in the mapping only if its member turns out to be a reference.
        if !is_mapping_certain {
            schema.set("discriminator", unknown());
        }
        if is_certain { schema } else { unknown() }
    }
}

/// Adds the properties that a schema and its members declare, short of those behind a `$ref`.
fn add_property_names<'a>(schema: &'a Json, names: &mut HashSet<&'a str>) {
    names.extend(schema.members_of("properties").map(|(name, _)| name));
    for keyword in ["allOf", "anyOf", "oneOf"] {
        schema.list(keyword).iter().for_each(|member| add_property_names(member, names));
    }
}
