//! Discriminators. A schema's name can be its tag on the wire, so here a new name is a change.

use foldhash::{HashMap, HashSet};
use indexmap::IndexMap;
use specus_common::Json;

use super::node::{Probe, Shift, Step};
use super::pair::Pair;
use super::properties::properties;
use super::summary::Summaries;
use super::view::View;
use crate::diff::rule::Rule;
use crate::diff::side::{Side, pair_up};

/// The named schemas that extend each schema, by its address.
pub(super) struct Subtypes<'a>(HashMap<*const Json, Vec<(&'a str, &'a Json)>>);

impl<'a> Subtypes<'a> {
    pub(super) fn new(side: Side<'a>) -> Self {
        let mut children = HashMap::<_, Vec<_>>::default();
        for (name, schema) in
            side.root().get("components").into_iter().flat_map(|it| it.members_of("schemas"))
        {
            for parent in schema.list("allOf").iter().filter_map(|member| side.target(member)) {
                children.entry(std::ptr::from_ref(parent)).or_default().push((name, schema));
            }
        }
        Self(children)
    }

    /// The schema that each tag stands for, short of those whose tag is their own constant.
    fn tags(
        &self,
        side: Side<'a>,
        summaries: &Summaries<'a>,
        owner: &'a Json,
        property: &str,
    ) -> IndexMap<&'a str, &'a Json> {
        let mapping = owner.get("discriminator").into_iter().flat_map(|it| it.members_of("mapping"));
        let mut tags: IndexMap<_, _> =
            mapping.filter_map(|(tag, to)| Some((tag, side.0.mapping_target(to)?))).collect();
        let members = owner.list("oneOf").iter().chain(owner.list("anyOf"));
        let members = members.filter_map(|it| Some((it.text("$ref")?.rsplit('/').next()?, side.target(it)?)));
        let has_constant = |schema: &'a Json| {
            let own = properties(&View::of(side, &[schema])).swap_remove(property);
            own.is_some_and(|own| summaries.at(side, &own.schemas).is_listed)
        };
        let children = self.0.get(&std::ptr::from_ref(owner)).into_iter().flatten().copied();
        let mut tagged: HashSet<*const Json> =
            tags.values().map(|schema| std::ptr::from_ref(*schema)).collect();
        for (name, schema) in members.filter(|(_, schema)| !has_constant(schema)).chain(children) {
            if tagged.insert(schema) {
                tags.insert(name, schema);
            }
        }
        tags
    }
}

/// The schema whose discriminator picks among others here. A child only inherits its parent's.
fn owner<'a>(view: &View<'a>) -> Option<(&'a Json, &'a Json)> {
    let is_telling = |part: &&&Json| {
        ["discriminator", "properties"].iter().any(|key| part.get(key).is_some())
            || part.list("allOf").len() > 1
    };
    let is_union = |part: &&&Json| {
        part.get("discriminator").is_some() && part.get("oneOf").or(part.get("anyOf")).is_some()
    };
    let owner = view.parts.iter().find(is_union).or(view.parts.iter().find(is_telling))?;
    Some((owner, owner.get("discriminator")?))
}

impl<'a> Pair<'_, '_, 'a> {
    pub(super) fn discriminators(&mut self) {
        let sides = self.graph.sides;
        let ((old_owner, before), (new_owner, after)) = match self.views.each_ref().map(owner) {
            [Some(old), Some(new)] => (old, new),
            [None, Some(_)] => return self.note_tag(Shift::NARROWER, "now has a discriminator".into(), None),
            [Some(_), None] => {
                return self.note_tag(Shift::WIDER, "no longer has a discriminator".into(), None);
            }
            [None, None] => return,
        };
        let [was, is] = [before, after].map(|it| it.text("propertyName").unwrap_or_default());
        if was != is {
            return self.note_tag(
                Shift::BOTH,
                format!("the discriminator changed from `{was}` to `{is}`"),
                None,
            );
        }
        let [old_subtypes, new_subtypes] = &self.graph.subtypes;
        let (old_tags, new_tags) = (
            old_subtypes.tags(sides.old, &self.graph.summaries, old_owner, was),
            new_subtypes.tags(sides.new, &self.graph.summaries, new_owner, is),
        );
        for (tag, old, new) in pair_up(&old_tags, &new_tags) {
            let (shift, verb) = match (old, new) {
                (Some(old), Some(new)) => {
                    let subjects = [0, 1].map(|at| self.views[at].member([old, new][at], self.shared()));
                    self.link(Step::Member(tag.into()), subjects);
                    continue;
                }
                (Some(_), None) => (Shift::NARROWER, "no longer"),
                _ => (Shift::WIDER, "now"),
            };
            let tagged =
                Json::object([("properties", Json::object([(is, Json::object([("const", tag.into())]))]))]);
            let wanted = old.or(new).copied().into_iter().chain([self.graph.judge.keep(tagged)]).collect();
            self.note_tag(shift, format!("`{is}` can {verb} be \"{tag}\""), Some(wanted));
        }
        let (before, after) = (sides.old.fields(before), sides.new.fields(after));
        for finding in sides.remaining(&before, &after, &["propertyName", "mapping"]) {
            let message = format!("the discriminator's {}", finding.message);
            self.note_at(&["discriminator"], finding.rule, Shift::NONE, message).floor = finding.effect;
        }
    }

    /// `wanted` are the schemas of the values that the change is about, if it is not about all.
    fn note_tag(&mut self, shift: Shift, message: String, wanted: Option<Vec<&'a Json>>) {
        self.note_at(&["discriminator"], Rule::DiscriminatorChanged, shift, message).probe =
            Probe::Matching(vec![(wanted.unwrap_or_default(), Vec::new())]);
    }
}
