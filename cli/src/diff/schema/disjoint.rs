//! Proves that no value matches both of two schemas.

use foldhash::HashSet;
use specus_common::pattern::Search;
use specus_common::{Json, Kinds};

use super::Graph;
use super::properties::properties;
use super::scalar::{Bound, formats};
use super::view::View;
use crate::diff::change::Flow;
use crate::tree::{canonical, is_collection};

/// How many levels of properties, items and members are looked into.
const DEPTH: usize = 3;
/// Formats of which no two have a value in common.
const APART: [&str; 3] = ["date", "date-time", "uuid"];

impl<'a> Graph<'_, 'a> {
    /// It says no where it cannot tell.
    pub(super) fn are_disjoint(&self, one: &View<'a>, other: &View<'a>, flow: Flow) -> bool {
        self.disjoint_within([one, other], flow, DEPTH) && self.sides.spend(0)
    }

    fn disjoint_within(&self, views: [&View<'a>; 2], flow: Flow, depth: usize) -> bool {
        let [one, other] = views;
        let shared = one.kinds & other.kinds;
        if shared == Kinds::NONE {
            return true;
        }
        if depth == 0 || !self.sides.spend(1) {
            return false;
        }
        let counts_differ = |least, most| {
            let [one, other] = views.map(|view| view.counts(least, most));
            one.0.max(other.0) > one.1.min(other.1)
        };
        let inner = |schemas: [Vec<&'a Json>; 2]| {
            self.disjoint_within(
                [&View::of(one.side, &schemas[0]), &View::of(other.side, &schemas[1])],
                flow,
                depth - 1,
            )
        };
        let has_none = |(kind, _): (Kinds, &str)| match kind {
            Kinds::NUMBER | Kinds::INTEGER => {
                let ([one_least, one_most], [other_least, other_most]) = (one.range(), other.range());
                is_above(one_least, other_most) || is_above(other_least, one_most)
            }
            Kinds::STRING => counts_differ("minLength", "maxLength") || self.texts_differ(views),
            Kinds::ARRAY => {
                let has_an_item = views.iter().any(|view| view.counts("minItems", "maxItems").0 > 0);
                counts_differ("minItems", "maxItems")
                    || has_an_item && inner(views.map(|view| view.item_schemas(0)))
            }
            Kinds::OBJECT => {
                let all = views.map(properties);
                let schemas = |name: &str| {
                    [0, 1].map(|at| {
                        let declared =
                            all[at].get(name).into_iter().flat_map(|it| it.schemas.iter().copied());
                        declared.chain(views[at].implied(self.judge, name)).collect()
                    })
                };
                let is_always_there = |at: usize, name: &str| {
                    let summary = self.summaries.at(views[at].side, &all[at][name].schemas);
                    all[at][name].is_required
                        && !if flow.in_request { summary.is_read_only } else { summary.is_write_only }
                };
                let mut names =
                    (0..2).flat_map(|at| all[at].keys().map(move |name| (at, *name)).collect::<Vec<_>>());
                counts_differ("minProperties", "maxProperties")
                    || names.any(|(at, name)| is_always_there(at, name) && inner(schemas(name)))
            }
            _ => false,
        };
        let by_members = |union: &View<'a>, rest: &View<'a>| {
            let apart = |member: &&'a Json| {
                self.disjoint_within([&View::of(union.side, &[member]), rest], flow, depth - 1)
            };
            union.unions.iter().any(|union| union.members.iter().all(apart))
        };
        !shared.has(Kinds::NULL)
            && (self.values_differ(views, flow)
                || shared.each().all(has_none)
                || by_members(one, other)
                || by_members(other, one))
    }

    fn values_differ(&self, views: [&View<'a>; 2], flow: Flow) -> bool {
        const MOST_TRIED: usize = 64;
        match views.map(|view| view.values.as_ref()) {
            [Some(one), Some(other)] => {
                let texts = HashSet::from_iter(one.iter().map(|value| canonical(value)));
                !other.iter().any(|value| {
                    texts.contains(&canonical(value)) || is_collection(value) && one.contains(value)
                })
            }
            [Some(values), None] | [None, Some(values)] => {
                let rest = views[usize::from(views[1].values.is_none())];
                // A part that holds a union may refuse a value for matching both of these.
                let holds_more =
                    |part: &&Json| ["$ref", "allOf", "oneOf"].iter().any(|it| part.get(it).is_some());
                let plain = Vec::from_iter(rest.parts.iter().copied().filter(|part| !holds_more(part)));
                let is_refused =
                    |value: &&Json| self.judge.allows(rest.side, flow, &plain, value) == Some(false);
                values.len() <= MOST_TRIED
                    && values.iter().all(|value| !is_collection(value) && is_refused(value))
            }
            [None, None] => false,
        }
    }

    fn texts_differ(&self, views: [&View<'a>; 2]) -> bool {
        let [one, other] = views.map(|view| formats(view).into_iter().find(|format| APART.contains(format)));
        let patterns = views.map(View::patterns).concat();
        let [lengths, other_lengths] = views.map(|view| view.counts("minLength", "maxLength"));
        let (least, most) = (lengths.0.max(other_lengths.0), lengths.1.min(other_lengths.1));
        one.zip(other).is_some_and(|(one, other)| one != other)
            || one.or(other).is_some() && most < "2025-01-01".len()
            || !patterns.is_empty()
                && self.sides.spend(256)
                && self.judge.patterns().search(&patterns, &[], least, most) == Search::Impossible
    }
}

fn is_above(least: Option<Bound>, most: Option<Bound>) -> bool {
    least.zip(most).is_some_and(|(least, most)| least.0 > most.0 || least.0 == most.0 && (least.1 || most.1))
}
