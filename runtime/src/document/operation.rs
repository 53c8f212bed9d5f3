//! One operation, as the `document_*` hooks see it.

use http::StatusCode;
use serde_json::Value;
use specus_common::{Json, Object};

use specus_common::openapi::section;

use super::marks::without_marks;

/// The description of one operation: an OpenAPI Operation Object, and its method.
#[derive(Debug, Clone)]
pub struct Operation {
    pub(crate) method: String,
    /// What an id is made from, where none is set.
    pub(crate) function: Option<String>,
    pub(crate) fields: Json,
    /// Whether it is the generated operation at the end of its chain.
    pub(crate) is_generated: bool,
}

/// Holds the scopes that an operation demands, until an authorizer names their scheme.
pub(crate) const SCOPES: &str = "$scopes";

impl Operation {
    pub(crate) fn new(method: &str, function: Option<&str>, fields: Json) -> Self {
        Self { method: method.to_owned(), function: function.map(str::to_owned), fields, is_generated: false }
    }

    /// The HTTP method, such as `GET`.
    pub fn method(&self) -> &str {
        &self.method
    }

    /// Sets what the id is made from, for a controller whose functions serve many resources.
    #[doc(hidden)]
    pub fn __name(&mut self, function: String) {
        self.function = Some(function);
    }

    /// A copy of one field, such as `summary`.
    pub fn get(&self, field: &str) -> Option<Value> {
        self.fields.get(field).map(|value| Json::to_value(&without_marks(value)))
    }

    /// Sets one field, such as `deprecated` or an extension.
    pub fn set(&mut self, field: &str, value: impl Into<Value>) -> &mut Self {
        self.fields.set(field, Json::from_value(&value.into()));
        self
    }

    /// Removes one field.
    pub fn remove(&mut self, field: &str) -> &mut Self {
        self.fields.remove(field);
        self
    }

    /// Adds a Parameter Object, unless the operation has one of that name and location.
    pub fn add_parameter(&mut self, parameter: Value) -> &mut Self {
        let parameter = Json::from_value(&parameter);
        if self.parameter_like(&parameter).is_none() {
            self.push_parameter(parameter);
        }
        self
    }

    /// Adds a Response Object, unless the operation describes that status already.
    pub fn add_response(&mut self, status: StatusCode, response: Value) -> &mut Self {
        self.add_response_json(status, || Json::from_value(&response));
        self
    }

    pub(crate) fn add_response_json(&mut self, status: StatusCode, response: impl FnOnce() -> Json) {
        if let Some(responses) = section(&mut self.fields, &["responses"]) {
            responses.get_or_insert_with(status.as_str(), response);
        }
    }

    pub(crate) fn parameter_like(&mut self, wanted: &Json) -> Option<&mut Json> {
        let (name, location) = (wanted.text("name")?, wanted.text("in")?);
        let is_named =
            |other: &str| if location == "header" { other.eq_ignore_ascii_case(name) } else { other == name };
        let mut parameters = self.fields.get_mut("parameters")?.as_array_mut()?.iter_mut();
        parameters
            .find(|known| known.text("in") == Some(location) && known.text("name").is_some_and(is_named))
    }

    pub(crate) fn push_parameter(&mut self, parameter: Json) {
        match self.fields.get_mut("parameters").and_then(Json::as_array_mut) {
            Some(parameters) => parameters.push(parameter),
            None => self.fields.set("parameters", vec![parameter]),
        }
    }

    /// Makes a scheme part of every way to be let in.
    pub(crate) fn require_scheme(&mut self, name: &str, scopes: &[&str]) {
        let own = self.fields.remove(SCOPES).unwrap_or_default();
        let own = own.as_array().unwrap_or_default().iter().filter_map(Json::as_str);
        let scopes: Vec<&str> = scopes.iter().copied().chain(own).collect();

        let mut alternatives = self.fields.list("security").to_vec();
        if alternatives.is_empty() {
            alternatives.push(Object::new().into());
        }
        for alternative in &mut alternatives {
            let mut all = alternative.list(name).to_vec();
            for scope in &scopes {
                if !all.iter().any(|known| known.as_str() == Some(scope)) {
                    all.push((*scope).into());
                }
            }
            alternative.set(name, all);
        }
        alternatives.dedup();
        self.fields.set("security", alternatives);
    }
}
