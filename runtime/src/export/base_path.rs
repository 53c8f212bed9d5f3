//! The base path that a document's `servers` state.

use specus_common::Json;
use specus_common::openapi::server_path;

use super::assemble::mounted_apis;
use crate::document::Settings;
use crate::document::openapi::OpenApi;
use crate::router::Router;

impl Router {
    /// Sets the [base path](Self::base_path) to the path of the document's first server: `/v1`, for
    /// `https://shop.example/v1`. A variable in it takes its default. Call it once a generated API is mounted.
    ///
    /// The export then keeps the document's `servers` as they are, since they are true already.
    pub fn base_path_from_document(&mut self) -> &mut Self {
        let servers = mounted_apis(&self.setup).first().map(|api| api.field("servers"));
        let path = match servers.as_ref().map(path_of) {
            Some(path) if !path.contains('{') => Ok(path),
            Some(path) => {
                Err(format!("the path of the first server, `{path}`, has a variable without a default"))
            }
            None => Err("no generated API is mounted yet".to_owned()),
        };
        match path {
            Ok(path) => _ = self.base_path(&path).document_mut().stated_base_path.replace(path),
            Err(cause) => {
                self.setup_mut().errors.push(format!("the base path cannot come from the document: {cause}"))
            }
        }
        self
    }
}

/// Has a document say that its API is served under another base path than its own.
pub(crate) fn move_to_base_path(OpenApi(document): &mut OpenApi, path: &str) {
    let mut settings = Settings::default();
    settings.stated_base_path = Some(document.get("servers").map(path_of).unwrap_or_default());
    settings.apply(document, Some(&normal(path)).filter(|path| !path.is_empty()).map(String::as_str));
}

/// The path of the first server, which is empty for the root.
fn path_of(servers: &Json) -> String {
    servers.as_array().and_then(<[Json]>::first).map(server_path).unwrap_or_default()
}

fn normal(path: &str) -> String {
    let path = path.trim_matches('/');
    if path.is_empty() { String::new() } else { format!("/{path}") }
}
