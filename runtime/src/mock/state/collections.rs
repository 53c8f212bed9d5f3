//! Finds the paths that form a collection and its item, such as `/pets` and `/pets/{id}`.

use std::sync::OnceLock;

use indexmap::IndexMap;
use specus_common::Object;
use specus_core::operation::{Api, OperationRef};

use super::item::Item;
use crate::mock::body::plain;

/// The segments of a path, with `{}` for each variable. Two paths may name one variable differently.
pub(super) type Shape = Vec<String>;

/// By the shape of the collection's own path.
pub(super) type Collections = IndexMap<Shape, Collection>;

pub(super) struct Collection {
    /// The path of an item.
    pub(super) template: &'static str,
    /// The operations on its own path.
    pub(super) own: Vec<OperationRef>,
    /// The operations on the path of an item.
    pub(super) of_item: Vec<OperationRef>,
    /// Whether the state answers for it. Without a way to get items, it would only ever say 404.
    pub(super) is_kept: bool,
    /// What the document says of its items, once a request needs that.
    pub(super) item: OnceLock<Item>,
}

pub(super) fn find(api: &Api) -> Collections {
    // A path with a query of its own is an action, such as `/{bucket}?acl`.
    let plain = api.operations().filter(|operation| !operation.path().contains(['?', '#']));
    let operations: Vec<(Shape, OperationRef)> = plain.map(|it| (shape(it.path()), it)).collect();
    let mut collections = Collections::new();
    for (shape, operation) in &operations {
        if let Some((_, own)) = shape.split_last().filter(|(last, _)| *last == "{}") {
            let collection = collections.entry(own.to_vec()).or_insert_with(|| Collection {
                template: operation.path(),
                own: Vec::new(),
                of_item: Vec::new(),
                is_kept: false,
                item: OnceLock::new(),
            });
            collection.of_item.push(*operation);
            collection.is_kept |= operation.method() == "PUT";
        }
    }
    for (shape, operation) in &operations {
        if let Some(collection) = collections.get_mut(shape) {
            collection.own.push(*operation);
            collection.is_kept |= operation.method() == "POST";
        }
    }
    collections
}

/// The segments of a path or of a template. A final slash or `.json` makes no other resource.
pub(super) fn segments(path: &str) -> impl Iterator<Item = &str> {
    let path = path.split(['?', '#']).next().unwrap_or_default();
    path.strip_suffix(".json").unwrap_or(path).split('/').filter(|segment| !segment.is_empty())
}

pub(super) fn shape(template: &str) -> Shape {
    segments(template).map(|segment| substituted(segment, |_| "{}".to_owned())).collect()
}

/// The segments of a request's path, with each variable as it was bound, so that a UUID finds its item in either case.
pub(super) fn bound_path(template: &str, parameters: &Object) -> Vec<String> {
    let value = |name: &str| parameters.get("path")?.get(name).map(plain);
    segments(template).map(|segment| substituted(segment, |name| value(name).unwrap_or_default())).collect()
}

/// The name of the variable that is all of a segment.
pub(super) fn variable(segment: &str) -> Option<&str> {
    let name = segment.strip_prefix('{')?.strip_suffix('}').filter(|name| !name.contains('{'))?;
    Some(name.trim_matches(['+', '*']))
}

fn substituted(segment: &str, value: impl Fn(&str) -> String) -> String {
    let (mut text, mut rest) = (String::new(), segment);
    while let Some((before, (name, after))) =
        rest.split_once('{').and_then(|(before, rest)| Some((before, rest.split_once('}')?)))
    {
        text.extend([before, &value(name.trim_matches(['+', '*']))]);
        rest = after;
    }
    text + rest
}
