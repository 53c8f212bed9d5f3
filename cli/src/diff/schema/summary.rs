//! The little that an object has to know of its properties' schemas.
//!
//! It is worked out once for a schema, since many properties may refer to one large enum or union.

use std::cell::RefCell;

use foldhash::HashMap;
use specus_common::{Json, Kinds};

use super::view::{Identity, Subject, View};
use crate::diff::side::Side;

#[derive(Clone, Copy)]
pub(super) struct Summary<'a> {
    pub(super) kinds: Kinds,
    pub(super) is_read_only: bool,
    pub(super) is_write_only: bool,
    /// Whether it lists its values.
    pub(super) is_listed: bool,
    /// Its value, if it lists only one.
    pub(super) constant: Option<&'a Json>,
}

#[derive(Default)]
pub(super) struct Summaries<'a>(RefCell<HashMap<Identity, Summary<'a>>>);

impl<'a> Summaries<'a> {
    pub(super) fn at(&self, side: Side<'a>, schemas: &[&'a Json]) -> Summary<'a> {
        let subject = Subject::new(side, schemas.iter().copied());
        *self.0.borrow_mut().entry(subject.identity()).or_insert_with(|| {
            let view = View::new(side, &subject);
            Summary {
                kinds: view.kinds,
                is_read_only: view.flag("readOnly"),
                is_write_only: view.flag("writeOnly"),
                is_listed: view.values.is_some(),
                constant: if let Some([value]) = view.values.as_deref() { Some(value) } else { None },
            }
        })
    }
}
