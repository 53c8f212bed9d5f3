//! Fills the store from data that the user has written.

use std::fmt;

use percent_encoding::percent_decode_str;
use specus_common::{Json, pointer};
use specus_core::operation::Api;

use super::State;
use super::collections::{Collection, Shape, segments};
use super::item::{Item, Maker};
use crate::mock::contract::Contract;

/// Why data cannot seed a mock.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SeedError {
    pointer: String,
    /// The place as people write it, such as `/pets[0].name`.
    place: String,
    detail: String,
}

impl SeedError {
    fn new(path: &str, index: Option<usize>, within: &str, detail: impl Into<String>) -> Self {
        let (step, subscript) = index.map(|it| (format!("/{it}"), format!("[{it}]"))).unwrap_or_default();
        let names: String = pointer::steps(within).map(|name| format!(".{name}")).collect();
        let pointer = format!("/{}{step}{within}", pointer::escape(path));
        Self { pointer, place: format!("`{path}{subscript}{names}`"), detail: detail.into() }
    }

    /// The JSON pointer of the value that is wrong.
    pub fn pointer(&self) -> &str {
        &self.pointer
    }
}

impl fmt::Display for SeedError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.place, self.detail)
    }
}

impl std::error::Error for SeedError {}

impl State {
    pub(in crate::mock) fn seed(
        &mut self,
        api: &'static Api,
        data: &serde_json::Value,
    ) -> Result<(), SeedError> {
        let Ok(Json::Object(data)) = Json::parse(&data.to_string()) else {
            let detail = "must be an object with a list of items for the path of each collection".into();
            return Err(SeedError { pointer: String::new(), place: "the data".into(), detail });
        };
        let contract = Contract::new(api);
        // An item comes before those within it.
        let mut lists = Vec::from_iter(data.iter());
        lists.sort_by_key(|(key, _)| segments(key).count());
        lists.into_iter().try_for_each(|(key, items)| self.seed_collection(&contract, key, items))
    }

    fn seed_collection(&mut self, contract: &Contract, key: &str, items: &Json) -> Result<(), SeedError> {
        let whole = |detail: String| SeedError::new(key, None, "", detail);
        let path: Vec<String> =
            segments(key).map(|it| percent_decode_str(it).decode_utf8_lossy().into()).collect();
        let shape =
            self.shape_of(&path).filter(|_| !key.contains('{')).ok_or_else(|| whole(self.choices(key)))?;
        let items = items.as_array().ok_or_else(|| whole("must be a list of items".into()))?;
        let store = &mut *self.store.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        if let Some(missing) = super::missing_parent(&self.collections, store, &shape, &path) {
            return Err(whole(format!("lies within `/{}`, which the data does not have", missing.join("/"))));
        }
        let Some(collection) = self.collections.get_mut(&shape) else { return Ok(()) };
        collection.is_kept = true;
        let mut maker = Maker::new(contract, collection.item.get_or_init(|| Item::new(contract, collection)));
        let own_ids = Vec::from_iter(items.iter().filter_map(|item| maker.id_of(item)));
        for (index, given) in items.iter().enumerate() {
            let error = |within: &str, detail: &str| SeedError::new(key, Some(index), within, detail);
            given.as_object().ok_or_else(|| error("", "must be an object"))?;
            if let Some((name, _)) = given.members().find(|(name, _)| !maker.knows(name)) {
                return Err(error(&format!("/{}", pointer::escape(name)), "is no property of these items"));
            }
            let id = maker.id_of(given).or_else(|| {
                // A later item may have the id that would be next.
                let made = std::iter::from_fn(|| maker.new_id(store, &path));
                made.take(own_ids.len() + 1).find(|id| !own_ids.contains(id))
            });
            let path = [&path[..], &[id.ok_or_else(|| error("", "needs an id of its own"))?]].concat();
            if store.has(&path) {
                return Err(error("", "has the id of an earlier item"));
            }
            let mut record = given.clone();
            maker.place(&mut record, collection.template, &path);
            maker.stamp(&mut record, given, true);
            maker.complete(&mut record, &path);
            if let Some(fault) = maker.fault(&record) {
                return Err(error(fault.place(), &fault.detail));
            }
            let is_full = |full: crate::message::Rejection| {
                error("", &format!("does not fit: {}", full.detail().unwrap_or_default()))
            };
            store.put(&path, &record).map_err(is_full)?;
        }
        Ok(())
    }

    /// The collection at a path. A literal segment wins over a variable, as it does in the router.
    fn shape_of(&self, path: &[String]) -> Option<Shape> {
        let is_variable = |segment: &String| segment.contains("{}");
        let matches = |shape: &&Shape| {
            shape.len() == path.len() && shape.iter().zip(path).all(|(own, it)| own == it || is_variable(own))
        };
        let all = self.collections.keys().filter(matches);
        all.min_by_key(|shape| Vec::from_iter(shape.iter().map(is_variable))).cloned()
    }

    fn choices(&self, key: &str) -> String {
        const SHOWN: usize = 10;
        if key.contains('{') {
            return "must have a value in the place of each variable".into();
        }
        let own = |it: &Collection| it.template.trim_end_matches('/').rsplit_once('/').unwrap_or_default().0;
        let shown = Vec::from_iter(self.collections.values().take(SHOWN).map(own)).join(", ");
        match self.collections.len() {
            0 => "is not the path of a collection: no path of the document ends in a variable".into(),
            ..=SHOWN => format!("is not the path of a collection; there are: {shown}"),
            all => format!("is not the path of a collection; there are: {shown} and {} more", all - SHOWN),
        }
    }
}
