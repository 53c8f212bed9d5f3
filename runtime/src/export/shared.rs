//! Puts a generated operation back into its document.
//!
//! A declaration carries its parameters, body, responses and headers whole. Where the source defined one
//! of them in `components` or on the path item, the notes mark it with the pointer of that definition, and
//! the skeleton of the document keeps its place with a `null`.

use specus_common::openapi::{Place, members_mut, operations, walk_mut};
use specus_common::{Json, pointer};

use crate::document::marks::{DEFINED_AT, RESTATED, WRITTEN_AS};

/// Moves the shared parts of an operation back to where they were defined, and leaves out what it inherits.
pub(super) fn restore(document: &mut Json, path: &str, operation: &mut Json) {
    restore_parameters(document, path, operation);
    if let Some(body) = operation.get_mut("requestBody") {
        move_to_definition(document, body);
    }
    for (_, response) in members_mut(operation.get_mut("responses")) {
        for (_, header) in members_mut(response.get_mut("headers")) {
            move_to_definition(document, header);
        }
        move_to_definition(document, response);
    }

    let own = operation.remove(RESTATED).is_some();
    match (operation.get("security"), document.get("security")) {
        (Some(stated), Some(inherited)) if stated == inherited && !own => drop(operation.remove("security")),
        (None, Some(Json::Array(inherited))) if !inherited.is_empty() => {
            operation.set("security", Vec::new())
        }
        _ => {}
    }
}

fn restore_parameters(document: &mut Json, path: &str, operation: &mut Json) {
    let Some(parameters) = operation.get_mut("parameters").and_then(Json::as_array_mut) else { return };
    let shared = format!("/paths/{}/parameters", pointer::escape(path));
    let count = parameters.len();
    parameters.retain_mut(|parameter| {
        let own = parameter.remove(RESTATED).is_some();
        let definition = move_to_definition(document, parameter);
        let lives_there = definition
            .is_some_and(|definition| definition.rsplit_once('/').is_some_and(|(list, _)| list == shared));
        let inherited = document.pointer(&shared).and_then(Json::as_array).unwrap_or_default();
        own || !(lives_there || inherited.contains(parameter))
    });
    if parameters.is_empty() && count > 0 {
        operation.remove("parameters");
    }
}

/// Returns the pointer of its definition, if the object is there now. One that has come to differ from it stays inline.
fn move_to_definition(document: &mut Json, object: &mut Json) -> Option<String> {
    let stand_in = object.remove(WRITTEN_AS);
    let Json::String(definition) = object.remove(DEFINED_AT)? else { return None };
    let place = document.pointer_mut(&definition).filter(|place| place.is_null() || *place == object)?;
    let stand_in = stand_in.unwrap_or_else(|| Json::object([("$ref", format!("#{definition}").into())]));
    let object = std::mem::replace(object, stand_in);
    if place.is_null() {
        *place = object;
    }
    Some(definition)
}

/// The generator sees a path item in the place of each reference to it. One that still says all that a
/// shared item says becomes that reference again.
pub(super) fn share_path_items(document: &mut Json) {
    let Some(shared) = document.pointer("/components/pathItems").cloned() else { return };
    let share = |item: &mut Json| {
        let is_prose = |key: &str| key == "summary" || key == "description";
        let is_within = |(_, shared): &(&str, &Json)| {
            operations(shared).next().is_some()
                && shared
                    .members()
                    .all(|(key, field)| item.get(key).is_some_and(|it| it == field || is_prose(key)))
        };
        let found = shared.members().filter(is_within).max_by_key(|(_, shared)| shared.members().count());
        if let Some((name, shared)) = found {
            let own = item.members().filter(|(key, field)| shared.get(key) != Some(field));
            let reference = ("$ref", pointer::component("pathItems", name).into());
            *item = Json::object([reference].into_iter().chain(own.map(|(key, field)| (key, field.clone()))));
        }
    };
    for key in ["paths", "webhooks"] {
        members_mut(document.get_mut(key)).for_each(|(_, item)| share(item));
    }
    walk_mut(document, Place::Object, &mut |object, place| {
        for (_, callback) in members_mut(object.get_mut("callbacks").filter(|_| place == Place::Object)) {
            members_mut(Some(callback)).for_each(|(_, item)| share(item));
        }
    });
}
