//! The validations of an entity.

use serde_json::json;
use specus::{Date, Model, Request, ResourceController, Result, TestClient};
use specus_store::{ErrorKind, Managed, ManagedHooks, ManagedObjectController, Query};

use crate::support::{Database, faults, serve};

#[derive(Debug, Model, Managed)]
#[managed(validate(with = ends_after_start))]
pub struct Event {
    #[managed(primary_key)]
    id: i64,
    #[managed(validate(pattern = "^[a-z]+$", min_length = 2, max_length = 5))]
    code: Option<String>,
    #[managed(validate(minimum = 1, exclusive_maximum = 100))]
    seats: Option<i32>,
    #[managed(validate(exclusive_minimum = -0.5, maximum = 9.5))]
    price: Option<f64>,
    #[managed(validate(one_of = ["talk", "party"]))]
    kind: Option<String>,
    #[managed(validate(minimum = "2000-01-01"))]
    start: Option<Date>,
    end: Option<Date>,
    #[managed(validate(present, on = insert), validate(absent, on = update))]
    host: Option<String>,
    #[managed(validate(with = is_polite, on = update))]
    note: Option<String>,
}

fn is_polite(note: &str) -> Result<(), &'static str> {
    if note.contains("please") { Ok(()) } else { Err("must say please") }
}

fn ends_after_start(query: &Query<Event>) -> Result<(), String> {
    match (query.value(Event::START).flatten(), query.value(Event::END).flatten()) {
        (Some(start), Some(end)) if end < start => Err("must not end before it starts".to_owned()),
        _ => Ok(()),
    }
}

struct Lowercase;

impl ResourceController for Lowercase {}

impl ManagedHooks<Event> for Lowercase {
    async fn will_insert_object_with_query(
        &self,
        _: &mut Request,
        query: Query<Event>,
    ) -> Result<Query<Event>> {
        let code = query.value(Event::CODE).flatten().map(|code| code.to_lowercase().replace('x', "xxxxx"));
        Ok(query.set(Event::CODE, code))
    }
}

fn events(database: &Database) -> TestClient {
    serve("/events/[:id]", ManagedObjectController::<Event>::new(database))
}

#[tokio::test]
async fn each_kind_of_validation_refuses_just_beyond_its_bound() {
    let database = Database::with(Event::table()).await;
    let client = events(&database);
    for (field, good, bad, reason) in [
        ("code", json!("ab"), json!("a1"), "must match the pattern `^[a-z]+$`"),
        ("code", json!("ab"), json!("a"), "must have at least 2 characters"),
        ("code", json!("abcde"), json!("abcdef"), "must have at most 5 characters"),
        ("seats", json!(1), json!(0), "must be at least 1"),
        ("seats", json!(99), json!(100), "must be less than 100"),
        ("price", json!(-0.25), json!(-0.5), "must be greater than -0.5"),
        ("price", json!(9.5), json!(9.75), "must be at most 9.5"),
        ("kind", json!("party"), json!("Party"), r#"must be one of "talk", "party""#),
        ("start", json!("2000-01-01"), json!("1999-12-31"), r#"must be at least "2000-01-01""#),
    ] {
        let inserted = client.post("/events").json(&json!({"host": "a", field: good})).await;
        assert_eq!(inserted.value()[field], good);
        let (path, expected) =
            (format!("/events/{}", inserted.value()["id"]), [format!("/{field} {reason}")]);
        assert_eq!(
            faults(&client.post("/events").json(&json!({"host": "a", field: bad})).await, 400),
            expected
        );
        assert_eq!(faults(&client.put(&path).json(&json!({field: bad})).await, 400), expected);
        assert_eq!(client.put(&path).json(&json!({field: null})).await.status(), 200);
    }
}

#[tokio::test]
async fn validation_may_apply_to_inserts_or_updates_alone() {
    let database = Database::with(Event::table()).await;
    let client = events(&database);
    assert_eq!(faults(&client.post("/events").json(&json!({})).await, 400), ["/host is required"]);
    assert_eq!(client.post("/events").json(&json!({"host": "a", "note": "now"})).await.status(), 200);
    let put = async |body| client.put("/events/1").json(&body).await;
    assert_eq!(faults(&put(json!({"host": "b"})).await, 400), ["/host must not be set"]);
    assert_eq!(faults(&put(json!({"host": null})).await, 400), ["/host must not be set"]);
    assert_eq!(faults(&put(json!({"note": "now"})).await, 400), ["/note must say please"]);
    assert_eq!(put(json!({"note": "now, please"})).await.status(), 200);
}

#[tokio::test]
async fn failure_gives_every_reason_and_writes_nothing() {
    let database = Database::with(Event::table()).await;
    let client = events(&database);
    let body = json!({"code": "1", "seats": 0, "price": 1, "start": "2001-01-02", "end": "2001-01-01"});
    let expected = [
        "/code must match the pattern `^[a-z]+$`",
        "/code must have at least 2 characters",
        "/seats must be at least 1",
        "/host is required",
        " must not end before it starts",
    ];
    assert_eq!(faults(&client.post("/events").json(&body).await, 400), expected);
    assert_eq!(client.get("/events").await.value(), json!([]));

    let stored = client.post("/events").json(&json!({"host": "a"})).await.value();
    assert_eq!(faults(&client.put("/events/1").json(&body).await, 400).len(), 4);
    assert_eq!(client.get("/events/1").await.value(), stored);
}

#[tokio::test]
async fn validations_run_after_the_query_hook() {
    let database = Database::with(Event::table()).await;
    let client = serve("/events/[:id]", ManagedObjectController::new(&database).with_hooks(Lowercase));
    let post = async |code| client.post("/events").json(&json!({"host": "a", "code": code})).await;
    assert_eq!(post("ABC").await.value()["code"], "abc");
    assert_eq!(faults(&post("ax").await, 400), ["/code must have at most 5 characters"]);
}

#[tokio::test]
async fn query_built_by_hand_is_validated_too() {
    let database = Database::with(Event::table()).await;
    let error = Event::query(&database).set(Event::SEATS, 0).insert().await.unwrap_err();
    assert_eq!((error.kind(), error.faults().len()), (ErrorKind::Invalid, 2));
    assert_eq!(error.to_string(), "`seats` must be at least 1; `host` is required");
}
