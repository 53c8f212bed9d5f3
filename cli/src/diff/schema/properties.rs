//! The properties that an object declares or requires.

use indexmap::IndexMap;
use specus_common::Json;

use super::node::{Certainty, Difference, Probe, Shift, Step, Way};
use super::pair::Pair;
use super::view::View;
use crate::diff::change::{Effect, Flow, is_respelled};
use crate::diff::rule::Rule;
use crate::diff::side::pair_up;

#[derive(Default)]
pub(super) struct Property<'a> {
    pub(super) schemas: Vec<&'a Json>,
    pub(super) is_required: bool,
}

pub(super) type Properties<'a> = IndexMap<&'a str, Property<'a>>;

pub(super) fn properties<'a>(view: &View<'a>) -> Properties<'a> {
    let mut properties = Properties::new();
    for (name, schema) in view.all("properties").flat_map(Json::members) {
        properties.entry(name).or_default().schemas.push(schema);
    }
    for name in view.all("required").filter_map(Json::as_array).flatten().filter_map(Json::as_str) {
        properties.entry(name).or_default().is_required = true;
    }
    properties
}

/// What some schemas say of one property.
fn property_in<'a>(parts: &[&'a Json], name: &str) -> Property<'a> {
    let requires = |part: &&Json| part.list("required").iter().any(|it| it.as_str() == Some(name));
    let schemas = parts.iter().filter_map(|part| part.get("properties")?.get(name)).collect();
    Property { schemas, is_required: parts.iter().any(requires) }
}

/// Whether one of a property's schemas is `false`.
pub(super) fn refuses(schemas: &[&Json]) -> bool {
    schemas.iter().any(|schema| **schema == Json::Bool(false))
}

impl<'a> Pair<'_, '_, 'a> {
    pub(super) fn properties(&mut self) {
        let all = self.views.each_ref().map(properties);
        let mut one_sided: [Vec<(&str, usize)>; 2] = Default::default();
        for (name, old, new) in pair_up(&all[0], &all[1]) {
            let sent = [0, 1].map(|at| [old, new][at].filter(|it| self.is_sent(at, it)));
            match sent {
                [Some(old), Some(new)] => self.kept(name, [old, new]),
                [Some(property), None] | [None, Some(property)] => {
                    let (side, before) = (usize::from(sent[0].is_none()), self.node.differences.len());
                    self.one_sided(name, side, property, old.and(new).is_some());
                    one_sided[side].extend((self.node.differences.len() > before).then_some((name, before)));
                }
                [None, None] => {}
            }
        }
        if !self.node.mode.is_strict && self.graph.sides.spend(one_sided[0].len() * one_sided[1].len() / 16) {
            for (name, position) in &one_sided[0] {
                if let Some((new, _)) = one_sided[1].iter().find(|(new, _)| is_respelled(name, new)) {
                    let difference = &mut self.node.differences[*position];
                    (difference.rule, difference.floor) = (Rule::PropertyRenamed, Effect::Breaking);
                    difference.message = format!("is now named `{new}`");
                }
            }
        }
    }

    /// Whether a property travels in this direction.
    fn is_sent(&self, side: usize, property: &Property<'a>) -> bool {
        let summary = self.graph.summaries.at(self.views[side].side, &property.schemas);
        !if self.node.mode.flow.in_request { summary.is_read_only } else { summary.is_write_only }
    }

    fn note_property(
        &mut self,
        name: &'a str,
        rule: Rule,
        shift: Shift,
        message: &str,
    ) -> &mut Difference<'a> {
        let is_demand = matches!(rule, Rule::PropertyRequired | Rule::PropertyOptional);
        let site = self.site(if is_demand { &["required"] } else { &["properties", "required"] }, Some(name));
        let difference = self.note(rule, shift, message);
        (difference.property, difference.site, difference.probe) = (Some(name), site, Probe::Lacking(name));
        difference
    }

    /// Notes that only one side requires a property, unless the other does so around a union.
    fn demand(&mut self, name: &'a str, is_required: [bool; 2]) {
        let by_outer = |side: usize| property_in(&self.views[side].around, name).is_required;
        match is_required {
            [false, true] if !by_outer(0) => {
                self.note_property(name, Rule::PropertyRequired, Shift::NARROWER, "is now required");
            }
            [true, false] if !by_outer(1) => {
                self.note_property(name, Rule::PropertyOptional, Shift::WIDER, "is no longer required");
            }
            _ => {}
        }
    }

    fn kept(&mut self, name: &'a str, both: [&Property<'a>; 2]) {
        self.demand(name, both.map(|property| property.is_required));
        let mut implied = self.views.each_ref().map(|view| view.implied(self.graph.judge, name));
        let (shift, message) = match implied.each_ref().map(|schemas| refuses(schemas)) {
            [false, true] => (Shift::NARROWER, "is now refused, by a schema that does not declare it"),
            [true, false] => (Shift::WIDER, "is no longer refused by a schema that does not declare it"),
            _ => (Shift::NONE, ""),
        };
        if shift != Shift::NONE {
            self.note_property(name, Rule::UndeclaredChanged, shift, message).probe =
                Probe::Having(name.into());
        }
        for (side, schemas) in implied.iter_mut().enumerate() {
            // A closed base that is extended is seldom meant to refuse what extends it.
            schemas.retain(|schema| !refuses(&[schema]));
            schemas.splice(..0, both[side].schemas.iter().copied());
        }
        self.descend(Step::Property(name), [&implied[0], &implied[1]]);
    }

    /// A property that only the side at position `has` declares, or lets travel this way.
    fn one_sided(&mut self, name: &'a str, has: usize, property: &Property<'a>, is_one_way: bool) {
        let (own, other, judge) = (&self.views[has], &self.views[1 - has], self.graph.judge);
        let by_side = |ours, theirs| if has == 0 { [ours, theirs] } else { [theirs, ours] };
        let [mut ours, mut theirs] = [own, other].map(|view| view.implied(judge, name));
        let is_refused = !is_one_way && refuses(&theirs);
        ours.retain(|schema| !refuses(&[schema]));
        ours.splice(..0, property.schemas.iter().copied());
        let outer = property_in(&other.around, name).schemas;
        if !outer.is_empty() {
            ours.extend(property_in(&own.around, name).schemas);
        }
        theirs.extend(&outer);
        let is_described = theirs.iter().any(|schema| schema.members().next().is_some());
        let is_named = !outer.is_empty()
            || property.schemas.is_empty()
            || self.node.mode.is_strict
            || other.parts.is_empty() && has == 1;
        let is_known = !is_one_way && !is_refused && (is_named || is_described || mentions(other, name));
        if is_known {
            self.descend(Step::Property(name), by_side(ours.as_slice(), &theirs));
        }

        // It may have moved between the members of a union and the schema that holds them.
        let members = other.unions.first().filter(|_| !is_one_way && !is_known).map(|union| {
            let each =
                union.members.iter().map(|member| property_in(&View::of(other.side, &[member]).parts, name));
            each.collect::<Vec<_>>()
        });
        let members = members.unwrap_or_default();
        for member in members.iter().filter(|member| !member.schemas.is_empty()) {
            self.descend(Step::Property(name), by_side(&ours, &member.schemas));
        }
        let has_moved = !members.is_empty() && members.iter().all(|member| !member.schemas.is_empty());
        if is_known && is_named || has_moved {
            let by_all = has_moved && members.iter().all(|member| member.is_required);
            let [ours, theirs] = [property.is_required, by_all];
            return self.demand(name, if has == 0 { [ours, theirs] } else { [theirs, ours] });
        }
        match has {
            0 => self.removed(name, property, is_refused, is_one_way, is_known),
            _ => self.added(name, property, is_refused),
        }
    }

    fn added(&mut self, name: &'a str, property: &Property<'a>, was_refused: bool) {
        let shift = Shift([property.is_required.into(), was_refused.into()]);
        let is_unforeseen = was_refused && self.node.mode.harm() == Way::Wider;
        let (rule, message) = match () {
            () if is_unforeseen => {
                (Rule::ClosedPropertyAdded, "was added, where no other properties were allowed")
            }
            () if property.is_required => (Rule::PropertyAdded, "was added, and is required"),
            () => (Rule::PropertyAdded, "was added"),
        };
        let difference = self.note_property(name, rule, shift, message);
        if is_unforeseen {
            difference.probe = Probe::Having(name.into());
        }
    }

    /// `is_kept` says that it lives on as one of a map's entries.
    fn removed(
        &mut self,
        name: &'a str,
        property: &Property<'a>,
        is_refused: bool,
        is_one_way: bool,
        is_kept: bool,
    ) {
        let flow @ Flow { from_client, in_request } = self.node.mode.flow;
        let message = match () {
            () if is_one_way && in_request => "is now read-only",
            () if is_one_way => "is now write-only",
            () if is_refused && from_client => "was removed, and is now refused",
            () => "was removed",
        };
        // Where nothing describes it any more, it may have any value.
        let is_wider = property.is_required || !(is_refused || is_kept || is_one_way);
        let shift = Shift([is_refused.into(), Certainty::from(is_wider)]);
        let is_dropped = !(self.node.mode.is_strict || is_kept && from_client);
        let difference = self.note_property(name, Rule::PropertyRemoved, shift, message);
        difference.floor = if is_dropped { flow.dropped() } else { Effect::Compatible };
        difference.probe = match () {
            () if from_client => Probe::Having(name.into()),
            () if property.is_required => Probe::Lacking(name),
            () => Probe::Nowhere,
        };
    }
}

/// Whether a listed value, a dependency or a condition of a schema speaks of a property, which writers then know.
fn mentions(view: &View<'_>, name: &str) -> bool {
    let dependent = view.all("dependentSchemas").flat_map(Json::members).map(|(_, schema)| schema);
    let mut inner = ["if", "then", "else"].into_iter().flat_map(|keyword| view.all(keyword)).chain(dependent);
    let is_dependent = |(cause, names): (&str, &Json)| {
        cause == name || names.as_array().unwrap_or_default().iter().any(|it| it.as_str() == Some(name))
    };
    let dependencies = ["dependentRequired", "dependentSchemas", "dependencies"];
    view.values.iter().flatten().any(|value| value.get(name).is_some())
        || dependencies
            .into_iter()
            .flat_map(|keyword| view.all(keyword))
            .flat_map(Json::members)
            .any(is_dependent)
        || inner.any(|schema| {
            let property = property_in(&View::of(view.side, &[schema]).parts, name);
            property.is_required || !property.schemas.is_empty()
        })
}
