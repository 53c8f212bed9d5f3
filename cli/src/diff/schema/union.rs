//! Pairs the members of unions, which have no names and no order.

use std::collections::BTreeSet;

use specus_common::Json;

use super::Pair;
use super::members::properties;
use super::scalar::spell;
use super::view::{Kinds, Subject, View};
use crate::diff::change::Effect;
use crate::diff::side::Side;

/// One alternative, and what it can be recognised by.
struct Member<'a> {
    subject: Subject<'a>,
    schema: Option<&'a Json>,
    name: Option<&'a str>,
    kinds: Kinds,
    /// Its constant properties, each as `name=value`.
    tags: BTreeSet<String>,
    /// The names of its properties, or its values.
    traits: BTreeSet<String>,
}

impl<'a> Member<'a> {
    fn new(side: Side<'a>, subject: Subject<'a>, schema: Option<&'a Json>) -> Self {
        let view = View::new(side, &subject);
        let mut tags = BTreeSet::new();
        let mut traits: BTreeSet<String> = view.values.iter().flatten().map(|value| spell(value)).collect();
        for (name, property) in properties(&view) {
            if let Some([value]) = View::new(side, &Subject::new(side, property.schemas)).values.as_deref() {
                tags.insert(format!("{name}={}", spell(value)));
            }
            traits.insert(name.to_owned());
        }
        let name = schema
            .and_then(|schema| schema.text("$ref")?.rsplit('/').next())
            .or(view.all("title").find_map(Json::as_str));
        Self { subject, schema, name, kinds: view.kinds, tags, traits }
    }

    fn label(&self) -> String {
        self.name.map(str::to_owned).or(self.tags.first().cloned()).unwrap_or_else(|| self.kinds.describe())
    }

    /// How alike two members are; nothing if one cannot be a new version of the other.
    fn likeness(&self, other: &Self) -> Option<(bool, bool, usize, bool)> {
        let is_namesake = self.name.is_some() && self.name == other.name;
        let has_its_tag = !self.tags.is_disjoint(&other.tags);
        let common = self.traits.intersection(&other.traits).count();
        let is_related = (self.tags.is_empty() || other.tags.is_empty() || has_its_tag)
            && (self.traits.is_empty()
                || other.traits.is_empty()
                || common > 0
                || self.kinds != Kinds::OBJECT);
        let share = 100 * common / self.traits.union(&other.traits).count().max(1);
        let is_possible = is_namesake || is_related && self.kinds.and(other.kinds).meets(Kinds::NOT_NULL);
        is_possible.then_some((
            has_its_tag && self.tags == other.tags,
            is_namesake,
            share,
            self.kinds == other.kinds,
        ))
    }
}

impl<'a> Pair<'_, 'a> {
    pub(super) fn unions(&mut self, old: &View<'a>, new: &View<'a>) {
        let sides = self.graph.sides;
        for (old, new) in old.unions.iter().zip(&new.unions) {
            if old.keyword != new.keyword {
                let effect = if new.keyword == "anyOf" { self.flow.widened() } else { self.flow.narrowed() };
                self.note(effect, format!("`{}` became `{}`", old.keyword, new.keyword));
            }
            let members = |side, members: &[&'a Json]| {
                members.iter().map(|it| Member::new(side, Subject::new(side, [*it]), Some(*it))).collect()
            };
            self.members(
                members(sides.old, &old.members),
                members(sides.new, &new.members),
                new.keyword == "oneOf",
            );
        }
    }

    /// Only one side is a union, or has one more: the other counts as a union of itself alone.
    pub(super) fn reshaped_union(&mut self, old: (&Subject<'a>, &View<'a>), new: (&Subject<'a>, &View<'a>)) {
        let sides = self.graph.sides;
        let alternatives = |side: Side<'a>, (subject, view): (&Subject<'a>, &View<'a>), other: &View<'a>| {
            let Some(union) = view.unions.first().filter(|_| view.unions.len() > other.unions.len()) else {
                return vec![Member::new(side, subject.clone(), None)];
            };
            let chosen = |member: &'a Json| {
                let mut chosen = Subject::new(side, subject.schemas.iter().copied().chain([member]));
                chosen.decided = subject.decided.iter().copied().chain([union.list]).collect();
                Member::new(side, chosen, Some(member))
            };
            union.list.as_array().unwrap_or_default().iter().map(chosen).collect()
        };
        self.members(alternatives(sides.old, old, new.1), alternatives(sides.new, new, old.1), false);
    }

    fn members(&mut self, old: Vec<Member<'a>>, new: Vec<Member<'a>>, is_exclusive: bool) {
        let partners = self.partners(&old, &new);
        let mut new: Vec<_> = new.into_iter().map(Some).collect();
        let mut kept = Vec::new();
        for (old, partner) in old.into_iter().zip(partners) {
            match partner.and_then(|position| new[position].take()) {
                Some(new) => {
                    self.link(format!(" <{}>", new.label()), old.subject, new.subject.clone());
                    kept.push(new);
                }
                None => self.note(self.flow.narrowed(), format!("no longer allows {}", old.label())),
            }
        }
        for added in new.into_iter().flatten() {
            // A value that matches two members matches no `oneOf`.
            let overlaps = |kept: &Member<'a>| {
                added.kinds.meets(kept.kinds)
                    && !added.kinds.meets(Kinds::OBJECT.or(Kinds::ARRAY))
                    && added.traits.is_empty()
            };
            let is_doubtful = is_exclusive && self.flow.from_client && kept.iter().any(overlaps);
            let effect = if is_doubtful { Effect::Unclassified } else { self.flow.widened() };
            self.note(effect, format!("now also allows {}", added.label()));
        }
    }

    /// For each old member, the position of the new one that stands for it.
    fn partners(&self, old: &[Member<'a>], new: &[Member<'a>]) -> Vec<Option<usize>> {
        let mut candidates = Vec::new();
        for (from, before) in old.iter().enumerate() {
            for (to, after) in new.iter().enumerate() {
                if let Some(likeness) = before.likeness(after) {
                    // Members that differ only deep down, such as two kinds of list, need a closer look.
                    let needs_look = !likeness.0 && !likeness.1 && before.traits == after.traits;
                    let is_same = needs_look
                        && before.schema.zip(after.schema).is_some_and(|(a, b)| self.graph.sides.same(a, b));
                    candidates.push((std::cmp::Reverse((is_same, likeness)), from.abs_diff(to), from, to));
                }
            }
        }
        candidates.sort_unstable();
        let (mut partners, mut is_taken) = (vec![None; old.len()], vec![false; new.len()]);
        for (_, _, from, to) in candidates {
            if partners[from].is_none() && !is_taken[to] {
                (partners[from], is_taken[to]) = (Some(to), true);
            }
        }
        partners
    }
}
