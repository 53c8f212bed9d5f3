//! Small steps on a document's tree.

use serde::Deserialize;
use serde_json::Value;
use specus_common::{Json, Object};

/// The methods that are fields of a path item in every version.
pub(crate) const METHODS: [&str; 8] = ["get", "put", "post", "delete", "options", "head", "patch", "trace"];

/// Where 3.2 keeps the operations of all other methods.
pub(crate) const ADDITIONAL: &str = "additionalOperations";

/// The registered extension that stands for [`ADDITIONAL`] before 3.2.
pub(crate) const ADDITIONAL_EXTENSION: &str = "x-oai-additionalOperations";

pub(crate) fn from_value(value: &Value) -> Json {
    Json::deserialize(value).unwrap_or_default()
}

/// Integers beyond 64 bits become floats.
pub(crate) fn to_value(json: &Json) -> Value {
    match json {
        Json::Null => Value::Null,
        Json::Bool(value) => Value::Bool(*value),
        Json::Number(number) => serde_json::to_value(json).unwrap_or_else(|_| number.as_f64().into()),
        Json::String(text) => text.as_str().into(),
        Json::Array(items) => items.iter().map(to_value).collect(),
        Json::Object(object) => object.iter().map(|(key, member)| (key, to_value(member))).collect(),
    }
}

/// The object under these keys, which are added where they are missing.
pub(crate) fn section<'a>(root: &'a mut Json, keys: &[&str]) -> Option<&'a mut Object> {
    keys.iter().try_fold(root.as_object_mut()?, |object, key| {
        let member = object.get_or_insert_with(key, Json::default);
        if member.is_null() {
            *member = Object::new().into();
        }
        member.as_object_mut()
    })
}

/// `name`, or else `name2`, `name3` and so on: the first that `is_free`.
pub(crate) fn free_name(name: &str, is_free: impl Fn(&str) -> bool) -> String {
    if is_free(name) {
        return name.to_owned();
    }
    (2_u32..).map(|count| format!("{name}{count}")).find(|name| is_free(name)).unwrap_or_default()
}
