//! The items that the mock keeps, within a limit on their number and their size.

use std::collections::BTreeMap;

use http::StatusCode;
use indexmap::IndexMap;
use specus_common::Json;

use crate::message::Rejection;

const MOST_ITEMS: usize = 10_000;
/// Of their JSON and their paths.
const MOST_BYTES: usize = 64 << 20;

/// Items by their paths. An item is kept as JSON text, which is small and whose size is known.
#[derive(Default)]
pub(super) struct Store {
    /// By the segments of a collection's path, so those within an item lie together. Then by id, oldest first.
    collections: BTreeMap<Vec<String>, IndexMap<String, Box<str>>>,
    items: usize,
    bytes: usize,
}

impl Store {
    pub(super) fn has(&self, path: &[String]) -> bool {
        self.text(path).is_some()
    }

    pub(super) fn get(&self, path: &[String]) -> Option<Json> {
        Json::parse(self.text(path)?).ok()
    }

    pub(super) fn list(&self, path: &[String]) -> Vec<Json> {
        let texts = self.collections.get(path).into_iter().flat_map(IndexMap::values);
        texts.filter_map(|text| Json::parse(text).ok()).collect()
    }

    /// Adds an item, or replaces one in its place.
    pub(super) fn put(&mut self, path: &[String], item: &Json) -> Result<(), Rejection> {
        let Some((id, collection)) = path.split_last() else { return Ok(()) };
        let text = item.to_string();
        let former = self.text(path).map(|former| size(collection, id, former));
        let items = self.items + usize::from(former.is_none());
        let bytes = self.bytes - former.unwrap_or(0) + size(collection, id, &text);
        if items > MOST_ITEMS || bytes > MOST_BYTES {
            let detail = format!("the mock keeps at most {MOST_ITEMS} items and {} MiB", MOST_BYTES >> 20);
            return Err(Rejection::new(StatusCode::INSUFFICIENT_STORAGE, detail));
        }
        (self.items, self.bytes) = (items, bytes);
        self.collections.entry(collection.to_vec()).or_default().insert(id.clone(), text.into());
        Ok(())
    }

    /// Removes an item, if the path is that of one, and all that lies within the path.
    pub(super) fn remove(&mut self, path: &[String]) {
        let within = self.collections.range(path.to_vec()..).map(|(key, _)| key);
        let within: Vec<_> = within.take_while(|key| key.starts_with(path)).cloned().collect();
        for key in within {
            for (id, text) in self.collections.remove(&key).unwrap_or_default() {
                (self.items, self.bytes) = (self.items - 1, self.bytes - size(&key, &id, &text));
            }
        }
        let Some((id, collection)) = path.split_last() else { return };
        let Some(items) = self.collections.get_mut(collection) else { return };
        if let Some(text) = items.shift_remove(id) {
            (self.items, self.bytes) = (self.items - 1, self.bytes - size(collection, id, &text));
        }
        if items.is_empty() {
            self.collections.remove(collection);
        }
    }

    fn text(&self, path: &[String]) -> Option<&str> {
        let (id, collection) = path.split_last()?;
        Some(self.collections.get(collection)?.get(id)?)
    }
}

fn size(collection: &[String], id: &str, text: &str) -> usize {
    collection.iter().map(String::len).sum::<usize>() + id.len() + text.len()
}
