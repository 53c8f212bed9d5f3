//! Small steps on a document's tree.

use crate::{Json, Object};

use super::OpenApiVersion;

/// The methods that are fields of a path item in every version.
pub const METHODS: [&str; 8] = ["get", "put", "post", "delete", "options", "head", "patch", "trace"];

/// Where 3.2 keeps the operations of all other methods.
pub const ADDITIONAL: &str = "additionalOperations";

/// The registered extension that stands for [`ADDITIONAL`] before 3.2.
pub const ADDITIONAL_EXTENSION: &str = "x-oai-additionalOperations";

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

/// Where a path item holds the operation of a method. A place that is missing is added, with `null`.
pub fn operation_place<'a>(
    item: &'a mut Object,
    method: &str,
    version: OpenApiVersion,
) -> Option<&'a mut Json> {
    let has_it = |key: &&str| item.get(key).is_some_and(|more| more.get(method).is_some());
    let stated = [ADDITIONAL, ADDITIONAL_EXTENSION].into_iter().find(has_it);
    let field = method.to_ascii_lowercase();
    let is_new = version >= OpenApiVersion::V3_2;
    let is_field =
        METHODS.contains(&field.as_str()) || field == "query" && (is_new || item.contains_key("query"));
    if is_field && stated.is_none() {
        return Some(item.get_or_insert_with(&field, Json::default));
    }
    let key = stated.unwrap_or(if is_new { ADDITIONAL } else { ADDITIONAL_EXTENSION });
    let more = item.get_or_insert_with(key, || Object::new().into()).as_object_mut()?;
    Some(more.get_or_insert_with(method, Json::default))
}
