//! The `models` module: a struct, an enum or an alias for each model.

use std::collections::BTreeSet;

use foldhash::HashSet;
use specus_common::casing::Casing;
use specus_common::declaration::Role;
use specus_common::describe::Scalar;
use specus_templates::{self as view, Attrs, Template};

use super::attribute::{Attribute, json_string};
use super::types::{Names, naming_lints};
use super::{Error, Submodule, format};
use crate::api::{Api, Constant, Field, Model, Shape, Ty, Union};
use crate::parallel;

/// How many models are formatted together.
const BATCH: usize = 16;

pub(super) fn module(api: &Api) -> Result<Submodule<'_>, Error> {
    let own: HashSet<&str> = api.models.iter().map(|model| model.name.as_str()).collect();
    let batches: Vec<&[Model]> = api.models.chunks(BATCH).collect();
    let rendered = parallel::map(&batches, |batch| -> Result<_, Error> {
        let (mut names, mut source) = (Names::new(&api.models, Some(&own)), String::new());
        for model in *batch {
            source.extend([format::GAP, &item(model, &mut names)?]);
        }
        Ok((names, format::items(&source)?))
    });

    let (mut names, mut items) = (Names::new(&api.models, Some(&own)), String::new());
    for batch in rendered {
        let (more, text) = batch?;
        names.absorb(more);
        items += &text;
    }
    let mut allowed: BTreeSet<&str> = api.models.iter().flat_map(lints).collect();
    allowed.extend(names.is_complex.then_some("clippy::type_complexity"));
    if let Some(definitions) = &api.definitions {
        let mut text = String::new();
        super::notes::lay_out(definitions, 0, &mut text);
        items += &view::Definitions { text: json_string(&text) }.render()?;
    }
    let body = (format::items(&names.uses())? + &items).trim_start().to_owned();
    Ok(Submodule { name: "models", doc: "A type for each schema.", allowed: Vec::from_iter(allowed), body })
}

fn lints(model: &Model) -> Vec<&'static str> {
    let (variants, is_union): (Vec<&str>, bool) = match &model.shape {
        Shape::Constants(all) => (all.iter().map(|constant| constant.name.as_str()).collect(), false),
        Shape::Union(union) => (union.variants.iter().map(|variant| variant.name.as_str()).collect(), true),
        _ => (Vec::new(), false),
    };
    naming_lints(&model.name, variants.into_iter().chain(model.unknown.iter().map(|it| it.name.as_str())))
        .chain(is_union.then_some("clippy::large_enum_variant"))
        .collect()
}

fn derives(model: &Model, names: &mut Names<'_>) -> String {
    let further: &[&str] = match &model.shape {
        Shape::Constants(_) if model.unknown.as_ref().is_some_and(|it| it.ty != Ty::Scalar(Scalar::I64)) => {
            &["PartialEq", "Eq", "Hash"]
        }
        Shape::Constants(_)
        | Shape::Newtype(Ty::Scalar(Scalar::Integer(..) | Scalar::UUID | Scalar::DATE)) => {
            &["Copy", "PartialEq", "Eq", "Hash"]
        }
        Shape::Newtype(Ty::Scalar(Scalar::TEXT)) => &["PartialEq", "Eq", "Hash"],
        Shape::Record { fields, .. } | Shape::Overlap(fields)
            if !fields.iter().any(Field::is_always_there) =>
        {
            &["Default", "PartialEq"]
        }
        _ => &["PartialEq"],
    };
    let derive = names.runtime("Model");
    let all = ["Debug", "Clone"].iter().chain(further).copied().chain([derive.as_str()]);
    let all = all.chain(model.derives.iter().map(String::as_str));
    let all: indexmap::IndexSet<&str> = all.filter(|name| *name != "Debug" || !model.is_large()).collect();
    format!("derive({})", Vec::from_iter(all).join(", "))
}

fn item(model: &Model, names: &mut Names<'_>) -> Result<String, Error> {
    let (name, doc) = (model.name.as_str(), model.doc.as_deref());
    let attrs = |options: Attribute, names: &mut Names<'_>| {
        let own = Attribute::new("model")
            .flag("inline", model.component.is_none())
            .text("name", model.component.as_deref().filter(|component| *component != name))
            .flag("nullable", model.nullable)
            .with(options.into_items())
            .keywords(model.keywords.iter())
            .with(model.refers_to_definitions.then_some("definitions = DEFINITIONS"))
            .with(model.note.as_ref().map(|note| names.note(name, note)));
        let attributes =
            [derives(model, names)].into_iter().chain(own.finish()).chain(model.attributes.iter().cloned());
        Attrs { doc, attributes: attributes.collect() }
    };
    let options = Attribute::new("model");
    let (options, fields) = match &model.shape {
        Shape::Record { fields, closed } => record(fields, options.flag("closed", *closed), names),
        Shape::Tuple(fields) => (options.flag("tuple", fields.len() == 1), members(fields, names)),
        Shape::Overlap(fields) => (options.flag("any_of", true), members(fields, names)),
        Shape::Newtype(ty) => {
            // The derive knows the runtime's types by their names, and would take a model for one of them.
            let ty = names.ty(ty);
            let is_namesake = ["Date", "DateTime", "Uuid"].contains(&ty.as_str())
                && model.shape.members().iter().any(|it| it.model().is_some());
            (
                options.flag("without(conversions)", is_namesake),
                vec![view::Field { attrs: Attrs::default(), name: "", ty }],
            )
        }
        Shape::Constants(all) => {
            let (options, mut variants) = constants(all, options.flag("large", model.is_large()));
            variants.extend(super::client::unknown(model, names));
            return Ok(view::Enum { attrs: attrs(options, names), name, variants }.render()?);
        }
        Shape::Union(all) => {
            let options =
                options.flag("any_of", all.any_of).text("discriminator", all.discriminator.as_deref());
            let mut variants = union(all, names);
            variants.extend(super::client::unknown(model, names));
            return Ok(view::Enum { attrs: attrs(options, names), name, variants }.render()?);
        }
        Shape::Alias(ty) => {
            return Ok(view::Alias { attrs: Attrs { doc, attributes: Vec::new() }, name, ty: names.ty(ty) }
                .render()?);
        }
        Shape::Foreign(path) => {
            return Ok(view::Alias { attrs: Attrs { doc, attributes: Vec::new() }, name, ty: path.clone() }
                .render()?);
        }
    };
    Ok(view::Struct {
        attrs: attrs(options, names),
        name,
        fields: view::Fields { public: true, all: fields },
    }
    .render()?)
}

fn is_property(field: &Field) -> bool {
    matches!(field.role, Role::Required | Role::Optional)
}

fn record<'a>(
    fields: &'a [Field],
    options: Attribute,
    names: &mut Names<'_>,
) -> (Attribute, Vec<view::Field<'a>>) {
    let properties: Vec<(&str, &str)> =
        fields.iter().filter(|it| is_property(it)).map(|it| (&*it.name, &*it.wire_name)).collect();
    let casing = Casing::best(&properties);
    let needed = fields.iter().filter(|field| field.is_always_there()).count();
    let presets: Vec<Option<String>> = fields.iter().map(|field| only_value(field, names)).collect();
    let has_new = needed > 0 && needed < fields.len() || presets.iter().any(Option::is_some);
    let options = options.text("rename_all", casing.name).flag("new", has_new);
    let rename =
        |field: &'a Field| casing.rename(&field.name, &field.wire_name).filter(|_| is_property(field));
    let members = fields.iter().zip(presets).map(|(field, preset)| {
        let own = Attribute::new("model").text("rename", rename(field));
        member(field, own.with(preset.map(|value| format!("new = {value}"))), names)
    });
    (options, members.collect())
}

/// The path of a required field's constant, if it can have no other value.
fn only_value(field: &Field, names: &Names<'_>) -> Option<String> {
    let Ty::Named(id) = field.value.ty else { return None };
    let model = names.models.get(id).filter(|_| field.is_always_there())?;
    let Shape::Constants(all) = &model.shape else { return None };
    let [only] = all.as_slice() else { return None };
    Some(format!("{}::{}", model.name, only.name))
}

fn members<'a>(fields: &'a [Field], names: &mut Names<'_>) -> Vec<view::Field<'a>> {
    fields.iter().map(|field| member(field, Attribute::new("model"), names)).collect()
}

fn member<'a>(field: &'a Field, own: Attribute, names: &mut Names<'_>) -> view::Field<'a> {
    let (ty, is_there) = (&field.value.ty, field.is_always_there());
    let options = own
        .flag("rest", field.role == Role::Rest)
        .text("matching", Some(field.wire_name.as_str()).filter(|_| field.role == Role::Matching))
        .flag("required", field.role == Role::Required && !is_there)
        .flag("nullable", is_there && matches!(ty, Ty::Nullable(_)))
        .keywords(field.value.keywords.iter());
    let ty = match ty {
        _ if !field.is_optional() => names.ty(ty),
        Ty::Nullable(inner) => format!("{}<{}>", names.runtime("Maybe"), names.ty(inner)),
        _ => format!("Option<{}>", names.ty(ty)),
    };
    let attributes = options.finish().into_iter().chain(field.attributes.iter().cloned()).collect();
    view::Field { attrs: Attrs { doc: field.doc.as_deref(), attributes }, name: &field.name, ty }
}

fn constants(all: &[Constant], options: Attribute) -> (Attribute, Vec<view::Variant<'_>>) {
    let texts: Vec<(&str, &str)> =
        all.iter().filter_map(|it| Some((it.name.as_str(), it.value.as_str()?))).collect();
    let casing = Casing::best(&texts);
    let variants = all.iter().map(|Constant { name, value, doc }| {
        let own = match value.as_str() {
            Some(text) => Attribute::new("model").text("rename", casing.rename(name, text)),
            None => Attribute::new("model").json("value", Some(value)),
        };
        let attrs = Attrs { doc: doc.as_deref(), attributes: Vec::from_iter(own.finish()) };
        view::Variant { attrs, name, fields: view::Fields { public: false, all: Vec::new() } }
    });
    (options.text("rename_all", casing.name), variants.collect())
}

fn union<'a>(union: &'a Union, names: &mut Names<'_>) -> Vec<view::Variant<'a>> {
    let variants = union.variants.iter().map(|variant| {
        let tagged = variant.tags.iter().fold(Attribute::new("model"), |own, tag| own.text("tag", Some(tag)));
        let own = tagged.flag("fallback", variant.fallback).keywords(variant.value.keywords.iter());
        let held = view::Field { attrs: Attrs::default(), name: "", ty: names.ty(&variant.value.ty) };
        let attrs = Attrs { doc: variant.doc.as_deref(), attributes: Vec::from_iter(own.finish()) };
        view::Variant { attrs, name: &variant.name, fields: view::Fields { public: false, all: vec![held] } }
    });
    variants.collect()
}
