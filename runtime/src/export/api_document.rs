//! The document of one generated API, made from its declarations.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use specus_common::Json;

use specus_common::openapi::{
    Component, Graph, OpenApiVersion, inline_lost, members_mut, operation_place, operations, prune, section,
};
use specus_core::model::Components;
use specus_core::operation::{Api, OperationRef};

use super::path_parameters::unshare_parameters;
use super::schemes::declare;
use super::shared::restore;

pub(crate) struct ApiDocument {
    pub(super) api: &'static Api,
    /// With every operation, mounted or not.
    pub(super) document: Arc<Json>,
    /// Each mounted operation with all that it inherits or shares, by path and method.
    mounted: HashMap<(&'static str, &'static str), Json>,
}

impl ApiDocument {
    /// `mounted` may hold operations that the API does not list, such as those that receive a webhook.
    pub(crate) fn new(api: &'static Api, mounted: &[OperationRef]) -> Self {
        let mut document = Json::parse(api.skeleton).unwrap_or_else(|error| {
            tracing::error!(%error, "the skeleton of a generated API is not JSON, and is left out of the export");
            Json::object([("openapi", OpenApiVersion::V3_1.number().into())])
        });
        let mut models = Components::new(OpenApiVersion::of(&document).dialect());
        for model in api.models {
            model().schema(&Json::Null, &mut models);
        }

        let key = |operation: &OperationRef| (operation.path(), operation.method());
        let mut kept: HashMap<_, _> = mounted.iter().map(|operation| (key(operation), Json::Null)).collect();
        let listed: HashSet<_> = api.operations().map(|operation| key(&operation)).collect();
        let unlisted = mounted.iter().filter(|operation| !listed.contains(&key(operation)));
        let all = api.operations().chain(unlisted.copied());
        let mut all: Vec<_> = all.map(|operation| (operation, operation.describe(&mut models))).collect();
        unshare_parameters(&mut document, &mut all);
        for (operation, mut described) in all {
            if let Some(copy) = kept.get_mut(&key(&operation)) {
                copy.clone_from(&described);
            }
            restore(&mut document, operation.path(), &mut described);
            fill(place(&mut document, operation.path(), operation.method()), described);
        }
        for (name, schema) in models.schemas {
            let schemas = section(&mut document, &["components", "schemas"]);
            fill(schemas.map(|schemas| schemas.get_or_insert_with(&name, Json::default)), schema);
        }
        api.schemes.into_iter().flat_map(|schemes| schemes.iter()).for_each(|it| declare(&mut document, it));
        close_gaps(&mut document);
        Self { api, document: Arc::new(document), mounted: kept }
    }

    pub(super) fn described(&self, operation: OperationRef) -> Json {
        self.mounted.get(&(operation.path(), operation.method())).cloned().unwrap_or_default()
    }

    pub(crate) fn into_whole(self) -> Json {
        Arc::unwrap_or_clone(self.document)
    }

    /// The document of only these operations, as the hooks have left them, and the `needed` components.
    pub(super) fn into_shown(self, shown: Vec<(OperationRef, Json)>, needed: &[Component]) -> Json {
        let key = |path: &str, method: &str| (path.to_owned(), method.to_ascii_lowercase());
        let listed = self.api.operations().map(|operation| (operation.path(), operation.method()));
        let mut gone: HashSet<_> =
            listed.chain(self.mounted.keys().copied()).map(|(p, m)| key(p, m)).collect();
        let mut amended = Vec::new();
        for (operation, fields) in shown {
            gone.remove(&key(operation.path(), operation.method()));
            if self.mounted.get(&(operation.path(), operation.method())) != Some(&fields) {
                amended.push((operation, fields));
            }
        }
        let mut document = Arc::unwrap_or_clone(self.document);
        if gone.is_empty() && amended.is_empty() {
            return document;
        }

        let whole = document.clone();
        for (operation, mut fields) in amended {
            restore(&mut document, operation.path(), &mut fields);
            if let Some(place) = place(&mut document, operation.path(), operation.method()) {
                *place = fields;
            }
        }
        inline_lost(&mut document, &whole);
        if !gone.is_empty() {
            prune(&mut document, &|path, method| gone.contains(&key(path, method)), needed);
        }
        document
    }

    /// Only these components and what they refer to: for an API of which nothing but models is used.
    pub(super) fn into_excerpt(self, needed: &[Component]) -> Json {
        let whole = self.into_whole();
        let mut components = whole.get("components").cloned().unwrap_or_default();
        let kept = Graph::new(&components).reach(needed.to_vec());
        if let Some(sections) = components.as_object_mut() {
            sections.retain(|section, entries| {
                let Some(entries) = entries.as_object_mut() else { return false };
                entries.retain(|name, _| kept.contains(&(section.to_owned(), name.to_owned())));
                !entries.is_empty()
            });
        }
        let version = whole.get("openapi").cloned().unwrap_or_default();
        let mut excerpt = Json::object([("openapi", version), ("components", components)]);
        inline_lost(&mut excerpt, &whole);
        excerpt
    }
}

/// What the skeleton spells out stays as it is.
fn fill(place: Option<&mut Json>, value: Json) {
    if let Some(place) = place.filter(|place| place.is_null()) {
        *place = value;
    }
}

fn place<'a>(document: &'a mut Json, path: &str, method: &str) -> Option<&'a mut Json> {
    let version = OpenApiVersion::of(document);
    operation_place(section(document, &["paths", path])?, method, version)
}

/// Removes the places that no declaration has filled, as after one was deleted from the code.
fn close_gaps(document: &mut Json) {
    let mut empty = HashSet::default();
    for (path, item) in members_mut(document.get_mut("paths")) {
        let unfilled = operations(item).filter(|(_, operation)| operation.is_null());
        empty.extend(unfilled.map(|(key, _)| (path.to_owned(), key.to_owned())));
        if let Some(parameters) = item.get_mut("parameters").and_then(Json::as_array_mut) {
            parameters.retain(|parameter| !parameter.is_null());
        }
    }
    for (section, entries) in members_mut(document.get_mut("components")) {
        let has_places =
            ["schemas", "parameters", "requestBodies", "responses", "headers"].contains(&section);
        if let Some(entries) = entries.as_object_mut().filter(|_| has_places) {
            entries.retain(|_, entry| !entry.is_null());
        }
    }
    if !empty.is_empty() {
        prune(document, &|path, key| empty.contains(&(path.to_owned(), key.to_owned())), &[]);
    }
}
