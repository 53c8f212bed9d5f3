//! Takes operations out of a document, with all that only they need.
//!
//! The generator's `--only` has a pruner of its own, because the two promise opposite things. The export
//! keeps every component that the removed operations were not alone in using, and copies into place what
//! others refer to in them. `--only` drops all that the kept operations do not reach, by any kind of
//! reference, and makes components of what they refer to, so that it keeps one type.

use std::collections::{HashMap, HashSet};

use super::component::{Component, component_of, components_named, place_of_section};
use super::place::{Place, walk, walk_mut};
use super::reference::{local_pointer, local_reference, target};
use super::tree::{ADDITIONAL_FIELDS, is_method, operations};
use super::walk::descend_mut;
use crate::Json;

/// Removes the operations that `is_gone` picks by path and key, but keeps the `needed` components.
pub fn prune(document: &mut Json, is_gone: &dyn Fn(&str, &str) -> bool, needed: &[Component]) {
    let whole = document.clone();
    let gone = Json::from(remove_operations(document, is_gone));
    inline_lost(document, &whole);
    remove_links(document, &whole, &gone);
    remove_components(document, &gone, needed);
    remove_tags(document, &gone);
}

/// Returns what was removed.
fn remove_operations(document: &mut Json, is_gone: &dyn Fn(&str, &str) -> bool) -> Vec<Json> {
    let mut gone = Vec::new();
    let Some(paths) = document.get_mut("paths").and_then(Json::as_object_mut) else { return gone };
    paths.retain(|path, item| {
        let before = gone.len();
        let mut stays = |key: &str, operation: &mut Json| {
            let stays = !is_gone(path, key);
            gone.extend((!stays).then(|| std::mem::take(operation)));
            stays
        };
        let Some(fields) = item.as_object_mut() else { return true };
        fields.retain(|key, member| match (key, member) {
            (_, Json::Object(more)) if ADDITIONAL_FIELDS.contains(&key) && !more.is_empty() => {
                more.retain(&mut stays);
                !more.is_empty()
            }
            (_, member) => !is_method(key) || stays(key, member),
        });
        let emptied = gone.len() > before && operations(item).next().is_none();
        gone.extend(emptied.then(|| std::mem::take(item)));
        !emptied
    });
    gone
}

/// Replaces each reference to something that only `whole` still has by its target.
pub fn inline_lost(document: &mut Json, whole: &Json) {
    let mut lost = HashSet::new();
    // References within what is copied count too, so they are sought in the whole.
    walk(whole, Place::Object, &mut |node, _| {
        let target = node.text("$ref").and_then(local_pointer);
        lost.extend(target.filter(|target| document.pointer(target).is_none()));
    });
    if !lost.is_empty() {
        Inliner { whole, lost, copies: HashMap::new() }.visit(
            document,
            Place::Object,
            &mut String::new(),
            false,
        );
    }
}

struct Inliner<'a> {
    whole: &'a Json,
    lost: HashSet<String>,
    /// Where each lost target was first copied to.
    copies: HashMap<String, String>,
}

impl Inliner<'_> {
    fn visit(&mut self, node: &mut Json, place: Place, at: &mut String, mut in_copy: bool) {
        while let Some(target) = node.text("$ref").and_then(local_pointer).filter(|to| self.lost.contains(to))
        {
            // Copies of copies could go on for ever, or double at each step.
            if let Some(copy) = self.copies.get(&target).filter(|_| in_copy) {
                node.set("$ref", local_reference(copy));
                break;
            }
            let Some(found) = self.whole.pointer(&target) else { break };
            let mut beside = std::mem::replace(node, found.clone());
            beside.remove("$ref");
            for (key, member) in beside.members() {
                node.set(key, member.clone());
            }
            self.copies.entry(target).or_insert_with(|| at.clone());
            in_copy = true;
        }
        descend_mut(node, place, at, |child, place, at| self.visit(child, place, at, in_copy));
    }
}

/// A link must lead to an operation of the document.
fn remove_links(document: &mut Json, whole: &Json, gone: &Json) {
    let ids: HashSet<&str> = gone
        .as_array()
        .unwrap_or_default()
        .iter()
        .filter_map(|operation| operation.text("operationId"))
        .collect();
    let mut lost = HashSet::new();
    walk(whole, Place::Object, &mut |node, _| {
        let is_lost = |reference: &&str| {
            local_pointer(reference)
                .is_some_and(|to| whole.pointer(&to).is_some() && document.pointer(&to).is_none())
        };
        lost.extend(node.text("operationRef").filter(is_lost));
    });
    let leads_nowhere = |link: &Json| {
        let target = target(whole, link).unwrap_or(link);
        target.text("operationId").is_some_and(|id| ids.contains(id))
            || target.text("operationRef").is_some_and(|reference| lost.contains(reference))
    };
    walk_mut(document, Place::Object, &mut |node, place| {
        if let (Place::Object, Some(Json::Object(links))) = (place, node.get_mut("links")) {
            links.retain(|_, link| !leads_nowhere(link));
        }
    });
}

fn remove_components(document: &mut Json, gone: &Json, needed: &[Component]) {
    let Some(slot) = document.get_mut("components") else { return };
    let mut components = std::mem::take(slot);
    let graph = Graph::new(&components);
    let doubtful = graph.reach(components_named(gone, Place::Object));

    let mut roots = components_named(document, Place::Object);
    roots.extend_from_slice(needed);
    roots.extend(graph.edges.keys().filter(|component| !doubtful.contains(component)).cloned());
    roots.extend(graph.identified.iter().cloned());
    let kept = graph.reach(roots);

    if let Some(sections) = components.as_object_mut() {
        sections.retain(|section, entries| {
            let Some(entries) = entries.as_object_mut().filter(|entries| !entries.is_empty()) else {
                return true;
            };
            entries.retain(|name, _| kept.contains(&(section.to_owned(), name.to_owned())));
            !entries.is_empty()
        });
    }
    document.set("components", components);
}

/// Which component needs which.
pub struct Graph {
    edges: HashMap<Component, Vec<Component>>,
    /// Those that can be reached by an `$id` or an anchor, which leaves no edge.
    identified: Vec<Component>,
}

impl Graph {
    /// The graph of a Components Object.
    pub fn new(components: &Json) -> Self {
        let mut graph = Self { edges: HashMap::new(), identified: Vec::new() };
        for (section, entries) in components.members() {
            for (name, entry) in entries.members() {
                let component = (section.to_owned(), name.to_owned());
                let place = place_of_section(section);
                graph.edges.entry(component.clone()).or_default().extend(components_named(entry, place));
                walk(entry, place, &mut |node, _| {
                    if ["$id", "$anchor", "$dynamicAnchor"].iter().any(|key| node.text(key).is_some()) {
                        graph.identified.push(component.clone());
                    }
                });
                // A discriminator may name any schema that extends its own.
                let parents =
                    entry.list("allOf").iter().filter_map(|member| component_of(member.text("$ref")?));
                for parent in parents {
                    let schema = components.get(&parent.0).and_then(|entries| entries.get(&parent.1));
                    if schema.is_some_and(|schema| schema.get("discriminator").is_some()) {
                        graph.edges.entry(parent).or_default().push(component.clone());
                    }
                }
            }
        }
        graph
    }

    /// These components, and all that they need.
    pub fn reach(&self, mut pending: Vec<Component>) -> HashSet<Component> {
        let mut reached = HashSet::new();
        while let Some(component) = pending.pop() {
            if !reached.contains(&component) {
                pending.extend(self.edges.get(&component).into_iter().flatten().cloned());
                reached.insert(component);
            }
        }
        reached
    }
}

fn remove_tags(document: &mut Json, gone: &Json) {
    fn named(node: &Json) -> HashSet<String> {
        let mut names = HashSet::new();
        walk(node, Place::Object, &mut |object, _| {
            let tags =
                object.list("tags").iter().filter_map(|tag| tag.as_str().or_else(|| tag.text("parent")));
            names.extend(tags.map(str::to_owned));
        });
        names
    }
    let (doubtful, used) = (named(gone), named(document));
    if let Some(tags) = document.get_mut("tags").and_then(Json::as_array_mut) {
        tags.retain(|tag| {
            tag.text("name").is_none_or(|name| used.contains(name) || !doubtful.contains(name))
        });
    }
}
