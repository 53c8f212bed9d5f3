//! The keywords that no other rule reads, so that no change is passed over.

use std::sync::LazyLock;

use foldhash::HashSet;
use indexmap::IndexMap;
use specus_common::Json;

use super::node::Shift;
use super::pair::Pair;
use super::types::enumerated;
use super::view::View;
use crate::diff::change::Effect;
use crate::diff::rule::Rule;
use crate::diff::side::{Fields, is_prose, pair_up, rule_of};

/// Keywords that the other rules read, or that only say where a schema is kept.
const HANDLED: &str = "$anchor $defs $dynamicAnchor $dynamicRef $id $ref $schema additionalItems \
    additionalProperties allOf anyOf const contains contentEncoding definitions dependencies dependentRequired \
    dependentSchemas discriminator else enum exclusiveMaximum exclusiveMinimum format if items maxContains \
    maxItems maxLength maxProperties maximum minContains minItems minLength minProperties minimum multipleOf \
    not nullable oneOf pattern patternProperties prefixItems properties propertyNames readOnly required then \
    type unevaluatedItems unevaluatedProperties uniqueItems writeOnly";

impl<'a> Pair<'_, '_, 'a> {
    pub(super) fn other_keywords(&mut self) {
        let sides = self.graph.sides;
        let [old, new] = self.views.each_ref().map(others);
        for (keyword, old, new) in pair_up(&old, &new) {
            // What an extension refers to is compared where it is defined.
            let is_same = |(old, new): (&&'a Json, &&'a Json)| {
                keyword.starts_with("x-") && old == new || sides.same(old, new)
            };
            let verb = match (old, new) {
                (Some(old), Some(new)) if old.len() == new.len() && old.iter().zip(new).all(is_same) => {
                    continue;
                }
                (None, Some(_)) => "was added",
                (Some(_), None) => "was removed",
                _ => "changed",
            };
            // A default decides what a request means, but only describes a response.
            let explains = is_prose(keyword)
                || keyword == "default" && (!self.node.mode.flow.from_client || old.is_none());
            let rule = if keyword == "default" { Rule::DefaultChanged } else { rule_of(keyword) };
            let site = self.site(&[keyword, if keyword == "example" { "examples" } else { keyword }], None);
            let difference = self.note(rule, Shift::NONE, format!("`{keyword}` {verb}"));
            difference.site = site;
            difference.floor = if explains { Effect::Compatible } else { Effect::Unclassified };
        }
    }
}

fn others<'a>(view: &View<'a>) -> IndexMap<&'a str, Vec<&'a Json>> {
    static KNOWN: LazyLock<HashSet<&str>> = LazyLock::new(|| HANDLED.split_whitespace().collect());
    let mut found = IndexMap::<&str, Vec<&Json>>::new();
    let mut prose = Fields::default();
    for (keyword, value) in
        view.parts.iter().flat_map(|part| part.members()).filter(|(key, _)| !KNOWN.contains(key))
    {
        match (keyword, value) {
            ("examples", Json::Array(examples)) => found.entry("example").or_default().extend(examples),
            ("example", _) => found.entry("example").or_default().push(value),
            ("deprecated", Json::Bool(false)) => {}
            ("contentMediaType", Json::String(name)) if name == "application/octet-stream" => {}
            // Of several descriptions, readers see the outermost.
            _ if is_prose(keyword) => drop(prose.entry(keyword).or_insert(value)),
            _ => found.entry(keyword).or_default().push(value),
        }
    }
    // A keyword that has no effect where it stands was still meant to have one.
    for part in view.parts.iter().copied() {
        let lacks = |keyword| part.get(keyword).is_none();
        for (keyword, value) in part.members() {
            let is_idle = match keyword {
                "then" | "else" => lacks("if"),
                "minContains" | "maxContains" => lacks("contains"),
                "enum" => enumerated(view.side, part).is_none(),
                _ => false,
            };
            if is_idle {
                found.entry(keyword).or_default().push(value);
            }
        }
    }
    found.extend(prose.into_iter().map(|(keyword, value)| (keyword, vec![value])));
    found
}
