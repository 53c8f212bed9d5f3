//! The queries that a `QueryController` prepares.

use serde_json::json;
use specus::{Model, Recyclable, Response, Result, Router, TestClient};
use specus_store::{Managed, Query, QueryController};

use crate::support::{Database, User, faults, ids, serve};

#[derive(Model)]
struct Bonus {
    points: i32,
}

pub struct Users;

#[specus::resource]
impl Users {
    #[get]
    async fn list(&self, query: Query<User>, #[query] least: Option<i32>) -> Result<Vec<User>> {
        Ok(query.filter(least.map(|least| User::SCORE.ge(least))).fetch().await?)
    }

    #[post]
    async fn add(&self, query: Query<User>) -> Result<User> {
        Ok(query.insert().await?)
    }

    #[get(who)]
    async fn find(&self, query: Query<User>) -> Result<Option<User>> {
        Ok(query.fetch_one().await?)
    }

    #[put(who)]
    async fn change(&self, query: Query<User>, #[query] dry: Option<bool>) -> Result<Response> {
        if dry == Some(true) {
            return Ok(Response::ok(query.value(User::SCORE)));
        }
        Ok(query.update_one().await?.map_or_else(Response::not_found, Response::ok))
    }

    #[post(who)]
    async fn reward(&self, query: Query<User>, #[body] bonus: Bonus) -> Result<Option<User>> {
        Ok(query.set(User::SCORE, bonus.points).update_one().await?)
    }

    #[get(who, part)]
    async fn part(&self, query: Query<User>, #[path] part: String) -> Result<Option<String>> {
        Ok(query.fetch_one().await?.map(|user| format!("{part} of {}", user.id)))
    }
}

pub const ROUTE: &str = "/users/[:who/[:part]]";

fn users(database: &Database) -> TestClient {
    serve(ROUTE, QueryController::new(User::query(database), Users))
}

#[tokio::test]
async fn each_operation_gets_a_fresh_query() {
    let database = Database::of_three().await;
    let client = users(&database);
    assert_eq!(ids(&client.get("/users?least=20").await), [1, 3]);
    assert_eq!(client.get("/users/2").await.value()["name"], "bob");
    assert_eq!(ids(&client.get("/users").await), [1, 2, 3]);
}

#[tokio::test]
async fn operation_decides_whether_the_query_runs() {
    let database = Database::of_three().await;
    let client = users(&database);
    assert_eq!(client.put("/users/1?dry").json(&json!({"score": 5})).await.value(), 5);
    assert_eq!(database.user(1).await.unwrap().score, 30);
    assert_eq!(client.put("/users/1").json(&json!({"score": 5})).await.status(), 200);
    assert_eq!(database.user(1).await.unwrap().score, 5);
}

#[tokio::test]
async fn first_path_variable_filters_on_the_primary_key() {
    let database = Database::of_three().await;
    assert_eq!(users(&database).get("/users/3/1").await.value(), "1 of 3");
}

#[tokio::test]
async fn unparsable_key_is_not_found_and_the_operation_does_not_run() {
    let database = Database::of_three().await;
    let client = users(&database);
    assert_eq!(faults(&client.get("/users/abc/1").await, 404), ["who must be an integer"]);
    faults(&client.put("/users/abc?dry").json(&json!({"score": 5})).await, 404);
    faults(&client.put("/users/abc?dry").json(&json!([])).await, 404);
}

#[tokio::test]
async fn body_fills_the_values_less_the_primary_key() {
    let database = Database::of_three().await;
    let client = users(&database);
    let added = client.post("/users").json(&json!({"id": 1, "email": "d", "name": "dan"})).await;
    assert_eq!(added.value(), json!({"id": 4, "email": "d", "name": "dan", "score": 0}));
    let changed = client.put("/users/4").json(&json!({"id": 9, "name": null})).await;
    assert_eq!(changed.value(), json!({"id": 4, "email": "d", "score": 0}));
}

#[tokio::test]
async fn body_that_is_not_an_object_of_public_fields_is_a_bad_request() {
    let database = Database::of_three().await;
    let client = users(&database);
    for (body, fault) in [
        (json!([{"score": 1}]), " must be an object"),
        (json!(1), " must be an object"),
        (json!({"secret": "a"}), "/secret is not a known property"),
    ] {
        assert_eq!(faults(&client.put("/users/1?dry").json(&body).await, 400), [fault]);
    }
}

#[tokio::test]
async fn body_that_the_operation_binds_stays_out_of_the_query() {
    let database = Database::of_three().await;
    assert_eq!(users(&database).post("/users/1").json(&json!({"points": 99})).await.value()["score"], 99);
}

#[tokio::test]
async fn errors_of_a_query_are_responses_without_being_registered() {
    let database = Database::of_three().await;
    let response = users(&database).post("/users").json(&json!({"email": "1@example.com"})).await;
    assert_eq!(faults(&response, 409), ["/email is taken"]);
}

#[tokio::test]
async fn prepared_query_starts_from_the_one_given() {
    let database = Database::of_three().await;
    let start = User::query(&database).filter(User::SCORE.lt(30)).sort(User::NAME.desc());
    let client = serve(ROUTE, QueryController::new(start, Users));
    assert_eq!(ids(&client.get("/users").await), [3, 2]);
    assert_eq!(client.get("/users/1").await.status(), 404);
}

#[derive(Default, Recyclable)]
struct Named {
    #[bind(query)]
    name: Option<String>,
}

#[specus::resource]
impl Named {
    #[get]
    async fn list(&self, query: Query<User>) -> Result<Vec<User>> {
        Ok(query.filter(User::NAME.eq(&self.name)).fetch().await?)
    }
}

#[tokio::test]
async fn operations_may_bind_fields_of_their_controller() {
    let database = Database::of_three().await;
    let (mut router, query) = (Router::new(), User::query(&database));
    router.route("/users").link_with(move || QueryController::new(query.clone(), Named::default()));
    assert_eq!(ids(&TestClient::new(router).get("/users?name=bob").await), [2]);
}

#[tokio::test]
async fn query_without_its_controller_is_a_server_error() {
    faults(&serve(ROUTE, Users).get("/users").await, 500);
}
