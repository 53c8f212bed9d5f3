use serde_json::{Value, json};
use specus::TestClient;

use super::shelter::shelter;

fn stateful() -> TestClient {
    TestClient::new(shelter().stateful().router())
}

async fn create(client: &TestClient, pet: Value) -> Value {
    let response = client.post("/pets").json(&pet).await;
    assert_eq!(response.status(), 201, "{response:?}");
    response.value()
}

#[tokio::test]
async fn created_item_is_filled_in_and_can_be_read() {
    let client = stateful();
    let before = specus::jiff::Timestamp::now().as_second();
    let created = client.post("/pets").json(&json!({"id": 77, "name": "Rex", "chip": "secret"})).await;
    assert_eq!(created.header("Location"), Some("/pets/1"));
    let pet = created.value();
    assert_eq!(
        (&pet["id"], &pet["name"], pet.get("chip"), pet.get("tags")),
        (&json!(1), &json!("Rex"), None, None)
    );
    assert!((100..1000).contains(&pet["cage"].as_i64().unwrap()));
    let time: specus::jiff::Timestamp = pet["createdAt"].as_str().unwrap().parse().unwrap();
    assert!(time.as_second() >= before);
    assert_eq!(client.get("/pets/1").await.value(), pet);
}

#[tokio::test]
async fn list_within_a_wrapper_has_the_items_as_its_own_schema_shows_them() {
    let client = stateful();
    assert_eq!(client.get("/pets").await.value()["data"], json!([]));
    create(&client, json!({"name": "Rex", "tags": ["old"]})).await;
    create(&client, json!({"name": "Tom"})).await;
    let data = json!([{"id": 1, "name": "Rex"}, {"id": 2, "name": "Tom"}]);
    assert_eq!(client.get("/pets").await.value(), json!({"warnings": ["string"], "data": data, "total": 2}));
}

#[tokio::test]
async fn replacing_keeps_only_what_the_server_has_made() {
    let client = stateful();
    let mut pet = create(&client, json!({"name": "Rex", "tags": ["old"]})).await;
    pet["name"] = json!("Max");
    pet.as_object_mut().unwrap().remove("tags");
    assert_eq!(client.put("/pets/1").json(&json!({"name": "Max", "cage": 5})).await.value(), pet);
    assert_eq!(client.get("/pets/1").await.value(), pet);
    assert_eq!(client.put("/pets/9").json(&json!({"name": "Max"})).await.status(), 404);
}

#[tokio::test]
async fn patch_merges_or_applies_operations() {
    let client = stateful();
    create(&client, json!({"name": "Rex", "tags": ["a"]})).await;
    let patched = async |patch: Value| {
        let response = client.patch("/pets/1").json(&patch).await;
        let pet = client.get("/pets/1").await.value();
        (response.status().as_u16(), pet["name"].clone(), pet["tags"].clone())
    };
    assert_eq!(patched(json!({"name": "Max"})).await, (200, json!("Max"), json!(["a"])));
    let operations = json!([
        {"op": "test", "path": "/name", "value": "Max"},
        {"op": "copy", "from": "/name", "path": "/tags/0"},
        {"op": "replace", "path": "/tags/1", "value": "b"},
        {"op": "move", "from": "/tags/0", "path": "/tags/-"},
    ]);
    assert_eq!(patched(operations).await, (200, json!("Max"), json!(["b", "Max"])));
    for unusable in [json!({"name": null}), json!({"name": 7}), json!([{"op": "remove", "path": "/tags/2"}])]
    {
        assert_eq!(patched(unusable).await, (422, json!("Max"), json!(["b", "Max"])));
    }
    assert_eq!(patched(json!({"tags": null})).await, (200, json!("Max"), Value::Null));
}

#[tokio::test]
async fn what_is_not_there_gets_the_documents_404_or_else_the_runtimes() {
    let client = stateful();
    create(&client, json!({"name": "Rex"})).await;
    assert_eq!(client.delete("/pets/1").await.status(), 204);
    let response = client.get("/pets/1").await;
    assert_eq!((response.status().as_u16(), response.value()), (404, json!({"error": "lost"})));
    assert_eq!(client.delete("/pets/1").await.value()["detail"], "the mock has no such item");
    assert_eq!(create(&client, json!({"name": "Rex"})).await["id"], 2);
}

#[tokio::test]
async fn nested_collection_belongs_to_its_item() {
    let seed = json!({"/pets": [{"name": "Rex"}, {"name": "Tom"}]});
    let client = TestClient::new(shelter().seed(&seed).unwrap().router());
    let created = client.post("/pets/1/visits").json(&json!({"reason": "cough"})).await;
    let (visit, location) = (&created.value()["visit"], created.header("Location").unwrap());
    assert_eq!((&visit["petId"], &visit["reason"]), (&json!(1), &json!("cough")));
    assert!(visit["code"].as_str().unwrap().parse::<specus::Uuid>().is_ok());
    assert_eq!(client.get(location).await.value(), created.value());
    assert_eq!(client.get("/pets/1/visits").await.value(), json!([visit]));
    assert_eq!(client.get("/pets/2/visits").await.value(), json!([]));
    assert_eq!(client.post("/pets/1/visits").json(&json!({"visit": visit})).await.status(), 409);
    assert_eq!(client.post("/pets/3/visits").json(&json!({})).await.status(), 404);
    client.delete("/pets/1").await;
    assert_eq!(client.get(location).await.status(), 404);
}

#[tokio::test]
async fn preference_overrides_the_state_and_leaves_it_alone() {
    let client = stateful();
    assert_eq!(client.get("/pets/9").header("Prefer", "code=200").await.value()["name"], "Rex");
    let pet = json!({"name": "Max"});
    assert_eq!(client.post("/pets").header("Prefer", "code=409").json(&pet).await.status(), 409);
    assert_eq!(client.get("/pets").await.value()["total"], 0);
}

#[tokio::test]
async fn full_store_refuses_until_something_is_deleted() {
    let client = stateful();
    create(&client, json!({"name": "Rex"})).await;
    // The answers leave it out, so that the test does not spend its time on reading it back.
    let large = format!(r#"{{"unknown": "{}"}}"#, "x".repeat(9 << 20));
    let add =
        async |to: &str| client.post(to).header("Content-Type", "application/json").body(large.clone()).await;
    for _ in 0..7 {
        assert_eq!(add("/pets/1/visits").await.status(), 201);
    }
    assert_eq!(add("/pets/1/visits").await.status(), 507);
    client.delete("/pets/1").await;
    create(&client, json!({"name": "Rex"})).await;
    assert_eq!(add("/pets/2/visits").await.status(), 201);
}

#[tokio::test]
async fn seeded_items_keep_their_own_values() {
    let seed =
        json!({"/pets/1/visits": [{}], "/pets": [{"name": "Rex"}, {"id": 1, "name": "Tom", "cage": 101}]});
    let client = TestClient::new(shelter().seed(&seed).unwrap().router());
    assert_eq!(
        client.get("/pets").await.value()["data"],
        json!([{"id": 2, "name": "Rex"}, {"id": 1, "name": "Tom"}])
    );
    assert_eq!(client.get("/pets/1").await.value()["cage"], 101);
    assert_eq!(client.get("/pets/1/visits").await.value()[0]["petId"], 1);
    assert_eq!(create(&client, json!({"name": "Max"})).await["id"], 3);
}

#[test]
fn seed_that_does_not_fit_is_refused_with_its_place() {
    for (seed, message) in [
        (json!([]), "the data must be an object with a list of items for the path of each collection"),
        (
            json!({"/cats": []}),
            "`/cats` is not the path of a collection; there are: /pets, /pets/{petId}/visits",
        ),
        (json!({"/pets": {}}), "`/pets` must be a list of items"),
        (json!({"/pets": [1]}), "`/pets[0]` must be an object"),
        (json!({"/pets": [{"nmae": "Rex"}]}), "`/pets[0].nmae` is no property of these items"),
        (json!({"/pets": [{}, {"cage": 5}]}), "`/pets[1].cage` must be at least 100"),
        (json!({"/pets": [{"id": 1}, {"id": 1}]}), "`/pets[1]` has the id of an earlier item"),
        (
            json!({"/pets/4/visits": []}),
            "`/pets/4/visits` lies within `/pets/4`, which the data does not have",
        ),
        (
            json!({"/pets/{petId}/visits": []}),
            "`/pets/{petId}/visits` must have a value in the place of each variable",
        ),
    ] {
        assert_eq!(shelter().seed(&seed).unwrap_err().to_string(), message);
    }
    assert_eq!(shelter().seed(&json!({"/pets": [{"cage": 5}]})).unwrap_err().pointer(), "/~1pets/0/cage");
}
