//! Makes one document of two that are of the same version.

use foldhash::{HashMap, HashMapExt, HashSet, HashSetExt};
use specus_common::{Json, Object};

use specus_common::openapi::{
    ADDITIONAL_FIELDS, Component, Names, Place, components_named, free_name, inline_lost, local_pointer,
    members_mut, operations_mut, place_of_section, rename_entries, rename_uses, section,
};

/// Adds `other` to `document`, whose `info`, `servers` and root `security` stay. Returns the
/// components of `other` that had to be renamed.
pub(super) fn merge(document: &mut Json, mut other: Json) -> Vec<Component> {
    let clashes = differing_components(document, &other);
    make_room(document, &mut other, &clashes);
    restate_security(&mut other, document.list("security"));
    spread_shared_parameters(document, &mut other);

    for (key, member) in into_members(other) {
        match key.as_str() {
            "security" | "servers" => {}
            "tags" => merge_tags(document, &member),
            "paths" | "webhooks" | "components" => {
                for (name, entries) in into_members(member) {
                    match entries {
                        Json::Object(entries) => {
                            if let Some(known) = section(document, &[&key, &name]) {
                                add_missing(known, entries);
                            }
                        }
                        extension => {
                            section(document, &[&key])
                                .map(|known| known.get_or_insert_with(&name, || extension));
                        }
                    }
                }
            }
            _ if document.get(&key).is_none() => document.set(key, member),
            _ => {}
        }
    }
    clashes
}

fn into_members(node: Json) -> Object {
    if let Json::Object(object) = node { object } else { Object::new() }
}

fn add_missing(known: &mut Object, entries: Object) {
    for (key, entry) in entries {
        match known.get_mut(&key) {
            Some(Json::Object(more)) if ADDITIONAL_FIELDS.contains(&key.as_str()) => {
                add_missing(more, into_members(entry));
            }
            Some(_) => {}
            None => drop(known.insert(key, entry)),
        }
    }
}

fn component<'a>(document: &'a Json, (section, name): &Component) -> Option<&'a Json> {
    document.get("components")?.get(section)?.get(name)
}

/// The components that both documents name but that mean different things, in `other`'s order.
fn differing_components(document: &Json, other: &Json) -> Vec<Component> {
    let mut shared = Vec::new();
    let mut pending = Vec::new();
    let mut users: HashMap<Component, Vec<Component>> = HashMap::new();
    for (section, entries) in other.members_of("components").filter(|(key, _)| !key.starts_with("x-")) {
        for (name, entry) in entries.members() {
            let key = (section.to_owned(), name.to_owned());
            let Some(known) = component(document, &key) else { continue };
            if known != entry {
                pending.push(key.clone());
            }
            for used in components_named(entry, place_of_section(section)) {
                users.entry(used).or_default().push(key.clone());
            }
            shared.push(key);
        }
    }
    // Two that read alike still differ if what they refer to does.
    let mut differing = HashSet::new();
    while let Some(key) = pending.pop() {
        pending.extend(users.remove(&key).unwrap_or_default());
        differing.insert(key);
    }
    shared.retain(|key| differing.contains(key));
    shared
}

/// A router refuses to start with such a clash, but its document can still be asked for.
fn make_room(document: &Json, other: &mut Json, clashes: &[Component]) {
    let mut names = Names::new();
    let mut given = HashSet::new();
    for (section, name) in clashes.iter().cloned() {
        let free = free_name(&name, |name| {
            let key = (section.clone(), name.to_owned());
            component(document, &key).or(component(other, &key)).is_none() && !given.contains(&key)
        });
        given.insert((section.clone(), free.clone()));
        names.insert((section, name), free);
    }
    rename_uses(other, Place::Object, &names);
    if let Some(components) = other.get_mut("components") {
        rename_entries(components, &names);
    }
}

/// Keeps each operation's security as it is, under another root.
fn restate_security(other: &mut Json, root: &[Json]) {
    let inherited = other.list("security").to_vec();
    if inherited == root {
        return;
    }
    for key in ["paths", "webhooks"] {
        for operation in members_mut(other.get_mut(key)).flat_map(|(_, item)| operations_mut(item)) {
            if operation.get("security").is_none() {
                operation.set("security", inherited.clone());
            }
        }
    }
}

/// Where both have a path, the parameters of one's path item must not reach the other's operations.
fn spread_shared_parameters(document: &mut Json, other: &mut Json) {
    let differs = |path: &str, item: &Json| {
        let known = document.get("paths").and_then(|paths| paths.get(path));
        known.is_some_and(|known| known.list("parameters") != item.list("parameters"))
    };
    let paths: Vec<String> = other
        .members_of("paths")
        .filter(|(path, item)| differs(path, item))
        .map(|(path, _)| path.into())
        .collect();
    if paths.is_empty() {
        return;
    }
    for side in [document, other] {
        let whole = side.clone();
        for path in &paths {
            if let Some(item) = side.get_mut("paths").and_then(|paths| paths.get_mut(path)) {
                spread(item, &whole);
            }
        }
        inline_lost(side, &whole);
    }
}

fn spread(item: &mut Json, document: &Json) {
    let Some(Json::Array(shared)) = item.remove("parameters") else { return };
    let identity = |parameter: &Json| {
        let target = parameter.text("$ref").and_then(local_pointer).and_then(|to| document.pointer(&to));
        ["in", "name"].map(|key| target.unwrap_or(parameter).get(key).cloned())
    };
    for operation in operations_mut(item) {
        let own = operation.list("parameters");
        let inherited =
            shared.iter().filter(|shared| !own.iter().any(|own| identity(own) == identity(shared)));
        // Its own keep their positions, which references may name.
        let all: Json = own.iter().chain(inherited).cloned().collect();
        operation.set("parameters", all);
    }
}

fn merge_tags(document: &mut Json, tags: &Json) {
    let mut all = document.list("tags").to_vec();
    let known: HashSet<&str> = document.list("tags").iter().filter_map(|tag| tag.text("name")).collect();
    let is_new = |tag: &&Json| tag.text("name").is_some_and(|name| !known.contains(name));
    all.extend(tags.as_array().unwrap_or_default().iter().filter(is_new).cloned());
    document.set("tags", all);
}
