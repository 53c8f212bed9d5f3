//! Changes an item by a merge patch (RFC 7396) or a JSON Patch (RFC 6902).

use specus_common::{Json, Object, pointer};
use specus_core::Fault;

pub(super) fn merge(target: &mut Json, patch: &Json) {
    if patch.as_object().is_none() {
        return target.clone_from(patch);
    }
    if target.as_object().is_none() {
        *target = Object::new().into();
    }
    let Some(object) = target.as_object_mut() else { return };
    for (name, value) in patch.members() {
        match value {
            Json::Null => drop(object.remove(name)),
            _ => merge(object.get_or_insert_with(name, Json::default), value),
        }
    }
}

/// What a client wrote of a bound body. Binding adds defaults, which a patch must not bring back.
pub(super) fn only_written(bound: &Json, written: &Json) -> Json {
    if bound.as_object().is_none() || written.as_object().is_none() {
        return bound.clone();
    }
    Json::object(written.members().filter_map(|(name, value)| match value {
        Json::Null => Some((name, Json::Null)),
        _ => Some((name, only_written(bound.get(name)?, value))),
    }))
}

/// Applies the operations of a JSON Patch. The fault is that of the first which fails.
pub(super) fn apply(target: &mut Json, operations: &[Json]) -> Result<(), Fault> {
    // Each copy could double the item.
    let mut room = 1_usize << 20;
    for (index, operation) in operations.iter().enumerate() {
        let failed = || Fault::body(format!("/{index}"), "cannot be applied to the item");
        step(target, operation, &mut room).ok_or_else(failed)?;
    }
    Ok(())
}

fn step(target: &mut Json, operation: &Json, room: &mut usize) -> Option<()> {
    let (path, value) = (operation.text("path")?, || operation.get("value").cloned());
    let value = match operation.text("op")? {
        "add" => value()?,
        "remove" => return remove(target, path).map(drop),
        "replace" if path.is_empty() => value()?,
        "replace" => remove(target, path).and(value())?,
        "move" => remove(target, operation.text("from")?)?,
        "copy" => {
            let source = target.pointer(operation.text("from")?)?;
            *room = room.checked_sub(source.to_string().len())?;
            source.clone()
        }
        "test" => return (*target.pointer(path)? == value()?).then_some(()),
        _ => return None,
    };
    // Each step could also nest it more deeply, and all that reads it recurses.
    if path.matches('/').count() + depth(&value) > 128 {
        return None;
    }
    if path.is_empty() {
        *target = value;
        return Some(());
    }
    let (parent, key) = path.rsplit_once('/')?;
    match target.pointer_mut(parent)? {
        Json::Object(object) => drop(object.insert(pointer::unescape(key), value)),
        Json::Array(items) if key == "-" => items.push(value),
        Json::Array(items) => items.insert(key.parse().ok().filter(|at| *at <= items.len())?, value),
        _ => return None,
    }
    Some(())
}

fn remove(target: &mut Json, path: &str) -> Option<Json> {
    let (parent, key) = path.rsplit_once('/')?;
    match target.pointer_mut(parent)? {
        Json::Array(items) => Some(items.remove(key.parse().ok().filter(|at| *at < items.len())?)),
        other => other.remove(&pointer::unescape(key)),
    }
}

fn depth(value: &Json) -> usize {
    let items = value.as_array().unwrap_or_default().iter();
    items.chain(value.members().map(|(_, member)| member)).map(|it| 1 + depth(it)).max().unwrap_or(0)
}
