//! Applies a patch, as far as the code still is what it was made for.

use foldhash::HashMap;

use super::marks::{ANY, Reliance, has_mark, identities, is_keyword, mark_of_whole, suits};
use super::{
    APPEND, FROM, INSERT, INSTRUCTIONS, ORDER, Outlines, RELIES, REMOVE, REPLACE, SPREAD, WAS, WITHIN,
    spread, unquote,
};
use crate::{Json, Object};

pub(super) fn patch(value: &mut Json, notes: &Json, outlines: Outlines<'_>) {
    match (notes.get(REPLACE), &mut *value) {
        (Some(replacement), _) => {
            let is_same =
                notes.get(WAS).is_some_and(|was| was.as_str() == Some(ANY) || *was == mark_of_whole(value));
            if is_same && is_reliable(notes, outlines) {
                *value = fill(replacement, value, outlines);
            }
        }
        (None, Json::Object(_)) => patch_object(value, notes, outlines),
        (None, Json::Array(items)) => patch_items(items, notes, outlines),
        (None, _) => {}
    }
}

fn is_reliable(notes: &Json, outlines: Outlines<'_>) -> bool {
    notes.list(RELIES).iter().all(|entry| Reliance::holds(entry, outlines))
}

/// The members that a patch sets.
fn settings(notes: &Json) -> impl Iterator<Item = (&str, &Json)> {
    let own =
        notes.members().filter(|(key, _)| !INSTRUCTIONS.contains(key) && !key.starts_with([APPEND, WITHIN]));
    own.map(|(key, value)| (unquote(key), value))
}

fn patch_object(value: &mut Json, notes: &Json, outlines: Outlines<'_>) {
    let mark = |key: &str| [REMOVE, WAS].iter().find_map(|marks| notes.get(marks)?.get(key));
    let marked = notes.members_of(REMOVE).chain(notes.members_of(WAS));
    let changed = marked.filter(|(key, mark)| !has_mark(value.get(key), mark));
    let taken = settings(notes)
        .filter(|(key, it)| mark(key).is_none() && (value.get(key).is_some() || !suits(key, it, value)));
    let outdated: Vec<&str> = changed.chain(taken).map(|(key, _)| key).collect();

    // The struct as it is derived, if its fields are no longer those that the patch spreads.
    let edited = notes.get(SPREAD).filter(|was| **was != spread::mark_of_names(value)).map(|_| value.clone());
    let keywords_hold = !outdated.iter().any(|key| is_keyword(key))
        && edited.as_ref().is_none_or(spread::can_follow)
        && is_reliable(notes, outlines);
    let holds = |key: &str| if is_keyword(key) { keywords_hold } else { !outdated.contains(&key) };

    // Properties get their own notes before they are spread, so that they keep them if they are not.
    let is_spread = notes.get(SPREAD).is_some();
    if is_spread {
        patch_members(value, notes, outlines);
    }
    let set: Vec<(&str, Json)> = settings(notes)
        .filter(|(key, _)| holds(key))
        .map(|(key, it)| (key, fill(it, value, outlines)))
        .collect();
    if !is_spread {
        patch_members(value, notes, outlines);
    }
    // What is removed whatever it is has moved into a keyword that is set.
    let is_removed =
        |(key, mark): &(&str, &Json)| holds(key) && (keywords_hold || mark.as_str() != Some(ANY));
    for (key, _) in notes.members_of(REMOVE).filter(is_removed) {
        value.remove(key);
    }
    for (key, tail) in
        notes.members().filter_map(|(key, tail)| Some((key.strip_prefix(APPEND)?, tail.as_str()?)))
    {
        if let Some(Json::String(text)) = value.get_mut(key).filter(|_| holds(key)) {
            text.push_str(tail);
        }
    }
    set.into_iter().for_each(|(key, member)| value.set(key, member));
    if let Some(derived) = edited.filter(|_| keywords_hold) {
        spread::follow(value, &derived, notes);
    }
    if let Some(object) = value.as_object_mut().filter(|_| notes.get(ORDER).is_some()) {
        let keys = notes.list(ORDER).iter().filter_map(Json::as_str);
        let mut ordered: Object =
            keys.filter(|key| object.contains_key(key)).map(|key| (key, Json::Null)).collect();
        ordered.extend(std::mem::take(object));
        *object = ordered;
    }
}

fn patch_members(value: &mut Json, notes: &Json, outlines: Outlines<'_>) {
    for (key, inner) in notes.members() {
        if let Some(member) = key.strip_prefix(WITHIN).and_then(|key| value.get_mut(key)) {
            patch(member, inner, outlines);
        }
    }
}

fn patch_items(items: &mut Vec<Json>, notes: &Json, outlines: Outlines<'_>) {
    let names = identities(items);
    let indexes: HashMap<&str, usize> =
        names.iter().enumerate().map(|(index, name)| (name.as_str(), index)).collect();
    for (name, inner) in notes.members().filter_map(|(key, inner)| Some((key.strip_prefix(WITHIN)?, inner))) {
        // An item goes by its index where that is all that it has, as in a tuple.
        let index = indexes.get(name).copied().or_else(|| name.parse().ok());
        if let Some(item) = index.and_then(|index| items.get_mut(index)) {
            patch(item, inner, outlines);
        }
    }
    let mut names_in_turn = names.iter();
    items.retain(|item| {
        let mark = names_in_turn.next().and_then(|name| notes.get(REMOVE)?.get(name));
        !mark.is_some_and(|mark| has_mark(Some(item), mark))
    });
    for entry in notes.list(INSERT) {
        let Some([Json::Number(index), item]) = entry.as_array() else { continue };
        // The code has since come to declare it, unless it repeats a parameter that has notes.
        let name = identities(std::slice::from_ref(item)).concat();
        if !indexes.contains_key(name.as_str()) || notes.get(&format!("{WITHIN}{name}")).is_some() {
            items.insert(items.len().min(index.as_f64() as usize), fill(item, &Json::Null, outlines));
        }
    }
}

/// A value of the notes, with the parts that it takes from `derived`. One that is gone from there is left out.
fn fill(template: &Json, derived: &Json, outlines: Outlines<'_>) -> Json {
    if let Some(pointer) = template.text(FROM) {
        let mut part = derived.pointer(pointer).cloned().unwrap_or_else(|| Object::new().into());
        patch(&mut part, template, outlines);
        return part;
    }
    match template {
        Json::Array(items) => items.iter().map(|item| fill(item, derived, outlines)).collect(),
        Json::Object(object) => {
            let present =
                object.iter().filter(|(_, it)| it.text(FROM).is_none_or(|at| derived.pointer(at).is_some()));
            Json::object(present.map(|(key, member)| (unquote(key), fill(member, derived, outlines))))
        }
        other => other.clone(),
    }
}
