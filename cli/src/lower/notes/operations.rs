//! What the runtime derives from an operation's declarations.

use specus_common::derive::object;
use specus_common::{Json, Object};

use super::models::{Predictor, unknown};
use crate::lower::api::{Content, Operation, Parameter, Response};

fn media(schema: Json, encoding: Option<&Json>) -> Json {
    Json::object(
        [("schema", schema)].into_iter().chain(encoding.map(|encoding| ("encoding", encoding.clone()))),
    )
}

impl Predictor<'_> {
    pub fn operation(&self, operation: &Operation, tag: Option<&str>) -> Json {
        let doc = operation.doc.as_deref().unwrap_or_default();
        let (summary, description) = doc.split_once("\n\n").unwrap_or((doc, ""));
        let body = operation.body.as_ref().map(|body| {
            object([
                ("description", body.doc.clone().map(Json::from)),
                ("content", Some(self.content(&body.content))),
                ("required", body.required.then_some(true.into())),
            ])
        });
        object([
            ("tags", Some(tag.into_iter().collect())),
            ("summary", Some(summary.into())),
            ("description", Some(description.into())),
            ("operationId", operation.id.clone().map(Json::from)),
            ("parameters", Some(operation.parameters.iter().map(|it| self.parameter(it)).collect())),
            ("requestBody", body),
            (
                "responses",
                Some(Json::object(operation.responses.iter().map(|it| (it.key.as_str(), self.response(it))))),
            ),
            ("security", operation.security.clone()),
        ])
    }

    fn parameter(&self, parameter: &Parameter) -> Json {
        let option = |name: &str| parameter.options.get(name).cloned();
        let mut described = object([
            ("name", Some(parameter.wire.as_str().into())),
            ("in", Some(parameter.location.into())),
            ("description", parameter.doc.clone().map(Json::from)),
            ("required", parameter.required.then_some(true.into())),
            ("style", option("style")),
            ("explode", option("explode")),
            ("allowEmptyValue", option("allow_empty")),
            ("allowReserved", option("allow_reserved")),
        ]);
        let schema = self.place(&parameter.value);
        match parameter.options.get("content").and_then(Json::as_str) {
            Some(media_type) => described.set(
                "content",
                Json::object([(media_type, media(schema, parameter.options.get("encoding")))]),
            ),
            None => described.set("schema", schema),
        }
        described
    }

    fn response(&self, response: &Response) -> Json {
        let header = |header: &Parameter| {
            let mut described = self.parameter(header);
            described.remove("name");
            described.remove("in");
            (header.wire.clone(), described)
        };
        object([
            // Without a comment it is the status's reason, which an empty description does not equal.
            (
                "description",
                Some(response.doc.clone().map_or_else(|| unknown().to_string().into(), Json::from)),
            ),
            ("headers", Some(Json::object(response.headers.iter().map(header)))),
            ("content", response.content.as_ref().map(|content| self.content(content))),
        ])
    }

    fn content(&self, content: &Content) -> Json {
        let mut described = Object::new();
        for form in &content.forms {
            let media = media(self.place(&form.value), form.encoding.as_ref());
            described.extend(form.media_types.iter().map(|media_type| (media_type.as_str(), media.clone())));
        }
        described.into()
    }
}
