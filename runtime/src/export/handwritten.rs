//! Completes what hand-written controllers have said, so that it is valid OpenAPI.

use foldhash::{HashMap, HashSet};
use specus_common::{Json, Object};

use specus_common::openapi::{OpenApiVersion, free_name, operation_place, section};

use crate::document::{Operation, Path, SCOPES, variables};
use crate::router::RouteForm;

/// Adds what only the route knows: the variables' regexes, and the remaining path.
pub(super) fn add_route(path: &mut Path, form: &RouteForm) {
    let remainder =
        form.wildcard.then(|| free_name("path", |name| form.names.iter().all(|known| known != name)));
    if let Some(name) = &remainder {
        path.template = format!("{}/{{{name}}}", path.template.trim_end_matches('/'));
    }
    for operation in &mut path.operations {
        for (name, pattern) in form.names.iter().zip(&form.patterns) {
            let schema = variable(operation, name).and_then(|parameter| parameter.get_mut("schema"));
            if let (Some(schema), Some(pattern)) = (schema, pattern) {
                constrain(schema, pattern);
            }
        }
        if let Some(parameter) = remainder.as_ref().and_then(|name| variable(operation, name)) {
            parameter.set("description", "The remaining path, which may hold slashes.");
        }
    }
}

/// The parameter of a path variable, which is added as text if the operation does not bind it.
fn variable<'a>(operation: &'a mut Operation, name: &str) -> Option<&'a mut Json> {
    let schema = Json::object([("type", "string".into())]);
    let plain = Json::object([
        ("name", name.into()),
        ("in", "path".into()),
        ("required", true.into()),
        ("schema", schema),
    ]);
    if operation.parameter_like(&plain).is_none() {
        operation.push_parameter(plain.clone());
    }
    operation.parameter_like(&plain)
}

/// A pattern says nothing about other kinds of value than strings.
fn constrain(schema: &mut Json, pattern: &str) {
    let pattern = format!("^(?:{pattern})$");
    match (schema.text("type"), schema.get("pattern")) {
        (Some("string"), None) => schema.set("pattern", pattern),
        (Some("string") | None, _) => {
            *schema = Json::object([(
                "allOf",
                vec![schema.clone(), Json::object([("pattern", pattern.into())])].into(),
            )]);
        }
        _ => {}
    }
}

/// The Paths Object of these operations, whose ids keep clear of those that are `taken`.
pub(super) fn paths(mut paths: Vec<Path>, taken: HashSet<String>, version: OpenApiVersion) -> Json {
    name_operations(&mut paths, taken);
    let mut all = Json::from(Object::new());
    for Path { template, operations } in paths {
        for mut operation in operations {
            complete(&mut operation, &template);
            let item = section(&mut all, &[&template]);
            if let Some(place) = item.and_then(|item| operation_place(item, &operation.method, version)) {
                *place = operation.fields;
            }
        }
    }
    all
}

fn complete(operation: &mut Operation, template: &str) {
    operation.fields.remove(SCOPES);
    for name in variables(template) {
        variable(operation, name);
    }
    // An operation that lists nothing but its authorizer's refusals would seem never to succeed.
    if let Some(responses) = section(&mut operation.fields, &["responses"])
        && responses.keys().all(|status| status.starts_with('4'))
    {
        responses.insert("default", Json::object([("description", "The operation's response.".into())]));
    }
}

/// An id is the function's name; with the tag in front where that is not unique, and then a number.
fn name_operations(paths: &mut [Path], mut taken: HashSet<String>) {
    let mut unnamed = Vec::new();
    let mut uses: HashMap<String, usize> = HashMap::default();
    for operation in paths.iter_mut().flat_map(|path| &mut path.operations) {
        match (operation.fields.text("operationId"), operation.function.clone()) {
            (Some(id), _) => drop(taken.insert(id.to_owned())),
            (None, Some(function)) => {
                *uses.entry(function.clone()).or_default() += 1;
                unnamed.push((function, operation));
            }
            (None, None) => {}
        }
    }
    for (function, operation) in unnamed {
        let is_shared = taken.contains(&function) || uses.get(&function) > Some(&1);
        let tag = operation.fields.list("tags").first().and_then(Json::as_str).filter(|_| is_shared);
        let wanted = tag.map_or_else(|| function.clone(), |tag| format!("{}_{function}", snake_case(tag)));
        let id = free_name(&wanted, |id| !taken.contains(id));
        taken.insert(id.clone());
        set_id(&mut operation.fields, id);
    }
}

/// The id follows the prose, as it does in a generated operation.
fn set_id(fields: &mut Json, id: String) {
    let Json::Object(fields) = fields else { return };
    let is_prose = |(key, _): &(String, Json)| ["tags", "summary", "description"].contains(&key.as_str());
    let (prose, rest): (Vec<_>, Vec<_>) = std::mem::take(fields).into_iter().partition(is_prose);
    fields.extend(prose.into_iter().chain([("operationId".to_owned(), id.into())]).chain(rest));
}

fn snake_case(text: &str) -> String {
    let (mut snake, mut previous) = (String::new(), ' ');
    for character in text.chars() {
        let starts_word = !previous.is_alphanumeric() || character.is_uppercase() && !previous.is_uppercase();
        if character.is_alphanumeric() {
            snake.extend((starts_word && !snake.is_empty()).then_some('_'));
            snake.extend(character.to_lowercase());
        }
        previous = character;
    }
    snake
}
