//! The properties of objects and the items of arrays.

use std::cell::OnceCell;

use indexmap::IndexMap;
use specus_common::Json;

use super::Pair;
use super::view::View;
use crate::diff::change::Effect;
use crate::diff::side::{Side, pair_up};

#[derive(Default)]
pub(super) struct Property<'a> {
    pub(super) schemas: Vec<&'a Json>,
    is_required: bool,
}

pub(super) fn properties<'a>(view: &View<'a>) -> IndexMap<&'a str, Property<'a>> {
    let mut properties = IndexMap::<&str, Property<'a>>::new();
    for (name, schema) in view.all("properties").flat_map(Json::members) {
        properties.entry(name).or_default().schemas.push(schema);
    }
    for name in view.all("required").filter_map(Json::as_array).flatten().filter_map(Json::as_str) {
        properties.entry(name).or_default().is_required = true;
    }
    properties
}

/// The properties that travel in this direction.
fn on_the_wire<'a>(pair: &Pair<'_, 'a>, side: Side<'a>, view: &View<'a>) -> IndexMap<&'a str, Property<'a>> {
    let mut properties = properties(view);
    properties.retain(|_, property| {
        let summary = pair.graph.summaries.at(side, &property.schemas);
        !if pair.flow.in_request { summary.is_read_only } else { summary.is_write_only }
    });
    properties
}

fn is_closed(view: &View<'_>) -> bool {
    view.all("additionalProperties")
        .chain(view.all("unevaluatedProperties"))
        .any(|it| *it == Json::Bool(false))
}

/// The schemas of undeclared properties, if they say anything.
fn map_values<'a>(view: &View<'a>) -> Vec<&'a Json> {
    view.all("additionalProperties").filter(|schema| schema.members().next().is_some()).collect()
}

impl<'a> Pair<'_, 'a> {
    pub(super) fn properties(&mut self, old: &View<'a>, new: &View<'a>) {
        let (sides, flow) = (self.graph.sides, self.flow);
        let (old_all, new_all) = (on_the_wire(self, sides.old, old), on_the_wire(self, sides.new, new));
        let (declared, is_refusing) = (OnceCell::new(), flow.from_client && is_closed(new));
        let (old_values, new_values) = (map_values(old), map_values(new));
        for (name, before, after) in pair_up(&old_all, &new_all) {
            let step = format!(".{name}");
            let mut finding = flow.presence(before.map(|it| it.is_required), after.map(|it| it.is_required));
            match (before, after) {
                (Some(before), Some(after)) => self.descend(step.clone(), &before.schemas, &after.schemas),
                (Some(_), None)
                    if is_refusing && !declared.get_or_init(|| properties(new)).contains_key(name) =>
                {
                    finding = Some((Effect::Breaking, "was removed, and is now refused".into()));
                }
                // As one of the map's entries, it had or has the schema of those.
                (Some(before), None) if !new_values.is_empty() => {
                    self.descend(step.clone(), &before.schemas, &new_values)
                }
                (None, Some(after)) if !old_values.is_empty() => {
                    self.descend(step.clone(), &old_values, &after.schemas)
                }
                _ => {}
            }
            self.node.findings.extend(finding.map(|finding| (step, finding)));
        }
        match (is_closed(old), is_closed(new)) {
            (false, true) => self.note(flow.narrowed(), "no longer allows undeclared properties".into()),
            (true, false) => self.note(flow.widened(), "now allows undeclared properties".into()),
            (false, false) => self.descend(".*".into(), &old_values, &new_values),
            (true, true) => {}
        }
    }

    pub(super) fn items(&mut self, old: &View<'a>, new: &View<'a>) {
        let at = |view: &View<'a>, index: usize| -> Vec<&'a Json> {
            view.parts
                .iter()
                .filter_map(|part| part.list("prefixItems").get(index).or(part.get("items")))
                .collect()
        };
        let prefixes = old.all("prefixItems").chain(new.all("prefixItems")).filter_map(Json::as_array);
        let length = prefixes.map(<[Json]>::len).max().unwrap_or(0);
        for index in 0..length {
            self.descend(format!("[{index}]"), &at(old, index), &at(new, index));
        }
        self.descend("[]".into(), &at(old, length), &at(new, length));
    }
}
