//! What the document says of a collection's items, and what a server would add to one: its id, its times,
//! and whatever else its responses require.

use std::sync::atomic::{AtomicU64, Ordering};

use http::HeaderMap;
use specus_common::Json;
use specus_common::openapi::is_collection;
use specus_core::Fault;
use specus_core::model::Verdict;
use specus_core::operation::OperationRef;
use specus_core::sample::{Order, Sampler};

use super::collections::{Collection, segments, variable};
use super::layout::{folded, id_among, item_in, keyword, list_in, properties};
use super::store::Store;
use crate::mock::body::plain;
use crate::mock::choice::{choose, contents};
use crate::mock::contract::Contract;

pub(super) struct Item {
    /// The last segment of the collection's path.
    pub(super) name: &'static str,
    /// The path variable of an item, and its schema.
    pub(super) variable: &'static str,
    variable_schema: Json,
    /// The property that holds the id.
    pub(super) id: Option<String>,
    /// The schemas in which responses show it, the fullest first.
    views: Vec<Json>,
    /// The schema of what creates it.
    request: Option<Json>,
    /// How many have been made. An id is never given twice, also after its item is deleted.
    made: AtomicU64,
}

impl Item {
    pub(super) fn new(contract: &Contract, collection: &Collection) -> Self {
        let mut segments = Vec::from_iter(segments(collection.template)).into_iter().rev();
        let variable = segments.next().and_then(variable).unwrap_or_default();
        let name = segments.next().unwrap_or_default();
        let described = |all: &[OperationRef], method: &str| {
            all.iter().find(|it| it.method() == method).map(|it| contract.operation(*it)).unwrap_or_default()
        };
        let [read, replace] = ["GET", "PUT"].map(|method| described(&collection.of_item, method));
        let [list, create] = ["GET", "POST"].map(|method| described(&collection.own, method));

        let shown = [&read, &create, &replace].into_iter().filter_map(|it| answer_schema(contract, it));
        let listed = answer_schema(contract, &list).and_then(|it| list_in(contract, it, name, variable));
        let spots = shown.map(|schema| item_in(contract, schema, variable)).chain(listed);
        let mut views: Vec<Json> = spots.map(|spot| spot.schema.clone()).collect();
        views.dedup();
        let request = [&create, &replace].into_iter().find_map(|it| request_schema(contract, it)).cloned();
        let declared = Vec::from_iter(views.iter().chain(&request).map(|it| properties(contract, it)));
        let id = match declared.iter().all(Vec::is_empty) {
            true => Some("id"),
            false => declared.iter().find_map(|properties| id_among(properties, variable)),
        };

        let any = collection.of_item.first().map(|it| contract.operation(*it)).unwrap_or_default();
        let mut parameters = any.list("parameters").iter().map(|it| contract.resolve(it));
        let parameter =
            parameters.find(|it| it.text("in") == Some("path") && it.text("name") == Some(variable));
        let variable_schema = parameter.and_then(|it| it.get("schema")).cloned().unwrap_or(true.into());
        let (id, made) = (id.map(str::to_owned), AtomicU64::new(0));
        Self { name, variable, variable_schema, id, views, request, made }
    }
}

/// The schema of the first success.
fn answer_schema<'a>(contract: &'a Contract, operation: &'a Json) -> Option<&'a Json> {
    let choice = choose(contract, operation, (None, None), &HeaderMap::new()).ok()?;
    choice.content.filter(|_| choice.status.is_success())?.1.get("schema")
}

pub(super) fn request_schema<'a>(contract: &'a Contract, operation: &'a Json) -> Option<&'a Json> {
    let body = contract.resolve(operation.get("requestBody")?);
    contents(contract, body).find_map(|(_, media)| media.get("schema"))
}

/// Works on the items of one collection.
pub(super) struct Maker<'a> {
    contract: &'a Contract,
    pub(super) item: &'a Item,
    sampler: Sampler<'a>,
    /// Those of all its views.
    properties: Vec<(&'a str, &'a Json)>,
}

impl<'a> Maker<'a> {
    pub(super) fn new(contract: &'a Contract, item: &'a Item) -> Self {
        let schemas = Vec::from_iter(item.views.iter().chain([&item.variable_schema]));
        let properties = item.views.iter().flat_map(|view| properties(contract, view)).collect();
        Self { contract, item, sampler: contract.sampler(&schemas), properties }
    }

    fn property(&self, name: &str) -> Option<&'a Json> {
        self.properties.iter().find(|(own, _)| *own == name).map(|(_, schema)| *schema)
    }

    /// Whether the document names a property of an item, or leaves them all open.
    pub(super) fn knows(&self, name: &str) -> bool {
        let is_open = |schema: &Json| {
            keyword(self.contract, schema, "additionalProperties").is_some_and(|it| *it != Json::Bool(false))
                || properties(self.contract, schema).iter().any(|(own, _)| *own == name)
        };
        self.properties.is_empty() || self.item.views.iter().chain(&self.item.request).any(is_open)
    }

    pub(super) fn declares(&self, name: &str) -> bool {
        self.property(name).is_some()
    }

    pub(super) fn is_read_only(&self, name: &str) -> bool {
        let flag = self.property(name).and_then(|schema| keyword(self.contract, schema, "readOnly"));
        flag == Some(&Json::Bool(true))
    }

    /// Whether a property is declared, and can have this value.
    pub(super) fn allows(&mut self, name: &str, value: &Json) -> bool {
        self.property(name).is_some_and(|schema| self.passes(schema, value))
    }

    fn passes(&mut self, schema: &'a Json, value: &Json) -> bool {
        !matches!(self.sampler.verdict(schema, value), Verdict::Invalid(_))
    }

    /// A segment of a path as a value of a schema: a number if that will do, and otherwise a string.
    fn typed(&mut self, schema: &'a Json, text: &str) -> Option<Json> {
        let number = Json::parse(text).ok().filter(|it| it.as_number().is_some() && it.to_string() == text);
        number.into_iter().chain([text.into()]).find(|value| self.passes(schema, value))
    }

    /// The id that an item has of its own, as the segment of a path.
    pub(super) fn id_of(&self, record: &Json) -> Option<String> {
        let id = record.get(self.item.id.as_deref()?).filter(|id| !id.is_null() && !is_collection(id));
        id.map(plain).filter(|id| !id.is_empty())
    }

    /// An id that is free in a collection, and valid both in a path and in an item.
    pub(super) fn new_id(&mut self, store: &Store, collection: &[String]) -> Option<String> {
        let own = self.item.id.as_deref().and_then(|name| self.property(name));
        let schemas = Vec::from_iter(own.into_iter().chain([&self.item.variable_schema]));
        let is_free =
            |id: &String| !id.is_empty() && !store.has(&[collection, std::slice::from_ref(id)].concat());
        let mut numbers = std::iter::repeat_with(|| self.item.made.fetch_add(1, Ordering::Relaxed) + 1);
        let number = numbers.find(|number| is_free(&number.to_string()))?;
        let mut candidate = Some(number.to_string());
        for attempt in 0..64 {
            let is_good = |id: &String| is_free(id) && schemas.iter().all(|it| self.typed(it, id).is_some());
            if let Some(id) = candidate.filter(is_good) {
                return Some(id);
            }
            let (schema, seed) = (schemas.get(attempt % schemas.len())?, number << 6 | attempt as u64);
            candidate = self.sampler.sample(&[schema], Order::LEAST.plausible(seed)).as_ref().map(plain);
        }
        None
    }

    /// Gives an item its id, and those of the items that it lies within. `template` is that of `path`.
    pub(super) fn place(&mut self, record: &mut Json, template: &str, path: &[String]) {
        let variables = segments(template).zip(path).filter_map(|(it, text)| Some((variable(it)?, text)));
        for (variable, text) in variables.filter(|(variable, _)| *variable != self.item.variable) {
            let named = self.properties.iter().find(|(name, _)| folded(name) == folded(variable)).copied();
            if let Some((name, value)) = named.and_then(|(name, it)| Some((name, self.typed(it, text)?))) {
                record.set(name, value);
            }
        }
        if let Some((name, text)) = self.item.id.as_deref().zip(path.last()) {
            let schema = self.property(name).unwrap_or(&self.item.variable_schema);
            let is_right = record.get(name).is_some_and(|id| plain(id) == *text);
            if let Some(id) = self.typed(schema, text).filter(|_| !is_right) {
                record.set(name, id);
            }
        }
    }

    /// Sets the times at which it was changed and, if it is new, created. `given` has the client's own.
    pub(super) fn stamp(&self, record: &mut Json, given: &Json, is_new: bool) {
        for (name, schema) in self.properties.iter().filter(|(name, _)| given.get(name).is_none()) {
            let folded = folded(name);
            let is_due =
                folded.contains("update") || folded.contains("modif") || is_new && folded.contains("creat");
            if is_due && keyword(self.contract, schema, "format").and_then(Json::as_str) == Some("date-time")
            {
                record.set(*name, format!("{:.3}", jiff::Timestamp::now()));
            }
        }
    }

    /// Adds what responses require and the item lacks. It is stored, so that each of them says the same.
    pub(super) fn complete(&mut self, record: &mut Json, path: &[String]) {
        let seed = path
            .iter()
            .flat_map(|it| it.bytes())
            .fold(0_u64, |seed, it| seed.wrapping_mul(257) ^ u64::from(it));
        for view in &self.item.views {
            if let Some(fitted) = self.sampler.fit(&[view], record, Order::FULL.plausible(seed)) {
                add_missing(record, fitted);
            }
        }
    }

    /// How an item breaks the schema in which it is read, if it does.
    pub(super) fn fault(&mut self, record: &Json) -> Option<Fault> {
        let view = self.item.views.first()?;
        let own = properties(self.contract, view);
        let is_shown = |name: &str| own.is_empty() || own.iter().any(|(own, _)| *own == name);
        let shown = record.members().filter(|(name, _)| is_shown(name)).map(|(name, it)| (name, it.clone()));
        match self.sampler.verdict(view, &Json::object(shown)) {
            Verdict::Invalid(fault) => Some(fault),
            Verdict::Valid | Verdict::Unknown => None,
        }
    }
}

fn add_missing(record: &mut Json, fitted: Json) {
    match (record, fitted) {
        (Json::Object(record), Json::Object(fitted)) => {
            for (name, value) in fitted {
                match record.get_mut(&name) {
                    Some(own) => add_missing(own, value),
                    None => drop(record.insert(name, value)),
                }
            }
        }
        (Json::Array(own), Json::Array(fitted)) if own.len() == fitted.len() => {
            own.iter_mut().zip(fitted).for_each(|(own, value)| add_missing(own, value));
        }
        _ => {}
    }
}
