//! The module of one controller: its trait, its routes, and the types of its operations.

use std::collections::BTreeSet;

use specus_common::casing::Casing;
use specus_common::declaration::{ParameterIn, Style};
use specus_common::{Json, status};
use specus_templates::{self as view, Attrs, Template};

use super::attribute::{Attribute, string};
use super::modules::Modules;
use super::secrets::{self, are_secret, is_secret, redacted};
use super::types::{NOTES, Names, naming_lints};
use super::{Error, Submodule, client, format};
use crate::api::{
    Api, Caller, Content, Controller, Group, Operation, Parameter, Payload, Representation, Response, Ty,
};

pub(super) fn module<'a>(
    api: &Api,
    controller: &'a Controller,
    calls: Option<&Group>,
) -> Result<Submodule<'a>, Error> {
    let modules = Modules::new(api, Some(&controller.module));
    let submodules = modules.names();
    let mut names = Names::new(&api.models, None).around(&submodules);
    let mut items = Vec::new();
    names.imports.extend(["Bindings", "Responses"]);
    if api.server {
        items.extend([
            declaration(controller, &mut names)?,
            view::Routes { controller: &controller.name }.render()?,
        ]);
        names.imports.extend(["Request", "ResourceController", "Result", "Routes"]);
    }
    let mut allowed: BTreeSet<&str> = ["clippy::large_enum_variant", "clippy::module_inception"].into();
    if let Some(group) = calls {
        let (group, lints) = client::group(api, controller, group, &mut names)?;
        items.push(group);
        allowed.extend(lints);
    }
    let mut emitted: BTreeSet<&str> = BTreeSet::new();
    for operation in &controller.operations {
        let doc = operation.doc.as_deref().filter(|_| !api.server);
        items.extend([
            input(api, operation, doc, calls.is_some(), &mut names)?,
            output(api, operation, calls.is_some(), &mut names)?,
        ]);
        let answers = operation.responses.iter().filter_map(|response| response.content.as_ref());
        for content in operation
            .body
            .iter()
            .map(|body| &body.content)
            .chain(answers)
            .filter(|it| it.representations.len() > 1 && emitted.insert(&it.name))
        {
            items.push(content_enum(api, content, &mut names)?);
            allowed.extend(naming_lints(
                &content.name,
                content.representations.iter().map(|it| it.name.as_str()),
            ));
        }
        allowed.extend(naming_lints(&operation.input, operation.responses.iter().map(|it| it.name.as_str())));
        allowed.extend(
            method_lint(&operation.name)
                .filter(|_| api.server)
                .into_iter()
                .flat_map(|lints| lints.split(", ")),
        );
    }
    allowed.extend(names.is_complex.then_some("clippy::type_complexity"));
    let mut body = format::items(&[names.uses(), items.join(format::GAP)].join(format::GAP))?;
    for operation in &controller.operations {
        body += &modules.render(api, &operation.name, &mut allowed)?;
    }
    Ok(Submodule { name: &controller.module, doc: &controller.doc, allowed: Vec::from_iter(allowed), body })
}

/// The lint that takes a method of this name for a conversion or a constructor.
pub(super) fn method_lint(name: &str) -> Option<&'static str> {
    let is_conversion = ["from_", "into_", "to_"].iter().any(|start| name.starts_with(start));
    match name {
        "new" => Some("clippy::new_ret_no_self, clippy::wrong_self_convention"),
        _ => is_conversion.then_some("clippy::wrong_self_convention"),
    }
}

/// The arguments of an operation's method, after `&self`.
pub(super) fn arguments(operation: &Operation) -> Vec<(&'static str, String)> {
    let caller = match operation.caller {
        Caller::None => None,
        Caller::Optional => Some(("caller", "Option<Caller<Self::Identity>>".to_owned())),
        Caller::Required => Some(("caller", "Caller<Self::Identity>".to_owned())),
    };
    [Some(("request", "&mut Request".to_owned())), caller, Some(("input", operation.input.clone()))]
        .into_iter()
        .flatten()
        .collect()
}

/// The casing in which several operations' ids follow from their names, if all have an id.
fn casing_of_ids(controller: &Controller) -> Option<Casing> {
    let pairs = controller.operations.iter().map(|it| Some((it.name.as_str(), it.id.as_deref()?)));
    let pairs: Vec<(&str, &str)> = pairs.collect::<Option<_>>()?;
    let casing = Some(Casing::best(&pairs)).filter(|it| it.name.is_some()).unwrap_or(Casing::SNAKE);
    (pairs.iter().filter(|(name, id)| casing.rename(name, id).is_none()).count() > 1).then_some(casing)
}

/// The requirements that most operations share.
fn usual_security(controller: &Controller) -> Option<&Json> {
    let all = || controller.operations.iter().filter_map(|operation| operation.security.as_ref());
    // Of the pairs that differ, a majority outlasts all others.
    let (leader, _) = all().fold((None, 0_usize), |(leader, lead), next| match lead {
        0 => (Some(next), 1),
        _ if leader == Some(next) => (leader, lead + 1),
        _ => (leader, lead - 1),
    });
    let count = all().filter(|security| Some(*security) == leader).count();
    leader.filter(|_| count > 1 && count * 2 > controller.operations.len())
}

fn declaration(controller: &Controller, names: &mut Names<'_>) -> Result<String, Error> {
    let secured = controller.is_secured();
    names.siblings.extend([NOTES].into_iter().chain(secured.then_some("Security")));
    names.imports.extend(secured.then_some("Caller"));
    let (ids, security) = (casing_of_ids(controller), usual_security(controller));
    let options = Attribute::new("specus::controller")
        .with(["api = notes::API"])
        .text("tag", controller.tag.as_deref())
        .text("ids", ids.and_then(|casing| casing.name))
        .json("security", security)
        .flag("ignore_undeclared_bodies", controller.ignores_bodies);
    let attrs = Attrs { doc: None, attributes: Vec::from_iter(options.finish()) };
    let open = Json::Array(Vec::new());
    let methods = controller.operations.iter().map(|operation| {
        let is_word = operation.method.bytes().all(|byte| byte.is_ascii_uppercase());
        let method = if is_word { operation.method.clone() } else { string(&operation.method) };
        let id = operation.id.as_deref();
        let id = ids.map_or(id, |casing| casing.rename(&operation.name, id?));
        let required = operation.security.as_ref();
        let own = Attribute::new("operation")
            .with([format::verbatim(&format!("{method} {}", string(&operation.path)))])
            .text("id", id)
            .json("security", (required != security).then(|| required.unwrap_or(&open)))
            .json("when", operation.when.as_ref())
            .json("spans", operation.spans_by_name().as_ref())
            .with(operation.note.as_ref().map(|note| names.note(&operation.name, note)));
        let attributes =
            own.finish().into_iter().chain(operation.deprecated.then(|| "deprecated".to_owned())).collect();
        let attrs = Attrs { doc: operation.doc.as_deref(), attributes };
        view::Method {
            attrs,
            name: &operation.name,
            arguments: arguments(operation),
            output: operation.output.clone(),
        }
    });
    let bounds = if secured { "ResourceController + Security" } else { "ResourceController" };
    Ok(view::Trait {
        attrs,
        name: &controller.name,
        bounds,
        has_identity: false,
        methods: methods.collect(),
        result: "Result",
    }
    .render()?)
}

/// A field whose attribute starts with `own`. `is_there` is false where it needs an `Option` for absence.
fn binding<'a>(
    own: Attribute,
    (name, ty): (&'a str, String),
    doc: Option<&'a str>,
    is_there: bool,
) -> view::Field<'a> {
    let own = own.flag("nullable", is_there && ty.starts_with("Option<"));
    let ty = if is_there { ty } else { format!("Option<{ty}>") };
    view::Field { attrs: Attrs { doc, attributes: Vec::from_iter(own.finish()) }, name, ty }
}

fn parameter<'a>(
    api: &Api,
    own: Attribute,
    parameter: &'a Parameter,
    names: &mut Names<'_>,
) -> view::Field<'a> {
    let Parameter { field, ty, declared } = parameter;
    let own = own
        .text("content", declared.content.as_deref())
        .json("encoding", declared.encoding.as_ref())
        .text("style", declared.style.map(Style::as_str))
        .switch("explode", declared.explode)
        .text("delimiter", declared.delimiter.as_deref())
        .switch("allow_empty", declared.allow_empty)
        .switch("allow_reserved", declared.allow_reserved)
        .keywords(declared.keywords.members());
    let field = binding(own, (field, names.ty(ty)), declared.description.as_deref(), declared.required);
    redacted(field, is_secret(parameter, api))
}

fn input(
    api: &Api,
    operation: &Operation,
    doc: Option<&str>,
    is_called: bool,
    names: &mut Names<'_>,
) -> Result<String, Error> {
    let cased =
        operation.parameters.iter().filter(|parameter| parameter.declared.location != ParameterIn::Header);
    let casing =
        Casing::best(&cased.map(|it| (&*it.field, &*it.declared.name)).collect::<Vec<(&str, &str)>>());
    let mut all: Vec<view::Field<'_>> = Vec::new();
    for it in &operation.parameters {
        let (location, wire) = (it.declared.location, it.declared.name.as_str());
        let rename = match location {
            ParameterIn::Header => {
                Some(wire).filter(|wire| *wire != it.field.trim_start_matches("r#").replace('_', "-"))
            }
            _ => casing.rename(&it.field, wire),
        };
        all.push(parameter(
            api,
            Attribute::new("bind").with([location.as_str()]).text("rename", rename),
            it,
            names,
        ));
    }
    if let Some(body) = &operation.body {
        let own = Attribute::new("bind").with(["body"]).flag("null_is_absent", body.null_is_absent);
        let (own, ty) = content(&body.content, own, names);
        all.push(redacted(
            binding(own, ("body", ty), body.doc.as_deref(), body.required),
            is_secret_body(&body.content),
        ));
    }
    let own =
        Attribute::new("bind").flag("client", is_called).flag("new", is_called && operation.has_input());
    let attributes = [format!("derive({}, Bindings)", secrets::debug(&all))].into_iter().chain(
        own.text("rename_all", casing.name).flag("empty_is_absent", operation.empty_is_absent).finish(),
    );
    let attrs = Attrs { doc, attributes: attributes.collect() };
    Ok(view::Struct { attrs, name: &operation.input, fields: view::Fields { public: true, all } }.render()?)
}

fn payload(representation: &Representation, names: &mut Names<'_>) -> String {
    let mut stream = |name: &'static str, item: &Ty| format!("{}<{}>", names.runtime(name), names.ty(item));
    match representation.payload {
        Payload::Items => stream("Items", &representation.ty),
        Payload::Events => stream("Events", &representation.ty),
        Payload::Bytes => names.runtime("ByteStream"),
        Payload::Model => names.ty(&representation.ty),
    }
}

/// The type of a body, and what its attribute has to add.
fn content(content: &Content, own: Attribute, names: &mut Names<'_>) -> (Attribute, String) {
    let [representation] = content.representations.as_slice() else { return (own, content.name.clone()) };
    let media_types: Option<Json> = match representation.declared.media_types.as_slice() {
        _ if representation.has_default_media_type() => None,
        [only] => Some(only.as_str().into()),
        several => Some(several.iter().map(String::as_str).collect()),
    };
    let own =
        own.json("content", media_types.as_ref()).json("encoding", representation.declared.encoding.as_ref());
    (own.keywords(representation.declared.keywords.members()), payload(representation, names))
}

fn unnamed(ty: String) -> view::Field<'static> {
    view::Field { attrs: Attrs::default(), name: "", ty }
}

/// Whether it is a password itself. An enum of several representations sees to that on its own.
fn is_secret_body(content: &Content) -> bool {
    matches!(content.representations.as_slice(), [only] if are_secret(only.declared.keywords.members()))
}

/// What is derived beside `Debug` for a type that holds these bodies. Streams cannot be compared.
fn comparison<'a>(api: &Api, contents: impl IntoIterator<Item = &'a Content>) -> &'static str {
    let mut all = contents.into_iter().flat_map(|content| &content.representations);
    if api.compares_responses && all.all(|it| it.payload == Payload::Model) { ", PartialEq" } else { "" }
}

fn content_enum(api: &Api, content: &Content, names: &mut Names<'_>) -> Result<String, Error> {
    let derive = names.runtime("Content");
    let variants = content.representations.iter().map(|representation| {
        let own = Attribute::new("content")
            .with(representation.declared.media_types.iter().map(|media_type| string(media_type)));
        let own = own
            .json("encoding", representation.declared.encoding.as_ref())
            .keywords(representation.declared.keywords.members());
        let held = redacted(
            unnamed(payload(representation, names)),
            are_secret(representation.declared.keywords.members()),
        );
        let fields = view::Fields { public: false, all: vec![held] };
        view::Variant {
            attrs: Attrs { doc: None, attributes: Vec::from_iter(own.finish()) },
            name: &representation.name,
            fields,
        }
    });
    let variants: Vec<view::Variant<'_>> = variants.collect();
    let derives =
        format!("derive({}{}, {derive})", secrets::debug_of_enum(&variants), comparison(api, [content]));
    Ok(view::Enum { attrs: Attrs { doc: None, attributes: vec![derives] }, name: &content.name, variants }
        .render()?)
}

fn output(api: &Api, operation: &Operation, is_called: bool, names: &mut Names<'_>) -> Result<String, Error> {
    let variants: Vec<view::Variant<'_>> =
        operation.responses.iter().map(|it| response(api, it, names)).collect();
    let further = comparison(api, operation.responses.iter().flat_map(|response| &response.content));
    let derives = format!("derive({}{further}, Responses)", secrets::debug_of_enum(&variants));
    let mut attrs = Attrs { doc: None, attributes: vec![derives] };
    attrs.attributes.extend(is_called.then(|| "response(client, success)".to_owned()));
    Ok(view::Enum { attrs, name: &operation.output, variants }.render()?)
}

fn response<'a>(api: &Api, response: &'a Response, names: &mut Names<'_>) -> view::Variant<'a> {
    let mut own =
        Attribute::new("response").flag(&response.status, status::name_of(&response.status).is_none());
    let field = |name: &'static str, ty: String| view::Field {
        name: if response.headers.is_empty() { "" } else { name },
        ..unnamed(ty)
    };
    let mut all = Vec::from_iter(
        status::is_range(&response.status).then(|| field("status", names.runtime("StatusCode"))),
    );
    if let Some(body) = &response.content {
        let ty: String;
        (own, ty) = content(body, own, names);
        all.push(redacted(field("body", ty), is_secret_body(body)));
    }
    all.extend(
        response
            .headers
            .iter()
            .map(|it| parameter(api, Attribute::new("header").with([string(&it.declared.name)]), it, names)),
    );
    let attrs = Attrs { doc: response.doc.as_deref(), attributes: Vec::from_iter(own.finish()) };
    view::Variant { attrs, name: &response.name, fields: view::Fields { public: false, all } }
}
