//! Small steps on a document's tree.

use crate::{Json, Object};

/// The methods that are fields of a path item in every version.
pub const METHODS: [&str; 8] = ["get", "put", "post", "delete", "options", "head", "patch", "trace"];

/// Where 3.2 keeps the operations of all other methods.
pub const ADDITIONAL: &str = "additionalOperations";

/// The registered extension that stands for [`ADDITIONAL`] before 3.2.
pub const ADDITIONAL_EXTENSION: &str = "x-oai-additionalOperations";

/// Every field of a path item that holds operations by their methods. The last is an unregistered spelling
/// that documents use too.
pub const ADDITIONAL_FIELDS: [&str; 3] = [ADDITIONAL, ADDITIONAL_EXTENSION, "x-additionalOperations"];

/// The members of an object, to change; none for another kind of value.
pub fn members_mut(node: Option<&mut Json>) -> impl Iterator<Item = (&str, &mut Json)> {
    node.and_then(Json::as_object_mut).into_iter().flat_map(Object::iter_mut)
}

/// Whether a key of a path item holds one operation.
pub fn is_method(key: &str) -> bool {
    METHODS.contains(&key) || key == "query"
}

/// The operations of a path item, by their keys.
pub fn operations(item: &Json) -> impl Iterator<Item = (&str, &Json)> {
    let fields = item.members().filter(|(key, _)| is_method(key));
    fields.chain(ADDITIONAL_FIELDS.iter().flat_map(|field| item.members_of(field)))
}

/// The operations of a path item, to change.
pub fn operations_mut(item: &mut Json) -> Vec<&mut Json> {
    let mut found = Vec::new();
    for (key, member) in members_mut(Some(item)) {
        if is_method(key) {
            found.push(member);
        } else if ADDITIONAL_FIELDS.contains(&key) {
            found.extend(members_mut(Some(member)).map(|(_, operation)| operation));
        }
    }
    found
}

/// The object under these keys, which are added where they are missing.
pub fn section<'a>(root: &'a mut Json, keys: &[&str]) -> Option<&'a mut Object> {
    keys.iter().try_fold(root.as_object_mut()?, |object, key| {
        let member = object.get_or_insert_with(key, Json::default);
        if member.is_null() {
            *member = Object::new().into();
        }
        member.as_object_mut()
    })
}

/// `name`, or else `name2`, `name3` and so on: the first that `is_free`.
pub fn free_name(name: &str, is_free: impl Fn(&str) -> bool) -> String {
    if is_free(name) {
        return name.to_owned();
    }
    (2_u32..).map(|count| format!("{name}{count}")).find(|name| is_free(name)).unwrap_or_default()
}
