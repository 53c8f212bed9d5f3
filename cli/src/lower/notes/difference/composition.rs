//! Where the source has a schema in pieces, or wrapped in another. The pieces take what they can from what is
//! derived, so that a bound which is changed in the code changes in its piece.

use foldhash::{HashMap, HashSet};
use specus_common::notes::{ANY, FROM, REPLACE, SPREAD, mark_of_names, quote};
use specus_common::{Json, Object, pointer};

use super::{Differ, Patch, literal};
use crate::api::Shape;

/// The keywords that say whether null is allowed, or that hold a wrapper's members.
const OF_THE_WRAPPER: [&str; 6] = ["allOf", "anyOf", "enum", "nullable", "oneOf", "type"];

/// A schema, and the members of its `allOf` and of theirs.
fn pieces(schema: &Json) -> Vec<&Json> {
    std::iter::once(schema).chain(schema.list("allOf").iter().flat_map(pieces)).collect()
}

/// The one member that is not null, if it says anything that a declaration could.
fn wrapped(members: &[Json]) -> Option<&Json> {
    let mut others = members.iter().filter(|member| member.text("type") != Some("null"));
    let only = others.next().filter(|_| others.next().is_none())?;
    let is_substantial =
        ["type", "enum", "properties", "allOf"].iter().any(|keyword| only.get(keyword).is_some());
    (only.get("$ref").is_none() && is_substantial).then_some(only)
}

/// What stands for a part of the derived schema, with its own patch.
fn taken_from(at: String, patch: Option<Object>) -> Json {
    Json::object([(FROM.to_owned(), at.into())].into_iter().chain(patch.into_iter().flatten()))
}

impl Differ<'_> {
    /// Whether a struct has merged the properties of several schemas.
    pub(super) fn is_spread(self, derived: &Json, source: &Json) -> bool {
        let is_elsewhere = |(name, _)| source.get("properties").and_then(|own| own.get(name)).is_none();
        self.model.is_some_and(|model| matches!(model.shape, Shape::Record { .. }))
            && source.get("allOf").or(source.get("$ref")).is_some()
            && derived.members_of("properties").any(is_elsewhere)
    }

    /// Patches the keys that move something, and returns them.
    pub(super) fn compose<'k>(self, derived: &'k Json, source: &Json, patch: &mut Patch) -> Vec<&'k str> {
        if self.is_spread(derived, source) {
            self.spread(derived, source, patch);
            return vec!["allOf", "properties", "required"];
        }
        let added = |key: &str| source.get(key).filter(|_| derived.get(key).is_none());
        if let (Some(item), Some(held), None) =
            (added("itemSchema"), derived.get("schema"), source.get("schema"))
        {
            patch.removed.insert("schema", ANY.into());
            patch.set(
                "itemSchema",
                None,
                taken_from("/schema".into(), self.inner().patch(held, item, false)),
            );
            return vec!["itemSchema", "schema"];
        }
        for key in ["allOf", "anyOf", "oneOf"] {
            let Some(members) = added(key).and_then(Json::as_array) else { continue };
            let Some(only) = wrapped(members) else { continue };
            let inner = self.patch(derived, only, false);
            if inner.as_ref().is_some_and(|inner| inner.contains_key(REPLACE)) {
                continue;
            }
            let taken = taken_from(String::new(), inner);
            patch.set(
                key,
                None,
                members
                    .iter()
                    .map(|it| if std::ptr::eq(it, only) { taken.clone() } else { literal(it) })
                    .collect(),
            );
            // What has only moved inward may change freely: the member's own patch has its marks.
            let moved = derived.members().map(|(key, _)| key);
            let mut moved: Vec<&str> =
                moved.filter(|it| source.get(it).is_none() && !OF_THE_WRAPPER.contains(it)).collect();
            moved.sort_unstable();
            patch.removed.extend(moved.iter().map(|key| (*key, ANY.into())));
            moved.push(key);
            return moved;
        }
        Vec::new()
    }

    fn spread(self, derived: &Json, source: &Json, patch: &mut Patch) {
        let (pieces, none) = (pieces(source), Json::Null);
        let properties = derived.get("properties").unwrap_or(&none);
        let mut counts: HashMap<&str, usize> = HashMap::default();
        for (name, _) in pieces.iter().flat_map(|piece| piece.members_of("properties")) {
            *counts.entry(name).or_default() += 1;
        }
        let parents: Vec<Option<Json>> = pieces
            .iter()
            .filter_map(|piece| piece.text("$ref"))
            .map(|it| self.predictor.referred(it).map(|it| it.1))
            .collect();
        let is_inherited = |name: &str| {
            let has_it = |parent: &Option<Json>| {
                parent.as_ref().is_some_and(|it| it.get("properties").and_then(|all| all.get(name)).is_some())
            };
            !counts.contains_key(name) || parents.iter().any(has_it)
        };
        // A property that one piece declares alone means the same where the struct has it.
        let are_parents_known = parents.iter().all(Option::is_some);
        let alone: HashSet<&str> = counts
            .iter()
            .filter(|(name, count)| are_parents_known && **count == 1 && !is_inherited(name))
            .map(|it| *it.0)
            .collect();
        let mut own = Patch::default();
        for (name, wanted) in pieces.iter().flat_map(|piece| piece.members_of("properties")) {
            if let Some(held) = properties.get(name).filter(|_| alone.contains(name)) {
                own.within(name, self.inner().patch(held, wanted, false));
            }
        }
        patch.within("properties", own.finish());

        let template = self.inner().piece(source, properties, &alone);
        for key in ["allOf", "properties", "required"] {
            match (derived.get(key), template.get(key)) {
                (Some(held), None) if key == "allOf" => patch.note(key, held, true),
                (held, Some(value)) if key == "allOf" => patch.set(key, held, value.clone()),
                (_, Some(value)) => {
                    patch.was.insert(key, ANY.into());
                    patch.set(key, None, value.clone());
                }
                (Some(_), None) => drop(patch.removed.insert(key, ANY.into())),
                (None, None) => {}
            }
        }
        patch.changes.insert(SPREAD, mark_of_names(derived));
        let inherited: Vec<&str> =
            properties.members().map(|(name, _)| name).filter(|name| is_inherited(name)).collect();
        patch.relies.extend(self.relies_on_fields(inherited));
    }

    /// One piece of a spread struct, whose properties are taken from those that are derived.
    fn piece(self, source: &Json, derived: &Json, patched: &HashSet<&str>) -> Json {
        let property = |(name, wanted): (&str, &Json)| {
            let at = format!("/properties/{}", pointer::escape(name));
            let value = match derived.get(name) {
                None => literal(wanted),
                Some(_) if patched.contains(name) => taken_from(at, None),
                Some(held) => taken_from(at, self.patch(held, wanted, false)),
            };
            (quote(name).into_owned(), value)
        };
        let mut piece = literal(source);
        if let Some(members) = source.get("allOf").and_then(Json::as_array) {
            piece.set("allOf", members.iter().map(|it| self.piece(it, derived, patched)).collect::<Json>());
        }
        if let Some(properties @ Json::Object(_)) = source.get("properties") {
            piece.set("properties", Json::object(properties.members().map(property)));
        }
        piece
    }
}
