//! What a patch takes for granted of models.
//!
//! A struct from `allOf` has its own copy of its parent's fields. Its export may refer to the parent only as
//! long as neither the parent nor that copy has been edited.

use indexmap::IndexSet;
use specus_common::Json;
use specus_common::notes::{FROM, Reliance, is_keyword};

use super::Differ;
use crate::api::Shape;
use crate::lower::notes::models::{is_unknown, is_vague};
use crate::tree::children;

/// Adds the references within a value, short of the parts that have patches of their own.
fn add_references<'a>(value: &'a Json, found: &mut IndexSet<&'a str>) {
    if value.get(FROM).is_none() {
        found.extend(value.text("$ref"));
        children(value).for_each(|child| add_references(child, found));
    }
}

/// The properties of an outline that have the user's own types.
fn vague_properties(outline: &Json) -> Vec<&str> {
    outline.members_of("properties").filter(|(_, it)| is_vague(it)).map(|(name, _)| name).collect()
}

/// That an outline stays as it is, if it can be predicted.
fn on_whole(name: &str, outline: &Json) -> Option<Json> {
    let is_certain =
        |(key, value): (&str, &Json)| key == "properties" || !is_keyword(key) || !is_vague(value);
    let reliance = Reliance { only: None, vague: vague_properties(outline) };
    (!is_unknown(outline) && outline.members().all(is_certain)).then(|| reliance.to_json([(name, outline)]))
}

impl Differ<'_> {
    /// On the models that these values refer to, where the code does not.
    pub(super) fn relies_on<'v>(
        self,
        values: impl IntoIterator<Item = &'v Json>,
        derived: &Json,
    ) -> Vec<Json> {
        let (mut new, mut known) = (IndexSet::new(), IndexSet::new());
        for value in values {
            new.extend(value.as_str().filter(|text| text.starts_with("#/")));
            add_references(value, &mut new);
        }
        if new.is_empty() {
            return Vec::new();
        }
        add_references(derived, &mut known);
        let is_known = |name: &str| known.iter().any(|it| it.rsplit('/').next() == Some(name));
        let referred =
            new.iter().filter(|it| !known.contains(*it)).filter_map(|it| self.predictor.referred(it));
        referred
            .filter(|(name, _)| !is_known(name))
            .filter_map(|(name, outline)| on_whole(name, &outline))
            .collect()
    }

    /// On the model itself, where a mark cannot be had of what it derives.
    pub(super) fn relies_on_itself(self) -> Option<Json> {
        on_whole("", &self.predictor.outline(self.model?))
    }

    /// On these fields of the model itself.
    pub(super) fn relies_on_fields(self, names: Vec<&str>) -> Option<Json> {
        let outline = self.predictor.outline(self.model.filter(|_| !names.is_empty())?);
        let mut vague = vague_properties(&outline);
        vague.retain(|name| names.contains(name));
        Some(Reliance { only: Some(names), vague }.to_json([("", &outline)]))
    }

    /// A parent with a discriminator leaves its members to those that extend it, which they can only say
    /// while they have its fields unchanged.
    pub(super) fn relies_on_heirs(self) -> Option<Json> {
        let Shape::Union(union) = &self.model?.shape else { return None };
        union.variants.iter().find(|variant| variant.fallback)?;
        let own = self.predictor.outline(self.model?);
        let heirs = union.variants.iter().filter_map(|it| self.predictor.component(&it.value.ty));
        let heirs: Vec<(&str, Json)> = heirs.collect();
        let names: Vec<&str> = own.members_of("properties").map(|(name, _)| name).collect();
        let is_ever_vague = |name: &&str| {
            heirs.iter().any(|(_, outline)| {
                outline.get("properties").and_then(|it| it.get(name)).is_some_and(is_vague)
            })
        };
        let reliance =
            Reliance { vague: names.iter().copied().filter(is_ever_vague).collect(), only: Some(names) };
        (!heirs.is_empty()).then(|| reliance.to_json(heirs.iter().map(|(name, outline)| (*name, outline))))
    }
}
