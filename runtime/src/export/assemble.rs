//! Makes one document of all that a router has mounted.

use std::sync::Arc;

use foldhash::HashSet;
use specus_common::{Json, Object};

use super::draft::Draft;
use super::homes::share_path_items;
use super::merge::merge;
use super::survey::{Survey, mounted};
use super::tree::section;
use super::version::upgrade;
use super::walk::{Component, Place, components_named};
use super::{Api, Components, OpenApi, OpenApiVersion, Settings, written};
use crate::router::Plan;
use crate::{Router, model};

impl Router {
    /// The OpenAPI document of what is mounted: see [the guide](crate::guides::export).
    ///
    /// It is made anew on each call. Where names clash, which [`check`](Self::check) reports, the later
    /// component has a number appended.
    pub fn openapi(&self) -> OpenApi {
        OpenApi(assemble(&self.plan).0)
    }

    /// What the document says about itself, to change it.
    ///
    /// ```
    /// # let mut router = specus::Router::new();
    /// router.document_mut().title("Cities").version("1.2.0").openapi(specus::OpenApiVersion::V3_0);
    /// assert_eq!(router.openapi().to_value()["info"]["title"], "Cities");
    /// ```
    pub fn document_mut(&mut self) -> &mut Settings {
        &mut self.plan_mut().document
    }
}

/// The document, and the components whose names two different things claim.
pub(super) fn assemble(plan: &Plan) -> (Json, Vec<Component>) {
    let operations_of =
        |api: &Api| mounted(plan).filter(|operation| operation.api().is(api)).collect::<Vec<_>>();
    let mut drafts: Vec<Draft> =
        mounted_apis(plan).into_iter().map(|api| Draft::new(api, &operations_of(api))).collect();
    let served = drafts.len();
    let (Survey { components, mut generated, written }, version) = survey(plan, &mut drafts);

    let ids = generated.iter().filter_map(|(_, fields)| fields.text("operationId").map(str::to_owned));
    let paths = written::paths(written, ids.collect(), version);
    let mut clashes: Vec<Component> =
        components.models.clashes.iter().map(|name| ("schemas".to_owned(), name.clone())).collect();
    let (by_hand, mut needed) = by_hand(paths, components, &drafts, version);
    needed.extend(components_named(&by_hand, Place::Object));

    let mut parts = Vec::new();
    for (index, draft) in drafts.into_iter().enumerate() {
        let shown = generated.extract_if(.., |(operation, _)| operation.api().is(draft.api)).collect();
        let mut part =
            if index < served { draft.into_shown(shown, &needed) } else { draft.into_excerpt(&needed) };
        upgrade(&mut part, version);
        parts.push(part);
    }
    let mut parts = parts.into_iter();
    let mut document = if served > 0 { parts.next().unwrap_or_default() } else { blank(version) };
    for part in parts.chain([by_hand]) {
        clashes.extend(merge(&mut document, part));
    }
    share_path_items(&mut document);
    plan.document.apply(&mut document, plan.base_path.as_deref());
    (document, clashes)
}

/// The router's own API first, and then the others in the order of their mounting.
pub(super) fn mounted_apis(plan: &Plan) -> Vec<&'static Api> {
    let mut apis: Vec<&Api> = Vec::new();
    for api in plan.document.api.into_iter().chain(mounted(plan).map(|operation| operation.api())) {
        if !apis.iter().any(|known| known.is(api)) {
            apis.push(api);
        }
    }
    apis
}

/// Which version to write and which names are free depends on the models that the hooks turn out to
/// use. So where they bring news, they run again; `drafts` gains the APIs of those models.
fn survey(plan: &Plan, drafts: &mut Vec<Draft>) -> (Survey, OpenApiVersion) {
    let mut models: Option<Arc<Json>> = None;
    loop {
        let versions = drafts.iter().map(|draft| OpenApiVersion::of(&draft.document));
        let version = versions.chain(plan.document.version).max().unwrap_or(OpenApiVersion::V3_1);
        let reserved = drafts.iter().map(|draft| draft.document.clone()).chain(models.clone()).collect();
        let describe = |operation: crate::resource::Declared| {
            let draft = drafts.iter().find(|draft| draft.api.is(operation.api()));
            draft.map(|draft| draft.described(operation)).unwrap_or_default()
        };
        let survey = Survey::new(plan, Components::new(version, reserved), Some(&describe));

        let met = &survey.components.models;
        if let Some(api) = met.apis.iter().find(|api| !drafts.iter().any(|draft| draft.api.is(api))) {
            drafts.push(Draft::new(api, &[]));
        } else if models.is_none() && survey.components.shadows_a_model() {
            let components = Json::object([("schemas", met.schemas.clone().into())]);
            models = Some(Arc::new(Json::object([("components", components)])));
        } else {
            return (survey, version);
        }
    }
}

/// The document of what was written by hand, and the generated models that it leaves to their APIs.
fn by_hand(
    paths: Json,
    components: Components,
    drafts: &[Draft],
    version: OpenApiVersion,
) -> (Json, Vec<Component>) {
    let Components { mut sections, models, .. } = components;
    let generated = generated_names(&models, drafts.iter().map(|draft| draft.api));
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
