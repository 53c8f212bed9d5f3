//! Key filters, which apply to a body that is an object, or to each object of a list.

use std::borrow::Cow;

use specus_common::declaration::KeyFilters;
use specus_common::json::{Malformed, Reader, write_string};
use specus_common::pointer;

use crate::fault::{BodyError, Fault, MOST_FAULTS};
use crate::model::{Budget, Node};

struct Filtering<'a> {
    filters: &'a KeyFilters,
    budget: &'a Budget<'a>,
    faults: Vec<Fault>,
}

/// Drops the keys that are not wanted, and refuses those that are forbidden or missing.
pub(super) fn apply(filters: &KeyFilters, node: &mut Node<'_>, budget: &Budget<'_>) -> Result<(), BodyError> {
    let mut filtering = Filtering { filters, budget, faults: Vec::new() };
    if let Node::List(items) = node {
        for (index, item) in items.iter_mut().enumerate() {
            filtering.object(item, Some(index))?;
        }
    } else if let Node::Json(text) = node
        && text.trim_start().starts_with('[')
    {
        let mut items: Vec<&str> = Vec::new();
        parse(text, |reader| reader.items(|reader| reader.skip().map(|item| items.push(item))))?;
        budget.take(text.len())?;
        let mut kept = String::with_capacity(text.len());
        kept.push('[');
        for (index, item) in items.into_iter().enumerate() {
            kept.push_str(if index == 0 { "" } else { "," });
            filtering.json(item, Some(index), &mut kept)?;
        }
        *text = (kept + "]").into();
    } else {
        filtering.object(node, None)?;
    }
    if filtering.faults.is_empty() { Ok(()) } else { Err(BodyError::Invalid(filtering.faults)) }
}

impl Filtering<'_> {
    fn object(&mut self, node: &mut Node<'_>, index: Option<usize>) -> Result<(), BodyError> {
        match node {
            Node::Map(members) => self.members(members, index)?,
            // The decoder reads text that looks like an object as JSON.
            Node::Text(text) if !text.starts_with('{') => {}
            Node::Json(text) | Node::Text(text) => {
                self.budget.take(text.len())?;
                let mut kept = String::with_capacity(text.len());
                self.json(text, index, &mut kept)?;
                *text = kept.into();
            }
            _ => {}
        }
        Ok(())
    }

    /// Values keep their text, so that no number loses a digit and a repeated key is still found.
    fn json(&mut self, text: &str, index: Option<usize>, kept: &mut String) -> Result<(), BodyError> {
        const PER_MEMBER: usize = 60;
        self.budget.spend(2 * text.len())?;
        if !text.trim_start().starts_with('{') {
            kept.push_str(text);
            return Ok(());
        }
        let mut members: Vec<(Cow<'_, str>, &str)> = Vec::new();
        parse(text, |reader| reader.members(|key, reader| reader.skip().map(|it| members.push((key, it)))))?;
        self.budget.spend(PER_MEMBER * members.len())?;
        self.members(&mut members, index)?;
        kept.push('{');
        for (position, (key, value)) in members.into_iter().enumerate() {
            kept.push_str(if position == 0 { "" } else { "," });
            write_string(kept, &key);
            kept.extend([":", value]);
        }
        kept.push('}');
        Ok(())
    }

    fn members<V>(
        &mut self,
        members: &mut Vec<(Cow<'_, str>, V)>,
        index: Option<usize>,
    ) -> Result<(), BodyError> {
        let KeyFilters { accept, ignore, reject, require } = self.filters;
        let names: usize = accept.iter().chain([ignore, reject, require]).map(Vec::len).sum();
        self.budget.spend((1 + members.len()) * (4 + names))?;

        let has = |name: &&String| members.iter().any(|(key, _)| key == *name);
        let rejected = reject.iter().filter(has).map(|name| (name, "is not allowed"));
        let missing = require.iter().filter(|name| !has(name)).map(|name| (name, "is required"));
        let room = MOST_FAULTS.saturating_sub(self.faults.len());
        self.faults.extend(rejected.chain(missing).take(room).map(|(name, detail)| {
            let item = index.map(|index| format!("/{index}")).unwrap_or_default();
            Fault::body(format!("{item}/{}", pointer::escape(name)), detail)
        }));
        members.retain(|(key, _)| {
            let lists = |names: &Vec<String>| names.iter().any(|name| name == key);
            !lists(ignore) && accept.as_ref().is_none_or(lists)
        });
        Ok(())
    }
}

/// Has `read` take the whole text.
fn parse<'a>(
    text: &'a str,
    read: impl FnOnce(&mut Reader<'a>) -> Result<(), Malformed>,
) -> Result<(), BodyError> {
    let mut reader = Reader::new(text);
    let read = read(&mut reader).and_then(|()| reader.end());
    read.map_err(|Malformed| BodyError::invalid(format!("is {}", reader.error())))
}
