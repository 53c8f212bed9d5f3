//! Makes one document of all that a router has mounted.

use std::sync::Arc;

use foldhash::HashSet;
use specus_common::{Json, Object};

use specus_common::openapi::{Component, OpenApiVersion, Place, components_named, section, upgrade};
use specus_core::model;
use specus_core::operation::{Api, OperationRef};

use super::api_document::ApiDocument;
use super::handwritten;
use super::hooks::{Described, mounted};
use super::merge::merge;
use super::shared::share_path_items;
use crate::document::Components;
use crate::document::openapi::OpenApi;
use crate::router::{Router, Setup};

impl Router {
    /// The OpenAPI document of what is mounted: see `docs/reference/export.md`.
    ///
    /// It is made anew on each call. Where names clash, which [`check`](Self::check) reports, the later
    /// component has a number appended.
    pub fn openapi(&self) -> OpenApi {
        OpenApi(assemble(&self.setup).0)
    }
}

/// The document, and the components whose names two different things claim.
pub(super) fn assemble(setup: &Setup) -> (Json, Vec<Component>) {
    let operations_of =
        |api: &Api| mounted(setup).filter(|operation| operation.api().is(api)).collect::<Vec<_>>();
    let mut documents: Vec<ApiDocument> =
        mounted_apis(setup).into_iter().map(|api| ApiDocument::new(api, &operations_of(api))).collect();
    let served = documents.len();
    let (Described { components, mut generated, handwritten }, version) = run_hooks(setup, &mut documents);

    let ids = generated.iter().filter_map(|(_, fields)| fields.text("operationId").map(str::to_owned));
    let paths = handwritten::paths(handwritten, ids.collect(), version);
    let mut clashes: Vec<Component> =
        components.models.clashes.iter().map(|name| ("schemas".to_owned(), name.clone())).collect();
    let (by_hand, mut needed) = by_hand(paths, components, &documents, version);
    needed.extend(components_named(&by_hand, Place::Object));

    let mut parts = Vec::new();
    for (index, api_document) in documents.into_iter().enumerate() {
        let shown = generated.extract_if(.., |(operation, _)| operation.api().is(api_document.api)).collect();
        let mut part = if index < served {
            api_document.into_shown(shown, &needed)
        } else {
            api_document.into_excerpt(&needed)
        };
        upgrade(&mut part, version);
        parts.push(part);
    }
    let mut parts = parts.into_iter();
    let mut document = if served > 0 { parts.next().unwrap_or_default() } else { blank(version) };
    for part in parts.chain([by_hand]) {
        clashes.extend(merge(&mut document, part));
    }
    share_path_items(&mut document);
    setup.document.apply(&mut document, setup.base_path.as_deref());
    (document, clashes)
}

/// The router's own API first, and then the others in the order of their mounting.
pub(super) fn mounted_apis(setup: &Setup) -> Vec<&'static Api> {
    let mut apis: Vec<&Api> = Vec::new();
    for api in setup.document.api.into_iter().chain(mounted(setup).map(|operation| operation.api())) {
        if !apis.iter().any(|known| known.is(api)) {
            apis.push(api);
        }
    }
    apis
}

/// Which version to write and which names are free depends on the models that the hooks turn out to
/// use. So where they bring news, they run again; `documents` gains the APIs of those models.
fn run_hooks(setup: &Setup, documents: &mut Vec<ApiDocument>) -> (Described, OpenApiVersion) {
    let mut models: Option<Arc<Json>> = None;
    loop {
        let versions = documents.iter().map(|api_document| OpenApiVersion::of(&api_document.document));
        let version = versions.chain(setup.document.version).max().unwrap_or(OpenApiVersion::V3_1);
        let reserved = documents
            .iter()
            .map(|api_document| api_document.document.clone())
            .chain(models.clone())
            .collect();
        let describe = |operation: OperationRef| {
            let api_document = documents.iter().find(|api_document| api_document.api.is(operation.api()));
            api_document.map(|api_document| api_document.described(operation)).unwrap_or_default()
        };
        let described = Described::new(setup, Components::new(version, reserved), Some(&describe));

        let met = &described.components.models;
        if let Some(api) = met
            .origins
            .iter()
            .filter_map(|it| Api::of(*it))
            .find(|api| !documents.iter().any(|api_document| api_document.api.is(api)))
        {
            documents.push(ApiDocument::new(api, &[]));
        } else if models.is_none() && described.components.shadows_a_model() {
            let components = Json::object([("schemas", met.schemas.clone().into())]);
            models = Some(Arc::new(Json::object([("components", components)])));
        } else {
            return (described, version);
        }
    }
}

/// The document of what was written by hand, and the generated models that it leaves to their APIs.
fn by_hand(
    paths: Json,
    components: Components,
    documents: &[ApiDocument],
    version: OpenApiVersion,
) -> (Json, Vec<Component>) {
    let Components { mut sections, models, .. } = components;
    let generated = generated_names(&models, documents.iter().map(|api_document| api_document.api));
    for (name, schema) in models.schemas.into_iter().filter(|(name, _)| !generated.contains(name)) {
        section(&mut sections, &["schemas"]).map(|schemas| schemas.insert(name, schema));
    }
    let document =
        Json::object([("openapi", version.number().into()), ("paths", paths), ("components", sections)]);
    (document, generated.into_iter().map(|name| ("schemas".to_owned(), name)).collect())
}

/// The names of those models among `met` that these APIs list.
pub(super) fn generated_names(
    met: &model::Components,
    apis: impl Iterator<Item = &'static Api>,
) -> HashSet<String> {
    let listed = apis.flat_map(|api| api.models).map(|model| model());
    listed.filter(|model| met.has_met(*model)).filter_map(model::Type::component_name).collect()
}

fn blank(version: OpenApiVersion) -> Json {
    let info = Json::object([("title", "API".into()), ("version", "0.0.0".into())]);
    Json::object([("openapi", version.number().into()), ("info", info), ("paths", Object::new().into())])
}
