//! Takes a parameter off its path item, where the code of one of the item's operations no longer has it.
//!
//! A path item's parameter holds for all its operations, and none can opt out. The others then state it
//! themselves.

use foldhash::{HashMap, HashSet};
use specus_common::openapi::local_pointer;
use specus_common::{Json, is_token, pointer};
use specus_core::operation::OperationRef;

use crate::document::marks::DEFINED_AT;

/// A parameter's location and name.
type Identity = (String, String);

/// The identity of a parameter that an operation is sure to bind, unless its code has been edited.
fn identity(parameter: &Json, path: &str) -> Option<Identity> {
    let (location, name) =
        parameter.text("in").zip(parameter.text("name").filter(|name| !name.is_empty()))?;
    let name = if location == "header" { name.to_ascii_lowercase() } else { name.to_owned() };
    let is_bound = match location {
        "query" | "cookie" => true,
        "header" => is_token(&name) && !["accept", "authorization", "content-type"].contains(&name.as_str()),
        "path" => path.split('?').next().is_some_and(|template| template.contains(&format!("{{{name}}}"))),
        _ => false,
    };
    is_bound.then(|| (location.to_owned(), name))
}

/// `operations` are as their notes describe them, with the marks of their shared parts.
pub(super) fn unshare_parameters(document: &mut Json, operations: &mut [(OperationRef, Json)]) {
    let parameters = operations.iter().flat_map(|(_, operation)| operation.list("parameters"));
    let mut defined: HashMap<&str, &Json> = HashMap::default();
    for (home, parameter) in parameters.filter_map(|it| Some((it.text(DEFINED_AT)?, it))) {
        defined.entry(home).or_insert(parameter);
    }
    let skeleton = &*document;
    // What stands at a pointer: in the skeleton, or where that has a gap, in the code.
    let definition = |at: &str| {
        let step = |at: &String| local_pointer(skeleton.pointer(at)?.text("$ref")?);
        let end = std::iter::successors(Some(at.to_owned()), step).take(32).last()?;
        skeleton.pointer(&end).map(|it| if it.is_null() { defined.get(&*end).copied() } else { Some(it) })
    };

    let mut lost: HashSet<String> = HashSet::default();
    for (operation, described) in operations.iter() {
        let (path, list) =
            (operation.path(), format!("/paths/{}/parameters", pointer::escape(operation.path())));
        let Some(shared) = skeleton.pointer(&list).and_then(Json::as_array) else { continue };
        let own = described.list("parameters").iter().filter_map(|it| {
            match it.text("$ref").and_then(local_pointer) {
                Some(target) => definition(&target)?,
                None => Some(it),
            }
        });
        let own: HashSet<Identity> = own.filter_map(|it| identity(it, path)).collect();
        for at in (0..shared.len()).map(|index| format!("{list}/{index}")) {
            let is_lost = match definition(&at) {
                Some(Some(parameter)) => identity(parameter, path).is_some_and(|it| !own.contains(&it)),
                Some(None) => true,
                None => false,
            };
            lost.extend(is_lost.then_some(at));
        }
    }

    for at in &lost {
        document.pointer_mut(at).into_iter().for_each(|entry| *entry = Json::Null);
    }
    for (operation, described) in operations {
        // An operation that has moved to another path leaves its old item behind.
        let item = format!("/paths/{}/", pointer::escape(operation.path()));
        let is_gone =
            |home: &str| lost.contains(home) || home.starts_with("/paths/") && !home.starts_with(&item);
        for parameter in described.get_mut("parameters").and_then(Json::as_array_mut).into_iter().flatten() {
            if parameter.text(DEFINED_AT).is_some_and(is_gone) {
                parameter.remove(DEFINED_AT);
            }
        }
    }
}
