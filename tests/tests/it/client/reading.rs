//! What a client makes of answers that break the document.

use specus::client::{Error, ErrorKind};
use specus::{ByteStream, Items};
use specus_tests::shop::models::Pet;
use specus_tests::shop::pets::GetPet;

use super::alone::models::{Event, Kind};
use super::{Answer, REX, alone, answer, json, script, shop};

async fn read(answer: Answer, is_strict: bool) -> Result<Pet, Error> {
    shop([answer]).0.with_strict_responses(is_strict).pets().get_pet(GetPet::new(1)).await?.success()
}

#[tokio::test]
async fn what_the_type_can_hold_fails_only_a_strict_reading() {
    let sloppy: [fn() -> Answer; 5] = [
        || json(200, r#"{"name":"Rex","age":null}"#),
        || json(200, r#"{"name":"Rex","age":101}"#),
        || answer(200, &[], REX),
        || answer(200, &[("content-type", "text/html")], REX),
        || answer(200, &[("content-type", "application/vnd.pet+json")], REX),
    ];
    for answer in sloppy {
        assert_eq!(read(answer(), false).await.unwrap().name, "Rex");
        assert_eq!(read(answer(), true).await.unwrap_err().kind(), ErrorKind::InvalidResponse);
    }
}

#[tokio::test]
async fn an_unreadable_response_is_kept_and_its_place_named() {
    const BODY: &str = r#"{"name":"Rex","age":3000000000}"#;
    let error = read(json(200, BODY), false).await.unwrap_err();
    let message = r#"GET /pets/{id}: the response 200 OK cannot be read: the body at "/age" must be at most 2147483647"#;
    assert_eq!(error.to_string(), message);
    assert_eq!((error.status().unwrap().as_u16(), &error.body().unwrap()[..]), (200, BODY.as_bytes()));

    let error = read(answer(500, &[("x-trace", "7")], "<h1>Oops"), false).await.unwrap_err();
    assert_eq!((error.kind(), error.status().unwrap().as_u16()), (ErrorKind::UndeclaredStatus, 500));
    assert_eq!(
        (error.headers().unwrap()["x-trace"].as_bytes(), &error.body().unwrap()[..]),
        (&b"7"[..], &b"<h1>Oops"[..])
    );
}

#[tokio::test]
async fn a_response_has_limits_and_no_bytes_make_a_panic() {
    let endless = ByteStream::new(Items::iter(std::iter::repeat(vec![b' '; 1 << 16])));
    let deep = format!(r#"{{"name":"Rex","other":{}{}}}"#, "[".repeat(200), "]".repeat(200));
    for body in [endless, deep.into(), "".into(), "{".into(), (&b"\xff\xfe"[..]).into()] {
        let error = read(json(200, body), false).await.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidResponse, "{error}");
    }
    let small = shop([json(200, REX)]).0.with_limits(|limits| limits.buffered_body = 5);
    let error = small.pets().get_pet(GetPet::new(1)).await.unwrap_err();
    assert!(error.to_string().ends_with("over the limit of 5 bytes"), "{error}");
}

#[tokio::test]
async fn a_servers_caller_is_not_blamed_for_what_its_client_got() {
    let small = shop([json(200, REX)]).0.with_limits(|limits| limits.buffered_body = 5);
    let mut router = specus::Router::new();
    router.route("/").link_fn(move |_| {
        let call = small.pets().get_pet(GetPet::new(1));
        async { Ok(specus::Response::ok(call.await?.success()?)) }
    });
    assert_eq!(specus::TestClient::new(router).get("/").await.status(), 500);
}

#[tokio::test]
async fn without_a_server_enums_and_unions_keep_what_they_do_not_know() {
    const LINES: &str = r#"{"type":"arrived","pet":{"name":"Nemo","kind":"fish"}}
        {"type":"escaped","at":3}
        {"type":"sold","price":"much"}"#;
    let events = async |is_strict| {
        let (transport, _) = script([answer(200, &[("content-type", "application/jsonl")], LINES)]);
        let client = alone::Client::over(transport).with_strict_responses(is_strict);
        client.pets().watch_events().await.unwrap().success().unwrap()
    };
    let mut tolerant = events(false).await;
    let Some(Ok(Event::Arrived(arrived))) = tolerant.next().await else { panic!("no arrival") };
    assert_eq!(arrived.pet.kind, Some(Kind::Unknown("fish".into())));
    assert_eq!(arrived.pet.kind.as_ref().unwrap().to_string(), "fish");
    assert_eq!(specus::serde_json::to_string(&arrived.pet).unwrap(), r#"{"name":"Nemo","kind":"fish"}"#);
    let escaped = tolerant.next().await.unwrap().unwrap();
    assert_eq!(escaped, Event::Unknown(specus::serde_json::json!({"type": "escaped", "at": 3})));
    // A known tag with a broken value is no new kind of event.
    assert!(tolerant.next().await.unwrap().unwrap_err().to_string().contains("/2/price"));

    assert!(events(true).await.next().await.unwrap().unwrap_err().to_string().contains("/0/pet/kind"));
}

#[tokio::test]
async fn a_tolerant_reading_takes_done_for_the_end_of_events() {
    let names = async |is_strict| -> Result<Vec<String>, Error> {
        let stream =
            answer(200, &[("content-type", "text/event-stream")], format!("data: {REX}\n\ndata: [DONE]\n\n"));
        let client = shop([stream]).0.with_strict_responses(is_strict);
        let (mut events, mut names) = (client.pets().watch_arrivals().await?.success()?, Vec::new());
        while let Some(event) = events.next().await {
            names.push(event?.data.name);
        }
        Ok(names)
    };
    assert_eq!(names(false).await.unwrap(), ["Rex"]);
    assert_eq!(names(true).await.unwrap_err().kind(), ErrorKind::InvalidResponse);
}

#[tokio::test]
async fn the_text_of_an_error_that_declares_no_body_can_be_had() {
    let (client, _) = shop([answer(410, &[], ByteStream::new(Items::iter(["For ", "good"])))]);
    let response = client.pets().watch_arrivals().response().await.unwrap();
    assert_eq!(response.extensions().get::<specus::Bytes>().unwrap(), "For good");
}
