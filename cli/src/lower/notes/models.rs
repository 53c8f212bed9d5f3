//! Predicts the schema that the runtime gives a model, by the function that the runtime itself calls.

use foldhash::{HashMap, HashSet};
use specus_common::declaration::Role;
use specus_common::describe::{self, Dialect};
use specus_common::{Json, Object, pointer};

use crate::api::{Model, Shape, Ty, TypeId};
use crate::lower::passes::cycles;
use crate::lower::schema::InlineSchema;
use crate::lower::schema::Source;
use crate::tree::children;

/// Stands for a value which cannot be predicted: as an object's key, or as a whole text.
pub(super) const UNKNOWN: &str = "\0";

/// How many inline models without notes are predicted within each other. Each place has a copy of them.
const DEEPEST: usize = 2;

/// Stands in for the runtime, which asks each Rust type for its schema.
pub(super) struct Predictor<'a> {
    models: &'a [Model],
    inline: Vec<Inline<'a>>,
    components: HashMap<&'a str, TypeId>,
    pub dialect: Dialect,
}

/// What an inline model exports.
#[derive(Clone, Copy)]
enum Inline<'a> {
    /// Its source, which its notes make certain.
    Source(InlineSchema<'a>),
    /// What it derives, since it stands for no one schema and so has no notes.
    Derived,
    Unknown,
}

/// How a type is looked into.
#[derive(Clone, Copy)]
enum Depth<'a> {
    /// For an outline, in which an inline model is `{}`.
    Outline,
    /// With the model that holds the type, and how many predicted models hold that.
    Within(Option<&'a Model>, usize),
}

/// Stands for a schema that only the compiled code knows. A note replaces it whole, whatever keywords it
/// gains.
pub(super) fn unknown() -> Json {
    Json::object([(UNKNOWN, Json::Null)])
}

pub(super) fn is_unknown(schema: &Json) -> bool {
    schema.get(UNKNOWN).is_some()
}

/// Whether anything within a value is unknown.
pub(super) fn is_vague(value: &Json) -> bool {
    is_unknown(value) || value.as_str() == Some(UNKNOWN) || children(value).any(is_vague)
}

impl<'a> Predictor<'a> {
    pub fn new(models: &'a [Model], sources: &'a [Source<'_>], dialect: Dialect) -> Self {
        let of = |source: &'a Source<'_>| match (source.inline_schema, source.node) {
            (Some(schema), _) => Inline::Source(schema),
            (None, None) => Inline::Derived,
            (None, Some(_)) => Inline::Unknown,
        };
        let mut exports: Vec<Inline<'a>> = sources.iter().map(of).collect();
        let inline = models.iter().enumerate().filter(|(_, model)| model.component.is_none());
        let edges = inline.flat_map(|(id, model)| {
            model.shape.members().into_iter().filter_map(Ty::model).map(move |to| (id, to))
        });
        // Of inline models that hold each other, the runtime cuts short whichever it meets twice.
        for id in cycles(models.len(), edges).into_iter().filter(|set| set.len() > 1).flatten() {
            exports[id] = Inline::Unknown;
        }
        let components =
            models.iter().enumerate().filter_map(|(id, it)| Some((it.component.as_deref()?, id)));
        Self { models, inline: exports, components: components.collect(), dialect }
    }

    /// The schema of a Rust type that an operation holds.
    pub fn ty(&self, ty: &Ty) -> Json {
        self.schema(ty, Depth::Within(None, 0))
    }

    /// The type itself, or the one that it is another name for.
    fn unaliased<'t>(&self, ty: &'t Ty) -> &'t Ty
    where
        'a: 't,
    {
        let next = |ty: &&'t Ty| match ty {
            Ty::Named(id) | Ty::Boxed(id) => {
                if let Shape::Alias(ty) = &self.models[*id].shape {
                    Some(ty)
                } else {
                    None
                }
            }
            _ => None,
        };
        std::iter::successors(Some(ty), next).take(8).last().unwrap_or(ty)
    }

    fn schema(&self, ty: &Ty, depth: Depth<'_>) -> Json {
        match self.unaliased(ty) {
            Ty::Scalar(scalar) => scalar.schema(self.dialect),
            Ty::Foreign(_) => unknown(),
            Ty::List(item) => describe::list(self.schema(item, depth)),
            Ty::Map(value) => describe::map(self.schema(value, depth)),
            Ty::Loose(inner) => describe::loose(self.schema(inner, depth)),
            Ty::Nullable(inner) => match self.unaliased(inner) {
                Ty::Named(id) | Ty::Boxed(id) if self.models[*id].nullable => self.schema(inner, depth),
                _ => match self.schema(inner, depth) {
                    schema if is_unknown(&schema) => schema,
                    schema => describe::nullable(schema, self.dialect),
                },
            },
            Ty::Named(id) | Ty::Boxed(id) => match (&self.models[*id], self.inline[*id], depth) {
                (Model { shape, .. }, ..) if !shape.is_declared() => unknown(),
                (Model { component: Some(name), .. }, ..) => describe::reference(name),
                (.., Depth::Outline) => Object::new().into(),
                (model, _, Depth::Within(Some(holder), _)) if std::ptr::eq(holder, model) => unknown(),
                (_, Inline::Source(schema), _) => schema.to_json(),
                (model, Inline::Derived, Depth::Within(_, level @ 0..DEEPEST)) => {
                    self.derived(model, Depth::Within(Some(model), level + 1), &|_| true)
                }
                _ => unknown(),
            },
        }
    }

    /// The schema of a model. `source` is what that will be compared with.
    pub fn model(&self, model: &Model, source: &Json) -> Json {
        let mut stated: HashSet<&str> = HashSet::default();
        add_property_names(source, &mut stated);
        self.derived(model, Depth::Within(Some(model), 0), &|name| stated.contains(name))
    }

    /// The outline of a model, as the export will make it.
    pub fn outline(&self, model: &Model) -> Json {
        let base = match &model.shape {
            Shape::Union(union) => union.variants.iter().find(|it| it.fallback).map(|it| &it.value.ty),
            _ => None,
        };
        let base =
            if let Some(Ty::Named(id) | Ty::Boxed(id)) = base { Some(&self.models[*id]) } else { None };
        self.derived(base.filter(|it| it.shape.is_declared()).unwrap_or(model), Depth::Outline, &|_| true)
    }

    /// The name and the outline of the component that a type is.
    pub fn component(&self, ty: &Ty) -> Option<(&'a str, Json)> {
        let (Ty::Named(id) | Ty::Boxed(id)) = self.unaliased(ty) else { return None };
        let model = Some(&self.models[*id]).filter(|model| model.shape.is_declared())?;
        Some((model.component.as_deref()?, self.outline(model)))
    }

    /// The same, of the component that a reference names.
    pub fn referred(&self, reference: &str) -> Option<(&'a str, Json)> {
        let name = pointer::unescape(reference.strip_prefix("#/components/schemas/")?);
        self.component(&Ty::Named(*self.components.get(&*name)?))
    }

    fn derived(&self, model: &Model, depth: Depth<'_>, is_needed: &dyn Fn(&str) -> bool) -> Json {
        let Some(declared) = model.declaration() else { return unknown() };
        let types = model.shape.members();
        let (mut is_certain, mut is_mapping_certain) = (true, true);
        let mut schema = describe::model(&declared, self.dialect, |index| {
            let (member, ty) = (&declared.members[index], types[index]);
            // An inherited property is only ever removed, so its schema, which may be huge, is not needed.
            let is_passed_over =
                member.role != Role::Matching && member.name.as_deref().is_some_and(|it| !is_needed(it));
            if is_passed_over && ty.model().is_some() {
                return unknown();
            }
            let schema = self.schema(ty, depth);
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
