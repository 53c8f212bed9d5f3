//! The `models` module: a struct, an enum or an alias for each model.

use std::collections::BTreeSet;

use foldhash::HashSet;
use specus_common::casing::Casing;
use specus_common::declaration::Role;
use specus_common::describe::Scalar;
use specus_templates::{self as view, Attrs, Template};

use super::attribute::{Attribute, json_string};
use super::modules::Modules;
use super::secrets::{self, are_secret, redacted};
use super::types::{Names, naming_lints};
use super::{Error, Submodule, format};
use crate::api::{Api, Constant, Field, Model, Shape, Ty, Union};
use crate::parallel;

/// How many models are formatted together.
const BATCH: usize = 16;

pub(super) fn module(api: &Api) -> Result<Submodule<'_>, Error> {
    let (modules, outer) =
        (Modules::new(api, None), Vec::from_iter(api.models.iter().filter(|it| it.module.is_none())));
    let (own, submodules): (HashSet<&str>, _) =
        (outer.iter().map(|it| it.name.as_str()).collect(), modules.names());
    let new_names = || Names::new(&api.models, Some(&own)).around(&submodules);
    let batches: Vec<&[&Model]> = outer.chunks(BATCH).collect();
    let rendered = parallel::map(&batches, |batch| -> Result<_, Error> {
        let (mut names, mut allowed, mut text) = (new_names(), BTreeSet::new(), String::new());
        // Each model's module follows it.
        for run in batch.split_inclusive(|model| modules.has(&model.name)) {
            let mut source = String::new();
            for model in run {
                source.extend([format::GAP, &item(model, &mut names)?]);
                allowed.extend(lints(model));
            }
            let owner = run.last().map_or("", |model| &model.name);
            text.extend([format::items(&source)?, modules.render(api, owner, &mut allowed)?]);
        }
        Ok((names, allowed, text))
    });

    let (mut names, mut allowed, mut items) = (new_names(), BTreeSet::new(), String::new());
    for batch in rendered {
        let (more, lints, text) = batch?;
        names.absorb(more);
        allowed.extend(lints);
        items += &text;
    }
    allowed.extend(names.is_complex.then_some("clippy::type_complexity"));
    if let Some(definitions) = &api.definitions {
        let mut text = String::new();
        super::notes::lay_out(definitions, 0, &mut text);
        items += &view::Definitions { text: json_string(&text) }.render()?;
    }
    let body = (format::items(&names.uses())? + &items).trim_start().to_owned();
    Ok(Submodule { name: "models", doc: "A type for each schema.", allowed: Vec::from_iter(allowed), body })
}

pub(super) fn lints(model: &Model) -> Vec<&'static str> {
    let (variants, is_union): (Vec<&str>, bool) = match &model.shape {
        Shape::Constants(all) => (all.iter().map(|constant| constant.name.as_str()).collect(), false),
        Shape::Union(union) => (union.variants.iter().map(|variant| variant.name.as_str()).collect(), true),
        _ => (Vec::new(), false),
    };
    naming_lints(&model.name, variants.into_iter().chain(model.unknown.iter().map(|it| it.name.as_str())))
        .chain(is_union.then_some("clippy::large_enum_variant"))
        .collect()
}

fn derives(model: &Model, debug: &str, names: &mut Names<'_>) -> String {
    let further: &[&str] = match &model.shape {
        Shape::Constants(_) if model.unknown.as_ref().is_some_and(|it| it.ty != Ty::Scalar(Scalar::I64)) => {
            &["PartialEq", "Eq", "Hash"]
        }
        Shape::Constants(_)
        | Shape::Newtype(Ty::Scalar(
            Scalar::Integer(..) | Scalar::UUID | Scalar::DATE | Scalar::TIME | Scalar::IPV4 | Scalar::IPV6,
        )) => &["Copy", "PartialEq", "Eq", "Hash"],
        Shape::Newtype(Ty::Scalar(Scalar::TEXT | Scalar::DECIMAL | Scalar::DURATION)) => {
            &["PartialEq", "Eq", "Hash"]
        }
        Shape::Record { fields, .. } | Shape::Overlap(fields)
            if !fields.iter().any(Field::is_always_there) =>
        {
            &["Default", "PartialEq"]
        }
        _ => &["PartialEq"],
    };
    let derive = names.runtime("Model");
    let all = [debug, "Clone"].into_iter().chain(further.iter().copied()).chain([derive.as_str()]);
    // Constants and wrappers of scalars keep theirs, since they are of little use without.
    let all = all.filter(|name| further.contains(&"Eq") || !model.without.iter().any(|it| it == name));
    let users: Vec<String> =
        model.derives.iter().filter(|it| *it != "Debug").map(|it| names.foreign(it)).collect();
    let all = all.chain(users.iter().map(String::as_str));
    let all: indexmap::IndexSet<&str> = all.filter(|name| *name != "Debug" || !model.is_large()).collect();
    format!("derive({})", Vec::from_iter(all).join(", "))
}

pub(super) fn item(model: &Model, names: &mut Names<'_>) -> Result<String, Error> {
    let (name, doc) = (model.name.as_str(), model.doc.as_deref());
    let attrs = |options: Attribute, debug: &str, names: &mut Names<'_>| {
        let own = Attribute::new("model")
            .flag("inline", model.component.is_none())
            .text("name", model.component.as_deref().filter(|component| *component != name))
            .flag("nullable", model.nullable)
            .flag("without(serde)", model.without.iter().any(|it| it == "serde"))
            .with(options.into_items())
            .keywords(model.keywords.iter())
            .with(
                model
                    .refers_to_definitions
                    .then(|| format!("definitions = {}", names.in_models("DEFINITIONS"))),
            )
            .with(model.note.as_ref().map(|note| names.note(name, note)));
        let attributes = [derives(model, debug, names)]
            .into_iter()
            .chain(own.finish())
            .chain(model.attributes.iter().cloned());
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
            let is_namesake = ["Date", "DateTime", "Uuid"]
                .contains(&ty.rsplit(':').next().unwrap_or_default())
                && model.shape.members().iter().any(|it| it.model().is_some());
            let options = options.flag("from_str", model.from_str).flag("try_from", model.try_from);
            let held = redacted(
                view::Field { attrs: Attrs::default(), name: "", ty },
                are_secret(model.keywords.iter()),
            );
            (options.flag("without(conversions)", is_namesake), vec![held])
        }
        Shape::Constants(all) => {
            let (options, mut variants) = constants(all, options.flag("large", model.is_large()));
            variants.extend(super::client::unknown(model, names));
            return Ok(view::Enum { attrs: attrs(options, "Debug", names), name, variants }.render()?);
        }
        Shape::Union(all) => {
            let options = options
                .flag("any_of", all.any_of)
                .flag("closest", all.closest)
                .text("discriminator", all.discriminator.as_deref());
            let mut variants = union(all, names);
            variants.extend(super::client::unknown(model, names));
            return Ok(view::Enum {
                attrs: attrs(options, secrets::debug_of_enum(&variants), names),
                name,
                variants,
            }
            .render()?);
        }
        Shape::Alias(ty) => {
            return Ok(view::Alias { attrs: Attrs { doc, attributes: Vec::new() }, name, ty: names.ty(ty) }
                .render()?);
        }
        Shape::Foreign(path) => {
            return Ok(view::Alias {
                attrs: Attrs { doc, attributes: Vec::new() },
                name,
                ty: names.foreign(path),
            }
            .render()?);
        }
    };
    Ok(view::Struct {
        attrs: attrs(options, secrets::debug(&fields), names),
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
fn only_value(field: &Field, names: &mut Names<'_>) -> Option<String> {
    let Ty::Named(id) = field.value.ty else { return None };
    let models = names.models;
    let model = models.get(id).filter(|_| field.is_always_there())?;
    let Shape::Constants(all) = &model.shape else { return None };
    let [only] = all.as_slice() else { return None };
    Some(format!("{}::{}", names.model(id), only.name))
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
    let attrs = Attrs { doc: field.doc.as_deref(), attributes };
    redacted(view::Field { attrs, name: &field.name, ty }, are_secret(field.value.keywords.iter()))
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
        let held = redacted(held, are_secret(variant.value.keywords.iter()));
        let attrs = Attrs { doc: variant.doc.as_deref(), attributes: Vec::from_iter(own.finish()) };
        view::Variant { attrs, name: &variant.name, fields: view::Fields { public: false, all: vec![held] } }
    });
    variants.collect()
}
