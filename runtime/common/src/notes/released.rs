//! Applies notes as the first release wrote them, which checked-in code still has.
//!
//! They hold no marks, so they apply whatever the code now says. `"-"` is a list of keys, an object under a
//! key patches what is there or else is set, items go by their index, and `$from` points into the whole.

use super::{APPEND, FROM, ORDER, REMOVE, REPLACE, unquote};
use crate::{Json, Object};

/// The derived value with its notes applied.
pub(super) fn apply(derived: &Json, notes: &Json) -> Json {
    let mut value = derived.clone();
    patch(&mut value, notes, derived);
    value
}

fn patch(value: &mut Json, notes: &Json, whole: &Json) {
    if let Some(replacement) = notes.get(REPLACE) {
        *value = fill(replacement, whole);
        return;
    }
    match (value, notes) {
        (Json::Object(object), Json::Object(_)) => patch_object(object, notes, whole),
        (Json::Array(items), Json::Object(changes)) => {
            for (index, change) in changes.iter() {
                if let Some(item) = index.parse().ok().and_then(|index: usize| items.get_mut(index)) {
                    patch(item, change, whole);
                }
            }
        }
        (value, _) => *value = fill(notes, whole),
    }
}

fn patch_object(object: &mut Object, notes: &Json, whole: &Json) {
    for key in notes.list(REMOVE).iter().filter_map(Json::as_str) {
        object.remove(key);
    }
    for (key, change) in notes.members().filter(|(key, _)| ![REMOVE, ORDER, FROM].contains(key)) {
        match key.strip_prefix(APPEND) {
            Some(key) => {
                if let (Some(Json::String(text)), Some(tail)) = (object.get_mut(key), change.as_str()) {
                    text.push_str(tail);
                }
            }
            None => patch(object.get_or_insert_with(unquote(key), Json::default), change, whole),
        }
    }
    if notes.get(ORDER).is_some() {
        let keys = notes.list(ORDER).iter().filter_map(Json::as_str);
        let mut ordered: Object =
            keys.filter(|key| object.contains_key(key)).map(|key| (key, Json::Null)).collect();
        ordered.extend(std::mem::take(object));
        *object = ordered;
    }
}

/// A value of the notes, with the parts that it takes from the derived whole.
fn fill(template: &Json, whole: &Json) -> Json {
    if let Some(pointer) = template.text(FROM) {
        let mut part = whole.pointer(pointer).cloned().unwrap_or_else(|| Object::new().into());
        patch(&mut part, template, whole);
        return part;
    }
    match template {
        Json::Array(items) => items.iter().map(|item| fill(item, whole)).collect(),
        Json::Object(object) => {
            Json::object(object.iter().map(|(key, member)| (unquote(key), fill(member, whole))))
        }
        other => other.clone(),
    }
}
