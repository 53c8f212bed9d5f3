//! Where the comparison is: for people, within the documents, and within the message that is sent.

use std::rc::Rc;

use specus_common::Json;

use super::side::{Entry, Side, Sides};
use super::witness::{Message, Slot};

#[derive(Clone)]
pub(super) struct At<'a> {
    pub(super) operation: Option<String>,
    pub(super) place: String,
    /// The nearest old and new object that stand for each other, and the rest of the place from those on.
    pub(super) holders: [&'a Json; 2],
    pub(super) within: String,
    /// The nearest object of the new document.
    pub(super) site: &'a Json,
    /// The message as its writer knows it, and the part of that which is compared.
    pub(super) message: Option<Rc<Message<'a>>>,
    pub(super) slot: Option<Slot<'a>>,
}

impl<'a> At<'a> {
    pub(super) fn root(sides: Sides<'a>) -> Self {
        let holders = sides.both().map(Side::root);
        let (place, within) = Default::default();
        Self { operation: None, place, holders, within, site: holders[1], message: None, slot: None }
    }

    pub(super) fn then(&self, step: impl AsRef<str>) -> Self {
        Self {
            place: join(&self.place, step.as_ref()),
            within: join(&self.within, step.as_ref()),
            ..self.clone()
        }
    }

    /// The same place, at the objects that stand there.
    pub(super) fn on(mut self, old: Option<&Entry<'a>>, new: Option<&Entry<'a>>) -> Self {
        match (old, new) {
            (Some(old), Some(new)) => {
                (self.holders, self.site) = ([old.target, new.target], new.target);
                self.within.clear();
            }
            (None, Some(new)) => self.site = new.node,
            _ => {}
        }
        self
    }
}

/// Two parts of a place, either of which may be empty.
pub(super) fn join(outer: &str, inner: &str) -> String {
    [outer, if outer.is_empty() || inner.is_empty() { "" } else { " > " }, inner].concat()
}
