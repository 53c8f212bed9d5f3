//! From Swagger 2.0 to OpenAPI 3.0, so that no later stage knows of 2.0.
//!
//! The objects are converted first. References and schemas follow in a second pass, since only then is it
//! known where each target has gone. It works on the bundle, and reads no file.

mod body;
mod context;
mod node;
mod parameter;
mod path;
mod schema;
mod security;

use foldhash::HashMap;
use specus_common::openapi::descend_mut;
use specus_common::{Json, Object};

use self::context::Lift;
use self::node::{Located, pointer_of};
use super::structure::{Kind, references_in, walk};
use super::uri;
use crate::report::{Failed, Moves, Origins, Report};
use crate::tree::{below, longest_prefix, put};

/// The 3.0 form of a bundled 2.0 document.
pub(super) fn lift(source: &Json, origins: &mut Origins, report: &mut Report) -> Result<Json, Failed> {
    let root = Located { node: source, at: String::new() };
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
    if !report.has_broken_references() {
        check_references(&root, origins, report);
    }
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

/// The new text of a reference whose target has moved.
fn relocate(reference: &str, source: &Json, relocated: &HashMap<String, String>) -> Option<String> {
    let old = pointer_of(reference, source)?;
    longest_prefix(relocated, &old).map(|(to, rest)| uri::local(&[to, rest].concat()))
}

/// A reference may name a part that 3.0 has no place for, such as an unused field of a form.
fn check_references(root: &Json, origins: &Origins, report: &mut Report) {
    walk(root, Kind::ROOT, "", &mut |node, kind, at| {
        let needed =
            references_in(node, kind).filter(|reference| reference.key == "$ref" && kind.shapes_code());
        for reference in needed.filter(|reference| pointer_of(reference.text, root).is_none()) {
            let message = format!("`{}` names a part that has no counterpart in OpenAPI 3", reference.text);
            report
                .error_at(origins.trace(&below(at, "$ref")), message)
                .help("move that part to `definitions`");
        }
    });
}
