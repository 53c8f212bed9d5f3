//! The runtime's own verdicts on values, and values that the schemas of either document allow.

use std::cell::{OnceCell, RefCell, RefMut};

use foldhash::HashSet;
use specus_common::Json;
use specus_common::openapi::{Place, walk};
use specus_core::model::{Direction, Verdict};
use specus_core::sample::{Order, Patterns, Sampler};

use super::change::Flow;
use super::side::{Side, Sides};
use crate::tree::address;

/// What a `$ref` of a schema of our own making begins with. A position in `Targets::ours` follows.
const OURS: &str = "specus:";

/// What the references lead to that the validator of one document meets.
#[derive(Default)]
pub(super) struct Targets<'a> {
    /// Those of the schemas of our own making.
    ours: RefCell<Vec<&'a Json>>,
    /// The addresses of the old document's references, so that either document's are followed in their own.
    old_references: OnceCell<HashSet<usize>>,
}

impl<'a> Targets<'a> {
    fn target(&self, sides: Sides<'a>, reference: &'a Json) -> Option<&'a Json> {
        if let Some(position) = reference.as_str()?.strip_prefix(OURS) {
            return self.ours.borrow().get(position.parse::<usize>().ok()?).copied();
        }
        let old = self.old_references.get_or_init(|| {
            let mut found = HashSet::default();
            walk(sides.old.root(), Place::Object, &mut |object, _| {
                let mapped = object.get("discriminator").into_iter().flat_map(|it| it.members_of("mapping"));
                found.extend(object.get("$ref").into_iter().chain(mapped.map(|(_, it)| it)).map(address));
            });
            found
        });
        if old.contains(&address(reference)) { sides.old } else { sides.new }.0.mapping_target(reference)
    }
}

pub(super) struct Judge<'a> {
    sides: Sides<'a>,
    targets: &'a Targets<'a>,
    /// For the old and the new document, and in each for responses and requests.
    samplers: RefCell<[[Option<Sampler<'a>>; 2]; 2]>,
    patterns: RefCell<Patterns>,
}

impl<'a> Judge<'a> {
    pub(super) fn new(sides: Sides<'a>, targets: &'a Targets<'a>) -> Self {
        Self { sides, targets, samplers: RefCell::default(), patterns: RefCell::default() }
    }

    /// Keeps a schema that stands in neither document, such as "a string of 41 characters".
    pub(super) fn keep(&self, schema: Json) -> &'a Json {
        self.sides.old.keep(schema)
    }

    /// What stands within such a schema for one of either document.
    pub(super) fn refer(&self, target: &'a Json) -> Json {
        let mut ours = self.targets.ours.borrow_mut();
        ours.push(target);
        Json::object([("$ref", format!("{OURS}{}", ours.len() - 1).into())])
    }

    pub(super) fn patterns(&self) -> RefMut<'_, Patterns> {
        self.patterns.borrow_mut()
    }

    fn sampler(&self, side: Side<'a>, flow: Flow) -> RefMut<'_, Sampler<'a>> {
        let (sides, targets) = (self.sides, self.targets);
        let is_new = !std::ptr::eq(side.0, sides.old.0);
        RefMut::map(self.samplers.borrow_mut(), |all| {
            all[usize::from(is_new)][usize::from(flow.in_request)].get_or_insert_with(|| {
                let direction = if flow.in_request { Direction::Request } else { Direction::Response };
                Sampler::with_targets(side.root(), direction, move |it| targets.target(sides, it))
            })
        })
    }

    /// Whether all the schemas allow a value, if that can be told.
    pub(super) fn allows(
        &self,
        side: Side<'a>,
        flow: Flow,
        schemas: &[&'a Json],
        value: &Json,
    ) -> Option<bool> {
        let mut sampler = self.sampler(side, flow);
        let mut verdict = Some(true);
        for schema in schemas {
            match sampler.verdict(schema, value) {
                Verdict::Valid => {}
                Verdict::Invalid(_) => return Some(false),
                Verdict::Unknown => verdict = None,
            }
        }
        verdict
    }

    /// The same for a value that is sent as text, in which `7`, `"7"` and `[7]` look alike.
    pub(super) fn reads(
        &self,
        side: Side<'a>,
        flow: Flow,
        schemas: &[&'a Json],
        value: &Json,
    ) -> Option<bool> {
        let mut readings = vec![value.clone(), reread(value, false), reread(value, true)];
        if value.as_array().is_none() {
            readings.extend(readings.clone().into_iter().map(|item| vec![item].into()));
        }
        let verdicts =
            Vec::from_iter(readings.iter().map(|reading| self.allows(side, flow, schemas, reading)));
        if verdicts.contains(&Some(true)) { Some(true) } else { verdicts.into_iter().min().flatten() }
    }

    /// A value that none of the schemas refuses, and the steps that it took to look for one.
    pub(super) fn sample(
        &self,
        side: Side<'a>,
        flow: Flow,
        schemas: &[&'a Json],
        order: Order,
    ) -> (Option<Json>, usize) {
        let mut sampler = self.sampler(side, flow);
        (sampler.sample(schemas, order), sampler.steps())
    }
}

/// A value with all its scalars as strings, or with those strings that spell another scalar as that.
fn reread(value: &Json, as_strings: bool) -> Json {
    match value {
        Json::Array(items) => items.iter().map(|item| reread(item, as_strings)).collect(),
        Json::Bool(_) | Json::Number(_) if as_strings => value.to_string().into(),
        Json::String(text) if !as_strings => {
            let scalar = Json::parse(text).ok().filter(|it| matches!(it, Json::Bool(_) | Json::Number(_)));
            scalar.unwrap_or_else(|| value.clone())
        }
        _ => value.clone(),
    }
}
