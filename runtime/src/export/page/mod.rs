//! The documentation page: Swagger UI, served from the binary.

use std::any::Any;
use std::io::{Cursor, Read};
use std::sync::OnceLock;

use bytes::Bytes;
use http::header::{CONTENT_SECURITY_POLICY, X_CONTENT_TYPE_OPTIONS};
use zip::ZipArchive;

use specus_core::BoxError;

use super::assemble::assemble;
use super::hooks::mounted;
use crate::document::openapi::OpenApi;
use crate::message::{Request, Response, Result};
use crate::router::{App, Entry, Router, Setup};

const DOCUMENT: &str = "/openapi.json";

/// Only our own scripts run, and nothing is loaded from elsewhere, whatever a description holds.
/// Connections stay open to all, for the requests that a reader sends to the document's servers.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; \
    img-src 'self' data: blob:; media-src blob:; connect-src *; base-uri 'none'; frame-ancestors 'self'";

const HTML: &str = "text/html; charset=utf-8";
const SCRIPT: &str = "text/javascript; charset=utf-8";

/// A file of Swagger UI, which is unpacked when it is first asked for.
struct Asset {
    name: &'static str,
    media_type: &'static str,
    content: OnceLock<Option<Bytes>>,
}

static ASSETS: [Asset; 4] = [
    Asset::new("swagger-ui-bundle.js", SCRIPT),
    Asset::new("swagger-ui.css", "text/css; charset=utf-8"),
    Asset::new("oauth2-redirect.html", HTML),
    Asset::new("oauth2-redirect.js", SCRIPT),
];

fn app_of(request: &Request) -> Result<&App> {
    Ok((&**request.application() as &dyn Any).downcast_ref().ok_or("the request is not a router's")?)
}

/// The document of the router that has the request. It is made when it is first asked for.
fn published(request: &Request) -> Result<Bytes> {
    let (setup, json) = &app_of(request)?.published;
    Ok(json.get_or_init(|| OpenApi(assemble(setup).0).to_json().into()).clone())
}

impl Router {
    /// Serves an interactive documentation page at `path`, and the document at `/openapi.json`.
    ///
    /// Both show all that is mounted when the router starts, and neither is in the document. If something
    /// is mounted at `/openapi.json` already, it stays; the document is also at `{path}/openapi.json`.
    ///
    /// ```
    /// # let mut router = specus::Router::new();
    /// router.mount_docs("/docs");
    /// ```
    pub fn mount_docs(&mut self, path: impl AsRef<str>) -> &mut Self {
        let segments: Vec<&str> = path.as_ref().split('/').filter(|segment| !segment.is_empty()).collect();
        let folder: String = segments.iter().flat_map(|segment| ["/", segment]).collect();

        self.serve_file(format!("{folder}/"), HTML, |request| Ok(index(request)?.into()));
        self.serve_file(format!("{folder}/page.js"), SCRIPT, |_| Ok(include_str!("page.js").into()));
        for asset in &ASSETS {
            self.serve_file(format!("{folder}/{}", asset.name), asset.media_type, |_| asset.content());
        }
        for path in [format!("{folder}{DOCUMENT}"), DOCUMENT.to_owned()] {
            if !is_taken(&self.setup, &path) {
                self.serve_file(path, "application/json", published);
            }
        }
        self
    }

    fn serve_file(
        &mut self,
        path: String,
        media_type: &'static str,
        content: impl Fn(&Request) -> Result<Bytes> + Send + Sync + 'static,
    ) {
        let respond = move |request: &Request| {
            Ok(Response::ok(content(request)?)
                .with_content_type(media_type)
                .with_header(CONTENT_SECURITY_POLICY, POLICY)
                .with_header(X_CONTENT_TYPE_OPTIONS, "nosniff"))
        };
        let path = path.strip_suffix('/').filter(|path| !path.is_empty()).unwrap_or(&path);
        self.route_auxiliary(path.to_owned(), move |request| Box::pin(std::future::ready(respond(request))));
    }
}

fn is_taken(setup: &Setup, path: &str) -> bool {
    setup.entries.iter().any(|entry| matches!(entry, Entry::Route { pattern, .. } if pattern == path))
        || mounted(setup).any(|operation| operation.path() == path)
}

/// Its links are relative, so that the page also works behind a proxy that adds a prefix.
fn index(request: &Request) -> Result<String> {
    const UNSAFE: &percent_encoding::AsciiSet = &percent_encoding::NON_ALPHANUMERIC.remove(b'%').remove(b'-');
    const UNSAFE_IN_PATH: &percent_encoding::AsciiSet = &UNSAFE.remove(b'/').remove(b'.').remove(b'_');
    let last = request.uri().path().rsplit('/').next().unwrap_or_default();
    let folder = match last {
        "" => ".".to_owned(),
        _ => format!("./{}", percent_encoding::utf8_percent_encode(last, UNSAFE)),
    };
    // The page finds the router's root by going up, and the API from there.
    let depth = request.route().unwrap_or_default().split('/').filter(|segment| !segment.is_empty()).count();
    let base = app_of(request)?.published.0.base_path.as_deref().unwrap_or_default();
    let base: String = percent_encoding::utf8_percent_encode(base, UNSAFE_IN_PATH).collect();
    let page = include_str!("index.html").replace("{depth}", &depth.to_string());
    Ok(page.replace("{base}", &base).replace("{folder}", &folder))
}

impl Asset {
    const fn new(name: &'static str, media_type: &'static str) -> Self {
        Self { name, media_type, content: OnceLock::new() }
    }

    fn content(&self) -> Result<Bytes> {
        let unpack =
            || self.unpack().inspect_err(|error| tracing::error!(%error, "cannot unpack Swagger UI")).ok();
        Ok(self.content.get_or_init(unpack).clone().ok_or("a file of the documentation page is missing")?)
    }

    fn unpack(&self) -> Result<Bytes, BoxError> {
        let mut archive = ZipArchive::new(Cursor::new(utoipa_swagger_ui_vendored::SWAGGER_UI_VENDORED))?;
        // The archive's one folder is named after the version.
        let wanted = format!("dist/{}", self.name);
        let is_wanted = |name: &str| name.split_once('/').is_some_and(|(_, rest)| rest == wanted);
        let index = archive.file_names().position(|name| name.is_ok_and(|name| is_wanted(&name)));
        let mut content = Vec::new();
        archive.by_index(index.ok_or_else(|| format!("there is no {wanted}"))?)?.read_to_end(&mut content)?;
        Ok(content.into())
    }
}
