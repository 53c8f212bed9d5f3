//! What the conversion of every object needs: the document's defaults, and the record of what has moved.

use foldhash::HashMap;
use specus_common::Json;

use super::node::{Located, pointer_of};
use crate::report::{Moves, Origins, Report};

/// One conversion. The modules beside this one add a method for each kind of object.
pub(super) struct Lift<'s> {
    pub root: Located<'s>,
    pub origins: &'s Origins,
    pub report: &'s mut Report,
    pub moves: Moves,
    /// Where each moved value went first, for the references to it.
    pub relocated: HashMap<String, String>,
}

impl<'s> Lift<'s> {
    /// The servers for the `schemes` of the document or of an operation.
    pub fn servers(&self, owner: &Located) -> Option<Json> {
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
    pub fn media_types(&self, owner: &Located<'s>, key: &str) -> Vec<&'s str> {
        match owner.node.get(key).or_else(|| self.root.node.get(key)) {
            Some(Json::String(one)) => vec![one],
            Some(Json::Array(all)) => all.iter().filter_map(Json::as_str).collect(),
            _ => Vec::new(),
        }
    }

    /// What a reference finally names; any other value is itself. The shared resolver would not give its
    /// pointer.
    pub fn resolved(&self, old: &Located<'s>) -> Located<'s> {
        let root = self.root.node;
        let next = |old: &Located<'s>| {
            let at = pointer_of(old.node.text("$ref")?, root)?;
            Some(Located { node: root.pointer(&at)?, at })
        };
        // Bundling has refused references that loop.
        std::iter::successors(Some(old.clone()), next).take(1000).last().unwrap_or_else(|| old.clone())
    }

    /// Notes that a value goes to `to`.
    pub fn note(&mut self, old: &Located, to: &str) {
        self.moves.moved(&old.at, to);
        self.relocated.entry(old.at.clone()).or_insert_with(|| to.to_owned());
    }

    /// A copy of a value, for `to`.
    pub fn moved(&mut self, old: &Located, to: &str) -> Json {
        self.note(old, to);
        old.node.clone()
    }

    pub fn warn(&mut self, kind: &'static str, old: &Located, message: impl Into<String>) {
        self.report.warn_at(kind, self.origins.trace(&old.at), message);
    }
}
