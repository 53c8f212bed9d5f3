//! Pairs the members of unions, which have no names and no order.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::hash::Hash;

use foldhash::HashMap;
use specus_common::{Json, Kinds};

use super::properties::properties;
use super::summary::Summaries;
use super::types::in_words;
use super::view::{Subject, View};
use crate::diff::side::{Side, Sides};
use crate::tree::canonical;

/// Up to this many pairs, each old member is weighed against each new one.
const FEW_PAIRS: usize = 64 * 64;

/// One alternative, and what it can be recognised by.
pub(super) struct Member<'a> {
    pub(super) subject: Subject<'a>,
    pub(super) schema: Option<&'a Json>,
    name: Option<&'a str>,
    pub(super) kinds: Kinds,
    /// Its constant properties, each as `name=value`.
    tags: BTreeSet<String>,
    /// The names of its properties, or its values.
    traits: BTreeSet<String>,
}

impl<'a> Member<'a> {
    pub(super) fn new(
        side: Side<'a>,
        summaries: &Summaries<'a>,
        subject: Subject<'a>,
        schema: Option<&'a Json>,
    ) -> Self {
        let view = View::new(side, &subject);
        let mut tags = BTreeSet::new();
        let mut traits: BTreeSet<String> =
            view.values.iter().flatten().map(|value| canonical(value)).collect();
        for (name, property) in properties(&view) {
            if let Some(value) = summaries.at(side, &property.schemas).constant {
                tags.insert(format!("{name}={}", canonical(value)));
            }
            traits.insert(name.to_owned());
        }
        let name = schema
            .and_then(|schema| schema.text("$ref")?.rsplit('/').next())
            .or(view.all("title").find_map(Json::as_str));
        Self { subject, schema, name, kinds: view.kinds, tags, traits }
    }

    pub(super) fn label(&self) -> String {
        self.name.map(str::to_owned).or(self.tags.first().cloned()).unwrap_or_else(|| in_words(self.kinds))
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
        let is_possible = is_namesake || is_related && (self.kinds & other.kinds).has(Kinds::NOT_NULL);
        is_possible.then_some((
            has_its_tag && self.tags == other.tags,
            is_namesake,
            share,
            self.kinds == other.kinds,
        ))
    }
}

/// For each old member, the position of the new one that stands for it.
pub(super) fn partners<'a>(sides: Sides<'a>, old: &[Member<'a>], new: &[Member<'a>]) -> Vec<Option<usize>> {
    let mut pairing = Pairing { old, new, partners: vec![None; old.len()], is_taken: vec![false; new.len()] };
    // Most members of a large union are as they were, or have something that no other has.
    pairing.by_key(|it| Some((it.schema?.to_string(), &it.tags, &it.traits)), true);
    pairing.by_key(|it| Some(&it.tags).filter(|tags| !tags.is_empty()), false);
    pairing.by_key(|it| it.name, false);
    pairing.by_key(|it| Some((&it.traits, it.kinds)).filter(|_| it.tags.is_empty()), false);
    pairing.by_likeness(sides);
    pairing.partners
}

struct Pairing<'m, 'a> {
    old: &'m [Member<'a>],
    new: &'m [Member<'a>],
    partners: Vec<Option<usize>>,
    is_taken: Vec<bool>,
}

impl<'m, 'a> Pairing<'m, 'a> {
    /// The positions of the old and of the new members that have no partner yet.
    fn single(&self) -> (Vec<usize>, Vec<usize>) {
        let old = (0..self.old.len()).filter(|from| self.partners[*from].is_none());
        (old.collect(), (0..self.new.len()).filter(|to| !self.is_taken[*to]).collect())
    }

    fn join(&mut self, from: usize, to: usize) {
        if self.partners[from].is_none() && !self.is_taken[to] {
            (self.partners[from], self.is_taken[to]) = (Some(to), true);
        }
    }

    /// Pairs members whose keys are equal, unless few are left. Several with one key are paired in their
    /// order if that makes them `interchangeable`, and otherwise not at all.
    fn by_key<K: Hash + Eq>(&mut self, key: impl Fn(&'m Member<'a>) -> Option<K>, interchangeable: bool) {
        let (old, new) = self.single();
        if old.len() * new.len() <= FEW_PAIRS {
            return;
        }
        let mut groups: HashMap<K, [Vec<usize>; 2]> = HashMap::default();
        for (side, (members, positions)) in [(self.old, old), (self.new, new)].into_iter().enumerate() {
            for (position, key) in positions.into_iter().filter_map(|at| Some((at, key(&members[at])?))) {
                groups.entry(key).or_default()[side].push(position);
            }
        }
        for [old, new] in groups.into_values() {
            if interchangeable || old.len() == 1 && new.len() == 1 {
                old.into_iter().zip(new).for_each(|(from, to)| self.join(from, to));
            }
        }
    }

    /// Pairs the most alike first.
    fn by_likeness(&mut self, sides: Sides<'a>) {
        let (old, new) = self.single();
        let mut candidates = Vec::new();
        let mut offers = (vec![0; self.old.len()], vec![0; self.new.len()]);
        for from in old {
            for to in new.iter().copied() {
                let (before, after) = (&self.old[from], &self.new[to]);
                if !sides.spend(4 + (before.traits.len() + after.traits.len()) / 8) {
                    return;
                }
                if let Some(likeness) = before.likeness(after) {
                    candidates.push((Reverse((false, likeness)), from.abs_diff(to), from, to));
                    offers.0[from] += 1;
                    offers.1[to] += 1;
                }
            }
        }
        for (Reverse((is_same, likeness)), _, from, to) in &mut candidates {
            let (before, after) = (&self.old[*from], &self.new[*to]);
            // Candidates that differ only deep down, such as two kinds of list, need a closer look.
            let is_contested = offers.0[*from] > 1 || offers.1[*to] > 1;
            let needs_look = is_contested && !likeness.0 && !likeness.1 && before.traits == after.traits;
            *is_same = needs_look && before.schema.zip(after.schema).is_some_and(|(a, b)| sides.same(a, b));
        }
        candidates.sort_unstable();
        candidates.into_iter().for_each(|(_, _, from, to)| self.join(from, to));
    }
}
