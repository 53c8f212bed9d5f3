//! `not`, `if`, `then` and `else`, under which more can mean less.

use indexmap::IndexMap;
use specus_common::Json;

use super::node::{Certainty, Through, Way};
use super::pair::{ALIKE, Pair};
use super::view::View;
use crate::diff::rule::Rule;
use crate::diff::side::pair_up;

const OPPOSITE: [Through; 2] =
    [(Way::Narrower, Way::Wider, Certainty::Yes), (Way::Wider, Way::Narrower, Certainty::Yes)];

impl<'a> Pair<'_, '_, 'a> {
    /// The parts of each side that have a keyword, in pairs: those where it is the same, and then the others
    /// in their order.
    pub(super) fn holders(&self, keyword: &str) -> Vec<[Option<&'a Json>; 2]> {
        let having = |view: &View<'a>| {
            Vec::from_iter(view.parts.iter().copied().filter(|it| it.get(keyword).is_some()))
        };
        let [mut old, mut new] = self.views.each_ref().map(having);
        let mut pairs = Vec::new();
        if old.len() > 1 || new.len() > 1 {
            old.retain(|before| {
                let is_same = |after: &&'a Json| {
                    before
                        .get(keyword)
                        .zip(after.get(keyword))
                        .is_some_and(|(a, b)| self.graph.sides.same(a, b))
                };
                let same = new.iter().position(is_same);
                pairs.extend(same.map(|position| [Some(*before), Some(new.remove(position))]));
                same.is_none()
            });
        }
        pairs.extend((0..old.len().max(new.len())).map(|at| [old.get(at).copied(), new.get(at).copied()]));
        pairs
    }

    pub(super) fn negations(&mut self) {
        for holders in self.holders("not") {
            let schemas =
                holders.map(|holder| [holder.and_then(|it| it.get("not")).unwrap_or(&Json::Bool(false))]);
            let subjects = self.subjects([&schemas[0], &schemas[1]]).map(|it| it.among(self.shared()));
            self.nest(&["not"], Rule::NotChanged, subjects, &OPPOSITE);
        }
    }

    pub(super) fn conditions(&mut self) {
        for holders in self.holders("if") {
            let under = |keyword| holders.map(|holder| holder.and_then(|it| it.get(keyword)));
            let subjects = |this: &Self, keyword| {
                let schemas = under(keyword);
                this.subjects([schemas[0].as_slice(), schemas[1].as_slice()])
                    .map(|it| it.among(this.shared()))
            };
            // A value that goes over to the other branch meets what the side that would refuse has there.
            let through = Way::BOTH.into_iter().flat_map(|way| {
                let has =
                    |keyword| holders.iter().all(Option::is_some) && under(keyword)[way.refusing()].is_some();
                let to_then = has("then").then_some((way.opposite(), way, Certainty::Maybe));
                to_then.into_iter().chain(has("else").then_some((way, way, Certainty::Maybe)))
            });
            let through = Vec::from_iter(through);
            if holders.iter().all(Option::is_some) || self.views.iter().any(View::has_unevaluated) {
                self.nest(&["if", "then", "else"], Rule::ConditionChanged, subjects(self, "if"), &through);
            }
            for keywords in [&["then"], &["else"]] {
                if under(keywords[0]).iter().any(Option::is_some) {
                    self.nest(keywords, Rule::ConditionChanged, subjects(self, keywords[0]), &ALIKE);
                }
            }
        }
    }

    /// A `$dynamicRef` may lead to any of these, so none is unused.
    pub(super) fn dynamic_anchors(&mut self) {
        let [old, new] = self.views.each_ref().map(|view| {
            let defined = view.all("$defs").flat_map(Json::members).map(|(_, schema)| schema);
            IndexMap::<_, _>::from_iter(
                defined.filter_map(|schema| Some((schema.text("$dynamicAnchor")?, [schema]))),
            )
        });
        for (name, old, new) in pair_up(&old, &new) {
            let subjects = self.subjects([old, new].map(|it| it.map_or(&[][..], |schemas| schemas)));
            // An anchor that comes or goes may only have moved, or may stand in for any other.
            let most = if old.and(new).is_some() { Certainty::Yes } else { Certainty::Maybe };
            let through = Way::BOTH.map(|way| (way, way, most));
            let difference = self.nest(&["$defs"], Rule::FieldChanged, subjects, &through);
            difference.message = format!("the dynamic anchor `{name}` changed");
        }
    }
}
