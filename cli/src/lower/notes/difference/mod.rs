//! The patch that turns what is derived into its source, with a mark of all that it changes.
//!
//! A patch does not depend on the order of the source's keywords, since the export has its own order, and
//! generating from the export has to give the same code.

mod composition;
mod items;
mod reliance;

use specus_common::notes::{
    ANY, APPEND, FROM, ORDER, RELIES, REMOVE, REPLACE, VERSION, WAS, WITHIN, is_keyword, mark, mark_of_whole,
    quote, suits,
};
use specus_common::{Json, Object};

use super::models::{Predictor, is_unknown, is_vague};
use crate::api::Model;

/// Objects whose keys are names, in an order that the author chose.
const ORDERED: [&str; 4] = ["properties", "responses", "content", "headers"];

/// The notes of a model, or with `None` of an operation.
pub(super) fn difference(
    predictor: &Predictor<'_>,
    model: Option<&Model>,
    derived: &Json,
    source: &Json,
) -> Option<Json> {
    let patch = Differ { predictor, model }.patch(derived, source, false)?;
    Some(Json::object([(VERSION.to_owned(), 2.into())].into_iter().chain(patch)))
}

/// A value with its keys quoted, so that a patch takes none for an instruction.
fn literal(value: &Json) -> Json {
    let key = |key| if key == FROM || str::starts_with(key, '\'') { quote(key) } else { key.into() };
    match value {
        Json::Array(items) => items.iter().map(literal).collect(),
        Json::Object(members) => {
            Json::object(members.iter().map(|(name, member)| (key(name), literal(member))))
        }
        _ => value.clone(),
    }
}

/// The mark of a value, as far as the value can be predicted.
fn mark_of(derived: &Json) -> Json {
    if is_vague(derived) { ANY.into() } else { mark(derived) }
}

#[derive(Clone, Copy)]
struct Differ<'a> {
    predictor: &'a Predictor<'a>,
    /// The model, as long as what is compared is its whole schema.
    model: Option<&'a Model>,
}

/// The patch on one object, while it is made.
#[derive(Default)]
struct Patch {
    removed: Object,
    was: Object,
    /// Under keys that are spelled as the patch has them.
    changes: Object,
    relies: Vec<Json>,
    /// Whether a keyword is changed whose derived value cannot be predicted.
    is_vague: bool,
}

impl Patch {
    fn set(&mut self, key: &str, held: Option<&Json>, value: Json) {
        if let Some(held) = held {
            self.note(key, held, false);
        }
        self.changes.insert(quote(key), value);
    }

    fn note(&mut self, key: &str, held: &Json, is_removed: bool) {
        let mark = mark_of(held);
        self.is_vague |= is_keyword(key) && mark.as_str() == Some(ANY);
        if is_removed { &mut self.removed } else { &mut self.was }.insert(key, mark);
    }

    fn within(&mut self, key: &str, inner: Option<Object>) {
        self.changes.extend(inner.map(|inner| (format!("{WITHIN}{key}"), inner.into())));
    }

    fn finish(self) -> Option<Object> {
        let marks =
            [(REMOVE, self.removed), (WAS, self.was)].into_iter().filter(|(_, marks)| !marks.is_empty());
        let mut patch: Object = marks.map(|(key, marks)| (key, marks.into())).collect();
        patch.extend(self.changes);
        patch.extend((!self.relies.is_empty()).then(|| (RELIES, self.relies.into())));
        (!patch.is_empty()).then_some(patch)
    }
}

impl Differ<'_> {
    /// For a part of what is compared.
    fn inner(self) -> Self {
        Self { model: None, ..self }
    }

    /// The patch on an object.
    fn patch(self, derived: &Json, source: &Json, is_ordered: bool) -> Option<Object> {
        let is_other_reference = source.get("$ref").is_some() && derived.get("$ref").is_none();
        if self.is_spread(derived, source)
            || source.as_object().is_some() && !is_unknown(derived) && !is_other_reference
        {
            return self.patch_object(derived, source, is_ordered);
        }
        let value = literal(source);
        let described = derived.members().filter(|(key, _)| *key != "description");
        let is_vague = is_unknown(derived) || described.into_iter().any(|(_, member)| is_vague(member));
        let mut relies = self.relies_on([&value], derived);
        relies.extend(self.relies_on_itself().filter(|_| is_vague));
        let mut patch = Object::new();
        patch.insert(WAS, if is_vague { ANY.into() } else { mark_of_whole(derived) });
        patch.insert(REPLACE, value);
        patch.extend((!relies.is_empty()).then(|| (RELIES, relies.into())));
        Some(patch)
    }

    fn patch_object(self, derived: &Json, source: &Json, is_ordered: bool) -> Option<Object> {
        let mut patch = Patch::default();
        let handled = self.compose(derived, source, &mut patch);
        let is_added = |key: &str| derived.get(key).is_none();
        // What stands beside the members of a union has been merged into each, so they only change together.
        let has_base = source.members().any(|(key, _)| {
            is_added(key) && is_keyword(key) && !["type", "discriminator", "nullable"].contains(&key)
        });

        // What is derived can hold an inline model's schema, which has the order of the source.
        let mut members: Vec<(&str, &Json)> =
            derived.members().filter(|(key, _)| !handled.contains(key)).collect();
        if !is_ordered {
            members.sort_unstable_by_key(|(key, _)| *key);
        }
        for (key, held) in members {
            match source.get(key) {
                None => patch.note(key, held, true),
                Some(wanted) if has_base && ["anyOf", "oneOf"].contains(&key) && held != wanted => {
                    patch.set(key, Some(held), literal(wanted));
                }
                Some(wanted) => self.change(key, held, wanted, &mut patch),
            }
        }
        for (key, added) in source.members().filter(|(key, _)| is_added(key) && !handled.contains(key)) {
            if !suits(key, added, derived) || !suits_for_certain(key, derived) {
                patch.was.insert(key, ANY.into());
            }
            patch.set(key, None, literal(added));
        }
        self.guard(derived, &mut patch);

        let keys = |object| Json::members(object).map(|(key, _)| key);
        let kept = keys(derived).filter(|key| source.get(key).is_some());
        if is_ordered && !kept.chain(keys(source).filter(|key| is_added(key))).eq(keys(source)) {
            patch.changes.insert(ORDER, keys(source).collect());
        }
        patch.finish()
    }

    /// A member that both have.
    fn change(self, key: &str, held: &Json, wanted: &Json, patch: &mut Patch) {
        match (held, wanted) {
            (Json::Object(_), Json::Object(_)) => {
                patch.within(key, self.inner().patch(held, wanted, ORDERED.contains(&key)));
            }
            (Json::Array(held), Json::Array(wanted)) if items::can_pair(held, wanted) => {
                patch.within(key, self.inner().patch_items(key, held, wanted));
            }
            _ if held == wanted => {}
            (Json::String(start), Json::String(whole)) if !is_keyword(key) && whole.starts_with(start) => {
                let tail = &whole[start.len()..];
                if !tail.trim().is_empty() {
                    patch.note(key, held, false);
                }
                patch.changes.insert(format!("{APPEND}{key}"), tail.into());
            }
            _ => patch.set(key, Some(held), literal(wanted)),
        }
    }

    /// Adds what else the keywords that a patch sets depend on.
    fn guard(self, derived: &Json, patch: &mut Patch) {
        let set: Vec<&Json> =
            patch.changes.iter().filter(|(key, _)| is_keyword(key)).map(|(_, it)| it).collect();
        if !set.is_empty() {
            let relies = self.relies_on(set, derived);
            patch.relies.extend(relies);
            // A `type`, or a list of the variants' names, only holds for the variants that there were.
            for (key, held) in
                ["anyOf", "enum", "oneOf"].into_iter().filter_map(|it| Some((it, derived.get(it)?)))
            {
                let is_about_them = patch.changes.keys().any(|set| is_keyword(set) && set != "discriminator");
                if is_about_them && !patch.removed.contains_key(key) && !patch.was.contains_key(key) {
                    patch.note(key, held, false);
                }
            }
        }
        patch.relies.extend(self.relies_on_itself().filter(|_| patch.is_vague));
        patch.relies.extend(self.relies_on_heirs().filter(|_| patch.removed.contains_key("oneOf")));
    }
}

/// Whether the export will see the same schema as the generator, when it asks if an example suits it.
fn suits_for_certain(key: &str, derived: &Json) -> bool {
    !["default", "example", "examples"].contains(&key)
        || !is_unknown(derived.get("schema").unwrap_or(derived))
}
