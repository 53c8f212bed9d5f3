//! What `unevaluatedProperties` and `unevaluatedItems` apply to.
//!
//! That depends on the value, where a union's members or a condition's branches evaluate a part of it. The
//! rules go by the schemas that always apply, and leave to a witness what the others could change about that.

use std::collections::BTreeSet;

use foldhash::HashSet;
use specus_common::{Json, Kinds};

use super::node::{Probe, Shift};
use super::pair::Pair;
use super::view::View;
use crate::diff::rule::Rule;
use crate::tree::address;

impl<'a> View<'a> {
    pub(super) fn has_unevaluated(&self) -> bool {
        let has_it =
            |part: &&Json| part.get("unevaluatedProperties").or(part.get("unevaluatedItems")).is_some();
        self.parts.iter().chain(&self.around).any(has_it)
    }

    /// The schemas under one of the two keywords that apply to a property or an item.
    pub(super) fn unevaluated(&self, keyword: &str, evaluates: impl Fn(&'a Json) -> bool) -> Vec<&'a Json> {
        let is_left = |owner: &'a Json, scope: &[&'a Json]| {
            !scope
                .iter()
                .any(|part| evaluates(part) || !std::ptr::eq(*part, owner) && part.get(keyword).is_some())
        };
        let own = self.parts.iter().filter(|part| part.get(keyword).is_some());
        let own = own.filter(|part| is_left(part, &Self::of(self.side, &[part]).parts));
        let outer = self.around.iter().filter(|part| part.get(keyword).is_some());
        let outer =
            outer.filter(|part| is_left(part, &self.parts) && !self.around.iter().any(|it| evaluates(it)));
        own.chain(outer).filter_map(|part| part.get(keyword)).collect()
    }

    /// The schemas that apply to some of its values alone.
    fn occasional(&self) -> Vec<&'a Json> {
        let within = |view: &Self| {
            let members = view.unions.iter().flat_map(|union| union.members.iter().copied());
            let branches = ["if", "then", "else"].into_iter().flat_map(|keyword| view.all(keyword));
            let dependent = view.all("dependentSchemas").flat_map(Json::members).map(|(_, schema)| schema);
            Vec::from_iter(members.chain(branches).chain(dependent))
        };
        let (mut found, mut pending, mut seen) = (Vec::new(), within(self), HashSet::default());
        while let Some(schema) = pending.pop().filter(|_| self.side.spend(1)) {
            if seen.insert(address(schema)) {
                let view = Self::of(self.side, &[schema]);
                pending.extend(within(&view));
                found.extend(view.parts);
            }
        }
        found
    }

    /// What the schemas that always apply evaluate: each keyword, with a name, a pattern or a count.
    fn evaluated(&self, keywords: [&'static str; 3]) -> BTreeSet<(&'static str, String)> {
        let entries = |keyword: &'static str, value: &Json| match (keyword, value) {
            ("properties" | "patternProperties", _) => {
                value.members().map(|(name, _)| name.to_owned()).collect()
            }
            (_, Json::Array(schemas)) => vec![schemas.len().to_string()],
            _ => vec![String::new()],
        };
        let each =
            |keyword| self.all(keyword).flat_map(move |it| entries(keyword, it)).map(move |it| (keyword, it));
        keywords.into_iter().flat_map(each).collect()
    }
}

impl Pair<'_, '_, '_> {
    /// Notes where only one side always evaluates something that the other may evaluate now and then.
    pub(super) fn evaluation(&mut self) {
        for (kind, keyword, evaluating) in [
            (
                Kinds::OBJECT,
                &["unevaluatedProperties"],
                ["properties", "patternProperties", "additionalProperties"],
            ),
            (Kinds::ARRAY, &["unevaluatedItems"], ["prefixItems", "items", "contains"]),
        ] {
            let has_it = |view: &View<'_>| {
                view.parts.iter().chain(&view.around).any(|it| it.get(keyword[0]).is_some())
            };
            if !self.shared().has(kind) || !self.views.iter().any(has_it) {
                continue;
            }
            let [old, new] = self.views.each_ref().map(|view| view.evaluated(evaluating));
            let mut others = Vec::from_iter(self.views.iter().flat_map(View::occasional));
            others.extend(
                self.views
                    .iter()
                    .flat_map(|view| &view.parts)
                    .filter(|it| kind == Kinds::ARRAY && it.get("contains").is_some()),
            );
            let may_evaluate = |(by, name): &(&str, String), other: &Json| {
                evaluating.iter().chain(keyword).any(|own| match (*own, *by) {
                    ("properties", "properties") => other.get(own).is_some_and(|all| all.get(name).is_some()),
                    _ => other.get(own).is_some(),
                })
            };
            if old
                .symmetric_difference(&new)
                .any(|entry| others.iter().any(|other| may_evaluate(entry, other)))
            {
                let message = format!("what is left to `{}` changed", keyword[0]);
                let refusing = self.node.subjects[self.node.mode.harm().refusing()].schemas.clone();
                let probe = Probe::Matching(vec![(Vec::new(), refusing)]);
                self.note_at(keyword, Rule::UndeclaredChanged, Shift::UNKNOWN, message).probe = probe;
            }
        }
    }
}
