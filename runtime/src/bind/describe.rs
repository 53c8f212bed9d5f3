//! The parts of an OpenAPI operation that bindings and responses stand for.
//!
//! The generator predicts these forms, and writes notes that hold exactly the difference to its
//! source. So they cannot change on their own.

use specus_common::derive::object;
use specus_common::{Json, Object};

use super::{BoundBody, BoundParameter, Form, Media, Outputs, keywords};
use crate::model::Components;

impl BoundParameter {
    /// The Parameter Object.
    pub(crate) fn describe(&self, components: &mut Components) -> Json {
        let written = |key| self.facts.get(key).cloned();
        let mut parameter = object([
            ("name", written("name")),
            ("in", written("in")),
            ("description", written("doc")),
            ("required", self.required.then_some(true.into())),
            ("style", written("style")),
            ("explode", written("explode")),
            ("allowEmptyValue", written("allow_empty")),
            ("allowReserved", written("allow_reserved")),
        ]);
        let schema = (self.ty.describe)().schema(&keywords(&self.facts), components);
        match self.facts.text("content") {
            Some(media_type) => {
                let mut content = Json::object([("schema", schema)]);
                if let Some(encoding) = written("encoding") {
                    content.set("encoding", encoding);
                }
                parameter.set("content", Json::object([(media_type, content)]));
            }
            None => parameter.set("schema", schema),
        }
        parameter
    }
}

impl BoundBody {
    /// The Request Body Object, where the controller accepts these types.
    pub(crate) fn describe(&self, accepts: &[Media], components: &mut Components) -> Json {
        object([
            ("description", self.description.clone().map(Json::from)),
            ("content", Some(content(&self.forms, |form| form.accepted(accepts), components))),
            ("required", self.required.then_some(true.into())),
        ])
    }
}

impl Outputs {
    /// The Responses Object, where the controller produces these types.
    pub(crate) fn describe(&self, produces: &[Media], components: &mut Components) -> Json {
        Json::object(self.variants().iter().map(|variant| {
            let headers = Json::object(variant.headers.iter().map(|(_, header)| {
                let mut described = header.describe(components);
                described.remove("name");
                described.remove("in");
                (header.name.as_str(), described)
            }));
            let content = content(&variant.forms, |form| form.produced(produces), components);
            let reason = variant.status.and_then(|status| status.canonical_reason());
            let description = variant.description.as_deref().or(reason).unwrap_or_default();
            let mut response = Json::object([("description", description.into())]);
            for (key, value) in object([("headers", Some(headers)), ("content", Some(content))]).members() {
                response.set(key, value.clone());
            }
            (variant.key.as_str(), response)
        }))
    }
}

fn content<'a>(
    forms: &'a [Form],
    media: impl Fn(&'a Form) -> Vec<&'a str>,
    components: &mut Components,
) -> Json {
    let mut content = Object::new();
    for form in forms {
        let described = form.kind.describe(&form.format, components);
        content.extend(media(form).into_iter().map(|media_type| (media_type, described.clone())));
    }
    content.into()
}
