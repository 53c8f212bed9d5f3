//! The spellings that real senders use in the place of the standard's: Python's `True`, a checkbox's `on`,
//! and HTTP's own dates.
//!
//! Text is respelled only where its type could not take it as it is, so a string never changes.

use std::time::UNIX_EPOCH;

use specus_common::describe::Scalar;

use super::is_flag;
use crate::model::{Budget, Kinds, Node, Type};

/// Where text was found.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::codec) enum Origin {
    /// A path, a query or a cookie.
    Url,
    Header,
    Form,
}

/// Gives the standard's spelling to each text in a tree. `ty` is asked only about text that has another
/// spelling, which is rare.
pub(in crate::codec) fn standardize(
    node: &mut Node<'_>,
    origin: Origin,
    budget: &Budget<'_>,
    ty: &dyn Fn() -> Option<Type>,
) {
    match node {
        Node::Text(text) => {
            // One text can stand for a list of one item.
            let scalar = || {
                ty().and_then(|ty| {
                    if ty.typed_kinds().has(Kinds::STRING | Kinds::BOOLEAN) { Some(ty) } else { ty.item() }
                })
            };
            let is =
                |test: fn(Type) -> bool| budget.spend(LOOKUP_STEPS).is_ok() && scalar().is_some_and(test);
            if let Some(word) = boolean(text, origin) {
                if is(is_flag) {
                    *text = word.into();
                }
            } else if origin == Origin::Header
                && let Some(instant) = http_date(text)
                && is(|ty| ty.is_only(Scalar::DATE_TIME))
            {
                *text = instant.to_string().into();
            }
        }
        Node::List(items) => {
            for (position, item) in items.iter_mut().enumerate() {
                standardize(item, origin, budget, &|| {
                    budget.spend(LOOKUP_STEPS).ok().and_then(|()| ty()?.item_at(position))
                });
            }
        }
        Node::Map(members) => {
            for (name, value) in members {
                standardize(value, origin, budget, &|| ty()?.property_within(name, budget));
            }
        }
        Node::Null | Node::Json(_) | Node::File(_) => {}
    }
}

/// The work of asking a type about itself.
const LOOKUP_STEPS: usize = 100;

/// The standard's word for a boolean, if the text is another word for it.
#[inline]
pub(super) fn boolean(text: &str, origin: Origin) -> Option<&'static str> {
    if origin == Origin::Form && text == "on" {
        return Some("true");
    }
    ["true", "false"].into_iter().find(|word| text.eq_ignore_ascii_case(word) && text != *word)
}

fn http_date(text: &str) -> Option<jiff::Timestamp> {
    let since_epoch = httpdate::parse_http_date(text).ok()?.duration_since(UNIX_EPOCH).ok()?;
    jiff::Timestamp::from_second(since_epoch.as_secs().try_into().ok()?).ok()
}
