//! Keeps the `allOf` of a merged struct in step with the fields that are the struct's own.
//!
//! An edit to an inherited field cannot be said that way, and makes the export show the struct as it is derived.

use super::RELIES;
use super::marks::{Reliance, mark};
use crate::{Json, Object};

/// The mark of which properties a derived struct has, and which it requires.
pub fn mark_of_names(derived: &Json) -> Json {
    let names: Json = derived.members_of("properties").map(|(name, _)| name).collect();
    mark(&vec![names, derived.list("required").to_vec().into()].into())
}

/// Whether a property can be added to one member without another refusing it.
pub(super) fn can_follow(derived: &Json) -> bool {
    derived.get("additionalProperties").or(derived.get("patternProperties")).is_none()
}

/// Visits a schema and the members of its `allOf`, and theirs.
fn each_part(schema: &mut Json, visit: &mut impl FnMut(&mut Json)) {
    visit(schema);
    for member in schema.get_mut("allOf").and_then(Json::as_array_mut).into_iter().flatten() {
        each_part(member, visit);
    }
}

/// Gives `schema`, which is spread as its source was, the fields that `derived` now has.
pub(super) fn follow(schema: &mut Json, derived: &Json, notes: &Json) {
    let own = notes.list(RELIES).iter().find(|entry| entry.pointer("/of/").is_some());
    let inherited = own.and_then(|entry| Reliance::from_json(entry).only).unwrap_or_default();
    let is_own = |name: &str| !inherited.contains(&name);
    let wanted = derived.list("required");

    let (mut declared, mut required): (Vec<String>, Vec<Json>) = Default::default();
    each_part(schema, &mut |part| {
        declared.extend(part.members_of("properties").map(|(name, _)| name.to_owned()));
        if let Some(Json::Array(names)) = part.get_mut("required").filter(|it| it.as_array() != Some(&[])) {
            names.retain(|name| wanted.contains(name));
            required.extend(names.iter().cloned());
            if names.is_empty() {
                part.remove("required");
            }
        }
    });
    let added = derived
        .members_of("properties")
        .filter(|(name, _)| is_own(name) && !declared.iter().any(|it| it == name));
    let added: Object = added.map(|(name, property)| (name, property.clone())).collect();
    let now_required =
        wanted.iter().filter(|name| name.as_str().is_some_and(is_own) && !required.contains(name));
    let now_required: Vec<Json> = now_required.cloned().collect();

    // They go where the struct's other properties stand.
    let last = schema
        .list("allOf")
        .iter()
        .rposition(|it| it.get("properties").is_some() && it.get("$ref").is_none());
    let home = match last.filter(|_| schema.get("properties").is_none()) {
        Some(index) => schema.pointer_mut(&format!("/allOf/{index}")),
        None => Some(schema),
    };
    let Some(home) = home else { return };
    if !now_required.is_empty() {
        home.set("required", [home.list("required"), &now_required].concat());
    }
    if !added.is_empty() {
        let mut properties = home.get("properties").and_then(Json::as_object).cloned().unwrap_or_default();
        properties.extend(added);
        home.set("properties", properties);
    }
}
