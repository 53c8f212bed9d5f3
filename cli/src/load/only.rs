//! `--only`: some of the operations, and just what they need.
//!
//! This is not the export's `prune`, which promises the opposite: that one keeps every component that the
//! removed operations were not alone in using. Here a component stays only if a kept operation reaches it,
//! also by `$id` or an anchor, and each move is recorded for the diagnostics.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};
use heck::ToUpperCamelCase;
use specus_common::openapi::{ADDITIONAL_FIELDS, free_name, is_method};
use specus_common::{Json, pointer};

use super::structure::{Kind, Notation, Role, SECTIONS, references_in, walk};
use super::{Document, uri};
use crate::report::{Failed, Moves, Place, Report};
use crate::tree::{below, prefixes, put};

/// An operation or a webhook.
struct Candidate<'d> {
    item: String,
    at: String,
    /// Its tags, its id, and its method with its path.
    names: Vec<String>,
    node: &'d Json,
}

pub(super) fn keep(
    document: Document,
    wanted: &[String],
    uri: &str,
    report: &mut Report,
) -> Result<Document, Failed> {
    let operations = operations(&document.root);
    for name in wanted {
        let mut known = operations.iter().flat_map(|operation| &operation.names).map(String::as_str);
        if !known.clone().any(|known| known == name) {
            report
                .error_at(Place::Nowhere, format!("the document has no tag or operation `{name}` to keep"))
                .help("name a tag, an operation's id, or a method and a path, as in `GET /pets`")
                .suggest(name, &mut known);
        }
    }
    report.proceed()?;
    let (kept, dropped): (Vec<_>, Vec<_>) =
        operations.iter().partition(|operation| operation.names.iter().any(|name| wanted.contains(name)));
    let items: HashSet<&str> = kept.iter().map(|operation| operation.item.as_str()).collect();
    let all_items = ["paths", "webhooks"].into_iter().flat_map(|group| path_items(&document.root, group));
    let mut gone: HashSet<String> =
        all_items.map(|(at, ..)| at).filter(|at| !items.contains(at.as_str())).collect();
    gone.extend(dropped.iter().map(|operation| operation.at.clone()));
    let tags: HashSet<String> =
        kept.iter().flat_map(|operation| texts(operation.node.list("tags"))).collect();

    let Needs { mut gone, optional, dangling, .. } = Needs::find(&document, gone);
    gone.extend(optional);
    let Document { mut root, version, mut origins, .. } = document;
    // The whole document has been searched for mistakes, but those of the parts that go do not matter.
    gone.iter().for_each(|at| report.policy.allow_at(origins.trace(at), None));
    let mut moves = Moves::default();
    move_to_components(&mut root, dangling, &mut moves);
    remove(&mut root, &gone);
    keep_tags(&mut root, tags, &mut moves);
    origins.push(moves);
    Ok(Document::new(root, version, origins, uri))
}

fn texts(list: &[Json]) -> impl Iterator<Item = String> {
    list.iter().filter_map(Json::as_str).map(str::to_owned)
}

fn path_items<'d>(root: &'d Json, group: &'d str) -> impl Iterator<Item = (String, &'d str, &'d Json)> {
    let items =
        root.members_of(group).filter(move |(path, _)| group == "webhooks" || !path.starts_with("x-"));
    items.map(move |(path, item)| (below(&below("", group), path), path, item))
}

fn operations(root: &Json) -> Vec<Candidate<'_>> {
    let mut operations = Vec::new();
    for (at, path, item) in path_items(root, "paths").chain(path_items(root, "webhooks")) {
        let fixed = item
            .members()
            .filter(|(method, _)| is_method(method))
            .map(|(method, node)| (at.clone(), method, node));
        let others = ADDITIONAL_FIELDS.iter().flat_map(|field| {
            let at = &at;
            item.members_of(field).map(move |(method, node)| (below(at, field), method, node))
        });
        for (parent, method, node) in fixed.chain(others) {
            let mut names: Vec<String> = texts(node.list("tags")).collect();
            names.extend(node.text("operationId").map(str::to_owned));
            names.push(format!("{} {path}", method.to_uppercase()));
            operations.push(Candidate { item: at.clone(), at: below(&parent, method), names, node });
        }
    }
    operations
}

/// A reference into an operation that is left out: the pointer of its text, and what it names.
struct Dangling {
    at: String,
    target: String,
    kind: Kind,
}

/// What the kept operations lead to.
struct Needs<'d> {
    document: &'d Document,
    /// The operations and path items that are left out.
    gone: HashSet<String>,
    /// The parts that stay only if something needs them, less those found to be needed.
    optional: HashSet<String>,
    /// For each schema, the components that extend it with `allOf`.
    children: HashMap<String, Vec<String>>,
    pending: Vec<(String, Kind)>,
    seen: HashSet<String>,
    dangling: Vec<Dangling>,
}

impl<'d> Needs<'d> {
    fn find(document: &'d Document, gone: HashSet<String>) -> Self {
        let (optional, children, pending, seen, dangling) = Default::default();
        let mut needs = Self { document, gone, optional, children, pending, seen, dangling };
        needs.survey();
        needs.pending.push((String::new(), Kind::ROOT));
        while let Some((at, kind)) = needs.pending.pop() {
            needs.scan(&at, kind);
        }
        needs
    }

    fn survey(&mut self) {
        let root = &self.document.root;
        for (section, parts) in root.members_of("components") {
            let at = below("/components", section);
            if SECTIONS.iter().any(|(known, _)| *known == section) || has_references(parts) {
                self.optional.extend(parts.members().map(|(name, _)| below(&at, name)));
            }
        }
        // An extension such as `x-webhooks` would otherwise keep every model that it mentions.
        let extensions = root.members().filter(|(key, value)| key.starts_with("x-") && has_references(value));
        self.optional.extend(extensions.map(|(key, _)| below("", key)));
        for (name, schema) in root.pointer("/components/schemas").into_iter().flat_map(Json::members) {
            for parent in
                schema.list("allOf").iter().filter_map(|part| self.document.pointer(part.get("$ref")?))
            {
                self.children
                    .entry(parent.into_owned())
                    .or_default()
                    .push(below("/components/schemas", name));
            }
        }
    }

    fn scan(&mut self, start: &str, kind: Kind) {
        let document = self.document;
        let Some(part) = document.root.pointer(start) else { return };
        // The walk cannot be told to pass over a part, so all below the last one that is left out is ignored.
        let mut skipped: Option<String> = None;
        walk(part, kind, start, &mut |node, kind, at| {
            if skipped
                .as_ref()
                .is_some_and(|skipped| at.strip_prefix(skipped).is_some_and(|rest| rest.starts_with('/')))
            {
                return;
            }
            let mut within = prefixes(at).take_while(|prefix| prefix.len() > start.len());
            if let Some(left_out) =
                within.find(|prefix| self.gone.contains(*prefix) || self.optional.contains(*prefix))
            {
                return skipped = Some(left_out.to_owned());
            }
            for reference in references_in(node, kind) {
                let target = match reference.notation {
                    Notation::Mapping => document.mapping_pointer(reference.value),
                    _ => document.pointer(reference.value),
                };
                let Some(target) = target.filter(|target| document.root.pointer(target).is_some()) else {
                    continue;
                };
                if prefixes(&target).any(|prefix| self.gone.contains(prefix)) {
                    self.dangling.push(Dangling {
                        at: below(at, reference.key),
                        target: target.to_string(),
                        kind: reference.kind,
                    });
                }
                self.need(&target, reference.kind);
            }
            match kind {
                Kind::One(Role::Requirement) => {
                    node.members()
                        .for_each(|(name, _)| self.need(&below("/components/securitySchemes", name), kind));
                }
                Kind::One(Role::Discriminator) => self.need_descendants(at),
                _ => {}
            }
        });
    }

    fn need(&mut self, target: &str, kind: Kind) {
        if let Some(part) = prefixes(target).find_map(|prefix| self.optional.take(prefix)) {
            self.seen.insert(part.clone());
            let kind = Kind::ROOT.at(&part);
            self.pending.push((part, kind));
        }
        // The walk from the root never comes here, or does not know what the target is.
        let is_unscanned = Kind::ROOT.at(target) == Kind::EXTENSION
            || prefixes(target).any(|prefix| self.gone.contains(prefix));
        if is_unscanned && self.seen.insert(target.to_owned()) {
            self.pending.push((target.to_owned(), kind));
        }
    }

    /// A discriminator can choose any schema that extends the one that it stands in.
    fn need_descendants(&mut self, discriminator: &str) {
        let mut parents: Vec<String> = prefixes(discriminator).skip(1).map(str::to_owned).collect();
        // It may stand in a member of the parent's own `allOf`, but one in a property is the property's.
        let own = parents.iter().position(|at| !at.rsplit('/').take(2).any(|step| step == "allOf"));
        parents.truncate(own.unwrap_or_default() + 1);
        while let Some(parent) = parents.pop() {
            for child in self.children.remove(&parent).unwrap_or_default() {
                self.need(&child, Kind::SCHEMA);
                parents.push(child);
            }
        }
    }
}

fn has_references(value: &Json) -> bool {
    let mut found = false;
    walk(value, Kind::EXTENSION, "", &mut |node, _, _| found |= node.text("$ref").is_some());
    found
}

/// Makes a component of each part of a dropped operation that is still referred to.
fn move_to_components(root: &mut Json, dangling: Vec<Dangling>, moves: &mut Moves) {
    let mut components: indexmap::IndexMap<String, String> = Default::default();
    let mut taken = HashSet::default();
    for Dangling { at, target, kind } in dangling {
        let component = components.entry(target).or_insert_with_key(|target| {
            let section = SECTIONS
                .iter()
                .find(|(_, role)| Kind::One(*role) == kind)
                .map_or("x-bundled", |(name, _)| name);
            let words = pointer::steps(target)
                .skip(1)
                .filter(|step| !["content", "schema", "properties"].contains(&&**step));
            let name = below(
                &below("/components", section),
                &words.collect::<Vec<_>>().join(" ").to_upper_camel_case(),
            );
            let component =
                free_name(&name, |component| root.pointer(component).is_none() && !taken.contains(component));
            taken.insert(component.clone());
            component
        });
        if let Some(text) = root.pointer_mut(&at) {
            *text = uri::local(component).into();
        }
    }
    for (target, component) in components {
        let part = root.pointer(&target).cloned().unwrap_or_default();
        put(root, &component, part);
        moves.moved(target, component);
    }
}

fn remove(root: &mut Json, gone: &HashSet<String>) {
    let parents: BTreeSet<&str> = gone.iter().filter_map(|at| prefixes(at).nth(1)).collect();
    for parent in parents {
        if let Some(Json::Object(object)) = root.pointer_mut(parent) {
            object.retain(|key, _| !gone.contains(&below(parent, key)));
        }
    }
}

/// Keeps the declarations of the tags in use, and of their parents.
fn keep_tags(root: &mut Json, mut used: HashSet<String>, moves: &mut Moves) {
    let parents: HashMap<_, _> =
        root.list("tags").iter().filter_map(|tag| tag.text("name").zip(tag.text("parent"))).collect();
    for tag in used.clone() {
        let mut tag = tag.as_str();
        while let Some(parent) = parents.get(tag).filter(|parent| used.insert(parent.to_string())) {
            tag = parent;
        }
    }
    let Some(Json::Array(tags)) = root.get_mut("tags") else { return };
    for (old, tag) in std::mem::take(tags).into_iter().enumerate() {
        if tag.text("name").is_some_and(|name| used.contains(name)) {
            moves.moved(format!("/tags/{old}"), format!("/tags/{}", tags.len()));
            tags.push(tag);
        }
    }
}
