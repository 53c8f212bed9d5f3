//! Request bodies, forms and responses.

use indexmap::IndexMap;
use specus_common::{Json, Object};

use super::context::Lift;
use super::node::Located;
use crate::tree::below;

const MULTIPART: &str = "multipart/form-data";
const URL_ENCODED: &str = "application/x-www-form-urlencoded";

impl<'s> Lift<'s> {
    pub(super) fn request_body(&mut self, parameter: &Located<'s>, consumes: &[&str], to: &str) -> Json {
        self.note(parameter, to);
        let mut body =
            parameter.copy(|key| matches!(key, "description" | "required") || key.starts_with("x-"));
        body.set("content", self.content(parameter, consumes, to));
        // The name means nothing on the wire; this is where generators of clients look for it.
        if let Some(name) = parameter.node.text("name").filter(|name| *name != "body") {
            body.set("x-codegen-request-body-name", name);
        }
        body
    }

    pub(super) fn response(&mut self, response: &Located<'s>, produces: &[&str], to: &str) -> Json {
        self.note(response, to);
        let mut lifted = response.copy(|key| !matches!(key, "schema" | "examples" | "headers"));
        if lifted.text("description").is_none() {
            lifted.set("description", "");
        }
        let header = |(name, header): (&'s str, Located<'s>)| {
            (name, self.header(&header, &below(&below(to, "headers"), name)))
        };
        let headers: Object = response.members_of("headers").map(header).collect();
        if !headers.is_empty() {
            lifted.set("headers", headers);
        }
        if response.node.get("schema").is_some_and(|schema| !schema.is_null()) {
            lifted.set("content", self.content(response, produces, to));
        }
        // An example alone does not declare a body, or a media type.
        let mut unplaced = Object::new();
        for (media_type, example) in response.node.members_of("examples") {
            match lifted.get_mut("content").and_then(|content| content.get_mut(media_type)) {
                Some(content) => {
                    let from = below(&below(&response.at, "examples"), media_type);
                    self.moves.moved(from, below(&below(&below(to, "content"), media_type), "example"));
                    content.set("example", example.clone());
                }
                None => drop(unplaced.insert(media_type, example.clone())),
            }
        }
        if !unplaced.is_empty() {
            lifted.set("x-examples", unplaced);
        }
        lifted
    }

    /// The `schema` of a body parameter or a response, once for each media type.
    fn content(&mut self, owner: &Located<'s>, media_types: &[&str], to: &str) -> Json {
        let schema = owner.get("schema");
        let is_file = schema.as_ref().is_some_and(|schema| is_file(self.resolved(schema).node));
        let unstated = [if is_file { "application/octet-stream" } else { "application/json" }];
        let entry = |media_type: &&str| {
            let at = below(&below(to, "content"), media_type);
            self.moves.moved(&owner.at, &at);
            let schema = schema.as_ref().map(|schema| ("schema", self.moved(schema, &below(&at, "schema"))));
            (media_type.to_string(), Json::object(schema))
        };
        Json::object(if media_types.is_empty() { &unstated } else { media_types }.iter().map(entry))
    }

    pub(super) fn form(&mut self, fields: &IndexMap<&str, Located<'s>>, consumes: &[&str], to: &str) -> Json {
        let has_file = fields.values().any(|field| holds_files(field.node));
        let can_carry = |media_type: &&str| {
            let media_type = media_type.to_ascii_lowercase();
            media_type.starts_with(MULTIPART) || !has_file && media_type.starts_with(URL_ENCODED)
        };
        let mut media_types: Vec<&str> = consumes.iter().copied().filter(can_carry).collect();
        if media_types.is_empty() {
            media_types.push(if has_file { MULTIPART } else { URL_ENCODED });
        }
        let required: Vec<Json> = fields
            .iter()
            .filter(|(_, field)| field.node.flag("required"))
            .map(|(name, _)| (*name).into())
            .collect();
        let mut content = Object::new();
        for media_type in media_types {
            let at = below(&below(to, "content"), media_type);
            let (mut properties, mut encoding) = (Object::new(), Object::new());
            for (name, field) in fields {
                let property = below(&format!("{at}/schema/properties"), name);
                self.note(field, &property);
                let mut schema = self.simple_schema(field, &property);
                for (key, value) in field.copy(|key| key == "description" || key.starts_with("x-")).members()
                {
                    schema.set(key, value.clone());
                }
                properties.insert(*name, schema);
                let style = self.style(field, "formData");
                if !style.is_empty() && !holds_files(field.node) {
                    encoding.insert(*name, style.into());
                }
            }
            let mut schema = Json::object([("type", "object".into()), ("properties", properties.into())]);
            if !required.is_empty() {
                schema.set("required", required.clone());
            }
            let encoding = (!encoding.is_empty()).then(|| ("encoding", encoding.into()));
            content.insert(media_type, Json::object([("schema", schema)].into_iter().chain(encoding)));
        }
        let required = (!required.is_empty()).then(|| ("required", true.into()));
        Json::object([("content", content.into())].into_iter().chain(required))
    }
}

fn is_file(schema: &Json) -> bool {
    schema.text("type") == Some("file") || schema.text("format") == Some("binary")
}

fn holds_files(field: &Json) -> bool {
    is_file(field) || field.get("items").is_some_and(is_file)
}
