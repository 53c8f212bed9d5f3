//! Each option of a model keeps its meaning.

use specus::serde_json::{self, Value, json};
use specus::{Request, ResourceController, Result, Router, TestClient};

use crate::generated::models::check::{Check, CheckController, CheckResponse};
use crate::generated::models::models::{Cat, Either, Level, Pet, PetBase, Sample};
use crate::generated::models::parcels::{AddParcel, AddParcelResponse, ParcelsController};
use crate::generated::models::{self as api, mock};
use crate::{blamed, echo};

struct Mirror;

impl ResourceController for Mirror {}

impl CheckController for Mirror {
    async fn check(&self, _: &mut Request, input: Check) -> Result<CheckResponse> {
        Ok(CheckResponse::Ok(input.body))
    }
}

impl ParcelsController for Mirror {
    async fn add_parcel(&self, _: &mut Request, input: AddParcel) -> Result<AddParcelResponse> {
        Ok(AddParcelResponse::Ok(input.body))
    }
}

pub fn router() -> Router {
    api::router(Mirror)
}

/// For each property of `Sample`, the values that it takes and those that it refuses.
fn verdicts() -> [(&'static str, Value, Value); 33] {
    let uuid = "00000000-0000-4000-8000-00000000000a";
    let casings = json!({
        "PascalOne": "snake_one", "PascalTwo": "SCREAMING_ONE", "PascalThree": "kebab-one",
        "PascalFour": "camelOne", "PascalFive": "lowerone", "PascalSix": "UPPERONE",
    });
    [
        ("step", json!([0, 8]), json!([-2, 3, 10, null])),
        ("ratio", json!([0.25]), json!([0, 1.5])),
        ("word", json!(["aé", "acb"]), json!(["a", "acbd", "ab"])),
        ("mail", json!(["a@example.com", "this format is not checked"]), json!([1])),
        ("small", json!([i32::MIN]), json!([2_147_483_648_i64])),
        ("unsigned", json!([u32::MAX]), json!([-1])),
        ("large", json!([u64::MAX]), json!([-1])),
        ("huge", json!([u64::MAX, i64::MIN]), json!([0.5])),
        ("flag", json!([false]), json!(["false"])),
        ("bytes", json!(["+/8="]), json!(["!"])),
        ("day", json!(["2024-02-29"]), json!(["2023-02-29"])),
        ("time", json!(["2030-01-02T03:04:05+01:00"]), json!(["2030-01-02"])),
        ("uuid", json!([uuid]), json!(["a"])),
        ("nothing", json!([null]), json!([0])),
        ("never", json!([]), json!([0, null])),
        ("any", json!([null, {"a": [1]}]), json!([])),
        ("list", json!([[1, 2]]), json!([[], [0], [1, 1], [1, 2, 3]])),
        ("map", json!([{"a": 1}]), json!([{}, {"a": 0}, {"d": 1}, {"a": 1, "b": 1, "c": 1}])),
        ("loose", json!([{"a": 1}, "no object"]), json!([{"a": "1"}])),
        ("other", json!(["that"]), json!(["this"])),
        (
            "present",
            json!([null, {"value": null, "anything": []}]),
            json!([{"anything": 1}, {"value": 1, "anything": null}]),
        ),
        ("closed", json!([{"a": 1}]), json!([{"b": 1}])),
        ("patterns", json!([{"n1": 1, "x": true}]), json!([{"n1": true}, {"x": 1}])),
        (
            "contact",
            json!([{"mail": "a", "day": true}, {"phone": "1", "day": true, "night": true}]),
            json!([{"mail": "a"}, {"mail": "a", "night": true}, {"mail": "a", "phone": "1", "day": true}]),
        ),
        ("single", json!([[1]]), json!([1, [], [1, 2]])),
        ("level", json!([1, "high", true]), json!(["1", false])),
        ("overlap", json!([{"a": 1}, {"a": 1, "b": "x"}]), json!([{}])),
        ("either", json!(["ab", uuid, 1]), json!(["abc", 0])),
        ("pet", json!([{"kind": "kitten", "lives": 9}, {"kind": "newt"}]), json!([{"kind": "cat"}, {}])),
        ("holiday", json!([null, {"year": 1}]), json!(["2024-02-29"])),
        ("alias", json!(["high"]), json!(["low"])),
        ("foreign", json!([255]), json!([256])),
        ("casings", json!([casings]), json!([{"PascalOne": "SnakeOne"}])),
    ]
}

#[tokio::test]
async fn valid_values_come_back_as_they_went_in() {
    let (real, mock) = (TestClient::new(router()), TestClient::new(mock()));
    for (name, valid, _) in verdicts() {
        for body in valid.as_array().unwrap().iter().map(|value| json!({name: value})) {
            assert_eq!(real.post("/check").json(&body).await.value(), body);
            assert_eq!(echo(mock.post("/check").json(&body)).await["body"], body);
        }
    }
}

#[tokio::test]
async fn invalid_values_are_refused_with_their_place() {
    for client in [router(), mock()].map(TestClient::new) {
        for (name, _, invalid) in verdicts() {
            for body in invalid.as_array().unwrap().iter().map(|value| json!({name: value})) {
                let response = client.post("/check").json(&body).await;
                assert_eq!(response.status(), 400, "{body}");
                assert_eq!(blamed(&response).split('/').nth(1), Some(name), "{body}");
            }
        }
    }
}

#[test]
fn a_value_picks_its_variant_through_serde_too() {
    let read = |value: Value| serde_json::from_value::<Sample>(value).unwrap();
    let sample = read(json!({"pet": {"kind": "kitten", "lives": 9}, "either": 7, "level": 1}));
    assert_eq!(sample.pet, Some(Pet::Cat(Cat { kind: "kitten".into(), lives: 9 })));
    assert_eq!((sample.either, sample.level), (Some(Either::Integer(7)), Some(Level::V1)));
    assert_eq!(read(json!({"pet": {"kind": "newt"}})).pet, Some(Pet::Base(PetBase { kind: "newt".into() })));
}

#[tokio::test]
async fn xml_is_read_and_written_by_its_keywords() {
    let xml =
        r#"<p:parcel xmlns:p="urn:post" id="1" weight="2"><stamps><stamp>é</stamp></stamps></p:parcel>"#;
    let post = |router: Router| {
        TestClient::new(router).post("/parcels").body(xml).header("Content-Type", "application/xml")
    };
    let response = post(router()).await;
    assert!(response.text().ends_with(xml), "{}", response.text());
    assert_eq!(echo(post(mock())).await["body"], json!({"id": 1, "weight": 2, "stamps": ["é"]}));
}
