//! Key filters, which apply to a body that is an object, or to each object of a list.

use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;
use specus_common::{Json, pointer};

use crate::model::{Budget, Node};
use crate::{BodyError, Fault};

#[derive(Default, PartialEq)]
pub(crate) struct KeyFilters {
    /// All other keys are dropped.
    pub(crate) accept: Option<Vec<String>>,
    /// These are dropped.
    pub(crate) ignore: Vec<String>,
    /// These must not be there.
    pub(crate) reject: Vec<String>,
    /// These must be there.
    pub(crate) require: Vec<String>,
}

/// A refusal lists no more.
const MOST_FAULTS: usize = 20;

impl KeyFilters {
    pub(super) fn apply(&self, node: &mut Node<'_>, budget: &Budget<'_>) -> Result<(), BodyError> {
        let mut faults = Vec::new();
        if let Node::List(items) = node {
            for (index, item) in items.iter_mut().enumerate() {
                self.object(item, Some(index), &mut faults, budget)?;
            }
        } else if let Node::Json(text) = node
            && text.trim_start().starts_with('[')
        {
            budget.take(text.len())?;
            let mut kept = String::with_capacity(text.len());
            kept.push('[');
            for (index, item) in parse::<Vec<&RawValue>>(text)?.into_iter().enumerate() {
                kept.push_str(if index == 0 { "" } else { "," });
                self.json(item.get(), Some(index), &mut faults, budget, &mut kept)?;
            }
            *text = (kept + "]").into();
        } else {
            self.object(node, None, &mut faults, budget)?;
        }
        if faults.is_empty() { Ok(()) } else { Err(BodyError::Invalid(faults)) }
    }

    fn object(
        &self,
        node: &mut Node<'_>,
        index: Option<usize>,
        faults: &mut Vec<Fault>,
        budget: &Budget<'_>,
    ) -> Result<(), BodyError> {
        match node {
            Node::Map(members) => {
                budget.spend(self.steps(members.len()))?;
                self.sift(members, index, faults);
            }
            // The decoder reads text that looks like an object as JSON.
            Node::Text(text) if !text.starts_with('{') => {}
            Node::Json(text) | Node::Text(text) => {
                budget.take(text.len())?;
                let mut kept = String::with_capacity(text.len());
                self.json(text, index, faults, budget, &mut kept)?;
                *text = kept.into();
            }
            _ => {}
        }
        Ok(())
    }

    /// Values keep their text, so that no number loses a digit and a repeated key is still found.
    fn json(
        &self,
        text: &str,
        index: Option<usize>,
        faults: &mut Vec<Fault>,
        budget: &Budget<'_>,
        kept: &mut String,
    ) -> Result<(), BodyError> {
        const PER_MEMBER: usize = 60;
        budget.spend(2 * text.len())?;
        if !text.trim_start().starts_with('{') {
            kept.push_str(text);
            return Ok(());
        }
        let Members(mut members) = parse(text)?;
        budget.spend(self.steps(members.len()) + PER_MEMBER * members.len())?;
        self.sift(&mut members, index, faults);
        kept.push('{');
        for (position, (key, value)) in members.into_iter().enumerate() {
            let comma = if position == 0 { "" } else { "," };
            kept.extend([comma, &Json::from(key).to_string(), ":", value.get()]);
        }
        kept.push('}');
        Ok(())
    }

    /// The work of sifting that many members.
    fn steps(&self, members: usize) -> usize {
        let names = self.accept.iter().chain([&self.ignore, &self.reject, &self.require]).map(Vec::len);
        (1 + members) * (4 + names.sum::<usize>())
    }

    fn sift<K: AsRef<str>, V>(
        &self,
        members: &mut Vec<(K, V)>,
        index: Option<usize>,
        faults: &mut Vec<Fault>,
    ) {
        let has = |name: &&String| members.iter().any(|(key, _)| key.as_ref() == *name);
        let rejected = self.reject.iter().filter(has).map(|name| (name, "is not allowed"));
        let missing = self.require.iter().filter(|name| !has(name)).map(|name| (name, "is required"));
        let room = MOST_FAULTS.saturating_sub(faults.len());
        faults.extend(rejected.chain(missing).take(room).map(|(name, detail)| {
            let item = index.map(|index| format!("/{index}")).unwrap_or_default();
            Fault::body(format!("{item}/{}", pointer::escape(name)), detail)
        }));
        members.retain(|(key, _)| {
            let lists = |names: &Vec<String>| names.iter().any(|name| name == key.as_ref());
            !lists(&self.ignore) && self.accept.as_ref().is_none_or(lists)
        });
    }
}

fn parse<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, BodyError> {
    serde_json::from_str(text).map_err(|error| {
        BodyError::invalid(format!("is not valid JSON at line {}, column {}", error.line(), error.column()))
    })
}

/// An object's members in their order, repeats included.
struct Members<'a>(Vec<(String, &'a RawValue)>);

impl<'de> Deserialize<'de> for Members<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Members<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}
