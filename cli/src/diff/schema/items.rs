//! The items of arrays.

use specus_common::Json;

use super::node::{Certainty, Shift, Step, Way};
use super::pair::Pair;
use super::view::{View, number};
use crate::diff::rule::Rule;

const CONTAINING: &[&str] = &["contains", "minContains", "maxContains"];

/// The schemas of a tuple's items, and that of the items after them. Earlier drafts list the former in
/// `items`, though a list of one is nearly always meant for all items.
fn tuple(part: &Json) -> (&[Json], Option<&Json>) {
    match part.get("items") {
        Some(Json::Array(listed)) if listed.len() < 2 => (&[], listed.first()),
        Some(Json::Array(listed)) => (listed, part.get("additionalItems")),
        rest => (part.list("prefixItems"), rest),
    }
}

fn item(part: &Json, index: usize) -> Option<&Json> {
    let (prefix, rest) = tuple(part);
    prefix.get(index).or(rest)
}

/// The fewest and the most items that match the `contains` of a schema.
fn matches(holder: &Json) -> (usize, usize) {
    let count = |keyword| holder.get(keyword).and_then(number).map(|count| count.as_f64() as usize);
    (count("minContains").unwrap_or(1), count("maxContains").unwrap_or(usize::MAX))
}

impl<'a> View<'a> {
    pub(super) fn item_schemas(&self, index: usize) -> Vec<&'a Json> {
        let own = self.parts.iter().filter_map(|part| item(part, index));
        own.chain(self.unevaluated("unevaluatedItems", |part| item(part, index).is_some())).collect()
    }
}

impl<'a> Pair<'_, '_, 'a> {
    pub(super) fn items(&mut self) {
        let parts = self.views.iter().flat_map(|view| &view.parts);
        let length = parts.map(|part| tuple(part).0.len()).max().unwrap_or(0);
        // An item that only one side has room for is part of that change.
        let room = self.views.iter().map(|view| view.counts("minItems", "maxItems").1).min().unwrap_or(0);
        for index in (0..=length).take(room) {
            let [old, new] = self.views.each_ref().map(|view| view.item_schemas(index));
            self.descend(if index < length { Step::Item(index) } else { Step::Items(index) }, [&old, &new]);
        }
    }

    pub(super) fn contains(&mut self) {
        for holders in self.holders("contains") {
            let counts = holders.map(|holder| holder.map_or((0, usize::MAX), matches));
            let [(old_least, old_most), (new_least, new_most)] = counts;
            let mut shift = Shift([
                (new_least > old_least || new_most < old_most).into(),
                (new_least < old_least || new_most > old_most).into(),
            ]);
            let say = |(least, most): (usize, usize)| match most {
                usize::MAX => format!("at least {least}"),
                _ => format!("{least} to {most}"),
            };
            let [Some(old), Some(new)] = holders.map(|holder| holder?.get("contains")) else {
                let verb = if holders[0].is_none() { "added" } else { "removed" };
                if self.views.iter().any(View::has_unevaluated) {
                    shift = shift.or(Shift::UNKNOWN);
                }
                self.note_at(CONTAINING, Rule::ContainsChanged, shift, format!("`contains` was {verb}"));
                continue;
            };
            if shift != Shift::NONE {
                let [old, new] = counts.map(say);
                let message = format!("the count of items that match `contains` changed from {old} to {new}");
                self.note_at(CONTAINING, Rule::ContainsChanged, shift, message);
            }
            // Fewer matches may be too few for the side that would refuse, and more may be too many.
            let through = Way::BOTH.into_iter().flat_map(|way| {
                let (least, most) = counts[way.refusing()];
                let too_few = (least > 0).then_some((way, way, Certainty::Yes));
                too_few.into_iter().chain((most < usize::MAX).then_some((
                    way.opposite(),
                    way,
                    Certainty::Yes,
                )))
            });
            let subjects = self.subjects([&[old], &[new]]);
            self.nest(CONTAINING, Rule::ContainsChanged, subjects, &Vec::from_iter(through));
        }
    }
}
