//! The one walk over a document, which knows the pointer of each object and what stands there.

use std::fmt::Write;

use crate::{Json, pointer};

/// What a value is, by where it stands in a document.
///
/// There are two such tables. [`Place`](super::Place) is lenient: the export walks parts whose role it does
/// not know, and must also find the schemas within extensions. The generator's is exact, since what it
/// bundles and reports depends on which object of the standard it has before it.
pub trait Position: Copy {
    /// What stands under a key of an object here. `None` keeps the walk out of it.
    fn member(self, key: &str) -> Option<Self>;

    /// What stands in an array here.
    fn item(self) -> Self;
}

/// Visits every object, outermost first, with its position and its pointer. `at` is the pointer of `node`.
pub fn walk_at<'a, P: Position>(
    node: &'a Json,
    position: P,
    at: &mut String,
    visit: &mut impl FnMut(&'a Json, P, &str),
) {
    let length = at.len();
    match node {
        Json::Object(object) => {
            visit(node, position, at);
            for (key, member) in object.iter().filter(|(_, member)| is_collection(member)) {
                let Some(below) = position.member(key) else { continue };
                at.extend(["/", &pointer::escape(key)]);
                walk_at(member, below, at, visit);
                at.truncate(length);
            }
        }
        Json::Array(items) => {
            for (index, item) in items.iter().enumerate().filter(|(_, item)| is_collection(item)) {
                let _ = write!(at, "/{index}");
                walk_at(item, position.item(), at, visit);
                at.truncate(length);
            }
        }
        _ => {}
    }
}

/// One level of a walk that changes the document: `descend` is given each object and array directly within
/// `node`. The caller recurses, and so chooses the order of its changes and what it hands down.
pub fn descend_mut<P: Position>(
    node: &mut Json,
    position: P,
    at: &mut String,
    mut descend: impl FnMut(&mut Json, P, &mut String),
) {
    let length = at.len();
    match node {
        Json::Object(object) => {
            for (key, member) in object.iter_mut().filter(|(_, member)| is_collection(member)) {
                let Some(below) = position.member(key) else { continue };
                at.extend(["/", &pointer::escape(key)]);
                descend(member, below, at);
                at.truncate(length);
            }
        }
        Json::Array(items) => {
            for (index, item) in items.iter_mut().enumerate().filter(|(_, item)| is_collection(item)) {
                let _ = write!(at, "/{index}");
                descend(item, position.item(), at);
                at.truncate(length);
            }
        }
        _ => {}
    }
}

/// Whether a value is an object or an array.
pub fn is_collection(value: &Json) -> bool {
    matches!(value, Json::Object(_) | Json::Array(_))
}
