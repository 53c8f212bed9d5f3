//! From Swagger 2.0 to OpenAPI 3.0, so that no later stage knows of 2.0.

mod body;
mod parameter;
mod path;
mod schema;
mod security;

use foldhash::HashMap;
use specus_common::openapi::descend_mut;
use specus_common::{Json, Object};

use super::structure::{Kind, references, walk};
use super::uri;
use crate::report::{Failed, Moves, Origins, Report};
use crate::tree::{below, longest_prefix, put};

/// A value of the 2.0 document, with its pointer.
#[derive(Clone)]
struct Old<'s> {
    node: &'s Json,
    at: String,
}

impl<'s> Old<'s> {
    fn get(&self, key: &str) -> Option<Self> {
        Some(Self { node: self.node.get(key)?, at: below(&self.at, key) })
    }

    fn members(&self) -> impl Iterator<Item = (&'s str, Self)> + use<'s> {
        let at = self.at.clone();
        self.node.members().map(move |(key, node)| (key, Self { node, at: below(&at, key) }))
    }

    fn members_of(&self, key: &str) -> impl Iterator<Item = (&'s str, Self)> + use<'s> {
        self.get(key).into_iter().flat_map(|map| map.members())
    }

    fn list(&self, key: &str) -> impl Iterator<Item = Self> + use<'s> {
        let at = below(&self.at, key);
        self.node
            .list(key)
            .iter()
            .enumerate()
            .map(move |(index, node)| Self { node, at: format!("{at}/{index}") })
    }

    /// A copy of the members for which `keep` holds.
    fn copy(&self, keep: impl Fn(&str) -> bool) -> Json {
        Json::object(
            self.node.members().filter(|(key, _)| keep(key)).map(|(key, value)| (key, value.clone())),
        )
    }
}

struct Lift<'s> {
    root: Old<'s>,
    origins: &'s Origins,
    report: &'s mut Report,
    moves: Moves,
    /// Where each moved value went first, for the references to it.
    relocated: HashMap<String, String>,
}

/// The 3.0 form of a bundled 2.0 document.
pub(super) fn lift(source: &Json, origins: &mut Origins, report: &mut Report) -> Result<Json, Failed> {
    let root = Old { node: source, at: String::new() };
    let mut lift = Lift { root, origins, report, moves: Moves::default(), relocated: HashMap::default() };
    let mut root = lift.document();
    let Lift { moves, relocated, .. } = lift;
    origins.push(moves);

    let mut moves = Moves::default();
    walk_mut(&mut root, Kind::ROOT, &mut String::new(), &mut |node, kind, at| {
        if let Some(text) = node.text("$ref").and_then(|text| relocate(text, source, &relocated)) {
            node.set("$ref", text);
        }
        if kind == Kind::SCHEMA {
            schema::lift(node, at, &mut moves, origins, report);
        }
    });
    origins.push(moves);
    schema::map_discriminators(&mut root);
    check_references(&root, origins, report);
    report.proceed().map(|()| root)
}

impl<'s> Lift<'s> {
    fn document(&mut self) -> Json {
        // Components come first, so that references to them lead there and not to a copy.
        let mut components = self.components();
        let mut root = Json::object([("openapi", "3.0.3".into())]);
        let servers = self.servers(&self.root.clone());
        for (key, old) in self.root.members() {
            match key {
                "swagger" | "consumes" | "produces" | "host" | "basePath" | "schemes" => {}
                "definitions" | "parameters" | "responses" | "securityDefinitions" | "components" => {}
                "paths" => root.set(key, self.paths(&old)),
                _ => root.set(key, old.node.clone()),
            }
            if let ("info", Some(servers)) = (key, &servers) {
                root.set("servers", servers.clone());
            }
        }
        if let Some(version @ Json::Number(_)) = root.pointer_mut("/info/version") {
            *version = version.to_string().into();
        }
        if root.get("paths").is_none() {
            root.set("paths", Object::new());
        }
        if let Some(components) = components.remove("components") {
            root.set("components", components);
        }
        root
    }

    /// A document of `components` alone.
    fn components(&mut self) -> Json {
        let root = self.root.clone();
        let mut lifted = root.copy(|key| key == "components");
        let (consumes, produces) = (self.media_types(&root, "consumes"), self.media_types(&root, "produces"));
        let groups = [
            ("definitions", "schemas"),
            ("parameters", "parameters"),
            ("responses", "responses"),
            ("securityDefinitions", "securitySchemes"),
        ];
        for (group, section) in groups {
            for (name, old) in root.members_of(group) {
                let location = (group == "parameters").then(|| self.resolved(&old).node.text("in")).flatten();
                let section = if location == Some("body") { "requestBodies" } else { section };
                let to = below(&below("/components", section), name);
                let component = match (group, location) {
                    // A form's field has no component in 3.0: it is copied into each form that has it.
                    (_, Some("formData")) => continue,
                    _ if old.node.text("$ref").is_some() => self.moved(&old, &to),
                    (_, Some("body")) => self.request_body(&old, &consumes, &to),
                    ("parameters", _) => self.parameter(&old, &to),
                    ("responses", _) => self.response(&old, &produces, &to),
                    ("securityDefinitions", _) => self.security_scheme(&old, &to),
                    _ => self.moved(&old, &to),
                };
                put(&mut lifted, &to, component);
            }
        }
        lifted
    }

    /// The servers for the `schemes` of the document or of an operation.
    fn servers(&self, owner: &Old) -> Option<Json> {
        let base = self.root.node.text("basePath").unwrap_or_default().trim_matches('/');
        let base = if base.is_empty() { String::new() } else { format!("/{base}") };
        let schemes: Vec<_> = owner.node.list("schemes").iter().filter_map(Json::as_str).collect();
        let urls = match self.root.node.text("host").map(|host| host.trim_end_matches('/')) {
            None | Some("") if base.is_empty() => return None,
            None | Some("") => vec![base],
            Some(host) if host.contains("://") => vec![format!("{host}{base}")],
            Some(host) if schemes.is_empty() => vec![format!("//{host}{base}")],
            Some(host) => schemes.iter().map(|scheme| format!("{scheme}://{host}{base}")).collect(),
        };
        Some(urls.into_iter().map(|url| Json::object([("url", url.into())])).collect())
    }

    /// The `consumes` or `produces` of an operation, or else of the document.
    fn media_types(&self, owner: &Old<'s>, key: &str) -> Vec<&'s str> {
        match owner.node.get(key).or_else(|| self.root.node.get(key)) {
            Some(Json::String(one)) => vec![one],
            Some(Json::Array(all)) => all.iter().filter_map(Json::as_str).collect(),
            _ => Vec::new(),
        }
    }

    /// What a reference finally names; any other value is itself.
    fn resolved(&self, old: &Old<'s>) -> Old<'s> {
        let root = self.root.node;
        let next = |old: &Old<'s>| {
            let at = pointer_of(old.node.text("$ref")?, root)?;
            Some(Old { node: root.pointer(&at)?, at })
        };
        // Bundling has refused references that loop.
        std::iter::successors(Some(old.clone()), next).take(1000).last().unwrap_or_else(|| old.clone())
    }

    /// Notes that a value goes to `to`.
    fn note(&mut self, old: &Old, to: &str) {
        self.moves.moved(&old.at, to);
        self.relocated.entry(old.at.clone()).or_insert_with(|| to.to_owned());
    }

    /// A copy of a value, for `to`.
    fn moved(&mut self, old: &Old, to: &str) -> Json {
        self.note(old, to);
        old.node.clone()
    }

    fn warn(&mut self, kind: &'static str, old: &Old, message: impl Into<String>) {
        self.report.warn_at(kind, self.origins.trace(&old.at), message);
    }
}

/// Visits the objects that are not data, outermost first. What `visit` adds to one is visited next.
fn walk_mut(node: &mut Json, kind: Kind, at: &mut String, visit: &mut impl FnMut(&mut Json, Kind, &str)) {
    if kind == Kind::DATA {
        return;
    }
    if node.as_object().is_some() {
        visit(node, kind, at);
    }
    descend_mut(node, kind, at, |child, kind, at| walk_mut(child, kind, at, visit));
}

fn pointer_of(reference: &str, root: &Json) -> Option<String> {
    let fragment = reference.strip_prefix('#').filter(|fragment| fragment.starts_with('/'))?;
    [&uri::decode(fragment), fragment].into_iter().find(|at| root.pointer(at).is_some()).map(str::to_owned)
}

/// The new text of a reference whose target has moved.
fn relocate(reference: &str, source: &Json, relocated: &HashMap<String, String>) -> Option<String> {
    let old = pointer_of(reference, source)?;
    longest_prefix(relocated, &old).map(|(to, rest)| uri::local(&[to, rest].concat()))
}

/// A reference may name a part that 3.0 has no place for, such as an unused field of a form.
fn check_references(root: &Json, origins: &Origins, report: &mut Report) {
    walk(root, Kind::ROOT, "", &mut |node, kind, at| {
        let needed = references(node, kind).filter(|reference| reference.key == "$ref" && kind.shapes_code());
        for reference in needed.filter(|reference| pointer_of(reference.text, root).is_none()) {
            let message = format!("`{}` names a part that has no counterpart in OpenAPI 3", reference.text);
            report
                .error_at(origins.trace(&below(at, "$ref")), message)
                .help("move that part to `definitions`");
        }
    });
}
