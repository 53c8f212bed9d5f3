//! What the user says about the document as a whole.

use serde_json::Value;
use specus_common::Json;

use specus_common::openapi::{OpenApiVersion, section};
use specus_core::operation::Api;

/// What a router's document says about itself, from [`Router::document_mut`](crate::Router::document_mut).
///
/// What is not set here comes from the first generated API that is mounted.
#[derive(Debug, Clone, Default)]
pub struct Settings {
    /// The API whose document this is, even with none of its operations mounted.
    pub(crate) api: Option<&'static Api>,
    pub(crate) version: Option<OpenApiVersion>,
    /// The path of the document's first server, where the router has taken its base path from that.
    pub(crate) stated_base_path: Option<String>,
    info: Vec<(String, Json)>,
    fields: Vec<(String, Json)>,
}

impl Settings {
    /// Sets the title.
    pub fn title(&mut self, title: impl Into<String>) -> &mut Self {
        self.info("title", title.into())
    }

    /// Sets the version of the API.
    pub fn version(&mut self, version: impl Into<String>) -> &mut Self {
        self.info("version", version.into())
    }

    /// Sets the description, which is Markdown.
    pub fn description(&mut self, description: impl Into<String>) -> &mut Self {
        self.info("description", description.into())
    }

    /// Sets any field of the Info Object, such as `license`.
    pub fn info(&mut self, field: &str, value: impl Into<Value>) -> &mut Self {
        self.info.push((field.to_owned(), Json::from_value(&value.into())));
        self
    }

    /// Sets any field at the top of the document, such as `servers`, `tags` or an extension.
    pub fn set(&mut self, field: &str, value: impl Into<Value>) -> &mut Self {
        self.fields.push((field.to_owned(), Json::from_value(&value.into())));
        self
    }

    /// Chooses the version of the standard. By default it is the latest among the generated APIs, and
    /// 3.1 without any. One earlier than a generated API's is a startup error.
    pub fn openapi(&mut self, version: OpenApiVersion) -> &mut Self {
        self.version = Some(version);
        self
    }

    pub(crate) fn apply(&self, document: &mut Json, base_path: Option<&str>) {
        for (field, value) in &self.fields {
            document.set(field, value.clone());
        }
        for (field, value) in &self.info {
            section(document, &["info"]).map(|info| info.insert(field, value.clone()));
        }
        let base_path = match (self.stated_base_path.as_deref(), base_path) {
            (Some(stated), _) if stated == base_path.unwrap_or_default() => return,
            (Some(_), _) => {
                // A relative URL means this server, on which the API has moved.
                if let Some(servers) = document.get_mut("servers").and_then(Json::as_array_mut) {
                    servers.retain(|server| server.text("url").is_some_and(|url| url.contains("//")));
                }
                base_path.unwrap_or("/")
            }
            (None, Some(base_path)) => base_path,
            (None, None) => return,
        };
        let servers = document.list("servers");
        if servers.iter().all(|server| server.text("url") != Some(base_path)) {
            let own = Json::object([("url", base_path.into())]);
            let servers: Json = std::iter::once(own).chain(servers.iter().cloned()).collect();
            set_after_info(document, "servers", servers);
        }
    }
}

/// Readers look for it there, and not behind all the paths.
fn set_after_info(document: &mut Json, key: &str, value: Json) {
    if let Some(fields) = document.as_object_mut().filter(|fields| !fields.contains_key(key)) {
        for (name, field) in std::mem::take(fields) {
            let is_info = name == "info";
            fields.insert(name, field);
            fields.extend(is_info.then_some((key, Json::Null)));
        }
    }
    document.set(key, value);
}
