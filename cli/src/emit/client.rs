//! The typed client: `Client` at the top, and in each controller's module the type that has its calls.

use std::collections::BTreeSet;

use specus_common::declaration::{Literal, SchemeKind};
use specus_templates::client::{self as view, Takes};
use specus_templates::{Attrs, Field, Fields, Template, Variant};

use super::attribute::{json_string, string};
use super::controller::method_lint;
use super::types::{Names, naming_lints};
use super::{Error, format, prose_lints};
use crate::api::{Api, Client, Controller, Group, Model, Unknown};

/// The methods of std's traits that take `&self` and no more than one further argument.
const TRAIT_METHODS: [&str; 8] = ["as_ref", "borrow", "clone", "cmp", "deref", "eq", "hash", "index"];

/// The lints that a method of this name, which takes `&self`, can set off.
fn method_lints(name: &str) -> impl Iterator<Item = &'static str> {
    let is_of_trait = TRAIT_METHODS.contains(&name).then_some("clippy::should_implement_trait");
    let is_length = (name == "len").then_some("clippy::len_without_is_empty");
    method_lint(name).into_iter().flat_map(|lints| lints.split(", ")).chain(is_of_trait).chain(is_length)
}

fn comment(doc: &str) -> Attrs<'_> {
    Attrs { doc: Some(doc), attributes: Vec::new() }
}

pub(super) fn root(api: &Api, client: &Client) -> Result<String, Error> {
    let setters = client.setters.iter().zip(&client.declared.schemes).map(|(setter, scheme)| view::Setter {
        attrs: comment(&setter.doc),
        name: &setter.name,
        scheme: string(&scheme.name),
        takes: match scheme.kind {
            SchemeKind::Basic => Takes::Password,
            SchemeKind::MutualTls => Takes::Certificate,
            _ => Takes::Credential,
        },
    });
    let groups =
        || api.controllers.iter().zip(&client.groups).filter_map(|(it, group)| Some((it, group.as_ref()?)));
    let docs =
        Vec::from_iter(groups().map(|(it, _)| {
            format!("The calls of [`{}`](mod@self::{0}).", it.module.trim_start_matches("r#"))
        }));
    let accessors = groups().zip(&docs).map(|((controller, group), doc)| view::Accessor {
        attrs: comment(doc),
        name: &group.accessor,
        module: &controller.module,
        ty: &group.name,
    });

    let named = client.servers.iter().chain(&client.setters).map(|it| it.doc.as_str());
    let prose = Vec::from_iter(named.chain(api.title.as_deref())).join("\n");
    let mut lints: BTreeSet<&str> = groups().flat_map(|(_, group)| method_lints(&group.accessor)).collect();
    lints.extend(naming_lints("Server", client.servers.iter().map(|it| it.name.as_str())));
    let root = view::Root {
        title: api.title.as_deref(),
        allow: format::allow(["dead_code"].into_iter().chain(lints).chain(prose_lints("", &prose))),
        declaration: json_string(&client.declared.to_text()),
        servers: client.servers.iter().map(|it| (comment(&it.doc), it.name.as_str())).collect(),
        setters: setters.collect(),
        accessors: accessors.collect(),
        relay: api.mock,
    };
    format::items(&root.render()?)
}

/// The items for a controller's module, and the lints that they need allowed.
pub(super) fn group(
    api: &Api,
    controller: &Controller,
    group: &Group,
    names: &mut Names<'_>,
) -> Result<(String, Vec<&'static str>), Error> {
    let calls = controller.operations.iter().zip(&group.calls).map(|(operation, call)| {
        let attributes = Vec::from_iter(operation.deprecated.then(|| "deprecated".to_owned()));
        let route = string(&format!("{} {}", operation.method, operation.path));
        let input = if operation.has_input() { "input" } else { &operation.input };
        let declared = json_string(&call.declared.to_text());
        view::Call {
            attrs: Attrs { doc: call.doc.as_deref(), attributes },
            name: &operation.name,
            input: &operation.input,
            has_input: operation.has_input(),
            output: &operation.output,
            body: format::verbatim(&format!("self.0.call({input}, {route}, {declared})")),
            item: call.item.as_ref().map(|item| names.ty(item)),
        }
    });
    let items = view::Group { name: &group.name, calls: calls.collect(), relay: api.mock }.render()?;
    Ok((items, controller.operations.iter().flat_map(|operation| method_lints(&operation.name)).collect()))
}

/// The variant in which an enum keeps what the document does not list.
pub(super) fn unknown<'a>(model: &'a Model, names: &mut Names<'_>) -> Option<Variant<'a>> {
    let Unknown { name, ty } = model.unknown.as_ref()?;
    let doc = Some("What the server sent, where the document does not list that.");
    let held = Field { attrs: Attrs::default(), name: "", ty: names.ty(ty) };
    let attrs = Attrs { doc, attributes: vec!["model(unknown)".to_owned()] };
    Some(Variant { attrs, name, fields: Fields { public: false, all: vec![held] } })
}
