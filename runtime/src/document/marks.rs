//! The marks by which the notes of a generated operation say where its parts stood in the source.
//!
//! They are keys in released notes, and so keep their names.

use specus_common::Json;

/// The JSON pointer of the shared definition that an object is a copy of.
pub(crate) const DEFINED_AT: &str = "$home";
/// What stood in the operation, if not a plain reference to that definition.
pub(crate) const WRITTEN_AS: &str = "$as";
/// The operation stated this itself, although it would inherit the same.
pub(crate) const RESTATED: &str = "$own";

/// A part of an operation, as a hook is shown it.
pub(super) fn without_marks(value: &Json) -> Json {
    match value {
        Json::Array(items) => items.iter().map(without_marks).collect(),
        Json::Object(object) => {
            let members = object.iter().filter(|(key, _)| ![DEFINED_AT, WRITTEN_AS, RESTATED].contains(key));
            Json::object(members.map(|(key, member)| (key, without_marks(member))))
        }
        other => other.clone(),
    }
}
