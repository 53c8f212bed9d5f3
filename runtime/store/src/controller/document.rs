//! What the controllers say about their operations in the export.

use heck::ToSnakeCase;
use serde_json::{Value, json};
use specus::__private::store::{Type, refusal_of, schema_of};
use specus::StatusCode;
use specus::document::{Operation, Operations};

use crate::query::{Insertion, Submitted};
use crate::{Managed, Table};

const INVALID: (StatusCode, &str) =
    (StatusCode::BAD_REQUEST, "The body is missing or invalid, or refers to an object that does not exist.");
const BAD_LIST: (StatusCode, &str) = (StatusCode::BAD_REQUEST, "A parameter is invalid.");
const IN_USE: (StatusCode, &str) = (StatusCode::BAD_REQUEST, "Another object still refers to this one.");
const NOT_FOUND: (StatusCode, &str) = (StatusCode::NOT_FOUND, "There is no such object.");
const CONFLICT: (StatusCode, &str) =
    (StatusCode::CONFLICT, "Another object has a value that must be unique.");
const TOO_LARGE: (StatusCode, &str) = (StatusCode::PAYLOAD_TOO_LARGE, "The body is over the limit.");
const UNSUPPORTED: (StatusCode, &str) = (StatusCode::UNSUPPORTED_MEDIA_TYPE, "The body is not JSON.");
const UNAVAILABLE: (StatusCode, &str) = (StatusCode::SERVICE_UNAVAILABLE, "The database is unavailable.");

/// Completes what a `ManagedObjectController`'s bindings have said.
pub(super) fn managed<E: Managed>(operations: &mut Operations<'_>, largest_page: u32) {
    let (table, object) = (E::table(), schema_of(operations, E::describe()));
    let key = key_parameter(table, operations);
    let stored = |description: &str| json!({"description": description, "content": content(&object)});
    let list = json!({
        "description": "The objects.",
        "headers": {"Link": {
            "description": "Where the list was cut: the URL of its next page, with `rel=\"next\"`.",
            "schema": {"type": "string"},
        }},
        "content": content(&json!({"type": "array", "items": object})),
    });
    let write = [INVALID, CONFLICT, TOO_LARGE, UNSUPPORTED];
    let all: Vec<(_, _, _, &[_])> = match key {
        None => {
            vec![("GET", "list", list, &[BAD_LIST]), ("POST", "insert", stored("The new object."), &write)]
        }
        Some(_) => vec![
            ("GET", "find", stored("The object."), &[]),
            ("PUT", "update", stored("The object as it is now."), &write),
            ("DELETE", "delete", json!({"description": "The object is deleted."}), &[IN_USE]),
        ],
    };
    for (method, verb, success, refusals) in all {
        let refusals = refusals.iter().copied().chain(key.as_ref().map(|_| NOT_FOUND)).chain([UNAVAILABLE]);
        let mut responses = json!({"200": success});
        for (status, description) in refusals {
            responses[status.as_str()] = refusal_of(operations, description);
        }
        let Some(operation) = operations.iter_mut().find(|operation| operation.method() == method) else {
            continue;
        };
        operation.__name(format!("{verb}_{}", table.entity.to_snake_case()));
        operation.set("tags", json!([table.entity])).set("responses", responses);
        match &key {
            Some(key) => drop(operation.add_parameter(key.clone())),
            None if method == "GET" => list_parameters(table, largest_page, operation),
            None => {}
        }
    }
}

/// Adds the key, the body and the refusals to the operations of a `QueryController`.
pub(super) fn prepared<E: Managed>(operations: &mut Operations<'_>) {
    use specus::Model;

    let key = key_parameter(E::table(), operations);
    let all: Vec<_> =
        operations.iter_mut().map(|it| (it.method().to_owned(), it.get("requestBody"))).collect();
    for (method, own_body) in all {
        let body: Option<Type> = match method.as_str() {
            "POST" if key.is_none() => Some(Insertion::<E>::describe()),
            "POST" | "PUT" | "PATCH" => Some(Submitted::<E>::describe()),
            _ => None,
        };
        let refusals = body.iter().flat_map(|_| [INVALID, CONFLICT, UNSUPPORTED]);
        let refusals = refusals.chain(key.as_ref().map(|_| NOT_FOUND)).chain([UNAVAILABLE]);
        let refusals: Vec<_> =
            refusals.map(|(status, text)| (status, refusal_of(operations, text))).collect();
        let body = body.filter(|_| own_body.is_none()).map(|ty| schema_of(operations, ty));
        let Some(operation) = operations.iter_mut().find(|operation| operation.method() == method) else {
            continue;
        };
        if let Some(key) = &key {
            operation.add_parameter(key.clone());
        }
        if let Some(schema) = body {
            operation.set("requestBody", json!({"content": content(&schema)}));
        }
        for (status, response) in refusals {
            operation.add_response(status, response);
        }
    }
}

fn content(schema: &Value) -> Value {
    json!({"application/json": {"schema": schema}})
}

fn key_parameter(table: &Table, operations: &mut Operations<'_>) -> Option<Value> {
    let name = operations.variables().next()?.to_owned();
    let schema = schema_of(operations, table.key_column().describe()());
    Some(
        json!({"name": name, "in": "path", "required": true, "description": "The primary key.", "schema": schema}),
    )
}

/// Narrows the parameters to this entity's fields.
fn list_parameters(table: &Table, largest_page: u32, operation: &mut Operation) {
    let Some(Value::Array(mut parameters)) = operation.get("parameters") else { return };
    let fields = table.sortable_names();
    let sorts: Vec<_> =
        fields.iter().flat_map(|name| [format!("{name},asc"), format!("{name},desc")]).collect();
    for parameter in &mut parameters {
        match parameter["name"].as_str() {
            Some("count") => parameter["schema"]["default"] = largest_page.into(),
            Some("sortBy") => parameter["schema"]["items"]["enum"] = json!(sorts),
            Some("pageBy") => parameter["schema"]["enum"] = json!(fields),
            _ => {}
        }
    }
    operation.set("parameters", parameters);
}
