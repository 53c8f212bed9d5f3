//! The startup errors of a document.
//!
//! Assembling a large document takes far longer than starting, so this looks only at names. The
//! document is assembled only where two sources share one, to see whether they mean the same by it.

use foldhash::{HashMap, HashSet};

use specus_common::openapi::OpenApiVersion;
use specus_core::model;
use specus_core::operation::Api;

use super::assemble::{assemble, generated_names, mounted_apis};
use super::hooks::{Described, mounted};
use super::skeleton::{self, may_name};
use crate::document::Components;
use crate::router::Setup;

/// A sentence for each thing that keeps what is mounted from being one document.
pub(crate) fn clashes(setup: &Setup) -> Vec<String> {
    let components = Components::new(setup.document.version.unwrap_or(OpenApiVersion::V3_1), Vec::new());
    let described = Described::new(setup, components, None);
    let models = &described.components.models;
    let mut apis = mounted_apis(setup);
    let unmounted: Vec<_> = models
        .origins
        .iter()
        .filter_map(|it| Api::of(*it))
        .filter(|api| !apis.iter().any(|known| known.is(api)))
        .collect();
    apis.extend(unmounted);

    let mut errors = repeated_ids(setup, &described);
    if let Some(wanted) = setup.document.version {
        let latest = apis
            .iter()
            .map(|api| OpenApiVersion::named(&api.openapi_field()))
            .max()
            .filter(|latest| *latest > wanted);
        errors.extend(latest.map(|latest| {
            let (wanted, latest) = (wanted.number(), latest.number());
            format!("the document cannot be OpenAPI {wanted}, since a generated API in it is {latest}")
        }));
    }
    if !models.clashes.is_empty() || share_a_name(&apis) || takes_a_name(models, &apis) {
        errors.extend(assemble(setup).1.into_iter().map(|(section, name)| {
            format!(
                "two different components are named `{name}` in `{section}`: rename one, \
                 in its document or with `#[model(name = \"…\")]`"
            )
        }));
    }
    errors
}

/// One API may repeat an id: that is its document's fault, which the generator has reported.
fn repeated_ids(setup: &Setup, described: &Described) -> Vec<String> {
    let generated = mounted(setup).filter_map(|it| Some((it.id()?, Some(it.api()), it.method(), it.path())));
    let handwritten = described.handwritten.iter().flat_map(|path| {
        let operations = path.operations.iter();
        operations.filter_map(|it| {
            Some((it.fields.text("operationId")?, None, it.method(), path.template.as_str()))
        })
    });
    let mut owners: HashMap<&str, (Option<&Api>, &str, &str)> = HashMap::default();
    let mut errors = Vec::new();
    for (id, api, method, path) in generated.chain(handwritten) {
        let Some((other, other_method, other_path)) = owners.insert(id, (api, method, path)) else {
            continue;
        };
        if !api.zip(other).is_some_and(|(api, other)| api.is(other)) {
            errors.push(format!(
                "{other_method} {other_path} and {method} {path} have the same operation id, `{id}`"
            ));
        }
    }
    errors
}

fn share_a_name(apis: &[&'static Api]) -> bool {
    let mut seen = HashSet::default();
    apis.len() > 1 && apis.iter().flat_map(|api| skeleton::components(api)).any(|name| !seen.insert(name))
}

/// Whether a hand-written model has the name of a generated API's schema.
fn takes_a_name(models: &model::Components, apis: &[&'static Api]) -> bool {
    if models.schemas.is_empty() {
        return false;
    }
    let generated = generated_names(models, apis.iter().copied());
    let own: Vec<&str> = models.schemas.keys().filter(|name| !generated.contains(*name)).collect();
    apis.iter().filter(|api| own.iter().any(|name| may_name(api, name))).any(|api| {
        skeleton::components(api)
            .iter()
            .any(|(section, name)| section == "schemas" && own.contains(&name.as_str()))
    })
}
