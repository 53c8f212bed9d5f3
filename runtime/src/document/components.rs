//! The components that hooks and hand-written operations add.

use std::fmt;
use std::sync::Arc;

use serde_json::Value;
use specus_common::{Json, Object, pointer};

use specus_common::openapi::{OpenApiVersion, free_name, section};
use specus_core::model::{self, Model};

/// The components of the document.
pub struct Components {
    /// Every section but the models' schemas.
    pub(crate) sections: Json,
    pub(crate) models: model::Components,
    /// Documents whose components keep their names.
    reserved: Vec<Arc<Json>>,
}

impl Components {
    pub(crate) fn new(version: OpenApiVersion, reserved: Vec<Arc<Json>>) -> Self {
        Self { sections: Object::new().into(), models: model::Components::new(version.dialect()), reserved }
    }

    /// Adds a component to a section such as `responses`, and returns a reference to it.
    ///
    /// If something else has that name, a number is appended to it.
    pub fn add(&mut self, section: &str, name: &str, component: Value) -> Value {
        let name = self.insert(section, name, Json::from_value(&component));
        serde_json::json!({"$ref": pointer::component(section, &name)})
    }

    /// The schema of a model. One that has a name is added as a component, and this refers to it.
    pub fn schema<T: Model>(&mut self) -> Value {
        Json::to_value(&T::describe().schema(&Json::Null, &mut self.models))
    }

    /// Returns the name that the component got.
    pub(crate) fn insert(&mut self, kind: &str, name: &str, component: Json) -> String {
        let name = free_name(name, |name| {
            let others = self.reserved.iter().filter_map(|document| document.get("components"));
            let mut namesakes = others.chain([&self.sections]).filter_map(|all| all.get(kind)?.get(name));
            namesakes.all(|namesake| *namesake == component)
        });
        if let Some(known) = section(&mut self.sections, &[kind]) {
            known.insert(name.clone(), component);
        }
        name
    }

    /// A response with the body that every refusal has.
    pub(crate) fn refusal(&mut self, description: &str) -> Json {
        let name = self.insert("schemas", "Problem", Json::parse(PROBLEM).unwrap_or_default());
        let schema = Json::object([("$ref", pointer::component("schemas", &name).into())]);
        let content = Json::object([("application/problem+json", Json::object([("schema", schema)]))]);
        Json::object([("description", description.into()), ("content", content)])
    }

    /// Whether a schema was given a name that a model, met later, turned out to have.
    pub(crate) fn shadows_a_model(&self) -> bool {
        let mut added = self.sections.members_of("schemas");
        added.any(|(name, schema)| self.models.schemas.get(name).is_some_and(|model| model != schema))
    }
}

impl fmt::Debug for Components {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Components").finish_non_exhaustive()
    }
}

const PROBLEM: &str = r#"{
    "type": "object",
    "description": "Why a request was refused (RFC 9457).",
    "required": ["title", "status"],
    "properties": {
        "title": {"type": "string"},
        "status": {"type": "integer"},
        "detail": {"type": "string"},
        "errors": {"type": "array", "items": {
            "type": "object",
            "required": ["detail"],
            "properties": {
                "in": {"type": "string"},
                "name": {"type": "string"},
                "pointer": {"type": "string"},
                "detail": {"type": "string"}
            }
        }}
    }
}"#;
