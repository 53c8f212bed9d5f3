//! Notes: what a declaration cannot show, as a patch on the OpenAPI that it derives.
//!
//! The generator writes them and the export applies them. A patch is an object whose members say:
//!
//! | Member | Meaning |
//! |---|---|
//! | `"-": ["key"]` | Remove these keys |
//! | `"key": {…}` on an object | Patch that object |
//! | `"key": {"2": {…}}` on an array | Patch those items |
//! | `"key": value` otherwise | Set it |
//! | `"+key": "text"` | Append to that string |
//! | `"=": value` | Replace the whole |
//! | `"#": ["key"]` | Put the keys in this order |
//!
//! Anywhere within a value that is set, `{"$from": "/pointer", …}` stands for that part of the derived
//! whole, patched by the other members. That is how a field's bounds reach their place in an `allOf`.
//! A key of the document that looks like one of these is written with a `'` in front.

use std::borrow::Cow;

use crate::{Json, Object};

/// Removes keys.
pub const REMOVE: &str = "-";
/// Replaces a value whole.
pub const REPLACE: &str = "=";
/// Orders keys.
pub const ORDER: &str = "#";
/// Stands for a part of the derived whole.
pub const FROM: &str = "$from";
/// Starts a key whose string is appended.
pub const APPEND: char = '+';

/// Spells a key of the document so that no patch takes it for an instruction.
pub fn quote(key: &str) -> Cow<'_, str> {
    if [REMOVE, REPLACE, ORDER, FROM].contains(&key) || key.starts_with([APPEND, '\'']) {
        Cow::Owned(format!("'{key}"))
    } else {
        Cow::Borrowed(key)
    }
}

fn unquote(key: &str) -> &str {
    key.strip_prefix('\'').unwrap_or(key)
}

/// The derived value with its notes applied.
pub fn apply(derived: &Json, notes: &Json) -> Json {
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
