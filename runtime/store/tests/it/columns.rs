//! Every type of column, there and back.

use serde_json::{Value, json};
use specus::{Base64, Date, DateTime, Maybe, Model, TestClient, Uuid};
use specus_store::{Managed, ManagedObjectController};

use crate::support::{Database, faults, follow, serve};

#[derive(Debug, Clone, Copy, PartialEq, Model)]
#[model(rename_all = "lowercase")]
enum Colour {
    Red,
    Blue,
}

#[derive(Debug, PartialEq, Model)]
struct Label(#[model(min_length = 1)] String);

#[derive(Debug, Clone, PartialEq, Model)]
struct Point {
    x: i32,
    y: Option<i32>,
}

#[derive(Debug, PartialEq, Model, Managed)]
#[managed(table = "odd \"name\"")]
struct Sample {
    #[managed(primary_key)]
    id: i32,
    small: Option<i16>,
    large: Option<i64>,
    unsigned: Option<u64>,
    single: Option<f32>,
    double: Option<f64>,
    flag: Option<bool>,
    #[managed(column = "select?")]
    r#type: Option<String>,
    bytes: Option<Base64>,
    day: Option<Date>,
    time: Option<DateTime>,
    uuid: Option<Uuid>,
    colour: Option<Colour>,
    label: Option<Label>,
    point: Option<Point>,
    tags: Option<Vec<String>>,
    any: Option<Value>,
    maybe: Maybe<String>,
}

async fn samples() -> (Database, TestClient) {
    let database = Database::with(Sample::table()).await;
    let client = serve("/samples/[:id]", ManagedObjectController::<Sample>::new(&database));
    (database, client)
}

/// For each field that has an order, values in that order.
fn ordered() -> Value {
    json!({
        "small": [-32768, 9, 10, 32767],
        "large": [i64::MIN, -1, 9_007_199_254_740_993_i64, i64::MAX],
        "unsigned": [0, i64::MAX],
        "single": [-1.5, 0.1, 3e38],
        "double": [-1.7976931348623157e308, 5e-324, 0.1, 0.30000000000000004, 2.0],
        "flag": [false, true],
        "type": ["", "007", "1e3", "a", "é😀"],
        "bytes": ["", "AA==", "AAE=", "+/8="],
        "day": ["0001-01-01", "1999-12-31", "2024-02-29", "9999-12-31"],
        "time": ["0001-01-01T00:00:00Z", "1969-12-31T23:59:59Z", "1969-12-31T23:59:59.5Z", "9999-12-31T23:59:59.999999Z"],
        "uuid": ["00000000-0000-0000-0000-000000000001", "f0000000-0000-4000-8000-00000000000a"],
        "colour": ["blue", "red"],
        "label": ["a", "b"],
        "maybe": ["a", "b"],
    })
}

#[tokio::test]
async fn every_type_comes_back_as_it_went_in() {
    let (_database, client) = samples().await;
    let structured = json!({
        "point": [{"x": 1}, {"x": 1, "y": 2}],
        "tags": [[], ["b", "a\\u0000"]],
        "any": [1.5, "1", true, {"a": [null, {"b": "é"}]}],
    });
    for (field, values) in [ordered(), structured].iter().flat_map(|all| all.as_object().unwrap()) {
        for value in values.as_array().unwrap() {
            let inserted = client.post("/samples").json(&json!({field: value})).await.value();
            assert_eq!(&inserted[field], value, "{field}: {inserted}");
            let path = format!("/samples/{}", inserted["id"]);
            assert_eq!(client.get(&path).await.value(), inserted);
            let cleared = client.put(&path).json(&json!({field: null})).await.value();
            assert_eq!(cleared, json!({"id": inserted["id"], "maybe": null}));
        }
    }
}

#[tokio::test]
async fn every_ordered_type_can_be_paged_by() {
    let (database, client) = samples().await;
    for (field, values) in ordered().as_object().unwrap() {
        Sample::query(&database).all_rows().delete().await.unwrap();
        let mut expected = Vec::new();
        for value in values.as_array().unwrap().iter().rev().flat_map(|value| [value; 2]) {
            expected.push(
                client.post("/samples").json(&json!({field: value})).await.value()["id"].as_i64().unwrap(),
            );
        }
        expected.chunks_mut(2).for_each(<[i64]>::reverse);
        assert_eq!(
            follow(&client, &format!("/samples?pageBy={field}&pagePrior=null&count=1")).await,
            expected,
            "{field}"
        );
    }
}

#[tokio::test]
async fn timestamp_is_stored_as_an_instant_in_microseconds() {
    let (database, client) = samples().await;
    let stored = client.post("/samples").json(&json!({"time": "2024-01-01T01:30:00.123456789+02:00"})).await;
    assert_eq!(stored.value()["time"], "2023-12-31T23:30:00.123456Z");
    let midnight: DateTime = "2024-01-01T00:00:00Z".parse().unwrap();
    assert_eq!(Sample::query(&database).filter(Sample::TIME.lt(midnight)).count().await.unwrap(), 1);
}

#[tokio::test]
async fn what_one_database_cannot_hold_is_refused_on_both() {
    let (_database, client) = samples().await;
    for (field, value, reason) in [
        ("unsigned", json!(u64::MAX), "must be at most 9223372036854775807"),
        ("type", json!("a\0b"), "must not contain the character U+0000"),
        ("any", json!({"a\0": 1}), "must not contain the character U+0000"),
        ("day", json!("0000-01-01"), "must be within the years 1 to 9999"),
        ("time", json!("9999-12-31T23:59:59-01:00"), "must be within the years 1 to 9999"),
    ] {
        let response = client.post("/samples").json(&json!({field: value})).await;
        assert_eq!(faults(&response, 400), [format!("/{field} {reason}")]);
    }
}

#[tokio::test]
async fn json_has_no_order_and_a_bound_must_be_of_its_type() {
    let (_database, client) = samples().await;
    for query in ["sortBy=point,asc", "pageBy=colour&pageAfter=green", "pageBy=day&pageAfter=2024-02-30"] {
        faults(&client.get(format!("/samples?{query}")).await, 400);
    }
}

#[tokio::test]
async fn absent_value_sets_nothing() {
    let (database, _client) = samples().await;
    let query = || Sample::query(&database).all_rows();
    query().set(Sample::MAYBE, "a").set(Sample::COLOUR, Colour::Red).insert().await.unwrap();
    let set =
        async |value: Maybe<String>| query().set(Sample::MAYBE, value).update_one().await.unwrap().unwrap();
    assert_eq!(set(Maybe::Absent).await.maybe, Maybe::Value("a".to_owned()));
    assert_eq!(set(Maybe::Null).await.maybe, Maybe::Null);
    assert_eq!(query().filter(Sample::COLOUR.eq(Colour::Red)).count().await.unwrap(), 1);
}

#[derive(Debug, PartialEq, Model, Managed)]
struct Preset {
    #[managed(primary_key)]
    id: i64,
    #[managed(default = "it's \\ \"so\"\n")]
    text: String,
    #[managed(default = -1.5)]
    ratio: f64,
    #[managed(default = true)]
    flag: bool,
    #[managed(default = "blue")]
    colour: Colour,
    #[managed(default = "2024-02-29")]
    day: Date,
    #[managed(default = "AAE=")]
    bytes: Base64,
    #[managed(default = {"a": [1]})]
    extra: Value,
    #[model(default = 7)]
    optional: Option<i32>,
    #[managed(default = now)]
    created: Option<DateTime>,
}

#[tokio::test]
async fn defaults_fill_an_insert_and_are_the_tables_own() {
    let database = Database::with(Preset::table()).await;
    let before = DateTime::now().timestamp().unwrap().as_second();
    let ours = Preset::query(&database).insert().await.unwrap();
    assert!(ours.created.unwrap().timestamp().unwrap().as_second() >= before);
    let ours = Preset { created: None, id: 2, ..ours };
    let expected = json!({
        "id": 2, "text": "it's \\ \"so\"\n", "ratio": -1.5, "flag": true, "colour": "blue", "day": "2024-02-29",
        "bytes": "AAE=", "extra": {"a": [1]}, "optional": 7,
    });
    assert_eq!(serde_json::to_value(&ours).unwrap(), expected);

    database.execute("INSERT INTO preset DEFAULT VALUES").await;
    assert_eq!(Preset::query(&database).filter(Preset::ID.eq(2)).fetch_one().await.unwrap(), Some(ours));

    let given = Preset::query(&database).set(Preset::OPTIONAL, None).set(Preset::EXTRA, Value::Null);
    let given = given.insert().await.unwrap();
    assert_eq!((given.optional, given.extra), (None, Value::Null));
}

/// A long list is bound in another form than a short one.
#[tokio::test]
async fn every_type_is_found_by_a_long_list() {
    let (database, client) = samples().await;
    let mut values = ordered();
    values["point"] = json!([{"x": 1}, {"x": 2, "y": 3}]);
    values["type"].as_array_mut().unwrap().push(json!("\"quoted\" \\ '\n"));
    for (name, values) in values.as_object().unwrap() {
        for value in values.as_array().unwrap() {
            assert_eq!(client.post("/samples").json(&json!({name: value})).await.status(), 200);
        }
    }
    macro_rules! finds {
        ($($constant:ident $field:ident),*) => {$(
            for row in Sample::query(&database).filter(!Sample::$constant.is_null()).fetch().await.unwrap() {
                let copies = std::iter::repeat_n(row.$field.clone(), 1001);
                let found = Sample::query(&database).filter(Sample::$constant.is_in(copies));
                assert_eq!(found.fetch().await.unwrap(), [row]);
            }
        )*};
    }
    finds!(SMALL small, LARGE large, UNSIGNED unsigned, SINGLE single, DOUBLE double, FLAG flag, TYPE r#type);
    finds!(BYTES bytes, DAY day, TIME time, UUID uuid, COLOUR colour, POINT point);
}

#[tokio::test]
async fn long_list_keeps_every_digit_of_a_float() {
    let (database, _) = samples().await;
    let bits = (1..=1500_u64).map(|index| index.wrapping_mul(0x9e37_79b9_7f4a_7c15));
    let floats: Vec<_> = bits.map(f64::from_bits).filter(|float| float.is_finite()).collect();
    let transaction = database.begin().await.unwrap();
    for float in &floats {
        Sample::query(&transaction).set(Sample::DOUBLE, *float).insert().await.unwrap();
    }
    let found = Sample::query(&transaction).filter(Sample::DOUBLE.is_in(floats.iter().copied()));
    assert_eq!(found.count().await.unwrap(), floats.len() as u64);
}
