//! Gives components other names.

use std::collections::HashMap;

use super::component::{Component, component_of, mapped_component};
use super::place::{Place, walk_mut};
use super::reference::{local_pointer, local_reference};
use super::tree::members_mut;
use crate::{Json, pointer};

/// The new name of each component that gets one.
pub type Names = HashMap<Component, String>;

/// Makes all that names a component in this part of a document use its new name.
pub fn rename_uses(node: &mut Json, place: Place, names: &Names) {
    if names.is_empty() {
        return;
    }
    walk_mut(node, place, &mut |object, _| {
        keep_implied_tags(object, names);
        if let Some(reference) = object.get_mut("$ref") {
            rename_reference(reference, names);
        }
        for (key, member) in members_mut(object.get_mut("discriminator")) {
            match key {
                "mapping" => members_mut(Some(member)).for_each(|(_, value)| rename_reference(value, names)),
                "defaultMapping" => rename_reference(member, names),
                _ => {}
            }
        }
        for requirement in object.get_mut("security").and_then(Json::as_array_mut).into_iter().flatten() {
            *requirement = Json::object(requirement.members().map(|(scheme, scopes)| {
                (new_name("securitySchemes", scheme, names).to_owned(), scopes.clone())
            }));
        }
    });
}

/// Renames the components themselves, each in its place.
pub fn rename_entries(components: &mut Json, names: &Names) {
    for (section, entries) in members_mut(Some(components)) {
        if let Json::Object(entries) = entries {
            let renamed = |(name, entry): (String, Json)| (new_name(section, &name, names).to_owned(), entry);
            *entries = std::mem::take(entries).into_iter().map(renamed).collect();
        }
    }
}

fn new_name<'a>(section: &str, name: &'a str, names: &'a Names) -> &'a str {
    names.get(&(section.to_owned(), name.to_owned())).map_or(name, String::as_str)
}

fn rename_reference(reference: &mut Json, names: &Names) {
    let Json::String(text) = reference else { return };
    let Some(((section, _), name)) = mapped_component(text).and_then(|old| names.get_key_value(&old)) else {
        return;
    };
    let mut pointer = format!("/components/{section}/{}", pointer::escape(name));
    for step in local_pointer(text).unwrap_or_default().split('/').skip(4) {
        pointer.extend(["/", step]);
    }
    *text = local_reference(&pointer);
}

/// Without a mapping, a member's name is its tag on the wire, and that must not change.
fn keep_implied_tags(union: &mut Json, names: &Names) {
    let Some(discriminator) = union.get("discriminator") else { return };
    let mut mapping = discriminator.get("mapping").and_then(Json::as_object).cloned().unwrap_or_default();
    let members = union.list("oneOf").iter().chain(union.list("anyOf"));
    for member in members.filter_map(|member| component_of(member.text("$ref")?)) {
        let mut mapped = mapping.values().filter_map(Json::as_str).filter_map(mapped_component);
        let is_implied = names.contains_key(&member) && !mapped.any(|other| other == member);
        drop(mapped);
        if is_implied {
            mapping.insert(&member.1, pointer::component("schemas", &member.1).into());
        }
    }
    if let Some(discriminator) = union.get_mut("discriminator").filter(|_| !mapping.is_empty()) {
        discriminator.set("mapping", mapping);
    }
}
