//! The mock's memory: what is created in a collection can be read, listed, changed and deleted.
//!
//! The document does not say which operations belong together, so the paths and the methods have to. An
//! item is stored with all that any response shows of it, and each answer is cut to its own schema.

mod call;
mod collections;
mod item;
mod layout;
mod patch;
mod seed;
mod store;

use std::fmt;
use std::sync::{Mutex, PoisonError};

use specus_core::operation::Api;

use self::call::{Answer, Call, not_found};
use self::collections::{Collection, Collections, bound_path, shape};
use self::item::Item;
pub use self::seed::SeedError;
use self::store::Store;
use super::answer::Answering;
use super::pairs::Sent;

pub(super) struct State {
    collections: Collections,
    /// A request holds it from its first look to its answer, so none sees half of another's work.
    store: Mutex<Store>,
}

impl State {
    pub(super) fn new(api: &Api) -> Self {
        Self { collections: collections::find(api), store: Mutex::default() }
    }

    /// `None` where the state has nothing to say, and the document answers as without one.
    pub(super) fn respond(&self, answering: Answering<'_>, sent: &Sent) -> Option<Answer> {
        let template = answering.operation.path();
        let (shape, path) = (shape(template), bound_path(template, &sent.parameters));
        let store = &mut *self.store.lock().unwrap_or_else(PoisonError::into_inner);
        let kept = |shape: &[String]| self.collections.get(shape).filter(|it| it.is_kept);
        let around = shape.split_last().filter(|(last, _)| *last == "{}").and_then(|(_, own)| kept(own));
        let is_action = template.contains(['?', '#']);
        // An item that is not there may be one that the request creates.
        let within = path.get(..path.len() - usize::from(around.is_some() && !is_action))?;
        if missing_parent(&self.collections, store, &shape, within).is_some() {
            return Some(not_found(answering));
        }
        let collection: &Collection = around.or(kept(&shape)).filter(|_| !is_action)?;
        let item = collection.item.get_or_init(|| Item::new(answering.contract, collection));
        let mut call = Call { answering, sent, collection, item, store };
        if around.is_some() { call.on_item(&path) } else { call.on_collection(&path) }
    }
}

/// The first item along a path that the store does not have.
fn missing_parent<'p>(
    collections: &Collections,
    store: &Store,
    shape: &[String],
    path: &'p [String],
) -> Option<&'p [String]> {
    let variables = shape.iter().enumerate().filter(|(_, segment)| *segment == "{}");
    let items = variables.filter(|(at, _)| {
        shape.get(..*at).and_then(|own| collections.get(own)).is_some_and(|collection| collection.is_kept)
    });
    items.filter_map(|(at, _)| path.get(..=at)).find(|item| !store.has(item))
}

impl fmt::Debug for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kept = self.collections.values().filter(|collection| collection.is_kept);
        f.debug_list().entries(kept.map(|collection| collection.template)).finish()
    }
}
