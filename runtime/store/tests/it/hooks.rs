//! The hooks of a `ManagedObjectController`.

use std::any::Any;

use serde_json::json;
use specus::{Outcome, Request, ResourceController, Response, Result, StatusCode, TestClient, Value};
use specus_store::{Managed, ManagedHooks, ManagedObjectController, Query};

use crate::support::{Database, User, faults, follow, ids, next_link, serve};

fn hooked(database: &Database, hooks: impl ManagedHooks<User>) -> TestClient {
    serve("/users/[:id]", ManagedObjectController::new(database).with_hooks(hooks))
}

/// Keeps every operation to the users with a score of 20 and more.
struct Leaders;

fn leaders(request: &Request, query: Query<User>) -> Result<Query<User>> {
    match request.header("x-refuse") {
        Some(_) => Err(Response::forbidden().into()),
        None => Ok(query.filter(User::SCORE.ge(20))),
    }
}

impl ResourceController for Leaders {}

impl ManagedHooks<User> for Leaders {
    async fn will_find_object_with_query(
        &self,
        request: &mut Request,
        query: Query<User>,
    ) -> Result<Query<User>> {
        leaders(request, query)
    }

    async fn will_find_objects_with_query(
        &self,
        request: &mut Request,
        query: Query<User>,
    ) -> Result<Query<User>> {
        let query = leaders(request, query)?;
        Ok(if request.header("x-by-name").is_some() { query.page(User::NAME.desc()) } else { query })
    }

    async fn will_insert_object_with_query(
        &self,
        request: &mut Request,
        query: Query<User>,
    ) -> Result<Query<User>> {
        leaders(request, query.clone()).map(drop)?;
        let email = query.value(User::EMAIL).unwrap_or_else(|| "nobody".to_owned());
        Ok(query.set(User::EMAIL, email.to_lowercase()).set(User::SCORE, 20).set(User::SECRET, "issued"))
    }

    async fn will_update_object_with_query(
        &self,
        request: &mut Request,
        query: Query<User>,
    ) -> Result<Query<User>> {
        Ok(leaders(request, query)?.unset(User::SCORE))
    }

    async fn will_delete_object_with_query(
        &self,
        request: &mut Request,
        query: Query<User>,
    ) -> Result<Query<User>> {
        leaders(request, query)
    }
}

#[tokio::test]
async fn query_hooks_alter_each_query() {
    let database = Database::of_three().await;
    let client = hooked(&database, Leaders);
    assert_eq!(ids(&client.get("/users").await), [1, 3]);
    assert_eq!(client.get("/users/1").await.status(), 200);
    assert_eq!(client.get("/users/2").await.status(), 404);
    assert_eq!(client.put("/users/2").json(&json!({"name": "x"})).await.status(), 404);
    assert_eq!(client.delete("/users/2").await.status(), 404);
    assert_eq!(database.user(2).await.unwrap().name.as_deref(), Some("bob"));

    let updated = client.put("/users/1").json(&json!({"name": "x", "score": 0})).await.value();
    assert_eq!((&updated["name"], &updated["score"]), (&json!("x"), &json!(30)));
    let inserted = client.post("/users").json(&json!({"email": "DAN"})).await.value();
    assert_eq!(inserted, json!({"id": 4, "email": "dan", "score": 20}));
    assert_eq!(database.user(4).await.unwrap().secret.as_deref(), Some("issued"));
}

#[tokio::test]
async fn query_hook_may_supply_a_required_value() {
    let database = Database::of_three().await;
    assert_eq!(hooked(&database, Leaders).post("/users").json(&json!({})).await.value()["email"], "nobody");
}

#[tokio::test]
async fn query_hooks_refuse_each_query() {
    let database = Database::of_three().await;
    let client = hooked(&database, Leaders).with_header("x-refuse", "yes");
    faults(&client.get("/users").await, 403);
    faults(&client.get("/users/1").await, 403);
    faults(&client.post("/users").json(&json!({"email": "d"})).await, 403);
    faults(&client.put("/users/1").json(&json!({"name": "x"})).await, 403);
    faults(&client.delete("/users/1").await, 403);
    assert_eq!(database.user_count().await, 3);
    assert_eq!(database.user(1).await.unwrap().name.as_deref(), Some("ann"));
}

#[tokio::test]
async fn links_follow_the_query_that_a_hook_made() {
    let database = Database::of_three().await;
    let first = "/users?pageBy=score&pageAfter=null&count=1";
    assert_eq!(follow(&hooked(&database, Leaders), first).await, [3, 1]);
    let by_name = hooked(&database, Leaders).with_header("x-by-name", "yes");
    assert_eq!(follow(&by_name, "/users?pageBy=id&pageAfter=null&count=1").await, [3, 1]);
}

/// Answers everything in its own way.
struct Discreet;

impl ResourceController for Discreet {
    async fn will_process_request(&self, request: &mut Request) -> Result<Outcome> {
        Ok(if request.header("x-closed").is_some() { Response::gone().into() } else { Outcome::Pass })
    }

    fn did_decode_request_body(&self, _: &mut Request, body: &dyn Any) -> Result<()> {
        let is_rude = body.downcast_ref::<Value>().is_some_and(|body| body["name"] == "rude");
        if is_rude { Err(Response::forbidden().into()) } else { Ok(()) }
    }

    fn will_send_response(&self, _: &Request, response: &mut Response) {
        response.set_header("x-seen", "yes");
    }
}

impl ManagedHooks<User> for Discreet {
    async fn did_find_object(&self, _: &mut Request, user: User) -> Result<Response> {
        Ok(Response::ok(user.without(User::EMAIL)))
    }

    async fn did_find_objects(&self, _: &mut Request, users: Vec<User>) -> Result<Response> {
        let brief = |user: User| user.without(User::EMAIL).without(User::NAME);
        Ok(Response::ok(users.into_iter().map(brief).collect::<Vec<_>>()))
    }

    async fn did_insert_object(&self, _: &mut Request, user: User) -> Result<Response> {
        Ok(Response::created(format!("/users/{}", user.id)))
    }

    async fn did_update_object(&self, _: &mut Request, user: User) -> Result<Response> {
        Ok(Response::accepted().with_body(user.without(User::SCORE)))
    }

    async fn did_delete_object(&self, _: &mut Request, user: User) -> Result<Response> {
        Ok(Response::text(user.email))
    }

    async fn did_not_find_object(&self, _: &mut Request) -> Result<Response> {
        Ok(Response::gone())
    }

    async fn did_not_find_object_to_update(&self, _: &mut Request) -> Result<Response> {
        Ok(Response::conflict())
    }

    async fn did_not_find_object_to_delete(&self, _: &mut Request) -> Result<Response> {
        Ok(Response::new(StatusCode::NO_CONTENT))
    }
}

#[tokio::test]
async fn response_hooks_make_each_response_and_can_leave_fields_out() {
    let database = Database::of_three().await;
    let client = hooked(&database, Discreet);
    assert_eq!(client.get("/users/1").await.value(), json!({"id": 1, "name": "ann", "score": 30}));
    let list = client.get("/users?count=1").await;
    assert_eq!(list.value(), json!([{"id": 1, "score": 30}]));
    assert_eq!(next_link(&list).as_deref(), Some("/users?count=1&offset=1"));

    let inserted = client.post("/users").json(&json!({"email": "d"})).await;
    assert_eq!((inserted.status().as_u16(), inserted.header("location")), (201, Some("/users/4")));
    let updated = client.put("/users/4").json(&json!({"score": 1})).await;
    assert_eq!((updated.status().as_u16(), updated.value()), (202, json!({"id": 4, "email": "d"})));
    assert_eq!(client.delete("/users/4").await.text(), "d");
}

#[tokio::test]
async fn not_found_hooks_answer_for_find_update_and_delete() {
    let database = Database::of_three().await;
    let client = hooked(&database, Discreet);
    assert_eq!(client.get("/users/9").await.status(), 410);
    assert_eq!(client.put("/users/9").json(&json!({"score": 1})).await.status(), 409);
    assert_eq!(client.delete("/users/9").await.status(), 204);
}

#[tokio::test]
async fn hooks_of_every_resource_controller_run_too() {
    let database = Database::of_three().await;
    let client = hooked(&database, Discreet);
    let closed = client.get("/users").header("x-closed", "yes").await;
    assert_eq!((closed.status().as_u16(), closed.header("x-seen")), (410, Some("yes")));
    assert_eq!(client.put("/users/1").json(&json!({"name": "rude"})).await.status(), 403);
}
