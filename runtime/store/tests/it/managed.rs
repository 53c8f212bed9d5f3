//! What a `ManagedObjectController` does with one object.

use serde_json::json;
use specus::{Model, Uuid};
use specus_store::{Managed, ManagedObjectController};

use crate::support::{Database, User, faults, ids, serve};

#[tokio::test]
async fn five_operations_need_no_code() {
    let database = Database::with(User::table()).await;
    let client = database.users();
    assert_eq!(client.get("/users").await.value(), json!([]));

    let ann = json!({"id": 1, "email": "ann@example.com", "score": 0});
    let inserted = client.post("/users").json(&json!({"email": "ann@example.com"})).await;
    assert_eq!((inserted.status().as_u16(), inserted.value()), (200, ann.clone()));
    assert_eq!(client.get("/users").await.value(), json!([ann]));
    assert_eq!(client.get("/users/1").await.value(), ann);

    let updated = client.put("/users/1").json(&json!({"score": 5})).await;
    assert_eq!(updated.status(), 200);
    assert_eq!(updated.value(), json!({"id": 1, "email": "ann@example.com", "score": 5}));

    let deleted = client.delete("/users/1").await;
    assert_eq!((deleted.status().as_u16(), deleted.text(), deleted.header("content-type")), (200, "", None));
    assert_eq!(database.user_count().await, 0);
}

#[tokio::test]
async fn other_methods_are_not_allowed() {
    let database = Database::of_three().await;
    let client = database.users();
    for (response, allowed) in [
        (client.delete("/users").await, "GET, HEAD, POST"),
        (client.post("/users/1").await, "GET, HEAD, PUT, DELETE"),
        (client.patch("/users/abc").await, "GET, HEAD, PUT, DELETE"),
    ] {
        assert_eq!((response.status().as_u16(), response.header("allow")), (405, Some(allowed)));
    }
}

#[tokio::test]
async fn unknown_or_unparsable_id_is_not_found() {
    let database = Database::of_three().await;
    let client = database.users();
    for id in ["4", "-1", "abc", "1.5", "null", "99999999999999999999", "1%20OR%201=1"] {
        let path = format!("/users/{id}");
        faults(&client.get(&path).await, 404);
        faults(&client.put(&path).json(&json!({"score": 1})).await, 404);
        faults(&client.put(&path).json(&json!({})).await, 404);
        faults(&client.delete(&path).await, 404);
    }
    assert_eq!(database.user_count().await, 3);
}

#[tokio::test]
async fn unparsable_id_is_refused_before_the_body() {
    let database = Database::of_three().await;
    let put = |path| database.users().put(path).header("content-type", "text/plain").body("x");
    assert_eq!(put("/users/abc").await.status(), 404);
    assert_eq!(put("/users/1").await.status(), 415);
}

#[tokio::test]
async fn path_variable_may_have_any_name() {
    let database = Database::of_three().await;
    let client = serve("/people/[:who]", ManagedObjectController::<User>::new(&database));
    assert_eq!(client.get("/people/2").await.value()["name"], "bob");
}

#[tokio::test]
async fn put_changes_only_the_keys_sent_and_null_clears() {
    let database = Database::of_three().await;
    let client = database.users();
    let put = async |body| client.put("/users/1").json(&body).await.value();
    let changed = json!({"id": 1, "email": "1@example.com", "name": "ann", "score": 7});
    assert_eq!(put(json!({"score": 7})).await, changed);
    assert_eq!(put(json!({})).await, changed);
    assert_eq!(put(json!({"name": null})).await, json!({"id": 1, "email": "1@example.com", "score": 7}));
    assert_eq!(database.user(1).await.unwrap().name, None);
    assert_eq!(database.user(2).await.unwrap().score, 10);
}

#[tokio::test]
async fn private_field_is_never_sent() {
    let database = Database::of_three().await;
    let stored = User::query(&database).all_rows().set(User::SECRET, "hunter2").update().await.unwrap();
    assert_eq!(stored[0].secret.as_deref(), Some("hunter2"));
    let client = database.users();
    for response in [
        client.get("/users").await,
        client.get("/users/1").await,
        client.put("/users/1").json(&json!({"score": 1})).await,
    ] {
        assert_eq!(response.status(), 200);
        assert!(!response.text().contains("hunter2") && !response.text().contains("secret"), "{response:?}");
    }
    assert_eq!(database.user(1).await.unwrap().secret.as_deref(), Some("hunter2"));
}

#[test]
fn private_field_is_no_part_of_the_model_anywhere() {
    let sent = json!({"id": 1, "email": "a", "score": 0, "secret": "sent"});
    let mut user: User = serde_json::from_value(sent).unwrap();
    assert_eq!(user.secret, None);
    user.secret = Some("hunter2".to_owned());
    assert_eq!(serde_json::to_value(&user).unwrap(), json!({"id": 1, "email": "a", "score": 0}));
}

#[tokio::test]
async fn missing_or_non_object_body_is_a_bad_request() {
    let database = Database::of_three().await;
    let client = database.users();
    for (method, path) in [("POST", "/users"), ("PUT", "/users/1")] {
        let request = || client.request(method, path);
        assert_eq!(faults(&request().await, 400), [" is required"]);
        for body in [json!([]), json!([{"email": "a"}]), json!("a"), json!(1), json!(null)] {
            assert_eq!(faults(&request().json(&body).await, 400), [" must be an object"]);
        }
        faults(&request().header("content-type", "application/json").body("{").await, 400);
    }
}

#[tokio::test]
async fn unknown_private_and_mistyped_keys_are_all_named() {
    let database = Database::of_three().await;
    let client = database.users();
    let body =
        json!({"email": "x".repeat(41), "nickname": "a", "score": "high", "secret": "b", "team_id": 1});
    let expected = [
        "/email must have at most 40 characters",
        "/nickname is not a known property",
        "/score must be an integer",
        "/secret is not a known property",
        "/team_id is not a known property",
    ];
    assert_eq!(faults(&client.post("/users").json(&body).await, 400), expected);
    assert_eq!(faults(&client.put("/users/1").json(&body).await, 400), expected);
    assert_eq!(database.user_count().await, 3);
}

#[tokio::test]
async fn primary_key_is_refused_in_a_put_and_dropped_from_a_post() {
    let database = Database::of_three().await;
    let client = database.users();
    for id in [1, 9] {
        let response = client.put("/users/1").json(&json!({"id": id, "score": 1})).await;
        assert_eq!(faults(&response, 400), ["/id is not a known property"]);
    }
    assert_eq!(client.post("/users").json(&json!({"id": 2, "email": "d"})).await.value()["id"], 4);
    assert_eq!(ids(&client.get("/users").await), [1, 2, 3, 4]);
}

#[tokio::test]
async fn key_of_a_deleted_object_is_not_used_again() {
    let database = Database::of_three().await;
    let client = database.users();
    client.delete("/users/3").await;
    assert_eq!(client.post("/users").json(&json!({"email": "d"})).await.value()["id"], 4);
}

#[tokio::test]
async fn sql_in_a_value_stays_text() {
    let database = Database::of_three().await;
    let name = "'); DELETE FROM \"user\"; -- $1 ? \\";
    let response = database.users().put("/users/1").json(&json!({"name": name})).await;
    assert_eq!(response.value()["name"], name);
    assert_eq!(database.user_count().await, 3);
}

#[derive(Model, Managed)]
struct Account {
    #[managed(primary_key)]
    id: Uuid,
    #[managed(read_only, default = "free")]
    plan: String,
    #[model(write_only, required)]
    pin: Option<String>,
}

#[tokio::test]
async fn uuid_key_is_generated_and_found() {
    let database = Database::with(Account::table()).await;
    let client = serve("/accounts/[:id]", ManagedObjectController::<Account>::new(&database));
    let account = client.post("/accounts").json(&json!({"pin": "1"})).await.value();
    let id: Uuid = account["id"].as_str().unwrap().parse().unwrap();
    assert_eq!(client.get(format!("/accounts/{id}")).await.value(), account);
    assert_eq!(client.get(format!("/accounts/{}", id.to_string().to_uppercase())).await.value(), account);
    faults(&client.get(format!("/accounts/{}", Uuid::nil())).await, 404);
    faults(&client.get("/accounts/1").await, 404);
}

#[tokio::test]
async fn one_way_fields_travel_one_way() {
    let database = Database::with(Account::table()).await;
    let client = serve("/accounts/[:id]", ManagedObjectController::<Account>::new(&database));
    let account = client.post("/accounts").json(&json!({"pin": "1234", "plan": "gold"})).await.value();
    assert_eq!(account, json!({"id": account["id"], "plan": "free"}));
    assert_eq!(Account::query(&database).fetch_one().await.unwrap().unwrap().pin.as_deref(), Some("1234"));

    assert_eq!(faults(&client.post("/accounts").json(&json!({})).await, 400), ["/pin is required"]);
    faults(&client.get("/accounts?sortBy=pin,asc").await, 400);
    faults(&client.get("/accounts?pageBy=pin&pageAfter=1").await, 400);
}

#[tokio::test]
async fn read_only_field_is_not_taken_from_a_model_that_a_client_sent() {
    let database = Database::with(Account::table()).await;
    let sent = Account { id: Uuid::nil(), plan: "gold".to_owned(), pin: Some("1".to_owned()) };
    let stored = Account::query(&database).values(&sent).insert().await.unwrap();
    assert_eq!((stored.id.is_nil(), stored.plan.as_str(), stored.pin), (false, "free", sent.pin));
}
