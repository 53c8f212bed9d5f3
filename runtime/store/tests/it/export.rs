//! What the export says about the two controllers.

use serde_json::{Value, json};
use specus_store::{Context, Managed, ManagedObjectController, QueryController};

use crate::prepared::{ROUTE, Users};
use crate::support::{Database, User, routed};
use crate::validations::Event;

fn managed<E: Managed>(context: &Context) -> Value {
    routed("/all/[:key]", ManagedObjectController::<E>::new(context).largest_page(50)).openapi().to_value()
}

fn statuses(operation: &Value) -> String {
    operation["responses"].as_object().unwrap().keys().cloned().collect::<Vec<_>>().join(" ")
}

fn json_schema(holder: &Value) -> &Value {
    &holder["content"]["application/json"]["schema"]
}

fn named(name: &str) -> Value {
    json!({"$ref": format!("#/components/schemas/{name}")})
}

#[tokio::test]
async fn all_five_operations_are_described_with_their_refusals() {
    let document = managed::<User>(&*Database::empty().await);
    let (all, one) = (&document["paths"]["/all"], &document["paths"]["/all/{key}"]);
    let (user, users) = (named("User"), json!({"type": "array", "items": named("User")}));
    for (operation, id, answers, takes, gives) in [
        (&all["get"], "list_user", "200 400 503", Value::Null, users),
        (&all["post"], "insert_user", "200 400 409 413 415 503", named("NewUser"), user.clone()),
        (&one["get"], "find_user", "200 404 503", Value::Null, user.clone()),
        (&one["put"], "update_user", "200 400 404 409 413 415 503", named("UserPatch"), user),
        (&one["delete"], "delete_user", "200 400 404 503", Value::Null, Value::Null),
    ] {
        assert_eq!((&operation["operationId"], &operation["tags"]), (&json!(id), &json!(["User"])));
        assert_eq!(statuses(operation), answers, "{id}");
        assert_eq!(json_schema(&operation["requestBody"]), &takes, "{id}");
        assert_eq!(json_schema(&operation["responses"]["200"]), &gives, "{id}");
        assert_eq!(
            operation["responses"]["503"]["content"]["application/problem+json"]["schema"],
            named("Problem")
        );
    }
    assert_eq!(one["put"]["parameters"][0]["name"], "key");
    assert_eq!(one["put"]["parameters"][0]["schema"], json!({"type": "integer", "format": "int64"}));
}

#[tokio::test]
async fn list_parameters_name_the_public_fields() {
    let document = managed::<User>(&*Database::empty().await);
    let list = &document["paths"]["/all"]["get"];
    let parameters = list["parameters"].as_array().unwrap();
    let names: Vec<_> = parameters.iter().map(|parameter| parameter["name"].as_str().unwrap()).collect();
    assert_eq!(names, ["count", "offset", "sortBy", "pageBy", "pageAfter", "pagePrior", "pageKey"]);
    assert_eq!(parameters[0]["schema"]["default"], 50);
    assert_eq!(parameters[2]["schema"]["items"]["enum"][9], "teamId,desc");
    assert_eq!(parameters[3]["schema"]["enum"], json!(["id", "email", "name", "score", "teamId"]));
    assert!(list["responses"]["200"]["headers"]["Link"].is_object());
    assert!(!document.to_string().contains("secret"));
}

#[tokio::test]
async fn insert_and_patch_have_schemas_of_their_own() {
    let document = managed::<User>(&*Database::empty().await);
    let schemas = &document["components"]["schemas"];
    assert_eq!(schemas["User"]["required"], json!(["id", "email", "score"]));
    let mut properties = json!({
        "email": {"type": "string", "description": "Where mail goes.", "maxLength": 40},
        "name": {"type": ["string", "null"]},
        "score": {"type": "integer", "format": "int32"},
        "teamId": {"type": ["integer", "null"], "format": "int64"},
    });
    assert_eq!(
        (&schemas["UserPatch"]["properties"], schemas["UserPatch"].get("required")),
        (&properties, None)
    );
    properties["id"] = json!({"type": "integer", "format": "int64", "readOnly": true});
    properties["score"]["default"] = json!(0);
    assert_eq!(
        (&schemas["NewUser"]["properties"], &schemas["NewUser"]["required"]),
        (&properties, &json!(["email"]))
    );
    assert_eq!(
        [&schemas["NewUser"]["additionalProperties"], &schemas["UserPatch"]["additionalProperties"]],
        [false; 2]
    );
}

#[tokio::test]
async fn validations_show_in_the_schema_of_their_write() {
    let document = managed::<Event>(&*Database::empty().await);
    let (new, patch) =
        (&document["components"]["schemas"]["NewEvent"], &document["components"]["schemas"]["EventPatch"]);
    let code = json!({"type": ["string", "null"], "pattern": "^[a-z]+$", "minLength": 2, "maxLength": 5});
    assert_eq!([&new["properties"]["code"], &patch["properties"]["code"]], [&code; 2]);
    assert_eq!(new["properties"]["kind"]["enum"], json!(["talk", "party", null]));
    assert_eq!(new["properties"]["seats"]["exclusiveMaximum"], 100);
    assert_eq!((&new["required"], patch["properties"].get("host")), (&json!(["host"]), None));
}

#[tokio::test]
async fn query_controller_adds_the_key_the_body_and_the_refusals() {
    let database = Database::empty().await;
    let document = routed(ROUTE, QueryController::new(User::query(&database), Users)).openapi().to_value();
    let (all, one) = (&document["paths"]["/users"], &document["paths"]["/users/{who}"]);
    assert_eq!(json_schema(&all["post"]["requestBody"]), &named("NewUser"));
    assert_eq!(json_schema(&one["put"]["requestBody"]), &named("UserValues"));
    assert_eq!(json_schema(&one["post"]["requestBody"]), &named("Bonus"));
    assert_eq!((one["get"].get("requestBody"), statuses(&one["get"]).as_str()), (None, "200 404 503"));
    assert_eq!(one["get"]["parameters"][0]["schema"]["type"], "integer");
    assert_eq!(statuses(&all["post"]), "200 400 409 415 503");
}
