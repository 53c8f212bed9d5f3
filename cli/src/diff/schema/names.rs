//! The properties that an object does not declare, and what it asks of names.
//!
//! The patterns of both sides divide all names into classes, within each of which the same schemas apply.
//! So each class is compared as one property would be.

use indexmap::{IndexMap, IndexSet};
use specus_common::pattern::Search;
use specus_common::{Json, Kinds};

use super::node::{Probe, Shift, Step, Way};
use super::pair::{ALIKE, Pair};
use super::properties::{properties, refuses};
use super::view::View;
use crate::budget::MEMBER;
use crate::diff::judge::Judge;
use crate::diff::rule::Rule;
use crate::diff::side::pair_up;

const OPENING: &[&str] = &["additionalProperties", "unevaluatedProperties", "patternProperties"];
/// Past this many classes of names, the patterns are only compared as they are written.
const MOST_CLASSES: usize = 48;

/// The names that match just some of the patterns.
#[derive(Clone, Default)]
struct Class<'a> {
    matching: Vec<&'a str>,
    avoiding: Vec<&'a str>,
}

impl<'a> View<'a> {
    /// The schemas that apply to a property otherwise than by `properties`.
    pub(super) fn implied(&self, judge: &Judge<'a>, name: &str) -> Vec<&'a Json> {
        self.schemas_of(Some(name), |pattern| judge.patterns().matches(pattern, name))
    }

    fn schemas_of(&self, name: Option<&str>, matches: impl Fn(&str) -> bool) -> Vec<&'a Json> {
        let declares = |part: &Json| {
            name.is_some_and(|name| part.get("properties").is_some_and(|it| it.get(name).is_some()))
        };
        let by_pattern =
            |part: &'a Json| part.members_of("patternProperties").filter(|(pattern, _)| matches(pattern));
        let mut schemas = Vec::new();
        for part in self.parts.iter().copied() {
            let before = schemas.len();
            schemas.extend(by_pattern(part).map(|(_, schema)| schema));
            if schemas.len() == before {
                schemas.extend(part.get("additionalProperties").filter(|_| !declares(part)));
            }
        }
        schemas.extend(self.unevaluated("unevaluatedProperties", |part| {
            declares(part) || by_pattern(part).next().is_some() || part.get("additionalProperties").is_some()
        }));
        schemas.into_iter().map(|schema| self.side.skip_references(schema)).collect()
    }
}

impl<'a> Pair<'_, '_, 'a> {
    pub(super) fn undeclared_properties(&mut self) {
        let all = self.views.iter().flat_map(|view| view.all("patternProperties")).flat_map(Json::members);
        let patterns: IndexSet<&str> = all.map(|(pattern, _)| pattern).collect();
        match self.classes(&patterns) {
            Some(classes) => classes.iter().for_each(|class| self.class(class)),
            None => self.by_spelling(&patterns),
        }
        let names = self.views.each_ref().map(|view| Vec::from_iter(view.all("propertyNames")));
        if names.iter().any(|schemas| !schemas.is_empty()) {
            let subjects = self.subjects([&names[0], &names[1]]).map(|it| it.among(Kinds::STRING));
            self.nest(&["propertyNames"], Rule::PropertyNamesChanged, subjects, &ALIKE);
        }
    }

    fn classes(&self, patterns: &IndexSet<&'a str>) -> Option<Vec<Class<'a>>> {
        let mut classes = vec![Class::default()];
        for pattern in patterns {
            let halves = classes.into_iter().flat_map(|class| {
                let (mut within, mut without) = (class.clone(), class);
                within.matching.push(pattern);
                without.avoiding.push(pattern);
                [within, without]
            });
            classes = halves.filter(|class| self.name_in(class) != Search::Impossible).collect();
            if classes.len() > MOST_CLASSES || patterns.len() > MOST_CLASSES {
                return None;
            }
        }
        Some(classes)
    }

    fn name_in(&self, class: &Class<'a>) -> Search {
        self.graph.sides.spend(MEMBER);
        self.graph.judge.patterns().search(&class.matching, &class.avoiding, 0, usize::MAX)
    }

    /// A name of the class that neither side declares.
    fn free_name(&self, class: &Class<'a>) -> Option<String> {
        let mut patterns = self.graph.judge.patterns();
        let sampled = class.matching.iter().filter_map(|pattern| patterns.sample(pattern, 1, usize::MAX, 0));
        let mut names: Vec<String> = sampled.chain(["other".into(), "other2".into()]).collect();
        if let Search::Found(name) = patterns.search(&class.matching, &class.avoiding, 0, usize::MAX) {
            names.push(name);
        }
        names.into_iter().find(|name| {
            class.matching.iter().all(|pattern| patterns.matches(pattern, name))
                && !class.avoiding.iter().any(|pattern| patterns.matches(pattern, name))
                && !self.views.iter().flat_map(|view| view.all("properties")).any(|it| it.get(name).is_some())
        })
    }

    fn class(&mut self, class: &Class<'a>) {
        let mut schemas =
            self.views.each_ref().map(|view| view.schemas_of(None, |it| class.matching.contains(&it)));
        let are_refused = schemas.each_ref().map(|schemas| refuses(schemas));
        schemas.iter_mut().for_each(|schemas| schemas.retain(|schema| schema.members().next().is_some()));
        if are_refused == [true; 2] || are_refused == [false; 2] && schemas.iter().all(Vec::is_empty) {
            return;
        }
        let (label, which) = match class.matching.as_slice() {
            [] => ("*".to_owned(), "undeclared properties".to_owned()),
            all => (format!("/{}/", all.join("/&/")), format!("properties that match {}", all.join(" and "))),
        };
        let name = self.free_name(class);
        let (shift, message) = match are_refused {
            [false, true] => (Shift::NARROWER, format!("no longer allows {which}")),
            [true, false] => (Shift::WIDER, format!("now allows {which}")),
            _ => return self.descend(Step::Undeclared(label, name), [&schemas[0], &schemas[1]]),
        };
        self.note_at(OPENING, Rule::UndeclaredChanged, shift, message).probe =
            name.map_or(Probe::Nowhere, Probe::Having);
    }

    /// Each pattern by itself, which says all there is to say if both sides have the same.
    fn by_spelling(&mut self, patterns: &IndexSet<&'a str>) {
        self.class(&Class::default());
        for pattern in patterns {
            self.class(&Class { matching: vec![pattern], avoiding: Vec::new() });
        }
        let has_all = |view: &View<'a>| {
            patterns.iter().all(|pattern| view.all("patternProperties").any(|it| it.get(pattern).is_some()))
        };
        if !self.views.iter().all(has_all) {
            self.note_at(
                &["patternProperties"],
                Rule::UndeclaredChanged,
                Shift::UNKNOWN,
                "`patternProperties` changed",
            );
        }
    }

    /// `dependentRequired` and `dependentSchemas`, and `dependencies`, which was both.
    pub(super) fn dependencies(&mut self) {
        const KEYWORDS: &[&str] = &["dependentSchemas", "dependentRequired", "dependencies"];
        if !self.views.iter().any(|view| view.has(KEYWORDS)) {
            return;
        }
        let (mut names, mut schemas) = (<[IndexSet<_>; 2]>::default(), <[IndexMap<_, Vec<_>>; 2]>::default());
        for (side, view) in self.views.iter().enumerate() {
            for (cause, demand) in
                KEYWORDS.iter().flat_map(|keyword| view.all(keyword)).flat_map(Json::members)
            {
                match demand.as_array() {
                    Some(list) => {
                        names[side].extend(list.iter().filter_map(|it| Some((cause, it.as_str()?))))
                    }
                    None => schemas[side].entry(cause).or_default().push(demand),
                }
            }
        }
        for (way, verb) in [(Way::Narrower, "now"), (Way::Wider, "no longer")] {
            let declared = properties(&self.views[way.allowing()]);
            for (cause, name) in names[way.refusing()].difference(&names[way.allowing()]) {
                let is_there_anyway = cause == name || declared.get(name).is_some_and(|it| it.is_required);
                let (shift, site) =
                    (Shift::only(way, (!is_there_anyway).into()), self.site(KEYWORDS, Some(cause)));
                let difference =
                    self.note(Rule::DependencyChanged, shift, format!("is {verb} required with `{cause}`"));
                (difference.property, difference.site) = (Some(*name), site);
                difference.probe = Probe::Keywords(KEYWORDS);
            }
        }
        for (cause, old, new) in pair_up(&schemas[0], &schemas[1]) {
            let subjects = self.subjects([old, new].map(|it| it.map_or(&[][..], Vec::as_slice)));
            let difference = self.nest(
                KEYWORDS,
                Rule::DependencyChanged,
                subjects.map(|it| it.among(Kinds::OBJECT)),
                &ALIKE,
            );
            difference.message = format!("what must hold with `{cause}` changed");
        }
    }
}
