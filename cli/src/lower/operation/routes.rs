//! Finds a document's operations: under its paths, its webhooks and its callbacks.

use foldhash::HashSet;
use specus_common::openapi::{ADDITIONAL_EXTENSION, ADDITIONAL_FIELDS, is_method};
use specus_common::{Json, is_token, pointer};

use crate::lower::schema::Schemas;
use crate::text::template;
use crate::tree::address;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum RouteKind {
    Path,
    Webhook,
    Callback,
}

pub(super) struct Route<'a> {
    pub kind: RouteKind,
    /// The document's key; for a webhook or callback, a path made from its name.
    pub path: String,
    /// The same with `{name}` for each `{name=shelves/*}`, and the segments of those variables.
    pub plain_path: String,
    pub spans: Vec<(String, String)>,
    pub method: String,
    pub item: &'a Json,
    pub node: &'a Json,
    /// The pointers of the path item and of the operation, if they are written under `paths`.
    pub pointers: Option<(String, String)>,
}

impl Route<'_> {
    pub fn is_served(&self) -> bool {
        self.kind == RouteKind::Path
    }

    /// The part of the path that requests are routed by.
    pub fn template(&self) -> &str {
        template(&self.plain_path)
    }
}

/// The names between braces.
pub(super) fn variables(template: &str) -> impl Iterator<Item = &str> {
    let inside = template.split('/').flat_map(|segment| segment.split('{').skip(1));
    inside.filter_map(|rest| Some(rest.split_once('}')?.0)).filter(|name| !name.is_empty())
}

pub(super) fn find<'a>(schemas: &mut Schemas<'a>) -> Vec<Route<'a>> {
    let root = &schemas.reader.document.root;
    let mut routes: Vec<Route<'a>> = Vec::new();
    for (path, item) in root.members_of("paths").filter(|(path, _)| !path.starts_with("x-")) {
        if !path.starts_with('/') {
            schemas.report.warn(
                "relative-path",
                item,
                format!("the path `{path}` lacks its first `/`, and is served with one"),
            );
        }
        add(RouteKind::Path, path, item, schemas, &mut routes);
    }
    let named = |name: &str| format!("/{}", name.trim_start_matches('/').replace(['{', '}', '?', '#'], ""));
    for (name, item) in root.members_of("webhooks") {
        add(RouteKind::Webhook, &named(name), item, schemas, &mut routes);
    }
    // A callback's operations can have callbacks too.
    let (mut seen, mut next): (HashSet<usize>, usize) = Default::default();
    while let Some(operation) = routes.get(next).map(|route| route.node) {
        for (name, callback) in operation.members_of("callbacks") {
            for (_, item) in
                schemas.reader.resolve(callback).members().filter(|(key, _)| !key.starts_with("x-"))
            {
                if seen.insert(address(schemas.reader.resolve(item))) {
                    add(RouteKind::Callback, &named(name), item, schemas, &mut routes);
                }
            }
        }
        next += 1;
    }
    let mut ids: HashSet<&str> = HashSet::default();
    for at in routes.iter().filter_map(|route| route.node.get("operationId")) {
        if let Some(id) = at.as_str().filter(|id| !ids.insert(id)) {
            schemas.report.warn(
                "repeated-operation-id",
                at,
                format!("another operation has the id `{id}` already"),
            );
        }
    }
    routes
}

fn add<'a>(
    kind: RouteKind,
    path: &str,
    unresolved: &'a Json,
    schemas: &mut Schemas<'a>,
    routes: &mut Vec<Route<'a>>,
) {
    let item = schemas.reader.resolve(unresolved);
    let at = (kind == RouteKind::Path && std::ptr::eq(item, unresolved))
        .then(|| format!("/paths/{}", pointer::escape(path)));
    for (key, member) in item.members() {
        let found: Vec<(String, String, &Json)> = match key {
            ADDITIONAL_EXTENSION if !schemas.reader.edition.serves_registered_extension() => {
                let message = format!("edition 1 does not serve the operations under `{key}`");
                let help = "use edition 2, or write `x-additionalOperations`";
                schemas.report.warn("ignored-operation", member, message).help(help);
                continue;
            }
            _ if ADDITIONAL_FIELDS.contains(&key) => {
                let entry = |(method, node): (&str, &'a Json)| {
                    (method.to_owned(), format!("{key}/{}", pointer::escape(method)), node)
                };
                member.members().map(entry).collect()
            }
            _ if is_method(key) => vec![(key.to_ascii_uppercase(), key.to_owned(), member)],
            _ if is_method(&key.to_ascii_lowercase()) => {
                let message = format!("`{key}` is no field of a path item, so nothing serves it");
                schemas.report.warn("not-an-operation", member, message).help("write it in lower case");
                continue;
            }
            _ => continue,
        };
        for (method, steps, node) in found {
            if node.as_object().is_none() || !is_token(&method) {
                schemas.report.warn(
                    "not-an-operation",
                    node,
                    "this is not an operation, so nothing serves it",
                );
                continue;
            }
            let pointers = at.as_ref().map(|at| (at.clone(), format!("{at}/{steps}")));
            let (plain_path, spans) = match schemas.reader.edition.reads_idioms() {
                true => super::spans::split(path),
                false => (path.to_owned(), Vec::new()),
            };
            routes.push(Route {
                plain_path,
                spans,
                kind,
                path: path.to_owned(),
                method,
                item,
                node: schemas.reader.resolve(node),
                pointers,
            });
        }
    }
}
