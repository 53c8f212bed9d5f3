//! Holds a value that is given against schemas: what of it may be sent, and what it lacks to be valid.

use specus_common::openapi::is_collection;
use specus_common::{Json, Object};

use super::collection::item_schemas;
use super::random::Random;
use super::{MAX_DEPTH, Order, Parts, Sampler, Wish};
use crate::model::Direction;

const LEAST: Wish = Wish { variant: 0, full: false };

impl<'a> Sampler<'a> {
    /// A valid value that keeps as much as it can of the given one, as a server would answer with it.
    ///
    /// It leaves out the properties that go only the other way, that are not declared, or that the schemas
    /// refuse. It adds those that are required or have a default and, in a response, those that are `readOnly`.
    pub fn fit(&mut self, schemas: &[&'a Json], given: &Json, order: Order) -> Option<Json> {
        let steps = order.steps.saturating_add(size(given).saturating_mul(16));
        (self.steps, self.order, self.may_spoil) = (0, Order { steps, ..order }, false);
        self.random = order.seed.map(Random::new);
        self.fitted(&self.parts(schemas), given)
    }

    /// Whether a value has a property that goes only the other way, at any depth.
    pub fn holds_unsent(&mut self, schemas: &[&'a Json], value: &Json) -> bool {
        if !is_collection(value) {
            return false;
        }
        let mut parts = self.parts(schemas);
        while let Some((list, alternatives)) = self.open_choice(&parts) {
            let taken = alternatives.into_iter().find(|schemas| self.passes(schemas, value));
            parts = self.extended(&parts, &taken.unwrap_or_default());
            parts.decided.push(list);
        }
        let mut items = value.as_array().unwrap_or_default().iter().enumerate();
        items.any(|(index, item)| self.holds_unsent(&item_schemas(&parts, index), item))
            || value.members().any(|(name, member)| {
                let schemas = self.property_schemas(&parts, name);
                self.is_unsent(&parts, name) || self.holds_unsent(&schemas, member)
            })
    }

    fn fitted(&mut self, parts: &Parts<'a>, given: &Json) -> Option<Json> {
        self.step().filter(|()| self.ancestors.len() <= MAX_DEPTH)?;
        if let Some((list, alternatives)) = self.open_choice(parts).filter(|_| is_collection(given)) {
            let fits = alternatives.into_iter().rev().filter_map(|schemas| {
                let mut parts = self.extended(parts, &schemas);
                parts.decided.push(list);
                self.fitted(&parts, given)
            });
            // Of equals the last is taken, which is the first in the document.
            return fits.max_by_key(|value| (shared(given, value), usize::MAX - size(value)));
        }
        self.ancestors.push(parts.clone());
        let value = match given {
            Json::Object(object) => self.fitted_object(parts, object).map(Json::from),
            Json::Array(items) => {
                let items = items.iter().take(parts.counts("minItems", "maxItems").1).enumerate();
                let fit = |(index, item)| self.fitted(&self.parts(&item_schemas(parts, index)), item);
                Some(items.filter_map(fit).collect())
            }
            scalar => Some(scalar.clone()),
        };
        self.ancestors.pop();
        value.filter(|value| self.passes(&parts.given, value))
    }

    fn fitted_object(&mut self, parts: &Parts<'a>, given: &Object) -> Option<Object> {
        let declared: Vec<&str> =
            parts.all("properties").flat_map(Json::members).map(|(name, _)| name).collect();
        let required: Vec<&str> =
            parts.all("required").filter_map(Json::as_array).flatten().filter_map(Json::as_str).collect();
        let mut tags = self.tags(parts, LEAST)?;
        let mut object = Object::new();
        for name in declared.iter().chain(&required).copied().chain(given.keys()) {
            let schemas = self.property_schemas(parts, name);
            let is_known = declared.is_empty() || !schemas.is_empty() || required.contains(&name);
            if !is_known || object.contains_key(name) || self.is_unsent(parts, name) {
                continue;
            }
            let own = self.parts(&schemas);
            let is_made = self.direction == Direction::Response && own.each().any(|it| it.flag("readOnly"));
            let is_required = required.contains(&name);
            let kept = given.get(name).and_then(|member| self.fitted(&own, member));
            let value = kept.or_else(|| tags.remove(name)).or_else(|| {
                // What a client could have sent and did not is better empty than made up.
                let nothing = (is_required && !is_made).then_some(&Json::Null);
                // Authors list the state in which a thing begins first.
                let first = own.all("enum").filter_map(|all| all.as_array()?.first());
                let first = first.filter(|_| is_required || is_made);
                own.all("default")
                    .chain(nothing)
                    .chain(first)
                    .find(|value| self.passes(&schemas, value))
                    .cloned()
            });
            match value {
                Some(value) => drop(object.insert(name, value)),
                None if is_required => self.add_property(&mut object, parts, name, LEAST)?,
                None if is_made => self.add_optional(&mut object, parts, name, LEAST),
                None => {}
            }
        }
        Some(object)
    }
}

/// How many values there are in one.
fn size(value: &Json) -> usize {
    let items = value.as_array().unwrap_or_default().iter();
    1 + items.chain(value.members().map(|(_, member)| member)).map(size).sum::<usize>()
}

/// How many scalars two values have in the same places.
fn shared(one: &Json, other: &Json) -> usize {
    match (one, other) {
        (Json::Array(one), Json::Array(other)) => one.iter().zip(other).map(|(a, b)| shared(a, b)).sum(),
        (Json::Object(one), _) => one.iter().filter_map(|(key, it)| Some(shared(it, other.get(key)?))).sum(),
        _ => usize::from(one == other),
    }
}
