//! The types and verdicts of edition 2, for schemas as frameworks write them.

use std::net::{Ipv4Addr, Ipv6Addr};

use specus::serde_json::{self, json};
use specus::{
    Base64Url, Decimal, IsoDuration, Map, Maybe, Request, ResourceController, Result, TestClient, TimeOfDay,
    Value,
};

use self::api::berths::{self, BerthsController};
use self::api::logins;
use self::api::models::{self, Berth, berth};

mod api {
    specus::include_api!("frameworks");
}

mod with_libraries {
    specus::include_api!("frameworks_with_libraries");
}

/// Answers with what it was given.
struct Harbour;

impl ResourceController for Harbour {}

impl BerthsController for Harbour {
    async fn list(&self, _: &mut Request, input: berths::List) -> Result<berths::ListResponse> {
        let (after, _): (i64, Option<Ipv4Addr>) = (input.after, input.gateway);
        // Equal inline schemas are one type, under the name of each place.
        let state: Option<berths::list::State> = input.state;
        Ok(berths::ListResponse::Ok(vec![Berth { serial: Some(after), state, ..Berth::default() }]))
    }

    async fn create(&self, _: &mut Request, input: berths::Create) -> Result<berths::CreateResponse> {
        let body: Option<Berth> = input.body;
        Ok(berths::CreateResponse::Created(body.and_then(|berth| berth.visits).unwrap_or_default()))
    }

    async fn motto(&self, _: &mut Request, _: berths::Motto) -> Result<berths::MottoResponse> {
        Ok(berths::MottoResponse::Ok("Fair winds".to_owned()))
    }
}

fn harbour() -> TestClient {
    let mut router = specus::Router::new();
    router.mount(berths::routes(Harbour));
    TestClient::new(router)
}

fn berth(value: Value) -> Berth {
    serde_json::from_value(value).unwrap()
}

/// The pointers of what a server refuses in a body.
async fn refused(body: Value) -> Vec<String> {
    let answer = harbour().post("/berths").json(&body).await.value();
    let faults = answer.get("errors").and_then(Value::as_array).into_iter().flatten();
    faults.map(|fault| fault["pointer"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn each_idiom_has_the_type_that_a_person_would_write() {
    let given = json!({
        "number": "12", "serial": "9007199254740993", "visits": ["1"], "account": "000123", "depth": "1e1", "level": 255,
        "trim": -3, "price": "0.10", "fee": "12.50", "tax": 0.25, "quotas": {"cpu": 4}, "tier": "", "contact": "",
        "gateway": "::1", "opens": "08:30:00", "stay": "PT1H30S", "token": "_-8",
    });
    let berth = berth(given.clone());
    let expected = Berth {
        number: Some(12_i32),
        serial: Some(9_007_199_254_740_993_i64),
        visits: Some(vec![1_u64]),
        // An integer would lose the zeros that its pattern demands.
        account: Some("000123".to_owned()),
        depth: Some(10.0_f64),
        level: Some(u8::MAX),
        trim: Some(-3_i16),
        price: "0.1".parse::<Decimal>().ok(),
        fee: "12.5".parse::<Decimal>().ok(),
        tax: "0.25".parse::<Decimal>().ok(),
        quotas: Some(Map::<i32>::from_iter([("cpu".to_owned(), 4)])),
        tier: Maybe::Value(berth::Tier::Empty),
        contact: Some(String::new()),
        gateway: Some(Ipv6Addr::LOCALHOST),
        opens: "08:30:00".parse::<TimeOfDay>().ok(),
        stay: "PT1H30S".parse::<IsoDuration>().ok(),
        token: Some(Base64Url(vec![255, 239])),
        ..Berth::default()
    };
    assert_eq!(berth, expected);
    // What may be a number goes back as one, but for a decimal that came as a string.
    let mut written = given;
    (written["number"], written["depth"]) = (json!(12), json!(10.0));
    assert_eq!(serde_json::to_value(&berth).unwrap(), written);
}

#[tokio::test]
async fn the_schema_holds_however_a_value_is_spelled() {
    let wrong = [
        ("number", json!("0")),
        ("number", json!("+5")),
        ("serial", json!(5)),
        ("account", json!("12345x")),
        ("level", json!(256)),
        // As a float it would be the maximum itself.
        ("price", json!("0.30000000000000000001")),
        ("fee", json!(1.5)),
        ("tax", json!("1.5")),
        ("tier", json!("silver")),
        ("contact", json!("nobody")),
        ("token", json!("a+b=")),
        ("key", json!("9")),
    ];
    for (name, value) in wrong {
        assert_eq!(refused(json!({name: value})).await, [format!("/{name}")], "{value}");
    }
    assert_eq!(refused(json!({"price": "0.30", "tier": null, "key": "10"})).await, [""; 0]);
    assert_eq!(serde_json::to_value(berth(json!({"key": "10"}))).unwrap(), json!({"key": "10"}));
}

#[test]
fn an_optional_constant_picks_the_variant_and_else_the_closest_wins() {
    let boat = |value: Value| berth(json!({"boat": value})).boat.unwrap();
    assert!(matches!(boat(json!({"kind": "raft", "seats": 2})), berth::Boat::Raft(_)));
    assert!(matches!(boat(json!({"seats": 2})), berth::Boat::Kayak(models::Kayak { seats: Some(2), .. })));
    assert!(matches!(boat(json!({"pumps": 1})), berth::Boat::Raft(models::Raft { pumps: Some(1), .. })));
}

#[tokio::test]
async fn quoted_numbers_are_strings_in_a_whole_body_too() {
    assert_eq!(harbour().post("/berths").json(&json!({"visits": ["3"]})).await.text(), r#"["3"]"#);
}

#[tokio::test]
async fn an_optional_body_that_is_null_is_none() {
    assert_eq!(harbour().post("/berths").json(&json!(null)).await.text(), "[]");
    assert_eq!(harbour().post("/berths").await.text(), "[]");
}

#[tokio::test]
async fn an_object_under_text_and_json_is_json() {
    for (accept, media_type) in [("*/*", "application/json"), ("text/plain", "text/plain; charset=utf-8")] {
        let answer = harbour().get("/berths?after=&state=free").header("Accept", accept).await;
        assert_eq!(answer.header("content-type"), Some(media_type));
        assert_eq!(answer.text(), r#"[{"serial":"7","state":"free"}]"#);
    }
    let answer = TestClient::new(api::mock()).get("/berths").await;
    assert_eq!(answer.header("content-type"), Some("application/json"));
}

#[tokio::test]
async fn a_string_under_any_type_is_unquoted_unless_json_is_asked_for() {
    for client in [harbour(), TestClient::new(api::mock())] {
        assert_eq!(client.post("/berths/motto").await.text(), "Fair winds");
        let json = client.post("/berths/motto").header("Accept", "application/json").await;
        assert_eq!(json.text(), r#""Fair winds""#);
    }
}

#[tokio::test]
async fn a_body_that_nothing_declares_is_ignored() {
    assert_eq!(harbour().post("/berths/motto").json(&json!({})).await.status(), 200);
}

#[test]
fn a_constrained_newtype_is_made_through_its_check() {
    assert_eq!("EUR".parse::<models::Code>().unwrap().as_str(), "EUR");
    assert_eq!(
        models::Code::try_from("euro").unwrap_err().to_string(),
        "the value must match the pattern `^[A-Z]{3}$`"
    );
    assert_eq!(models::Serial::try_from(10).unwrap().to_string(), "10");
    assert_eq!("9".parse::<models::Serial>().unwrap_err().to_string(), "the value must be at least 10");
}

#[test]
fn debug_hides_passwords_and_credentials() {
    let body =
        models::Login { earlier: Some(vec!["old".into()]), ..models::Login::new("ann".into(), "new".into()) };
    assert_eq!(
        format!("{:?}", logins::Create { pin: Some("1234".into()), body }),
        r#"Create { pin: <redacted>, body: Login { user: "ann", password: <redacted>, earlier: Some([Passphrase(<redacted>)]) } }"#
    );
    let answer = || logins::CreateResponse::NoContent { set_cookie: Some("id=1".into()) };
    assert_eq!(format!("{:?}", answer()), "NoContent { set_cookie: <redacted> }");
    assert_eq!(answer(), answer());
}

#[test]
fn other_libraries_types_stand_for_formats_under_the_schema() {
    use with_libraries::models::Invoice;
    let given = json!({
        "sent": "2024-01-31T12:00:00Z", "due": "2024-02-29", "total": "99.90", "link": "https://example.com/a",
        "peer": "127.0.0.1:80",
    });
    let invoice: Invoice = serde_json::from_value(given.clone()).unwrap();
    assert_eq!(
        (invoice.sent.timestamp(), invoice.due.ordinal(), invoice.total.scale()),
        (1_706_702_400, 60, 2)
    );
    assert_eq!((invoice.link.path(), invoice.peer.port()), ("/a", 80));
    assert_eq!(serde_json::to_value(&invoice).unwrap(), given);

    let wrong = [
        ("sent", "2024-01-31 12:00:00Z"),
        ("total", "100.01"),
        ("total", "0.00000000000000000000000000000001"),
        ("link", "https://example.com/a b"),
        ("peer", "127.0.0.1:443443"),
        ("peer", "nowhere"),
    ];
    for (name, value) in wrong {
        let mut changed = given.clone();
        changed[name] = value.into();
        let refusal = serde_json::from_value::<Invoice>(changed).unwrap_err().to_string();
        assert!(refusal.starts_with(&format!("`/{name}` ")), "{value}: {refusal}");
    }
}

#[test]
fn the_document_comes_back_whole() {
    for export in [api::openapi(), with_libraries::openapi()] {
        let (export, source) =
            (specus_common::Json::parse(&export.to_json()).unwrap(), crate::read("../specs/frameworks.yaml"));
        assert!(export == source, " export: {export}\n source: {source}");
    }
}
