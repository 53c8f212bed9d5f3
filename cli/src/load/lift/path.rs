//! Path items, operations and their responses.

use indexmap::IndexMap;
use specus_common::openapi::is_method;
use specus_common::{Json, Object};

use super::context::Lift;
use super::node::Located;
use crate::tree::below;

impl<'s> Lift<'s> {
    pub(super) fn paths(&mut self, paths: &Located<'s>) -> Json {
        let lift = |(path, item): (&'s str, Located<'s>)| match item.node {
            Json::Object(_) if !path.starts_with("x-") => (path, self.path_item(&item)),
            other => (path, other.clone()),
        };
        Json::object(paths.members().map(lift))
    }

    fn path_item(&mut self, item: &Located<'s>) -> Json {
        let mut lifted = Json::from(Object::new());
        for (key, old) in item.members() {
            if key == "parameters" {
                self.set_parameters(&mut lifted, item);
            } else if is_method(key) && old.node.as_object().is_some() {
                lifted.set(key, self.operation(&old, item));
            } else {
                lifted.set(key, old.node.clone());
            }
        }
        lifted
    }

    fn operation(&mut self, operation: &Located<'s>, item: &Located<'s>) -> Json {
        let mut lifted = Json::from(Object::new());
        let mut body = self.body(operation, item);
        for (key, old) in operation.members() {
            match key {
                "consumes" | "produces" => {}
                "parameters" => self.set_parameters(&mut lifted, operation),
                "responses" => {
                    body.take().into_iter().for_each(|body| lifted.set("requestBody", body));
                    lifted.set(key, self.responses(&old, operation));
                }
                "schemes" => {
                    let own =
                        self.servers(operation).filter(|own| Some(own) != self.servers(&self.root).as_ref());
                    own.into_iter().for_each(|servers| lifted.set("servers", servers));
                }
                _ => lifted.set(key, old.node.clone()),
            }
        }
        body.into_iter().for_each(|body| lifted.set("requestBody", body));
        lifted
    }

    /// Sets the parameters that are parameters in 3.0 too.
    fn set_parameters(&mut self, lifted: &mut Json, owner: &Located<'s>) {
        let mut parameters = Vec::new();
        for old in owner.list("parameters") {
            if matches!(self.resolved(&old).node.text("in"), Some("body" | "formData")) {
                continue;
            }
            let to = format!("{}/parameters/{}", owner.at, parameters.len());
            parameters.push(if old.node.text("$ref").is_some() {
                self.moved(&old, &to)
            } else {
                self.parameter(&old, &to)
            });
        }
        if !parameters.is_empty() {
            lifted.set("parameters", parameters);
        }
    }

    /// The request body, from the body parameter or the form's fields, the path item's included.
    fn body(&mut self, operation: &Located<'s>, item: &Located<'s>) -> Option<Json> {
        let (mut body, mut fields) = (None, IndexMap::new());
        for unresolved in item.list("parameters").chain(operation.list("parameters")) {
            let parameter = self.resolved(&unresolved);
            match (parameter.node.text("in"), parameter.node.text("name")) {
                (Some("body"), _) => {
                    let replaced: Option<(Located, Located)> = body.replace((unresolved, parameter));
                    if let Some((first, _)) =
                        replaced.filter(|(first, _)| first.at.starts_with(&operation.at))
                    {
                        self.warn(
                            "several-bodies",
                            &first,
                            "an operation has one body, so the later one replaces this",
                        );
                    }
                }
                (Some("formData"), Some(name)) => drop(fields.insert(name, parameter)),
                (Some("formData"), None) => {
                    self.warn("nameless-field", &parameter, "this field has no `name`, and is ignored")
                }
                _ => {}
            }
        }
        let (to, consumes) = (below(&operation.at, "requestBody"), self.media_types(operation, "consumes"));
        let Some((unresolved, parameter)) = body else {
            return (!fields.is_empty()).then(|| self.form(&fields, &consumes, &to));
        };
        if let Some(field) = fields.values().next() {
            self.warn(
                "several-bodies",
                field,
                "an operation with a body parameter has no form, so its fields are ignored",
            );
        }
        let is_component = unresolved.at != parameter.at && parameter.at.starts_with("/parameters/");
        if is_component && consumes == self.media_types(&self.root, "consumes") {
            return Some(self.moved(&unresolved, &to));
        }
        Some(self.request_body(&parameter, &consumes, &to))
    }

    fn responses(&mut self, responses: &Located<'s>, operation: &Located<'s>) -> Json {
        let produces = self.media_types(operation, "produces");
        let is_usual = produces == self.media_types(&self.root, "produces");
        let lift = |(status, unresolved): (&'s str, Located<'s>)| {
            let response = self.resolved(&unresolved);
            // A component has the document's media types, so it serves only where those apply.
            let serves =
                response.at.starts_with("/responses/") && (is_usual || response.node.get("schema").is_none());
            if serves || status.starts_with("x-") || response.node.as_object().is_none() {
                return (status, unresolved.node.clone());
            }
            (status, self.response(&response, &produces, &unresolved.at))
        };
        Json::object(responses.members().map(lift))
    }
}
