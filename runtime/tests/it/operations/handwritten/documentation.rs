//! What hand-written operations say about themselves in the export.

use specus::serde_json::json;
use specus::{
    Authorization, Authorizer, Bindings, Model, Recyclable, Response, Responses, Router, Value, document,
};

use crate::operations::routed;

fn export(router: &Router) -> Value {
    router.openapi().to_value()
}

fn keys(object: &Value) -> Vec<&str> {
    object.as_object().unwrap().keys().map(String::as_str).collect()
}

#[derive(Model)]
struct City {
    name: String,
}

#[derive(Responses)]
enum Founded {
    /// The new city.
    Created {
        body: City,
        /// Where it is.
        #[header("Location")]
        location: String,
    },
    Conflict,
}

#[derive(Default, Recyclable)]
struct CitiesController {
    /// Whose cities.
    #[bind(header, rename = "X-Tenant", required)]
    _tenant: String,
}

#[specus::resource]
impl CitiesController {
    /// Lists the
    /// cities.
    ///
    /// The oldest come first.
    #[get]
    fn list(
        &self,
        /// How many.
        #[query(max_length = 3, default = "all")]
        _limit: String,
    ) -> Vec<City> {
        Vec::new()
    }

    #[post]
    #[scopes("write")]
    fn found(&self, #[body] city: City) -> Founded {
        if city.name.is_empty() {
            Founded::Conflict
        } else {
            Founded::Created { location: city.name.clone(), body: city }
        }
    }

    #[delete(name)]
    fn raze(&self, #[path] _name: String) {}
}

fn cities() -> Value {
    let mut router = Router::new();
    for pattern in ["/cities/[:name]", "/towns/[:name]"] {
        let anyone = async |_, _| Ok(Some(Authorization::new(())));
        router.route(pattern).link(Authorizer::bearer(anyone)).link_with(CitiesController::default);
    }
    export(&router)
}

#[test]
fn each_form_of_a_route_is_a_path_with_its_own_operations() {
    let paths = &cities()["paths"];
    assert_eq!(keys(paths), ["/cities", "/cities/{name}", "/towns", "/towns/{name}"]);
    assert_eq!(keys(&paths["/cities"]), ["get", "post"]);
    assert_eq!(keys(&paths["/cities/{name}"]), ["delete"]);
}

#[test]
fn id_comes_from_the_function_and_is_unique() {
    let paths = &cities()["paths"];
    let [first, second] =
        ["/cities", "/towns"].map(|path| paths[path]["get"]["operationId"].as_str().unwrap());
    assert!(
        first.to_lowercase().contains("list") && second.to_lowercase().contains("list"),
        "{first} {second}"
    );
    assert_ne!(first, second);
}

#[test]
fn summary_and_description_come_from_the_comment_and_the_tag_from_the_name() {
    let list = &cities()["paths"]["/cities"]["get"];
    assert_eq!(list["summary"], "Lists the cities.");
    assert_eq!(list["description"], "The oldest come first.");
    assert_eq!(list["tags"], json!(["Cities"]));
}

#[test]
fn parameters_come_from_arguments_and_the_controllers_fields() {
    let expected = json!([
        {"name": "limit", "in": "query", "description": "How many.",
         "schema": {"type": "string", "maxLength": 3, "default": "all"}},
        {"name": "X-Tenant", "in": "header", "description": "Whose cities.", "required": true,
         "schema": {"type": "string"}},
    ]);
    assert_eq!(cities()["paths"]["/cities"]["get"]["parameters"], expected);
}

#[test]
fn body_and_responses_come_from_the_signature() {
    let document = cities();
    let found = &document["paths"]["/cities"]["post"];
    let content = json!({"application/json": {"schema": {"$ref": "#/components/schemas/City"}}});
    assert_eq!(found["requestBody"], json!({"content": content, "required": true}));
    let location = json!({"description": "Where it is.", "required": true, "schema": {"type": "string"}});
    let created =
        json!({"description": "The new city.", "headers": {"Location": location}, "content": content});
    assert_eq!(found["responses"]["201"], created);
    assert_eq!(keys(&found["responses"]), ["201", "400", "401", "403", "409", "415"]);
    assert_eq!(document["components"]["schemas"]["City"]["required"], json!(["name"]));
}

#[test]
fn operations_scopes_join_the_authorizers_requirement() {
    let path = &cities()["paths"]["/cities"];
    assert_eq!(path["get"]["security"], json!([{"bearerAuth": []}]));
    assert_eq!(path["post"]["security"], json!([{"bearerAuth": ["write"]}]));
}

#[test]
fn query_bindings_of_a_form_become_its_body() {
    struct Login;

    #[specus::resource(accepts = "application/x-www-form-urlencoded")]
    impl Login {
        #[post]
        fn enter(&self, #[query] _user: String, #[query] _stay: Option<bool>) {}

        #[get]
        fn ask(&self, #[query] _user: String) {}
    }

    let path = &export(&routed("/", Login))["paths"]["/"];
    let properties = json!({"user": {"type": "string"}, "stay": {"type": "boolean"}});
    let schema = json!({"type": "object", "required": ["user"], "properties": properties});
    assert_eq!(
        path["post"]["requestBody"]["content"],
        json!({"application/x-www-form-urlencoded": {"schema": schema}})
    );
    assert_eq!(path["post"].get("parameters"), None);
    assert_eq!(path["get"]["parameters"][0]["name"], "user");
}

#[test]
fn each_part_can_be_overridden() {
    #[derive(Bindings)]
    struct Described {
        #[bind(query, rename = "raw")]
        _raw: bool,
    }

    fn extend(operation: &mut document::Operation) {
        operation.set("x-cost", 3);
    }

    struct Raw;

    #[specus::resource(tag = "raw")]
    impl Raw {
        /// Not this.
        #[post]
        #[document(id = "send", summary = "Sends.", description = "At once.", tags = ["a", "b"], deprecated)]
        #[document(parameters = Described, body = City, responses = Founded, with = extend)]
        fn raw(&self, #[query] _raw: String) -> Response {
            Response::conflict()
        }

        #[put]
        fn plain(&self) {}

        #[get]
        #[document(hidden)]
        fn secret(&self) {}
    }

    let path = &export(&routed("/", Raw))["paths"]["/"];
    assert_eq!(keys(path), ["post", "put"]);
    assert_eq!(path["put"]["tags"], json!(["raw"]));
    let fields = ["operationId", "summary", "description", "tags", "deprecated", "x-cost"]
        .map(|key| &path["post"][key]);
    assert_eq!(json!(fields), json!(["send", "Sends.", "At once.", ["a", "b"], true, 3]));
    let parameter = json!({"name": "raw", "in": "query", "required": true, "schema": {"type": "boolean"}});
    assert_eq!(path["post"]["parameters"], json!([parameter]));
    assert_eq!(keys(&path["post"]["requestBody"]["content"]), ["application/json"]);
    assert_eq!(keys(&path["post"]["responses"]), ["201", "400", "409", "415"]);
}
