//! The patch that turns what is derived into its source.
//!
//! A patch does not depend on the order of the source's keywords, since the export has its own order, and
//! generating from the export has to give the same code.

use specus_common::notes::{APPEND, FROM, ORDER, REMOVE, REPLACE, quote};
use specus_common::{Json, Object, pointer};

/// The key of an object that stands for a value which cannot be predicted.
pub(super) const UNKNOWN: &str = "\0";

/// Objects whose keys are names, in an order that the author chose.
const ORDERED: [&str; 4] = ["properties", "responses", "content", "headers"];

pub(super) fn difference(derived: &Json, source: &Json) -> Option<Json> {
    Cursor { derived, at: &mut String::new() }.patch(source, false)
}

/// A value with its keys quoted, so that a patch takes none for an instruction.
fn literal(value: &Json) -> Json {
    match value {
        Json::Array(items) => items.iter().map(literal).collect(),
        Json::Object(members) => {
            Json::object(members.iter().map(|(key, member)| (quote(key), literal(member))))
        }
        _ => value.clone(),
    }
}

/// Whether a member of `allOf`, `anyOf` or `oneOf` says anything that a declaration could.
fn is_substantial(member: &Json) -> bool {
    member.get("$ref").is_none()
        && member.text("type") != Some("null")
        && member.get("type").or(member.get("enum")).is_some()
}

/// A part of the derived whole, and its pointer.
struct Cursor<'a> {
    derived: &'a Json,
    at: &'a mut String,
}

impl<'a> Cursor<'a> {
    fn below<T>(&mut self, step: &str, derived: &'a Json, work: impl FnOnce(&mut Cursor<'_>) -> T) -> T {
        let length = self.at.len();
        self.at.extend(["/", &pointer::escape(step)]);
        let outcome = work(&mut Cursor { derived, at: self.at });
        self.at.truncate(length);
        outcome
    }

    fn patch(&mut self, source: &Json, is_ordered: bool) -> Option<Json> {
        let is_other_reference = source.get("$ref").is_some() && self.derived.get("$ref").is_none();
        match (self.derived, source) {
            (Json::Object(derived), Json::Object(source))
                if !derived.contains_key(UNKNOWN) && !is_other_reference =>
            {
                self.patch_object(derived, source, is_ordered)
            }
            (Json::Array(derived), Json::Array(items))
                if derived.len() == items.len() && derived.iter().all(|it| it.as_object().is_some()) =>
            {
                let pairs =
                    derived.iter().zip(items).enumerate().map(|(index, pair)| (index.to_string(), pair));
                let changes: Object = pairs
                    .filter_map(|(index, (derived, item))| {
                        self.below(&index, derived, |cursor| cursor.patch(item, false))
                            .map(|patch| (index, patch))
                    })
                    .collect();
                (!changes.is_empty()).then(|| changes.into())
            }
            (Json::Array(derived), Json::Array(items)) if derived.iter().any(|it| it.get("in").is_some()) => {
                Some(items.iter().map(|item| self.parameter(derived, item)).collect())
            }
            (derived, _) if derived == source => None,
            (Json::Object(_) | Json::Array(_), Json::Object(_)) => {
                Some(Json::object([(REPLACE, literal(source))]))
            }
            _ => Some(literal(source)),
        }
    }

    fn patch_object(&mut self, derived: &'a Object, source: &Object, is_ordered: bool) -> Option<Json> {
        let mut patch = Object::new();
        // What is derived can hold an inline model's schema, which has the order of the source.
        let mut members: Vec<(&str, &Json)> = derived.iter().collect();
        if !is_ordered {
            members.sort_unstable_by_key(|(key, _)| *key);
        }
        let gone: Vec<Json> = members
            .iter()
            .map(|(key, _)| *key)
            .filter(|key| !source.contains_key(key))
            .map(Json::from)
            .collect();
        if !gone.is_empty() {
            patch.insert(REMOVE, gone.into());
        }
        for (key, held, wanted) in
            members.into_iter().filter_map(|(key, held)| Some((key, held, source.get(key)?)))
        {
            let tail =
                held.as_str().zip(wanted.as_str()).and_then(|(held, wanted)| wanted.strip_prefix(held));
            match tail.filter(|tail| !tail.is_empty()) {
                Some(tail) => drop(patch.insert(format!("{APPEND}{key}"), tail.into())),
                None => patch.extend(
                    self.below(key, held, |cursor| cursor.patch(wanted, ORDERED.contains(&key)))
                        .map(|it| (quote(key), it)),
                ),
            }
        }
        for (key, added) in source.iter().filter(|(key, _)| !derived.contains_key(key)) {
            let value = match (key, added) {
                ("allOf" | "anyOf" | "oneOf", Json::Array(members)) => self.members(members),
                ("itemSchema", _) => self.moved("schema", added),
                _ => literal(added),
            };
            patch.insert(quote(key), value);
        }
        let kept = derived.keys().filter(|key| source.contains_key(key));
        if is_ordered && !kept.chain(source.keys().filter(|key| !derived.contains_key(key))).eq(source.keys())
        {
            patch.insert(ORDER, source.keys().collect());
        }
        (!patch.is_empty()).then(|| patch.into())
    }

    /// The source, as this part of the derived whole with its own patch.
    fn taken_from_derived(&mut self, source: &Json) -> Json {
        match self.patch(source, false).unwrap_or_else(|| Object::new().into()) {
            Json::Object(patch) if !patch.contains_key(REPLACE) && self.derived.as_object().is_some() => {
                Json::object([(FROM.to_owned(), self.at.as_str().into())].into_iter().chain(patch))
            }
            _ => literal(source),
        }
    }

    fn moved(&mut self, key: &str, source: &Json) -> Json {
        self.derived.get(key).map_or_else(
            || literal(source),
            |derived| self.below(key, derived, |cursor| cursor.taken_from_derived(source)),
        )
    }

    /// A list of parameters that has more or fewer than are bound.
    fn parameter(&mut self, derived: &'a [Json], source: &Json) -> Json {
        let is_same = |other: &Json| ["name", "in"].iter().all(|key| other.get(key) == source.get(key));
        match derived.iter().enumerate().find(|(_, other)| is_same(other)) {
            Some((index, other)) => {
                self.below(&index.to_string(), other, |cursor| cursor.taken_from_derived(source))
            }
            None => literal(source),
        }
    }

    /// The members that a declaration merged. They take what they can from it, so that a bound which is
    /// changed in the code changes in its member.
    fn members(&mut self, members: &[Json]) -> Json {
        let is_wrapper = members.iter().filter(|member| member.text("type") != Some("null")).count() == 1;
        let properties = self.derived.get("properties");
        let member = |member: &Json| match (member, properties) {
            _ if is_wrapper && is_substantial(member) => self.taken_from_derived(member),
            (Json::Object(keywords), Some(derived)) => {
                Json::object(keywords.iter().map(|(keyword, value)| match keyword {
                    "properties" if value.as_object().is_some() => {
                        (quote(keyword), self.below(keyword, derived, |cursor| cursor.properties(value)))
                    }
                    _ => (quote(keyword), literal(value)),
                }))
            }
            _ => literal(member),
        };
        members.iter().map(member).collect()
    }

    fn properties(&mut self, source: &Json) -> Json {
        Json::object(source.members().map(|(name, schema)| (quote(name), self.moved(name, schema))))
    }
}
